"""Which earthquakes and ground suit a site. The code gives no figures for this (3.2.3.1.3(1)): these are giatoc's."""

from dataclasses import dataclass

from app.values.selection.request import SelectionRequest
from app.values.site.site import Hazard
from catalog.model.filters import Range
from catalog.model.metadata import Metadata
from engine.ground.soil import ground_from_vs30
from engine.site.sources import Source
from engine.site.target import GROUND_TYPES, CodeSpectrum

MAGNITUDES_BY_SPECTRUM_TYPE: dict[int, Range] = {1: (5.5, 7.5), 2: (4.0, 6.0)}
NEAR_FAULT_KM = 15.0


@dataclass(frozen=True)
class Window:
    """Magnitudes, and distances in km. None where nothing says what suits."""

    magnitude: Range | None = None
    distance_km: Range | None = None


@dataclass(frozen=True)
class Suitability:
    """A record suits if it lies in one of the `windows`. Each test gives None where either side is unknown."""

    windows: tuple[Window, ...] = (Window(),)
    ground: str | None = None
    source: Source | None = None

    @classmethod
    def of(cls, hazard: Hazard, request: SelectionRequest | None = None, source: Source | None = None) -> "Suitability":
        """Scenarios outrank filters, which outrank a source, which outranks the spectrum type."""
        source = request.source if request else source
        target, ground = hazard.horizontal, hazard.site.ground
        ground = ground if ground in GROUND_TYPES else None
        if request and request.scenarios:
            return cls(tuple(Window(each.magnitude, each.distance_km) for each in request.scenarios), ground, source)
        by_type = MAGNITUDES_BY_SPECTRUM_TYPE[target.spectrum_type] if isinstance(target, CodeSpectrum) else None
        ranges = request.filters.ranges if request else {}
        window = Window(
            ranges.get("magnitude") or (source.like_magnitudes if source else by_type),
            ranges.get("distance_km") or (source.like_distances_km if source else None),
        )
        return cls((window,), ground, source)

    @property
    def allows_pulse(self) -> bool:
        return self.source is not None and self.source.distance_km <= NEAR_FAULT_KM

    @property
    def grounds(self) -> tuple[str, ...]:
        """The ground types less than two classes from the site's."""
        return tuple(each for each in GROUND_TYPES if not self.ground or abs(_rank(each) - _rank(self.ground)) < 2)

    def suits_magnitude(self, record: Metadata) -> bool | None:
        return _within_any(record.magnitude, [each.magnitude for each in self.windows])

    def suits_distance(self, record: Metadata) -> bool | None:
        own = [each for each in self.windows if _within_any(record.magnitude, [each.magnitude])] or self.windows
        return _within_any(record.distance[0] if record.distance else None, [each.distance_km for each in own])

    def suits_ground(self, record: Metadata) -> bool | None:
        ground = ground_of(record)
        return None if ground is None or self.ground is None else ground in self.grounds

    def suits_pulse(self, record: Metadata) -> bool | None:
        return True if self.allows_pulse else None if record.pulse is None else not record.pulse


def ground_of(record: Metadata) -> str | None:
    return record.ground_type or (ground_from_vs30(record.vs30_m_s) if record.vs30_m_s else None)


def _rank(ground: str) -> int:
    """Type E is a thin layer of C or D."""
    return "ABCD".index(ground.replace("E", "C"))


def _within_any(value: float | None, ranges: list[Range | None]) -> bool | None:
    known = [each for each in ranges if each]
    if value is None or not known:
        return None
    return any((low is None or value >= low - 1e-9) and (high is None or value <= high + 1e-9) for low, high in known)
