"""From the bedrock to the surface and to a tunnel: site response, and the forces in a lining."""

from collections.abc import Sequence

import streamlit as st

from app.report.ground.plots import plots_of
from app.values.ground.columns import column_formats
from app.values.ground.response_tables import status_line, summary_tables
from app.values.ground.site_response import SiteResponse
from app.values.ground.tunnel import FromSiteResponse, Shaking, TunnelResult
from app.values.selection.request import SelectionRequest
from app.values.structural.tables import Table
from app.values.suites.suite import Suite
from app.web.common.downloads import download
from app.web.common.elements import Tone, note, notice, number, table
from app.web.common.jobs import at_once, on_request
from app.web.common.labels import label
from app.web.common.session import catalog, language, tr
from app.web.forms import inputs
from app.web.forms.files import upload, uploads
from app.web.forms.ground import depth_form, lining_form, response_form, strain_form, velocity_form
from app.web.forms.suites import suite_form
from app.web.views.delivery import hand_over
from app.web.views.suite_view import suite_line
from app.workflows.ground.example import SITE, STRUCTURE, example_borehole
from app.workflows.ground.files import ground_files, target_file
from app.workflows.ground.site_response import site_response
from app.workflows.ground.surface_suite import SPECTRUM_FILE, surface_suite
from app.workflows.ground.tunnel import tunnel_forces
from app.workflows.output_folder import zipped
from app.workflows.selection import select_suite
from catalog.formats.common.reading import SourceFile
from engine.parallel import Progress
from engine.text import Text

_ANALYSES = {"response": Text("Site response", "Phản ứng nền"), "tunnel": Text("Tunnel lining", "Vỏ hầm")}
_STRAINS = {
    "response": Text("From the site response", "Từ phản ứng nền"),
    "velocity": Text("From PGV and Vs", "Từ PGV và Vs"),
    "given": Text("Given", "Cho trước"),
}
_ROCK = {"suite": Text("A suite for ground A", "Bộ giản đồ nền A"), "files": Text("Files", "Các tệp")}
_EXAMPLE = Text(
    "Hanoi's Metro line 3 in Ba Đình (Vũ Ngọc Anh, 2021), under a suite for ground A and agR 0.0976 g.",
    "Tuyến Metro số 3 Hà Nội tại Ba Đình (Vũ Ngọc Anh, 2021), với bộ giản đồ cho nền loại A và agR 0,0976 g.",
)
_NEEDED = Text(
    "On the left, give a borehole and the rock's motions: a suite built for ground A, or files. The borehole has one "
    "layer a row, with its thickness, Vs or SPT N, unit weight and plasticity index.",
    "Ở cột bên trái, hãy chọn hố khoan và chuyển động đá gốc: bộ giản đồ lập cho nền loại A, hoặc các tệp. Bảng hố "
    "khoan có mỗi lớp một dòng, gồm chiều dày, Vs hoặc SPT N, dung trọng và chỉ số dẻo.",
)


def page() -> None:
    st.title(tr("From the bedrock to the surface, and to a tunnel", "Từ đá gốc lên mặt đất và đến vỏ hầm"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        analysis = inputs.buttons(tr("Analysis", "Loại phân tích"), "gr_analysis", _ANALYSES, "response")
        is_example = inputs.switch(tr("Use the worked example", "Dùng ví dụ mẫu"), "gr_example")
        sheet = example_borehole()
        download(
            tr("The example's borehole", "Hố khoan của ví dụ"), sheet.name, lambda: sheet.content, "gr_sheet", sheet
        )
    if is_example:
        note(_EXAMPLE)
    if analysis == "tunnel":
        _tunnel(is_example)
        return
    given, result = _response(is_example)
    if result:
        _show_response(given, result)


def _response(is_example: bool) -> tuple[object, SiteResponse | None]:
    """The inputs, and their result once it has been asked for."""
    rock: Suite | tuple[SourceFile, ...] | None = None
    with st.sidebar:
        borehole = example_borehole() if is_example else upload(label("--borehole"), "gr_borehole")
        source = (
            None
            if is_example
            else inputs.buttons(tr("Rock motions", "Chuyển động đá gốc"), "gr_source", _ROCK, "suite")
        )
        if source == "suite":
            rock = suite_form("gr_suite")
        elif source == "files":
            rock = uploads(tr("Motions of a rock outcrop", "Giản đồ tại điểm lộ đá gốc"), "gr_files")
        request = response_form(source == "files", is_example)
    if borehole is None or not (rock or is_example):
        notice("info", _NEEDED)
        return None, None
    if isinstance(rock, Suite):
        suite_line(rock)
    given, store = (rock, borehole, request), catalog()

    def analysed(progress: Progress) -> SiteResponse:
        motions = rock or select_suite(store, SelectionRequest(SITE, STRUCTURE))
        return site_response(motions, borehole, request, progress=progress)

    return given, on_request("gr_run", given, analysed, tr("Compute the site response", "Tính phản ứng nền"))


def _show_response(given: object, result: SiteResponse) -> None:
    _status(result, status_line(result))
    note(*result.assumptions)
    with st.container(horizontal=True):
        _download(given, result, "site_response")
        if result.usable:
            title = tr("Mean surface spectrum, as a target", "Phổ mặt đất trung bình, làm phổ mục tiêu")
            download(title, SPECTRUM_FILE, lambda: target_file(result), "gr_target", given)
    _plots_and_tables(given, result, summary_tables(result))
    st.subheader(tr("The surface motions, for a building's model", "Chuyển động tại mặt đất, cho mô hình công trình"))
    suite = at_once("gr_surface", given, lambda _: surface_suite(result), tr("Working…", "Đang tính…"))
    suite_line(suite)
    hand_over(suite, "ground")


def _tunnel(is_example: bool) -> None:
    lining, poisson = lining_form(is_example)
    source = inputs.buttons(tr("The ground's strain", "Biến dạng của nền"), "gr_strain_from", _STRAINS, "response")
    shaking: Shaking | None
    if source == "response":
        depth = depth_form(is_example)
        of_response, response = _response(is_example)
        if response is None:
            return
        shaking = None if depth is None else FromSiteResponse(response, depth)
        given: object = (lining, poisson, of_response, depth)
    else:
        shaking = strain_form() if source == "given" else velocity_form()
        given = (lining, poisson, shaking)
    if lining is None or shaking is None:
        notice("info", tr("Fill in the empty fields above.", "Hãy điền các ô còn trống ở trên."))
        return
    result = tunnel_forces(lining, poisson, shaking)
    _status(result, result.headline)
    note(*result.notes)
    _download(given, result, "tunnel")
    _plots_and_tables(given, result, result.tables())


def _status(result: SiteResponse | TunnelResult, title: Text) -> None:
    """Never green: nothing here is a verdict."""
    tone: Tone = "bad" if result.faults else "warning" if result.warnings else "info"
    notice(tone, *result.faults, *result.warnings, title=title)


def _download(given: object, result: SiteResponse | TunnelResult, name: str) -> None:
    spoken, title = language(), tr("Report and all results", "Thuyết minh và toàn bộ kết quả")
    download(
        title, f"{name}.zip", lambda: zipped(ground_files(result, spoken)), f"gr_{name}_zip", (given, spoken), True
    )


def _plots_and_tables(given: object, result: SiteResponse | TunnelResult, tables: Sequence[Table]) -> None:
    spoken = language()
    for png in at_once(
        "gr_plots", (given, spoken), lambda _: plots_of(result, spoken), tr("Drawing…", "Đang vẽ…")
    ).values():
        st.image(png, width=900)
    for shown in tables:
        st.text(tr(shown.title))
        specs = column_formats(shown)
        rows = (
            [number(each, spec) if isinstance(each, float) else each for each, spec in zip(row, specs, strict=True)]
            for row in shown.rows
        )
        table(list(shown.columns.values()), rows)
