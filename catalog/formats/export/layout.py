"""What every writer takes, and the numbers as they all write them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.motion import Direction, Floats, Motion
from engine.text import Text
from engine.units import unit_in_si

ANY_UNIT = ("g", "m/s2", "cm/s2", "mm/s2")
TIME = "%.12g"
VALUE = "%.8e"  # nine digits: a peak keeps its margin, and the integrals do not drift


@dataclass(frozen=True)
class Trace:
    """One component of one analysis, already scaled. It holds no text of the user's, so none can reach a script."""

    analysis: int
    direction: Direction
    motion: Motion

    @property
    def name(self) -> str:
        return f"GM{self.analysis}{self.direction}"

    @property
    def step(self) -> str:
        return np.format_float_positional(self.motion.dt, trim="-")

    def values(self, unit: str) -> Floats:
        return self.motion.acceleration / unit_in_si(unit)

    def timed(self, unit: str) -> Floats:
        """Time and acceleration in turn."""
        return with_times(self.motion, self.values(unit))

    def heading(self, unit: str) -> str:
        return f"{self.name}: acceleration in {unit}, dt = {self.step} s, {self.motion.npts} samples, already scaled"


@dataclass(frozen=True)
class Program:
    """`units` are those it can take, its customary one first. `steps` say what to do with the files."""

    title: str
    units: tuple[str, ...]
    write: Callable[[Sequence[Trace], str], dict[str, bytes]]
    steps: tuple[Text, ...]
    needs_factor: bool = True


def with_times(motion: Motion, values: Floats) -> Floats:
    return np.column_stack([motion.times(), values]).ravel()


def rows(numbers: Floats, item: str, per_line: int = 1, separator: str = "") -> str:
    """Lines of `per_line` items, the last perhaps shorter. `item` is a %-template for one number or several."""
    whole, rest = divmod(numbers.size // item.count("%"), per_line)
    template = (separator.join([item] * per_line) + "\n") * whole + separator.join([item] * rest) + "\n" * bool(rest)
    return template % tuple(numbers.tolist())


def for_windows(content: str) -> bytes:
    return content.replace("\n", "\r\n").encode("ascii")
