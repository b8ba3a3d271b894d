"""Everything that selection needs of every record, in arrays, without any samples."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray
from sqlmodel import Session, SQLModel

from catalog.model.filters import MEASURES, QUANTITIES, Filters
from catalog.model.flags import ON_STRUCTURE, OUT_OF_STEP
from catalog.model.metadata import SELECTABLE_STATUSES
from catalog.model.record import Record
from catalog.records.queries import DESCRIBED_COMPONENTS, GROUND, components, conditions, quantity_column, records
from catalog.store.arrow import as_matrix, fetch_arrow
from engine.ground.soil import ground_from_vs30
from engine.motion import ROLES, Floats, Motion
from engine.periods import STORED_PERIODS, Band
from engine.signals.measures import measure
from engine.site.target import GROUND_TYPES
from engine.spectra import psa, rotd
from engine.units import G

_ALWAYS_LOADED = ("magnitude", "distance_km", "vs30_m_s", "pga_g", "pgv_cm_s", "t5_95_s")


@dataclass(frozen=True, eq=False)
class Pool:
    """`rows` has a line for each record with the positions of its H1, H2 and V in the other arrays, or −1.

    `values` holds each component's numbers, and the outcome of each filter that is no range as 1 or 0. Unknown is NaN.
    Its "ground" is a place in GROUND_TYPES, and "simulated" marks what was simulated for this selection.
    `rotd100` has a line for each record, if it was asked for.
    """

    record_ids: NDArray[np.int64]
    rows: NDArray[np.int64]
    values: dict[str, Floats]
    periods: Floats
    spectra: NDArray[np.float32]
    rotd100: NDArray[np.float32]

    def of_records(self, name: str) -> Floats:
        """A value that all of a record's components share."""
        return np.asarray(self.values[name][self.rows.max(axis=1, initial=-1)])

    def joined(self, others: Sequence["Pool"]) -> "Pool":
        """With the records of the others, whose ids are higher and rise."""
        if not others:
            return self
        pools = [self, *others]
        starts = np.cumsum([0, *(len(each.spectra) for each in pools[:-1])])
        return Pool(
            np.concatenate([each.record_ids for each in pools]),
            np.vstack([np.where(each.rows < 0, -1, each.rows + at) for each, at in zip(pools, starts, strict=True)]),
            {name: np.concatenate([each.values[name] for each in pools]) for name in self.values},
            self.periods,
            np.vstack([each.spectra for each in pools]),
            np.vstack([each.rotd100 for each in pools]),
        )


def load_pool(session: Session, filters: Filters, band: Band, with_rotd100: bool) -> Pool:
    """Spectra are cut to the stored periods that enclose the band."""
    first = max(int(np.searchsorted(STORED_PERIODS, band[0], "right")) - 1, 0)
    last = max(int(np.searchsorted(STORED_PERIODS, band[1])) + 1, first + 2)
    periods = STORED_PERIODS[first:last]
    flags = sa.func.array_to_string(records.c.flags, " ")
    numbers = {
        "family": records.c.family_id,
        "event": records.c.event_id,
        "usable_period_s": records.c.usable_period_s,
        "selectable": records.c.status.in_(SELECTABLE_STATUSES),
        "corrected": sa.func.coalesce(records.c.corrected, True),
        "on_structure": sa.func.list_contains(records.c.flags, ON_STRUCTURE),
        "out_of_step": sa.func.list_contains(records.c.flags, OUT_OF_STEP),
        "flagged": sa.func.regexp_replace(flags, rf"missing\S*|{OUT_OF_STEP}| ", "", "g") != "",
        "unreviewed": records.c.status == "unreviewed",
        "pulse_like": records.c.pulse,
        "ground": sa.case({ground: index for index, ground in enumerate(GROUND_TYPES)}, value=GROUND),
        "length_s": components.c.npts * components.c.dt_s,
        "simulated": sa.false(),
        "recorded": records.c.origin == "recorded",
        "origins": sa.true(),  # so that a relaxation can allow every origin without loading the pool again
        **{name: quantity_column(name) for name in {*_ALWAYS_LOADED, *filters.ranges}},
        **{each.field: each.test for each in conditions(filters) if each.field not in QUANTITIES},
    }
    table = fetch_arrow(
        session,
        sa.select(
            components.c.record_id,
            sa.case({role: index for index, role in enumerate(ROLES)}, value=components.c.role).label("role"),
            sa.func.list_slice(components.c.psa, first + 1, last).label("psa"),
            *(sa.cast(column, sa.Double).label(name) for name, column in numbers.items()),
        ).select_from(DESCRIBED_COMPONENTS),
    )
    record_ids, owners = np.unique(table["record_id"].to_numpy(), return_inverse=True)
    rows = np.full((record_ids.size, len(ROLES)), -1)
    rows[owners, table["role"].to_numpy()] = np.arange(owners.size)
    rotd100 = np.zeros((record_ids.size, periods.size if with_rotd100 else 0), dtype=np.float32)
    if with_rotd100:
        pairs = SQLModel.metadata.tables["pairs"]
        sliced = sa.func.list_slice(pairs.c.rotd100, first + 1, last).label("rotd100")
        found = fetch_arrow(session, sa.select(pairs.c.record_id, sliced))
        rotd100[np.searchsorted(record_ids, found["record_id"].to_numpy())] = as_matrix(found["rotd100"], periods.size)
    values = {name: table[name].to_numpy() for name in numbers}
    return Pool(record_ids, rows, values, periods, as_matrix(table["psa"], periods.size), rotd100)


def pool_of(made: Mapping[int, Record], like: Pool, filters: Filters, simulated: bool, measured: bool = True) -> Pool:
    """Artificial records that are not stored, by rising ids, to be joined to `like`. A child takes its parent's
    family and earthquake. They pass the filters that only a stored record can, such as tags. Unless `measured`,
    or a filter needs them, measures other than PGA are left unknown.
    """
    measured = measured or any(name in MEASURES for name in filters.ranges)
    rows = np.full((len(made), len(ROLES)), -1)
    rotd100 = np.zeros((len(made), like.rotd100.shape[1]), dtype=np.float32)
    described: list[dict[str, float | None]] = []
    spectra: list[Floats] = []
    for line, (record_id, record) in enumerate(made.items()):
        shared = _described(record_id, record, like, filters) | {"simulated": simulated}
        for role, channel in record.channels.items():
            rows[line, ROLES.index(role)] = len(spectra)
            spectra.append(psa(channel.motion, like.periods))
            described.append(shared | _measured(channel.motion, measured))
        if rotd100.size:
            rotd100[line] = rotd(record.channels["H1"].motion, record.channels["H2"].motion, like.periods, [100])[0]
    values = {name: np.array([each.get(name) for each in described], dtype=float) for name in like.values}
    matrix = np.array(spectra, dtype=np.float32).reshape(len(spectra), like.periods.size)
    return Pool(np.array(list(made), dtype=np.int64), rows, values, like.periods, matrix, rotd100)


def _described(record_id: int, record: Record, like: Pool, filters: Filters) -> dict[str, float | None]:
    known = record.metadata
    ground = known.ground_type or (ground_from_vs30(known.vs30_m_s) if known.vs30_m_s else None)
    parent = np.flatnonzero(like.record_ids == (record.derivation and record.derivation.parent_id))
    return {
        **{each.field: True for each in conditions(filters) if each.field not in QUANTITIES},
        **dict.fromkeys(("selectable", "corrected", "origins"), True),
        **dict.fromkeys(("recorded", "on_structure", "out_of_step", "flagged", "unreviewed"), False),
        "family": like.of_records("family")[parent[0]] if parent.size else record_id,
        "event": like.of_records("event")[parent[0]] if parent.size else None,
        "usable_period_s": known.usable_period_s,
        "pulse_like": known.pulse,
        "ground": GROUND_TYPES.index(ground) if ground in GROUND_TYPES else None,
        "magnitude": known.magnitude,
        "distance_km": known.distance[0] if known.distance else None,
        "vs30_m_s": known.vs30_m_s,
    }


def _measured(motion: Motion, in_full: bool) -> dict[str, float | None]:
    return {"pga_g": motion.pga / G, "length_s": motion.npts * motion.dt} | (asdict(measure(motion)) if in_full else {})
