"""Build a suite. It is selected as soon as the inputs are complete, and again whenever they change."""

from dataclasses import replace

import streamlit as st

from app.values.selection.request import DEFAULT_SCALE, MOST_RECORDS, Limits, SelectionMethod, SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite
from app.web.common import labels
from app.web.common.elements import notice, number, sentences, table, working
from app.web.common.labels import label
from app.web.common.session import catalog, forget, recalled, remember, tr
from app.web.forms import inputs
from app.web.forms.basis import acceptance_form, site_form, structure_form
from app.web.forms.filters import filter_form
from app.web.pages.revision import chosen_by_hand, revise
from app.web.views import charts
from app.web.views.delivery import hand_over
from app.web.views.suite_view import hazard_line, show_suite, show_verdict
from app.workflows.selection import select_suite
from app.workflows.selection.diagnosis import Diagnosis, NoSuiteError
from app.workflows.site.hazard import resolve_site
from engine.compliance.criteria import FEWEST_RECORDS
from engine.text import Text

_METHODS: dict[SelectionMethod, Text] = {
    "optimal": Text("Best fit (recommended)", "Tối ưu (nên dùng)"),
    "two-step": Text("Two-step scaling", "Hiệu chỉnh hai bước"),
    "pga": Text("Scale to PGA", "Hiệu chỉnh theo PGA"),
    "pgv": Text("Scale to PGV", "Hiệu chỉnh theo PGV"),
    "sa-t1": Text("Scale to Sa(T1)", "Hiệu chỉnh theo Sa(T1)"),
}


def page() -> None:
    with st.sidebar:
        site, structure = site_form(), structure_form()
        request = _request_form(site, structure)
    if request is None:
        forget("build")
        _invitation(site)
        return
    # A fill is asked for once, and holds while only pins and exclusions change.
    asked = replace(request, pinned=(), excluded=())
    if recalled("fill", asked, bool):
        request = replace(request, fill="auto", method="optimal")
    outcome = _outcome(request)
    if isinstance(outcome, Diagnosis):
        _no_suite(outcome, request, asked)
        return
    show_verdict(outcome)
    hand_over(outcome, "build", to_save=lambda: outcome)
    show_suite(outcome, "build")
    with sentences():
        revise(outcome, request)


def _request_form(site: Site | None, structure: Structure | None) -> SelectionRequest | None:
    count = inputs.whole_number(label("--count"), "count", FEWEST_RECORDS, MOST_RECORDS, 7)
    components = inputs.buttons(label("--components"), "components", labels.COMPONENTS, 2)
    with st.expander(tr("Which records may be used", "Điều kiện chọn bản ghi")):
        filters = filter_form("build", tr("Recorded only", "Chỉ bản ghi thực"))
    with st.expander(tr("Limits and method", "Giới hạn và phương pháp")):
        low, high = inputs.number_range(label("--scale"), "scale", (f"{DEFAULT_SCALE[0]:g}", f"{DEFAULT_SCALE[1]:g}"))
        cap = inputs.optional_number(label("--max-per-event"), "cap", 1, MOST_RECORDS, tr("A quarter", "Một phần tư"))
        acceptance = acceptance_form(components > 1)
        method = inputs.one_of(label("--method"), "method", _METHODS)
    pinned, excluded = chosen_by_hand()
    if site is None or structure is None:
        return None
    ends = (DEFAULT_SCALE[0] if low is None else low, DEFAULT_SCALE[1] if high is None else high)
    limits = Limits(None if low is None and high is None else ends, int(cap) if cap else None)
    return SelectionRequest(
        site, structure, count, components, filters, limits, acceptance, pinned=pinned, excluded=excluded, method=method
    )


def _invitation(site: Site | None) -> None:
    st.title(tr("A suite of accelerograms for TCVN 9386", "Bộ giản đồ gia tốc theo TCVN 9386"))
    notice(
        "info",
        tr(
            "On the left, choose the district and the ground type, and type the building's period T1. "
            "The records are then selected, scaled and checked at once.",
            "Ở cột bên trái, hãy chọn quận, huyện và loại nền, rồi nhập chu kỳ dao động T1 của công trình. "
            "Các bản ghi sẽ được chọn, hiệu chỉnh và kiểm tra ngay.",
        ),
    )
    if site:
        _target(site, None)


def _target(site: Site, structure: Structure | None) -> None:
    hazard = resolve_site(site)
    st.text(hazard_line(hazard))
    charts.show(charts.spectra({}, hazard.horizontal, structure.band("X") if structure else None), "target_spectrum")


def _outcome(request: SelectionRequest) -> Suite | Diagnosis:
    # A refusal is thought over again once the catalog has changed; a suite stays, with the visitor's edits.
    stamped = (request, catalog().path.stat().st_mtime_ns)
    if known := recalled("build", request, Suite) or recalled("build", stamped, Diagnosis):
        return known
    forget("build")
    forget("unedited")
    try:
        with working(tr("Selecting and scaling…", "Đang chọn và hiệu chỉnh…")) as progress:
            return remember("build", request, select_suite(catalog(), request, progress))
    except NoSuiteError as error:
        return remember("build", stamped, error.diagnosis)


def _no_suite(diagnosis: Diagnosis, request: SelectionRequest, asked: SelectionRequest) -> None:
    notice("bad", tr(diagnosis.reason), title=diagnosis.finding)
    if request.fill == "none":
        st.button(
            tr("Fill the gap with matched or generated records", "Bổ sung bằng giản đồ khớp phổ hoặc nhân tạo"),
            key="fill",
            type="primary",
            on_click=remember,
            args=("fill", asked, True),
        )
    left, right = st.columns(2)
    with left:
        table(
            [Text("Recordings", "Bản ghi"), Text("Left", "Còn lại"), Text("Value unknown", "Không rõ giá trị")],
            ([tr(stage.label), stage.left, stage.unknown] for stage in diagnosis.stages),
        )
    if diagnosis.relaxations:
        with right:
            table(
                [Text("Each of these changes was tried and gives a suite", "Các thay đổi đã thử và cho bộ đạt"), "δ"],
                ([tr(each.change), number(100 * each.delta, ".1f", after=" %")] for each in diagnosis.relaxations),
            )
    _target(request.site, request.structure)
