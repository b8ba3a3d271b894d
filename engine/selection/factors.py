"""The best factors for a given set of records: a small quadratic programme.

It is solved by the dual method of Goldfarb and Idnani (1983), whose objective only rises. A search can so abandon a
set as soon as it is worse than the best so far, which no library solver offers from compiled code. One heavily priced
slack loosens floor and ceiling together, so that sets that break the rules can still be ranked.
"""

import math

import numpy as np

from engine.compiled import compiled, inlined
from engine.motion import Floats
from engine.selection.problem import RECORD_WEIGHT, Block, Indices

INFEASIBLE = 1e9  # added to the score of a set that cannot meet the rules
_SLACK_PRICE = 1e7
_NEGLIGIBLE_SLACK = 2e-4  # well inside the margin that the floors aim for
_TOLERANCE = 1e-8


@inlined
def _dot(first: Floats, second: Floats, count: int) -> float:
    total = 0.0
    for index in range(count):
        total += first[index] * second[index]
    return total


@inlined
def _hessian_root(block: Block, chosen: Indices) -> Floats:
    """The lower Cholesky factor, over the factors and then the slack."""
    count = chosen.size
    root = np.zeros((count + 1, count + 1))
    for row in range(count):
        first = block.ratios[chosen[row]]
        for column in range(row + 1):
            second = block.ratios[chosen[column]]
            product = 0.0
            for period in range(block.fitted):
                product += float(first[period]) * second[period]
            entry = 2 * product / (block.fitted * count * count) - _dot(root[row], root[column], column)
            if column < row:
                root[row, column] = entry / root[column, column]
            else:
                root[row, row] = math.sqrt(entry + 2 * RECORD_WEIGHT * block.mean_square[chosen[row]] / count)
    root[count, count] = math.sqrt(2 * _SLACK_PRICE)
    return root


@inlined
def _whiten(root: Floats, vector: Floats) -> None:
    for row in range(vector.size):
        vector[row] = (vector[row] - _dot(root[row], vector, row)) / root[row, row]


@inlined
def _back_substitute(lower: Floats, given: Floats, count: int, solved: Floats) -> None:
    """Solve lowerᵀ·solved = given, in the first `count` rows."""
    for row in range(count - 1, -1, -1):
        rest = given[row]
        for later in range(row + 1, count):
            rest -= lower[later, row] * solved[later]
        solved[row] = rest / lower[row, row]


@inlined
def _worst_violation(block: Block, chosen: Indices, point: Floats, mean: Floats, normal: Floats) -> float:
    """By how much the most broken constraint is broken. Its gradient goes into `normal`."""
    count = chosen.size
    for column in range(mean.size):
        mean[column] = 0.0
    for slot in range(count):
        share, ratios = point[slot] / count, block.ratios[chosen[slot]]
        for column in range(mean.size):
            mean[column] += share * ratios[column]
    worst, where, sign = 0.0, -1, 0.0
    for column in range(mean.size):
        if block.floor[column] - mean[column] - point[count] > worst:
            worst, where, sign = block.floor[column] - mean[column] - point[count], column, 1.0
        if column < block.fitted and mean[column] - block.ceiling - point[count] > worst:
            worst, where, sign = mean[column] - block.ceiling - point[count], column, -1.0
    bounded = -1
    for slot in range(count):
        below, above = block.low[chosen[slot]] - point[slot], point[slot] - block.high[chosen[slot]]
        if max(below, above) * block.mean[chosen[slot]] > worst:
            worst, bounded, sign = max(below, above) * block.mean[chosen[slot]], slot, 1.0 if below > above else -1.0
    for slot in range(count):
        if bounded >= 0:
            normal[slot] = sign * block.mean[chosen[slot]] if slot == bounded else 0.0
        else:
            normal[slot] = sign * block.ratios[chosen[slot], where] / count
    normal[count] = 0.0 if bounded >= 0 else 1.0
    return worst


@inlined
def _orthogonalise(normals: Floats, basis: Floats, triangle: Floats, row: int) -> float:
    """Gram–Schmidt of normals[row] against the earlier rows. Returns the length of what is left."""
    size = basis.shape[1]
    for index in range(size):
        basis[row, index] = normals[row, index]
    for earlier in range(row):
        triangle[row, earlier] = _dot(basis[row], basis[earlier], size)
        for index in range(size):
            basis[row, index] -= triangle[row, earlier] * basis[earlier, index]
    length = math.sqrt(_dot(basis[row], basis[row], size))
    triangle[row, row] = length = length if length > 1e-9 else 0.0
    for index in range(size):
        basis[row, index] = basis[row, index] / length if length else 0.0
    return length


@compiled
def best_factors(block: Block, chosen: Indices, cutoff: float, factors: Floats) -> float:
    """Fill `factors` and return the objective; or return early, with a value of at least `cutoff`."""
    if block.fitted == 0:
        return 0.0
    count, size = chosen.size, chosen.size + 1
    root = _hessian_root(block, chosen)
    white, point, mean = np.zeros(size), np.zeros(size), np.zeros(block.floor.size)
    for slot in range(count):
        white[slot] = 2 * (1 + RECORD_WEIGHT) * block.mean[chosen[slot]] / count
    _whiten(root, white)
    objective = 1 + RECORD_WEIGHT - _dot(white, white, size) / 2
    normals, basis, triangle = np.zeros((size + 1, size)), np.zeros((size + 1, size)), np.zeros((size + 1, size + 1))
    multipliers, relief = np.zeros(size + 1), np.zeros(size + 1)
    # A literal zero would have the callees compiled twice.
    active: int = np.int64(0)  # type: ignore[assignment]
    violation = 0.0
    for _ in range(50 * size):
        if objective >= cutoff:
            return objective
        if violation == 0:
            _back_substitute(root, white, size, point)
            violation = _worst_violation(block, chosen, point, mean, normals[active])
            if violation < _TOLERANCE:
                break
            _whiten(root, normals[active])
            multipliers[active] = 0.0
        length = _orthogonalise(normals, basis, triangle, active)
        _back_substitute(triangle, triangle[active], active, relief)
        step, leaving = violation / length**2 if length and active < size else 1e100, -1
        for index in range(active):
            if relief[index] > 1e-14 and multipliers[index] / relief[index] < step:
                step, leaving = multipliers[index] / relief[index], index
        if step == 1e100:
            break
        objective += step * length**2 * (step / 2 + multipliers[active])
        for index in range(size):
            white[index] += step * length * basis[active, index]
        for index in range(active):
            multipliers[index] -= step * relief[index]
        multipliers[active] += step
        if leaving < 0:
            active, violation = active + 1, 0.0
            continue
        violation = max(violation - step * length**2, 1e-30)
        for row in range(leaving, active):
            multipliers[row] = multipliers[row + 1]
            for index in range(size):
                normals[row, index] = normals[row + 1, index]
            _orthogonalise(normals, basis, triangle, row)
        active -= 1
    for slot in range(count):
        factors[slot] = min(max(point[slot], block.low[chosen[slot]]), block.high[chosen[slot]])
    return objective + (INFEASIBLE if point[count] > _NEGLIGIBLE_SLACK or violation > _NEGLIGIBLE_SLACK else 0.0)
