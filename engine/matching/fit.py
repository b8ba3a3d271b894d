"""How far a motion is from its target, and how far it may be."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.motion import Floats, Motion
from engine.periods import CHECK_PERIODS_PER_DECADE, Band, log_periods
from engine.signals.measures import husid
from engine.site.target import Target
from engine.spectra import psa

Method = Literal["time", "frequency"]

_ROUNDING = 1e-7  # of a PGA in an exported file


@dataclass(frozen=True)
class Misfit:
    """Mean, RMS and largest |PSA/target − 1| over the band, the lowest PSA/target, and PGA/target. All fractions."""

    mean: float
    rms: float
    worst: float
    lowest_ratio: float
    pga_ratio: float


@dataclass(frozen=True)
class Tolerance:
    """The largest misfits of a motion that counts as matched."""

    mean: float
    rms: float
    worst: float

    def accepts(self, found: Misfit) -> bool:
        """Whether every misfit is within its bound and the PGA reaches the target's."""
        return self.share_used(found) <= 1 and found.pga_ratio >= 1 - _ROUNDING

    def share_used(self, found: Misfit) -> float:
        return max(found.mean / self.mean, found.rms / self.rms, found.worst / self.worst)


TOLERANCE: dict[Method, Tolerance] = {
    "time": Tolerance(mean=0.02, rms=0.03, worst=0.10),
    "frequency": Tolerance(mean=0.04, rms=0.05, worst=0.10),
}


def misfit(motion: Motion, target: Target, band: Band) -> Misfit:
    """The misfit of the 5 % spectrum, on 500 periods a decade with the band's ends and the target's corners."""
    ratios = spectral_ratios(motion, target, log_periods(band, CHECK_PERIODS_PER_DECADE, target.corner_periods))
    errors = np.abs(ratios - 1)
    return Misfit(
        mean=float(errors.mean()),
        rms=float(np.sqrt(np.mean(errors**2))),
        worst=float(errors.max()),
        lowest_ratio=float(ratios.min()),
        pga_ratio=motion.pga / target.pga,
    )


def husid_gap(seed: Motion, motion: Motion) -> float:
    """The largest difference, at any time, between the two normalised Husid curves."""
    return float(np.abs(np.interp(motion.times(), seed.times(), husid(seed)) - husid(motion)).max())


def spectral_ratios(motion: Motion, target: Target, periods: Floats) -> Floats:
    return psa(motion, periods) / target.acceleration(periods)
