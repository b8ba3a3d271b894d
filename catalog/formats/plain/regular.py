"""The fast way through a body of plain numbers. Whatever is irregular is left to the line-by-line reader."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.formats.common.blocks import arrow_text, sound_numbers, split_run_together
from engine.motion import Floats

_NUMBER_BYTES = b"0123456789.eE+-\n \t"
_SURELY_DECIMAL_COMMA = re.compile(r"(?<![\d,])0,\d|,\d{4}")


def regular_numbers(body: str, separator: str) -> tuple[Floats, NDArray[np.int32]] | None:
    """All the values, and how many stand on each line. `separator` is " " for any white space."""
    import pyarrow.compute as pc

    if separator != "," and "," in body and "." not in body and _SURELY_DECIMAL_COMMA.search(body):
        body = body.replace(",", ".")
    if not body.isascii() or body.encode().translate(None, _NUMBER_BYTES + separator.encode()):
        return None
    lines = pc.split_pattern(arrow_text(body.rstrip()), "\n").values
    if separator != " ":
        cells = pc.split_pattern(lines, separator)
        widths = np.diff(_offsets(cells))
        values = sound_numbers(pc.ascii_trim_whitespace(cells.values)) if np.ptp(widths) == 0 else None
        return None if values is None else (values, widths)
    lines = pc.ascii_trim_whitespace(lines)
    filled = np.diff(_offsets(lines)) > 0
    cells = pc.ascii_split_whitespace(lines)
    widths = np.diff(_offsets(cells)) * filled
    words = cells.values if filled.all() else pc.ascii_split_whitespace(arrow_text(body.strip())).values
    if (values := sound_numbers(words)) is not None:
        return values, widths
    apart = split_run_together(body)
    return regular_numbers(apart, separator) if len(apart) > len(body) else None


def _offsets(array: Any) -> NDArray[np.int32]:
    """Where each item of a new Arrow array of texts or lists starts, and where the last ends."""
    return np.frombuffer(array.buffers()[1], np.int32, len(array) + 1)
