"""A count and a step that stand above the samples as bare numbers, and must not become samples."""

import math
import re

import numpy as np

from catalog.formats.common.reading import line_error
from catalog.formats.plain.number_tables import NumberTable
from engine.text import Text, text

_USUAL_STEPS = (0.001, 0.002, 0.0025, 0.004, 0.005, 0.008, 0.01, 0.0125, 0.02, 0.025, 0.04, 0.05, 0.1)


def take_count_and_step(table: NumberTable) -> tuple[int | None, float | None]:
    """Take off the top a count, alone or with a step: on one line, as DEEPSOIL has them, or on two in either order.

    RspMatch adds a third, whole number to the line.
    """
    for size in (2, 1):
        if table.widths[:size].sum() > (3 if size == 1 else 2) or table.widths.size < size + 2:
            continue
        top = table.values(0, size).tolist()
        *steps, count = sorted(top[:2]) or [0.0]
        if not (count.is_integer() and count >= 2 and all(0 < dt < 1 for dt in steps) and sum(top[2:]) % 1 == 0):
            continue
        rest = table.widths[size:]
        totals = (rest.size, int(rest.sum()))
        if size == 2 and (not steps or count - 1 in totals):
            continue  # a count alone, and under it a sample that could pass for a step
        following = max(np.abs(table.values(row, row + 1)[:1]).sum() for row in range(size, size + min(5, rest.size)))
        stands_apart = count >= 20 and rest.size > 2 and table.widths[0] != rest[0] == rest[1]
        if (count in totals and count >= 20) or stands_apart or (count > 10 * following and len(top) < 3):
            table.drop_top(size)
            return int(count), steps[0] if steps else None
    return None, None


def count_and_step_before_a_title(table: NumberTable) -> tuple[int | None, float | None]:
    """As in "4096 .0200 (8f10.6)", where the count is that of the values, or the line says what its numbers are."""
    for line in table.header[-3:]:
        found = re.match(r"\s*(\d{2,9})[\s,]+(0?\.\d+)[\s,]+(\S.*)", line[:200])
        if found and (0 <= table.widths.sum() - int(found[1]) <= 16 or re.match(r"(?i)npts\W+dt", found[3])):
            return int(found[1]), float(found[2])
    return None, None


def require_no_header_of_numbers(table: NumberTable) -> None:
    """Agencies' formats have a block of whole numbers between their titles and their samples."""
    first = table.top[0].split() if table.header and table.widths.size > 10 else []
    if len(first) < 4 or not all(re.fullmatch(r"-?\d+", cell) for cell in first):
        return
    middle = table.widths.size // 2
    later = table.values(middle, middle + 5)
    if (later % 1).any() and (
        len(first) != table.widths[middle] or np.abs(table.values(0, 1)).max() > 10 * np.ptp(later) + 100
    ):
        raise line_error(
            table.lines[0],
            "these whole numbers look like the header of a format that giatoc does not read. "
            "Save the record as two columns of time and acceleration.",
            "các số nguyên này có vẻ là phần đầu của một định dạng mà giatoc không đọc. "
            "Hãy lưu bản ghi thành hai cột thời gian và gia tốc.",
        )


def take_lone_step(table: NumberTable, known: float | None, given: float | None, warnings: list[Text]) -> float | None:
    """Take off a step that stands alone on the first line. It is returned only where the layout proves it one.

    `known` is the step that the file states elsewhere, and `given` that of the options.
    """
    if table.widths.size < 8 or table.widths[0] != 1 or not 0 < (first := float(table.values(0, 1)[0])) <= 0.1:
        return None
    if table.widths[1] > 1:
        table.drop_top(1)
        return first
    dt = known or given
    following = table.values(1, 8)
    jumps = abs(first - following[0]) > 5 * np.abs(np.diff(following)).max()
    is_short = len(table.top[0].strip()) + 2 < np.median([len(line.strip()) for line in table.top[1:]])
    if dt and math.isclose(first, dt, rel_tol=1e-9):
        table.drop_top(int(jumps or is_short))
        taken = text("it was taken for the step, not for a sample", "đã coi đó là bước thời gian, không phải một mẫu")
        kept = text("it was read as a sample, as it fits the next", "đã đọc như một mẫu vì nó khớp với các mẫu sau")
        warnings.append(
            text(
                "The first value equals the time step: {outcome}.",
                "Giá trị đầu tiên bằng bước thời gian: {outcome}.",
                outcome=taken if jumps or is_short else kept,
            )
        )
    elif dt and first in _USUAL_STEPS and jumps and is_short:
        raise line_error(
            table.lines[0],
            "{value} looks like a time step, not a sample, but the step is given as {dt} s. "
            "Give the right step, or delete the line.",
            "{value} có vẻ là bước thời gian, không phải một mẫu, nhưng bước được khai báo là {dt} s. "
            "Hãy khai báo đúng bước hoặc xóa dòng này.",
            value=first,
            dt=dt,
        )
    return None


def check_first_value(table: NumberTable, warnings: list[Text]) -> None:
    """Point out a lone number of unknown meaning that would become the record's peak."""
    if table.widths.size > 20 and table.widths.max() == 1:
        sizes = np.abs(table.values())
        if sizes[0] == sizes.max() > 10 * sizes[1:6].max() and sizes[1:].any():
            warnings.append(
                text(
                    "The first value is the peak, far above the next ones. If it is no sample, delete it.",
                    "Giá trị đầu tiên là đỉnh, lớn hơn hẳn các giá trị sau. Nếu đó không phải là một mẫu, hãy xóa nó.",
                )
            )
