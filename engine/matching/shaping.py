"""The first stage: bring a seed near the target by its Fourier amplitudes, so that little is left to correct."""

import math

import numpy as np
from scipy import fft

from engine.matching.fit import spectral_ratios
from engine.matching.frame import Frame, high_pass, moving_average
from engine.matching.goal import Goal, peak_displacement
from engine.motion import Floats, Motion
from engine.periods import Band, log_periods

_STEPS_IN_SHORTEST_PERIOD = 4
_FINE_ENOUGH_STEP_S = 0.005
_FINEST_STEP_S = 0.001

_SETTLING_PASSES = 2  # PGA and PGD mean little until the band is roughly right
_PERIODS_PER_DECADE = 64
_SMOOTHING_DECADES = 0.1
_FADE_DECADES = 0.2
_LARGEST_GAIN = 30.0
_LARGEST_ENVELOPE_GAIN = 3.0
_FIRST_CORNER_S = 20.0
_LAST_CORNER_OVER_BAND = 1.3


def resampled(seed: Motion, band: Band) -> Motion:
    """The seed with its step divided by a whole number where it is too coarse, or multiplied where needlessly fine."""
    coarsest = max(band[0] / _STEPS_IN_SHORTEST_PERIOD, _FINEST_STEP_S)
    up = math.ceil(seed.dt / coarsest - 1e-6)
    down = max(1, math.floor(min(coarsest, _FINE_ENOUGH_STEP_S) / seed.dt + 1e-6))
    if up <= 1 and down == 1:
        return seed
    up = max(up, 1)
    length = fft.next_fast_len(seed.npts // down + 64, real=True)
    samples = fft.irfft(fft.rfft(seed.acceleration, length * down), length * up) * up / down
    return Motion(samples[: (seed.npts - 1) * up // down + 1], seed.dt * down / up)


def shaped(seed: Motion, goal: Goal, passes: int, keep_phases: bool) -> Motion:
    """The seed through a smooth zero-phase filter, found by multiplying its gain by target/actual `passes` times.

    Beyond the band the gain fades to 1, unless PGA (short periods) or PGD (long ones) calls for more.
    A filter shifts energy between a record's early and late waves; unless `keep_phases`, a slow gain shifts it back.
    """
    periods = log_periods(goal.band, _PERIODS_PER_DECADE)
    decades = np.log10(periods)
    knots = np.r_[decades[0] - _FADE_DECADES, decades, decades[-1] + _FADE_DECADES]
    log_gain = np.zeros(knots.size)
    envelope_gain = np.ones(seed.npts)
    last_corner = _LAST_CORNER_OVER_BAND * goal.band[1]
    corner = max(_FIRST_CORNER_S, 2 * last_corner)
    width = _strong_samples(goal.husid) / 6
    seed_power = _power(seed, width)
    centred = seed.acceleration - seed.acceleration.mean()

    def filtered() -> Motion:
        frame = Frame(seed.npts, seed.dt, corner)
        gain = np.exp(np.interp(-np.log10(np.maximum(frame.frequencies, 1e-9)), knots, log_gain))
        spectrum = frame.transform(centred * envelope_gain) * (gain * high_pass(frame.frequencies, corner))
        return Motion(frame.cut(frame.invert(spectrum)), seed.dt)

    motion = filtered()
    for done in range(passes):
        shortfall = -np.log(spectral_ratios(motion, goal.target, periods))
        log_gain[1:-1] += moving_average(shortfall, _SMOOTHING_DECADES * _PERIODS_PER_DECADE)
        if done >= _SETTLING_PASSES:
            log_gain[0] += np.log(np.clip(motion.pga, goal.lowest_pga, goal.highest_pga) / motion.pga)
        np.clip(log_gain, -np.log(_LARGEST_GAIN), np.log(_LARGEST_GAIN), out=log_gain)
        if not keep_phases:
            envelope_gain *= np.sqrt(seed_power / _power(motion, width))
            np.clip(envelope_gain, 1 / _LARGEST_ENVELOPE_GAIN, _LARGEST_ENVELOPE_GAIN, out=envelope_gain)
        motion = filtered()
        while done >= _SETTLING_PASSES and corner > last_corner and peak_displacement(motion) > goal.largest_pgd:
            corner = max(0.75 * corner, last_corner)
            motion = filtered()
    return motion


def envelope(motion: Motion, husid: Floats) -> Floats:
    """The running RMS of the acceleration, as a share of its largest value."""
    power = _power(motion, _strong_samples(husid) / 6)
    return np.asarray(np.sqrt(power / power.max()))


def _strong_samples(husid: Floats) -> float:
    """The number of samples from 5 % to 75 % of the energy."""
    return float(np.ptp(np.searchsorted(husid, [0.05, 0.75])))


def _power(motion: Motion, width: float) -> Floats:
    """The running mean square over that of the whole record, with a floor that leaves quiet stretches alone."""
    squares = motion.acceleration**2
    return np.asarray(moving_average(squares / squares.mean(), width) + 1e-3)
