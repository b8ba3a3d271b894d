"""Modal pushover analysis (Chopra and Goel 2002)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.motion import Floats, Motion
from engine.periods import LONGEST_PERIOD_S
from engine.structural.oscillator import SHORTEST_PERIOD_S, peak_displacements
from engine.structural.pushover import Bilinear, Pushover

_SETTLED = 1.01  # a demand this close to the end of the fit needs no new one


@dataclass(frozen=True)
class Mode:
    """`roof_participation` is Γ·φ at the roof, and `effective_mass` is M* in kg. `damping` is a fraction."""

    number: int
    pushover: Pushover
    roof_participation: float
    effective_mass: float
    damping: float = 0.05

    def __post_init__(self) -> None:
        if not (0 < self.effective_mass < math.inf and 0 < abs(self.roof_participation) < math.inf):
            raise InputError(
                "Mode {number} needs an effective mass above zero, and a roof that moves.",
                "Dạng dao động {number} phải có khối lượng hữu hiệu lớn hơn 0 và chuyển vị đỉnh khác 0.",
                number=self.number,
            )

    def period(self, stiffness: float) -> float:
        """Of the single-degree system, F/L = Vb/M* against D = ur/(Γ·φ), for a curve of this slope in N/m."""
        return 2 * math.pi * math.sqrt(self.effective_mass / (stiffness * abs(self.roof_participation)))


@dataclass(frozen=True, eq=False)
class Demands:
    """Peak displacements in m, one row a record: of each floor, and across each storey. NaN is not known."""

    floors: Floats
    drifts: Floats


@dataclass(frozen=True, eq=False)
class ModeResponse:
    """`roof` is each record's target roof displacement in m; infinite where the single-degree system collapses."""

    mode: Mode
    bilinear: Bilinear
    roof: Floats

    @property
    def period(self) -> float:
        return self.mode.period(self.bilinear.stiffness)

    def demands(self, extrapolate: bool = False) -> Demands:
        """Read off the pushover. Not known beyond its end, unless asked for; never after a collapse."""
        curve = self.mode.pushover
        floors = np.full((self.roof.size, curve.floors.shape[1]), np.nan)
        for row, roof in enumerate(self.roof):
            if roof <= curve.end or (extrapolate and math.isfinite(roof)):
                floors[row] = curve.floors_at(roof)
        return Demands(floors, np.diff(floors, axis=1, prepend=0.0))


def participation(masses: Floats, shape: Floats) -> tuple[float, float]:
    """Γ·φ at the roof, and M* = Γ·L, where L = Σmφ and Γ = L/Σmφ². The shape's scale does not matter."""
    excitation = float(masses @ shape)
    factor = excitation / float(masses @ shape**2)
    return factor * float(shape[-1]), factor * excitation


def respond(mode: Mode, motions: Sequence[Motion], whole_curve: bool = False) -> ModeResponse:
    """One idealisation serves all the motions. It is fitted as far as their largest demand, or to the whole curve.

    The demand depends on the fit, so the fit starts at the curve's knee and is lengthened until it holds the demand.
    """
    curve = mode.pushover
    end = curve.end if whole_curve else curve.knee
    while True:
        bilinear = curve.idealised(end)
        period = mode.period(bilinear.stiffness)
        if not SHORTEST_PERIOD_S <= period <= LONGEST_PERIOD_S:
            raise InputError(
                "The curve and the mass of mode {number} give a period of {period:.3g} s: check their units.",
                "Đường cong và khối lượng của dạng {number} cho chu kỳ {period:.3g} s: hãy kiểm tra đơn vị.",
                number=mode.number,
                period=period,
            )
        strength = bilinear.yield_shear / mode.effective_mass
        peaks = [peak_displacements(each, period, strength, bilinear.hardening, mode.damping)[0] for each in motions]
        roof = abs(mode.roof_participation) * np.array(peaks)
        if end == curve.end or roof.max() <= _SETTLED * end:
            return ModeResponse(mode, bilinear, roof)
        end = min(float(roof.max()), curve.end)


def combined(modes: Sequence[Demands]) -> Demands:
    """By the square root of the sum of squares. Drifts are combined themselves, not taken from combined floors."""
    return Demands(
        np.linalg.norm([mode.floors for mode in modes], axis=0), np.linalg.norm([mode.drifts for mode in modes], axis=0)
    )
