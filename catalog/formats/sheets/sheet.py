"""The one reader of users' tables: CSV, text and xlsx, however they were saved."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from catalog.formats.common.headings import bare_unit, split_unit
from catalog.formats.common.numerals import ambiguous_mark, decimal_marks, is_number, parse_number
from catalog.formats.common.reading import SourceFile, line_error, naming, quoted
from catalog.formats.common.workbooks import Cell, cell_text
from catalog.formats.sheets.grids import Grid, GridRow, possible_grids
from engine.errors import InputError
from engine.text import fold, text

_TITLE_ROWS = 60  # how far down the headings are looked for


@dataclass
class _Table:
    """What the rows of one sheet share."""

    name: str
    separator: str
    headings: dict[str, str]
    rows: list[dict[str, Cell]] = field(default_factory=list)
    _marks: dict[str | None, set[str]] = field(default_factory=dict)

    def decimal_mark(self, key: str, written_mark: str) -> str | None:
        """What settles "1.234": the other numbers of its column, else those of the file, else the separator."""
        marks = self._marks_in(key) or self._marks_in(None)
        if marks:
            return next(iter(marks)) if len(marks) == 1 else None
        return written_mark if (self.separator, written_mark) in ((",", "."), (";", ",")) else None

    def _marks_in(self, key: str | None) -> set[str]:
        if key not in self._marks:
            cells = (cell for row in self.rows for column, cell in row.items() if key in (column, None))
            self._marks[key] = decimal_marks(cell for cell in cells if isinstance(cell, str))
        return self._marks[key]


@dataclass(frozen=True)
class Row:
    """One row. An empty cell, or a column that the sheet lacks, gives None."""

    line: int
    _cells: dict[str, Cell]
    _table: _Table = field(repr=False, compare=False)

    def text(self, key: str) -> str | None:
        return cell_text(self._cells.get(key, "")) or None

    def number(self, key: str) -> float | None:
        cell = self._cells.get(key, "")
        if not isinstance(cell, str):
            return cell
        if not cell:
            return None
        written_mark = ambiguous_mark(cell)
        marks = self._table.decimal_mark(key, written_mark) if written_mark else ".,"
        if marks and (value := parse_number(cell, marks)) is not None:
            return value
        cause = text("is not a number", "không phải là số")
        if not marks:
            cause = text(
                "is ambiguous, as its mark may set off decimals or thousands; write {whole} or {decimal}",
                "không rõ nghĩa, vì dấu có thể ngăn phần thập phân hoặc hàng nghìn; hãy viết {whole} hoặc {decimal}",
                whole=re.sub(r"[.,]", "", cell),
                decimal=cell + "0",
            )
        with naming(self._table.name):
            raise line_error(
                self.line,
                "{value} in column {column} {cause}.",
                "{value} ở cột {column} {cause}.",
                value=quoted(cell),
                column=quoted(self._table.headings[key]),
                cause=cause,
            )


@dataclass(frozen=True)
class Sheet:
    """`headings` (as written) and `units` (normalised) have every column's key, in column order."""

    headings: dict[str, str]
    units: dict[str, str | None]
    rows: tuple[Row, ...]


def read_sheet(
    source: SourceFile,
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str] = (),
    headless: Sequence[str] = (),
    grids: Sequence[Grid] = (),
    others_may_repeat: bool = False,
) -> Sheet:
    """The table whose heading row best fits `columns`, which maps each key to its accepted headings.

    Headings are compared folded, whole or with their unit split off; a key is itself an accepted heading.
    Other columns have their own heading as key. `headless` gives the keys, in order, of a table without headings.
    A unit in brackets is handed on even if it is unknown, so that the caller can refuse it.
    `grids` narrows the search to these views of the file. `others_may_repeat` suits a caller that ignores the
    other columns.
    """
    accepted = {fold(key): key for key in columns}
    accepted |= {fold(heading): key for key, headings in columns.items() for heading in headings}
    with naming(source.name):
        is_whole_file = not grids
        grids = grids or possible_grids(source.content)
        if is_whole_file and not others_may_repeat:
            _require_one_worksheet(grids, accepted, required, headless)
        if found := _heading_row(grids, accepted):
            grid, (heading_line, cells) = found
            rows = [row for row in grid.rows() if row[0] > heading_line]
            written = [cell_text(cell) for cell in cells]
            keys = _keys(written, accepted, heading_line, others_may_repeat)
            units = [split_unit(heading)[1] for heading in written]
            if rows and _is_unit_row(rows[0][1]):
                for index, cell in enumerate(rows.pop(0)[1][: len(units)]):
                    units[index] = units[index] or bare_unit(cell_text(cell))
        elif headless and (bare := _headless_rows(grids, len(headless), len(set(required) & set(headless)))):
            grid, rows = bare
            keys = written = list(headless[: max(len(cells) for _, cells in rows)])
            units = [None] * len(keys)
        else:
            raise _missing_columns(required or list(columns)[:3], columns)
        if missing := [key for key in required if key not in keys]:
            raise _missing_columns(missing, columns)

        table = _Table(source.name, grid.separator, {key: name for key, name in zip(keys, written, strict=True) if key})
        lines = []
        for line, cells in rows:
            if grid.separator and len(cells) > len(keys):
                raise line_error(
                    line,
                    "{count} cells stand under {columns} headings. Put a cell that holds {separator} in quotes.",
                    "có {count} ô nhưng chỉ có {columns} tiêu đề. Hãy đặt ô có chứa {separator} trong ngoặc kép.",
                    count=len(cells),
                    columns=len(keys),
                    separator=quoted(grid.separator),
                )
            named = {key: cell for key, cell in zip(keys, cells, strict=False) if key and cell != ""}
            if named and cells != written:  # headings come again where two tables were joined
                table.rows.append(named)
                lines.append(line)
    return Sheet(
        table.headings,
        {key: unit for key, unit in zip(keys, units, strict=True) if key},
        tuple(Row(line, cells, table) for line, cells in zip(lines, table.rows, strict=True)),
    )


def _key_of(heading: str, accepted: Mapping[str, str]) -> str | None:
    return (accepted.get(fold(heading[:200])) or accepted.get(split_unit(heading)[0])) if heading else None


def _top_rows(grid: Grid) -> list[GridRow]:
    rows: list[GridRow] = []
    with suppress(InputError):  # under the wrong separator; the right one is read again in full
        for row in islice(grid.rows(), _TITLE_ROWS):
            rows.append(row)
    return rows


def _require_one_worksheet(
    grids: Sequence[Grid], accepted: Mapping[str, str], required: Sequence[str], headless: Sequence[str]
) -> None:
    """Taking the first of two boreholes, or of two hazard levels, could silently lower the demand."""
    worksheets = [grid for grid in grids if not grid.separator]

    def holds_the_table(grid: Grid) -> bool:
        found = _heading_row([grid], accepted)
        known = {_key_of(cell_text(cell), accepted) for cell in found[1][1]} - {None} if found else set()
        return len(known) > 1 and known >= set(required)

    if len(worksheets) < 2:
        return
    tables = [grid for grid in worksheets if holds_the_table(grid)]
    if headless and not tables:
        tables = [grid for grid in worksheets if _headless_rows([grid], len(headless), len(headless))]
    if len(tables) > 1:
        raise InputError(
            "Worksheets {places} each hold such a table. Save the one that is meant as a file of its own.",
            "Các trang tính thứ {places} đều chứa bảng như vậy. Hãy lưu bảng cần dùng thành một tệp riêng.",
            places=", ".join(str(worksheets.index(grid) + 1) for grid in tables),
        )


def _heading_row(grids: Sequence[Grid], accepted: Mapping[str, str]) -> tuple[Grid, GridRow] | None:
    best, best_score = None, (0, 0)
    for grid in grids:
        if grid.separator == " " and best and len(best[1][1]) > 1:
            continue  # a real separator fits, so spaces are part of the text
        for line, cells in _top_rows(grid):
            words = [cell for cell in cells if isinstance(cell, str) and not is_number(cell)]
            known = {_key_of(word, accepted) for word in words} - {None}
            if grid.separator == " " and len(known) < 2:
                continue  # a word of a title
            if known and (score := (len(known), len(cells) > 1)) > best_score:
                best, best_score = (grid, (line, cells)), score
    return best


def _keys(headings: Sequence[str], accepted: Mapping[str, str], line: int, others_may_repeat: bool) -> list[str]:
    keys = [_key_of(heading, accepted) or heading for heading in headings]
    for index, key in enumerate(keys):
        is_ignored = others_may_repeat and key not in accepted.values()
        if key and not is_ignored and (first := keys.index(key)) < index:
            raise line_error(
                line,
                "the columns {first} and {second} mean the same. Keep one of them.",
                "hai cột {first} và {second} có cùng ý nghĩa. Hãy giữ lại một cột.",
                first=quoted(headings[first]),
                second=quoted(headings[index]),
            )
    return keys


def _is_unit_row(cells: Sequence[Cell]) -> bool:
    filled = [cell_text(cell) for cell in cells if cell not in ("", "-", "(-)", "[-]")]
    bracketed = all(cell.startswith(("(", "[")) for cell in filled)
    return bool(filled) and (bracketed or len(filled) > 1 or "-" in cells) and all(map(bare_unit, filled))


def _headless_rows(grids: Sequence[Grid], most: int, fewest: int) -> tuple[Grid, list[GridRow]] | None:
    """Rows of numbers under at most a title. Text as wide as they are is a heading row that was not understood."""
    for grid in sorted(grids, key=lambda grid: grid.separator == ","):
        top = _top_rows(grid)
        numeric = (row for row in top if all(is_number(cell_text(cell)) for cell in row[1] if cell != ""))
        first = next(numeric, None)
        if first is None or not max(fewest, min(most, 2)) <= len(first[1]) <= most:
            continue
        above = [cells for line, cells in top if line < first[0]]
        if not any(len(cells) == len(first[1]) or is_number(cell_text(cells[0])) for cells in above):
            return grid, [row for row in grid.rows() if row[0] >= first[0]]
    return None


def _missing_columns(keys: Sequence[str], columns: Mapping[str, Sequence[str]]) -> InputError:
    return InputError(
        "No column is headed {headings}.",
        "Không có cột nào mang tiêu đề {headings}.",
        headings="; ".join(" / ".join(map(quoted, list(columns.get(key) or [key])[:4])) for key in keys),
    )
