"""What a matched motion is held to, besides the target spectrum."""

from dataclasses import dataclass

import numpy as np

from engine.measures import husid
from engine.motion import Floats, Motion
from engine.periods import Band, log_periods
from engine.spectra import psa, spectral_displacement
from engine.target import Target

PGA_RATIOS = (1.01, 1.08)
_PGD_OVER_SPECTRAL_DISPLACEMENT = 1.3
_CODE_SPECTRUM_END_S = 4.0
_LONGEST_KEPT_PERIOD_S = 10.0


@dataclass(frozen=True, eq=False)
class Goal:
    """`husid` is the seed's normalised curve, and `largest_pgd` is in metres."""

    target: Target
    band: Band
    husid: Floats
    largest_pgd: float


def goal_for(scaled_seed: Motion, target: Target, band: Band) -> Goal:
    periods = log_periods(band, 50)
    displacement = spectral_displacement(target.acceleration(periods), periods).max()
    if band[1] < _CODE_SPECTRUM_END_S:
        # Such a band says nothing of the periods that govern displacement, so the seed keeps its own.
        beyond = log_periods((band[1], _LONGEST_KEPT_PERIOD_S), 20)
        displacement = max(displacement, spectral_displacement(psa(scaled_seed, beyond), beyond).max())
    return Goal(target, band, husid(scaled_seed), _PGD_OVER_SPECTRAL_DISPLACEMENT * float(displacement))


def peak_displacement(motion: Motion) -> float:
    return float(np.abs(motion.displacement()).max())
