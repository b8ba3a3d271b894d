"""What every writer takes, and the numbers as they all write them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.motion import Direction, Floats, Motion
from engine.text import Text
from engine.units import unit_in_si

ANY_UNIT = ("g", "m/s2", "cm/s2", "mm/s2")
TIME = "%.12g"
VALUE = "%.8e"  # nine digits: a peak keeps its margin, and the integrals do not drift
WITHIN_MOTION = Text(
    "Under a soil model, a fixed base takes the within motion at that depth, which a site response analysis must give "
    "first.",
    "Với mô hình có nền đất, biên đáy cứng nhận chuyển động trong lòng đất (within) tại độ sâu đó, cần xác định trước "
    "bằng phân tích phản ứng nền.",
)


@dataclass(frozen=True)
class Trace:
    """One component of one analysis, already scaled.

    `remark` states an artificial record's origin, and `prefix` goes before its name. Both hold only characters
    that are harmless in a script.
    """

    analysis: int
    direction: Direction
    motion: Motion
    remark: str = ""
    prefix: str = ""

    @property
    def case_name(self) -> str:
        return f"{self.prefix}GM{self.analysis}"

    @property
    def name(self) -> str:
        return self.case_name + self.direction

    @property
    def step(self) -> str:
        return plain_number(self.motion.dt)

    def values(self, unit: str) -> Floats:
        return self.motion.acceleration / unit_in_si(unit)

    def timed(self, unit: str) -> Floats:
        """Time and acceleration in turn."""
        return with_times(self.motion, self.values(unit))

    def heading(self, unit: str) -> str:
        facts = f"acceleration in {unit}, dt = {self.step} s, {self.motion.npts} samples, already scaled"
        return self.with_remark(f"{self.name}: {facts}")

    def with_remark(self, line: str) -> str:
        return f"{line} {self.remark}" if self.remark else line


@dataclass(frozen=True)
class Program:
    """`units` are those it can take, its customary one first. `steps` say what to do with the files.

    `factor_by` is what decides the factor to enter: the model's unit of length, the unit of acceleration that a dialog
    shows, or nothing, where the program reads g. `at_rock` says how a soil model takes an outcrop motion at its base.
    `reads_by_region` marks the Windows programs, whose decimal mark may follow the computer's regional settings,
    and `is_untried` those in which the files were never opened.
    """

    title: str
    units: tuple[str, ...]
    write: Callable[[Sequence[Trace], str], dict[str, bytes]]
    steps: tuple[Text, ...]
    factor_by: Literal["length", "dialog", "nothing"] = "length"
    at_rock: Text | None = None
    reads_by_region: bool = False
    is_untried: bool = False


def plain_number(value: float, decimal_mark: str = ".") -> str:
    """To twelve digits, with no exponent."""
    return np.format_float_positional(float(f"{value:.12g}"), trim="-").replace(".", decimal_mark)


def with_times(motion: Motion, values: Floats) -> Floats:
    return np.column_stack([motion.times(), values]).ravel()


def rows(numbers: Floats, item: str, per_line: int = 1, separator: str = "") -> str:
    """Lines of `per_line` items, the last perhaps shorter. `item` is a %-template for one number or several."""
    whole, rest = divmod(numbers.size // item.count("%"), per_line)
    template = (separator.join([item] * per_line) + "\n") * whole + separator.join([item] * rest) + "\n" * bool(rest)
    return template % tuple(numbers.tolist())


def for_windows(content: str) -> bytes:
    return content.replace("\n", "\r\n").encode("ascii")
