"""Sheets with a row of metadata for each file or record."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from catalog.formats.common.headings import normal_unit
from catalog.formats.common.numerals import ambiguous_mark, parse_number
from catalog.formats.common.reading import SourceFile, line_error, naming, quoted
from catalog.formats.sheets.dates import is_day_first, parse_moment
from catalog.formats.sheets.fields import FIELDS, is_unknown, parse_value
from catalog.formats.sheets.sheet import Row, Sheet, read_sheet
from catalog.formats.sheets.writing import write_sheet
from engine.errors import InputError
from engine.text import Language, Text, fold, text

SheetKind = Literal["csv", "xlsx"]

_OTHER_COLUMNS = {
    "file": ["File", "Tệp", "file name", "filename", "path", "tên tệp", "tên file", "tập tin", "tên tập tin"],
    "component": ["Component", "Thành phần", "phương", "hướng"],
    "role": ["Role", "Vai trò"],
    "unit": ["Unit", "Đơn vị", "units", "đơn vị gia tốc"],
    "dt": ["Time step (s)", "Bước thời gian (s)", "time step", "bước thời gian"],
    "id": ["Id", "Mã"],
    "revision": ["Revision", "Lần sửa"],
    "rsn": ["RSN", "record sequence number"],
    "frequency": ["lowest usable frequency", "lowest usable freq", "lowest useable frequency", "tần số thấp nhất"],
    "distance": ["R", "khoảng cách"],
    "time": ["giờ", "thời gian"],
    "remarks": ["comment", "comments", "nhận xét"],
    "source": ["nguồn"],
}
_SCALES = ("Mw", "Ms", "ML", "mb", "Mj", "Md")
# Columns that go on another's text, such as the time of day after its date.
_CONTINUING = {"time": "event_time", "remarks": "notes", "source": "citation"}
_COLUMNS: dict[str, list[str]] = (
    {"file": [], "name": [], "event": []}  # first, as a sheet without any known heading is told of these
    | _OTHER_COLUMNS
    | {scale: [f"magnitude {scale}", f"độ lớn {scale}"] for scale in _SCALES}
    | {key: field.headings for key, field in FIELDS.items()}
)
_UNITS = {key: field.unit for key, field in FIELDS.items() if field.kind == "number"} | {"dt": "s", "frequency": "hz"}
_FACTORS = {("km", "m"): 1e-3, ("m/s", "km/s"): 1e3, ("m/s", "cm/s"): 1e-2, ("s", "ms"): 1e-3}


@dataclass(frozen=True)
class Statement:
    """One row. `values` is keyed as FIELDS, with None for an empty cell. A row with a bad cell has an `error`."""

    sheet: str
    line: int
    file: str | None
    values: dict[str, Any]
    component: str | None = None
    unit: str | None = None
    dt: float | None = None
    record_id: int | None = None
    revision: int | None = None
    rsn: str | None = None
    error: Text | None = None
    rank: int = 0  # of its sheet among several; the lowest counts first


def read_statements(source: SourceFile) -> tuple[list[Statement], list[Text]]:
    """The rows, and warnings of what is not used."""
    sheet = read_sheet(source, _COLUMNS, others_may_repeat=True)
    if not {"file", "id", "name"} & sheet.headings.keys():
        raise InputError(
            '{name}: No column is headed "File" / "Tệp" or "Name" / "Tên bản ghi".',
            '{name}: Không có cột nào mang tiêu đề "Tệp" hoặc "Tên bản ghi".',
            name=source.name,
        )
    with naming(source.name):
        factors = {key: _factor(sheet, key) for key in sheet.headings.keys() & _UNITS.keys()}
        for key in sheet.headings.keys() & {"event_time", "time"}:
            if sheet.units[key] not in (None, "utc", "gmt"):
                raise _wrong_unit(sheet, key, "UTC")
    day_first = is_day_first(row.text("event_time") or row.text("time") or "" for row in sheet.rows)
    statements = []
    for row in sheet.rows:
        try:
            statements.append(_statement(source.name, sheet, row, factors, day_first))
        except InputError as error:
            statements.append(
                Statement(source.name, row.line, row.text("file") or row.text("name"), {}, error=error.text)
            )
    return statements, _warnings(source.name, sheet)


def _statement(name: str, sheet: Sheet, row: Row, factors: Mapping[str, float], day_first: bool | None) -> Statement:
    def number(key: str) -> float | None:
        if is_unknown(written := row.text(key) or ""):
            return None
        with_unit = re.fullmatch(r"([\d.,-]+)\s*([a-zA-Z/]+)", written)
        repeats_unit = with_unit and normal_unit(with_unit[2]) == (sheet.units[key] or _UNITS.get(key))
        value = parse_number(with_unit[1]) if with_unit and repeats_unit and not ambiguous_mark(with_unit[1]) else None
        value = row.number(key) if value is None else value
        return None if value is None or is_unknown(value) else value * factors.get(key, 1)

    cells: dict[str, Any] = {
        key: number(key) if FIELDS[key].kind in ("number", "whole") else row.text(key)
        for key in sheet.headings
        if key in FIELDS
    }
    if scale := next((scale for scale in _SCALES if number(scale)), None):
        if not cells.get("magnitude"):
            cells |= {"magnitude": number(scale), "magnitude_scale": scale}
    elif cells.get("magnitude") and not cells.get("magnitude_scale") and sheet.units["magnitude"]:
        cells["magnitude_scale"] = {each.lower(): each for each in _SCALES}.get(sheet.units["magnitude"])
    if (frequency := number("frequency")) and not cells.get("usable_period_s"):
        cells["usable_period_s"] = 1 / frequency
    for key, first in _CONTINUING.items():
        if not is_unknown(row.text(key)):
            cells[first] = f"{cells.get(first) or ''} {row.text(key)}".strip()
    try:
        if not is_unknown(cells.get("event_time")):
            cells["event_time"] = parse_moment(cells["event_time"], day_first)
        values = {key: parse_value(key, cell) for key, cell in cells.items()}
    except InputError as error:
        with naming(name):
            raise line_error(row.line, "{cause}", "{cause}", cause=error.text) from None
    # Only an exported sheet has revisions. In any other, "Id" is the writer's own numbering.
    record_id, revision = (number("id"), number("revision")) if "revision" in sheet.headings else (None, None)
    return Statement(
        name,
        row.line,
        row.text("file"),
        values,
        component=row.text("role") or row.text("component"),
        unit=row.text("unit"),
        dt=number("dt"),
        record_id=None if record_id is None else int(record_id),
        revision=None if revision is None else int(revision),
        rsn=row.text("rsn"),
    )


def _factor(sheet: Sheet, key: str) -> float:
    wanted, stated = _UNITS[key], sheet.units[key]
    if not wanted or stated in (None, normal_unit(wanted)):
        return 1
    if (wanted, stated) not in _FACTORS:
        raise _wrong_unit(sheet, key, wanted)
    return _FACTORS[wanted, str(stated)]


def _wrong_unit(sheet: Sheet, key: str, wanted: str) -> InputError:
    return InputError(
        "The column {heading} must be in {unit}.",
        "Cột {heading} phải tính theo {unit}.",
        heading=quoted(sheet.headings[key]),
        unit=wanted,
    )


def _warnings(name: str, sheet: Sheet) -> list[Text]:
    warnings = (
        [] if sheet.rows else [text("{name}: The sheet has no rows.", "{name}: Bảng không có dòng nào.", name=name)]
    )
    if unused := [key for key in sheet.headings if key not in _COLUMNS and fold(key) not in ("stt", "tt", "no", "")]:
        warnings.append(
            text(
                "{name}: These columns are not used: {columns}. {giatoc sheet} writes the known headings.",
                "{name}: Các cột sau không được dùng: {columns}. Lệnh {giatoc sheet} tạo bảng có các tiêu đề hợp lệ.",
                name=name,
                columns=", ".join(map(quoted, unused[:12])),
            )
        )
    if "distance" in sheet.headings:
        warnings.append(
            text(
                "{name}: The column {heading} is not used, as it names no kind: head it Rrup, Rjb, Rhyp or Repi.",
                "{name}: Cột {heading} không được dùng vì chưa rõ loại khoảng cách: hãy ghi Rrup, Rjb, Rhyp hoặc Repi.",
                name=name,
                heading=quoted(sheet.headings["distance"]),
            )
        )
    return warnings


def write_statements(
    leading: Iterable[str], rows: Iterable[Mapping[str, object]], kind: SheetKind, language: Language
) -> bytes:
    """The columns `leading`, such as "file" or "id", and then all of FIELDS."""
    headings = {key: _OTHER_COLUMNS[key][language == "vi"] for key in leading} | {
        key: field.label.in_language(language) + f" ({field.unit})" * bool(field.unit) for key, field in FIELDS.items()
    }
    return write_sheet(list(headings.values()), ([_cell(row.get(key)) for key in headings] for row in rows), kind)


def _cell(value: object) -> object:
    if isinstance(value, datetime):
        return value.isoformat() + "Z"  # Excel leaves this form alone, and would drop the seconds of any other
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "; ".join(value) if isinstance(value, list | tuple) else value
