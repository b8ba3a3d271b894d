"""The cells of an xlsx workbook."""

import io
import warnings
import zipfile
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

from catalog.formats.common.decoding import decode
from catalog.formats.common.limits import MAX_FILE_BYTES, MAX_SHEET_CELLS, MAX_SHEET_COLUMNS, MEGABYTE
from engine.errors import InputError

Cell = str | float

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MAX_UNPACKED_BYTES = 3 * MAX_FILE_BYTES
_EXCEL_ROWS = 2**20


@dataclass(frozen=True)
class Worksheet:
    """Row n of the worksheet is `rows[n - 1]`. An empty cell is "", and a date is ISO text."""

    title: str
    rows: list[list[Cell]]


def is_workbook(content: bytes) -> bool:
    """True also for the workbooks that `read_workbook` can only explain: xls, ods, damaged ones."""
    if content.startswith(b"PK"):
        return b"xl/workbook." in content or b"xl/worksheets/" in content or b"opendocument.spread" in content[:200]
    return content.startswith(_OLD_OFFICE) and any(
        stream.encode("utf-16-le") in content for stream in ("Book", "Workbook", "EncryptedPackage")
    )


def read_workbook(content: bytes) -> list[Worksheet]:
    """The visible worksheets. A formula gives the value that was saved with it."""
    if content.startswith(_OLD_OFFICE) or b"opendocument" in content[:200]:
        raise InputError(
            "This is an old Excel (.xls), OpenDocument or password-protected workbook. Save it as plain .xlsx or CSV.",
            "Đây là bảng tính Excel cũ (.xls), OpenDocument hoặc có mật khẩu. Hãy lưu lại thành .xlsx thường hoặc CSV.",
        )
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise _too_large()
        return _worksheets(content)
    except InputError:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each fail in their own ways
        raise InputError(
            "The workbook is damaged or cut short. Open it in Excel and save it again as .xlsx.",
            "Bảng tính bị hỏng hoặc bị cắt cụt. Hãy mở bằng Excel rồi lưu lại thành .xlsx.",
        ) from error


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _worksheets(content: bytes) -> list[Worksheet]:
    import openpyxl

    sheets, cells = [], 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # some programs state a wrong extent
            rows: list[list[Cell]] = []
            for values in sheet.iter_rows(values_only=True):
                cells += len(values)
                row = [_cell(value) for value in values]
                while row and row[-1] == "":
                    row.pop()
                if cells > MAX_SHEET_CELLS or len(row) > MAX_SHEET_COLUMNS or len(rows) > _EXCEL_ROWS:
                    raise _too_large()
                rows.append(row)
            sheets.append(Worksheet(sheet.title, rows))
    return sheets


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, date | time):
        return value.isoformat()
    return decode(str(value).encode("utf-8-sig", errors="replace")).strip()


def _too_large() -> InputError:
    return InputError(
        "The workbook is over the limit of {cells:,} cells, {columns:,} columns or {size} MB unpacked.",
        "Bảng tính vượt giới hạn {cells:,} ô, {columns:,} cột hoặc {size} MB sau giải nén.",
        cells=MAX_SHEET_CELLS,
        columns=MAX_SHEET_COLUMNS,
        size=_MAX_UNPACKED_BYTES // MEGABYTE,
    )
