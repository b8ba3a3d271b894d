"""Peak oscillator responses to a pair of components, in every horizontal direction."""

import math
from typing import NamedTuple

import numpy as np

from engine.compiled import compiled, inlined
from engine.motion import Floats
from engine.spectra.hull import (
    ANGLES,
    COSINES,
    HULL_LENGTH,
    SINES,
    Ellipse,
    add_point,
    box_protrudes,
    chord_protrudes,
    squared_size,
    start_hull,
)
from engine.spectra.kernel import (
    BLOCK,
    BOUND,
    FINE_STEPS_PER_RADIAN,
    LANES,
    REAL,
    ROW,
    SLACK,
    Reals,
    Step,
    free_vibration_peak,
    in_blocks,
    ringing,
    state_at,
    step_coefficients,
    sweep,
)

_TOLERANCE = 5e-4  # by how much of the lowest peak a chord may cut the orbit short

Pair = tuple[Reals, Reals]


class _Orbit(NamedTuple):
    """One oscillator's. `fine` is one of the `parts` of a step."""

    radians: float
    damping: float
    step: Step
    fine: Step
    parts: int
    ellipse: Ellipse


@inlined
def _trace_step(
    orbit: _Orbit,
    x: complex,
    y: complex,
    ground: tuple[float, float, float, float],
    every: int,
    size: float,
    hull: Reals,
) -> float:
    """Add every so many of the fine points within a step, whose ground is (x0, y0, x1, y1)."""
    (turn, now, after), (x0, y0, x1, y1), wait = orbit.fine, ground, every
    rise_x, rise_y = (x1 - x0) / orbit.parts, (y1 - y0) / orbit.parts
    for _ in range(orbit.parts - 1):
        x, y = turn * x + (now * x0 + after * (x0 + rise_x)), turn * y + (now * y0 + after * (y0 + rise_y))
        x0, y0, wait = x0 + rise_x, y0 + rise_y, wait - 1
        if wait == 0:
            wait = every
            if squared_size(orbit.ellipse, x.real, y.real) > size * size:
                size = add_point(x.real, y.real, hull)
    return size


@inlined
def _trace_block(
    orbit: _Orbit, grounds: Pair, block: int, x: complex, y: complex, slack: float, size: float, hull: Reals
) -> float:
    """Add the block's points, as densely as the tolerance needs. With no `slack`, its samples alone."""
    (turn, now, after), ellipse, radians, damping = orbit.step, orbit.ellipse, orbit.radians, orbit.damping
    allowed, eta = _TOLERANCE * size * ellipse.minor, math.sqrt(1 - damping * damping)
    stride = wait = int(min(max(math.sqrt(allowed / slack), 1.0), BLOCK)) if slack else 1
    near = max(size - slack / ellipse.minor, 0.0) ** 2
    squared = squared_size(ellipse, x.real, y.real)
    for index in range(block * BLOCK, (block + 1) * BLOCK):
        x0, x1 = np.float64(grounds[0][index]), np.float64(grounds[0][index + 1])
        y0, y1 = np.float64(grounds[1][index]), np.float64(grounds[1][index + 1])
        next_x, next_y = turn * x + (now * x0 + after * x1), turn * y + (now * y0 + after * y1)
        earlier, squared, wait = squared, squared_size(ellipse, next_x.real, next_y.real), wait - 1
        if wait == 0 or index % BLOCK == BLOCK - 1:
            wait = stride
            if squared > size * size:
                size = add_point(next_x.real, next_y.real, hull)
        if slack > allowed and max(earlier, squared) > near:
            free_x = ringing(x, x0, (x1 - x0) / radians, damping, eta)
            free = math.sqrt(free_x**2 + ringing(y, y0, (y1 - y0) / radians, damping, eta) ** 2)
            stray = min(min(radians * radians / 8, 2) * free, slack) - allowed
            if stray > 0 and chord_protrudes((x.real, y.real, next_x.real, next_y.real), stray, hull):
                every = max(int(orbit.parts / radians * math.sqrt(8 * allowed / free)), 1)
                size = _trace_step(orbit, x, y, (x0, y0, x1, y1), every, size, hull)
        x, y = next_x, next_y
    return size


@inlined
def _trace_orbit(grounds: Pair, tables: Pair, lane: int, radians: float, damping: float, hull: Reals) -> None:
    first, second = tables
    ellipse = start_hull(first[:, REAL + lane], second[:, REAL + lane], hull)
    parts = max(4, math.ceil(FINE_STEPS_PER_RADIAN * radians))
    step, fine = step_coefficients(radians, damping), step_coefficients(radians / parts, damping)
    orbit, blocks, size = _Orbit(radians, damping, step, fine, parts, ellipse), first.shape[0] - 1, 0.0
    # The blocks' starts and the strongest blocks go first, as the peaks they set rule out most of the others.
    strongest_x = strongest_y = 0
    for block in range(blocks):
        strongest_x = block if first[block, BOUND + lane] > first[strongest_x, BOUND + lane] else strongest_x
        strongest_y = block if second[block, BOUND + lane] > second[strongest_y, BOUND + lane] else strongest_y
        x, y = state_at(first, block, lane), state_at(second, block, lane)
        if radians * BLOCK < 3 and squared_size(ellipse, x.real, y.real) > size * size:
            size = add_point(x.real, y.real, hull)
    for visit in range(-2, blocks):
        block = strongest_x if visit == -2 else strongest_y if visit == -1 else visit
        box_x, box_y = np.float64(first[block, BOUND + lane]), np.float64(second[block, BOUND + lane])
        corner = squared_size(ellipse, box_x, math.copysign(box_y, ellipse.xy))
        if corner > size * size and box_protrudes(box_x, box_y, hull):
            slack = math.hypot(first[block, SLACK + lane], second[block, SLACK + lane]) * (visit >= 0)
            x, y = state_at(first, block, lane), state_at(second, block, lane)
            size = _trace_block(orbit, grounds, block, x, y, np.float64(slack), size, hull)
    x, y = state_at(first, blocks, lane), state_at(second, blocks, lane)
    if box_protrudes(abs(x), abs(y), hull):
        for angle in range(ANGLES):
            state = x * COSINES[angle] + y * SINES[angle]
            if state.real**2 + state.imag**2 > hull[angle] ** 2:
                hull[angle] = max(hull[angle], free_vibration_peak(state, damping))


@compiled
def rotated_peaks(first: Reals, second: Reals, radians: Floats, damping: float) -> Reals:
    """As `peak_responses`, with a column for each degree. The components have one length."""
    (ground_x, extremes_x), (ground_y, extremes_y) = in_blocks(first), in_blocks(second)
    table_x = np.empty((extremes_x.shape[0] + 1, ROW), first.dtype)
    table_y = np.empty((extremes_x.shape[0] + 1, ROW), first.dtype)
    peaks, hull = np.empty((radians.size, ANGLES), np.float32), np.empty(HULL_LENGTH, np.float32)
    for start in range(0, radians.size, LANES):
        group = radians[start : start + LANES]
        sweep(ground_x, extremes_x, group, damping, table_x)
        sweep(ground_y, extremes_y, group, damping, table_y)
        for lane in range(group.size):
            _trace_orbit((ground_x, ground_y), (table_x, table_y), lane, group[lane], damping, hull)
            for angle in range(ANGLES):
                peaks[start + lane, angle] = hull[angle]
    return peaks
