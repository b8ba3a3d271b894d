"""Which columns of a plain record hold acceleration, and in what unit."""

import re
from collections.abc import Sequence

import numpy as np

from catalog.formats.common.limits import require_channel_count
from catalog.formats.common.reading import NotAnAccelerogramError, line_error, not_an_accelerogram, quoted
from catalog.formats.common.samples import DISPLACEMENT, SPECTRUM, STATED_UNITS, VELOCITY
from catalog.formats.common.timing import looks_like_times
from catalog.formats.plain.header import Titles
from catalog.formats.plain.layout import Series
from engine.errors import InputError
from engine.motion import Floats
from engine.text import Text, fold, text

_NULL_CODES = (999, 9999, 99999, 999999, 999.9, 999.99, 999.999, 9999.9, 9999.99, 12345, 32768)
_MULTIPLIER = re.compile(r"(?i)(?:[*×]|\bx) ?(?:1000*|10 ?(?:\^|\*\*|-|e)|10\b|1e|0[.,]0*1\b)|/ ?1000*\b|\b10 ?\^")
_NAMED_QUANTITIES = {
    r"\b(vt2|vel|veloc|velocity|van ?toc)\b": VELOCITY,
    r"\b(dt2|disp|displ|displacement|chuyen ?vi)\b": DISPLACEMENT,
}


def accelerations(series: list[Series], titles: Titles, unheaded: bool, warnings: list[Text]) -> list[Series]:
    """The columns that hold acceleration."""
    named = any(column.quantity == "acceleration" for column, _ in series)
    chosen = [
        (column, values)
        for column, values in series
        if column.quantity == "acceleration"
        or (column.quantity is None and not named)
        or (column.quantity in (None, "time", "index") and column.component and not looks_like_times(values))
    ]
    if not chosen:
        kinds = {"velocity": VELOCITY, "displacement": DISPLACEMENT, "spectrum": SPECTRUM}
        found = [kinds[column.quantity] for column, _ in series if column.quantity in kinds]
        raise not_an_accelerogram(found[0] if found else text("a table of other quantities", "bảng các đại lượng khác"))
    if unnamed := [column.heading for column, _ in series if named and not (column.quantity or column.component)]:
        warnings.append(
            text(
                "Columns that are not headed as acceleration were left out: {headings}.",
                "Đã bỏ qua các cột không có tiêu đề là gia tốc: {headings}.",
                headings=", ".join(map(quoted, unnamed[:5])),
            )
        )
    if not named:
        titles.require_acceleration()
        if [column.heading for column, _ in chosen] in (["v"], ["v(t)"]):  # beside horizontals it is the vertical
            raise not_an_accelerogram(VELOCITY)
    if all(_never_swings(values) for _, values in chosen):
        raise not_an_accelerogram(
            text("a spectrum or another table of values that are never negative", "bảng phổ hoặc bảng giá trị không âm")
        )
    if 1 < len(chosen) <= 9 and (unheaded or not all(column.quantity for column, _ in chosen)):
        kept = [
            one for one in chosen if not any(_is_integral(one[1], other[1]) for other in chosen if other is not one)
        ]
        if 0 < len(kept) < len(chosen):
            chosen = kept
            warnings.append(
                text(
                    "Columns that are the integral of another were taken for velocity or displacement and left out.",
                    "Các cột là tích phân của cột khác được coi là vận tốc hoặc chuyển vị và đã bị bỏ qua.",
                )
            )
    require_channel_count(len(chosen))
    if len(chosen) > 3 and not all(column.heading and not column.component for column, _ in chosen):
        raise InputError(
            "{count} columns may hold acceleration, and a recording has at most three. Save one recording a file.",
            "Có {count} cột có thể là gia tốc, mà một bản ghi có tối đa ba. Hãy lưu mỗi bản ghi thành một tệp riêng.",
            count=len(chosen),
        )
    return chosen


def _never_swings(values: Floats) -> bool:
    """Not negative anywhere, yet neither a pulse from rest to rest, a constant, nor a motion about an offset."""
    if values.size < 5 or values.min() < 0 or (values > 0).mean() < 0.8 or np.ptp(values) == 0:
        return False
    if max(values[0], values[-1]) < 1e-6 * values.max():
        return False
    crossings = np.count_nonzero(np.diff(values > values.mean()))
    return bool(values.std() > 0.2 * values.mean() or crossings <= 4)


def _is_integral(values: Floats, of: Floats) -> bool:
    follows = max(_alike(np.diff(values), rule) for rule in (of[1:] + of[:-1], of[1:], of[:-1]))
    # A pure tone and its copy a quarter cycle later would pass as well, so the motion must not be one.
    return of.size > 50 and follows > 0.95 and abs(_alike(np.diff(of, 2), of[1:-1])) < 0.98


def _alike(first: Floats, second: Floats) -> float:
    return float(first @ second / (np.linalg.norm(first) * np.linalg.norm(second) or 1.0))


def stated_units(series: Sequence[Series], titles: Titles) -> list[str | None]:
    """Each column's unit as the file states it. Refuses one that is multiplied, or that the title contradicts."""
    about_units = [line for line in titles.lines if re.search(r"\bunits?\b|don vi", line)]
    for statement in [column.heading for column, _ in series] + about_units:
        if _MULTIPLIER.search(statement):
            raise InputError(
                "{heading} puts a multiplier on the values, which may or may not have been applied. "
                "Write the values in a plain unit, and remove it.",
                "{heading} có ghi hệ số nhân, không rõ đã nhân vào số liệu hay chưa. "
                "Hãy đổi số liệu về đơn vị thông thường và bỏ hệ số này.",
                heading=quoted(statement),
            )
    in_headings, in_title = {column.unit for column, _ in series if column.unit}, titles.unit()
    if in_headings and in_title in STATED_UNITS and in_title not in in_headings and in_headings <= STATED_UNITS.keys():
        raise InputError(
            "The title gives the unit as {title}, but the heading as {heading}. Remove the wrong one.",
            "Dòng tiêu đề ghi đơn vị {title} nhưng tên cột ghi {heading}. Hãy xóa đơn vị sai.",
            title=in_title,
            heading=min(in_headings),
        )
    shared = in_headings.pop() if len(in_headings) == 1 else in_title
    shared = shared or titles.unit_of_peak(max(float(np.abs(values).max(initial=0)) for _, values in series))
    return [column.unit or shared for column, _ in series]


def require_name_of_acceleration(name: str) -> None:
    """Bare numbers do not show what they are, but the file's name may."""
    words = fold(re.split(r"[/\\]", name)[-1])
    for pattern, quantity in _NAMED_QUANTITIES.items():
        if re.search(pattern, words) and not re.search(r"\b(acc|at2|gia ?toc)", words):
            raise NotAnAccelerogramError(
                "By its name this is {what}, not an accelerogram. If it holds acceleration, rename it.",
                "Theo tên tệp, đây là {what}, không phải giản đồ gia tốc. Nếu tệp chứa gia tốc, hãy đổi tên tệp.",
                what=quantity,
            )


def require_no_null_codes(values: Floats, lines: Sequence[int]) -> None:
    """A value such as -999, far above all the others, stands for a missing sample."""
    is_code = np.isin(np.abs(values), _NULL_CODES)
    if is_code.any() and np.abs(values[is_code]).min() > 1.5 * np.abs(values[~is_code]).max(initial=0):
        at = int(is_code.argmax())
        raise line_error(
            lines[at * len(lines) // values.size],
            "{value} looks like the code for a missing sample.",
            "{value} có vẻ là mã đánh dấu mẫu bị thiếu.",
            value=float(values[at]),
        )
