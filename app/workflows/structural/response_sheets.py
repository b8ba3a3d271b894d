"""A sheet of peak responses, one row an analysis, and which of a suite's records each row belongs to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.values.structural.excitation import series_in
from app.values.suites.suite import Suite
from app.values.suites.suite_files import safe_name, series_file
from catalog.formats.common.components import file_stem
from catalog.formats.common.headings import split_unit
from catalog.formats.common.reading import SourceFile, line_error, naming, quoted
from catalog.formats.sheets.sheet import Row, Sheet, read_sheet
from engine.errors import InputError
from engine.text import Text, fold, text

MEASURE_HEADINGS = {
    "pga": ("PGA", "gia tốc đỉnh"),
    "pgv": ("PGV", "vận tốc đỉnh"),
    "pgd": ("PGD",),
    "a_rms": ("arms", "RMS", "RMS acceleration", "gia tốc hiệu dụng", "gia tốc căn quân phương"),
    "arias": ("Ia", "Arias intensity", "cường độ Arias"),
    "t5_95": ("D5-95", "significant duration", "duration t5-95", "thời đoạn t5-95"),
    "t5_75": ("D5-75", "duration t5-75", "thời đoạn t5-75"),
    "cav": ("CAV",),
    "housner": ("Housner intensity", "cường độ Housner"),
    "mean_period": ("Tm", "chu kỳ trung bình"),
    "sa_t1": ("SaT1", "PSA(T1)"),
}
# A sheet may have several of these; the first names its rows.
_NAME_HEADINGS = {
    "record": ("record name", "accelerogram", "motion", "ground motion", "bản ghi", "giản đồ", "giản đồ gia tốc"),
    "file": ("tệp",),
    "case": ("load case", "output case", "trường hợp tải"),
    "name": ("tên", "tên bản ghi"),
}
_KNOWN_HEADINGS = {
    **_NAME_HEADINGS,
    "direction": ("dir", "phương"),
    "row": ("No", "TT", "STT"),
    **MEASURE_HEADINGS,
}
_SUMMARY = re.compile(
    r"(gia tri )?(max|min|sum|sd|σ|tb|tong|thiet ke|(mean|average|avg|median|maximum|minimum|total|std|stdev|envelope"
    r"|standard deviation|design value|trung binh|lon nhat|nho nhat|tong cong|do lech chuan)\b.*)"
)


@dataclass(frozen=True)
class ResponseSheet:
    """Only the rows that are analyses, in one direction. `response` is the key of the response's column."""

    sheet: Sheet
    response: str
    direction: str | None
    warnings: tuple[Text, ...]

    @property
    def is_named(self) -> bool:
        return any(map(_name_of, self.sheet.rows))

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(_name_of(row) or f"#{number}" for number, row in enumerate(self.sheet.rows, 1))


def read_responses(source: SourceFile, response: str, direction: str | None) -> ResponseSheet:
    is_known = any(split_unit(response)[0] in map(fold, (key, *each)) for key, each in _KNOWN_HEADINGS.items())
    sheet = read_sheet(source, _KNOWN_HEADINGS if is_known else {response: (response,), **_KNOWN_HEADINGS})
    with naming(source.name):
        key = find_column(sheet, response)
        if key is None:
            raise InputError(
                "No single column is headed {response}. The columns are {headings}.",
                "Không có đúng một cột mang tiêu đề {response}. Các cột là {headings}.",
                response=quoted(response),
                headings=", ".join(map(quoted, list(sheet.headings.values())[:30])),
            )
        summaries = [row for row in sheet.rows if _is_summary(sheet, row)]
        skipped = {row.line for row in summaries}
        rows, direction = _of_one_direction([row for row in sheet.rows if row.line not in skipped], direction)
        if not rows:
            raise InputError("The table lists no analysis.", "Bảng không có kết quả phân tích nào.")
        if any(map(_name_of, rows)):
            _require_distinct(rows)
    warnings = [
        text(
            "Line {line} sums up other rows, and is left out.",
            "Dòng {line} là dòng tổng hợp nên được bỏ qua.",
            line=row.line,
        )
        for row in summaries
    ]
    return ResponseSheet(replace(sheet, rows=tuple(rows)), key, direction, tuple(warnings))


def response_headings(source: SourceFile) -> tuple[list[str], list[str]]:
    """The headings that may be responses, and those of measures. None are found where no heading is a known one."""
    try:
        headings = read_sheet(source, _KNOWN_HEADINGS).headings
    except InputError:
        return [], []
    return (
        [heading for key, heading in headings.items() if key not in _KNOWN_HEADINGS],
        [heading for key, heading in headings.items() if key in MEASURE_HEADINGS],
    )


def find_column(sheet: Sheet, asked: str) -> str | None:
    """The key of the one column that is headed `asked`, or else whose heading starts with those words."""
    exact = [key for key, heading in sheet.headings.items() if heading == asked]
    words = {key: fold(heading) for key, heading in sheet.headings.items()}
    whole = [key for key, heading in words.items() if heading == fold(asked)]
    started = [key for key, heading in words.items() if heading.startswith(fold(asked) + " ")]
    found = exact or whole or started
    return found[0] if len(found) == 1 else None


def record_numbers(found: ResponseSheet, suite: Suite, direction: str) -> list[int]:
    """Each row's record: by its name, its file, its exported name such as GM3X, or its number; else by row order."""
    records = series_in(suite, direction)
    rows = found.sheet.rows
    if not found.is_named:
        if len(rows) != len(records):
            raise InputError(
                "{rows} rows cannot be matched with the suite's {records} records: add a column headed “Record”.",
                "Không ghép được {rows} dòng với {records} bản ghi của bộ: hãy thêm cột “Bản ghi”.",
                rows=len(rows),
                records=len(records),
            )
        return list(records)
    aliases: dict[str, set[int]] = {}
    for number, (name, series) in records.items():
        file = file_stem(series_file(number, suite.records[number - 1], series))
        short = (str(number), f"{number:02d}", f"GM{number}", f"GM{number}{direction}")
        for alias in (name, safe_name(name), file, *short):
            aliases.setdefault(fold(alias), set()).add(number)
    numbers: list[int] = []
    for row, name in zip(rows, found.names, strict=True):
        fitting = aliases.get(fold(name)) or aliases.get(fold(file_stem(name)), set())
        if len(fitting) != 1 or fitting <= set(numbers):
            raise line_error(
                row.line,
                "{name} does not name one further record of the suite in {direction}. Use its name, or GM1, GM2...",
                "{name} không ứng với một bản ghi riêng của bộ theo phương {direction}. Hãy dùng tên, hoặc GM1, GM2...",
                name=quoted(name),
                direction=direction,
            )
        numbers += fitting
    return numbers


def _name_of(row: Row) -> str | None:
    return next(filter(None, map(row.text, _NAME_HEADINGS)), None)


def _is_summary(sheet: Sheet, row: Row) -> bool:
    label = _name_of(row) or row.text(next(iter(sheet.headings))) or ""
    return bool(_SUMMARY.fullmatch(fold(label)))


def _direction_of(row: Row) -> str | None:
    """From its column, or from an exported series' name: GM3X, or 03_name_X."""
    exported = re.fullmatch(r"(?i)(?:GM\d+[ _-]?|\d\d+_.+_)([XYZ])", file_stem(_name_of(row) or ""))
    stated = row.text("direction") or (exported[1] if exported else None)
    return stated and stated.upper()


def _of_one_direction(rows: list[Row], asked: str | None) -> tuple[list[Row], str | None]:
    present = {_direction_of(row) for row in rows}
    direction = asked.strip().upper() if asked else None
    named = {direction, *present} - {None}
    if len(named) <= 1:
        return rows, next(iter(named), None)
    if None in present or direction not in present:
        raise InputError(
            "The rows are of the directions {present}, which are never pooled: give every row's, and choose one of "
            "them with --direction.",
            "Các dòng thuộc những phương {present} và không được gộp chung: hãy ghi phương ở mọi dòng rồi "
            "chọn một phương.",
            present=", ".join(sorted(quoted(each or "") for each in present)),
        )
    return [row for row in rows if _direction_of(row) == direction], direction


def _require_distinct(rows: Sequence[Row]) -> None:
    """A record counted twice, or an unlabelled mean, could pass for a seventh analysis."""
    lines: dict[str, int] = {}
    for row in rows:
        name = _name_of(row)
        if name is None:
            raise line_error(row.line, "the row names no record.", "dòng này không ghi tên bản ghi.")
        if (first := lines.setdefault(name.casefold(), row.line)) != row.line:
            raise line_error(
                row.line,
                "{name} is on line {first} too. Give one row for each record.",
                "{name} đã có ở dòng {first}. Mỗi bản ghi chỉ có một dòng.",
                name=quoted(name),
                first=first,
            )
