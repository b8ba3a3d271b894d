"""Records without a fixed header: plain text, CSV and xlsx, SeismoSignal and DEEPSOIL."""

from collections import Counter
from dataclasses import replace

import numpy as np

from catalog.formats.blocks import parse_cells, ragged_line, require_whole_ending
from catalog.formats.components import role_of, split_name, with_roles
from catalog.formats.number_tables import NumberTable, find_table
from catalog.formats.numerals import ambiguous_mark
from catalog.formats.plain_header import Column, Titles, described_columns, seismosignal_metadata
from catalog.formats.reading import (
    Channel,
    MissingOptionError,
    Reading,
    ReadOptions,
    SourceFile,
    line_error,
    not_an_accelerogram,
)
from catalog.formats.samples import (
    DISPLACEMENT,
    SPECTRUM,
    VELOCITY,
    acceleration_unit,
    counted,
    motion_in,
)
from catalog.formats.timing import even_step, looks_like_times, require_same_step
from catalog.formats.workbooks import Cell, read_workbook
from engine.errors import InputError
from engine.motion import Floats
from engine.text import Text, text

Series = tuple[Column, Floats]


def read_text(source: SourceFile, written: str, options: ReadOptions) -> Reading | None:
    """None where the text has no rows of numbers."""
    warnings: list[Text] = []
    if (table := find_table(written, warnings)) is None:
        return None
    require_whole_ending(written)
    return _reading(source, table, options, warnings)


def read_xlsx(source: SourceFile, options: ReadOptions) -> Reading | None:
    """The record on the worksheet with the most rows of numbers."""
    found = []
    for sheet in read_workbook(source.content):
        warnings: list[Text] = []
        if table := find_table("\n".join(";".join(map(_written, row)) + ";" for row in sheet.rows), warnings):
            found.append((sheet.title, table, warnings))
    if not found:
        return None
    title, table, warnings = max(found, key=lambda candidate: len(candidate[1].rows))
    if len(found) > 1:
        warnings.append(
            text(
                "Several worksheets hold numbers; only {title} was read. Save each record as a file of its own.",
                "Nhiều trang tính có số liệu; chỉ đọc trang {title}. Hãy lưu mỗi bản ghi thành một tệp riêng.",
                title=title,
            )
        )
    return replace(_reading(source, table, options, warnings), format="xlsx")


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        return " ".join(cell.replace(";", " ").replace('"', " ").split())
    number = f"{cell:.0f}" if cell.is_integer() else repr(cell)
    return number + "0" if ambiguous_mark(number) else number


def _reading(source: SourceFile, table: NumberTable, options: ReadOptions, warnings: list[Text]) -> Reading:
    titles = Titles.of(table.header)
    count, dt = _count_and_step(table)
    metadata = seismosignal_metadata(table.header)
    name = "DEEPSOIL" if count else "SeismoSignal" if metadata.event else "plain text"
    count, dt = count or titles.count(), dt or titles.step()

    width = Counter(map(len, table.rows)).most_common(1)[0][0]
    columns = described_columns(table.headings, width)
    if columns and columns[0].quantity == "spectrum":
        raise not_an_accelerogram(SPECTRUM)
    if not columns or not any(column.quantity == "time" for column in columns):
        titles.require_acceleration()
    times, lines, series = _layout(table, width, columns, count)
    series = _accelerations(series, titles, times is not None and columns is None, warnings)
    if times is not None:
        stated, dt = dt, even_step(times, lines)
        require_same_step(stated or dt, dt)
    if count:
        series = [(column, counted(values, count, table.lines[-1], warnings)) for column, values in series]

    in_headings = {column.unit for column, _ in series if column.unit}
    shared_unit = in_headings.pop() if len(in_headings) == 1 else titles.unit() or options.unit
    units = [acceleration_unit(unit) for column, _ in series if (unit := column.unit or shared_unit)]
    dt = dt or options.dt
    if len(units) < len(series) or dt is None:
        raise MissingOptionError(("unit",) * (len(units) < len(series)) + ("dt",) * (dt is None))

    channels = []
    for (column, values), unit in zip(series, units, strict=True):
        label = column.component or (split_name(source.name)[1] if len(series) == 1 else column.heading)
        channels.append(Channel(motion_in(unit, values, dt), role_of(label), label))
    return Reading(source, name, units[0], _with_vertical(channels, warnings), metadata, tuple(dict.fromkeys(warnings)))


def _count_and_step(table: NumberTable) -> tuple[int | None, float | None]:
    """Take off the top a count and a step, on one line as DEEPSOIL has them or on two."""
    size = 1 if len(table.rows[0]) == 2 else 2
    cells = [cell for row in table.rows[:size] for cell in row]
    if len(cells) != 2 or len(table.rows) < size + 2:
        return None, None
    count, dt = parse_cells(table.rows[:size], table.lines[:size])
    following = np.abs(parse_cells([row[:1] for row in table.rows[size : size + 5]], table.lines[size : size + 5]))
    if not (count.is_integer() and count >= 2 and 0 < dt < 1 and count > 10 * following.max(initial=0)):
        return None, None
    del table.rows[:size], table.lines[:size]
    return int(count), float(dt)


def _layout(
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


def _accelerations(series: list[Series], titles: Titles, unheaded: bool, warnings: list[Text]) -> list[Series]:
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
    if not named:
        titles.require_acceleration()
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
    if len(chosen) > 3:
        raise InputError(
            "{count} columns may hold acceleration, and a recording has at most three. Save each as a file of its own.",
            "Có {count} cột có thể là gia tốc, mà một bản ghi có tối đa ba. Hãy lưu mỗi bản ghi thành một tệp riêng.",
            count=len(chosen),
        )
    return chosen


def _never_swings(values: Floats) -> bool:
    """Not negative anywhere, nor a small motion about an offset."""
    positive = values.size >= 10 and values.min() >= 0 and (values > 0).mean() > 0.9
    return bool(positive and values.std() > 0.2 * values.mean())


def _is_integral(values: Floats, of: Floats) -> bool:
    slope, middle = np.diff(values), of[1:] + of[:-1]
    # A pure tone and its copy a quarter cycle later would pass as well, so the motion must not be one.
    return of.size > 50 and _alike(slope, middle) > 0.95 and abs(_alike(np.diff(of, 2), of[1:-1])) < 0.98


def _alike(first: Floats, second: Floats) -> float:
    return float(first @ second / (np.linalg.norm(first) * np.linalg.norm(second) or 1.0))


def _with_vertical(channels: list[Channel], warnings: list[Text]) -> tuple[Channel, ...]:
    if len(channels) == 3 and all(channel.role != "V" for channel in channels) and channels[2].role is None:
        channels[2] = replace(channels[2], role="V")
        warnings.append(
            text(
                "No heading names the vertical; the third component was taken for it.",
                "Không có tiêu đề nào chỉ phương đứng; thành phần thứ ba được coi là phương đứng.",
            )
        )
    return with_roles(channels) if len(channels) > 1 else tuple(channels)
