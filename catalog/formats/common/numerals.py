"""Numbers as people write them: with a decimal point or a decimal comma, with or without thousands."""

import math
import re
from collections.abc import Iterable

_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eEdD][+-]?\d+)?",
        re.ASCII,
    )
    for mark, thousands in (".,", ",.")
}
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans("dD,", "ee.", ". '"),
}


def is_number(written: str) -> bool:
    return any(pattern.fullmatch(written) for pattern in _WRITTEN_WITH.values())


def ambiguous_mark(written: str) -> str | None:
    """The mark in "1.234" or "1,234", which may set off decimals or thousands; None for any other text."""
    match = _AMBIGUOUS.fullmatch(written)
    return match[1] if match else None


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    marks: set[str] = set()
    for cell in cells:
        fitting = [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(cell)]
        if len(fitting) == 1:
            marks.update(fitting)
    return marks


def parse_number(written: str, marks: Iterable[str] = ".,") -> float | None:
    """The finite value of `written` under the first of the decimal `marks` that fits it."""
    for mark in marks:
        if _WRITTEN_WITH[mark].fullmatch(written):
            value = float(written.translate(_TO_PYTHON[mark]))
            return value if math.isfinite(value) else None
    return None
