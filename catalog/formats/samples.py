"""Blocks of samples: parsed fast, counted against their header, and brought to m/s²."""

import re
from collections.abc import Sequence

import numpy as np

from catalog.formats.headings import normal_unit
from catalog.formats.limits import require_sample_count
from catalog.formats.reading import line_error, not_an_accelerogram, quoted
from engine.errors import InputError
from engine.motion import Floats, Motion
from engine.text import Text, text
from engine.units import ACCELERATION_UNITS, G

VELOCITY = text("a velocity record", "bản ghi vận tốc")
DISPLACEMENT = text("a displacement record", "bản ghi chuyển vị")
SPECTRUM = text("a spectrum table", "bảng phổ")

# Files state more units than --unit offers.
STATED_UNITS = ACCELERATION_UNITS | {
    "mg": G / 1000, "%g": G / 100, "g/10": G / 10, "um/s2": 1e-6, "nm/s2": 1e-9, "in/s2": 0.0254, "ft/s2": 0.3048,
}  # fmt: skip

_RUN_TOGETHER = re.compile(r"(?<=\d)(?=[-+]\d*\.)")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_BARE_EXPONENT = re.compile(r"(\.\d+)([+-]\d{3})(?![\d.])")  # Fortran drops the E of a three-digit exponent
_LARGEST_VALUE = 1e30


def split_values(written: str) -> list[str]:
    """Numbers apart at white space, and where a sign is all that parts them."""
    return _RUN_TOGETHER.sub(" ", written).split()


def parse_values(block: str, first_line: int) -> Floats:
    """All the numbers of a block of lines, apart at white space or run together."""
    if (values := _converted(block.split()) if "_" not in block else None) is None:
        mended = _BARE_EXPONENT.sub(r"\1e\2", block).replace("D", "e").replace("d", "e")
        if "_" in block or (values := _converted(split_values(mended))) is None:
            rows = [split_values(_BARE_EXPONENT.sub(r"\1e\2", line)) for line in block.split("\n")]
            return parse_cells(rows, range(first_line, first_line + len(rows)))
    return values


def parse_fixed(lines: Sequence[str], width: int, first_line: int) -> Floats:
    """Numbers in fields `width` characters wide, which may touch."""
    rows = [[line[start : start + width] for start in range(0, len(line.rstrip()), width)] for line in lines]
    return parse_cells(rows, range(first_line, first_line + len(rows)))


def parse_cells(rows: Sequence[Sequence[str]], lines: Sequence[int]) -> Floats:
    """The cells of `rows`, which stand on `lines`, as one series."""
    cells = [cell for row in rows for cell in row]
    if "_" not in "".join(cells) and (values := _converted(cells)) is not None:
        return values
    return np.array([_value(cell.strip(), line) for row, line in zip(rows, lines, strict=True) for cell in row])


def _converted(cells: Sequence[str]) -> Floats | None:
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None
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
    forms = [
        re.sub(r"\d", "0", value).replace("+", "-") for value in split_values(re.sub("[;\t]", " ", written[-900:]))
    ]
    endings = [re.sub(r"^.*[.,]|^[-0]+$", "", form) for form in forms[1:]]
    if len(endings) < 12:
        return
    for columns in range(1, 5):
        before = set(endings[-1 - columns :: -columns])
        if len(before) == 1 and (usual := before.pop()) != endings[-1] and usual.startswith(endings[-1]):
            # Free-form writers drop final zeros, so a shorter fraction proves nothing; a lost exponent does.
            if "e" in usual.lower() or "d" in usual.lower():
                if set(re.sub(r"^.*[,;\s]", "", written[-40:])) == {"0"}:
                    return
                raise line_error(
                    written.count("\n") + 1,
                    "the file stops in the middle of a number: it is cut short.",
                    "tệp dừng giữa chừng một con số: tệp bị cắt cụt.",
                )
            return


def counted(values: Floats, promised: int, last_line: int, warnings: list[Text]) -> Floats:
    """The samples, checked against their header. Zeros that only fill the last line are dropped; data never are."""
    require_sample_count(max(promised, values.size))
    if values.size < promised:
        raise line_error(
            last_line,
            "the data end after {found} of the {promised} samples that the header promises: the file is cut short.",
            "số liệu kết thúc sau {found} trong số {promised} mẫu ghi ở phần đầu tệp: tệp bị cắt cụt.",
            found=values.size,
            promised=promised,
        )
    if values.size - promised < 10 and not values[promised:].any():
        return values[:promised]
    if values.size - promised > max(10, promised // 100):
        raise line_error(
            last_line,
            "the file holds {found} values where its header promises {promised}.",
            "tệp có {found} giá trị trong khi phần đầu tệp ghi {promised}.",
            found=values.size,
            promised=promised,
        )
    warnings.append(
        text(
            "The header promises {promised} values and the file holds {found}; all were read.",
            "Phần đầu tệp ghi {promised} giá trị nhưng tệp có {found}; đã đọc tất cả.",
            found=values.size,
            promised=promised,
        )
    )
    return values


def last_line_of(written: str) -> int:
    return written.rstrip().count("\n") + 1


def acceleration_unit(written: str) -> str:
    """A unit that a file states, normalised. Refuses those of other quantities."""
    unit = normal_unit(written)
    if unit in STATED_UNITS:
        return unit
    if re.fullmatch(r"([cmnu]?m|in|ft)(/s)?", unit):
        raise not_an_accelerogram(VELOCITY if unit.endswith("/s") else DISPLACEMENT)
    raise InputError(
        "The file's unit {unit} is not a known unit of acceleration.",
        "Đơn vị {unit} ghi trong tệp không phải là đơn vị gia tốc đã biết.",
        unit=quoted(written),
    )


def require_acceleration(statement: str) -> None:
    """Refuse a file whose statement of its data type names another quantity."""
    said = statement.lower()
    if "spectr" in said or "fourier" in said:
        raise not_an_accelerogram(SPECTRUM)
    if "accel" not in said and ("veloc" in said or "displ" in said):
        raise not_an_accelerogram(VELOCITY if "veloc" in said else DISPLACEMENT)


def motion_in(unit: str, values: Floats, dt: float) -> Motion:
    require_sample_count(values.size)
    return Motion(values * STATED_UNITS[unit], dt)


def check_peak(values: Floats, stated: float | None, warnings: list[Text]) -> None:
    """Warn where the samples contradict the peak in their header, as they do after scaling or editing."""
    peak = float(np.abs(values).max(initial=0.0))
    if stated and abs(peak - abs(stated)) > 0.05 * abs(stated) + 0.001:
        warnings.append(
            text(
                "The header gives a peak of {stated:.4g} but the samples reach {peak:.4g}.",
                "Phần đầu tệp ghi giá trị đỉnh {stated:.4g} nhưng các mẫu đạt {peak:.4g}.",
                stated=abs(stated),
                peak=peak,
            )
        )
