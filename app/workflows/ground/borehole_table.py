"""Finding the table of one borehole in a file. Taking the first of several, or stacking them, would go unnoticed."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from app.workflows.ground.borehole_depths import DEPTH_COLUMNS, depths_show_order, is_blank
from catalog.formats.common.reading import SourceFile, naming, quoted
from catalog.formats.common.workbooks import cell_text, is_workbook, read_workbook
from catalog.formats.sheets.grids import Grid, possible_grids
from catalog.formats.sheets.rows import without_totals
from catalog.formats.sheets.sheet import Sheet, read_sheet
from engine.errors import InputError
from engine.text import fold

_HOLE_HEADING = re.compile(
    r"((ten|ma|so|so hieu|ky hieu|vi tri) )?(ho khoan|lo khoan|hk|lk)"
    r"|(borehole|bore hole|boring|hole|bh)( (no|id|name|number))?|ly trinh|chainage"
)
_PLACE_HEADING = re.compile(r"vi tri( khoan)?|location|station")
_HOLE_NAME = re.compile(r"(hk|lk|bh|ho khoan|lo khoan|borehole) ?[a-z]{0,3} ?\d+[a-z]?|km ?\d+ \d+")


def borehole_table(source: SourceFile, columns: Mapping[str, Sequence[str]]) -> Sheet:
    """Several boreholes are refused: on worksheets of their own, named in a column, or one under another."""
    worksheets = _worksheets_with_layers(source, columns)
    sheet = next(iter(worksheets.values()), None) or read_sheet(source, columns)
    holes = (
        list(worksheets) if len(worksheets) > 1 else list(filter(None, (row.text("borehole") for row in sheet.rows)))
    )
    with naming(source.name):
        if len(names := list(dict.fromkeys(holes))) > 1:
            raise InputError(
                "the file holds several boreholes ({names}). Save each as a file of its own.",
                "tệp chứa nhiều hố khoan ({names}). Hãy lưu mỗi hố khoan thành một tệp riêng.",
                names=", ".join(names[:8]),
            )
        if found := _column_of_holes(sheet, columns):
            raise InputError(
                "the column {column} names several boreholes ({names}). Save each as a file of its own, or delete "
                "that column if it is one borehole.",
                "cột {column} ghi nhiều hố khoan ({names}). Hãy lưu mỗi hố khoan thành một tệp riêng, hoặc xóa cột đó "
                "nếu chỉ có một hố khoan.",
                column=quoted(sheet.headings[found[0]]),
                names=", ".join(found[1][:8]),
            )
        # Depths show by themselves whether the layers go on or start anew.
        if not sheet.headings.keys() & {"top", "bottom"} and (line := _repeated_headings(source, sheet)):
            raise InputError(
                "the headings come again on line {line}, as if a second borehole began. Save each as a file of its "
                "own, or delete that line if the layers go on.",
                "các tiêu đề lặp lại ở dòng {line}, giống như bắt đầu hố khoan thứ hai. Hãy lưu mỗi hố khoan thành một "
                "tệp riêng, hoặc xóa dòng đó nếu vẫn là một hố khoan.",
                line=line,
            )
    return sheet


def _column_of_holes(sheet: Sheet, columns: Mapping[str, Sequence[str]]) -> tuple[str, list[str]] | None:
    """An unread column that tells boreholes apart, by its heading or its names. “Ký hiệu” may also hold CL and SM."""
    rows = list(without_totals(sheet))
    if depths_show_order(sheet, rows):
        return None
    for key in (key for key in sheet.headings if key not in columns):
        names = list(dict.fromkeys(row.text(key) or "" for row in rows if not is_blank(row, key)))
        # A place that changes with every row is the layer's or the sample's.
        is_place = _PLACE_HEADING.fullmatch(fold(key)) and len(names) < len(rows)
        is_headed = is_place or _HOLE_HEADING.fullmatch(fold(key))
        if len(names) > 1 and (is_headed or all(_HOLE_NAME.fullmatch(fold(name)) for name in names)):
            return key, names
    return None


def _worksheets_with_layers(source: SourceFile, columns: Mapping[str, Sequence[str]]) -> dict[str, Sheet]:
    with naming(source.name):
        worksheets = read_workbook(source.content) if is_workbook(source.content) else []
    found = {}
    for worksheet in worksheets:
        with suppress(InputError):
            sheet = read_sheet(source, columns, grids=[Grid(worksheet.rows)])
            if sheet.rows and sheet.headings.keys() & DEPTH_COLUMNS.keys() and sheet.headings.keys() & {"spt", "vs"}:
                found[worksheet.title] = sheet
    return found


def _repeated_headings(source: SourceFile, sheet: Sheet) -> int | None:
    """The line of a heading row between two layers."""
    headings, lines = list(sheet.headings.values()), [row.line for row in sheet.rows] or [0]
    for grid in possible_grids(source.content):
        with suppress(InputError):  # under the wrong separator
            for line, cells in grid.rows():
                if lines[0] < line < lines[-1] and [cell_text(cell) for cell in cells if cell != ""] == headings:
                    return line
    return None
