"""The compiled oscillator behind every elastic spectrum.

With time in radians (τ = ωt) and y = ω²u, the oscillator is y″ + 2ξy′ + y = −a. Its complex state
q = y − i(y′ + ξy)/η, with η = sqrt(1 − ξ²), obeys q′ = μq + ia/η for μ = −ξ + iη, so y is the real part of q.

A sweep steps many periods at once through blocks of samples, and keeps each block's first state and largest sample.
A bound on what can hide between samples then picks the few blocks that are stepped again, finely.
"""

import cmath
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.compiled import compiled, inlined
from engine.motion import Floats

BLOCK = 32
LANES = 32  # periods swept together: their coefficients stay in registers
FINE_STEPS_PER_RADIAN = 16  # 100 a cycle, which misses a peak by 0.05 % at most
NEGLIGIBLE = 1.0002
# Keeps a state that dies away above the denormal numbers, which are slow.
_DITHER = 1e-12

# Where each part starts in a block's row of a sweep's table. Each has a value for every lane.
REAL, IMAGINARY, LARGEST, BOUND, SLACK, ROW = range(0, 6 * LANES, LANES)

Reals = NDArray[np.floating[Any]]
"""Single precision sweeps twice as fast as double, and stays within 0.002 % of it."""

Step = tuple[complex, complex, complex]


@inlined
def step_coefficients(radians: float, damping: float) -> Step:
    """(turn, now, after) such that the next state is turn·q + now·a[i] + after·a[i + 1]."""
    eta = math.sqrt(1 - damping * damping)
    exponent = complex(-damping, eta) * radians
    if radians < 0.02:  # the closed form cancels itself out
        ramp = 1 / 2 + exponent * (1 / 6 + exponent * (1 / 24 + exponent * (1 / 120 + exponent * (1 / 720))))
        turn = 1 + exponent * (1 + exponent * ramp)
    else:
        turn, inverse = cmath.exp(exponent), complex(-damping / radians, -eta / radians)
        ramp = ((turn - 1) * inverse - 1) * inverse
    gain = complex(0, radians / eta)
    return turn, gain * (1 + exponent * ramp - ramp), gain * ramp


@inlined
def in_blocks(acceleration: Reals) -> tuple[Reals, Reals]:
    """The samples between zeros, filling whole blocks; and each block's largest value, change and bend."""
    blocks = (acceleration.size + BLOCK) // BLOCK
    ground = np.zeros(blocks * BLOCK + 2, acceleration.dtype)
    for index in range(acceleration.size):
        ground[index + 1] = acceleration[index] + _DITHER
    extremes = np.empty((blocks, 3), acceleration.dtype)
    for block in range(blocks):
        window = ground[block * BLOCK :]
        value, change, bend = abs(window[0]), window[0] - window[0], window[0] - window[0]
        for index in range(BLOCK):
            rise = window[index + 1] - window[index]
            value = max(value, abs(window[index + 1]))
            change = max(change, abs(rise))
            bend = max(bend, abs(window[index + 2] - window[index + 1] - rise))
        extremes[block, 0], extremes[block, 1], extremes[block, 2] = value, change, bend
    return ground, extremes


@inlined
def sweep(ground: Reals, extremes: Reals, radians: Floats, damping: float, table: Reals) -> None:
    """Fill a row of `table` for each block, and a last one with the final state and the largest sample of all.

    A row has q at the block's start; the LARGEST |y| at its samples; a BOUND on |y| at and between them; and the
    SLACK, which bounds how far y strays from the straight line between two of them.
    """
    # One flat array with fixed offsets lets the compiler prove that rows do not overlap, and vectorise.
    work = np.zeros(10 * LANES, ground.dtype)
    for lane in range(radians.size):
        turn, now, after = step_coefficients(radians[lane], damping)
        # Stepping by the change keeps slow oscillators, whose turn is nearly 1, accurate in single precision.
        for row, value in enumerate((turn.real - 1, turn.imag, now.real, now.imag, after.real, after.imag)):
            work[(4 + row) * LANES + lane] = value
    for block in range(extremes.shape[0]):
        kept = table[block]
        for lane in range(LANES):
            kept[REAL + lane], kept[IMAGINARY + lane] = work[lane], work[LANES + lane]
            work[2 * LANES + lane] = abs(work[lane])
        for start in range(block * BLOCK, (block + 1) * BLOCK, 4):
            a0, a1, a2 = ground[start], ground[start + 1], ground[start + 2]
            a3, a4 = ground[start + 3], ground[start + 4]
            for lane in range(LANES):
                y0, z0 = work[lane], work[LANES + lane]
                cos, sin = work[4 * LANES + lane], work[5 * LANES + lane]
                now_y, now_z = work[6 * LANES + lane], work[7 * LANES + lane]
                after_y, after_z = work[8 * LANES + lane], work[9 * LANES + lane]
                y1 = y0 + (now_y * a0 + after_y * a1 + cos * y0 - sin * z0)
                z1 = z0 + (now_z * a0 + after_z * a1 + sin * y0 + cos * z0)
                y2 = y1 + (now_y * a1 + after_y * a2 + cos * y1 - sin * z1)
                z2 = z1 + (now_z * a1 + after_z * a2 + sin * y1 + cos * z1)
                y3 = y2 + (now_y * a2 + after_y * a3 + cos * y2 - sin * z2)
                z3 = z2 + (now_z * a2 + after_z * a3 + sin * y2 + cos * z2)
                y4 = y3 + (now_y * a3 + after_y * a4 + cos * y3 - sin * z3)
                work[lane], work[LANES + lane] = y4, z3 + (now_z * a3 + after_z * a4 + sin * y3 + cos * z3)
                # With the stored value outermost, the compiler would use a masked store, which is slow on AMD.
                largest = max(max(work[2 * LANES + lane], abs(y1)), abs(y2))
                work[2 * LANES + lane] = max(largest, max(abs(y3), abs(y4)))
        for lane in range(LANES):
            kept[LARGEST + lane] = work[2 * LANES + lane]
            work[3 * LANES + lane] = max(work[3 * LANES + lane], work[2 * LANES + lane])
    for lane in range(LANES):
        table[-1, REAL + lane], table[-1, IMAGINARY + lane] = work[lane], work[LANES + lane]
        table[-1, LARGEST + lane] = work[3 * LANES + lane]
    _bound_blocks(ground, extremes, radians, damping, table)


@inlined
def _bound_blocks(ground: Reals, extremes: Reals, radians: Floats, damping: float, table: Reals) -> None:
    """A slow oscillator's curvature is at most |a| + |y| + 2ξ|y′|. A stiff one follows the ground and rings."""
    eta = math.sqrt(1 - damping * damping)
    work = np.zeros(4 * LANES, ground.dtype)
    for lane in range(radians.size):
        step = radians[lane]
        if step < 1:
            sag = step * step / 8 / (1 - damping * min(step, 0.75))
            work[lane] = sag / (1 - sag)
        else:
            work[LANES + lane] = min(step * step / 8, 2)
            work[2 * LANES + lane] = 1 / step
            # Every bend in the record kicks it, and the kicks die away.
            work[3 * LANES + lane] = 1 / max(1 - math.exp(-damping * step), 1 / BLOCK) / (step * eta)
    drag, lean, lag = np.float32(2 * damping), np.float32(damping / eta), np.float32((1 - 2 * damping**2) / eta)
    for block in range(extremes.shape[0]):
        row, now = table[block], ground[block * BLOCK]
        rise = ground[block * BLOCK + 1] - now
        value, change, bend = extremes[block, 0], extremes[block, 1], extremes[block, 2]
        for lane in range(LANES):
            largest, per_radian = row[LARGEST + lane], work[2 * LANES + lane]
            real = row[REAL + lane] + now - drag * rise * per_radian
            imaginary = row[IMAGINARY + lane] - lean * now - lag * rise * per_radian
            free = math.sqrt(real * real + imaginary * imaginary) + work[3 * LANES + lane] * bend
            slack = work[lane] * (largest + value) + work[LANES + lane] * free
            following = value + drag * change * per_radian + free
            row[SLACK + lane] = slack
            row[BOUND + lane] = min(largest + slack, following) if per_radian else largest + slack


@inlined
def state_at(table: Reals, block: int, lane: int) -> complex:
    return complex(np.float64(table[block, REAL + lane]), np.float64(table[block, IMAGINARY + lane]))


@inlined
def ringing(state: complex, now: float, slope: float, damping: float, eta: float) -> float:
    """The amplitude of the free vibration that rides on the response to a ramp, whose slope is per radian."""
    real = state.real + now - 2 * damping * slope
    imaginary = state.imag - (damping * now + (1 - 2 * damping * damping) * slope) / eta
    return math.sqrt(real * real + imaginary * imaginary)


@inlined
def free_vibration_peak(state: complex, damping: float) -> float:
    """|y| at its first turning point once the ground is still."""
    eta = math.sqrt(1 - damping * damping)
    wait = (-math.asin(damping) - math.atan2(state.imag, state.real)) % math.pi
    return abs(state) * eta * math.exp(-damping * wait / eta)


@inlined
def _refined_peak(ground: Reals, table: Reals, lane: int, radians: float, damping: float) -> float:
    peak: float = np.float64(table[-1, LARGEST + lane])
    last = state_at(table, table.shape[0] - 1, lane)
    if last.real**2 + last.imag**2 > peak * peak:
        peak = max(peak, free_vibration_peak(last, damping))
    eta, parts = math.sqrt(1 - damping * damping), max(4, math.ceil(FINE_STEPS_PER_RADIAN * radians))
    turn, now, after = step_coefficients(radians, damping)
    fine_turn, fine_now, fine_after = step_coefficients(radians / parts, damping)
    level = peak * NEGLIGIBLE
    for block in range(table.shape[0] - 1):
        if table[block, BOUND + lane] <= level:
            continue
        state, slack = state_at(table, block, lane), table[block, SLACK + lane]
        for index in range(block * BLOCK, (block + 1) * BLOCK):
            start, end = np.float64(ground[index]), np.float64(ground[index + 1])
            next_state = turn * state + (now * start + after * end)
            reach = max(abs(state.real), abs(next_state.real))
            if reach + slack > level:
                slope = (end - start) / radians
                free = ringing(state, start, slope, damping, eta)
                following = max(abs(start), abs(end)) + 2 * damping * abs(slope)
                if min(following + free, reach + radians * radians / 8 * free) > level:
                    rise = (end - start) / parts
                    for part in range(parts - 1):
                        at = start + part * rise
                        state = fine_turn * state + (fine_now * at + fine_after * (at + rise))
                        peak = max(peak, abs(state.real))
                    level = peak * NEGLIGIBLE
            state = next_state
    return peak


@compiled
def peak_responses(acceleration: Reals, radians: Floats, damping: float) -> Floats:
    """max|y| for oscillators that swing `radians` in one step. The acceleration's peak should be about 1."""
    ground, extremes = in_blocks(acceleration)
    table = np.empty((extremes.shape[0] + 1, ROW), ground.dtype)
    peaks = np.empty(radians.size)
    for first in range(0, radians.size, LANES):
        group = radians[first : first + LANES]
        sweep(ground, extremes, group, damping, table)
        for lane in range(group.size):
            peaks[first + lane] = _refined_peak(ground, table, lane, group[lane], damping)
    return peaks
