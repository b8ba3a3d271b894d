"""The search: swap descents from seeded starts on a shortlist, and a last one on the whole pool."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.motion import Floats
from engine.selection.factors import INFEASIBLE
from engine.selection.problem import VERTICAL_WEIGHT, Indices, Problem, Roster
from engine.selection.swaps import descend, score_set

SHORTLIST = 400
_TRIALS = 8
_SMALL_POOL = 40  # every swap is solved exactly up to here


@dataclass(frozen=True, eq=False)
class Solution:
    """`chosen` has a candidate for each slot, and `factors` a row for the horizontals and one for the verticals."""

    chosen: Indices
    factors: Floats
    score: float

    @property
    def feasible(self) -> bool:
        return self.score < INFEASIBLE


def solve(problem: Problem, chosen: Indices) -> Solution:
    factors = np.ones((2, chosen.size))
    return Solution(chosen, factors, score_set(problem, chosen, 1e100, factors))


def search(problem: Problem, seed: int = 0, effort: float = 1.0, avoid: Sequence[Indices] = ()) -> list[Solution]:
    """The local optima found, best first; none if the slots could not be filled.

    No solution has the same families as one of the sets to `avoid`.
    """
    random = np.random.default_rng(seed)
    families = problem.roster.families
    keys = random.integers(1, 2**62, families.max(initial=0) + 1)[families]
    barred = np.array([np.bitwise_xor.reduce(keys[chosen]) for chosen in avoid], dtype=np.int64)
    rows = shortlist(problem)
    short = problem.take(rows)
    count = problem.roster.slots.size
    trials = rows.size if rows.size <= _SMALL_POOL else _TRIALS
    found: dict[frozenset[int], tuple[float, Indices]] = {}
    for start in range(max(2, round(effort * np.clip(6000 / count**2, 4, 120)))):
        # Every other start shakes the best set so far; the rest begin afresh.
        kept = np.full(count, -1)
        if found and start % 2:
            kept = min(found.values(), key=lambda entry: entry[0])[1].copy()
            kept[random.choice(count, max(2, count // 3), replace=False)] = -1
        chosen = _fill_slots(short.roster, kept, random)
        if chosen is not None:
            score = descend(short, chosen, trials, keys[rows], barred)
            found[frozenset(chosen.tolist())] = (score, chosen)
    ranked = [rows[chosen] for _, chosen in sorted(found.values(), key=lambda entry: entry[0])]
    if ranked and rows.size < families.size:
        polished = ranked[0].copy()
        descend(problem, polished, _TRIALS, keys, barred)
        ranked = [polished] + [chosen for chosen in ranked if set(chosen) != set(polished)]
    return [solve(problem, chosen) for chosen in ranked if np.bitwise_xor.reduce(keys[chosen]) not in barred]


def shortlist(problem: Problem) -> Indices:
    """For each kind of slot: the best fits, the best once they reach the target's PGA, and the strongest."""
    block, vertical, roster = problem
    if roster.families.size <= SHORTLIST:
        return np.arange(roster.families.size)
    verticals = VERTICAL_WEIGHT * vertical.misfits(np.clip(vertical.best_fit, vertical.low, vertical.high))
    to_peak = 1 / np.maximum(block.ratios[:, block.fitted :].min(axis=1), 1e-12)
    rankings = (
        (block.misfits(np.clip(block.best_fit, block.low, block.high)) + verticals, 0.7),
        (block.misfits(np.clip(np.maximum(block.best_fit, to_peak), block.low, block.high)) + verticals, 0.25),
        (-block.high * block.ratios.min(axis=1), 0.05),
    )
    kept = []
    for ranking, share in rankings:
        order = np.argsort(ranking, kind="stable")
        for kind, slots in zip(*np.unique(roster.slots, return_counts=True), strict=True):
            ranked = order[roster.eligible[kind][order]]
            ranked = ranked[_places(roster.families[ranked]) < 2]
            room = int(share * SHORTLIST * slots / roster.slots.size) + 2 * roster.slots.size
            # One well-recorded earthquake must not crowd out those that the cap calls for.
            varied = ranked[_places(roster.events[ranked]) < 2 * roster.caps[roster.events[ranked]]]
            kept += [ranked[: room * 2 // 3], varied[: max(room // 2, 3 * roster.slots.size)]]
    return np.unique(np.concatenate(kept))


def _places(groups: Indices) -> Indices:
    """For each entry, how many earlier ones are in its group."""
    order = np.argsort(groups, kind="stable")
    places = np.empty_like(groups)
    places[order] = np.arange(groups.size) - np.searchsorted(groups[order], groups[order])
    return places


def _fill_slots(roster: Roster, kept: Indices, random: np.random.Generator) -> Indices | None:
    """Draw a candidate for each slot marked −1, the choosiest slots first."""
    choice = roster.eligible.sum(axis=1)[roster.slots]
    for _ in range(10):
        chosen = kept.copy()
        for slot in np.argsort(choice, kind="stable"):
            if chosen[slot] < 0:
                candidates = np.flatnonzero(roster.open_to(slot, chosen[chosen >= 0].tolist()))
                if not candidates.size:
                    break
                chosen[slot] = candidates[random.integers(candidates.size)]
        else:
            return chosen
    return None
