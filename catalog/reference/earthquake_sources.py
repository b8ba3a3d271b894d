"""The earthquake sources that ship with giatoc."""

from functools import cache

from catalog.reference.districts import read_table
from engine.site.sources import Source


@cache
def ba_dinh_sources() -> tuple[Source, ...]:
    """The five seen from Ba Đình, Hanoi."""
    return tuple(
        Source(row["name"], float(row["magnitude"]), float(row["depth_km"]), float(row["distance_km"]))
        for row in read_table("ba_dinh_sources.csv")
    )
