"""Spectral matching: change a seed as little as possible, until its 5 % spectrum follows a target over a band."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from engine.errors import InputError, NotAchievedError, require_one_of
from engine.matching.corrections import amplitude_correction, wavelet_correction
from engine.matching.cost import Cost
from engine.matching.descent import descend
from engine.matching.fit import TOLERANCE, Method, Misfit, Tolerance, misfit, spectral_ratios
from engine.matching.goal import PGA_RATIOS, Goal, goal_for
from engine.matching.shaping import resampled, shaped
from engine.motion import Motion
from engine.periods import LONGEST_PERIOD_S, Band, log_periods
from engine.target import Target

__all__ = ["TOLERANCE", "Match", "Method", "Misfit", "Tolerance", "match", "misfit"]

_MOST_ITERATIONS = 300
_AIM = (0.003, 0.02)


@dataclass(frozen=True)
class Match:
    """`seed_factor` is the scale first applied to the seed. `misfit` and `converged` judge the final samples."""

    motion: Motion
    seed_factor: float
    misfit: Misfit
    converged: bool
    iterations: int


def match(seed: Motion, target: Target, band: Band, method: Method = "time") -> Match:
    """Match by adding wavelets ("time"), or by changing Fourier amplitudes ("frequency")."""
    require_one_of("--method", method, tuple(TOLERANCE))
    _require_matchable(seed, band)
    ratios = spectral_ratios(seed, target, log_periods(band, 100))
    factor = float(ratios.sum() / (ratios**2).sum())
    scaled = resampled(seed.scaled(factor), band)
    goal = goal_for(scaled, target, band)
    motion, iterations = _refined(shaped(scaled, goal, keep_phases=method == "frequency"), goal, method)
    if motion.pga < 1.001 * target.pga:
        motion = motion.scaled(1.001 * target.pga / motion.pga)
    found = misfit(motion, target, band)
    return Match(motion, factor, found, TOLERANCE[method].accepts(found), iterations)


def _refined(motion: Motion, goal: Goal, method: Method) -> tuple[Motion, int]:
    cost = Cost(goal, motion.dt)
    correct = (wavelet_correction if method == "time" else amplitude_correction)(motion, goal)
    samples, iterations = motion.acceleration, 0
    for samples in islice(descend(motion.acceleration.copy(), cost, correct), _MOST_ITERATIONS):
        iterations += 1
        errors = np.abs(cost.errors)
        if errors.mean() <= _AIM[0] and errors.max() <= _AIM[1] and np.abs(samples).max() > goal.target.pga:
            break
    return Motion(samples, motion.dt), iterations


def _require_matchable(seed: Motion, band: Band) -> None:
    if not 0 < band[0] < band[1] <= LONGEST_PERIOD_S:
        raise InputError(
            "The band must rise from above 0 to at most {longest} s, not from {low} to {high} s.",
            "Dải chu kỳ phải tăng từ trên 0 đến tối đa {longest} s, không thể từ {low} đến {high} s.",
            longest=LONGEST_PERIOD_S,
            low=band[0],
            high=band[1],
        )
    if np.ptp(seed.acceleration) == 0:
        raise NotAchievedError(
            "The seed is silent, so it cannot be matched.",
            "Giản đồ gốc không có dao động nên không thể khớp phổ.",
        )
    if seed.duration < band[1]:
        raise NotAchievedError(
            "The seed lasts {duration:.3g} s, shorter than the band's longest period of {period:.3g} s, "
            "so it cannot be matched.",
            "Giản đồ gốc chỉ dài {duration:.3g} s, ngắn hơn chu kỳ lớn nhất của dải ({period:.3g} s), "
            "nên không thể khớp phổ.",
            duration=seed.duration,
            period=band[1],
        )
