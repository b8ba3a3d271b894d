"""What storing a record must know of all the stored ones."""

import sqlalchemy as sa
from sqlmodel import select

from catalog.identity import Events, Stations
from catalog.journal import Journal
from catalog.kinship import Kinship
from catalog.namesakes import Namesakes
from catalog.naming import Names
from catalog.tables import ChangeRow


class Lookups:
    """For one transaction. Those of an `earlier` one are taken over, unless the catalog has changed since its `close`.

    Reading them again for every batch would make a long import's time grow with its square.
    """

    def __init__(self, journal: Journal, earlier: "Lookups | None" = None) -> None:
        self.journal = journal
        self._closed_at: int | None = None
        if earlier and (earlier._closed_at is None or earlier._closed_at != self._last_change()):
            earlier = None
        self.events = Events(journal)
        self.stations: Stations = Stations(journal, earlier.stations if earlier else None)
        self.names: Names = earlier.names if earlier else Names(journal.session)
        self.namesakes: Namesakes = earlier.namesakes if earlier else Namesakes(journal.session)
        self.kinship: Kinship = Kinship(journal.session, earlier.kinship if earlier else None)

    def close(self) -> int | None:
        """Close the journal, and return its action's number."""
        action = self.journal.close()
        self._closed_at = self._last_change()
        return action

    def _last_change(self) -> int | None:
        return self.journal.session.exec(select(sa.func.max(ChangeRow.id))).one()
