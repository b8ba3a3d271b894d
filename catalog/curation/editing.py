"""Changing what is said of records. An event's or a station's facts are shared by all of its records."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import sqlalchemy as sa
from sqlmodel import Session, col, select

from catalog.formats.sheets.fields import FIELDS, is_same
from catalog.identity.events_and_stations import Events, Register, Stations
from catalog.model.distances import with_distances
from catalog.model.flags import current_flags
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from catalog.records.loading import described_rows, metadata_of
from catalog.store.change_log import Journal
from catalog.store.tables import ComponentRow, EventRow, RecordRow, StationRow
from engine.errors import InputError
from engine.units import G

_REQUIRED = ("name", "origin", "status")
# What tells an event or a station that is named in an edit from its namesakes.
_TELLING = ("event", "year", "station")


class StaleEditError(InputError):
    """The record has changed since the editor saw it."""


@dataclass(frozen=True)
class Edit:
    """`values` is keyed as FIELDS, and None clears a field. `revision` is the one that the editor saw."""

    record_id: int
    values: Mapping[str, Any] = field(default_factory=dict)
    revision: int | None = None


def field_values(record: Record) -> dict[str, Any]:
    """Its value of each of FIELDS."""
    own = {"status": record.status, "tags": list(record.tags), "collections": list(record.collections)}
    return {key: (vars(record.metadata) | own)[key] for key in FIELDS}


def apply_edits(journal: Journal, edits: Sequence[Edit]) -> None:
    """Only values that differ from the stored ones count as changes, so a sheet may be read back whole."""
    rows = described_rows(journal.session, col(RecordRow.id).in_([edit.record_id for edit in edits]))
    changes: dict[int, dict[str, Any]] = {}
    for edit in edits:
        if edit.record_id not in rows:
            raise InputError("The catalog has no record {id}.", "Thư viện không có bản ghi {id}.", id=edit.record_id)
        row = rows[edit.record_id][0]
        stored = vars(metadata_of(*rows[row.id])) | {
            key: getattr(row, key) for key in ("status", "tags", "collections")
        }
        differing = {key: value for key, value in edit.values.items() if not is_same(value, stored[key])}
        if differing and edit.revision not in (None, row.revision):
            raise StaleEditError(
                "{name} has been changed since this edit was begun, so nothing was saved. Load it again, then edit.",
                "{name} đã bị thay đổi sau khi bạn bắt đầu sửa, nên chưa có gì được lưu. Hãy tải lại rồi sửa.",
                name=row.name,
            )
        _require_agreement(row.name, changes.setdefault(row.id, {}), differing)
    changed = [rows[record_id] for record_id, values in changes.items() if values]
    shares = any(values.keys() & {*Events.columns, *Stations.columns} for values in changes.values())
    befores = {each[0].id: metadata_of(*each) for each in changed}
    with following(journal, sa.true() if shares else col(RecordRow.id).in_(befores)):
        for row, _, _ in changed:
            _change_own(journal, row, changes[row.id])
        for register in (Events(journal), Stations(journal)) if shares else ():
            _change_shared(journal, register, [(row, befores[row.id], changes[row.id]) for row, _, _ in changed])
        require_distinct_names(journal.session, [values["name"] for values in changes.values() if "name" in values])


@contextmanager
def following(journal: Journal, affected: sa.ColumnElement[bool]) -> Iterator[None]:
    """After the changes made inside, distances that followed from coordinates follow again, and so do flags."""
    before = {record_id: metadata_of(*rows) for record_id, rows in described_rows(journal.session, affected).items()}
    yield
    for record_id, rows in described_rows(journal.session, journal.touched()).items():
        metadata = with_distances(metadata_of(*rows), before.get(record_id))
        journal.change(rows[0], {"repi_km": metadata.repi_km, "rhyp_km": metadata.rhyp_km})
    refresh_flags(journal)


def refresh_flags(journal: Journal) -> None:
    """Flags follow from the rest, and so are not logged."""
    touched = described_rows(journal.session, journal.touched())
    peaks = select(ComponentRow.record_id, sa.func.max(ComponentRow.pga_g)).group_by(col(ComponentRow.record_id))
    for record_id, peak in journal.session.exec(peaks.where(col(ComponentRow.record_id).in_(touched))).all():
        row = touched[record_id][0]
        row.flags = current_flags(row.flags, metadata_of(*touched[record_id]), peak * G)


def _change_own(journal: Journal, row: RecordRow, values: Mapping[str, Any]) -> None:
    for key in _REQUIRED:
        if key in values and values[key] is None:
            raise InputError(
                "{name}: {key} cannot be empty.",
                "{name}: không được để trống {label}.",
                name=row.name,
                key=key,
                label=FIELDS[key].label,
            )
    if row.method and row.origin != "recorded" and values.get("origin") == "recorded":
        raise InputError(
            "{name} was made by giatoc, and cannot be called recorded.",
            "{name} do giatoc tạo ra, không thể coi là giản đồ ghi thực.",
            name=row.name,
        )
    journal.change(
        row, _implied_by_pulse(values) | {key: values[key] for key in values if key in RecordRow.model_fields}
    )


def _implied_by_pulse(values: Mapping[str, Any]) -> dict[str, Any]:
    """What the librarian says of a pulse is no longer computed; and only a pulse has a period."""
    if "pulse" in values and not values["pulse"]:
        return {"pulse_computed": None, "pulse_period_s": None}
    if values.get("pulse") or values.get("pulse_period_s"):
        return {"pulse": True, "pulse_computed": None}
    return {}


def _change_shared(
    journal: Journal, register: Register, edits: Sequence[tuple[RecordRow, Metadata, Mapping[str, Any]]]
) -> None:
    """Another name moves the record to that event or station. Any other change corrects the one that it has."""
    naming = next(iter(register.columns))
    corrections: dict[int, dict[str, Any]] = {}
    for row, before, values in edits:
        stated = {key: value for key, value in values.items() if key in register.columns}
        if not stated:
            continue
        target = current = getattr(row, register.link)
        if naming in stated and stated[naming] is None:
            target = None
        elif naming in stated or current is None:
            target = _named(register, row, replace(before, **stated), stated)
        journal.change(row, {register.link: target})
        if target is not None:
            moved = {key: value for key, value in stated.items() if key != naming and value is not None}
            _require_agreement(row.name, corrections.setdefault(target, {}), stated if target == current else moved)
    register.close()
    for row_id, facts in corrections.items():
        shared: EventRow | StationRow = journal.session.get_one(register.table, row_id)  # type: ignore[assignment]
        journal.change(shared, {register.columns[key]: value for key, value in facts.items()})


def _named(register: Register, row: RecordRow, after: Metadata, stated: Mapping[str, Any]) -> int:
    if (facts := register.facts(after)) is None:
        raise InputError(
            "{name}: {key} belongs to an earthquake or a station; name that too.",
            "{name}: {key} là thông tin của trận động đất hoặc trạm; hãy ghi cả tên của chúng.",
            name=row.name,
            key=next(iter(stated)),
        )
    telling = {key: getattr(after, key) for key in _TELLING}
    return register.find(Metadata(**(telling | dict(stated)))) or register.add(facts)


def _require_agreement(name: str, collected: dict[str, Any], values: Mapping[str, Any]) -> None:
    for key, value in values.items():
        if not is_same(collected.setdefault(key, value), value):
            raise InputError(
                "{name}: {key} is changed both to {one} and to {other}; it can have only one value.",
                "{name}: {key} vừa được sửa thành {one}, vừa thành {other}; chỉ được có một giá trị.",
                name=name,
                key=key,
                one=str(collected[key]),
                other=str(value),
            )


def require_distinct_names(session: Session, new_names: Sequence[str]) -> None:
    names = [name.casefold() for name in session.exec(select(RecordRow.name))] if new_names else []
    for name in new_names:
        if names.count(name.casefold()) > 1:
            raise InputError("Another record is named {name}.", "Đã có bản ghi khác mang tên {name}.", name=name)
