"""Target spectra: the elastic spectrum of TCVN 9386, or a table from a site study."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.errors import InputError, require_one_of, require_within
from engine.motion import Floats
from engine.periods import Band
from engine.units import G

GROUND_TYPES = ("A", "B", "C", "D", "E")
ANNEX_A_END_S = 10.0
LARGEST_TABLE_ORDINATE_G = 6.0


class Shape(NamedTuple):
    """The soil factor and the corner periods. `te` is where Annex A's displacement branch starts."""

    s: float
    tb: float
    tc: float
    td: float
    te: float | None = None


_HORIZONTAL = {
    1: {
        "A": Shape(1.0, 0.15, 0.4, 2.0, 4.5),
        "B": Shape(1.2, 0.15, 0.5, 2.0, 5.0),
        "C": Shape(1.15, 0.20, 0.6, 2.0, 6.0),
        "D": Shape(1.35, 0.20, 0.8, 2.0, 6.0),
        "E": Shape(1.4, 0.15, 0.5, 2.0, 6.0),
    },
    2: {
        "A": Shape(1.0, 0.05, 0.25, 1.2),
        "B": Shape(1.35, 0.05, 0.25, 1.2),
        "C": Shape(1.5, 0.10, 0.25, 1.2),
        "D": Shape(1.8, 0.10, 0.30, 1.2),
        "E": Shape(1.6, 0.05, 0.25, 1.2),
    },
}
# The vertical spectrum has no soil factor: avg/ag stands in its place.
_VERTICAL = {1: Shape(0.90, 0.05, 0.15, 1.0), 2: Shape(0.45, 0.05, 0.15, 1.0)}


def damping_correction(damping: float) -> float:
    """η = sqrt(10 / (5 + ξ%)), at least 0.55."""
    return max(0.55, float(np.sqrt(10 / (5 + 100 * damping))))


def require_ground_type(ground: str) -> None:
    if ground in ("S1", "S2"):
        raise InputError(
            "{--ground} {ground} has no code spectrum: it needs a site study, given with {--target}.",
            "Nền loại {ground} không có phổ theo tiêu chuẩn: cần nghiên cứu riêng và nhập phổ mục tiêu từ tệp.",
            ground=ground,
        )
    require_one_of("--ground", ground, GROUND_TYPES)


@dataclass(frozen=True)
class CodeSpectrum:
    """Se(T) of clauses 3.2.2.2 and 3.2.2.3. `ag_g` is γI·agR.

    Beyond 4 s, the horizontal Type 1 spectrum follows Annex A. Type 2 does so with `annex_a_for_type_2`, as in the
    2025 edition, and otherwise continues its 1/T² branch.
    """

    ag_g: float
    ground: str
    spectrum_type: int = 1
    vertical: bool = False
    kind: Literal["code"] = "code"
    annex_a_for_type_2: bool = False

    def __post_init__(self) -> None:
        require_within("ag", self.ag_g, 1e-4, 3, "g")
        require_ground_type(self.ground)
        require_one_of("--spectrum-type", self.spectrum_type, (1, 2))

    @property
    def shape(self) -> Shape:
        if self.vertical:
            return _VERTICAL[self.spectrum_type]
        shape = _HORIZONTAL[self.spectrum_type][self.ground]
        return shape._replace(te=_HORIZONTAL[1][self.ground].te) if self.annex_a_for_type_2 else shape

    @property
    def pga(self) -> float:
        """ag·S, or avg, in m/s²."""
        return self.ag_g * G * self.shape.s

    @property
    def corner_periods(self) -> tuple[float, ...]:
        _, tb, tc, td, te = self.shape
        # Annex A does not join the 1/T² branch exactly, so both sides of TE count.
        return (tb, tc, td) if te is None else (tb, tc, td, te, te * (1 + 1e-9), ANNEX_A_END_S)

    def acceleration(self, periods: ArrayLike, damping: float = 0.05) -> Floats:
        """Se in m/s²."""
        _, tb, tc, td, te = self.shape
        period = np.asarray(periods, dtype=np.float64)
        plateau = (3.0 if self.vertical else 2.5) * damping_correction(damping)
        falling = plateau * tc / np.maximum(period, tc) * td / np.maximum(period, td)
        amplification = np.where(period < tb, 1 + period / tb * (plateau - 1), falling)
        if te is not None:
            displacement = 0.025 * tc * td * np.interp(period, [te, ANNEX_A_END_S], [plateau, 1])
            annex = displacement * (2 * np.pi / np.maximum(period, te)) ** 2
            amplification = np.where(period > te, annex, amplification)
        return np.asarray(self.pga * amplification)


@dataclass(frozen=True)
class TableSpectrum:
    """A 5 % spectrum given at rising periods, never extrapolated. `pga_g` stands in for ag·S.

    Between two rows it is the straight line that a spreadsheet draws. On a falling branch that lies above the
    log-log curve, so a coarse table errs on the safe side.
    """

    periods_s: tuple[float, ...]
    sa_g: tuple[float, ...]
    pga_g: float
    source: str = ""
    kind: Literal["table"] = "table"
    vertical: bool = False  # known to be, by its file's title or by its shape

    def __post_init__(self) -> None:
        periods = np.array(self.periods_s)
        if periods.size < 2 or periods.size != len(self.sa_g) or periods[0] < 0 or not (np.diff(periods) > 0).all():
            raise InputError(
                "A target needs two or more rows, with periods that rise from 0 or more.",
                "Phổ mục tiêu cần ít nhất hai dòng, với chu kỳ không âm và tăng dần.",
            )
        for ordinate in self.sa_g:
            require_within("Sa", ordinate, 1e-7, LARGEST_TABLE_ORDINATE_G, "g")
        require_within("--pga", self.pga_g, 1e-4, 3, "g")

    @property
    def pga(self) -> float:
        return self.pga_g * G

    @property
    def corner_periods(self) -> tuple[float, ...]:
        return self.periods_s

    def require_cover(self, band: Band) -> None:
        first, last = self.periods_s[0], self.periods_s[-1]
        if band[0] < first * (1 - 1e-9) or band[1] > last * (1 + 1e-9):
            raise InputError(
                "The target {source} covers {first} to {last} s, but {low:.4g} to {high:.4g} s is needed. "
                "It is never extrapolated: add rows to it.",
                "Phổ mục tiêu {source} chỉ có từ {first} đến {last} s, trong khi cần từ {low:.4g} đến {high:.4g} s. "
                "Phổ không được ngoại suy: hãy bổ sung số liệu.",
                source=self.source,
                first=first,
                last=last,
                low=band[0],
                high=band[1],
            )

    def acceleration(self, periods: ArrayLike, damping: float = 0.05) -> Floats:
        if damping != 0.05:
            raise InputError(
                "A target from a file is for 5 % damping only.", "Phổ mục tiêu từ tệp chỉ dùng cho tỷ số cản 5 %."
            )
        period = np.asarray(periods, dtype=np.float64)
        self.require_cover((float(period.min()), float(period.max())))
        return np.asarray(np.interp(period, self.periods_s, self.sa_g) * G)


Target = CodeSpectrum | TableSpectrum
