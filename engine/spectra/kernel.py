"""The compiled oscillator behind every elastic spectrum.

With time in radians (τ = ωt) and y = ω²u, the oscillator is y″ + 2ξy′ + y = −a. Its complex state
q = y − i(y′ + ξy)/η, with η = sqrt(1 − ξ²), obeys q′ = μq + ia/η for μ = −ξ + iη, so y is the real part of q.

A sweep steps many periods at once through blocks of samples, and keeps each block's first state and largest sample.
A bound on what can hide between samples then picks the few blocks that are stepped again, finely.
"""

import cmath
import math

import numpy as np

from engine.compiled import compiled
from engine.motion import Floats

BLOCK = 32
LANES = 64  # periods swept together: their coefficients stay in the first-level cache
FINE_STEPS_PER_RADIAN = 16  # 100 a cycle, which misses a peak by 0.05 % at most
NEGLIGIBLE = 1.0002

Step = tuple[complex, complex, complex]


@compiled
def step_coefficients(radians: float, damping: float) -> Step:
    """(turn, now, after) such that the next state is turn·q + now·a[i] + after·a[i + 1]."""
    eta = math.sqrt(1 - damping * damping)
    exponent = complex(-damping, eta) * radians
    turn = cmath.exp(exponent)
    if radians < 0.02:  # the closed form cancels itself out
        ramp = 1 / 2 + exponent * (1 / 6 + exponent * (1 / 24 + exponent * (1 / 120 + exponent / 720)))
    else:
        ramp = ((turn - 1) / exponent - 1) / exponent
    gain = complex(0, radians / eta)
    return turn, gain * (1 + exponent * ramp - ramp), gain * ramp


@compiled
def in_blocks(acceleration: Floats) -> tuple[Floats, Floats]:
    """The samples between zeros, filling whole blocks; and each block's largest value, change and bend."""
    blocks = (acceleration.size + BLOCK) // BLOCK
    ground = np.zeros(blocks * BLOCK + 2)
    for index in range(acceleration.size):
        ground[index + 1] = acceleration[index]
    extremes = np.empty((blocks, 3))
    for block in range(blocks):
        window = ground[block * BLOCK :]
        value, change, bend = abs(window[0]), 0.0, 0.0
        for index in range(BLOCK):
            value = max(value, abs(window[index + 1]))
            change = max(change, abs(window[index + 1] - window[index]))
            bend = max(bend, abs(window[index + 2] - 2 * window[index + 1] + window[index]))
        extremes[block, 0], extremes[block, 1], extremes[block, 2] = value, change, bend
    return ground, extremes


@compiled
def sweep(ground: Floats, radians: Floats, damping: float, states: Floats) -> None:
    """Fill states[block] with three rows of LANES: q's two parts at the block's start, and its largest |y|."""
    # One flat array with fixed offsets lets the compiler prove that rows do not overlap, and vectorise.
    work = np.zeros(9 * LANES)
    for lane in range(radians.size):
        turn, now, after = step_coefficients(radians[lane], damping)
        for row, value in enumerate((turn.real, turn.imag, now.real, now.imag, after.real, after.imag)):
            work[(3 + row) * LANES + lane] = value
    for block in range(states.shape[0] - 1):
        kept = states[block]
        for lane in range(LANES):
            kept[lane], kept[LANES + lane] = work[lane], work[LANES + lane]
            work[2 * LANES + lane] = abs(work[lane])
        for start in range(block * BLOCK, (block + 1) * BLOCK, 4):
            a0, a1, a2 = ground[start], ground[start + 1], ground[start + 2]
            a3, a4 = ground[start + 3], ground[start + 4]
            for lane in range(LANES):
                y0, z0 = work[lane], work[LANES + lane]
                cos, sin = work[3 * LANES + lane], work[4 * LANES + lane]
                now_y, now_z = work[5 * LANES + lane], work[6 * LANES + lane]
                after_y, after_z = work[7 * LANES + lane], work[8 * LANES + lane]
                y1 = now_y * a0 + after_y * a1 + cos * y0 - sin * z0
                z1 = now_z * a0 + after_z * a1 + sin * y0 + cos * z0
                y2 = now_y * a1 + after_y * a2 + cos * y1 - sin * z1
                z2 = now_z * a1 + after_z * a2 + sin * y1 + cos * z1
                y3 = now_y * a2 + after_y * a3 + cos * y2 - sin * z2
                z3 = now_z * a2 + after_z * a3 + sin * y2 + cos * z2
                y4 = now_y * a3 + after_y * a4 + cos * y3 - sin * z3
                work[lane], work[LANES + lane] = y4, now_z * a3 + after_z * a4 + sin * y3 + cos * z3
                largest = max(max(abs(y1), abs(y2)), max(abs(y3), abs(y4)))
                work[2 * LANES + lane] = max(work[2 * LANES + lane], largest)
        for lane in range(LANES):
            kept[2 * LANES + lane] = work[2 * LANES + lane]
    for lane in range(3 * LANES):
        states[-1, lane] = work[lane]


@compiled
def ringing(state: complex, now: float, slope: float, damping: float, eta: float) -> float:
    """The amplitude of the free vibration that rides on the response to a ramp, whose slope is per radian."""
    real = state.real + now - 2 * damping * slope
    imaginary = state.imag - (damping * now + (1 - 2 * damping * damping) * slope) / eta
    return math.sqrt(real * real + imaginary * imaginary)


@compiled
def block_bounds(
    ground: Floats, extremes: Floats, states: Floats, lane: int, radians: float, damping: float, bounds: Floats
) -> None:
    """Fill `bounds` with a value for each block that |y| cannot exceed in it, at or between samples."""
    if radians < 1:
        # A peak lies within half a step of a sample, and its curvature is at most |a| + |y| + 2ξ|y′|.
        sag = radians * radians / 8 / (1 - damping * min(radians, 0.75))
        for block in range(bounds.size):
            bounds[block] = (states[block, 2 * LANES + lane] + sag * extremes[block, 0]) / (1 - sag)
        return
    # A stiff oscillator follows the ground and rings, kicked by every bend in the record.
    eta = math.sqrt(1 - damping * damping)
    kicks = 1 / max(1 - math.exp(-damping * radians), 1 / BLOCK) / (radians * eta)
    for block in range(bounds.size):
        now, after = ground[block * BLOCK], ground[block * BLOCK + 1]
        state = complex(states[block, lane], states[block, LANES + lane])
        following = extremes[block, 0] + 2 * damping * extremes[block, 1] / radians
        free = ringing(state, now, (after - now) / radians, damping, eta) + kicks * extremes[block, 2]
        bounds[block] = min(following + free, states[block, 2 * LANES + lane] + radians * radians / 8 * free)


@compiled
def step_bound(state: complex, next_state: complex, now: float, after: float, radians: float, damping: float) -> float:
    """A value that |y| cannot exceed during one step."""
    slope = (after - now) / radians
    free = ringing(state, now, slope, damping, math.sqrt(1 - damping * damping))
    following = max(abs(now), abs(after)) + 2 * damping * abs(slope)
    return min(following + free, max(abs(state.real), abs(next_state.real)) + radians * radians / 8 * free)


@compiled
def free_vibration_peak(state: complex, damping: float) -> float:
    """|y| at its first turning point once the ground is still."""
    eta = math.sqrt(1 - damping * damping)
    wait = (-math.asin(damping) - math.atan2(state.imag, state.real)) % math.pi
    return abs(state) * eta * math.exp(-damping * wait / eta)


@compiled
def _refined_peak(ground: Floats, states: Floats, bounds: Floats, lane: int, radians: float, damping: float) -> float:
    peak = free_vibration_peak(complex(states[-1, lane], states[-1, LANES + lane]), damping)
    for block in range(bounds.size):
        peak = max(peak, states[block, 2 * LANES + lane])
    parts = max(4, math.ceil(FINE_STEPS_PER_RADIAN * radians))
    turn, now, after = step_coefficients(radians, damping)
    fine_turn, fine_now, fine_after = step_coefficients(radians / parts, damping)
    for block in range(bounds.size):
        if bounds[block] <= peak * NEGLIGIBLE:
            continue
        state = complex(states[block, lane], states[block, LANES + lane])
        for index in range(block * BLOCK, (block + 1) * BLOCK):
            start, end = ground[index], ground[index + 1]
            next_state = turn * state + (now * start + after * end)
            if step_bound(state, next_state, start, end, radians, damping) > peak * NEGLIGIBLE:
                rise = (end - start) / parts
                for part in range(parts - 1):
                    level = start + part * rise
                    state = fine_turn * state + (fine_now * level + fine_after * (level + rise))
                    peak = max(peak, abs(state.real))
            state = next_state
    return peak


@compiled
def peak_responses(acceleration: Floats, radians: Floats, damping: float) -> Floats:
    """max|y| for oscillators that swing `radians` in one step."""
    ground, extremes = in_blocks(acceleration)
    bounds = np.empty(extremes.shape[0])
    states = np.empty((bounds.size + 1, 3 * LANES))
    peaks = np.empty(radians.size)
    for first in range(0, radians.size, LANES):
        group = radians[first : first + LANES]
        sweep(ground, group, damping, states)
        for lane in range(group.size):
            block_bounds(ground, extremes, states, lane, group[lane], damping, bounds)
            peaks[first + lane] = _refined_peak(ground, states, bounds, lane, group[lane], damping)
    return peaks
