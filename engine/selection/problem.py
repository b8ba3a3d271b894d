"""The selection problem, on spectra divided by their targets.

Minimise δ(mean)² + RECORD_WEIGHT·mean(δ(record)²), with the mean between a floor and a ceiling.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.compliance.criteria import SPECTRUM_FLOOR
from engine.motion import Floats

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Ratios = NDArray[np.float32]

RECORD_WEIGHT = 0.05  # without it the mean fits while single records lie 35 to 45 % off
VERTICAL_WEIGHT = 0.25  # verticals are ragged, and must not outvote the horizontals
AIM = 1.003  # inside each bound, so that any correct spectrum routine agrees with the verdict
GUIDE = 1.5  # how far a factor may stray from the record's own best fit, so that none is scaled away
NO_CEILING = 1e9


class Block(NamedTuple):
    """Components that share one factor for each candidate: the horizontals, or the verticals.

    `ratios` has a row for each candidate. Its first `fitted` columns are spectrum/target, and the rest PGA/target.
    `mean` and `mean_square` are over the fitted columns, and `low` and `high` bound each candidate's factor.
    """

    ratios: Ratios
    fitted: int
    floor: Floats
    ceiling: float
    low: Floats
    high: Floats
    mean: Floats
    mean_square: Floats

    @classmethod
    def of(cls, spectra: ArrayLike, peaks: ArrayLike, scale: tuple[float, float], max_ratio: float | None) -> "Block":
        fitted = np.asarray(spectra, dtype=np.float32)
        ratios = np.ascontiguousarray(np.hstack([fitted, np.asarray(peaks, dtype=np.float32)]))
        count, width = fitted.shape
        return cls(
            ratios,
            width,
            AIM * np.where(np.arange(ratios.shape[1]) < width, SPECTRUM_FLOOR, 1.0),
            NO_CEILING if max_ratio is None else max_ratio / AIM,
            np.full(count, scale[0], dtype=np.float64),
            np.full(count, scale[1], dtype=np.float64),
            fitted.sum(axis=1, dtype=np.float64) / max(width, 1),
            np.einsum("ij,ij->i", fitted, fitted, dtype=np.float64) / max(width, 1),
        )

    @classmethod
    def absent(cls, count: int) -> "Block":
        return cls.of(np.empty((count, 0)), np.empty((count, 0)), (1, 1), None)

    @property
    def best_fit(self) -> Floats:
        """Each candidate's own least-squares factor."""
        return self.mean / np.maximum(self.mean_square, 1e-30)

    def misfits(self, factors: Floats) -> Floats:
        """δ² of each candidate at its factor."""
        return factors**2 * self.mean_square - 2 * factors * self.mean + 1

    def guided(self) -> "Block":
        low, high = (np.clip(self.best_fit * bound, self.low, self.high) for bound in (1 / GUIDE, GUIDE))
        return self._replace(low=low, high=high)

    def take(self, rows: Indices) -> "Block":
        return Block(
            self.ratios[rows],
            self.fitted,
            self.floor,
            self.ceiling,
            self.low[rows],
            self.high[rows],
            self.mean[rows],
            self.mean_square[rows],
        )


class Roster(NamedTuple):
    """Who may stand in which of the suite's slots.

    No two of a family stand together, and at most `caps[event]` of an event. `eligible[slots[i]]` says who fits slot i.
    """

    families: Indices
    events: Indices
    caps: Indices
    eligible: Mask
    slots: Indices

    @property
    def wanted(self) -> Mask:
        """Who fits any slot."""
        return np.asarray(self.eligible[np.unique(self.slots)].any(axis=0))

    def take(self, rows: Indices) -> "Roster":
        eligible = np.ascontiguousarray(self.eligible[:, rows])
        return self._replace(families=self.families[rows], events=self.events[rows], eligible=eligible)

    def open_to(self, slot: int, others: Sequence[int]) -> Mask:
        """Who may take the slot beside the others."""
        taken = np.array(others, dtype=np.int64)
        room = self.caps - np.bincount(self.events[taken], minlength=self.caps.size)
        used = np.zeros(self.families.max(initial=0) + 1, dtype=bool)
        used[self.families[taken]] = True
        return np.asarray(self.eligible[self.slots[slot]] & (room[self.events] > 0) & ~used[self.families])

    def capacity(self, among: Mask) -> int:
        """No more than this many of them can stand together."""
        span = self.families.max(initial=0) + 1
        events = np.unique(self.events[among] * span + self.families[among]) // span
        by_event = np.minimum(np.bincount(events, minlength=self.caps.size), self.caps).sum()
        return int(min(by_event, np.unique(self.families[among]).size))


class Problem(NamedTuple):
    horizontal: Block
    vertical: Block
    roster: Roster

    def guided(self) -> "Problem":
        return Problem(self.horizontal.guided(), self.vertical.guided(), self.roster)

    def take(self, rows: Indices) -> "Problem":
        return Problem(self.horizontal.take(rows), self.vertical.take(rows), self.roster.take(rows))
