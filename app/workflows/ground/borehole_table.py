"""Finding the table of one borehole in a file. Taking the first of several, or stacking them, would go unnoticed."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from app.workflows.ground.borehole_depths import DEPTH_COLUMNS
from catalog.formats.common.reading import SourceFile, naming
from catalog.formats.common.workbooks import cell_text, is_workbook, read_workbook
from catalog.formats.sheets.grids import Grid, possible_grids
from catalog.formats.sheets.sheet import Sheet, read_sheet
from engine.errors import InputError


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
