"""Taking a suite away: the zip for an analysis program, saving it, and handing it on to another page."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from app.values.suites.naming import suite_file_stem
from app.values.suites.suite import Suite
from app.values.suites.suite_files import suite_files
from app.values.suites.title_block import TitleBlock
from app.web.common import address, shelf
from app.web.common.downloads import download
from app.web.common.elements import Link, note, notice, sentences
from app.web.common.labels import label
from app.web.common.server import LARGEST_UPLOAD_MB
from app.web.common.session import catalog, language, tr, visitor
from app.web.forms import inputs
from app.web.forms.files import UNITS, upload
from app.web.forms.selection import basis_words
from app.web.forms.suites import offer
from app.workflows.library.browsing import get_records
from app.workflows.output_folder import zipped
from app.workflows.selection.revision import stored_ids
from app.workflows.suites.delivery import CASE_TYPES, FORMATS, Attachment, Delivery, suite_zip
from app.workflows.suites.retiming import retimed
from app.workflows.suites.saved_suites import require_free_name, save_suite
from catalog.formats.common.reading import SourceFile
from catalog.records.saved_suites import SavedSuite
from engine.text import Text

_WITH_LOAD_CASES = ("etabs", "sap2000")
_NEXT = {
    "check": Text("Check it against another site or period", "Kiểm tra với địa điểm hoặc chu kỳ khác"),
    "artificial": Text("Match its records to the target", "Khớp phổ các bản ghi của bộ"),
    "structure": Text("Analyse a structure with it", "Phân tích kết cấu với bộ này"),
}


def hand_over(
    suite: Suite,
    key: str,
    to_save: Callable[[], Suite] | None = None,
    saved: SavedSuite | None = None,
    link: str = "",
) -> None:
    """`to_save` gives the suite to save, where that is not `suite` itself. A `saved` one is not saved again."""
    offer(key, suite)
    row, below = st.container(horizontal=True, vertical_alignment="center", gap="xsmall"), st.container()
    with below, sentences():
        with row:
            with st.container(width=130):
                program = inputs.one_of(
                    tr("Analysis program", "Phần mềm phân tích"), "program", FORMATS, labelled=False
                )
            button = st.container(width="content")
            options = st.popover(tr("Export", "Tùy chọn xuất"), key="export_panel")
            report = st.popover(tr("Report", "Thuyết minh"), key="report_panel")
            if saved is None:
                with st.popover(tr("Save", "Lưu"), key=f"{key}_save_panel"):
                    _save(to_save or (lambda: suite), key)
            with st.popover(tr("Use in", "Dùng tiếp"), key="next_panel"), sentences():
                _hand_on(suite, saved.reference if saved else key, key)
            if link:
                with st.popover(tr("Link", "Liên kết"), key="link_panel"):
                    st.code(link, None, wrap_lines=True, width=520)
        with report:
            title_block, template = _report_form(saved)
        with options:
            delivery = _delivery_form(program, title_block, template)
        delivery.require_fit(suite)
        compliant = retimed(suite, delivery.step_s, delivery.length_s)[0].compliant
        if suite.compliant and not compliant:
            notice(
                "bad",
                tr(
                    "On one time step this suite no longer complies, and its report says so.",
                    "Khi đưa về cùng bước thời gian, bộ giản đồ không còn đạt yêu cầu; thuyết minh có ghi rõ.",
                ),
            )
        if attached := [each.name for each in (delivery.model, delivery.template) if isinstance(each, Attachment)]:
            note(tr("The zip uses your {names}.", "Tệp zip dùng tệp {names} của bạn.", names=", ".join(attached)))
        stem = suite_file_stem(suite, saved.reference if saved else "")
        with button:
            download(
                tr("Download zip with report", "Tải zip kèm thuyết minh"),
                f"{stem}_{program}{'' if compliant else '_NOT_COMPLIANT'}.zip",
                lambda: suite_zip(suite, delivery)[1],
                f"{key}_zip",
                of=(suite, delivery),
                primary=compliant,
            )


def saved_link(saved: SavedSuite) -> str:
    return address.link("saved", {"suite": saved.reference})


def _report_form(saved: SavedSuite | None) -> tuple[TitleBlock, Attachment | None]:
    """What is left empty is taken from the name under which the suite is saved."""
    project, name = (saved.project, saved.name) if saved else (address.get("save_project"), "")
    left, right = st.columns(2)
    with left:
        project = inputs.words(tr("Project", "Dự án"), "title_project", project) or project
        building = inputs.words(tr("Building", "Công trình"), "title_building")
        name = inputs.words(tr("Name of the suite", "Tên bộ giản đồ"), "title_suite", name) or name
    with right:
        prepared = inputs.words(tr("Prepared by", "Người lập"), "title_prepared")
        checked = inputs.words(tr("Checked by", "Người kiểm tra"), "title_checked")
        date = inputs.optional_date(tr("Date", "Ngày"), "title_date")
    template = _attached(upload(tr("The office's Word template", "Mẫu Word của đơn vị"), "template", 20))
    note(
        tr(
            "The report goes where the template says {field}, or else after its text.",
            "Thuyết minh được chèn vào chỗ mẫu ghi {field}, nếu không có thì vào cuối mẫu.",
            field="{{report}}",
        )
    )
    with sentences():  # this panel hides the page's own notice
        Delivery(template=template)
    return TitleBlock(project, building, name, date, prepared, checked), template


def _delivery_form(program: str, title_block: TitleBlock, template: Attachment | None) -> Delivery:
    usual = tr("The program's usual", "Mặc định của phần mềm")
    unit = inputs.at_most_one_of(label("--export-unit"), "export_unit", UNITS, usual)
    common = inputs.switch(tr("One time step and length", "Cùng bước thời gian và thời lượng"), "export_common")
    integrals = inputs.switch(tr("Velocity and displacement too", "Kèm vận tốc và chuyển vị"), "export_integrals")
    cases = {}
    if program in _WITH_LOAD_CASES:
        title = tr(
            "Your model (.e2k or .s2k): the zip gets a copy with the load cases",
            "Mô hình của bạn (.e2k hoặc .s2k): tệp zip sẽ có bản sao kèm các trường hợp tải",
        )
        cases = {
            "model": _attached(upload(title, "model", LARGEST_UPLOAD_MB)),
            "case_type": inputs.one_of(label("--case-type"), "case_type", CASE_TYPES),
            "initial_case": inputs.words(label("--initial-case"), "initial_case"),
            "case_prefix": inputs.words(label("--case-prefix"), "case_prefix"),
        }
    timing = {"step_s": "finest", "length_s": "longest"} if common else {}
    given: dict[str, Any] = {"title_block": title_block, "template": template, **timing, **cases}
    return Delivery((program,), unit, velocity_displacement=integrals, language=language(), **given)


def _attached(file: SourceFile | None) -> Attachment | None:
    return Attachment(file.name, file.content) if file else None


def _save(to_save: Callable[[], Suite], key: str) -> None:
    """What is left empty is taken from the report's title block."""
    project, name, author = (
        inputs.words(title, own, address.get(other)) or address.get(other)
        for title, own, other in (
            (tr("Project", "Dự án"), "save_project", "title_project"),
            (tr("Name of the suite", "Tên bộ giản đồ"), "save_name", "title_suite"),
            (tr("Your name", "Tên của bạn"), "save_author", "title_prepared"),
        )
    )
    if st.button(tr("Save in the catalog", "Lưu vào thư viện"), type="primary", key=f"{key}_save"):
        with sentences():
            require_free_name(catalog(), project, name)
            saved = save_suite(catalog(), to_save(), project, name, visitor(author))
            notice(
                "info", Link(tr("Saved as {name}.", "Đã lưu với tên {name}.", name=saved.reference), saved_link(saved))
            )


def _hand_on(suite: Suite, chosen_as: str, key: str) -> None:
    for page, title in _NEXT.items():
        if page != st.session_state["path"] and st.button(tr(title), key=f"{key}_to_{page}", width="stretch"):
            address.go(page, _inputs_of(page, suite, chosen_as, shares_basis=key != "saved"))


def _inputs_of(page: str, suite: Suite, chosen_as: str, shares_basis: bool) -> Mapping[str, str]:
    if page == "structure":
        return {"structure_suite": chosen_as}
    basis = suite.basis
    shared = {} if shares_basis else basis_words(basis.hazard.site, basis.structure, basis.acceptance)
    if page == "check":
        address.clear("check_")
        archive = SourceFile(f"{suite_file_stem(suite)}.zip", zipped(suite_files(suite)))
        return shared | {"check_X": shelf.keep([archive])}
    return shared | _as_seeds(suite)


def _as_seeds(suite: Suite) -> dict[str, str]:
    """By name where the catalog holds them all; else as their files, which carry the factors."""
    given = {"task": "match", "made_components": str(len(suite.basis.directions))}
    if None not in (ids := stored_ids(catalog(), suite)):
        names = [record.name for record in get_records(catalog(), [each or 0 for each in ids])]
        return given | {"seeds": address.joined(names), "seed_files": ""}
    files = [SourceFile(name, content) for name, content in suite_files(suite).items() if name[:2].isdigit()]
    return given | {"seeds": "", "seed_files": shelf.keep(files)}
