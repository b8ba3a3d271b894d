"""How the numbers of a plain record are laid out: which are a count, a step, times and samples."""

import numpy as np

from catalog.formats.common.blocks import ragged_line
from catalog.formats.common.reading import line_error
from catalog.formats.common.timing import even_step, looks_like_times
from catalog.formats.plain.header import Column
from catalog.formats.plain.number_tables import NumberTable
from catalog.formats.plain.steps import require_one_step
from engine.errors import InputError
from engine.motion import Floats

Series = tuple[Column, Floats]

_RUNS_ON, _STANDS_APART = 0.8, 1.5  # bounds on `_onward_ratio`; between them the numbers do not tell


def turn_rows_into_columns(table: NumberTable) -> None:
    """Where a row of times stands over rows of samples, as MATLAB saves row vectors."""
    height, width = table.widths.size, int(table.widths[0])
    if 2 <= height <= 4 and width > 20 and looks_like_times(table.values(0, 1)):
        _require_width(table, width, height)
        table.cells = table.values().reshape(height, width).T.ravel()
        table.widths, table.lines = np.full(width, height), table.lines[:1] * width


def drop_card_numbers(table: NumberTable) -> None:
    """SHAKE's classic layout ends each line of eight values with the line's own number."""
    if table.widths.size < 5 or table.widths[0] < 5 or table.widths.min() < 2 or table.values(0, 1)[-1] not in (0, 1):
        return
    values, ends = table.values(), np.cumsum(table.widths) - 1
    if (np.diff(values[ends]) == 1).all():
        table.cells, table.widths = np.delete(values, ends), table.widths - 1


def are_headings(columns: list[Column], table: NumberTable, count: int | None) -> bool:
    """False for a title that merely has as many words as there are values on a line."""
    width = len(columns)
    if width == 1 or (table.widths[:-1] != width).any():
        return True
    told = [bool(column.quantity or column.component or column.unit) for column in columns]
    values = table.values()
    grid = values[: values.size // width * width].reshape(-1, width)
    if len(grid) < 3:
        return True
    if looks_like_times(grid[:, 0]) or count == len(grid):
        return told[0] or width == 2 or any(column.unit for column in columns) or all(told[1:])
    return not _counts_all(count, values.size) and _onward_ratio(grid) > (_RUNS_ON if all(told) else _STANDS_APART)


def _require_width(table: NumberTable, width: int, whole_rows: int) -> None:
    """The first `whole_rows` have just this many cells, and no other has more."""
    is_ragged = table.widths > width
    is_ragged[:whole_rows] |= table.widths[:whole_rows] < width
    if is_ragged.any():
        row = int(is_ragged.argmax())
        table.values(row, row + 1)  # a cell that is no number is the likelier cause
        raise ragged_line(table.lines[row], int(table.widths[row]), width)


def _counts_all(count: int | None, values: int) -> bool:
    return count is not None and 0 <= values - count <= 16


def layout(
    table: NumberTable, width: int, columns: list[Column] | None, count: int | None
) -> tuple[Floats | None, list[int], list[Series]]:
    """The times, if there are any, the line of each, and the other columns."""
    _require_width(table, width, table.widths.size - 1)
    values = table.values()
    grid = values[: values.size // width * width].reshape(-1, width)
    if width >= 4 and width % 2 == values.size % 2 == 0 and len(grid) > 2 and (np.diff(values[::2]) > 0).mean() > 0.95:
        return values[::2], np.repeat(table.lines, width // 2).tolist(), [(Column(), values[1::2])]

    series = list(zip(columns or [Column()] * width, grid.T, strict=True))
    times = None
    while len(series) > 1 and times is None:
        column, first = series[0]
        counts = len(first) > 2 and first[0] in (0, 1) and np.median(np.diff(first)) == 1
        if column.quantity == "time" or (column.quantity is None and not counts and looks_like_times(first)):
            times = _in_seconds(column, first)
        elif counts and column.quantity != "acceleration":
            even_step(first, table.lines)
        else:
            break
        del series[0]
    later = [(column, values) for column, values in series if column.quantity == "time" and looks_like_times(values)]
    if times is None and later:
        times = _in_seconds(*later[0])

    if times is None and len(series) == width > 1 and not columns and count != len(grid):
        if values.size == grid.size and not _counts_all(count, values.size):
            _require_running_on(grid)
        return None, table.lines, [(Column(), values)]
    if values.size != grid.size:
        raise ragged_line(table.lines[-1], int(table.widths[-1]), width)
    if times is None and len(series) == width and count != len(grid):
        _require_no_empty_line(table.lines)
    if times is not None:
        series = _without_times(series, times, table.lines)
    return times, table.lines, series


def _in_seconds(column: Column, times: Floats) -> Floats:
    if column.quantity == "time" and column.unit not in (None, "s", "ms"):
        raise InputError("Times must be in s or ms.", "Thời gian phải tính bằng s hoặc ms.")
    return times / 1000 if column.unit == "ms" else times


def _without_times(series: list[Series], times: Floats, lines: list[int]) -> list[Series]:
    """Each record may have its own column of times, but all must have one step."""
    kept = []
    for place, (column, values) in enumerate(series, 1):
        if np.array_equal(values, times) and column.unit != "ms":
            continue
        rising = values[: values.argmax() + 1]  # a shorter record's times may be padded
        if (column.quantity == "time" and looks_like_times(values)) or (
            (column.quantity == "time" or (column.quantity is None and place < len(series))) and _is_a_ramp(rising)
        ):
            require_one_step([even_step(times, lines), even_step(_in_seconds(column, rising), lines)])
        else:
            kept.append((column, values))
    return kept


def _is_a_ramp(values: Floats) -> bool:
    """Straight but for rounding or a missing row, which a drifting velocity or displacement is not."""
    if values.size < 8 or not looks_like_times(values):
        return False
    line = np.linspace(values[0], values[-1], values.size)
    return bool(np.abs(values - line).max() < max(line[1] - line[0], 0.01 * (line[-1] - line[0])))


def _require_no_empty_line(lines: list[int]) -> None:
    gaps = np.diff(lines)
    if gaps.size and gaps.max() > gaps.min():
        raise line_error(
            lines[int(np.argmax(gaps > gaps.min()))] + 1,
            "it is empty, and without a time column that may be a missing sample. Fill it or delete it.",
            "dòng trống; không có cột thời gian nên đây có thể là một mẫu bị thiếu. Hãy điền hoặc xóa dòng này.",
        )


def _onward_ratio(grid: Floats) -> float:
    """The jump from the end of a line to the start of the next, over the change down the columns."""
    onward = np.abs(grid[1:, 0] - grid[:-1, -1]).mean()
    return float(onward / max(np.abs(np.diff(grid, axis=0)).mean(), 1e-100))


def _require_running_on(grid: Floats) -> None:
    """Several values a line are one series if each line carries on from the end of the line above."""
    if len(grid) >= 3 and _onward_ratio(grid) > (_RUNS_ON if grid.shape[1] <= 3 else _STANDS_APART):
        raise InputError(
            "The {count} columns have no times or headings, and do not read as one series. "
            "Head them (H1, H2, V) or add a time column.",
            "{count} cột không có thời gian hay tiêu đề, và không nối thành một chuỗi. "
            "Hãy ghi tiêu đề (H1, H2, V) hoặc thêm cột thời gian.",
            count=grid.shape[1],
        )
