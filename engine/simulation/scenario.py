"""The earthquake and the ground that a motion is simulated for."""

from dataclasses import dataclass

from engine.errors import require_within

MAGNITUDES = (4.5, 8.0)
DISTANCES_KM = (1.0, 400.0)
VS30S_M_S = (100.0, 2500.0)

# Where benchmarks/simulation.py holds the motions against published models.
VALIDATED_MAGNITUDES = (5.0, 7.5)
VALIDATED_DISTANCES_KM = (1.0, 100.0)
VALIDATED_VS30S_M_S = (160.0, 800.0)
LONGEST_VALIDATED_PERIOD_S = 5.0


@dataclass(frozen=True)
class Scenario:
    """Moment magnitude, the closest distance to the rupture, and the site's Vs30."""

    magnitude: float
    rrup_km: float
    vs30_m_s: float

    def __post_init__(self) -> None:
        require_within("--mw", self.magnitude, *MAGNITUDES)
        require_within("--rrup", self.rrup_km, *DISTANCES_KM, "km")
        require_within("--site-vs30", self.vs30_m_s, *VS30S_M_S, "m/s")

    @property
    def rupture_top_km(self) -> float:
        """The usual depth to a strike-slip rupture of this size (Chiou and Youngs 2014), but no more than Rrup."""
        return min(max(2.673 - 1.136 * max(self.magnitude - 4.97, 0), 0) ** 2, self.rrup_km)
