"""A recording as a collection's index describes it, before it is downloaded."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from catalog.model.filters import QUANTITIES, RECORD_QUANTITIES, Filters
from catalog.model.metadata import Metadata
from engine.errors import InputError
from engine.ground.soil import ground_from_vs30
from engine.motion import Floats
from engine.text import fold, option


@dataclass(frozen=True)
class Listing:
    """`id` is the collection's own, and `event_id` is the same for all recordings of one earthquake.

    `measures` is keyed as `MEASURES`. `sa_g` is the horizontals' 5 % spectrum at the index's periods, with NaN where
    it has no value. `files` are the record's own, each with its time step in s. A flawed recording began late, or was
    made far below ground.
    """

    id: str
    event_id: str
    metadata: Metadata
    measures: dict[str, float] = field(default_factory=dict)
    sa_g: Floats | None = field(default=None, compare=False)
    files: tuple[tuple[str, float], ...] = ()
    is_flawed: bool = False


@dataclass(frozen=True)
class Index:
    """What one flatfile or index lists. `periods_s` is empty where it gives no spectra."""

    database: str
    listings: Sequence[Listing]
    periods_s: tuple[float, ...] = ()

    def passing(self, filters: Filters) -> list[Listing]:
        """The listings that pass, as stored records would. A filter on what the index never gives is refused."""
        given = {name for listing in self.listings for name in listing.measures} | RECORD_QUANTITIES.keys()
        unusable = [QUANTITIES[name].option for name in filters.ranges if name not in given]
        of_the_catalog = {
            "--origin": filters.origins and "recorded" not in filters.origins,
            "--status": filters.statuses,
            "--pulse": filters.pulse is not None,
            "--tag": filters.tags,
            "--collection": filters.collections,
            "--only": filters.records,
        }
        if self.listings and (unusable := unusable + [name for name, chosen in of_the_catalog.items() if chosen]):
            raise InputError(
                "{database}'s index does not give what {option} filters by.",
                "Danh mục của {database} không có thông tin để lọc theo {option}.",
                database=self.database,
                option=option(unusable[0]),
            )
        return [listing for listing in self.listings if _passes(listing, filters)]


def _passes(listing: Listing, filters: Filters) -> bool:
    known = listing.metadata
    distance = known.distance[0] if known.distance else None
    values = {"magnitude": known.magnitude, "distance_km": distance, "vs30_m_s": known.vs30_m_s, **listing.measures}
    for name, (low, high) in filters.ranges.items():
        value = values.get(name)
        if value is None or (low is not None and value < low) or (high is not None and value > high):
            return False
    if filters.mechanisms and known.mechanism not in filters.mechanisms:
        return False
    ground = known.ground_type or (known.vs30_m_s and ground_from_vs30(known.vs30_m_s))
    if filters.grounds and ground not in filters.grounds:
        return False
    words = fold(filters.search).split()
    described = fold(f"{listing.id} {known.event or ''} {known.year or ''} {known.station or ''}") if words else ""
    return all(word in described for word in words)
