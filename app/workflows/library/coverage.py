"""What the catalog's recordings cover, against what a site needs."""

from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from app.values.suites.suitability import Suitability
from engine.site.target import GROUND_TYPES


@dataclass(frozen=True)
class Coverage:
    """`by_ground` counts recordings by ground type, with None for the unknown.

    A `suited` one is known to lie in the site's magnitudes, distances and grounds, and not known to hold a pulse.
    """

    recordings: int
    by_ground: dict[str | None, int]
    suited: int
    suited_events: int


def coverage(records: pa.Table, suitability: Suitability | None = None) -> Coverage:
    """`records` are rows of `list_records`."""
    recordings = records.filter(pc.equal(records["origin"], "recorded"))
    counts = {each["values"]: each["counts"] for each in pc.value_counts(recordings["ground_type"]).to_pylist()}
    suited = recordings.filter(_suits(suitability)) if suitability else recordings[:0]
    events = len(suited.group_by(["event", "year"]).aggregate([]))
    return Coverage(len(recordings), {each: counts.get(each, 0) for each in (*GROUND_TYPES, None)}, len(suited), events)


def _suits(suitability: Suitability) -> pc.Expression:
    test = pc.field("ground_type").isin(suitability.grounds) & ~pc.field("status").isin(["rejected", "withdrawn"])
    if not suitability.allows_pulse:
        test &= pc.field("pulse").is_null() | ~pc.field("pulse")
    in_any = pc.scalar(False)
    for window in suitability.windows:
        inside = pc.scalar(True)
        for name, bounds in (("magnitude", window.magnitude), ("distance_km", window.distance_km)):
            low, high = bounds or (None, None)
            inside &= pc.scalar(True) if low is None else pc.field(name) >= low
            inside &= pc.scalar(True) if high is None else pc.field(name) <= high
        in_any |= inside
    return test & in_any
