"""Finding the records that their metadata describes as one recording."""

from collections import defaultdict

from sqlmodel import Session, select

from catalog.tables import RecordRow

_MOST_PER_KEY = 8


class Namesakes:
    """Recorded motions by their id at their source, and by their earthquake and station."""

    def __init__(self, session: Session) -> None:
        self._by_key: defaultdict[object, list[int]] = defaultdict(list)
        facts = select(RecordRow.id, RecordRow.external_id, RecordRow.event_id, RecordRow.station_id)
        for row in session.exec(facts.where(RecordRow.origin == "recorded")):
            self.add(*row)

    def add(self, record_id: int, external_id: str | None, event_id: int | None, station_id: int | None) -> None:
        for key in _keys(external_id, event_id, station_id):
            self._by_key[key].append(record_id)

    def of(self, external_id: str | None, event_id: int | None, station_id: int | None) -> list[int]:
        keys = _keys(external_id, event_id, station_id)
        return [record_id for key in keys for record_id in self._by_key.get(key, [])[:_MOST_PER_KEY]]


def _keys(external_id: str | None, event_id: int | None, station_id: int | None) -> list[object]:
    return [key for key in ((external_id,), (event_id, station_id)) if None not in key]
