"""A table of results that the terminal, the web page, CSV files and JSON all show alike."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from engine.text import Text

Value = str | Text | float | None
MM_PER_M = 1000.0


@dataclass(frozen=True)
class Table:
    """`columns` maps each key, which carries its unit, to a heading. None is a value that is not known."""

    title: Text
    columns: dict[str, Text]
    rows: tuple[tuple[Value, ...], ...]

    @classmethod
    def of(cls, title: Text, columns: dict[str, Text], rows: Iterable[Sequence[Value]]) -> "Table":
        return cls(title, columns, tuple(tuple(map(known, row)) for row in rows))

    def entries(self) -> list[dict[str, Value]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


def known(value: Value) -> Value:
    """None in place of NaN or infinity, which JSON cannot hold."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value


def number_format(value: float) -> str:
    """Four significant digits, five from 100 up, and never a power of ten for a force or a moment."""
    return ".4g" if abs(value) < 100 else ".5g" if not 1e4 <= abs(value) < 1e12 else ".0f"


def listed(values: Iterable[float]) -> list[Value]:
    return [known(value) for value in values]
