"""The design value of a peak response, and the measures of the records that explain it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields

import numpy as np

from app.values.structural.excitation import compliance_warnings, one_direction, series_in
from app.values.structural.responses import ResponseResult
from app.values.suites.suite import Suite
from app.workflows.record_files import File, as_source
from app.workflows.structural.columns import numbers
from app.workflows.structural.response_sheets import (
    MEASURE_HEADINGS,
    ResponseSheet,
    find_column,
    read_responses,
    record_numbers,
)
from catalog.formats.common.reading import naming, quoted
from engine.compliance.criteria import FEWEST_RECORDS
from engine.errors import InputError
from engine.motion import Floats
from engine.signals.measures import Measures
from engine.spectra import psa
from engine.structural.statistics import Regression, regress, varies
from engine.text import Text, text
from engine.units import G

SUITE_MEASURES = ("pga_g", "pgv_cm_s", "a_rms_g", "arias_m_s", "t5_95_s")
_ROWS_PER_MEASURE = 5
_COLLINEAR_VIF = 10.0
_LARGEST_RESPONSE = 1e100


def response_statistics(
    file: File,
    response: str,
    suite: Suite | None = None,
    *,
    direction: str | None = None,
    measures: Sequence[str] = (),
    lower_is_worse: bool = False,
) -> ResponseResult:
    """The design value and scatter of one column of peak responses, in that column's unit.

    `measures` names columns of the sheet, or measures of the suite's scaled records.

    Without it, they are the suite's PGA, PGV, RMS, Arias and t5-95; or with no suite, the measures that the sheet has.
    """
    source = as_source(file)
    found = read_responses(source, response, direction)
    values = numbers(source.name, found.sheet, found.response)
    if np.abs(values).max() > _LARGEST_RESPONSE:
        raise InputError("{name}: a response is far too large.", "{name}: có giá trị quá lớn.", name=source.name)
    warnings = [*(compliance_warnings(suite) if suite else ()), *found.warnings]
    if not lower_is_worse and values.min() < 0 < values.max():
        values = np.abs(values)
        warnings.append(
            Text(
                "The peaks differ in sign and would cancel in a mean: their magnitudes are used.",
                "Các giá trị cực đại trái dấu sẽ triệt tiêu nhau khi lấy trung bình: đã dùng giá trị tuyệt đối.",
            )
        )
    if values.size < FEWEST_RECORDS:
        warnings.append(
            Text(
                "TCVN 9386 needs at least three analyses: this is not yet a design value.",
                "TCVN 9386 yêu cầu ít nhất ba phân tích: đây chưa phải là giá trị thiết kế.",
            )
        )
    direction, of_suite = found.direction, {}
    if suite:
        direction = one_direction(suite, direction)
        with naming(source.name):
            rows = record_numbers(found, suite, direction)
        of_suite = _suite_measures(suite, direction, rows)
        warnings += _matching_warnings(found, suite, direction, rows)
    chosen = _chosen_measures(source.name, found, of_suite, measures)
    usable = {name: column for name, column in chosen.items() if varies(column)}
    rankable = usable and values.size >= FEWEST_RECORDS and varies(values)
    regression = regress(values, usable) if rankable else Regression()
    warnings += _regression_warnings(regression, values.size, [name for name in chosen if name not in usable])
    return ResponseResult(
        found.sheet.headings[found.response],
        found.names,
        values,
        regression,
        lower_is_worse,
        direction,
        suite.compliant if suite else None,
        tuple(warnings),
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
    name: str, found: ResponseSheet, of_suite: dict[str, Floats], asked: Sequence[str]
) -> dict[str, Floats]:
    sheet = found.sheet
    if not asked and of_suite:
        return {measure: of_suite[measure] for measure in SUITE_MEASURES}
    in_sheet = [heading for key, heading in sheet.headings.items() if key in MEASURE_HEADINGS and key != found.response]
    chosen = {}
    for measure in asked or in_sheet:
        if measure in of_suite:
            chosen[measure] = of_suite[measure]
        elif (key := find_column(sheet, measure)) and key != found.response:
            chosen[sheet.headings[key]] = numbers(name, sheet, key)
        else:
            others = [heading for key, heading in sheet.headings.items() if key not in (found.response, "record")]
            raise InputError(
                "The measure {measure} must be one of: {known}.",
                "Tham số {measure} phải là một trong: {known}.",
                measure=quoted(measure),
                known=", ".join(map(quoted, [*of_suite, *others[:30]])),
            )
    return chosen


def _matching_warnings(found: ResponseSheet, suite: Suite, direction: str, rows: Sequence[int]) -> Iterator[Text]:
    if not found.is_named:
        yield Text(
            "No column names the records: the rows are taken to be in the suite's order.",
            "Không có cột tên bản ghi: các dòng được coi là theo đúng thứ tự trong bộ.",
        )
    if missing := [name for number, (name, _) in series_in(suite, direction).items() if number not in rows]:
        yield text(
            "The sheet has no row for {names}. The suite was judged whole, so this is not its design value.",
            "Bảng không có dòng của {names}. Bộ giản đồ được kiểm tra nguyên bộ, nên đây chưa phải giá trị thiết kế.",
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
