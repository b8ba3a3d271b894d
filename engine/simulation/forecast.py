"""The smooth response spectrum that a draw will have, by random vibration theory, without making its samples.

It is some hundred times cheaper than a draw, and leaves out only what the noise adds.
"""

from collections.abc import Sequence

import numpy as np

from engine.motion import Floats
from engine.simulation.amplitudes import FREQUENCIES_HZ
from engine.simulation.synthesis import draw_scatter

_DAMPING = 0.05
_STEPS = 12  # between two of FREQUENCIES_HZ, to resolve an oscillator's peak
_SHORTEST_PERIOD_S = 0.01  # stands for the peak acceleration
_STRONG_SHARE = 0.8  # of t5-95, over which the motion counts as stationary
_LEVEL = 0.88  # the median draw over the theory's mean, measured for M 4.8 to 7


def scatter_of(seed: int, indices: Sequence[int]) -> tuple[Floats, Floats]:
    """`draw_scatter` with a row for each index."""
    amplitudes, durations = zip(*(draw_scatter(seed, index) for index in indices), strict=True)
    return np.array(amplitudes), np.array(durations)


def forecast_spectra(ln_amplitudes: Floats, t5_95_s: Floats, periods: Floats) -> Floats:
    """The expected 5 % spectrum in m/s² for each row of Fourier amplitudes (ln m/s, at FREQUENCIES_HZ).

    The RMS duration is Boore and Joyner's (1984), and the peak factor Davenport's (1964).
    """
    periods = np.maximum(periods, _SHORTEST_PERIOD_S)
    power, passed = np.exp(2 * ln_amplitudes), _passed(periods)
    energy = np.einsum("df,pf->dp", power, passed)
    frequency = np.sqrt(np.einsum("df,pf->dp", power, passed * FREQUENCIES_HZ**2) / energy)
    duration = _STRONG_SHARE * t5_95_s[:, None]
    shortness = periods / duration
    ringing = duration * (1 + shortness / (2 * np.pi * _DAMPING) / (1 + shortness**3 / 3))
    root = np.sqrt(2 * np.log(np.maximum(2 * frequency * duration, 2)))
    return np.asarray(_LEVEL * (root + np.euler_gamma / root) * np.sqrt(energy / ringing))


def _passed(periods: Floats) -> Floats:
    """Weights that integrate the power at FREQUENCIES_HZ, linear in between, through each oscillator."""
    places = np.arange((FREQUENCIES_HZ.size - 1) * _STEPS + 1) / _STEPS
    known = np.arange(FREQUENCIES_HZ.size)
    fine = np.exp(np.interp(places, known, np.log(FREQUENCIES_HZ)))
    tuning = periods[:, None] * fine
    gains = 2 * np.gradient(fine) / ((1 - tuning**2) ** 2 + (2 * _DAMPING * tuning) ** 2)
    return np.asarray(np.einsum("pk,fk->pf", gains, np.maximum(1 - np.abs(places - known[:, None]), 0)))
