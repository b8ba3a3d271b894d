"""The one number that matching lowers: the spectral misfit, and penalties that keep the motion physical."""

import math
from collections.abc import Callable

import numpy as np

from engine.compiled import compiled
from engine.matching.goal import Goal
from engine.matching.oscillators import spectral_cost
from engine.motion import Floats, Motion
from engine.spectra import psa

Cost = Callable[[Floats], tuple[float, Floats]]
"""From samples to their cost and its gradient."""

_PGA_WEIGHT = 5.0
_PGD_WEIGHT = 1.0
_HUSID_WEIGHT = 200.0
_HUSID_SLACK = 0.02
_BEYOND_BAND = np.geomspace(1.06, 2, 10)
_CEILING_SLACK = 1.05
_CEILING_WEIGHT = 0.3


def cost_function(goal: Goal, start: Motion, periods: Floats, weights: Floats) -> Cost:
    dt, fitted = start.dt, periods.size
    beyond, ceilings = _ceilings(goal, start)
    levels = np.r_[goal.target.acceleration(periods), ceilings]
    weights = np.r_[weights, np.full(beyond.size, _CEILING_WEIGHT)]
    radians = np.minimum(2 * np.pi * dt / np.r_[periods, beyond], np.pi / 2)
    # Free vibration peaks within half a period.
    stillness = np.zeros(math.ceil(0.6 * beyond[-1] / dt))

    def cost(samples: Floats) -> tuple[float, Floats]:
        value, gradient = spectral_cost(np.concatenate((samples, stillness)), radians, levels, weights, fitted)
        gradient = gradient[: samples.size]
        value += _pga_cost(samples, goal.lowest_pga, goal.highest_pga, gradient)
        value += _pgd_cost(samples, dt, goal.largest_pgd, gradient)
        value += _husid_cost(samples, goal.husid, gradient)
        return value, gradient

    return cost


def _ceilings(goal: Goal, start: Motion) -> tuple[Floats, Floats]:
    """Periods just outside the band and the most they may reach, so that the corrections raise no hump there.

    That is a little over the larger of the starting spectrum and the target: level before the band, as 1/T after it.
    """
    first, last = goal.target.acceleration(goal.band)
    shorter = goal.band[0] / _BEYOND_BAND
    shorter = shorter[shorter >= 4 * start.dt]
    periods = np.r_[shorter, goal.band[1] * _BEYOND_BAND]
    continued = np.r_[np.full(shorter.size, first), last / _BEYOND_BAND]
    return periods, _CEILING_SLACK * np.maximum(psa(start, periods), continued)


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
