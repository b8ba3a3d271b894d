"""Elastic response spectra, exact for an acceleration that is linear between its samples."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from engine.errors import InputError, require_within
from engine.motion import Floats, Motion, on_common_step
from engine.spectra.hull import ANGLES
from engine.spectra.kernel import Reals, peak_responses
from engine.spectra.rotated import rotated_peaks

LARGEST_DAMPING = 0.99
# An oscillator that swings this many radians in one step follows the ground to within 0.1 %.
_STIFFEST_RADIANS_PER_STEP = 2000.0


def response_spectrum(acceleration: ArrayLike, dt: float, periods: ArrayLike, damping: float = 0.05) -> Floats:
    """Pseudo-spectral acceleration ω²·max|u|, in the unit of `acceleration`, for ü + 2ξωu̇ + ω²u = −a.

    `dt` and `periods` are in seconds, and period 0 gives the peak acceleration. `damping` is ξ as a fraction.
    Peaks between samples and in the free vibration after the record are found to within 0.1 %.

    >>> step = [1.0] * 500  # a sudden load doubles the static response
    >>> response_spectrum(step, 0.01, [0.5], damping=0).round(1).tolist()
    [2.0]
    """
    return psa(Motion(np.asarray(acceleration, dtype=np.float64), dt), periods, damping)


def psa(motion: Motion, periods: ArrayLike, damping: float = 0.05) -> Floats:
    """`response_spectrum` of a motion, in m/s²."""
    wanted = np.atleast_1d(np.asarray(periods, dtype=np.float64))
    radians, pga = _radians_per_step(wanted.ravel(), motion.dt, damping), motion.pga
    spectrum = pga * peak_responses(_normalised(motion, pga), radians, float(damping))
    spectrum[wanted.ravel() == 0] = pga
    return spectrum.reshape(wanted.shape)


def rotd(
    first: Motion, second: Motion, periods: ArrayLike, percentiles: Sequence[float] = (50, 100), damping: float = 0.05
) -> Floats:
    """RotDnn of two horizontal components (Boore 2010), over whole degrees: one row for each percentile.

    Periods are in s, `damping` is a fraction, and the result is in m/s².
    """
    first, second = on_common_step(first, second)
    radians = _radians_per_step(np.asarray(periods, dtype=np.float64).ravel(), first.dt, damping)
    pga = max(first.pga, second.pga)
    peaks = np.sort(rotated_peaks(_normalised(first, pga), _normalised(second, pga), radians, float(damping)))
    # As np.percentile, which takes longer than the oscillators do.
    below, share = np.divmod(np.asarray(percentiles) / 100 * (ANGLES - 1), 1)
    lower, upper = peaks[:, below.astype(int)], peaks[:, np.minimum(below.astype(int) + 1, ANGLES - 1)]
    return np.asarray(pga * (lower * (1 - share) + upper * share).T)


def pseudo_velocity(spectrum: Floats, periods: Floats) -> Floats:
    return spectrum * periods / (2 * np.pi)


def spectral_displacement(spectrum: Floats, periods: Floats) -> Floats:
    return spectrum * (periods / (2 * np.pi)) ** 2


def _radians_per_step(periods: Floats, dt: float, damping: float) -> Floats:
    require_within("damping (a fraction, such as 0.05)", damping, 0, LARGEST_DAMPING)
    if not (np.isfinite(periods) & (periods >= 0)).all():
        raise InputError("Periods must be finite and not negative.", "Chu kỳ phải hữu hạn và không âm.")
    return 2 * np.pi / np.maximum(periods / dt, 2 * np.pi / _STIFFEST_RADIANS_PER_STEP)


def _normalised(motion: Motion, pga: float) -> Reals:
    return (motion.acceleration / (pga or 1)).astype(np.float32)
