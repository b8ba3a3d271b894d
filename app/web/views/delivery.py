"""Taking a suite away: the zip for an analysis program, and saving it in the catalog."""

from collections.abc import Callable

import streamlit as st

from app.values.suites.suite import Suite
from app.values.suites.suite_files import safe_name
from app.web.common.elements import download, notice, sentences
from app.web.common.labels import label
from app.web.common.session import catalog, language, tr, visitor
from app.web.forms import inputs
from app.workflows.suites.delivery import FORMATS, Delivery, suite_zip
from app.workflows.suites.retiming import retimed
from app.workflows.suites.saved_suites import require_free_name, save_suite


def hand_over(suite: Suite, key: str, name: str = "suite", to_save: Callable[[], Suite] | None = None) -> None:
    """`to_save` gives the suite to save; without it, saving is not offered."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=190):
            program = inputs.one_of(tr("Analysis program", "Phần mềm phân tích"), "program", FORMATS)
        button = st.container(width="content")
        with st.popover(tr("Export options", "Tùy chọn xuất")):
            unit = inputs.at_most_one_of(
                label("--export-unit"), "export_unit", inputs.UNITS, tr("The program's usual", "Mặc định của phần mềm")
            )
            common = inputs.switch(tr("One time step and length", "Cùng bước thời gian và độ dài"), "export_common")
            integrals = inputs.switch(
                tr("Velocity and displacement too", "Kèm vận tốc và chuyển vị"), "export_integrals"
            )
        if to_save:
            with st.popover(tr("Save", "Lưu"), icon=":material/save:", key=f"{key}_save_panel"):
                _save(to_save, key)
    with sentences():
        step, length = ("finest", "longest") if common else (None, None)
        delivery = Delivery((program,), unit, step, length, integrals, language())  # type: ignore[arg-type]
        compliant = retimed(suite, delivery.step_s, delivery.length_s)[0].compliant
        if suite.compliant and not compliant:
            notice(
                "bad",
                tr(
                    "On one time step this suite no longer complies, and its report says so.",
                    "Khi đưa về cùng bước thời gian, bộ giản đồ không còn đạt yêu cầu; thuyết minh có ghi rõ.",
                ),
            )
        with button:
            download(
                tr("Download zip with report", "Tải tệp zip kèm thuyết minh"),
                f"{safe_name(name)}_{program}{'' if compliant else '_NOT_COMPLIANT'}.zip",
                lambda: suite_zip(suite, delivery)[1],
                f"{key}_zip",
                primary=compliant,
            )


def _save(to_save: Callable[[], Suite], key: str) -> None:
    with st.form(f"{key}_save_form", border=False):
        project = inputs.words(tr("Project", "Dự án"), "project")
        name = inputs.words(tr("Name of the suite", "Tên bộ giản đồ"), f"{key}_name")
        if st.form_submit_button(tr("Save in the catalog", "Lưu vào thư viện"), type="primary", key=f"{key}_save"):
            with sentences():
                require_free_name(catalog(), project, name)
                saved = save_suite(catalog(), to_save(), project, name, visitor())
                notice("good", tr("Saved as {name}.", "Đã lưu với tên {name}.", name=saved.reference))
