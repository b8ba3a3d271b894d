"""Everything that selection needs of every record, in arrays, without any samples."""

from dataclasses import dataclass

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray
from sqlmodel import Session, SQLModel

from catalog.model.filters import QUANTITIES, Filters
from catalog.model.metadata import SELECTABLE_STATUSES
from catalog.records.queries import DESCRIBED_COMPONENTS, components, conditions, quantity_column, records
from catalog.store.arrow import as_matrix, fetch_arrow
from engine.motion import ROLES, Floats
from engine.periods import STORED_PERIODS, Band


@dataclass(frozen=True, eq=False)
class Pool:
    """`rows` has a line for each record with the positions of its H1, H2 and V in the other arrays, or −1.

    `values` holds each component's numbers, and the outcome of each filter that is no range as 1 or 0. Unknown is NaN.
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


def load_pool(session: Session, filters: Filters, band: Band, with_rotd100: bool) -> Pool:
    """Spectra are cut to the stored periods that enclose the band."""
    first = max(int(np.searchsorted(STORED_PERIODS, band[0], "right")) - 1, 0)
    last = max(int(np.searchsorted(STORED_PERIODS, band[1])) + 1, first + 2)
    periods = STORED_PERIODS[first:last]
    numbers = {
        "family": records.c.family_id,
        "event": records.c.event_id,
        "usable_period_s": records.c.usable_period_s,
        "selectable": records.c.status.in_(SELECTABLE_STATUSES),
        "corrected": sa.func.coalesce(records.c.corrected, True),
        "on_structure": sa.func.list_contains(records.c.flags, "on-structure"),
        "recorded": records.c.origin == "recorded",
        "origins": sa.true(),  # so that a relaxation can allow every origin without loading the pool again
        **{name: quantity_column(name) for name in {"magnitude", "distance_km", "pga_g", "pgv_cm_s", *filters.ranges}},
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
