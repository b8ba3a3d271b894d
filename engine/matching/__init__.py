"""Spectral matching: change a seed as little as possible, until its 5 % spectrum follows a target over a band."""

from dataclasses import dataclass

import numpy as np

from engine.errors import InputError, NotAchievedError, require_one_of
from engine.matching.corrections import amplitude_correction, wavelet_correction
from engine.matching.fit import TOLERANCE, Method, Misfit, Tolerance, husid_gap, misfit, spectral_ratios
from engine.matching.goal import goal_for
from engine.matching.refining import Effort, refined
from engine.matching.shaping import resampled, shaped
from engine.motion import Motion
from engine.periods import LONGEST_PERIOD_S, Band, log_periods
from engine.signals.quality import active_duration
from engine.site.target import Target

__all__ = ["TOLERANCE", "Match", "Method", "Misfit", "Tolerance", "husid_gap", "match", "misfit"]

_ALREADY_FITTING = Tolerance(mean=0.01, rms=0.02, worst=0.07)
_NEGLIGIBLE_SCALING = 0.005
_PGA_SLACK = 1.05  # matching itself may end a little over the goal
_SAME_ROW = 0.02  # two programs may differ this much on one spectrum
_EFFORT: dict[Method, Effort] = {
    "time": Effort((60, *[30] * 14), aimed_mean=0.005, aimed_worst=0.03),
    # A closer fit would drive amplitudes through zero, which reverses their phases.
    "frequency": Effort((10,) * 30, aimed_mean=0.015, aimed_worst=0.06),
}
_QUICK_EFFORT = Effort((20,) * 15, aimed_mean=0.017, aimed_worst=0.08)
_GOOD_ENOUGH_SCORE = 1.6
# The descent can settle in a local minimum, above all on a short seed. Another start seldom leads to the same one.
_SHAPING_PASSES = (6, 3, 12)


@dataclass(frozen=True)
class Match:
    """`seed_factor` is the scale first applied to the seed. `misfit` is that of the final samples: see TOLERANCE."""

    motion: Motion
    seed_factor: float
    misfit: Misfit
    iterations: int


def match(seed: Motion, target: Target, band: Band, method: Method = "time", closely: bool = True) -> Match:
    """Match by adding wavelets ("time"), or by changing Fourier amplitudes ("frequency").

    The result keeps the seed's time axis, with another step if the seed's does not suit the band. It starts at zero,
    ends at rest, and has a PGA at or above the target's. A seed that already fits is only scaled, if need be.
    Unless `closely`, matching stops as soon as TOLERANCE is safely met.
    """
    require_one_of("--method", method, tuple(TOLERANCE))
    _require_matchable(seed, band)
    ratios = spectral_ratios(seed, target, log_periods(band, 100))
    factor = float(ratios.sum() / (ratios**2).sum())
    if kept := _own_spectrum(seed, target, band, TOLERANCE[method]):
        return kept
    if np.abs(factor * ratios - 1).max() <= _ALREADY_FITTING.worst and (kept := _kept(seed, factor, target, band)):
        return kept
    scaled = resampled(seed.scaled(factor), band)
    goal = goal_for(scaled, target, band)
    effort = _EFFORT[method] if closely or method == "frequency" else _QUICK_EFFORT
    tried, iterations = [], 0
    for passes in _SHAPING_PASSES:
        start = shaped(scaled, goal, passes, keep_phases=method == "frequency")
        correct = (wavelet_correction if method == "time" else amplitude_correction)(start, goal)
        motion, count = refined(start, goal, correct, effort)
        iterations += count
        found = misfit(motion, target, band)
        tried.append((score := effort.score(found.mean, found.worst), motion, found))
        if not closely and TOLERANCE[method].accepts(found):
            return Match(motion, factor, found, iterations)
        if closely and score <= _GOOD_ENOUGH_SCORE:
            break
    _, motion, found = min(tried, key=lambda each: each[0])
    return Match(motion, factor, found, iterations)


def _own_spectrum(seed: Motion, target: Target, band: Band, tolerance: Tolerance) -> Match | None:
    """The seed itself, where the target is a table of its own spectrum, fine enough to be in tolerance between rows."""
    rows = np.array([period for period in target.corner_periods if band[0] <= period <= band[1]])
    if target.kind != "table" or not rows.size or np.abs(spectral_ratios(seed, target, rows) - 1).max() > _SAME_ROW:
        return None
    factor = _reaching_pga(seed, 1.0, target)
    motion = seed.scaled(factor)
    found = misfit(motion, target, band)
    return Match(motion, factor, found, iterations=0) if tolerance.accepts(found) else None


def _reaching_pga(seed: Motion, factor: float, target: Target) -> float:
    return factor if factor * seed.pga >= target.pga else target.pga / seed.pga * (1 + 1e-15)


def _kept(seed: Motion, factor: float, target: Target, band: Band) -> Match | None:
    """The seed itself, where a scale alone makes it fit."""
    factor = _reaching_pga(seed, 1.0 if abs(factor - 1) < _NEGLIGIBLE_SCALING else factor, target)
    motion = seed.scaled(factor)
    found = misfit(motion, target, band)
    if _ALREADY_FITTING.accepts(found) and motion.pga <= _PGA_SLACK * goal_for(motion, target, band).highest_pga:
        return Match(motion, factor, found, iterations=0)
    return None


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
            "Bản ghi gốc không có dao động nên không thể khớp phổ.",
        )
    if (duration := active_duration(seed)) < band[1]:
        raise NotAchievedError(
            "The seed lasts {duration:.3g} s, shorter than the band's longest period of {period:.3g} s, "
            "so it cannot be matched.",
            "Bản ghi gốc chỉ dài {duration:.3g} s, ngắn hơn chu kỳ lớn nhất của dải ({period:.3g} s), "
            "nên không thể khớp phổ.",
            duration=duration,
            period=band[1],
        )
