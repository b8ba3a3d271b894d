"""Telling that two recordings are one, whatever their unit, scale, length, step or axes.

Spectral shapes name a few candidates cheaply; only the samples decide.
"""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.motion import Floats, Motion, Role, on_common_step
from engine.periods import STORED_PERIODS
from engine.spectra import psa

# 0.13 to 2 s on STORED_PERIODS, where neither a coarser step nor another filter changes much.
_SHAPE_PERIODS = slice(112, 232, 3)
SHAPE_LENGTH = 40
_DIRECTIONS = np.radians([22.5, 45, 67.5, 112.5, 135, 157.5])
TURNED_SHAPES = _DIRECTIONS.size
# The filters of two processings differ at both ends of the spectrum, so samples are compared between these.
_BAND_HZ = (0.3, 12.0)
_STEP_S = 0.01
_LONGEST_S = 300.0
_LEAST_SHARE_KEPT = 0.5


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


def likeness(first: Mapping[Role, Motion], second: Mapping[Role, Motion]) -> float:
    """The best correlation, at any lag, of a component of one recording with one of the other.

    Two horizontals stand for every direction in their plane, so a rotated copy correlates fully too. So does one
    that was cut short, if it keeps half of the energy.
    """
    longest = min(max(motion.duration for motion in (*first.values(), *second.values())), _LONGEST_S)
    length = 1 << (round(1.5 * longest / _STEP_S) + 1).bit_length()
    one, other = (
        {role: spectrum for role, motion in motions.items() if (spectrum := _unit_spectrum(motion, length)).any()}
        for motions in (first, second)
    )
    if len(one.keys() - {"V"}) > len(other.keys() - {"V"}):
        one, other, first, second = other, one, second, first
    other_duration = max(motion.duration for motion in second.values())
    spaces = [_orthonormal([other[role] for role in other if (role == "V") == upright]) for upright in (False, True)]
    best = 0.0
    for role, spectrum in one.items():
        # A lone component may be a vertical that nothing marked as one.
        for space in spaces if min(len(one), len(other)) == 1 else [spaces[role == "V"]]:
            if space:
                correlations = np.fft.irfft(np.conj(space) * spectrum, length) * (length / 2)
                lag = int((correlations**2).sum(axis=0).argmax())
                alike = float(np.linalg.norm(correlations[:, lag]))
                if alike**2 > _LEAST_SHARE_KEPT:
                    direction = (correlations[:, lag] @ np.array(space) / alike).astype(np.complex64)
                    kept = _share(spectrum, length, lag, other_duration)
                    alike /= np.sqrt(kept * _share(direction, length, -lag, first[role].duration))
                best = max(best, min(alike, 1.0))
    return best


def _share(spectrum: NDArray[np.complex64], length: int, start: int, duration: float) -> float:
    """Of the energy, from the sample `start` on."""
    energy = np.roll(np.fft.irfft(spectrum, length), -start) ** 2
    return float(energy[: round(duration / _STEP_S) + 1].sum() / energy.sum())


def _unit_spectrum(motion: Motion, length: int) -> NDArray[np.complex64]:
    samples = _on_comparison_step(motion)
    low, high = (round(frequency * length * _STEP_S) for frequency in _BAND_HZ)
    spectrum = np.fft.rfft(((samples - samples.mean()) / (motion.pga or 1)).astype(np.float32), length)[: high + 1]
    spectrum[: max(low, 1)] = 0
    return np.asarray(spectrum / (np.linalg.norm(spectrum) or 1), dtype=np.complex64)


def _on_comparison_step(motion: Motion) -> Floats:
    """Of a very long record, only the part around its peak."""
    peak_s = np.abs(motion.acceleration).argmax() * motion.dt
    start = 0.0 if motion.duration <= _LONGEST_S else max(peak_s - _LONGEST_S / 2, 0)
    times = np.arange(start, min(motion.duration, start + _LONGEST_S), _STEP_S)
    return np.asarray(np.interp(times, motion.times(), motion.acceleration))


def _orthonormal(spectra: Sequence[NDArray[np.complex64]]) -> list[NDArray[np.complex64]]:
    if len(spectra) < 2:
        return list(spectra)
    first, second = spectra
    rest = second - np.vdot(first, second).real * first
    size = np.linalg.norm(rest)
    return [first, rest / size] if size > 0.01 else [first]
