"""Build a suite. It is selected as soon as the inputs are complete, and again whenever they change."""

from dataclasses import replace

import streamlit as st

from app.values.selection.request import SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.review import RECORD_KEYS, cautions_of
from app.values.suites.suite import Suite
from app.web.common import address
from app.web.common.elements import note, notice, number, table
from app.web.common.labels import DELTA_MEANING, label
from app.web.common.session import tr
from app.web.forms.basis import site_form, structure_form
from app.web.forms.selection import request_form, request_words
from app.web.pages.build import revision
from app.web.pages.build.outcome import Changes, changes_to, suite_of
from app.web.views import charts
from app.web.views.delivery import hand_over
from app.web.views.suite_view import chosen_record, hazard_line, show_details, show_records, show_verdict
from app.workflows.selection.diagnosis import Diagnosis
from app.workflows.site.hazard import resolve_site
from engine.text import Text


def page() -> None:
    with st.sidebar:
        site, structure = site_form(), structure_form()
        request = request_form(site, structure)
    if request is None:
        _invitation(site)
        return
    changes = changes_to(request)
    # What comes and goes has a place of its own, so that the buttons below keep theirs while a new suite is sought.
    with st.container(key="build_remarks"):
        suite = suite_of(request, changes)
    if isinstance(suite, Diagnosis):
        _no_suite(suite, request)
        return
    link = address.link("", address.used())
    chosen = chosen_record(suite, "build")
    if chosen is not None:
        revision.take_typed_factors(suite, chosen, changes)
    show_verdict(suite)
    with st.container(key="build_remedies", horizontal=True, vertical_alignment="center"):
        _remedies(suite, request, changes)
    hand_over(suite, "build", link=link)
    show_records(suite, "build", chosen)
    with st.container():
        if chosen is not None:
            revision.revise(suite, chosen, request, changes)
    revision.alternatives(request, changes)
    show_details(suite, "build")


def _invitation(site: Site | None) -> None:
    st.title(tr("A suite of accelerograms for TCVN 9386", "Bộ giản đồ gia tốc theo TCVN 9386"))
    notice(
        "info",
        tr(
            "On the left, type the site, choose the ground type and the importance, and type the building's period T1. "
            "The records are then selected, scaled and checked at once.",
            "Ở cột bên trái, hãy nhập địa điểm, chọn loại nền và tầm quan trọng, rồi nhập chu kỳ dao động T1 của công "
            "trình. Các bản ghi sẽ được chọn, nhân tỷ lệ và kiểm tra ngay.",
        ),
    )
    for option, key in (("--pin", "pinned"), ("--only", "build_records")):
        if names := address.split(address.get(key)):
            note(f"{label(option)}: {', '.join(names)}")
    if site:
        _target(site, None)


def _target(site: Site, structure: Structure | None) -> None:
    hazard = resolve_site(site)
    note(hazard_line(hazard), *hazard.notes)
    charts.show(charts.spectra({}, hazard.horizontal, structure.band("X") if structure else None), "target_spectrum")


def _remedies(suite: Suite, request: SelectionRequest, changes: Changes) -> None:
    if {each.key for each in cautions_of(suite)} & {*RECORD_KEYS, "overshoot"}:
        _best_fill(request)
    if request.pinned and cautions_of(suite) and st.button(tr("Unpin all", "Bỏ ghim tất cả"), key="unpin_all"):
        address.change({"pinned": ""})
    if changes.edits and st.button(
        tr("Undo the last change by hand", "Hoàn tác thay đổi thủ công gần nhất"), key="unedit", icon=":material/undo:"
    ):
        replace(changes, edits=changes.edits[:-1]).make()


def _best_fill(request: SelectionRequest) -> None:
    if request.fill != "best" and st.button(
        tr("Use the best fill", "Dùng bổ sung tốt nhất"), key="best_fill", type="primary"
    ):
        address.change({"fill": "best"})


def _no_suite(diagnosis: Diagnosis, request: SelectionRequest) -> None:
    notice("bad", diagnosis.reason, title=diagnosis.finding)
    with st.container(key="relaxations"):
        _best_fill(request)
        if diagnosis.relaxations:
            note(
                tr(
                    "Each of these changes was tried, and gives a suite.",
                    "Mỗi thay đổi sau đã được thử và cho một bộ đạt.",
                )
            )
        own = request_words(request)
        for each in diagnosis.relaxations:
            changed = {key: value for key, value in request_words(each.request).items() if own.get(key) != value}
            with st.container(horizontal=True, vertical_alignment="center"):
                # Its key holds the change, so that a late click cannot fall on another.
                if st.button(tr("Apply", "Áp dụng"), key=f"relax_{address.query(changed)}"):
                    address.change(changed)
                st.text(f"{tr(each.change)}  →  δ = {number(100 * each.delta, '.1f')} %")
        if diagnosis.relaxations:
            note(DELTA_MEANING)
        table(
            [Text("Recordings", "Bản ghi"), Text("Left", "Còn lại"), Text("Value unknown", "Không rõ giá trị")],
            ([stage.label, stage.left, stage.unknown] for stage in diagnosis.stages),
        )
    _target(request.site, request.structure)
