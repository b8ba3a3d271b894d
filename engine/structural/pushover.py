"""A pushover curve, and its bilinear idealisation."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from engine.errors import InputError
from engine.motion import Floats

_SECANT_AT = 0.6  # of the yield shear (FEMA 356, 3.3.3.2.4)
_INITIAL_AT = (0.4, 0.2, 0.1, 0.05, 0.025)  # of the peak shear
_STILL_STRAIGHT = 0.98  # secant stiffness over that at half the shear
_CLEARLY_BENT = 0.9  # secant over initial stiffness
_STRAIGHT = 0.002  # the area between curve and chord, as a share of the area under the chord
_UNLOADED = 0.001  # of the peak shear


@dataclass(frozen=True)
class Bilinear:
    """Base shear in N against roof displacement in m, fitted up to `end`. A straight curve yields at infinity."""

    stiffness: float
    yield_shear: float
    hardening: float
    end: float

    @property
    def yield_roof(self) -> float:
        return self.yield_shear / self.stiffness

    def shear_at(self, roof: ArrayLike) -> Floats:
        reach = np.asarray(roof, dtype=np.float64)
        elastic = np.minimum(reach, self.yield_roof)
        return np.asarray(self.stiffness * (elastic + self.hardening * (reach - elastic)))


@dataclass(frozen=True, eq=False)
class Pushover:
    """From the origin, with the roof moving forward: base shear in N, and displacements in m, one column a floor.

    `steps_dropped` counts the steps after the roof turned back, which the method cannot use.
    """

    shear: Floats
    floors: Floats
    steps_dropped: int = 0

    @classmethod
    def of(cls, shear: ArrayLike, floors: ArrayLike) -> "Pushover":
        """From the steps of an analysis, with the roof as the last floor, in any sign convention.

        A first step without shear is the state under gravity, and displacements count from it.
        """
        forces, moved = np.array(shear, dtype=np.float64), np.array(floors, dtype=np.float64)
        if forces.ndim != 1 or moved.ndim != 2 or len(moved) != forces.size or not np.isfinite(moved).all():
            raise InputError(
                "A pushover needs a base shear and every floor's displacement at each step.",
                "Phân tích đẩy dần cần có lực cắt đáy và chuyển vị của mọi tầng ở từng bước.",
            )
        if not (np.isfinite(forces).all() and forces.any() and moved[:, -1].any()):
            raise _no_curve()
        reach = np.abs(moved[:, -1])
        if forces.size > 1 and reach[0] > reach[1:].max():
            raise InputError(
                "The roof displacement is largest in the first row: list the steps from first to last.",
                "Chuyển vị đỉnh lớn nhất lại ở dòng đầu: hãy xếp các bước từ đầu đến cuối.",
            )
        if abs(forces[0]) <= _UNLOADED * np.abs(forces).max():
            forces, moved = forces[1:] - forces[0], moved[1:] - moved[0]
        started = np.abs(forces) > _UNLOADED * np.abs(forces).max()
        first = int(np.argmax(started & (moved[:, -1] != 0)))
        forces = np.r_[0.0, forces[first:] * np.sign(forces[first])]
        moved = np.vstack([np.zeros(moved.shape[1]), moved[first:] * np.sign(moved[first, -1])])
        if not (moved[1, -1] > 0 and forces[1] > 0):
            raise _no_curve()
        turned = np.flatnonzero(np.diff(moved[:, -1]) < 0)
        kept = int(turned[0]) + 1 if turned.size else forces.size
        return cls(forces[:kept], moved[:kept], forces.size - kept)

    @property
    def roof(self) -> Floats:
        return self.floors[:, -1]

    @property
    def end(self) -> float:
        return float(self.roof[-1])

    @cached_property
    def _initial_shear(self) -> float:
        """High on the straight part, where a table's rounding matters least. Hardening may put the peak far above."""
        tried = [share * float(self.shear.max()) for share in _INITIAL_AT]
        return next(
            (each for each in tried if self._secant(each) >= _STILL_STRAIGHT * self._secant(each / 2)), tried[-1]
        )

    @property
    def initial_stiffness(self) -> float:
        return self._secant(self._initial_shear)

    @property
    def initial_shape(self) -> Floats:
        return self.floors_at(self._initial_shear / self.initial_stiffness)

    @property
    def knee(self) -> float:
        """The first roof displacement at which the curve has clearly bent; else its end."""
        loaded = np.maximum.accumulate(self.shear) > self._initial_shear
        bent = loaded & (self.shear < _CLEARLY_BENT * self.initial_stiffness * self.roof)
        return float(self.roof[np.argmax(bent)]) if bent.any() else self.end

    def floors_at(self, roof: float) -> Floats:
        """Linear between steps. Beyond the end, the trend of the curve's last twentieth goes on."""
        if roof <= self.end:
            return np.array([np.interp(roof, self.roof, floor) for floor in self.floors.T])
        trend = (self.floors[-1] - self.floors_at(0.95 * self.end)) / (0.05 * self.end)
        return np.asarray(self.floors[-1] + (roof - self.end) * trend)

    def idealised(self, end: float) -> Bilinear:
        """The two lines with the curve's area up to `end`. The first crosses the curve at 60 % of the yield shear.

        The second ends on the curve, unless that would put the yield shear above the curve's peak.
        """
        before = int(np.searchsorted(self.roof, end))
        last = float(np.interp(end, self.roof[: before + 1], self.shear[: before + 1]))
        roof, shear = np.r_[self.roof[:before], end], np.r_[self.shear[:before], last]
        double_area = 2 * float(np.trapezoid(shear, roof))
        bulge = double_area - last * end
        # Equal area asks that Vy·end − last·uy = bulge, which is linear along each step of the curve.
        surplus = (shear * end - last * roof) / _SECANT_AT - bulge
        yield_shear = float(shear.max())
        if bulge > 0 and (crossed := int(np.argmax(surplus >= 0))):
            pair = slice(crossed - 1, crossed + 1)
            yield_shear = min(yield_shear, float(np.interp(0, surplus[pair], shear[pair])) / _SECANT_AT)
        stiffness = self._secant(_SECANT_AT * yield_shear)
        yield_roof = yield_shear / stiffness
        if bulge <= _STRAIGHT * last * end or yield_roof >= end or double_area >= stiffness * end**2:
            return Bilinear(double_area / end**2, math.inf, 0.0, end)
        rise = (double_area - yield_shear * end) / (end - yield_roof) - yield_shear
        return Bilinear(stiffness, yield_shear, max(rise / (end - yield_roof) / stiffness, -1.0), end)

    def _secant(self, shear: float) -> float:
        """The stiffness to the point where the curve first reaches `shear`."""
        after = int(np.argmax(self.shear >= shear))
        pair = slice(after - 1, after + 1)
        return float(shear / np.interp(shear, self.shear[pair], self.roof[pair]))


def _no_curve() -> InputError:
    return InputError(
        "No step has both a base shear and a roof displacement.",
        "Không có bước nào có cả lực cắt đáy và chuyển vị đỉnh khác 0.",
    )
