"""Listing, merging and splitting earthquakes and stations."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import Any, Literal

import sqlalchemy as sa
from sqlmodel import Session, col, select

from catalog.curation.editing import following
from catalog.identity.event_names import parse_event_name
from catalog.identity.events_and_stations import Events, Stations
from catalog.store.arrow import fetch_arrow, new_ids
from catalog.store.change_log import Journal
from catalog.store.tables import RecordRow
from engine.errors import InputError
from engine.text import Text, fold

Kind = Literal["events", "stations"]

_REGISTERS: dict[Kind, Any] = {"events": Events, "stations": Stations}
_NOUNS = {"events": Text("earthquake", "trận động đất"), "stations": Text("station", "trạm")}
_SIMILAR_SPELLING = 0.8


def list_entries(session: Session, kind: Kind) -> list[dict[str, Any]]:
    """Those that have records, with the count of these and the names merged into each."""
    table, link = _REGISTERS[kind].table, getattr(RecordRow, _REGISTERS[kind].link)
    counts = dict(session.exec(select(link, sa.func.count()).group_by(link)).all())
    rows = fetch_arrow(session, sa.select(table).order_by(table.name, table.id)).to_pylist()
    entries = {row["id"]: row | {"records": counts[row["id"]], "also": []} for row in rows if row["id"] in counts}
    for row in rows:
        if (merged_into := row["merged_into"]) in entries:
            entries[merged_into]["also"].append(row["name"])
    return [{key: value for key, value in entry.items() if key != "merged_into"} for entry in entries.values()]


def similar_events(events: Sequence[dict[str, Any]]) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    """Pairs of one year whose names differ by a slip of the pen. Only the librarian can tell if they are one."""
    by_year: dict[object, list[dict[str, Any]]] = {}
    pairs = []
    for event in events:
        name = parse_event_name(event["name"])
        for other in by_year.setdefault((event["year"], name.presumed_number(event["year"])), []):
            keys = parse_event_name(other["name"]).keys
            is_timed = event["time"] and other["time"]
            if not is_timed and any(_is_slip(one, another) for one in name.keys for another in keys):
                pairs.append((other, event))
        by_year[event["year"], name.presumed_number(event["year"])].append(event)
    return pairs


def _is_slip(one: str, other: str) -> bool:
    same_digits = list(filter(str.isdigit, one)) == list(filter(str.isdigit, other))
    return same_digits and SequenceMatcher(None, one, other).ratio() >= _SIMILAR_SPELLING


def find_entry(session: Session, kind: Kind, reference: str | int) -> int:
    """By id or by whole name."""
    entries = list_entries(session, kind)
    found = [entry["id"] for entry in entries if str(entry["id"]) == str(reference)]
    found = found or [entry["id"] for entry in entries if fold(entry["name"]) == fold(str(reference))]
    if len(found) != 1:
        raise InputError(
            "“{reference}” does not name exactly one {noun}; `giatoc {kind} list` shows their ids.",
            "“{reference}” không ứng với đúng một {noun}; lệnh `giatoc {kind} list` cho biết mã của chúng.",
            reference=str(reference),
            noun=_NOUNS[kind],
            kind=kind,
        )
    return int(found[0])


def merge(journal: Journal, kind: Kind, kept_id: int, other_ids: Sequence[int]) -> None:
    """The others' records go to the one kept, and later imports under their names do too."""
    register, session = _REGISTERS[kind], journal.session
    if kept_id in other_ids:
        raise InputError("One {noun} is named twice.", "Một {noun} được nêu hai lần.", noun=_NOUNS[kind])
    table, link = register.table, getattr(RecordRow, register.link)
    kept = session.get_one(table, kept_id)
    with following(journal, link.in_([kept_id, *other_ids])):
        for other in session.exec(
            select(table).where(table.id.in_(other_ids) | table.merged_into.in_(other_ids))
        ).all():
            unknown = [column for column in register.columns.values() if getattr(kept, column) is None]
            journal.change(kept, {column: getattr(other, column) for column in unknown})
            journal.change(other, {"merged_into": kept_id})
        for row in session.exec(select(RecordRow).where(link.in_(other_ids))).all():
            journal.change(row, {register.link: kept_id})


def split(journal: Journal, kind: Kind, record_ids: Sequence[int], name: str) -> None:
    """Give these records an earthquake or a station of their own. A name that was merged away is taken up again."""
    register, session = _REGISTERS[kind], journal.session
    table, chosen = register.table, col(RecordRow.id).in_(record_ids)
    rows = session.exec(select(RecordRow).where(chosen)).all()
    old_ids = {getattr(row, register.link) for row in rows} - {None}
    olds = session.exec(select(table).where(table.id.in_(old_ids) | table.merged_into.in_(old_ids))).all()
    new = next((old for old in olds if fold(old.name) == fold(name)), None)
    if new and new.merged_into is None:
        raise InputError(
            "The new {noun} needs a name other than {name}.",
            "{noun} mới cần có tên khác với {name}.",
            noun=_NOUNS[kind],
            name=name,
        )
    with following(journal, chosen):
        if new:
            journal.change(new, {"merged_into": None})
        else:
            years = [old.year for old in olds if getattr(old, "year", None)]
            year = {"year": parse_event_name(name).year or min(years, default=None)} if kind == "events" else {}
            new = table(id=new_ids(session, table, 1)[0], name=name, **year)
            session.add(new)
        for row in rows:
            journal.change(row, {register.link: new.id})
