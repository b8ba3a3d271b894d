"""Improving a set by swapping one record at a time, until no swap helps."""

import numpy as np

from engine.compiled import compiled, inlined
from engine.motion import Floats
from engine.selection.factors import INFEASIBLE, best_factors
from engine.selection.problem import RECORD_WEIGHT, VERTICAL_WEIGHT, Block, Indices, Problem, Roster

_CLOSED = 1e100


@compiled
def score_set(problem: Problem, chosen: Indices, cutoff: float, factors: Floats) -> float:
    """As `best_factors`, with a row of `factors` for the horizontals and one for the verticals."""
    score = best_factors(problem.horizontal, chosen, cutoff, factors[0])
    if score >= cutoff:
        return score
    vertical = best_factors(problem.vertical, chosen, (cutoff - score) / VERTICAL_WEIGHT, factors[1])
    return score + VERTICAL_WEIGHT * vertical + (INFEASIBLE if vertical >= INFEASIBLE else 0.0)


@inlined
def _close_off(roster: Roster, chosen: Indices, slot: int, estimates: Floats) -> None:
    room = roster.caps.copy()
    for other in range(chosen.size):
        room[roster.events[chosen[other]]] -= other != slot
    eligible = roster.eligible[roster.slots[slot]]
    for candidate in range(estimates.size):
        estimates[candidate] = 0.0 if eligible[candidate] and room[roster.events[candidate]] > 0 else _CLOSED
    for other in range(chosen.size):
        family = roster.families[chosen[other]] if other != slot else -1
        for candidate in range(estimates.size):
            estimates[candidate] = _CLOSED if roster.families[candidate] == family else estimates[candidate]
    estimates[chosen[slot]] = _CLOSED


@inlined
def _estimate(
    block: Block, chosen: Indices, factors: Floats, slot: int, weight: float, penalty: float, estimates: Floats
) -> None:
    """Add each candidate's objective in the slot, were the other records to keep their factors."""
    if block.fitted == 0:
        return
    count, fitted = chosen.size, block.fitted
    gap = np.ones(block.floor.size, np.float32)
    for other in range(count):
        for column in range(gap.size):
            gap[column] -= (other != slot) * factors[other] / count * block.ratios[chosen[other], column]
    floor, ceiling = np.float32(block.floor[0] - 1), np.float32(block.ceiling - 1)
    for candidate in range(estimates.size):
        if estimates[candidate] >= _CLOSED:
            continue
        ratios, overlap = block.ratios[candidate], np.float32(0)
        for column in range(fitted):
            overlap += ratios[column] * gap[column]
        pull = (overlap / fitted + RECORD_WEIGHT * block.mean[candidate]) / count
        stiffness = block.mean_square[candidate] * (1 / count + RECORD_WEIGHT) / count
        factor = min(max(pull / stiffness, block.low[candidate]), block.high[candidate])
        share, outside = np.float32(factor / count), np.float32(0)
        for column in range(fitted):
            excess = share * ratios[column] - gap[column]
            outside = max(outside, max(floor - excess, excess - ceiling))
        broken = float(outside)
        for column in range(fitted, gap.size):
            broken = max(broken, block.floor[column] - 1 + gap[column] - share * ratios[column])
        estimates[candidate] += weight * (factor * (factor * stiffness - 2 * pull) + penalty * broken * broken)


@inlined
def _is_barred(keys: Indices, chosen: Indices, barred: Indices) -> bool:
    key = 0
    for candidate in chosen:
        key ^= keys[candidate]
    found = False
    for other in barred:
        found |= other == key
    return found


@compiled
def descend(problem: Problem, chosen: Indices, trials: int, keys: Indices, barred: Indices) -> float:
    """Improve `chosen` in place and return its score.

    For each slot, the `trials` candidates that look best are solved exactly. A set is passed over where its
    members' `keys`, joined by exclusive or, are among `barred`.
    """
    factors, tried = np.ones((2, chosen.size)), np.ones((2, chosen.size))
    score = score_set(problem, chosen, _CLOSED, factors)
    score = _CLOSED if _is_barred(keys, chosen, barred) else score
    estimates = np.empty(keys.size)
    # A literal zero would have the callees compiled twice.
    slot: int = np.int64(0)  # type: ignore[assignment]
    unchanged = slot
    while unchanged < chosen.size:
        _close_off(problem.roster, chosen, slot, estimates)
        penalty = 1.0 if score < INFEASIBLE else 30.0
        _estimate(problem.horizontal, chosen, factors[0], slot, 1.0, penalty, estimates)
        _estimate(problem.vertical, chosen, factors[1], slot, VERTICAL_WEIGHT, penalty, estimates)
        holder = chosen[slot]
        unchanged += 1
        for _ in range(trials):
            best = 0
            for candidate in range(estimates.size):
                best = candidate if estimates[candidate] < estimates[best] else best
            if estimates[best] >= _CLOSED:
                break
            estimates[best], chosen[slot] = _CLOSED, best
            cutoff = score * (1 - 1e-9) - 1e-12
            found = _CLOSED if _is_barred(keys, chosen, barred) else score_set(problem, chosen, cutoff, tried)
            if found < cutoff:
                score, holder, unchanged, factors, tried = found, best, 1, tried, factors
        chosen[slot] = holder
        slot = (slot + 1) % chosen.size
    return score
