"""The one writer of tables for users, as CSV or xlsx."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date
from numbers import Real
from typing import Literal

from catalog.formats.common.numerals import ambiguous_mark
from catalog.formats.sheets.grids import FORMULA_START

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_sheet(headings: Sequence[str], rows: Iterable[Sequence[object]], kind: Literal["csv", "xlsx"]) -> bytes:
    """A table that Excel opens and `read_sheet` reads back. None and NaN are empty cells; text is never a formula."""
    table = [[_plain(value) for value in row] for row in (headings, *rows)]
    return _csv(table) if kind == "csv" else _xlsx(table)


def _plain(value: object) -> str | float | None:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Real):
        number = float(value)
        return (
            (int(number) if number.is_integer() and abs(number) < 1e15 else number) if math.isfinite(number) else None
        )
    if isinstance(value, date):
        return value.isoformat().replace("T", " ")
    return None if value is None else _NOT_IN_XML.sub(" ", str(value))


def _csv(table: list[list[str | float | None]]) -> bytes:
    def written(value: str | float | None) -> str:
        if isinstance(value, str):
            return "'" + value.strip() if FORMULA_START.match(value.strip()) else value.strip()
        number = "" if value is None else repr(value)
        return number + "0" if ambiguous_mark(number) else number

    lines = io.StringIO()
    for row in table:
        # Where Excel splits at semicolons or tabs, what follows one must not start a cell of its own.
        risky = any(isinstance(value, str) and re.search(r"[;\t|]", value) for value in row)
        csv.writer(lines, quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL).writerow(map(written, row))
    return lines.getvalue().encode("utf-8-sig")


def _xlsx(table: list[list[str | float | None]]) -> bytes:
    import openpyxl
    from openpyxl.styles import Font

    book = openpyxl.Workbook()
    sheet = book.active
    for line, row in enumerate(table, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(line, column, value)
            if isinstance(value, str):
                cell.data_type = "s"
                cell.quotePrefix = bool(FORMULA_START.match(value))
    for cell in sheet[1]:
        cell.font = Font(bold=True)
        longest = max(len(str(row[cell.column - 1] or "")) for row in table[:200] if len(row) >= cell.column)
        sheet.column_dimensions[cell.column_letter].width = min(max(longest + 2, 10), 50)
    sheet.freeze_panes = "A2"
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
