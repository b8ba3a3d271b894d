"""The one number that matching lowers: the spectral misfit, and penalties that keep the motion physical."""

import math

import numpy as np

from engine.compiled import compiled
from engine.matching.goal import PGA_RATIOS, Goal
from engine.matching.oscillators import spectral_cost
from engine.motion import Floats
from engine.periods import log_periods

PERIODS_PER_DECADE = 200
_PGA_WEIGHT = 5.0
_PGD_WEIGHT = 1.0
_HUSID_WEIGHT = 100.0
_HUSID_SLACK = 0.02


class Cost:
    """Call it with samples for their cost and its gradient. `errors` then holds PSA/target − 1 at `periods`."""

    def __init__(self, goal: Goal, dt: float) -> None:
        self._goal, self._dt = goal, dt
        self.periods = log_periods(goal.band, PERIODS_PER_DECADE)
        self._levels = goal.target.acceleration(self.periods)
        self._radians = np.minimum(2 * np.pi * dt / self.periods, np.pi / 2)
        self._stillness = np.zeros(math.ceil(0.6 * goal.band[1] / dt))
        self.weights = np.ones(self.periods.size)
        self.errors = np.empty(self.periods.size)

    def __call__(self, samples: Floats) -> tuple[float, Floats]:
        goal = self._goal
        ringing_on = np.concatenate((samples, self._stillness))
        cost, gradient = spectral_cost(ringing_on, self._radians, self._levels, self.weights, self.errors)
        gradient = gradient[: samples.size]
        cost += _pga_cost(samples, PGA_RATIOS[0] * goal.target.pga, PGA_RATIOS[1] * goal.target.pga, gradient)
        cost += _pgd_cost(samples, self._dt, goal.largest_pgd, gradient)
        cost += _husid_cost(samples, goal.husid, gradient)
        return cost, gradient


@compiled
def _pga_cost(samples: Floats, low: float, high: float, gradient: Floats) -> float:
    """Penalise a peak below `low` and every sample above `high`. Each penalty adds its share to `gradient`."""
    cost, peak, highest = 0.0, 0, 0.0
    for index in range(samples.size):
        size = abs(samples[index])
        if size > highest:
            peak, highest = index, size
        if size > high:
            cost += _PGA_WEIGHT * (size / high - 1) ** 2
            gradient[index] += 2 * _PGA_WEIGHT * (size / high - 1) / math.copysign(high, samples[index])
    if highest < low:
        cost += _PGA_WEIGHT * (highest / low - 1) ** 2
        gradient[peak] += 2 * _PGA_WEIGHT * (highest / low - 1) / math.copysign(low, samples[peak])
    return cost


@compiled
def _pgd_cost(samples: Floats, dt: float, largest: float, gradient: Floats) -> float:
    """Penalise the time spent beyond the largest displacement."""
    pulls = np.zeros(samples.size)
    cost, velocity, displacement = 0.0, 0.0, 0.0
    for index in range(samples.size):
        velocity += samples[index] * dt
        displacement += velocity * dt
        if abs(displacement) > largest:
            excess = abs(displacement) / largest - 1
            cost += _PGD_WEIGHT * dt * excess**2
            pulls[index] = 2 * _PGD_WEIGHT * dt * excess / math.copysign(largest, displacement)
    if cost > 0:
        once, twice = 0.0, 0.0
        for index in range(samples.size - 1, -1, -1):
            once += pulls[index] * dt
            twice += once * dt
            gradient[index] += twice
    return cost


@compiled
def _husid_cost(samples: Floats, wanted: Floats, gradient: Floats) -> float:
    """Penalise the gap between the Husid curve and `wanted`, beyond the slack, summed over the seed's energy."""
    total = 0.0
    for index in range(samples.size):
        total += samples[index] ** 2
    pulls = np.empty(samples.size)
    cost, share, common, before = 0.0, 0.0, 0.0, 0.0
    for index in range(samples.size):
        share += samples[index] ** 2 / total
        gap = share - wanted[index]
        excess = gap - min(max(gap, -_HUSID_SLACK), _HUSID_SLACK)
        weight = _HUSID_WEIGHT * (wanted[index] - before)
        before = wanted[index]
        cost += weight * excess**2
        pulls[index] = 2 * weight * excess
        common += pulls[index] * share
    later = 0.0
    for index in range(samples.size - 1, -1, -1):
        later += pulls[index]
        gradient[index] += 2 * samples[index] / total * (later - common)
    return cost
