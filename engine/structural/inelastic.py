"""Inelastic response spectra: at constant ductility, at a constant strength reduction, or at a constant strength."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from engine.errors import InputError, NotAchievedError, require_one_of, require_within
from engine.motion import Floats, Motion
from engine.structural.oscillator import peak_displacements

Constant = Literal["ductility", "reduction", "strength"]
CONSTANTS: tuple[Constant, ...] = ("ductility", "reduction", "strength")
LARGEST_LEVEL = 50.0

_SCAN = 1.02 ** -np.arange(64.0)  # one pass tries strengths 2 % apart
_MOST_PASSES = 10
_REFINING_POINTS = 16


@dataclass(frozen=True, eq=False)
class InelasticSpectrum:
    """One row a level and one column a period. Strengths are per unit mass in m/s², displacements in m.

    `elastic` is the strength that just keeps each oscillator elastic. A collapse is an infinite displacement.
    """

    periods: Floats
    elastic: Floats
    strength: Floats
    displacement: Floats

    @property
    def ductility(self) -> Floats:
        """μ: peak over yield displacement. Below 1, the oscillator never yields."""
        return self.displacement * (2 * np.pi / self.periods) ** 2 / self.strength

    @property
    def reduction(self) -> Floats:
        """R: elastic over yield strength."""
        return self.elastic / self.strength


def inelastic_spectrum(
    motion: Motion,
    periods: ArrayLike,
    constant: Constant,
    levels: ArrayLike,
    hardening: float = 0.0,
    damping: float = 0.05,
) -> InelasticSpectrum:
    """`levels` are ductilities μ, reductions R, or yield strengths in m/s², as `constant` says.

    Where several strengths give one ductility, the largest is taken, as design needs.
    """
    require_one_of("constant", constant, CONSTANTS)
    wanted, held = (np.atleast_1d(np.asarray(each, dtype=np.float64)).ravel() for each in (periods, levels))
    if not (wanted.size and held.size):
        raise InputError("Give at least one period and one level.", "Hãy nhập ít nhất một chu kỳ và một mức.")
    if constant != "strength":
        for level in held:
            require_within(constant, level, 1, LARGEST_LEVEL)
    if motion.pga == 0:
        raise InputError("The accelerogram is zero throughout.", "Giản đồ gia tốc bằng 0 ở mọi thời điểm.")

    elastic = np.empty(wanted.size)
    strength, displacement = np.empty((2, held.size, wanted.size))
    for column, period in enumerate(wanted):
        elastic[column] = peak_displacements(motion, period, np.inf, 0, damping)[0] * (2 * np.pi / period) ** 2
        if constant == "ductility":
            strength[:, column] = _strengths_for(held, motion, period, elastic[column], hardening, damping)
        else:
            strength[:, column] = elastic[column] / held if constant == "reduction" else held
        displacement[:, column] = peak_displacements(motion, period, strength[:, column], hardening, damping)
    return InelasticSpectrum(wanted, elastic, strength, displacement)


def _strengths_for(
    targets: Floats, motion: Motion, period: float, elastic: float, hardening: float, damping: float
) -> Floats:
    """Ductility does not rise steadily as strength falls, so scan down from the elastic strength to the first hit."""

    def ductilities(strengths: Floats) -> Floats:
        peaks = peak_displacements(motion, period, strengths, hardening, damping).reshape(strengths.shape)
        return peaks * (2 * np.pi / period) ** 2 / strengths

    tried, reached = np.array([elastic]), np.array([1.0])
    while reached.max() < targets.max():
        if tried.size > _MOST_PASSES * _SCAN.size:
            raise NotAchievedError(
                "No strength gives a ductility of {level} at {period} s.",
                "Không có cường độ nào cho độ dẻo {level} tại chu kỳ {period} s.",
                level=targets.max(),
                period=period,
            )
        weaker = tried[-1] * _SCAN[1] * _SCAN
        tried, reached = np.r_[tried, weaker], np.r_[reached, ductilities(weaker)]

    rows = np.arange(targets.size)
    grid, found = np.tile(tried, (targets.size, 1)), np.tile(reached, (targets.size, 1))
    for _ in range(2):
        hit = np.argmax(found >= targets[:, None], axis=1)
        grid = np.linspace(grid[rows, np.maximum(hit - 1, 0)], grid[rows, hit], _REFINING_POINTS, axis=1)
        found = ductilities(grid)
        found[:, -1] = np.maximum(found[:, -1], targets)  # known to be a hit, whatever the rounding
    # The last strength short of the target is within 0.01 % of the hit, and never on the far side of a collapse.
    return np.asarray(grid[rows, np.maximum(np.argmax(found >= targets[:, None], axis=1) - 1, 0)])
