"""What a matched motion is held to, besides the target spectrum."""

from dataclasses import dataclass

import numpy as np

from engine.motion import Floats, Motion
from engine.periods import Band, log_periods
from engine.signals.measures import husid
from engine.site.target import Target
from engine.spectra import psa, spectral_displacement

_PGA_RATIOS = (1.01, 1.08)
_LARGEST_AMPLIFICATION = 2.8  # of PSA over PGA
_PGD_OVER_SPECTRAL_DISPLACEMENT = 1.3
_CODE_SPECTRUM_END_S = 4.0
_LONGEST_KEPT_PERIOD_S = 10.0


@dataclass(frozen=True, eq=False)
class Goal:
    """`husid` is the seed's normalised curve, and the limits are in m/s² and metres."""

    target: Target
    band: Band
    husid: Floats
    lowest_pga: float
    highest_pga: float
    largest_pgd: float


def goal_for(scaled_seed: Motion, target: Target, band: Band) -> Goal:
    periods = log_periods(band, 50)
    levels = target.acceleration(periods)
    lowest_pga, highest_pga = (ratio * target.pga for ratio in _PGA_RATIOS)
    # A table may pair a low PGA with a spectrum that no motion of that PGA has.
    highest_pga = max(highest_pga, float(levels.max()) / _LARGEST_AMPLIFICATION)
    displacement = spectral_displacement(levels, periods).max()
    if band[1] < _CODE_SPECTRUM_END_S:
        # Such a band says nothing of the periods that govern displacement, so the seed keeps its own.
        beyond = log_periods((band[1], _LONGEST_KEPT_PERIOD_S), 20)
        # Its spectrum caps that, in case it drifts.
        own = min(peak_displacement(scaled_seed), spectral_displacement(psa(scaled_seed, beyond), beyond).max())
        displacement = max(displacement, own)
    largest_pgd = _PGD_OVER_SPECTRAL_DISPLACEMENT * float(displacement)
    return Goal(target, band, husid(scaled_seed), lowest_pga, highest_pga, largest_pgd)


def peak_displacement(motion: Motion) -> float:
    return float(np.abs(motion.displacement()).max())
