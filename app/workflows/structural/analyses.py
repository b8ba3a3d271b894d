"""From a table's rows to analyses: one peak for each record, at each place in the structure."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.workflows.structural.columns import numbers
from app.workflows.structural.response_sheets import (
    Entry,
    ResponseSheet,
    axis_columns,
    place_columns,
    some_of,
    step_columns,
)
from catalog.formats.common.numerals import is_number
from catalog.formats.common.reading import line_error, naming, quoted
from catalog.formats.sheets.sheet import Row, Sheet
from engine.errors import InputError
from engine.motion import Floats
from engine.text import Text, fold, text

_LARGEST_RESPONSE = 1e100
# Shares of the analyses' median peak.
_NIL = 1e-6
_DOUBTFUL = 0.1
_TELLING_DIGITS = 6  # two analyses may agree in fewer by chance
_STEP_BY_STEP = ("step by step", "step", "time")


@dataclass(frozen=True)
class Analysis:
    """One record's response: at each place, the peak and the row that holds it. `number` is the 3 of GM3X."""

    name: str
    number: int | None
    peaks: dict[str, tuple[float, Row]]

    @property
    def largest(self) -> float:
        return max(abs(value) for value, _ in self.peaks.values())


@dataclass(frozen=True)
class Analyses:
    """`failed` are the runs that gave nothing. A table without places has the one place ""."""

    counted: tuple[Analysis, ...]
    failed: tuple[Analysis, ...]
    is_named: bool
    warnings: tuple[Text, ...]

    @property
    def places(self) -> list[str]:
        return list(self.counted[0].peaks)

    def peaks(self) -> Floats:
        """One row an analysis, one column a place."""
        places = self.places
        return np.array([[analysis.peaks[place][0] for place in places] for analysis in self.counted])


def analyses_in(file: str, found: ResponseSheet, at: Sequence[str], lower_is_worse: bool) -> Analyses:
    """A record's Max and Min, its time steps and its cases of either sign make one analysis.

    `at` keeps the places that have all these words in their cells, such as ("Story3", "Bottom").
    """
    sheet = found.sheet
    with naming(file):
        entries = _at_places(sheet, found.entries, at)
    values = numbers(file, replace(sheet, rows=tuple(entry.row for entry in entries)), found.response)
    with naming(file):
        if np.abs(values).max() > _LARGEST_RESPONSE:
            raise InputError("A response is far too large.", "Có giá trị quá lớn.")
        is_named = entries[0].case is not None
        if not is_named:
            _require_one_row_each(sheet, entries, found.response)
        places = _places(sheet, entries, found.response) if is_named else [""] * len(entries)
        warnings = [*_step_warnings(entries, places), *_twin_column_warnings(sheet, entries, found.response)]
        analyses, merged = _peaks(entries, places, values, lower_is_worse)
        _require_same_places(analyses)
        counted, failed = _without_failed(analyses, lower_is_worse)
    warnings += merged + list(_failure_warnings(counted, failed, lower_is_worse))
    counted, copies = _without_copies(sheet, counted, found.response)
    return Analyses(tuple(counted), tuple(failed), is_named, (*warnings, *copies))


def significant_digits(value: float) -> int:
    return len(re.sub(r"e.*|\D", "", f"{value:.12e}").strip("0"))


def _at_places(sheet: Sheet, entries: Sequence[Entry], at: Sequence[str]) -> Sequence[Entry]:
    if not at:
        return entries
    columns, wanted = place_columns(sheet), set(map(fold, at))
    kept = [entry for entry in entries if wanted <= {fold(entry.row.text(key) or "") for key in columns}]
    if not kept:
        raise InputError(
            "{--at}: no row is at {wanted}. The places are {places}.",
            "{--at}: không có dòng nào tại {wanted}. Các vị trí gồm {places}.",
            wanted=some_of(at),
            places=some_of([cell for key in columns for entry in entries if (cell := entry.row.text(key))]) or "–",
        )
    return kept


def _require_one_row_each(sheet: Sheet, entries: Sequence[Entry], response: str) -> None:
    unnumbered = [entry.row for entry in entries if not entry.row.text("row")]
    if 0 < len(unnumbered) < len(entries):
        raise line_error(unnumbered[0].line, "the row has no number.", "dòng này không có số thứ tự.")
    columns = [*place_columns(sheet), *step_columns(sheet), *({"step type"} & sheet.headings.keys())]
    columns += axis_columns(replace(sheet, rows=tuple(entry.row for entry in entries)))
    if others := [sheet.headings[key] for key in columns if key != response]:
        raise InputError(
            "With the column {column}, the rows may be places or steps of one analysis. Add a column headed “Record”.",
            "Vì có cột {column}, các dòng có thể là các vị trí hay bước của một phân tích. Hãy thêm cột “Bản ghi”.",
            column=quoted(others[0]),
        )


def _places(sheet: Sheet, entries: Sequence[Entry], response: str) -> list[str]:
    """Each row's place, from the first columns that tell the rows apart. A drift's Label is only where it peaked."""
    steps = [key for key in step_columns(sheet) if key != response]
    keys: list[tuple[object, ...]] = [
        (entry.case and entry.case.name.casefold(), entry.step, *map(entry.row.text, steps)) for entry in entries
    ]
    used = []
    for column in place_columns(sheet):
        finer = [(*key, entry.row.text(column)) for key, entry in zip(keys, entries, strict=True)]
        if column != response and len(set(finer)) > len(set(keys)):
            keys = finer
            used.append(column)
    lines: dict[tuple[object, ...], int] = {}
    for key, entry in zip(keys, entries, strict=True):
        if (first := lines.setdefault(key, entry.row.line)) != entry.row.line:
            raise line_error(
                entry.row.line,
                "{name} is on line {first} too. Give one row for each record, or tell them apart in a column “Story”, "
                "“Location”, “Direction” or “Step Type”.",
                "{name} đã có ở dòng {first}. Mỗi bản ghi chỉ có một dòng, hoặc hãy phân biệt bằng cột “Tầng”, "
                "“Vị trí”, “Phương” hay “Step Type”.",
                name=quoted(entry.case.name if entry.case else ""),
                first=first,
            )

    def worded(row: Row, column: str) -> str:
        cell = row.text(column) or "–"
        return f"{sheet.headings[column]} {cell}" if is_number(cell) else cell

    return [", ".join(worded(entry.row, column) for column in used) for entry in entries]


def _step_warnings(entries: Sequence[Entry], places: Sequence[str]) -> Iterator[Text]:
    """Raises InputError where the rows cannot hold the peak."""
    steps: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for entry, place in zip(entries, places, strict=True):
        if entry.case:
            steps[entry.case.name, place][entry.step] += 1
    extremes = {step for found in steps.values() for step in found} & {"max", "min"}
    for (name, place), found in steps.items():
        others = found.keys() - {"", "max", "min"}
        if any(step not in _STEP_BY_STEP or found[step] < 2 for step in others):
            raise InputError(
                "{name} has the step type {step}, which holds one instant and not the peak. Export the envelopes.",
                "{name} có kiểu bước {step}, chỉ là một thời điểm chứ không phải cực trị. Hãy xuất biểu đồ bao.",
                name=quoted(name),
                step=quoted(min(others)),
            )
        if not others and (lacking := extremes - found.keys()):
            raise InputError(
                "{name} has no {step} row{place}, as other cases do. Add it; or if this is no time history, name those "
                "that are with {--cases}.",
                "{name} không có dòng {step}{place} như các trường hợp khác. Hãy bổ sung; nếu đây không phải phân tích "
                "lịch sử thời gian, hãy nêu các trường hợp cần dùng bằng {--cases}.",
                name=quoted(name),
                step=min(lacking).title(),
                place=f" ({place})" if place else "",
            )
    if len(extremes) == 1:
        yield text(
            "The table has only {step} rows. The peak of the other sign may be larger: export both Max and Min.",
            "Bảng chỉ có các dòng {step}. Cực trị theo dấu còn lại có thể lớn hơn: hãy xuất cả Max và Min.",
            step=extremes.pop().title(),
        )


def _twin_column_warnings(sheet: Sheet, entries: Sequence[Entry], response: str) -> Iterator[Text]:
    words = fold(sheet.headings[response])
    twin = re.sub("max|min", lambda word: "min" if word[0] == "max" else "max", words)
    for key, heading in sheet.headings.items():
        if twin != words and fold(heading) == twin:
            rows = (entry.row for entry in entries)
            if any(abs(row.number(key) or 0) > abs(row.number(response) or 0) for row in rows):
                yield text(
                    "In some rows the column {column} is larger in magnitude, and it is not counted here.",
                    "Ở một số dòng, cột {column} có giá trị tuyệt đối lớn hơn và không được tính ở đây.",
                    column=quoted(heading),
                )


def _peaks(
    entries: Sequence[Entry], places: Sequence[str], values: Floats, lower_is_worse: bool
) -> tuple[list[Analysis], list[Text]]:
    analyses: dict[object, Analysis] = {}
    cases: defaultdict[object, dict[str, None]] = defaultdict(dict)
    for index, (entry, place, value) in enumerate(zip(entries, places, values.tolist(), strict=True), 1):
        case = entry.case
        record, name = (case.record, case.name) if case else (index, f"#{index}")
        cases[record][name] = None
        if record not in analyses:
            analyses[record] = Analysis(name, case.number if case else None, {})
        peaks = analyses[record].peaks
        if place not in peaks or (value < peaks[place][0] if lower_is_worse else abs(value) > abs(peaks[place][0])):
            peaks[place] = (value, entry.row)
    shared = [list(names) for names in cases.values() if len(names) > 1]
    warnings = [
        text(
            "Cases of one record, such as {names}, count as one analysis, with the most unfavourable of their peaks.",
            "Các trường hợp của cùng một bản ghi, như {names}, được tính là một phân tích, lấy cực trị bất lợi nhất.",
            names=some_of(names),
        )
        for names in shared[:1]
    ]
    return list(analyses.values()), warnings


def _require_same_places(analyses: Sequence[Analysis]) -> None:
    places = dict.fromkeys(place for analysis in analyses for place in analysis.peaks)
    for analysis in analyses:
        if lacking := [place for place in places if place not in analysis.peaks]:
            raise InputError(
                "{name} has no row at {places}, where other analyses have one. Export the whole table, or choose a "
                "place with {--at}.",
                "{name} không có dòng tại {places}, trong khi các phân tích khác có. Hãy xuất đủ bảng, hoặc chọn một "
                "vị trí bằng {--at}.",
                name=quoted(analysis.name),
                places=some_of(lacking),
            )


def _without_failed(analyses: Sequence[Analysis], lower_is_worse: bool) -> tuple[list[Analysis], list[Analysis]]:
    moved = [analysis.largest for analysis in analyses if analysis.largest]
    if not moved:
        raise InputError(
            "The response is 0 in every analysis: check its column and direction, and that the cases were run.",
            "Phản ứng bằng 0 ở mọi phân tích: hãy kiểm tra cột, phương, và các trường hợp đã được chạy hay chưa.",
        )
    nil = _NIL * float(np.median(moved))
    failed = [analysis for analysis in analyses if analysis.largest <= nil]
    if failed and lower_is_worse:
        raise InputError(
            "The response of {names} is 0: either a failed run, or the most unfavourable of all. Settle that first.",
            "Phản ứng của {names} bằng 0: hoặc do chạy lỗi, hoặc là giá trị bất lợi nhất. Hãy làm rõ điều này trước.",
            names=some_of([analysis.name for analysis in failed]),
        )
    return [analysis for analysis in analyses if analysis.largest > nil], failed


def _failure_warnings(counted: Sequence[Analysis], failed: Sequence[Analysis], lower_is_worse: bool) -> Iterator[Text]:
    if failed:
        yield text(
            "The response of {names} is 0, which is taken as a failed run and no analysis. It may have been the worst: "
            "run it again. Until then no mean is taken.",
            "Phản ứng của {names} bằng 0 nên bị coi là lần chạy lỗi, không tính là một phân tích. Đó có thể là trường "
            "hợp bất lợi nhất: hãy chạy lại. Trước đó, không lấy giá trị trung bình.",
            names=some_of([analysis.name for analysis in failed]),
        )
    usual = np.median([analysis.largest for analysis in counted])
    if not lower_is_worse and (weak := [each.name for each in counted if each.largest < _DOUBTFUL * usual]):
        yield text(
            "The response of {names} is under a tenth of the median, and lowers the mean. Check that the run reached "
            "the record's end, and its factor and unit.",
            "Phản ứng của {names} nhỏ hơn một phần mười trung vị và kéo giá trị trung bình xuống. Hãy kiểm tra phân "
            "tích đã chạy hết bản ghi chưa, cùng hệ số và đơn vị.",
            names=some_of(weak),
        )


def _without_copies(sheet: Sheet, analyses: Sequence[Analysis], response: str) -> tuple[list[Analysis], list[Text]]:
    """A load case that was copied, but not given its own record, repeats another's results to the last digit."""
    others = [key for key in sheet.headings if key not in (response, "row")]
    kept: list[Analysis] = []
    firsts: dict[object, Analysis] = {}
    warnings = []
    for analysis in analyses:
        peaks = [analysis.peaks[place] for place in sorted(analysis.peaks)]
        digits = sum(significant_digits(value) for value, _ in peaks)
        beside = (cell.lstrip("-") for key in others if is_number(cell := peaks[0][1].text(key) or ""))
        first = firsts.setdefault((*(abs(value) for value, _ in peaks), *beside), analysis)
        if first is analysis or digits < _TELLING_DIGITS:
            kept.append(analysis)
        else:
            warnings.append(
                text(
                    "{name} has the very same results as {first}, and is not counted: check which record it was given.",
                    "{name} có kết quả trùng hệt {first} nên không được tính: hãy kiểm tra bản ghi đã gán cho nó.",
                    name=quoted(analysis.name),
                    first=quoted(first.name),
                )
            )
    return kept, warnings
