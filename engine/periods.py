"""Grids of oscillator periods."""

import math
from collections.abc import Iterable

import numpy as np

from engine.motion import Floats

Band = tuple[float, float]

STORED_PERIODS: Floats = 10.0 ** (np.arange(-200, 132) / 100)
"""Where the catalog keeps spectra: 0.01 to 20.4 s, 100 a decade. Part of the catalog's format."""

DISPLAY_PERIODS = (
    0.0,
    0.02,
    0.05,
    0.1,
    0.15,
    0.2,
    0.3,
    0.4,
    0.5,
    0.6,
    0.8,
    1.0,
    1.5,
    2.0,
    3.0,
    4.0,
    5.0,
    6.0,
    8.0,
    10.0,
)
LONGEST_PERIOD_S = 20.0
CHECK_PERIODS_PER_DECADE = 500


def log_periods(band: Band, per_decade: int, including: Iterable[float] = ()) -> Floats:
    """Periods evenly spaced in logarithm, with both ends and those of `including` that lie between."""
    low, high = band
    grid = np.geomspace(low, high, math.ceil(per_decade * math.log10(high / low)) + 1)
    return np.union1d(grid, [period for period in including if low < period < high]).astype(np.float64)
