"""Finding the records that their metadata describes as one recording."""

from collections import defaultdict
from collections.abc import Iterable

import sqlalchemy as sa
from sqlmodel import Session, col, select

from catalog.bulk import fetch_arrow
from catalog.tables import RecordRow

_MOST_PER_KEY = 8


class Namesakes:
    """Recorded motions by their id at their source, among `external_ids`, and by their earthquake and station."""

    def __init__(self, session: Session, external_ids: Iterable[str | None]) -> None:
        recorded = col(RecordRow.origin) == "recorded"
        self._by_key: defaultdict[object, list[int]] = defaultdict(list)
        wanted = col(RecordRow.external_id).in_([each for each in external_ids if each is not None])
        for record_id, external_id in session.exec(select(RecordRow.id, RecordRow.external_id).where(recorded, wanted)):
            self.add(record_id, external_id, None, None)
        # A batch's stations are known only as it is stored. Arrays hold them all at no cost for each record.
        links = col(RecordRow.event_id), col(RecordRow.station_id)
        placed = sa.select(col(RecordRow.id), *links).where(recorded, *(link.is_not(None) for link in links))
        self._ids, self._events, self._stations = (each.to_numpy() for each in fetch_arrow(session, placed).columns)

    def add(self, record_id: int, external_id: str | None, event_id: int | None, station_id: int | None) -> None:
        for key in ((external_id,), (event_id, station_id)):
            if None not in key:
                self._by_key[key].append(record_id)

    def of(self, external_id: str | None, event_id: int | None, station_id: int | None) -> list[int]:
        at_station: list[int] = []
        if event_id is not None and station_id is not None:
            stored = self._ids[(self._events == event_id) & (self._stations == station_id)]
            at_station = [*stored.tolist(), *self._by_key.get((event_id, station_id), ())]
        return self._by_key.get((external_id,), [])[:_MOST_PER_KEY] + at_station[:_MOST_PER_KEY]
