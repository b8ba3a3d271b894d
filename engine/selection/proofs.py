"""Bounds that prove, without searching, that no suite exists."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.selection.problem import AIM, Problem

_STORED_SPECTRUM_ERROR = 1.03  # a band's ends are interpolated between stored periods


@dataclass(frozen=True)
class Proof:
    """No set does better than `reachable`, where `needed` is asked: as a count, or as a share of the target.

    "kind" is a shortage for one kind of slot, whose number is in `kind`.
    """

    cause: Literal["count", "cap", "kind", "weak", "strong"]
    reachable: float
    needed: float
    kind: int = 0


def prove_impossible(problem: Problem) -> Proof | None:
    roster = problem.roster
    count, usable = roster.slots.size, roster.wanted
    kinds, wanted = np.unique(roster.slots, return_counts=True)
    if kinds.size > 1:
        for kind, slots in zip(kinds, wanted, strict=True):
            if (capacity := roster.capacity(roster.eligible[kind])) < slots:
                return Proof("kind", capacity, int(slots), int(kind))
    if (distinct := np.unique(roster.families[usable]).size) < count:
        return Proof("count", distinct, count)
    if (capacity := roster.capacity(usable)) < count:
        return Proof("cap", capacity, count)
    for block in (problem.horizontal, problem.vertical):
        if not block.fitted:
            continue
        # A few columns are enough for a bound, and keep it cheap on a large pool.
        columns = np.r_[np.linspace(0, block.fitted - 1, 16).astype(int), block.fitted : block.floor.size]
        columns = columns[block.floor[columns] > 0]
        ratios, floor = block.ratios[:, columns][usable], block.floor[columns] / AIM
        most = np.partition(ratios * block.high[usable, None], -count, axis=0)[-count:].mean(axis=0)
        if (most / floor).min() * _STORED_SPECTRUM_ERROR < 1:
            return Proof("weak", float(most[np.argmin(most / floor)]), float(floor[np.argmin(most / floor)]))
        least = np.partition(ratios[:, :16] * block.low[usable, None], count - 1, axis=0)[:count].mean(axis=0).max()
        if least > block.ceiling * AIM * _STORED_SPECTRUM_ERROR:
            return Proof("strong", float(least), block.ceiling * AIM)
    return None
