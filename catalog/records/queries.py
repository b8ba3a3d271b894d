"""Finding and listing records. Nothing here loads samples."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import pyarrow as pa
import sqlalchemy as sa
from sqlmodel import Session, SQLModel

from catalog.model.filters import MEASURES, QUANTITIES, Filters, written_range
from catalog.model.metadata import SELECTABLE_STATUSES
from catalog.store.arrow import fetch_arrow
from catalog.store.tables import ComponentRow, EventRow, RecordRow, StationRow
from engine.errors import InputError
from engine.ground.soil import GROUND_BY_VS30
from engine.text import fold

records, components, events, stations = (
    SQLModel.metadata.tables[str(row.__tablename__)] for row in (RecordRow, ComponentRow, EventRow, StationRow)
)

DISTANCES = {"Rrup": records.c.rrup_km, "Rjb": records.c.rjb_km, "Rhyp": records.c.rhyp_km, "Repi": records.c.repi_km}
DISTANCE = sa.func.coalesce(*DISTANCES.values())
DISTANCE_KIND = sa.case(*((column.is_not(None), kind) for kind, column in DISTANCES.items()))
GROUND = sa.func.coalesce(
    records.c.ground_type, sa.case(*((records.c.vs30_m_s >= lowest, ground) for ground, lowest in GROUND_BY_VS30))
)
DESCRIBED_COMPONENTS = (
    components.join(records, components.c.record_id == records.c.id)
    .outerjoin(events, records.c.event_id == events.c.id)
    .outerjoin(stations, records.c.station_id == stations.c.id)
)


@dataclass(frozen=True)
class Condition:
    """One filter on a component's row: true, false, or NULL where the value is unknown.

    `field` names it in `Filters` or in its ranges, and `written` is how the command line spells it.
    """

    field: str
    written: str
    test: sa.ColumnElement[bool]


def quantity_column(name: str) -> sa.ColumnElement[Any]:
    return DISTANCE if name == "distance_km" else (components if name in MEASURES else records).c[name]


def conditions(filters: Filters) -> list[Condition]:
    found = []
    for field, option, column in (
        ("origins", "--origin", records.c.origin),
        ("statuses", "--status", records.c.status),
        ("grounds", "--record-ground", GROUND),
        ("mechanisms", "--mechanism", records.c.mechanism),
    ):
        if chosen := getattr(filters, field):
            found.append(Condition(field, f"{option} {','.join(chosen)}", column.in_(chosen)))
    for field, option in (("tags", "--tag"), ("collections", "--collection")):
        if chosen := getattr(filters, field):
            lines = _folded(sa.func.concat("\n", sa.func.array_to_string(records.c[field], "\n"), "\n"))
            test = sa.or_(*(sa.func.contains(lines, _folded(sa.literal(f"\n{word.strip()}\n"))) for word in chosen))
            found.append(Condition(field, f"{option} {','.join(chosen)}", test))
    if filters.pulse is not None:
        found.append(Condition("pulse", "--pulse" if filters.pulse else "--no-pulse", records.c.pulse == filters.pulse))
    if filters.records:
        found.append(Condition("records", f"--only {','.join(filters.records)}", records.c.name.in_(filters.records)))
    if filters.search.strip():
        found.append(Condition("search", f"--search {filters.search}", _mentions(filters.search)))
    for name, (low, high) in filters.ranges.items():
        value = quantity_column(name)
        ends = ([] if low is None else [value >= low]) + ([] if high is None else [value <= high])
        found.append(Condition(name, f"{QUANTITIES[name].option} {written_range((low, high))}", sa.and_(*ends)))
    return found


def list_records(session: Session, filters: Filters) -> pa.Table:
    """One row for each record that has a component passing the filters, with the strongest such one's measures.

    A vertical stands for its record only where there is no horizontal.
    """
    roles = (
        sa.select(components.c.record_id, sa.func.list_sort(sa.func.list(components.c.role)).label("roles"))
        .group_by(components.c.record_id)
        .subquery()
    )
    strongest = (
        sa.select(sa.func.arg_max(components.c.id, components.c.pga_g))
        .select_from(DESCRIBED_COMPONENTS.join(roles, roles.c.record_id == records.c.id))
        .where(sa.or_(components.c.role != "V", sa.func.len(roles.c.roles) == 1))
        .where(*(condition.test for condition in conditions(filters)))
        .group_by(records.c.id)
    )
    statement = (
        sa.select(
            *records.c["id", "name", "origin", "status"],
            events.c.name.label("event"),
            events.c.year,
            stations.c.name.label("station"),
            *records.c["magnitude", "magnitude_scale", "mechanism", "rrup_km", "vs30_m_s"],
            DISTANCE.label("distance_km"),
            DISTANCE_KIND.label("distance_kind"),
            GROUND.label("ground_type"),
            roles.c.roles.label("components"),
            components.c.role.label("measured_component"),
            *(components.c[name] for name in MEASURES),
            *records.c["pulse", "usable_period_s", "corrected", "flags", "tags", "collections", "version", "revision"],
            *records.c["pulse_period_s", "pulse_computed"],
        )
        .select_from(DESCRIBED_COMPONENTS.join(roles, roles.c.record_id == records.c.id))
        .where(components.c.id.in_(strongest.correlate(None)))
        .order_by(records.c.id)
    )
    return fetch_arrow(session, statement)


def replaced_raw_records(session: Session) -> set[int]:
    """The ids of uncorrected or drifting records that have a corrected version which may be selected."""
    raw, version = records.alias(), records.alias()
    statement = sa.select(raw.c.id).where(
        version.c.parent_id == raw.c.id,
        version.c.method == "processing",
        version.c.corrected.is_(True),
        version.c.status.in_(SELECTABLE_STATUSES),
        sa.or_(raw.c.corrected.is_(False), sa.func.list_contains(raw.c.flags, "drift")),
    )
    return set(session.connection().scalars(statement))


def words_in_use(session: Session, column: Literal["tags", "collections"]) -> list[str]:
    return sorted(session.connection().scalars(sa.select(sa.func.unnest(records.c[column])).distinct()))


def find_record_ids(session: Session, references: Sequence[str | int]) -> list[int]:
    """Each reference is an id, a name or its end, or words that only one record's name, event or station holds."""
    return [_find_record_id(session, reference) for reference in references]


def _find_record_id(session: Session, reference: str | int) -> int:
    written = str(reference).strip()
    tests: list[sa.ColumnElement[bool]] = [] if isinstance(reference, int) else [records.c.name == written]
    if written.isascii() and written.isdigit():
        tests.insert(0, sa.cast(records.c.id, sa.String) == written)
    else:
        name, wanted = _folded(records.c.name), _folded(sa.literal(written))
        tests += [name == wanted, sa.func.ends_with(name, sa.func.concat("_", wanted)), _mentions(written)]
    for test in tests:
        statement = sa.select(records.c.id, records.c.name).select_from(DESCRIBED_COMPONENTS).where(test)
        found = session.connection().execute(statement.distinct().order_by(records.c.id).limit(9)).all()
        if len(found) == 1:
            return int(found[0].id)
        if found:
            raise InputError(
                "Several records fit “{reference}”; give one's id or name: {found}.",
                "Có nhiều bản ghi khớp với “{reference}”; hãy dùng mã hoặc tên của một bản ghi: {found}.",
                reference=written,
                found=", ".join(f"{row.id} {row.name}" for row in found),
            )
    raise InputError(
        "The catalog has no record “{reference}”.", "Thư viện không có bản ghi “{reference}”.", reference=written
    )


def _folded(words: sa.ColumnElement[Any]) -> sa.ColumnElement[str]:
    return sa.func.translate(sa.func.strip_accents(sa.func.lower(words)), "đð", "dd")


def _mentions(search: str) -> sa.ColumnElement[bool]:
    described = sa.func.concat_ws(
        " ",
        *records.c["name", "external_id", "notes"],
        *events.c["name", "year"],
        *stations.c["name", "code"],
        sa.func.array_to_string(sa.func.list_concat(records.c.tags, records.c.collections), " "),
    )
    return sa.and_(*(sa.func.contains(_folded(described), word) for word in fold(search).split() or [search]))
