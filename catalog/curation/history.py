"""Reading the change log, and undoing its actions."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlmodel import Session, col, select

from catalog.curation.editing import refresh_flags, require_distinct_names
from catalog.identity.duplicates import ChecksumIndex, MotionIndex
from catalog.identity.events_and_stations import Events, Stations
from catalog.identity.shapes import SHAPE_LENGTH
from catalog.intake.new_records import join_families
from catalog.records import trash
from catalog.records.loading import load_channels, metadata_of
from catalog.store.change_log import ELSEWHERE, WHOLE_RECORD, Curated, Journal, encoded
from catalog.store.tables import ChangeRow, EventRow, RecordRow, StationRow
from engine.errors import InputError
from engine.text import Text, text

_TABLES: dict[str, Any] = {"records": RecordRow, ELSEWHERE: RecordRow, "events": EventRow, "stations": StationRow}
_LINKS: dict[str, Any] = {"event_id": EventRow, "station_id": StationRow}


@dataclass(frozen=True)
class Action:
    """One command or one saved form. Times are UTC."""

    number: int
    when: datetime
    who: str
    what: str
    changes: int
    undone_by: int | None


@dataclass(frozen=True)
class Change:
    """`subject` names the record, earthquake or station. The field "record" is a whole record coming or going."""

    action: int
    when: datetime
    who: str
    what: str
    table: str
    subject: str
    field: str
    old: Any
    new: Any
    undone_by: int | None


def actions(session: Session, limit: int) -> list[Action]:
    """The latest first."""
    first = (sa.func.min(column) for column in (ChangeRow.changed_at, ChangeRow.changed_by, ChangeRow.action))
    statement: sa.Executable = (
        sa.select(col(ChangeRow.batch), *first, sa.func.count(), sa.func.max(ChangeRow.undone_by))
        .where(col(ChangeRow.table_name) != ELSEWHERE)
        .group_by(col(ChangeRow.batch))
        .order_by(col(ChangeRow.batch).desc())
        .limit(limit)
    )
    return [Action(*row) for row in session.connection().execute(statement)]


def changes_in(session: Session, action: int) -> list[Change]:
    return _changes(session, (col(ChangeRow.batch) == action) & (col(ChangeRow.table_name) != ELSEWHERE))


def changes_of(session: Session, record_id: int) -> list[Change]:
    """Those of its earthquake and its station too."""
    row = session.get_one(RecordRow, record_id)
    ids = {"records": row.id, ELSEWHERE: row.id, "events": row.event_id, "stations": row.station_id}
    own = ((col(ChangeRow.table_name) == table) & (col(ChangeRow.row_id) == each) for table, each in ids.items())
    return _changes(session, sa.or_(*own))


def _changes(session: Session, wanted: sa.ColumnElement[bool]) -> list[Change]:
    names = {table: dict(session.exec(select(table.id, table.name)).all()) for table in set(_TABLES.values())}
    found = []
    for entry in session.exec(select(ChangeRow).where(wanted).order_by(col(ChangeRow.id))):
        field, old, new = entry.field or "", _decoded(entry.old_value), _decoded(entry.new_value)
        subject = names[_TABLES[entry.table_name]].get(entry.row_id, f"deleted record {entry.row_id}")
        if table := _LINKS.get(field) or (field == "merged_into" and _TABLES[entry.table_name]):
            field, old, new = field.removesuffix("_id"), names[table].get(old), names[table].get(new)
        when, who, what = entry.changed_at, entry.changed_by, entry.action
        found.append(Change(entry.batch, when, who, what, entry.table_name, subject, field, old, new, entry.undone_by))
    return found


def _decoded(value: str | None) -> Any:
    try:
        return json.loads(value or "null")
    except ValueError:  # from a bundle
        return value


def existing_action(session: Session, action: int) -> int:
    if not (0 < action < 2**63 and session.exec(select(ChangeRow.id).where(ChangeRow.batch == action)).first()):
        raise InputError("The history has no action {action}.", "Lịch sử không có thao tác {action}.", action=action)
    return action


def last_action(session: Session, who: str) -> int:
    """This person's latest action that stands and is no undoing, so that undoing again goes further back."""
    number = session.exec(
        select(sa.func.max(ChangeRow.batch)).where(
            ChangeRow.changed_by == who,
            ChangeRow.table_name != ELSEWHERE,
            col(ChangeRow.undone_by).is_(None),
            ~col(ChangeRow.action).startswith("undo"),
        )
    ).one()
    if number is None:
        raise InputError("{who} has nothing to undo.", "{who} không có thao tác nào để hoàn tác.", who=who)
    return int(number)


def undo(session: Session, action: int, who: str) -> int:
    """Take an action back whole, as a new action, unless a later one has changed the same values."""
    own = (col(ChangeRow.batch) == action) & (col(ChangeRow.table_name) != ELSEWHERE)
    entries = session.exec(select(ChangeRow).where(own).order_by(col(ChangeRow.id).desc())).all()
    if undone_by := entries[0].undone_by:
        raise _refusal(
            action, text("action {other} undid it already", "đã hoàn tác ở thao tác {other}", other=undone_by)
        )
    journal = Journal(session, who, f"undo {action}")
    # A record that the action both added and replaced was never there.
    existed = {entry.row_id: entry.old_value != "null" for entry in entries if entry.field == WHOLE_RECORD}
    present = set(session.exec(select(RecordRow.id).where(col(RecordRow.id).in_(existed))))
    added = {record_id for record_id in present if not existed[record_id]}
    for entry in entries:
        if entry.field != WHOLE_RECORD and not (entry.table_name == "records" and entry.row_id in existed):
            _revert(journal, entry)
    trash.discard(journal, sorted(added))
    for record_id in sorted(record_id for record_id in existed if existed[record_id] and record_id not in present):
        _restore(journal, record_id, action)
    _require_consistent(journal, entries, action)
    refresh_flags(journal)
    if (number := journal.close()) is None:
        raise _refusal(action, text("its records are gone already", "các bản ghi của thao tác này đã bị xóa"))
    session.connection().execute(sa.update(ChangeRow).where(own).values(undone_by=number))
    session.connection().execute(sa.update(ChangeRow).where(col(ChangeRow.undone_by) == action).values(undone_by=None))
    return number


def _revert(journal: Journal, entry: ChangeRow) -> None:
    row: Curated | None = journal.session.get(_TABLES[entry.table_name], entry.row_id)
    field = entry.field or ""
    if row is None:
        raise _refusal(
            entry.batch, text("record {id} has been deleted since", "bản ghi {id} đã bị xóa sau đó", id=entry.row_id)
        )
    if _decoded(encoded(getattr(row, field))) != _decoded(entry.new_value):
        cause = text(
            "{field} of {name} has been changed since; undo that first",
            "{field} của {name} đã bị sửa sau đó; hãy hoàn tác lần sửa ấy trước",
            field=field,
            name=row.name,
        )
        raise _refusal(entry.batch, cause)
    old = _decoded(entry.old_value)
    journal.change(row, {field: datetime.fromisoformat(old) if field == "time" and old else old})


def _restore(journal: Journal, record_id: int, action: int) -> None:
    """The catalog has moved on, so the record looks for its earthquake, its station and its family again."""
    session = journal.session
    rows = trash.take_out(session, record_id)
    if rows is None:
        cause = text(
            "record {id} was removed for good by {giatoc compact}; import it again, or restore a backup",
            "bản ghi {id} đã bị xóa hẳn bằng {giatoc compact}; hãy nhập lại, hoặc khôi phục từ bản sao lưu",
            id=record_id,
        )
        raise _refusal(action, cause)
    [row] = rows["records"]
    checksums = [component["checksum"] for component in rows["components"]]
    if ChecksumIndex(session, checksums).of(checksums):
        cause = text("{name} has been imported again", "{name} đã được nhập lại", name=row["name"])
        raise _refusal(action, cause)
    if row["parent_id"] and not session.get(RecordRow, row["parent_id"]):
        cause = text("{name} was made from a deleted record", "{name} được tạo từ bản ghi đã xóa", name=row["name"])
        raise _refusal(action, cause)
    event, station = (session.get(table, row[link]) if row[link] else None for link, table in _LINKS.items())
    metadata = metadata_of(RecordRow(**row), event, station)
    for register, old in ((Events(journal), event), (Stations(journal), station)):
        if old and (own := old.merged_into or old.id):
            row[register.link] = own if own in register else register.find(metadata) or own
    motion_index = MotionIndex(session)
    trash.put_back(journal, rows)
    require_distinct_names(session, [row["name"]])
    shapes = np.frombuffer(rows["shapes"][0]["shapes"], "<f2").reshape(-1, SHAPE_LENGTH)
    relatives = (
        [] if row["parent_id"] else motion_index.duplicates(load_channels(session, [record_id])[record_id], shapes)
    )
    join_families(
        journal, {row["family_id"], *(session.get_one(RecordRow, each.record_id).family_id for each in relatives)}
    )


def _require_consistent(journal: Journal, entries: Sequence[ChangeRow], action: int) -> None:
    session = journal.session
    renamed = [entry for entry in entries if (entry.table_name, entry.field) == ("records", "name")]
    require_distinct_names(session, [_decoded(entry.old_value) for entry in renamed])
    for link, table in _LINKS.items():
        merged = select(table.name).where(
            table.merged_into.is_not(None), table.id.in_(select(getattr(RecordRow, link)))
        )
        if name := session.exec(merged).first():
            raise _refusal(
                action,
                text(
                    "records would be left with {name}, which is merged away",
                    "sẽ có bản ghi thuộc {name} vốn đã bị gộp",
                    name=name,
                ),
            )


def _refusal(action: int, cause: Text) -> InputError:
    return InputError(
        "Action {action} cannot be undone: {cause}.",
        "Không thể hoàn tác thao tác {action}: {cause}.",
        action=action,
        cause=cause,
    )
