"""Intensity measures of one accelerogram."""

from dataclasses import dataclass

import numpy as np

from engine.motion import Floats, Motion, integrate, on_common_step
from engine.periods import STORED_PERIODS
from engine.spectra import psa, pseudo_velocity
from engine.units import CM_PER_M, G

_HOUSNER_PERIODS = np.linspace(0.1, 2.5, 241)
_MEAN_PERIOD_BAND_HZ = (0.25, 20.0)


@dataclass(frozen=True)
class Measures:
    """These are stored and shown, so each name carries its unit."""

    pga_g: float
    pgv_cm_s: float
    pgd_cm: float
    arias_m_s: float
    t5_95_s: float
    t5_75_s: float
    a_rms_g: float
    cav_m_s: float
    housner_cm: float
    mean_period_s: float
    stationary_s: float


def measure(motion: Motion, stored_spectrum: Floats | None = None) -> Measures:
    """All measures. Pass the 5 % spectrum on STORED_PERIODS where it is already known.

    Arias intensity is π/(2g)·∫a² dt, CAV is ∫|a| dt, and Housner's intensity is ∫PSV dT from 0.1 to 2.5 s at 5 %.

    >>> round(measure(Motion([0.0, 0.1 * G, 0.0], 0.01)).pga_g, 3)
    0.1
    """
    spectrum = psa(motion, STORED_PERIODS) if stored_spectrum is None else stored_spectrum
    energy = integrate(motion.acceleration**2, motion.dt)
    t5, t75, t95 = _times_of_shares(energy, motion.dt, np.array([0.05, 0.75, 0.95]))
    velocity = motion.velocity()
    housner_velocity = np.interp(_HOUSNER_PERIODS, STORED_PERIODS, pseudo_velocity(spectrum, STORED_PERIODS))
    return Measures(
        pga_g=motion.pga / G,
        pgv_cm_s=float(np.abs(velocity).max()) * CM_PER_M,
        pgd_cm=float(np.abs(integrate(velocity, motion.dt)).max()) * CM_PER_M,
        arias_m_s=float(np.pi / (2 * G) * energy[-1]),
        t5_95_s=float(t95 - t5),
        t5_75_s=float(t75 - t5),
        a_rms_g=float(np.sqrt(0.9 * energy[-1] / (t95 - t5))) / G if t95 > t5 else 0.0,
        cav_m_s=float(np.trapezoid(np.abs(motion.acceleration), dx=motion.dt)),
        housner_cm=float(np.trapezoid(housner_velocity, _HOUSNER_PERIODS)) * CM_PER_M,
        mean_period_s=mean_period(motion),
        stationary_s=stationary_duration(motion),
    )


def husid(motion: Motion) -> Floats:
    """The share of Arias intensity reached at each sample, from 0 to 1."""
    energy = integrate(motion.acceleration**2, motion.dt)
    return energy / energy[-1] if energy[-1] > 0 else energy


def stationary_duration(motion: Motion) -> float:
    """Ts: the time between the first and the last excursion above a third of the peak."""
    strong = np.flatnonzero(np.abs(motion.acceleration) > motion.pga / 3)
    return float(strong[-1] - strong[0]) * motion.dt if strong.size else 0.0


def fourier_amplitude(motion: Motion) -> tuple[Floats, Floats]:
    """Frequencies in Hz and amplitudes in m/s, padded to a power of two and to a spacing of 0.05 Hz or finer."""
    length = 1 << (max(motion.npts, round(20 / motion.dt)) - 1).bit_length()
    frequencies = np.fft.rfftfreq(length, motion.dt).astype(np.float64)
    return frequencies, np.abs(np.fft.rfft(motion.acceleration, length)) * motion.dt


def mean_period(motion: Motion) -> float:
    """Tm = Σ(C²/f) / ΣC² over 0.25 to 20 Hz (Rathje, Abrahamson and Bray 1998)."""
    frequencies, amplitudes = fourier_amplitude(motion)
    inside = (frequencies >= _MEAN_PERIOD_BAND_HZ[0]) & (frequencies <= _MEAN_PERIOD_BAND_HZ[1])
    power = amplitudes[inside] ** 2
    return float((power / frequencies[inside]).sum() / power.sum()) if power.any() else 0.0


def correlation(first: Motion, second: Motion) -> float:
    """Pearson's coefficient of two components that act at the same time."""
    a, b = (motion.acceleration - motion.acceleration.mean() for motion in on_common_step(first, second))
    spread = np.sqrt((a * a).sum() * (b * b).sum())
    return float((a * b).sum() / spread) if spread > 0 else 0.0


def _times_of_shares(energy: Floats, dt: float, shares: Floats) -> Floats:
    if energy[-1] == 0:
        return np.zeros(shares.size)
    levels = shares * energy[-1]
    after = np.searchsorted(energy, levels)
    return np.asarray((after - (energy[after] - levels) / (energy[after] - energy[after - 1])) * dt)
