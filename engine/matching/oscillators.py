"""The compiled spectral misfit, with its gradient with respect to every sample.

The gradient of one peak is its oscillator's impulse response, run backwards from the time of that peak: the wavelet
of Lilhanand and Tseng (1988). States and units are those of `engine.spectra.kernel`.
"""

import math

import numpy as np

from engine.compiled import compiled, inlined
from engine.matching.frame import Complexes
from engine.motion import Floats
from engine.spectra.kernel import (
    BLOCK,
    BOUND,
    LANES,
    LARGEST,
    ROW,
    Reals,
    in_blocks,
    state_at,
    step_coefficients,
    sweep,
)

DAMPING = 0.05
_ETA = math.sqrt(1 - DAMPING**2)
_FADED = 1e-4  # a wavelet ends where it has decayed to this share


@inlined
def _rate(state: complex) -> float:
    return -DAMPING * state.real - _ETA * state.imag


@inlined
def _part_step(radians: float, share: float) -> tuple[complex, complex, complex]:
    """`step_coefficients` for the first `share` of a step, still in terms of the samples at both its ends."""
    turn, now, after = step_coefficients(radians * share, DAMPING)
    return turn, now + after * (1 - share), after * share


@inlined
def _turning_point(
    state: complex, next_state: complex, start: float, end: float, radians: float
) -> tuple[float, float]:
    """The share of the step at which y turns, and y there."""
    share = _rate(state) / (_rate(state) - _rate(next_state))
    turn, now, after = _part_step(radians, share)
    there = turn * state + now * start + after * end
    rate = _rate(there)
    bend = -(start + share * (end - start)) - there.real - 2 * DAMPING * rate
    if abs(rate) >= 0.2 * radians * abs(bend):
        return share, there.real
    wait = -rate / bend  # one step of Newton's method
    return min(max(share + wait / radians, 0.0), 1.0), there.real + rate * wait / 2


@inlined
def _find_peaks(ground: Reals, table: Floats, lane: int, radians: float, level: float, peaks: Floats) -> int:
    """Fill rows of `peaks` with (step, share of it, y): all peaks above `level`, or else the highest. Count them."""
    turn, now, after = step_coefficients(radians, DAMPING)
    sag = radians * radians / 7
    floor = min(0.995 * table[-1, LARGEST + lane], level)
    count = 0
    for block in range(table.shape[0] - 1):
        if table[block, BOUND + lane] < floor:
            continue
        state = state_at(table, block, lane)
        for index in range(block * BLOCK, (block + 1) * BLOCK):
            start, end = ground[index], ground[index + 1]
            next_state = turn * state + (now * start + after * end)
            if _rate(state) * _rate(next_state) < 0:
                reach = max(abs(state.real), abs(next_state.real))
                if reach + sag * (1.5 * reach + max(abs(start), abs(end))) >= floor:
                    share, value = _turning_point(state, next_state, start, end, radians)
                    if abs(value) >= floor and value * _rate(state) > 0:
                        row = count if floor >= level and count and abs(peaks[0, 2]) >= level else 0
                        peaks[row, 0], peaks[row, 1], peaks[row, 2] = index, share, value
                        count, floor = row + 1, min(abs(value), level)
            state = next_state
    return count


@inlined
def _start_wavelet(index: int, share: float, amplitude: float, radians: float, gradient: Floats) -> complex:
    """Add a wavelet from its peak back to the start of that block, and return its state there."""
    turn, now, after = _part_step(radians, share)
    gradient[index] += amplitude * now.real
    gradient[index + 1] += amplitude * after.real
    carried = amplitude * turn
    turn, now, after = step_coefficients(radians, DAMPING)
    for earlier in range(index - 1, index // BLOCK * BLOCK - 1, -1):
        gradient[earlier] += (carried * now).real
        gradient[earlier + 1] += (carried * after).real
        carried *= turn
    return carried


@inlined
def _finish_wavelets(started: Complexes, radians: float, gradient: Floats) -> None:
    """Carry one oscillator's wavelets back through whole blocks, from their states in `started`, which is cleared."""
    turn, now, after = step_coefficients(radians, DAMPING)
    real, imaginary = np.empty(BLOCK), np.empty(BLOCK)
    block_turn, later = complex(1), complex(0)
    for index in range(BLOCK - 1, -1, -1):
        weight = block_turn * after + later
        real[index], imaginary[index] = weight.real, weight.imag
        later = block_turn * now
        block_turn *= turn
    carried, faded = complex(0), 0.0
    for block in range(started.size - 1, -1, -1):
        if abs(carried.real) + abs(carried.imag) > faded:
            window = gradient[block * BLOCK + 1 :]
            for index in range(BLOCK):
                window[index] += carried.real * real[index] - carried.imag * imaginary[index]
            gradient[block * BLOCK] += (carried * later).real
            carried *= block_turn
        else:
            carried = complex(0)
        if started[block] != 0:
            carried += started[block]
            faded = _FADED * abs(carried)
            started[block] = 0


@compiled
def spectral_cost(
    acceleration: Floats, radians: Floats, levels: Floats, weights: Floats, fitted: int
) -> tuple[float, Floats]:
    """Σ weight·e² and its gradient, where e = |peak|/level − 1.

    An oscillator's highest peak counts, and so does any other above its level: it would be the next to govern.
    Beyond the first `fitted` oscillators, the level is only a ceiling.
    The samples must end in enough zeros to hold the free vibration. `radians` is ω·dt, up to about π/2.
    """
    ground, extremes = in_blocks(acceleration)
    table = np.empty((extremes.shape[0] + 1, ROW))
    started = np.zeros(extremes.shape[0], dtype=np.complex128)
    peaks = np.empty((ground.size, 3))
    gradient = np.zeros(ground.size)
    cost = 0.0
    for first in range(0, radians.size, LANES):
        sweep(ground, extremes, radians[first : first + LANES], DAMPING, table)
        for period in range(first, min(first + LANES, radians.size)):
            swing, level, lane = radians[period], levels[period], period - first
            count = _find_peaks(ground, table, lane, swing, level, peaks)
            if count == 0:  # a stiff oscillator turned twice within a step, unseen: make the descent step back
                cost += weights[period]
            for row in range(count):
                index, share, value = int(peaks[row, 0]), peaks[row, 1], peaks[row, 2]
                error = abs(value) / level - 1
                if period >= fitted:
                    error = max(error, 0.0)
                cost += weights[period] * error * error
                amplitude = 2 * weights[period] * error / math.copysign(level, value)
                started[index // BLOCK] += _start_wavelet(index, share, amplitude, swing, gradient)
            _finish_wavelets(started, swing, gradient)
    return cost, gradient[1 : acceleration.size + 1]
