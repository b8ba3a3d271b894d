"""Earthquake sources, ranked by the ground acceleration they bring to a site."""

import math
from dataclasses import dataclass

from engine.errors import require_within


@dataclass(frozen=True)
class Source:
    """An earthquake source seen from the site: its moment magnitude, and its depth and epicentral distance in km."""

    name: str
    magnitude: float
    depth_km: float
    distance_km: float  # epicentral

    def __post_init__(self) -> None:
        require_within("magnitude", self.magnitude, 3, 9.5)
        require_within("depth", self.depth_km, 0, 700, "km")
        require_within("distance", self.distance_km, 0, 1000, "km")

    @property
    def hypocentral_km(self) -> float:
        return math.hypot(self.distance_km, self.depth_km)

    @property
    def like_magnitudes(self) -> tuple[float, float]:
        """The magnitudes of recordings that may stand for this source."""
        return round(self.magnitude - 0.5, 2), round(self.magnitude + 0.5, 2)

    @property
    def like_distances_km(self) -> tuple[float, float]:
        """From half its epicentral to twice its hypocentral distance."""
        return float(math.floor(self.distance_km / 2)), float(math.ceil(max(2 * self.hypocentral_km, 10)))

    @property
    def pga_g(self) -> float:
        """Campbell (1997): ln PGA = −3.512 + 0.904·M − 1.328·ln sqrt(R² + (0.149·e^(0.647·M))²), R hypocentral."""
        saturation = 0.149 * math.exp(0.647 * self.magnitude)
        return math.exp(-3.512 + 0.904 * self.magnitude - 1.328 * math.log(math.hypot(self.hypocentral_km, saturation)))
