"""A table of responses: what its columns are, and which of its rows are the time histories that were asked for."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

import numpy as np

from app.workflows.structural.load_cases import (
    LoadCase,
    direction_named,
    is_summary,
    is_time_history,
    load_case,
    with_twins_directed,
)
from app.workflows.structural.program_tables import only_table, tables_in
from catalog.formats.common.headings import split_unit
from catalog.formats.common.numerals import is_number
from catalog.formats.common.reading import SourceFile, line_error, naming, quoted
from catalog.formats.sheets.sheet import Row, Sheet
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
    "case": ("load case", "output case", "OutputCase", "LoadCase", "load case/combo", "case/combo", "trường hợp tải"),
    "load": ("combo", "combination", "tổ hợp"),
    "name": ("tên", "tên bản ghi"),
}
_KNOWN_HEADINGS = {
    **_NAME_HEADINGS,
    "direction": ("dir", "phương", "hướng"),
    "row": ("No", "TT", "STT"),
    "case type": ("CaseType",),
    "step type": ("StepType", "max/min"),
    **MEASURE_HEADINGS,
}
_STEP_HEADINGS = {"step", "step number", "stepnum", "step num", "time", "buoc", "thoi gian"}
_PLACE_HEADING = re.compile(
    r"(stor(e?y)|floor|level|label|unique ?name|joint|point|node|frame|beam|column|brace|pier|spandrel|wall|link|area"
    r"|shell|member|(elem ?)?station|loc|location|item|diaphragm|section( ?cut)?|group|gen ?displ|\w*elem(ent)?|tang"
    r"|nut|diem|cot|dam|vach|vi tri|phan tu|cau kien|mat cat|tiet dien|goc|angle|azimuth)( (name|label|id|no|object))?"
)
_AXIS_HEADING = re.compile(
    r"[zt]|time|instant|height|elev(ation)?|depth|chainage|thoi diem|cao do|cao trinh|chieu cao|do sau|ly trinh"
)
_DIRECTION_CELL = re.compile(r"(phuong |dir )?(u?[xyz]|u[123]|n ?s|e ?w|u ?d|h[12]|f[np]|doc|ngang)")
_MOST_NAMED = 8
_TELLING_STEPS = 6


@dataclass(frozen=True)
class Entry:
    """One row. `step` is its Step Type, folded, or the Max or Min that ends its name. `case` is None without a name."""

    row: Row
    case: LoadCase | None
    step: str


@dataclass(frozen=True)
class ResponseSheet:
    """`entries` are the rows of time histories in one direction. `response` is the key of the response's column.

    `is_directed` says whether the rows state a direction.
    """

    sheet: Sheet
    response: str
    entries: tuple[Entry, ...]
    direction: str | None
    is_directed: bool
    warnings: tuple[Text, ...]


def read_responses(
    source: SourceFile, response: str, direction: str | None, cases: Sequence[str] = ()
) -> ResponseSheet:
    """`cases` are the load cases to take, in which * stands for any text."""
    sheet, key = _table_with(source, response)
    with naming(source.name):
        entries, warnings = _time_histories(sheet, key, cases)
        if not entries:
            raise InputError("The table lists no analysis.", "Bảng không có kết quả phân tích nào.")
        kept, stated = _of_one_direction(entries, _direction_column(sheet), direction and direction_named(direction))
    if stated and _largest(entries, key) > _largest(kept, key):
        warnings.append(
            text(
                "These are the rows in {direction}. In another direction the response is larger: up to {value:.6g}.",
                "Đây là các dòng theo phương {direction}. Theo phương khác, phản ứng lớn hơn: đến {value:.6g}.",
                direction=stated,
                value=_largest(entries, key),
            )
        )
    chosen = stated or (direction and direction_named(direction)) or None
    return ResponseSheet(sheet, key, tuple(kept), chosen, bool(stated), tuple(warnings))


def response_headings(source: SourceFile) -> tuple[list[str], list[str]]:
    """The headings that may be responses, and those of measures. None are found where no heading is a known one."""
    try:
        sheets = tables_in(source, _KNOWN_HEADINGS)
    except InputError:
        return [], []
    responses, measures = [], []
    for sheet in sheets:
        describing = {*_KNOWN_HEADINGS, _direction_column(sheet), *place_columns(sheet), *step_columns(sheet)}
        responses += [heading for key, heading in sheet.headings.items() if key not in describing]
        measures += [heading for key, heading in sheet.headings.items() if key in MEASURE_HEADINGS]
    return list(dict.fromkeys(responses)), list(dict.fromkeys(measures))


def find_column(sheet: Sheet, asked: str) -> str | None:
    """The key of the one column that is headed `asked`, with or without its unit; or else that starts so."""
    exact = [key for key, heading in sheet.headings.items() if heading == asked]
    words = {key: fold(heading) for key, heading in sheet.headings.items()}
    whole = [key for key, heading in words.items() if heading == fold(asked)]
    started = [key for key, heading in words.items() if heading.startswith(fold(asked) + " ")]
    with_unit = [key for key in started if split_unit(sheet.headings[key])[0] == fold(asked)]
    found = exact or whole or with_unit or started
    return found[0] if len(found) == 1 else None


def place_columns(sheet: Sheet) -> list[str]:
    """The keys of the columns that say where in the structure a row is."""
    return [key for key, heading in sheet.headings.items() if _PLACE_HEADING.fullmatch(split_unit(heading)[0])]


def step_columns(sheet: Sheet) -> list[str]:
    return [key for key, heading in sheet.headings.items() if split_unit(heading)[0] in _STEP_HEADINGS]


def axis_columns(sheet: Sheet) -> list[str]:
    """Those that run along a height or a time: by the heading, or as they go in even steps and are no row numbers."""

    def is_even(key: str) -> bool:
        try:
            steps = np.diff([row.number(key) or 0 for row in sheet.rows])
        except InputError:
            return False
        return steps.size >= _TELLING_STEPS and abs(steps[0]) not in (0, 1) and np.allclose(steps, steps[0], atol=0)

    others = {key: split_unit(heading)[0] for key, heading in sheet.headings.items() if key not in _KNOWN_HEADINGS}
    return [key for key, words in others.items() if _AXIS_HEADING.fullmatch(words) or is_even(key)]


def some_of(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(map(quoted, distinct[:_MOST_NAMED])) + "…" * (len(distinct) > _MOST_NAMED)


def _table_with(source: SourceFile, response: str) -> tuple[Sheet, str]:
    is_known = any(split_unit(response)[0] in map(fold, (key, *each)) for key, each in _KNOWN_HEADINGS.items())
    sheets = tables_in(source, _KNOWN_HEADINGS if is_known else {**_KNOWN_HEADINGS, response: (response,)})
    if holding := [sheet for sheet in sheets if find_column(sheet, response)]:
        sheet = only_table(source, holding)
        return sheet, find_column(sheet, response) or ""
    with naming(source.name):
        raise InputError(
            "No single column is headed {response}. The columns are {headings}.",
            "Không có đúng một cột mang tiêu đề {response}. Các cột là {headings}.",
            response=quoted(response),
            headings=", ".join(list({quoted(each): 0 for sheet in sheets for each in sheet.headings.values()})[:40]),
        )


def _direction_column(sheet: Sheet) -> str:
    """The one headed so; else any that holds nothing but directions."""
    others = () if "direction" in sheet.headings else (key for key in sheet.headings if key not in _KNOWN_HEADINGS)
    for key in others:
        cells = {cell for row in sheet.rows if (cell := row.text(key))}
        if cells and all(_DIRECTION_CELL.fullmatch(fold(cell)) for cell in cells):
            return key
    return "direction"


def _name_columns(sheet: Sheet, response: str) -> list[str]:
    """Those with a known heading; else the first other column that holds words."""
    if known := [key for key in _NAME_HEADINGS if key in sheet.headings and any(row.text(key) for row in sheet.rows)]:
        return known
    taken = {response, _direction_column(sheet), *_KNOWN_HEADINGS, *place_columns(sheet), *step_columns(sheet)}
    first = next((key for key in sheet.headings if key not in taken), None)
    words = [row.text(first) for row in sheet.rows] if first else []
    return [first] if first and 2 * sum(not is_number(word or "0") for word in words) > len(words) else []


def _entry(row: Row, name_columns: Sequence[str]) -> Entry:
    named = [load_case(name) for key in name_columns if (name := row.text(key))]
    first = named[0] if named else None
    for other in named[1:]:
        first = first and replace(first, step=first.step or other.step, direction=first.direction or other.direction)
    stated = fold(row.text("step type") or "")
    step = stated[:3] if stated in ("maximum", "minimum") else stated
    return Entry(row, first, step or (first.step if first else ""))


def _time_histories(sheet: Sheet, response: str, patterns: Sequence[str]) -> tuple[list[Entry], list[Text]]:
    name_columns, first_column = _name_columns(sheet, response), next(iter(sheet.headings))
    entries: list[Entry] = []
    summaries: dict[str, int] = {}
    for row in sheet.rows:
        entry = _entry(row, name_columns)
        label = entry.case.name if entry.case else row.text(first_column) or ""
        if is_summary(label):
            summaries.setdefault(label, row.line)
        elif name_columns and entry.case is None:
            raise line_error(row.line, "the row names no record.", "dòng này không ghi tên bản ghi.")
        else:
            entries.append(entry)
    warnings = [
        text(
            "Line {line} sums up other rows, and is left out.", "Dòng {line} là dòng tổng hợp nên được bỏ qua.", line=n
        )
        for n in summaries.values()
    ]
    kinds = {entry.case.name: entry.row.text("case type") for entry in entries if entry.case}
    taken = _asked_for(kinds, patterns) if patterns else _of_history_kind(kinds, entries)
    if not patterns and (others := [name for name in kinds if name not in taken]):
        warnings.append(
            text(
                "Left out, as they are no time histories: {names}. To take combinations, name them with {--cases}.",
                "Bỏ qua vì không phải phân tích lịch sử thời gian: {names}. Muốn dùng tổ hợp, hãy nêu ở {--cases}.",
                names=some_of(others),
            )
        )
    return [entry for entry in entries if entry.case is None or entry.case.name in taken], warnings


def _of_history_kind(kinds: dict[str, str | None], entries: Sequence[Entry]) -> set[str]:
    stepped = {entry.case.name for entry in entries if entry.case and entry.step}
    # Beside cases with a Max and a Min, one with a single value is static.
    taken = {
        name for name, kind in kinds.items() if is_time_history(name, kind) and (kind or name in (stepped or kinds))
    }
    if kinds and not taken:
        raise InputError(
            "None of the cases is a time history: {names}. If they are combinations, one for each record, name them "
            "with {--cases}.",
            "Không có trường hợp nào là phân tích lịch sử thời gian: {names}. Nếu đó là các tổ hợp, mỗi bản ghi một tổ "
            "hợp, hãy nêu tên bằng {--cases}.",
            names=some_of(list(kinds)),
        )
    _require_one_kind({name: kinds[name] for name in taken})
    return taken


def _asked_for(kinds: dict[str, str | None], patterns: Sequence[str]) -> set[str]:
    taken: set[str] = set()
    for pattern in patterns:
        fitting = {name for name in kinds if fnmatchcase(name.casefold(), pattern.casefold().replace("[", "[[]"))}
        usable = {
            name
            for name in fitting
            if is_time_history(name, kinds[name]) or fold(kinds[name] or name).startswith(("comb", "to hop"))
        }
        if not usable:
            raise InputError(
                "{--cases}: no time history or combination is named {pattern}. The cases are {names}.",
                "{--cases}: không có phân tích lịch sử thời gian hay tổ hợp nào tên {pattern}. Bảng có: {names}.",
                pattern=quoted(pattern),
                names=some_of(list(kinds)) or "–",
            )
        taken |= usable
    _require_one_kind({name: kinds[name] for name in taken})
    return taken


def _require_one_kind(kinds: dict[str, str | None]) -> None:
    """A record's linear and nonlinear analyses, or its case and its combination, would count as two records."""
    if len({fold(kind)[:3] for kind in kinds.values() if kind}) > 1:
        raise InputError(
            "The cases are of the types {kinds}, which are never pooled: choose those of one type with {--cases}.",
            "Các trường hợp thuộc những loại {kinds} và không được gộp chung: hãy chọn một loại bằng {--cases}.",
            kinds=some_of(sorted(filter(None, kinds.values()))),
        )


def _of_one_direction(entries: list[Entry], column: str, asked: str | None) -> tuple[list[Entry], str | None]:
    """By the Direction column, and then by the names: ETABS lists drifts in X and in Y under a case such as GM1X."""
    in_column = [(written := entry.row.text(column)) and direction_named(written) for entry in entries]
    twins = with_twins_directed(entry.case for entry in entries if entry.case)
    entries = [replace(entry, case=twins[entry.case]) if entry.case else entry for entry in entries]
    entries, stated = _directed(entries, in_column, asked)
    cases = [entry.case for entry in entries if entry.case]
    in_names = [case.direction for case in cases]
    found = set(in_names) - {None}
    directed = {case.record for case in cases if case.direction}
    undirected = {case.record for case in cases if not case.direction}
    # A lone X among other names is more likely part of a station's name.
    is_chance = len(found) == 1 and len(directed) < len(undirected) and not directed & undirected
    if not found or is_chance or (stated and len(set(in_names)) == 1):
        return entries, stated
    if len(found) == 1 and not directed & undirected and asked in (None, *found):
        return entries, found.pop()
    return _directed(entries, in_names, asked)


def _directed(entries: list[Entry], stated: Sequence[str | None], asked: str | None) -> tuple[list[Entry], str | None]:
    present = set(stated)
    if present == {None} or (len(present) == 1 and asked in (None, *present)):
        return entries, next(iter(present))
    if None in present or asked not in present:
        raise InputError(
            "The rows are of the directions {present}, which are never pooled: give every row's, and choose one of "
            "them with {--direction}.",
            "Các dòng thuộc những phương {present} và không được gộp chung: hãy ghi phương ở mọi dòng rồi "
            "chọn một phương bằng {--direction}.",
            present=some_of(sorted(each or "" for each in present)),
        )
    return [entry for entry, direction in zip(entries, stated, strict=True) if direction == asked], asked


def _largest(entries: Sequence[Entry], key: str) -> float:
    largest = 0.0
    for entry in entries:
        with suppress(InputError):  # it is refused where it is used
            largest = max(largest, abs(entry.row.number(key) or 0))
    return largest
