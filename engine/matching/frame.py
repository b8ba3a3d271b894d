"""Filtering that keeps a record's length, and leaves the ground at rest at both ends."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from engine.motion import Floats

Complexes = NDArray[np.complex128]

_MARGIN_PERIODS = 2.0
_RAMP_SAMPLES = 4


class Frame:
    """A record's `npts` samples, followed by a margin for what a filter spreads beyond them.

    The frame is circular: the first half of the margin comes after the record and the second half before it.
    `longest` is the longest period that the filters pass, in seconds.
    """

    def __init__(self, npts: int, dt: float, longest: float) -> None:
        self.npts = npts
        self.length: int = fft.next_fast_len(npts + 2 * math.ceil(_MARGIN_PERIODS * longest / dt), real=True)
        self.frequencies: Floats = fft.rfftfreq(self.length, dt)
        index = np.arange(npts)
        self._kept = np.minimum(np.minimum(index, index[::-1]) / _RAMP_SAMPLES, 1)

        # Row 0 of a table of moments gives the final velocity, and row 1 the final displacement, each times a constant.
        reach = min(npts, max(math.ceil(longest / dt), 4 * _RAMP_SAMPLES))
        lead = (self.length - npts) // 2
        self._early = np.arange(-lead, _RAMP_SAMPLES)
        self._early_moments = _moments(self._early / reach) * np.minimum(1 - self._early / _RAMP_SAMPLES, 1)
        self._opening = _pulses(_moments(index[:reach] / reach))
        self._all_moments = _moments((index - npts) / reach)
        self._closing = _pulses(self._all_moments[:, -reach:])

    def transform(self, samples: Floats) -> Complexes:
        return np.asarray(fft.rfft(samples, self.length))

    def invert(self, spectrum: Complexes) -> Floats:
        return np.asarray(fft.irfft(spectrum, self.length))

    def cut(self, framed: Floats) -> Floats:
        """The record's part of the frame, starting and ending at zero, with no final velocity or displacement.

        Cutting alone would make the ground drift. So the velocity and displacement gained before the start are
        made up by a slow pulse just after it, and those left at the end are taken out by another just before it.
        """
        samples = framed[: self.npts] * self._kept
        samples[: self._opening.shape[1]] += _through(self._early_moments, self._opening, framed[self._early])
        samples[-self._closing.shape[1] :] -= _through(self._all_moments, self._closing, samples)
        return samples

    def uncut(self, samples: Floats) -> Floats:
        """The transpose of `cut`, which carries a gradient from the record to the frame."""
        samples = samples - _through(self._closing, self._all_moments, samples[-self._closing.shape[1] :])
        framed = np.zeros(self.length)
        framed[: self.npts] = samples * self._kept
        framed[self._early] += _through(self._opening, self._early_moments, samples[: self._opening.shape[1]])
        return framed


def high_pass(frequencies: Floats, corner_period: float) -> Floats:
    """The gain of a fourth-order Butterworth filter run both ways."""
    power = (frequencies * corner_period) ** 8
    return power / (1 + power)


def moving_average(values: Floats, width: float) -> Floats:
    """A bell-shaped average: three passes of a box about `width` samples wide, mirrored at the ends."""
    half = max(1, round(width / 2))
    for _ in range(3):
        sums = np.cumsum(np.pad(values, (half + 1, half), mode="symmetric"))
        values = (sums[2 * half + 1 :] - sums[: -2 * half - 1]) / (2 * half + 1)
    return values


def _moments(times: Floats) -> Floats:
    return np.array([np.ones(times.size), times])


def _pulses(moments: Floats) -> Floats:
    """Two smooth pulses, each with a unit of one moment and none of the other."""
    shapes = moments * np.sin(np.linspace(0, np.pi, moments.shape[1])) ** 2
    shapes[:, -1] = 0
    return np.asarray(np.einsum("ij,jk", np.linalg.inv(np.einsum("ik,jk", shapes, moments)), shapes))


def _through(measuring: Floats, building: Floats, values: Floats) -> Floats:
    # Not a matrix product: BLAS would start threads of its own under those that run the records.
    return np.asarray(np.einsum("i,ij", np.einsum("ij,j", measuring, values), building))
