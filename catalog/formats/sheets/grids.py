"""A user's table as rows of cells, before anything is known of its columns."""

import csv
import io
import re
from collections.abc import Iterator

from catalog.formats.common.decoding import decode, is_binary
from catalog.formats.common.headings import split_on_spaces
from catalog.formats.common.limits import MAX_SHEET_CELLS, MAX_SHEET_COLUMNS, require_file_size
from catalog.formats.common.reading import line_error
from catalog.formats.common.workbooks import Cell, is_workbook, read_workbook
from engine.errors import InputError

GridRow = tuple[int, list[Cell]]

FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)


class Grid:
    """One way to see a file as a table: a worksheet, or its text split at `separator` (" " for any white space)."""

    def __init__(self, content: str | list[list[Cell]], separator: str = "") -> None:
        self._content = content
        self.separator = separator

    def rows(self) -> Iterator[GridRow]:
        """The rows that hold anything, each with the line on which it starts."""
        cells = 0
        for line, row in self._all_rows():
            while row and row[-1] == "":
                row.pop()
            cells += len(row)
            if cells > MAX_SHEET_CELLS or len(row) > MAX_SHEET_COLUMNS:
                raise line_error(
                    line,
                    "the table is over the limit of {cells:,} cells or {columns:,} columns.",
                    "bảng vượt giới hạn {cells:,} ô hoặc {columns:,} cột.",
                    cells=MAX_SHEET_CELLS,
                    columns=MAX_SHEET_COLUMNS,
                )
            if row:
                yield line, row

    def _all_rows(self) -> Iterator[GridRow]:
        if not isinstance(self._content, str):
            yield from enumerate(self._content, 1)
        elif self.separator == " ":
            for line, written in enumerate(io.StringIO(self._content), 1):
                yield line, list(split_on_spaces(written))
        else:
            yield from self._separated_rows(self._content)

    def _separated_rows(self, content: str) -> Iterator[GridRow]:
        # The added line ends up inside the last cell if a quotation mark is never closed.
        reader = csv.reader(io.StringIO(content + "\n\x1a"), delimiter=self.separator, skipinitialspace=True)
        line = 1
        try:
            for row in reader:
                if row and row[-1].endswith("\n\x1a"):
                    raise csv.Error
                if row != ["\x1a"]:
                    yield line, [_unguarded(cell.replace("\0", "").strip()) for cell in row]
                line = reader.line_num + 1
        except csv.Error:
            raise line_error(
                line,
                "a quotation mark is never closed, or a cell is far too long.",
                "có dấu ngoặc kép chưa đóng, hoặc một ô quá dài.",
            ) from None


def possible_grids(content: bytes) -> list[Grid]:
    """Each worksheet of a workbook, or a text file under each separator that it may use, the likeliest first."""
    require_file_size(len(content))
    if is_workbook(content):
        return [Grid(sheet.rows) for sheet in read_workbook(content)]
    if is_binary(content) or content.startswith(b"%PDF"):
        raise InputError("This is not a CSV, text or xlsx table.", "Đây không phải là bảng CSV, văn bản hay xlsx.")
    written = decode(content)
    if stated := _SEPARATOR_LINE.match(written):
        return [Grid(written[stated.end() - 1 :], stated[1])]
    return [Grid(written, separator) for separator in "\t;,| " if separator == "\t" or separator in written]


def _unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking text for a formula."""
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell
