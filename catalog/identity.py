"""Which stored earthquake and station a record's metadata speaks of."""

from sqlmodel import Session, select

from catalog.bulk import new_ids
from catalog.metadata import Metadata
from catalog.tables import EventRow, StationRow
from engine.text import fold


class Identities:
    """Finds events and stations within one transaction, and adds those that are new."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._events = {(fold(row.name), row.year): row.merged_into or row.id for row in session.exec(select(EventRow))}
        self._stations = {fold(row.name): row.merged_into or row.id for row in session.exec(select(StationRow))}

    def event_id(self, metadata: Metadata) -> int | None:
        if metadata.event is None:
            return None
        key = (fold(metadata.event), metadata.year)
        if key not in self._events:
            [self._events[key]] = new_ids(self._session, EventRow, 1)
            self._session.add(EventRow(id=self._events[key], name=metadata.event, year=metadata.year))
        return self._events[key]

    def station_id(self, metadata: Metadata) -> int | None:
        if metadata.station is None:
            return None
        key = fold(metadata.station)
        if key not in self._stations:
            [self._stations[key]] = new_ids(self._session, StationRow, 1)
            self._session.add(StationRow(id=self._stations[key], name=metadata.station, network=metadata.network))
        return self._stations[key]
