"""Which stored earthquake and station a record's metadata speaks of."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Any, ClassVar, Self

import sqlalchemy as sa
from sqlmodel import Session, col

from catalog.identity.event_names import EventName, parse_event_name, tidy_name
from catalog.model.distances import separation_km
from catalog.model.metadata import Metadata
from catalog.store.arrow import IdSupply, fetch_arrow, insert_rows
from catalog.store.change_log import Journal
from catalog.store.tables import EventRow, RecordRow, StationRow
from engine.text import fold

EVENT_COLUMNS = {
    "event": "name",
    "year": "year",
    "event_time": "time",
    "event_latitude": "latitude",
    "event_longitude": "longitude",
    "depth_km": "depth_km",
}
STATION_COLUMNS = {
    "station": "name",
    "station_code": "code",
    "network": "network",
    "station_latitude": "latitude",
    "station_longitude": "longitude",
}
"""Each field of `Metadata` that an event or a station holds, with its column there."""

# Agencies differ by seconds and by tens of kilometres, and K-NET gives origin times to the minute.
SAME_TIME = timedelta(seconds=60)
SAME_EPICENTRE_KM = 100.0
SAME_MAGNITUDE = 0.15
OTHER_MAGNITUDE = 0.7
SAME_STATION_KM = 2.0

Facts = dict[str, Any]


class Register:
    """The rows of one table, found by key. New rows are stored by `close`. `earlier` hands its rows over."""

    table: type[EventRow] | type[StationRow]
    link: str  # the record's column that points here
    columns: ClassVar[dict[str, str]]

    def __init__(self, journal: Journal, earlier: Self | None = None) -> None:
        self._journal = journal
        self._ids = IdSupply(journal.session, self.table, 8)
        self._new: dict[int, Facts] = {}
        self._by_key: defaultdict[object, set[int]] = defaultdict(set)
        self._rows: dict[int, Facts] = {}
        if earlier:
            self._by_key, self._rows = earlier._by_key, earlier._rows
            return
        # What only deleted records spoke of is forgotten, as it may be the mistake that they were deleted for.
        in_use = sa.func.coalesce(self.table.merged_into, self.table.id).in_(sa.select(getattr(RecordRow, self.link)))
        for row in fetch_arrow(journal.session, sa.select(self.table).where(in_use)).to_pylist():
            self._index(row)

    def __contains__(self, row_id: object) -> bool:
        return row_id in self._rows

    def describe(self, row_id: int | None) -> Metadata:
        row = {} if row_id is None else self._rows[row_id]
        return Metadata(**{field: row[column] for field, column in self.columns.items() if row})

    def facts(self, metadata: Metadata) -> Facts | None:
        """The row that the metadata describes. None where it describes none."""
        raise NotImplementedError

    def find(self, metadata: Metadata) -> int | None:
        if (facts := self.facts(metadata)) is None:
            return None
        nearby = {row_id for key in self._keys(facts) for row_id in self._by_key.get(key, ())}
        ranked = [(rank, row_id) for row_id in nearby if (rank := self._rank(facts, self._rows[row_id], metadata))]
        if not ranked:
            return None
        best = self._rows[min(ranked)[1]]
        return int(best["merged_into"] or best["id"])

    def identify(self, metadata: Metadata) -> int | None:
        """Find the row and fill in what it lacks, or add it."""
        if (facts := self.facts(metadata)) is None:
            return None
        if (row_id := self.find(metadata)) is None:
            return self.add(facts)
        if learnt := self._learnt(facts, self._rows[row_id]):
            self._rows[row_id] |= learnt
            self._index(self._rows[row_id])
            if row_id not in self._new:
                self._journal.change(self._journal.session.get_one(self.table, row_id), learnt)  # type: ignore[arg-type]
        return row_id

    def add(self, facts: Facts) -> int:
        row_id = self._ids.take()
        self._new[row_id] = facts | {"id": row_id, "merged_into": None}
        self._index(self._new[row_id])
        return row_id

    def close(self) -> None:
        insert_rows(self._journal.session, self.table, list(self._new.values()))
        self._new = {}

    def _index(self, row: Facts) -> None:
        self._rows[row["id"]] = row
        for key in self._keys(row):
            self._by_key[key].add(row["id"])

    def _learnt(self, facts: Facts, row: Facts) -> Facts:
        return {column: value for column, value in facts.items() if value is not None and row[column] is None}

    def _keys(self, facts: Facts) -> set[object]:
        raise NotImplementedError

    def _rank(self, facts: Facts, row: Facts, metadata: Metadata) -> tuple[float, ...] | None:
        """Lower is a better fit; None is no fit."""
        raise NotImplementedError


@dataclass(frozen=True)
class _Quake:
    name: EventName | None
    year: int | None
    time: datetime | None
    magnitude: float | None

    @classmethod
    def of(cls, facts: Facts, magnitude: float | None) -> "_Quake":
        name = None if _is_nameless(facts) else parse_event_name(facts["name"])
        return cls(name, facts["year"], facts["time"] or (name.day if name else None), magnitude)


class Events(Register):
    table, link, columns = EventRow, "event_id", EVENT_COLUMNS

    def __init__(self, journal: Journal) -> None:
        super().__init__(journal)
        self._magnitudes = _event_magnitudes(journal.session)

    def facts(self, metadata: Metadata) -> Facts | None:
        facts = {column: getattr(metadata, field) for field, column in EVENT_COLUMNS.items()}
        if not metadata.event and not metadata.event_time:
            return None
        facts["name"] = tidy_name(metadata.event) if metadata.event else _name_from_time(facts["time"])
        facts["year"] = metadata.year or (facts["time"].year if facts["time"] else parse_event_name(facts["name"]).year)
        return facts

    def identify(self, metadata: Metadata) -> int | None:
        event_id = super().identify(metadata)
        if event_id is not None and metadata.magnitude is not None:
            self._magnitudes.setdefault(event_id, metadata.magnitude)
        return event_id

    def _keys(self, facts: Facts) -> set[object]:
        keys: set[object] = set() if _is_nameless(facts) else set(parse_event_name(facts["name"]).keys)
        if facts["time"]:
            keys |= {(facts["time"] + shift).date() for shift in (-SAME_TIME, SAME_TIME)}
        return keys

    def _learnt(self, facts: Facts, row: Facts) -> Facts:
        """A name replaces none, and a numbered name a plain one, as the number keeps later aftershocks apart."""
        learnt = super()._learnt(facts, row)
        new, old = _Quake.of(facts, None).name, _Quake.of(row, None).name
        if new and (old is None or (new.number and not old.number and new.keys & old.keys)):
            learnt["name"] = facts["name"]
        if _is_exact(facts["time"]) and not _is_exact(row["time"]):
            learnt["time"] = facts["time"]
        return learnt

    def _rank(self, facts: Facts, row: Facts, metadata: Metadata) -> tuple[float, ...] | None:
        new = _Quake.of(facts, metadata.magnitude)
        old = _Quake.of(row, self._magnitudes.get(row["merged_into"] or row["id"]))
        apart_km = separation_km(facts["latitude"], facts["longitude"], row["latitude"], row["longitude"])
        if (apart_km or 0) > SAME_EPICENTRE_KM:
            return None
        respelt = not (new.name and old.name and new.name.spelling == old.name.spelling)
        if new.time and old.time:
            gap = abs(new.time - old.time)
            if _is_exact(new.time) and _is_exact(old.time):
                numbers = {quake.name.number for quake in (new, old) if quake.name} - {None}
                return (0, respelt, gap.total_seconds()) if gap <= SAME_TIME and len(numbers) < 2 else None
            # A date alone may be local, and so a day off.
            if abs(new.time.date() - old.time.date()).days > 1:
                return None
            if not new.name and not old.name:
                return (1,) if not gap else None
        return _rank_by_name(new, old, respelt)


def _rank_by_name(new: _Quake, old: _Quake, respelt: bool) -> tuple[float, ...] | None:
    if not (new.name and old.name and new.name.keys & old.name.keys) or len({new.year, old.year} - {None}) > 1:
        return None
    difference = None if new.magnitude is None or old.magnitude is None else abs(new.magnitude - old.magnitude)
    if new.name.number == old.name.number:
        return (1, respelt, new.year != old.year, difference or 0)
    if new.name.number and old.name.number:
        return None
    year = new.year or old.year
    if new.name.presumed_number(year) == old.name.presumed_number(year):
        return (2, difference or 0) if (difference or 0) <= OTHER_MAGNITUDE else None
    return (3, difference) if difference is not None and difference <= SAME_MAGNITUDE else None


class Stations(Register):
    table, link, columns = StationRow, "station_id", STATION_COLUMNS

    def facts(self, metadata: Metadata) -> Facts | None:
        if not (name := metadata.station or metadata.station_code):
            return None
        named = replace(metadata, station=tidy_name(name))
        return {column: getattr(named, field) for field, column in STATION_COLUMNS.items()}

    def _keys(self, facts: Facts) -> set[object]:
        return {_station_key(facts[column]) for column in ("name", "code") if facts[column]}

    def _learnt(self, facts: Facts, row: Facts) -> Facts:
        has_better_name = row["name"] == row["code"] and facts["name"] not in (facts["code"], row["name"])
        return super()._learnt(facts, row) | ({"name": facts["name"]} if has_better_name else {})

    def _rank(self, facts: Facts, row: Facts, metadata: Metadata) -> tuple[float, ...] | None:
        same = {
            column: _station_key(facts[column]) == _station_key(row[column])
            for column in ("name", "code", "network")
            if facts[column] and row[column]
        }
        apart_km = separation_km(facts["latitude"], facts["longitude"], row["latitude"], row["longitude"])
        if (apart_km or 0) > SAME_STATION_KM or same.get("code") is False:
            return None
        if apart_km is None and not same["name"] and same.get("network") is False:
            return None
        return (not same["name"], apart_km or 0)


@lru_cache(maxsize=100_000)
def _station_key(written: str) -> str:
    return fold(written).replace(" ", "") or written


def _event_magnitudes(session: Session) -> dict[int, float]:
    medians = sa.select(col(RecordRow.event_id), sa.func.median(RecordRow.magnitude)).group_by(col(RecordRow.event_id))
    return {event_id: value for event_id, value in session.connection().execute(medians) if event_id and value}


def _is_exact(moment: datetime | None) -> bool:
    """Midnight stands for a date whose time is unknown."""
    return moment is not None and moment.time() != time()


def _name_from_time(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M} UTC" if _is_exact(moment) else f"{moment:%Y-%m-%d}"


def _is_nameless(facts: Facts) -> bool:
    return facts["time"] is not None and facts["name"] == _name_from_time(facts["time"])
