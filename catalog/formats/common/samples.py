"""Samples counted against their header, and brought to m/s²."""

import re

import numpy as np

from catalog.formats.common.headers import missing_field
from catalog.formats.common.headings import normal_unit
from catalog.formats.common.limits import require_sample_count
from catalog.formats.common.reading import line_error, not_an_accelerogram, quoted
from engine.errors import InputError
from engine.motion import LONGEST_STEP_S, SHORTEST_STEP_S, Floats, Motion
from engine.text import Text, text
from engine.units import ACCELERATION_UNITS, G

VELOCITY = text("a velocity record", "bản ghi vận tốc")
DISPLACEMENT = text("a displacement record", "bản ghi chuyển vị")
SPECTRUM = text("a spectrum table", "bảng phổ")

# Files state more units than --unit offers.
STATED_UNITS = ACCELERATION_UNITS | {
    "mg": G / 1000, "%g": G / 100, "g/10": G / 10, "um/s2": 1e-6, "nm/s2": 1e-9, "in/s2": 0.0254, "ft/s2": 0.3048,
}  # fmt: skip


def counted(
    values: Floats, promised: int, last_line: int, warnings: list[Text], surplus_is_stale: bool = False
) -> Floats:
    """The samples, checked against their header. Zeros after them are dropped, and a few more samples are kept.

    Where `surplus_is_stale` they are dropped too: some writers leave the last line of an older, longer file.
    """
    require_sample_count(max(promised, values.size))
    if values.size < promised:
        raise line_error(
            last_line,
            "the data end after {found} of the {promised} samples that the header promises: the file is cut short.",
            "số liệu kết thúc sau {found} trong số {promised} mẫu ghi ở phần đầu tệp: tệp bị cắt cụt.",
            found=values.size,
            promised=promised,
        )
    if not values[promised:].any():
        return values[:promised]
    if values.size - promised > max(10, promised // 100):
        raise line_error(
            last_line,
            "the file holds {found} values where its header promises {promised}.",
            "tệp có {found} giá trị trong khi phần đầu tệp ghi {promised}.",
            found=values.size,
            promised=promised,
        )
    if surplus_is_stale:
        warnings.append(
            text(
                "{count} stray value(s) after the {promised} that the header counts were left out.",
                "Đã bỏ qua {count} giá trị thừa nằm sau {promised} giá trị mà phần đầu tệp ghi.",
                count=values.size - promised,
                promised=promised,
            )
        )
        return values[:promised]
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
    if not unit:
        raise missing_field("unit")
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
    if not SHORTEST_STEP_S <= dt <= LONGEST_STEP_S:
        raise InputError(
            "The file's time step of {dt} s is not that of an accelerogram, which lies from {low} to {high} s.",
            "Bước thời gian {dt} s của tệp không phải của giản đồ gia tốc, vốn nằm trong khoảng {low} đến {high} s.",
            dt=dt,
            low=SHORTEST_STEP_S,
            high=LONGEST_STEP_S,
        )
    return Motion(values * STATED_UNITS[unit], dt)


def without_offset(counts: Floats) -> Floats:
    """Raw counts rest on whatever level the sensor and the digitiser happen to have."""
    return counts - counts.mean() if counts.size else counts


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
