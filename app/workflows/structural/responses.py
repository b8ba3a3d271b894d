"""The design value of a peak response, and the measures of the records that explain it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields, replace

import numpy as np

from app.values.structural.excitation import compliance_warnings, one_direction, series_in
from app.values.structural.responses import PlacePeaks, ResponseResult
from app.values.suites.suite import Suite
from app.values.suites.suite_files import safe_name, series_file
from app.workflows.record_files import File, as_source
from app.workflows.structural.analyses import Analyses, Analysis, analyses_in
from app.workflows.structural.columns import numbers
from app.workflows.structural.response_sheets import MEASURE_HEADINGS, find_column, read_responses
from app.workflows.structural.separate_records import require_separate_records
from app.workflows.structural.unfinished_runs import unfinished_runs
from catalog.formats.common.components import file_stem
from catalog.formats.common.reading import line_error, naming, quoted
from catalog.formats.sheets.sheet import Sheet
from engine.compliance.criteria import FEWEST_RECORDS
from engine.errors import InputError
from engine.motion import Floats
from engine.signals.measures import Measures
from engine.spectra import psa
from engine.structural.statistics import Regression, design_rule, regress, varies
from engine.text import Text, fold, text
from engine.units import G

SUITE_MEASURES = ("pga_g", "pgv_cm_s", "a_rms_g", "arias_m_s", "t5_95_s")
_ROWS_PER_MEASURE = 5
_COLLINEAR_VIF = 10.0
_MIXED_SIGNS = Text(
    "The peaks differ in sign and would cancel in a mean: their magnitudes are used.",
    "Các giá trị cực đại trái dấu sẽ triệt tiêu nhau khi lấy trung bình: đã dùng giá trị tuyệt đối.",
)
_TOO_FEW = Text(
    "TCVN 9386 needs at least three analyses: this is not yet a design value.",
    "TCVN 9386 yêu cầu ít nhất ba phân tích: đây chưa phải là giá trị thiết kế.",
)
_NO_DIRECTION = text(
    "No row states a direction, so {--direction} has left none out.",
    "Không dòng nào ghi phương, nên {--direction} không loại dòng nào.",
)


def response_statistics(
    file: File,
    response: str,
    suite: Suite | None = None,
    *,
    direction: str | None = None,
    measures: Sequence[str] = (),
    lower_is_worse: bool = False,
    cases: Sequence[str] = (),
    at: Sequence[str] = (),
) -> ResponseResult:
    """The design value of the column `response` of a table of analyses, in that column's unit.

    `measures` names columns of the sheet, or measures of the suite's scaled records. Without it, they are the suite's
    PGA, PGV, RMS, Arias and t5-95; or with no suite, the measures that the sheet has. `cases` names the load cases to
    take, with * for any text, and `at` one storey, joint or member. Of several places, the most unfavourable is given.
    """
    source = as_source(file)
    found = read_responses(source, response, direction, cases)
    analyses = analyses_in(source.name, found, at, lower_is_worse)
    warnings = [*(compliance_warnings(suite) if suite else ()), *found.warnings, *analyses.warnings]
    peaks, complete = analyses.peaks(), not analyses.failed
    is_envelope = any(entry.step for entry in found.entries)
    if not lower_is_worse and (is_envelope or peaks.min() < 0 < peaks.max()):
        peaks = np.abs(peaks)
        if not is_envelope:
            warnings.append(_MIXED_SIGNS)
    if len(peaks) < FEWEST_RECORDS:
        warnings.append(_TOO_FEW)
    of_suite, motions, direction = {}, {}, found.direction
    with naming(source.name):
        if suite:
            direction = one_direction(suite, direction)
            records = _record_numbers(analyses, suite, direction)
            of_suite = _suite_measures(suite, direction, records[: len(peaks)])
            series, listed = series_in(suite, direction), (*analyses.counted, *analyses.failed)
            motions = {each.name: series[number][1].motion for each, number in zip(listed, records, strict=True)}
            missing = [name for number, (name, _) in series.items() if number not in records]
            warnings += _matching_warnings(analyses, missing)
            complete = complete and not missing
        else:
            is_unfiltered = bool(direction) and not found.is_directed
            if not cases:
                require_separate_records(analyses, is_unfiltered)
            warnings += [_NO_DIRECTION] * is_unfiltered
    if unfinished := unfinished_runs(found, motions):
        warnings += unfinished
        complete = False
    places = PlacePeaks(tuple(analyses.places), peaks, design_rule(len(peaks), complete), lower_is_worse)
    place = places.names[places.governing]
    values = peaks[:, places.governing]
    sheet = replace(found.sheet, rows=tuple(analysis.peaks[place][1] for analysis in analyses.counted))
    chosen = _chosen_measures(source.name, sheet, found.response, of_suite, measures)
    usable = {name: column for name, column in chosen.items() if varies(column)}
    rankable = usable and values.size >= FEWEST_RECORDS and varies(values)
    regression = regress(values, usable) if rankable else Regression()
    warnings += _regression_warnings(regression, values.size, [name for name in chosen if name not in usable])
    return ResponseResult(
        sheet.headings[found.response],
        tuple(analysis.name for analysis in analyses.counted),
        values,
        regression,
        lower_is_worse,
        direction,
        suite.compliant if suite else None,
        tuple(warnings),
        complete,
        places if place else None,
    )


def suite_measure_names(suite: Suite) -> list[str]:
    return [*(each.name for each in fields(Measures)), *["sa_t1_g"] * bool(suite.basis.structure.t1_s), "scale_factor"]


def _suite_measures(suite: Suite, direction: str, rows: Sequence[int]) -> dict[str, Floats]:
    records = series_in(suite, direction)
    series = [records[number][1] for number in rows]
    measured = [asdict(each.measures) for each in series]
    columns = {name: np.array([each[name] for each in measured]) for name in measured[0]}
    if period := suite.basis.structure.t1(series[0].direction):
        columns["sa_t1_g"] = np.array([psa(each.motion, period)[0] / G for each in series])
    return columns | {"scale_factor": np.array([each.scale_factor for each in series])}


def _chosen_measures(
    name: str, sheet: Sheet, response: str, of_suite: dict[str, Floats], asked: Sequence[str]
) -> dict[str, Floats]:
    if not asked and of_suite:
        return {measure: of_suite[measure] for measure in SUITE_MEASURES}
    in_sheet = [heading for key, heading in sheet.headings.items() if key in MEASURE_HEADINGS and key != response]
    chosen = {}
    for measure in asked or in_sheet:
        if measure in of_suite:
            chosen[measure] = of_suite[measure]
        elif (key := find_column(sheet, measure)) and key != response:
            chosen[sheet.headings[key]] = numbers(name, sheet, key)
        else:
            others = [heading for key, heading in sheet.headings.items() if key not in (response, "record")]
            raise InputError(
                "The measure {measure} must be one of: {known}.",
                "Tham số {measure} phải là một trong: {known}.",
                measure=quoted(measure),
                known=", ".join(map(quoted, [*of_suite, *others[:30]])),
            )
    return chosen


def _record_numbers(analyses: Analyses, suite: Suite, direction: str) -> list[int]:
    """The record of each counted analysis, then of each failed one: by its name, file or number; else by row order."""
    records = series_in(suite, direction)
    listed = (*analyses.counted, *analyses.failed)
    if not analyses.is_named:
        rows = [int(analysis.name.removeprefix("#")) for analysis in listed]
        if max(rows) != len(records):
            raise InputError(
                "{rows} rows cannot be matched with the suite's {records} records: add a column headed “Record”.",
                "Không ghép được {rows} dòng với {records} bản ghi của bộ: hãy thêm cột “Bản ghi”.",
                rows=max(rows),
                records=len(records),
            )
        return [list(records)[row - 1] for row in rows]
    aliases: dict[str, set[int]] = {}
    for number, (name, series) in records.items():
        file = file_stem(series_file(number, suite.records[number - 1], series))
        for alias in (name, safe_name(name), file, str(number), f"{number:02d}"):
            aliases.setdefault(fold(alias), set()).add(number)
            aliases.setdefault(fold(f"{alias} {direction}"), set()).add(number)

    def fitting(analysis: Analysis) -> set[int]:
        named = aliases.get(fold(analysis.name)) or aliases.get(fold(file_stem(analysis.name)))
        return named or {number for number in records if number == analysis.number}

    found: list[int] = []
    for analysis in listed:
        if len(fitting(analysis)) != 1 or fitting(analysis) <= set(found):
            raise line_error(
                min(row.line for _, row in analysis.peaks.values()),
                "{name} does not name one further record of the suite in {direction}. Use its name, or GM1, GM2...",
                "{name} không ứng với một bản ghi riêng của bộ theo phương {direction}. Hãy dùng tên, hoặc GM1, GM2...",
                name=quoted(analysis.name),
                direction=direction,
            )
        found += fitting(analysis)
    return found


def _matching_warnings(analyses: Analyses, missing: Sequence[str]) -> Iterator[Text]:
    if not analyses.is_named:
        yield Text(
            "No column names the records: the rows are taken to be in the suite's order.",
            "Không có cột tên bản ghi: các dòng được coi là theo đúng thứ tự trong bộ.",
        )
    if missing:
        yield text(
            "The sheet has no row for {names}. The suite was judged whole, so this is not its design value, and no "
            "mean is taken.",
            "Bảng không có dòng của {names}. Bộ giản đồ được kiểm tra nguyên bộ, nên đây chưa phải giá trị thiết kế, "
            "và không lấy giá trị trung bình.",
            names=", ".join(missing),
        )


def _regression_warnings(regression: Regression, rows: int, constant: Sequence[str]) -> Iterator[Text]:
    if constant and rows > 1:
        yield text(
            "Left out, as they are the same in every row: {names}.",
            "Bỏ qua vì có cùng giá trị ở mọi dòng: {names}.",
            names=", ".join(constant),
        )
    count = len(regression.influences)
    if not count:
        yield Text(
            "Nothing is ranked: that needs three or more rows that differ, and measures in the sheet or from a suite.",
            "Không xếp hạng: cần từ ba dòng có giá trị khác nhau, và các tham số trong bảng hoặc từ bộ giản đồ.",
        )
    elif rows < count + 2:
        yield text(
            "{rows} rows are too few to fit {count} measures together: each is ranked alone, by its correlation.",
            "{rows} dòng là quá ít để hồi quy đồng thời {count} tham số: từng tham số được xếp theo hệ số tương quan.",
            rows=rows,
            count=count,
        )
    elif regression.r_squared is None:
        yield Text(
            "The measures are collinear, as one is a combination of others: each is ranked alone, by its correlation.",
            "Các tham số cộng tuyến, vì có tham số là tổ hợp của tham số khác: từng tham số được xếp theo tương quan.",
        )
    elif rows < _ROWS_PER_MEASURE * count:
        yield text(
            "{rows} rows are too few for {count} measures, which need about {needed}: R² flatters, and the ranking "
            "may change with other records.",
            "{rows} dòng là quá ít cho {count} tham số (cần khoảng {needed}): R² cao hơn thực tế, và thứ hạng có thể "
            "thay đổi với các bản ghi khác.",
            rows=rows,
            count=count,
            needed=_ROWS_PER_MEASURE * count,
        )
    if collinear := [each.measure for each in regression.influences if (each.vif or 0) > _COLLINEAR_VIF]:
        yield text(
            "These measures are collinear (VIF above 10), so their coefficients cannot be told apart: {names}.",
            "Các tham số sau cộng tuyến (VIF trên 10) nên không tách được ảnh hưởng riêng của chúng: {names}.",
            names=", ".join(collinear),
        )
