"""The time-history load cases of a suite: one for each record, with steps that cover it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from catalog.formats.export.layout import Trace, plain_number
from engine.periods import Band
from engine.units import unit_in_si

CaseType = Literal["nonlinear", "modal"]

DAMPING = 0.05
AXES = {"X": "U1", "Y": "U2", "Z": "U3"}
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "micron": 1e-6, "in": 0.0254, "ft": 0.3048}


def unit_factor(unit: str, length_unit: str) -> float:
    """What turns accelerations in `unit` into `length_unit` per s²."""
    return float(f"{unit_in_si(unit) / METRES[length_unit]:.9g}")


@dataclass(frozen=True)
class LoadCase:
    """The components that act together in one analysis."""

    traces: tuple[Trace, ...]

    @property
    def name(self) -> str:
        return self.traces[0].case_name

    @property
    def step_s(self) -> float:
        """The finest of its components', so that no peak is stepped over."""
        return min(trace.motion.dt for trace in self.traces)

    @property
    def steps(self) -> int:
        """Enough to pass the end of its longest component."""
        return math.ceil(max(trace.motion.duration for trace in self.traces) / self.step_s - 1e-6) + 1


def load_cases(traces: Sequence[Trace]) -> list[LoadCase]:
    analyses = dict.fromkeys(trace.analysis for trace in traces)
    return [LoadCase(tuple(trace for trace in traces if trace.analysis == number)) for number in analyses]


@dataclass(frozen=True)
class CaseSettings:
    """What the cases share. `unit` is that of the functions' values.

    Direct integration has Rayleigh damping of 5 % at the two `damped_periods`, in s. `initial_case` is the nonlinear
    case that they start from, and `geometry` its treatment of large displacements, as its program spells it.
    """

    kind: CaseType
    unit: str
    damped_periods: Band
    initial_case: str = ""
    geometry: str = ""
    modal_case: str = ""
    length_unit: str = "m"
    decimal_mark: str = "."

    @property
    def factor(self) -> float:
        return unit_factor(self.unit, self.length_unit)

    @property
    def rayleigh(self) -> tuple[float, float]:
        """The coefficients of mass, in 1/s, and of stiffness, in s."""
        first, second = (2 * math.pi / period for period in self.damped_periods)
        return 2 * DAMPING * first * second / (first + second), 2 * DAMPING / (first + second)

    @property
    def least_damping(self) -> float:
        """The lowest damping ratio between the two periods."""
        return math.sqrt(math.prod(self.rayleigh))

    def number(self, value: float) -> str:
        return plain_number(value, self.decimal_mark)
