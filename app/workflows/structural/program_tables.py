"""Tables as ETABS and SAP2000 export them: a title, headings and a row of units, or lines of `Key=value`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, pairwise

from catalog.formats.common.decoding import decode, is_binary
from catalog.formats.common.reading import SourceFile, naming
from catalog.formats.common.workbooks import Cell, cell_text, is_workbook
from catalog.formats.sheets.grids import Grid, GridRow, possible_grids
from catalog.formats.sheets.sheet import Sheet, read_sheet
from engine.errors import InputError

_TITLE_ROWS = 60
_NO_UNIT = ("", "-", "text", "unitless", "yes/no")
_UNIT_WORD = r"(?:[kmg]?n|[kmg]?pa|kgf?|tonf?|tf?|kip|lb|[cm]?m|in|ft|s|sec|rad|radians|deg|degrees|cyc|g|%)[234²³]?"
_UNIT = re.compile(rf"(?i)(?:1/)?{_UNIT_WORD}(?:[-/.·*]{_UNIT_WORD})*")
_ENTRY = re.compile(r'(\w+)=("[^"]*"|\S*)')
_KEYED_TABLE = re.compile(r"(?m)^TABLE: .*\n\s*\w+=")


def tables_in(source: SourceFile, columns: Mapping[str, Sequence[str]], required: Sequence[str] = ()) -> list[Sheet]:
    """Every worksheet, or every table of a text export, that `read_sheet` can read. There is at least one."""
    with naming(source.name):
        views = _views(source.content)
    sheets = []
    for grids in views:
        with suppress(InputError):
            sheets.append(read_sheet(source, columns, required, grids=grids))
    # With all the worksheets in view, the error is that of the one that fits best.
    return sheets or [read_sheet(source, columns, required, grids=[grid for grids in views for grid in grids])]


def only_table(source: SourceFile, sheets: Sequence[Sheet]) -> Sheet:
    """Taking the first of several would silently leave out the others' analyses."""
    if len(sheets) > 1:
        raise InputError(
            "{name} holds {count} tables with these columns. Save the one that is meant as a file of its own, or put "
            "all the rows in one table.",
            "{name} có {count} bảng cùng chứa các cột này. Hãy lưu bảng cần dùng thành tệp riêng, hoặc gộp mọi dòng "
            "vào một bảng.",
            name=source.name,
            count=len(sheets),
        )
    return sheets[0]


def _views(content: bytes) -> list[list[Grid]]:
    """For each table, the ways to split it into cells."""
    grids = possible_grids(content)
    if is_workbook(content):
        return [[_with_units_in_headings(grid)] for grid in grids]
    if not is_binary(content) and _KEYED_TABLE.search(written := decode(content)):
        return [[grid] for grid in _keyed_tables(written)]
    return [[_with_units_in_headings(grid) for grid in grids]]


def _with_units_in_headings(grid: Grid) -> Grid:
    with suppress(InputError):  # under the wrong separator
        for (line, headings), (unit_line, cells) in pairwise(islice(grid.rows(), _TITLE_ROWS)):
            units = [cell_text(cell) for cell in cells]
            if grid.separator != " " and 1 < len(units) <= len(headings) and _is_unit_row(units):
                units = [unit if _is_unit(unit) else "" for unit in units] + [""] * (len(headings) - len(units))
                joined: list[Cell] = [
                    heading if unit.casefold() in _NO_UNIT or "(" in cell_text(heading) else f"{heading} ({unit})"
                    for heading, unit in zip(headings, units, strict=True)
                ]
                # Both rows come again where two exports were joined.
                rows = ((at, row) for at, row in grid.rows() if at > unit_line and row not in (headings, cells))
                return _grid_of([(line, joined), *rows], grid.separator)
    return grid


def _is_unit_row(cells: Sequence[str]) -> bool:
    """A column that the user has added may hold anything in this row."""
    odd = sum(not _is_unit(cell) for cell in cells)
    return not odd or (_is_unit(cells[0]) and 2 * odd <= sum(bool(_UNIT.fullmatch(cell)) for cell in cells))


def _is_unit(cell: str) -> bool:
    return cell.casefold() in _NO_UNIT or bool(_UNIT.fullmatch(cell))


def _keyed_tables(written: str) -> Iterator[Grid]:
    """Each line names its own columns, and leaves out its empty ones. One that ends in " _" goes on in the next."""
    tables: list[tuple[int, list[tuple[int, dict[str, str]]]]] = []
    goes_on = False
    for number, line in enumerate(written.split("\n"), 1):
        entries = {key: value.strip('"') for key, value in _ENTRY.findall(line)}
        if line.startswith("TABLE:"):
            tables.append((number, []))
        elif entries and tables and goes_on and tables[-1][1]:
            tables[-1][1][-1][1].update(entries)
        elif entries and tables:
            tables[-1][1].append((number, entries))
        goes_on = line.rstrip().endswith(" _")
    for title_line, lines in tables:
        keys = list(dict.fromkeys(key for _, entries in lines for key in entries))
        rows: list[GridRow] = [(number, [entries.get(key, "") for key in keys]) for number, entries in lines]
        yield _grid_of([(title_line, [*keys]), *rows])


def _grid_of(rows: Sequence[GridRow], separator: str = "") -> Grid:
    """Each row stays on its line, for the errors that name it."""
    lines: list[list[Cell]] = [[] for _ in range(rows[-1][0])]
    for line, cells in rows:
        lines[line - 1] = cells
    return Grid(lines, separator)
