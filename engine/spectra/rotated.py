"""Peak oscillator responses to a pair of components, in every horizontal direction."""

import math

import numpy as np

from engine.compiled import compiled
from engine.motion import Floats
from engine.spectra.kernel import (
    BLOCK,
    LANES,
    block_bounds,
    free_vibration_peak,
    in_blocks,
    step_bound,
    step_coefficients,
    sweep,
)

ANGLES = 180
FINE_STEPS_PER_RADIAN = 10  # 63 a cycle, which misses a peak by 0.13 % at most
_COSINES = np.cos(np.radians(np.arange(ANGLES)))
_SINES = np.sin(np.radians(np.arange(ANGLES)))


@compiled
def _project(x: float, y: float, peaks: Floats) -> float:
    """Raise each direction's peak to the point's reach along it; return the lowest peak."""
    lowest = 1e300
    for angle in range(ANGLES):
        peaks[angle] = max(peaks[angle], abs(x * _COSINES[angle] + y * _SINES[angle]))
        lowest = min(lowest, peaks[angle])
    return lowest


@compiled
def _can_raise(x: float, y: float, peaks: Floats) -> bool:
    """Whether any point within ±x and ±y reaches beyond some direction's peak."""
    excess = 0.0
    for angle in range(ANGLES):
        excess = max(excess, x * abs(_COSINES[angle]) + y * _SINES[angle] - peaks[angle])
    return excess > 0


@compiled
def _trace_orbit(
    grounds: tuple[Floats, Floats],
    states: Floats,
    bounds: Floats,
    lane: int,
    radians: float,
    damping: float,
    peaks: Floats,
) -> None:
    parts = math.ceil(FINE_STEPS_PER_RADIAN * radians)
    turn, now, after = step_coefficients(radians, damping)
    fine_turn, fine_now, fine_after = step_coefficients(radians / parts, damping)
    blocks = bounds.shape[1]
    strongest_x, strongest_y = 0, 0
    for block in range(blocks):
        strongest_x = block if bounds[0, block] > bounds[0, strongest_x] else strongest_x
        strongest_y = block if bounds[1, block] > bounds[1, strongest_y] else strongest_y
    lowest = 0.0
    # The strongest blocks go first, as the peaks they set rule out most of the others.
    for visit in range(-2, blocks):
        block = strongest_x if visit == -2 else strongest_y if visit == -1 else visit
        reach_x, reach_y = bounds[0, block], bounds[1, block]
        if reach_x * reach_x + reach_y * reach_y <= lowest * lowest or not _can_raise(reach_x, reach_y, peaks):
            continue
        bounds[0, block], bounds[1, block] = 0.0, 0.0
        x = complex(states[0, block, lane], states[0, block, LANES + lane])
        y = complex(states[1, block, lane], states[1, block, LANES + lane])
        for index in range(block * BLOCK, (block + 1) * BLOCK):
            x0, x1, y0, y1 = grounds[0][index], grounds[0][index + 1], grounds[1][index], grounds[1][index + 1]
            next_x, next_y = turn * x + (now * x0 + after * x1), turn * y + (now * y0 + after * y1)
            if next_x.real**2 + next_y.real**2 > lowest * lowest:
                lowest = _project(next_x.real, next_y.real, peaks)
            if parts > 1:
                reach_x = step_bound(x, next_x, x0, x1, radians, damping)
                reach_y = step_bound(y, next_y, y0, y1, radians, damping)
                if reach_x * reach_x + reach_y * reach_y > lowest * lowest and _can_raise(reach_x, reach_y, peaks):
                    rise_x, rise_y = (x1 - x0) / parts, (y1 - y0) / parts
                    for _ in range(parts - 1):
                        x = fine_turn * x + (fine_now * x0 + fine_after * (x0 + rise_x))
                        y = fine_turn * y + (fine_now * y0 + fine_after * (y0 + rise_y))
                        x0, y0 = x0 + rise_x, y0 + rise_y
                        if x.real**2 + y.real**2 > lowest * lowest:
                            lowest = _project(x.real, y.real, peaks)
            x, y = next_x, next_y
    x = complex(states[0, -1, lane], states[0, -1, LANES + lane])
    y = complex(states[1, -1, lane], states[1, -1, LANES + lane])
    if _can_raise(abs(x), abs(y), peaks):
        for angle in range(ANGLES):
            peaks[angle] = max(peaks[angle], free_vibration_peak(x * _COSINES[angle] + y * _SINES[angle], damping))


@compiled
def rotated_peaks(first: Floats, second: Floats, radians: Floats, damping: float) -> Floats:
    """max|y| with one row for each oscillator and one column for each degree. The components have one length."""
    ground_x, extremes_x = in_blocks(first)
    ground_y, extremes_y = in_blocks(second)
    bounds = np.empty((2, extremes_x.shape[0]))
    states = np.empty((2, extremes_x.shape[0] + 1, 3 * LANES))
    peaks = np.zeros((radians.size, ANGLES))
    for start in range(0, radians.size, LANES):
        group = radians[start : start + LANES]
        sweep(ground_x, group, damping, states[0])
        sweep(ground_y, group, damping, states[1])
        for lane in range(group.size):
            block_bounds(ground_x, extremes_x, states[0], lane, group[lane], damping, bounds[0])
            block_bounds(ground_y, extremes_y, states[1], lane, group[lane], damping, bounds[1])
            _trace_orbit((ground_x, ground_y), states, bounds, lane, group[lane], damping, peaks[start + lane])
    return peaks
