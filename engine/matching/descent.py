"""Limited-memory BFGS (Nocedal 1980), with a correction in place of the first inverse Hessian.

SciPy's L-BFGS-B takes no such map, and holds the GIL.
"""

from collections.abc import Iterator

import numpy as np

from engine.compiled import compiled, inlined
from engine.matching.corrections import Correction
from engine.matching.cost import Cost
from engine.motion import Floats

_MEMORY = 12
_TRIALS = 8


def descend(samples: Floats, cost: Cost, correct: Correction) -> Iterator[Floats]:
    """Ever better samples. Ends where no step lowers the cost."""
    # For each remembered step: the step itself, the gradient's change, and that change corrected.
    history = np.empty((_MEMORY, 3, samples.size))
    curvatures = np.empty(_MEMORY)
    steps = 0
    value, gradient = cost(samples)
    corrected = correct(gradient)
    while (steepness := _dot(gradient, corrected)) > 0:
        if steps:
            direction = _direction(gradient, corrected, history, curvatures, steps)
        else:
            direction = -value / steepness * corrected
        slope, length = _dot(gradient, direction), 1.0
        for _ in range(_TRIALS):
            trial = samples + length * direction
            trial_value, trial_gradient = cost(trial)
            if trial_value < value:
                break
            length *= 0.3
        if trial_value >= value or slope >= 0:
            if not steps:
                return
            steps = 0
            continue
        trial_corrected = correct(trial_gradient)
        change = trial_gradient - gradient
        curvature = length * _dot(direction, change)
        if curvature > -0.01 * length * slope:
            slot = steps % _MEMORY
            history[slot, 0], history[slot, 1] = length * direction, change
            history[slot, 2], curvatures[slot] = trial_corrected - corrected, curvature
            steps += 1
        samples, value, gradient, corrected = trial, trial_value, trial_gradient, trial_corrected
        yield samples


@compiled
def _dot(first: Floats, second: Floats) -> float:
    return _inner(first, second)


@inlined
def _inner(first: Floats, second: Floats) -> float:
    total = 0.0
    for index in range(first.size):
        total += first[index] * second[index]
    return total


@inlined
def _add(total: Floats, factor: float, values: Floats) -> None:
    for index in range(total.size):
        total[index] += factor * values[index]


@compiled
def _direction(gradient: Floats, corrected: Floats, history: Floats, curvatures: Floats, steps: int) -> Floats:
    """The two-loop recursion. The correction is linear, so the corrected changes spare applying it again."""
    remaining, direction = -gradient, -corrected
    shares = np.empty(_MEMORY)
    oldest = max(0, steps - _MEMORY)
    for step in range(steps - 1, oldest - 1, -1):
        slot = step % _MEMORY
        shares[slot] = _inner(history[slot, 0], remaining) / curvatures[slot]
        _add(remaining, -shares[slot], history[slot, 1])
        _add(direction, -shares[slot], history[slot, 2])
    newest = (steps - 1) % _MEMORY
    direction *= curvatures[newest] / _inner(history[newest, 1], history[newest, 2])
    for step in range(oldest, steps):
        slot = step % _MEMORY
        _add(direction, shares[slot] - _inner(history[slot, 1], direction) / curvatures[slot], history[slot, 0])
    return direction
