"""What a suite does to a structure: inelastic spectra, modal pushover analysis, and design values of responses."""

import streamlit as st

from app.values.structural import StructuralResult
from app.values.structural.modal import PushoverResult
from app.values.structural.tables import number_format
from app.values.suites.naming import suite_file_stem
from app.values.suites.suite import Suite
from app.web.common.downloads import download
from app.web.common.elements import notice, number, table
from app.web.common.jobs import at_once, on_request
from app.web.common.labels import label
from app.web.common.session import language, tr
from app.web.forms import inputs
from app.web.forms.files import upload
from app.web.forms.structural import building_form, direction_form, inelastic_form, wants_example
from app.web.forms.suites import suite_form
from app.web.views.suite_view import suite_line
from app.workflows.output_folder import zipped
from app.workflows.structural.files import example_responses, result_files
from app.workflows.structural.inelastic import inelastic_spectra
from app.workflows.structural.modal import modal_pushover
from app.workflows.structural.response_sheets import response_headings
from app.workflows.structural.responses import response_statistics, suite_measure_names
from engine.text import Text

_ANALYSES = {
    "inelastic": Text("Inelastic spectra", "Phổ phi đàn hồi"),
    "mpa": Text("Modal pushover", "Đẩy dần theo dạng dao động"),
    "results": Text("Response statistics", "Thống kê phản ứng"),
}
_RUN = Text("Analyse", "Phân tích")
_NO_SUITE = Text(
    "This needs a suite: build one, or choose a saved one on the left.",
    "Cần có một bộ giản đồ: hãy lập một bộ, hoặc chọn bộ đã lưu ở cột bên trái.",
)


def page() -> None:
    st.title(tr("What the suite does to the structure", "Phản ứng của kết cấu dưới bộ giản đồ"))
    analysis = inputs.buttons(tr("Analysis", "Loại phân tích"), "analysis", _ANALYSES, "inelastic")
    with st.sidebar:
        suite = suite_form("structure_suite")
    if analysis == "results":
        _responses(suite)
    elif suite is None:
        notice("info", _NO_SUITE)
    else:
        suite_line(suite)
        (_inelastic if analysis == "inelastic" else _pushover)(suite)


def _inelastic(suite: Suite) -> None:
    with st.sidebar:
        request = inelastic_form()
    given = (suite, request)
    if result := on_request("inelastic", given, lambda progress: inelastic_spectra(suite, request, progress), tr(_RUN)):
        _show("inelastic", given, result, suite)


def _pushover(suite: Suite) -> None:
    with st.sidebar:
        direction = direction_form(suite, horizontal=True)
        extrapolate = inputs.switch(label("--extrapolate"), "extrapolate")
        whole = inputs.switch(tr("Idealise the whole curve", "Lý tưởng hóa toàn bộ đường cong"), "whole_curve")
    if (tables := building_form()) is None:
        notice(
            "info",
            tr(
                "Upload each mode's pushover table and the storey table, as CSV or xlsx. The example shows how.",
                "Hãy tải lên bảng đẩy dần của từng dạng và bảng tầng (CSV hoặc xlsx). Xem cách trình bày trong ví dụ.",
            ),
        )
        return
    given = (suite, tables, direction, extrapolate, whole)
    if result := on_request(
        "mpa",
        given,
        lambda _: modal_pushover(tables, suite, direction, extrapolate=extrapolate, whole_curve=whole),
        tr(_RUN),
    ):
        _show("mpa", given, result, suite)


def _responses(suite: Suite | None) -> None:
    if wants_example("example_responses"):
        st.caption(tr("Peak forces in a tunnel lining (Vũ Ngọc Anh, 2021).", "Nội lực vỏ hầm (Vũ Ngọc Anh, 2021)."))
        file, suite = example_responses(), None
    elif uploaded := upload(
        tr(
            "Peak responses: one row a record, or a table as ETABS or SAP2000 exports it",
            "Phản ứng cực đại: mỗi bản ghi một dòng, hoặc bảng xuất từ ETABS, SAP2000",
        ),
        "peaks",
        50,
    ):
        file = uploaded
    else:
        notice(
            "info", tr("Upload your analyses' results, as CSV or xlsx.", "Hãy tải lên bảng kết quả (CSV hoặc xlsx).")
        )
        return
    with st.sidebar:
        if suite and not inputs.switch(
            tr("The rows are this suite's records", "Các dòng ứng với bộ này"), "of_suite", True
        ):
            suite = None
        responses, measures = response_headings(file)
        title = tr("Column of the response", "Cột phản ứng")
        response = (
            inputs.one_of(title, "response", inputs.as_choices(responses))
            if responses
            else inputs.words(title, "heading")
        )
        if suite:
            direction: str | None = direction_form(suite)
        else:
            direction = inputs.words(label("--direction"), "rows_direction", tr("If several", "Nếu có nhiều")) or None
        offered = [*(suite_measure_names(suite) if suite else ()), *measures, *responses]
        choices = inputs.as_choices([each for each in offered if each != response])
        ranked = inputs.any_of(
            tr("Measures to rank", "Tham số cần xếp hạng"), "ranked", choices, tr("The usual", "Mặc định")
        )
        cases = _names(inputs.words(label("--cases"), "cases", tr("All, or such as GM*", "Tất cả, hoặc như GM*")))
        at = _names(inputs.words(label("--at"), "at", tr("The most unfavourable", "Vị trí bất lợi nhất")))
        lower = inputs.switch(tr("A lower value is worse", "Giá trị nhỏ hơn là bất lợi"), "lower_is_worse")
    if not response:
        notice("info", tr("On the left, type the response's heading.", "Hãy nhập tiêu đề cột phản ứng ở bên trái."))
        return
    if suite:
        suite_line(suite)
    given = (file, response, suite, direction, ranked, lower, cases, at)
    result = at_once(
        "results",
        given,
        lambda _: response_statistics(
            file, response, suite, direction=direction, measures=ranked, lower_is_worse=lower, cases=cases, at=at
        ),
        tr("Analysing…", "Đang phân tích…"),
    )
    _show("results", given, result, suite)


def _names(typed: str) -> list[str]:
    return [name.strip() for name in typed.replace(";", ",").split(",") if name.strip()]


def _show(name: str, given: object, result: StructuralResult, suite: Suite | None) -> None:
    spoken = language()
    files = at_once(
        f"{name}_files", (given, spoken), lambda _: result_files(result, spoken), tr("Plotting…", "Đang vẽ…")
    )
    if result.warnings:
        unusable = result.suite_compliant is False or (isinstance(result, PushoverResult) and not result.complete)
        notice("bad" if unusable else "warning", *result.warnings)
    archive = f"{name}_{suite_file_stem(suite)}.zip" if suite else f"{name}.zip"
    download(tr("Tables and plots", "Bảng và biểu đồ"), archive, lambda: zipped(files), "structure_zip", files)
    for file, content in files.items():
        if file.endswith(".png"):
            st.image(content, width=1000)
    for shown in result.summary():
        st.text(tr(shown.title))
        rows = (
            [number(each, number_format(each)) if isinstance(each, float) else each for each in row]
            for row in shown.rows
        )
        table(list(shown.columns.values()), rows)
