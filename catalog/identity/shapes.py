"""Spectral shapes, which cheaply name the few stored records that a new one may repeat. Only the samples decide."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.motion import Motion, on_common_step
from engine.periods import STORED_PERIODS
from engine.spectra import psa

# 0.13 to 2 s on STORED_PERIODS, where neither a coarser step nor another filter changes much.
_SHAPE_PERIODS = slice(112, 232, 3)
SHAPE_LENGTH = 40
_DIRECTIONS = np.radians([22.5, 45, 67.5, 112.5, 135, 157.5])
TURNED_SHAPES = _DIRECTIONS.size


def shapes(spectra: Iterable[ArrayLike], horizontals: Sequence[Motion] = ()) -> NDArray[np.float16]:
    """One row for each spectrum on STORED_PERIODS that is not zero: its logarithm, less the mean of that.

    A pair of horizontals adds last rows for the directions between them, so that one rotated component finds it.
    """
    listed = [np.asarray(spectrum)[_SHAPE_PERIODS] for spectrum in spectra]
    if horizontals:
        first, second = on_common_step(*horizontals)
        turned = (np.cos(angle) * first.acceleration + np.sin(angle) * second.acceleration for angle in _DIRECTIONS)
        listed += [psa(Motion(samples, first.dt), STORED_PERIODS[_SHAPE_PERIODS]) for samples in turned]
    rows = np.array(listed, dtype=np.float64)
    logarithms = np.log(rows[(rows > 0).all(axis=1)])
    return np.asarray(logarithms - logarithms.mean(axis=1, keepdims=True), dtype="<f2")
