"""How the numbers of a plain record are laid out: which are a count, a step, times and samples."""

import numpy as np

from catalog.formats.common.blocks import parse_cells, ragged_line
from catalog.formats.common.reading import line_error
from catalog.formats.common.timing import even_step, looks_like_times
from catalog.formats.plain.header import Column
from catalog.formats.plain.number_tables import NumberTable
from engine.errors import InputError
from engine.motion import Floats

Series = tuple[Column, Floats]


def take_count_and_step(table: NumberTable) -> tuple[int | None, float | None]:
    """Take off the top a count, alone or with a step: on one line, as DEEPSOIL has them, or on two in either order."""
    for size in (2, 1):
        top = table.rows[:size]
        if sum(map(len, top)) > 2 or len(table.rows) < size + 2:
            continue
        *steps, count = sorted(parse_cells(top, table.lines[:size]).tolist()) or [0.0]
        rest, lines = table.rows[size:], table.lines[size:]
        following = np.abs(parse_cells([row[:1] for row in rest[:5]], lines[:5])).max(initial=0)
        if not (count.is_integer() and count >= 2 and count > 10 * following and all(0 < dt < 1 for dt in steps)):
            continue
        if size == 2 and (not steps or count - 1 in (len(rest), sum(map(len, rest)))):
            continue  # a count alone, and under it a sample that could pass for a step
        del table.rows[:size], table.lines[:size]
        return int(count), steps[0] if steps else None
    return None, None


def turn_rows_into_columns(table: NumberTable) -> None:
    """Where a row of times stands over rows of samples, as MATLAB saves row vectors."""
    rows = table.rows
    if 2 <= len(rows) <= 4 and len(rows[0]) > 20 and looks_like_times(parse_cells(rows[:1], table.lines[:1])):
        for row, line in zip(rows, table.lines, strict=True):
            parse_cells([row], [line])
            if len(row) != len(rows[0]):
                raise ragged_line(line, len(row), len(rows[0]))
        table.rows, table.lines = [list(row) for row in zip(*rows, strict=True)], table.lines[:1] * len(rows[0])


def layout(
    table: NumberTable, width: int, columns: list[Column] | None, count: int | None
) -> tuple[Floats | None, list[int], list[Series]]:
    """The times, if there are any, the line of each, and the other columns."""
    for index, (row, line) in enumerate(zip(table.rows, table.lines, strict=True)):
        if len(row) > width or (len(row) < width and index < len(table.rows) - 1):
            parse_cells([row], [line])
            raise ragged_line(line, len(row), width)
    values = parse_cells(table.rows, table.lines)
    grid = values[: values.size // width * width].reshape(-1, width)
    if width >= 4 and width % 2 == values.size % 2 == 0 and len(grid) > 2 and (np.diff(values[::2]) > 0).mean() > 0.95:
        return values[::2], np.repeat(table.lines, width // 2).tolist(), [(Column(), values[1::2])]

    series = list(zip(columns or [Column()] * width, grid.T, strict=True))
    times = None
    while len(series) > 1 and times is None:
        column, first = series[0]
        counts = len(first) > 2 and first[0] in (0, 1) and np.median(np.diff(first)) == 1
        if column.quantity == "time" or (column.quantity is None and not counts and looks_like_times(first)):
            times = first / 1000 if column.unit == "ms" else first
            if column.quantity == "time" and column.unit not in (None, "s", "ms"):
                raise InputError("Times must be in s or ms.", "Thời gian phải tính bằng s hoặc ms.")
        elif counts and column.quantity != "acceleration":
            even_step(first, table.lines)
        else:
            break
        del series[0]
    later = [values for column, values in series if column.quantity == "time" and looks_like_times(values)]
    if times is None and later:
        times = later[0]

    if times is None and len(series) == width > 1 and not columns:
        _require_running_on(grid, whole=values.size == grid.size)
        return None, table.lines, [(Column(), values)]
    if values.size != grid.size:
        raise ragged_line(table.lines[-1], len(table.rows[-1]), width)
    if times is None and len(series) == width and count != len(grid):
        _require_no_empty_line(table.lines)
    if times is not None:  # each component may have its own copy of the times
        series = [(column, values) for column, values in series if not np.array_equal(values, times)]
    return times, table.lines, series


def _require_no_empty_line(lines: list[int]) -> None:
    gaps = np.diff(lines)
    if gaps.size and gaps.max() > gaps.min():
        raise line_error(
            lines[int(np.argmax(gaps > gaps.min()))] + 1,
            "it is empty, and without a time column that may be a missing sample. Fill it or delete it.",
            "dòng trống; không có cột thời gian nên đây có thể là một mẫu bị thiếu. Hãy điền hoặc xóa dòng này.",
        )


def _require_running_on(grid: Floats, whole: bool) -> None:
    """Several values a line are one series if each line carries on from the end of the line above."""
    if not whole or len(grid) < 3:
        return
    onward = np.abs(grid[1:, 0] - grid[:-1, -1]).mean()
    downward = np.abs(np.diff(grid, axis=0)).mean()
    if onward > downward * (0.8 if grid.shape[1] <= 3 else 1.5):
        raise InputError(
            "The {count} columns have no times or headings, and do not read as one series. "
            "Head them (H1, H2, V) or add a time column.",
            "{count} cột không có thời gian hay tiêu đề, và không nối thành một chuỗi. "
            "Hãy ghi tiêu đề (H1, H2, V) hoặc thêm cột thời gian.",
            count=grid.shape[1],
        )
