"""Telling pulse-like records by the wavelet method of Baker (2007), Bull. Seismol. Soc. Am. 97(5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.motion import Floats, Motion

LEAST_PGV = 0.3  # m/s
LEAST_INDICATOR = 0.85
_STEP_S = 0.025  # ten samples in the shortest period
_PERIODS_S = np.geomspace(0.25, 15, 43)
_PERIOD_PER_SCALE = 1.4  # of the Daubechies wavelet of order 4
_SUPPORT = 7  # its length, in scales
_WAVELETS = 10
_REACH_S = 100  # either side of the peak velocity


@dataclass(frozen=True)
class Pulse:
    """The largest pulse in a velocity history. `indicator` runs from 0 to 1, and `pgv` is in m/s."""

    period_s: float
    indicator: float
    arrives_early: bool
    pgv: float

    @property
    def is_pulse_like(self) -> bool:
        return self.indicator > LEAST_INDICATOR and self.arrives_early and self.pgv > LEAST_PGV


def pulse_period(horizontals: Sequence[Motion]) -> float | None:
    """The period in s of the pulse in the strongest component that is pulse-like; None if none is.

    A component whose PGV is too low for a pulse costs only its integration.
    """
    velocities = [(motion.velocity(), motion) for motion in horizontals]
    for velocity, motion in sorted(velocities, key=lambda each: -np.abs(each[0]).max()):
        if np.abs(velocity).max() > LEAST_PGV and (pulse := largest_pulse(motion)).is_pulse_like:
            return pulse.period_s
    return None


def largest_pulse(motion: Motion) -> Pulse:
    """The largest wavelet and nine more of its period near it make the pulse; what they leave behind decides."""
    exact = motion.velocity()
    peak_time = np.abs(exact).argmax() * motion.dt
    times = np.arange(max(peak_time - _REACH_S, 0), min(peak_time + _REACH_S, motion.duration) + _STEP_S, _STEP_S)
    velocity = np.interp(times, motion.times(), exact)
    coarse = _strongest_period(velocity)
    finer = np.clip(coarse * (_PERIODS_S[1] / _PERIODS_S[0]) ** np.linspace(-1, 1, 9), *_PERIODS_S[[0, -1]])
    margin = 2 * _wavelet(finer[-1]).size
    original = np.pad(velocity, margin)
    length = 1 << original.size.bit_length()
    spectrum = np.fft.rfft(original, length)
    fits = np.array([np.fft.irfft(spectrum * np.fft.rfft(_wavelet(each), length).conj()) for each in finer])
    best, start = np.unravel_index(np.abs(fits).argmax(), fits.shape)
    period = float(finer[best])
    wavelet, half_scale = _wavelet(period), math.ceil(period / _PERIOD_PER_SCALE / _STEP_S / 2)
    residual = original.copy()
    near = residual[start - half_scale : start + half_scale + wavelet.size]
    for _ in range(_WAVELETS):
        fit = np.correlate(near, wavelet)
        shift = np.abs(fit).argmax()
        near[shift : shift + wavelet.size] -= fit[shift] * wavelet
    pgv_ratio, energy_ratio = (
        np.abs(residual).max() / np.abs(original).max(),
        (residual @ residual) / (original @ original),
    )
    indicator = 1 / (1 + math.exp(-23.3 + 14.6 * pgv_ratio + 20.5 * energy_ratio))
    is_early = _arrival(original - residual, 0.1) <= _arrival(original, 0.2)
    return Pulse(period, indicator, is_early, float(np.abs(exact).max()))


def _arrival(velocity: Floats, share: float) -> int:
    """The sample at which the cumulative squared velocity reaches this share."""
    energy = np.cumsum(velocity**2)
    return int(np.searchsorted(energy, share * energy[-1]))


def _strongest_period(velocity: Floats) -> float:
    """Where the continuous wavelet transform has its largest coefficient."""
    length = 1 << (velocity.size + _wavelet(_PERIODS_S[-1]).size).bit_length()
    transform = np.fft.irfft(np.fft.rfft(velocity.astype(np.float32), length) * _wavelet_spectra(length))
    return float(_PERIODS_S[np.abs(transform).max(axis=1).argmax()])


@lru_cache(maxsize=4)
def _wavelet_spectra(length: int) -> NDArray[np.complex64]:
    return np.array([np.fft.rfft(_wavelet(period), length).conj() for period in _PERIODS_S], dtype=np.complex64)


@cache
def _wavelet(period: float) -> Floats:
    """With unit energy."""
    samples_per_scale = period / _PERIOD_PER_SCALE / _STEP_S
    wavelet = np.interp(np.arange(_SUPPORT * samples_per_scale) / samples_per_scale, *_mother_wavelet())
    return np.asarray(wavelet / np.linalg.norm(wavelet))


@cache
def _mother_wavelet() -> tuple[Floats, Floats]:
    import pywt

    _, wavelet, positions = pywt.Wavelet("db4").wavefun(level=8)
    return positions, wavelet
