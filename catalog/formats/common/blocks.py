"""Blocks of numbers in text: free-form or in fixed fields. A fault is named with its line."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from catalog.formats.common.limits import MAX_SAMPLES, require_sample_count
from catalog.formats.common.reading import line_error, quoted
from engine.errors import InputError
from engine.motion import Floats

_RUN_TOGETHER = re.compile(r"(?<=\d)(?=[-+]\d*\.)")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_BARE_EXPONENT = re.compile(r"(\.\d+)([+-]\d{3})(?![\d.])")  # Fortran drops the E of a three-digit exponent
_LARGEST_VALUE = 1e30


def split_values(written: str) -> list[str]:
    """Numbers apart at white space, and where a sign is all that parts them."""
    return split_run_together(written).split()


def split_run_together(written: str) -> str:
    return _RUN_TOGETHER.sub(" ", written)


def parse_values(block: str, first_line: int, columns: int = 1) -> Floats:
    """All the numbers of a block of lines, apart at white space or run together. They make `columns` series."""
    if (values := _spaced_values(block, columns)) is None:
        mended = _mended(block)
        if (values := _spaced_values(mended.replace("D", "e").replace("d", "e"), columns)) is None:
            rows = [line.split() for line in mended.split("\n")]
            return parse_cells(rows, range(first_line, first_line + len(rows)))
    return values


def _mended(written: str) -> str:
    return split_run_together(_BARE_EXPONENT.sub(r"\1e\2", written))


def _spaced_values(block: str, columns: int) -> Floats | None:
    """Arrow parses four times as fast as Python or NumPy, and lets other threads run meanwhile."""
    import pyarrow.compute as pc

    if not (block := block.strip()):
        return np.empty(0)
    words = pc.ascii_split_whitespace(arrow_text(block)).values
    require_sample_count(len(words) / columns)
    return sound_numbers(words)


def arrow_text(written: str) -> Any:
    """An Arrow array of this one text. Going through buffers keeps Arrow from importing pandas."""
    import pyarrow as pa

    encoded = written.encode()
    offsets = pa.py_buffer(np.array([0, len(encoded)], np.int32))
    return pa.Array.from_buffers(pa.string(), 1, [None, offsets, pa.py_buffer(encoded)])


def sound_numbers(words: Any) -> Floats | None:
    """The values of an Arrow array of words, or None unless each is a number of a possible size."""
    import pyarrow as pa

    try:
        numbers = words.cast(pa.float64())
    except pa.ArrowInvalid:
        return None
    return _if_sound(np.frombuffer(numbers.buffers()[1], np.float64, len(numbers)))


def parse_columns(lines: Sequence[str], columns: int, first_line: int) -> Floats:
    """A table with `columns` numbers on each line, as one row for each column."""
    values = parse_values("\n".join(lines), first_line, columns)
    widths = [len(line.split()) for line in lines]
    if sum(widths) != values.size:  # some run together
        widths = [len(_mended(line).split()) for line in lines]
    for number, found in enumerate(widths, first_line):
        if found not in (0, columns):
            raise ragged_line(number, found, columns)
    return values.reshape(-1, columns).T


def parse_fixed(lines: Sequence[str], width: int, first_line: int) -> Floats:
    """Numbers in fields `width` characters wide, which may touch."""
    lines = [line.rstrip() for line in lines]
    if sum(map(len, lines)) > 3 * MAX_SAMPLES * width:  # with its times, or its velocity and displacement
        require_sample_count(MAX_SAMPLES + 1)
    misaligned = [index for index, line in enumerate(lines) if len(line) % width]
    if misaligned and not any(lines[misaligned[0] + 1 :]) and misaligned[0]:
        raise cut_in_a_number(first_line + misaligned[0])
    if misaligned:  # an editor has trimmed or respaced the lines
        return parse_values("\n".join(lines), first_line)
    rows = [[line[start : start + width] for start in range(0, len(line), width)] for line in lines]
    return parse_cells(rows, range(first_line, first_line + len(rows)))


def field_width(line: str, usual: int) -> int:
    """The width of the fields on a line of decimals, where the header gives no format."""
    width, rest = divmod(len(line.rstrip()), line.count(".") or 1)
    return width if "." in line and not rest else usual


def parse_cells(rows: Sequence[Sequence[str]], lines: Sequence[int]) -> Floats:
    """The cells of `rows`, which stand on `lines`, as one series."""
    cells = [cell for row in rows for cell in row]
    joined = "".join(cells)
    if joined.isascii() and "_" not in joined:  # Python would take "1_0" and digits of other scripts
        try:
            if (values := _if_sound(np.fromiter(map(float, cells), np.float64, len(cells)))) is not None:
                return values
        except ValueError:
            pass
    return np.array([_value(cell.strip(), line) for row, line in zip(rows, lines, strict=True) for cell in row])


def _if_sound(values: Floats) -> Floats | None:
    return values if (np.abs(values) < _LARGEST_VALUE).all() else None


def _value(cell: str, line: int) -> float:
    if not cell:
        raise line_error(line, "a value is missing.", "thiếu một giá trị.")
    if not _NUMBER.fullmatch(cell):
        raise line_error(line, "{value} is not a number.", "{value} không phải là số.", value=quoted(cell))
    value = float(cell.lower().replace("d", "e"))
    if abs(value) >= _LARGEST_VALUE:
        raise line_error(line, "{value} is far too large.", "{value} là giá trị quá lớn.", value=quoted(cell))
    return value


def require_whole_ending(written: str) -> None:
    """Refuse a file that stops inside its last number, as far as the form of the numbers before it shows."""
    if written[-1:].isspace():
        return
    rows = [split_values(re.sub(r'[;"]|,(?=.*\.)', " ", line)) for line in written[-6000:].split("\n")[1:]][-60:]
    if not rows or not rows[-1]:
        return
    *above, last = [row[len(rows[-1]) - 1] for row in rows if len(row) >= len(rows[-1])]
    usual = _form(above[-1]) if above else ""
    alike = list(takewhile(lambda number: _form(number) == usual, reversed(above)))
    # Free-form writers drop final zeros, so a short number proves something only where others keep theirs.
    is_fixed = len(alike) >= 8 and len(usual) > 3 and ("e" in usual or any(number[-1] == "0" for number in alike))
    is_typed_zero = last in ("0", "0.0") and "e" in usual
    if is_fixed and _form(last) != usual and usual.startswith(_form(last)) and not is_typed_zero:
        raise cut_in_a_number(written.count("\n") + 1)


def _form(number: str) -> str:
    """What follows the whole part, with every digit and every sign alike: "-1.25E+01" gives ".00e-00"."""
    return re.sub(r"\d", "0", number.lower().replace("+", "-")).lstrip("-0")


def cut_in_a_number(line: int) -> InputError:
    return line_error(
        line,
        "the file stops in the middle of a number: it is cut short. If it is whole, add a line break at its end.",
        "tệp dừng giữa chừng một con số: tệp bị cắt cụt. Nếu tệp vẫn đầy đủ, hãy thêm dấu xuống dòng ở cuối.",
    )


def ragged_line(line: int, found: int, width: int) -> InputError:
    return line_error(
        line,
        "it has {found} value(s) where the others have {width}: one is missing or extra, or the file is cut short.",
        "có {found} giá trị trong khi các dòng khác có {width}: thiếu hoặc thừa giá trị, hoặc tệp bị cắt cụt.",
        found=found,
        width=width,
    )
