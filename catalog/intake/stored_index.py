"""What storing a record must know of all the stored ones."""

from itertools import count

import sqlalchemy as sa
from sqlmodel import Session, select

from catalog.identity.duplicates import MetadataIndex, MotionIndex
from catalog.identity.events_and_stations import Events, Stations
from catalog.store.change_log import Journal
from catalog.store.tables import ChangeRow, RecordRow


class StoredIndex:
    """For one transaction. Those of an `earlier` one are taken over, unless the catalog has changed since its `close`.

    Reading them again for every batch would make a long import's time grow with its square.
    """

    def __init__(self, journal: Journal, earlier: "StoredIndex | None" = None) -> None:
        self.journal = journal
        self._closed_at: int | None = None
        if earlier and (earlier._closed_at is None or earlier._closed_at != self._last_change()):
            earlier = None
        self.events = Events(journal)
        self.stations: Stations = Stations(journal, earlier.stations if earlier else None)
        self.names: Names = earlier.names if earlier else Names(journal.session)
        self.metadata_index: MetadataIndex = earlier.metadata_index if earlier else MetadataIndex(journal.session)
        self.motion_index: MotionIndex = MotionIndex(journal.session, earlier.motion_index if earlier else None)

    def close(self) -> int | None:
        """Close the journal, and return its action's number."""
        action = self.journal.close()
        self._closed_at = self._last_change()
        return action

    def _last_change(self) -> int | None:
        return self.journal.session.exec(select(sa.func.max(ChangeRow.id))).one()


class Names:
    def __init__(self, session: Session) -> None:
        self._taken = {name.casefold() for name in session.exec(select(RecordRow.name))}

    def claim(self, wanted: str) -> str:
        """`wanted` if it is free; else with the first free number after it."""
        names = (wanted + f"-{number}" * (number > 1) for number in count(1))
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name

    def release(self, name: str) -> None:
        self._taken.discard(name.casefold())
