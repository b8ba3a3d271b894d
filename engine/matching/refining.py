"""The second stage: rounds of descent, each with more weight on the periods that the last one left worst."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from engine.matching.corrections import Correction
from engine.matching.cost import cost_function
from engine.matching.descent import descend
from engine.matching.fit import spectral_ratios
from engine.matching.goal import Goal
from engine.motion import Floats, Motion
from engine.periods import log_periods

_PROBES_PER_DECADE = 400
_PROBES_PER_FITTED_PERIOD = 3
_NOTCH_DEPTH = 0.025
_LARGEST_ADDED_WEIGHT = 8.0
_PGA_MARGIN = 1.001  # outlasts rounding in any exported file


@dataclass(frozen=True)
class Effort:
    """The iterations in each round, and the misfits at which to stop."""

    rounds: tuple[int, ...]
    aimed_mean: float
    aimed_worst: float

    def score(self, mean: float, worst: float) -> float:
        """1 or less where both aims are met."""
        return max(mean / self.aimed_mean, worst / self.aimed_worst)


def refined(motion: Motion, goal: Goal, correct: Correction, effort: Effort) -> tuple[Motion, int]:
    """The best motion of any round, and the number of iterations run.

    The spectrum has a notch wherever the governing peak jumps to another time, often between two fitted periods.
    So each round ends by probing a denser grid, whose notches and humps join the fitted periods.
    """
    probes = log_periods(goal.band, _PROBES_PER_DECADE)
    weights = np.zeros(probes.size)
    weights[::_PROBES_PER_FITTED_PERIOD] = weights[-1] = 1
    samples, iterations = motion.acceleration.copy(), 0
    best, best_score = motion, np.inf
    for length in effort.rounds:
        cost = cost_function(goal, motion, probes[weights > 0], weights[weights > 0])
        for better in islice(descend(samples, cost, correct), length):
            samples, iterations = better, iterations + 1
        candidate = Motion(samples * max(1, _PGA_MARGIN * goal.target.pga / np.abs(samples).max()), motion.dt)
        errors = np.abs(spectral_ratios(candidate, goal.target, probes) - 1)
        score = effort.score(errors.mean(), errors.max())
        if score < best_score:
            best, best_score = candidate, score
        if score <= 1:
            break
        weights += _added_weights(errors)
    return best, iterations


def _added_weights(errors: Floats) -> Floats:
    beside = np.pad(errors, 1)
    standing_out = (errors >= beside[:-2]) & (errors >= beside[2:]) & (errors > _NOTCH_DEPTH)
    return np.asarray(standing_out * np.minimum((errors / _NOTCH_DEPTH) ** 2, _LARGEST_ADDED_WEIGHT))
