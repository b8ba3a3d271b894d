"""A sheet's rows as numbers, with errors that name the file and the line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.sheet import Row, Sheet
from engine.errors import InputError
from engine.text import fold

_TOTAL = re.compile(r"(grand )?total\b|(sum|cong|tong)$|tong (cong|so|chieu|be)\b")


@contextmanager
def naming_row(source: SourceFile, row: Row | None = None) -> Iterator[None]:
    """Put the file and the line before an error's cause."""
    try:
        yield
    except InputError as error:
        templates = (
            ("{name}, line {line}: {cause}", "{name}, dòng {line}: {cause}") if row else ("{name}: {cause}",) * 2
        )
        raise InputError(*templates, name=source.name, line=row and row.line, cause=error.text) from None


def without_totals(sheet: Sheet) -> Iterator[Row]:
    """A total under a borehole's layers would pass for one more layer."""
    return (row for row in sheet.rows if not any(_TOTAL.match(fold(row.text(key) or "")) for key in sheet.headings))


def required_number(source: SourceFile, sheet: Sheet, row: Row, key: str) -> float:
    value = row.number(key)
    with naming_row(source, row):
        if value is None:
            raise InputError("“{column}” is empty.", "ô “{column}” bị trống.", column=sheet.headings[key])
    return value


def require_units(source: SourceFile, sheet: Sheet, **units: str) -> None:
    for key, unit in units.items():
        if sheet.units.get(key) not in (None, unit):
            raise wrong_unit(source, sheet, key, unit)


def wrong_unit(source: SourceFile, sheet: Sheet, key: str, expected: str) -> InputError:
    return InputError(
        "{name}: the column “{column}” is not in {expected}.",
        "{name}: cột “{column}” không theo đơn vị {expected}.",
        name=source.name,
        column=sheet.headings[key],
        expected=expected,
    )
