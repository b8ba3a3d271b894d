"""Check a suite from uploaded files."""

import streamlit as st

from app.values.site.basis import DIRECTIONS
from app.values.suites.suite import Suite
from app.web.common.elements import notice, working
from app.web.common.session import computed, tr
from app.web.forms import inputs
from app.web.forms.basis import acceptance_form, site_form, structure_form
from app.web.views.delivery import hand_over
from app.web.views.suite_view import show_suite, show_verdict
from app.workflows.suites.check import CheckRequest, check_suite

_MOST_FILES = 40


def page() -> None:
    st.title(tr("Check anybody's suite", "Kiểm tra một bộ giản đồ có sẵn"))
    st.caption(
        tr(
            "Upload the accelerograms as they enter the analysis, already scaled. Each direction is judged apart; "
            "files act together in the order of their names.",
            "Tải lên các giản đồ đúng như khi đưa vào phân tích (đã nhân hệ số). Mỗi phương được kiểm tra riêng; "
            "các tệp được ghép cặp theo thứ tự tên.",
        )
    )
    files = []
    for direction, column in zip(DIRECTIONS, st.columns(3), strict=True):
        with column:
            title = tr("Direction {name}", "Phương {name}", name=direction)
            optional = "" if direction == "X" else tr(" (optional)", " (nếu có)")
            uploaded = inputs.uploads(title + optional, f"check_{direction}", _MOST_FILES)
            files.append(tuple(sorted(uploaded, key=lambda file: file.name)))
    x, y, z = files
    with st.sidebar:
        site, structure = site_form(), structure_form()
        unit, dt = inputs.unit_and_step("check")
        acceptance = acceptance_form(bool(y))
    if site is None or structure is None or not any(files):
        notice(
            "info",
            tr(
                "Give the site and the period T1 on the left, and upload the files.",
                "Hãy nhập địa điểm và chu kỳ T1 ở cột bên trái, rồi tải các tệp lên.",
            ),
        )
        return
    bare = not y and not z
    request = CheckRequest(site, structure, x if bare else (), () if bare else x, y, z, unit, dt, acceptance)
    suite = computed("check", request, lambda: _checked(request))
    show_verdict(suite)
    hand_over(suite, "check", "checked", lambda: suite)
    show_suite(suite, "check")


def _checked(request: CheckRequest) -> Suite:
    with working(tr("Checking…", "Đang kiểm tra…")):
        return check_suite(request)
