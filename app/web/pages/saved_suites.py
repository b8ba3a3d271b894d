"""Saved suites, by project: reopen, compare, export, remove."""

from collections.abc import Sequence

import streamlit as st

from app.values.suites.suite import Suite
from app.web.common.elements import notice, number, sentences, table
from app.web.common.session import catalog, computed, librarian, tr
from app.web.common.sign_in import sign_in_form
from app.web.forms import inputs
from app.web.views import charts
from app.web.views.delivery import hand_over
from app.web.views.suite_view import show_suite, show_verdict
from app.workflows.suites.comparison import compare_suites
from app.workflows.suites.saved_suites import delete_suite, list_suites, open_saved_suite
from catalog.records.saved_suites import SavedSuite
from engine.text import Text
from engine.units import G

_MOST_COMPARED = 5
_YES, _NO = Text("Yes", "Đạt"), Text("NO", "KHÔNG ĐẠT")


def page() -> None:
    everything = {each.id: each for each in list_suites(catalog())}
    if not everything:
        notice(
            "info",
            tr(
                "No suite is saved yet. Build one, then press “Save”.",
                "Chưa có bộ giản đồ nào được lưu. Hãy lập một bộ rồi bấm “Lưu”.",
            ),
        )
        return
    with st.sidebar:
        projects = sorted({each.project for each in everything.values()})
        project = inputs.one_of(tr("Project", "Dự án"), "saved_project", inputs.as_choices(projects))
        own = {each.id: each.name for each in reversed(everything.values()) if each.project == project}
        saved = everything[inputs.one_of(tr("Suite", "Bộ giản đồ"), "saved_suite", own)]
        st.text(
            tr("Saved {when} UTC by {who}", "Lưu lúc {when} UTC bởi {who}", when=saved.created_at, who=saved.created_by)
        )
        others = {each.id: each.reference for each in everything.values() if each is not saved}
        compared = inputs.any_of(tr("Compare with", "So sánh với"), "compared", others, tr("None", "Không"))
        _removal(saved)
    if compared := tuple(each for each in compared if each in others)[: _MOST_COMPARED - 1]:
        _comparison([saved, *(everything[each] for each in compared)])
        return
    suite = _opened(saved, 0)
    show_verdict(suite)
    hand_over(suite, "saved", saved.reference)
    show_suite(suite, "saved")


def _opened(saved: SavedSuite, place: int) -> Suite:
    return computed(f"saved_{place}", saved, lambda: open_saved_suite(catalog(), saved.reference))


def _removal(saved: SavedSuite) -> None:
    with st.expander(tr("Remove this suite", "Xóa bộ này")):
        sign_in_form()
        sure = st.checkbox(
            tr("I know that this cannot be undone", "Tôi hiểu việc này không hoàn tác được"), key=f"sure_{saved.id}"
        )
        if st.button(tr("Remove", "Xóa"), key="remove_suite", disabled=not sure):
            with sentences():
                librarian()
                delete_suite(catalog(), saved.reference)
                st.rerun()


def _comparison(saved: Sequence[SavedSuite]) -> None:
    names, suites = [each.reference for each in saved], [_opened(each, place) for place, each in enumerate(saved)]
    comparison = compare_suites(suites)
    table(
        [
            *(Text("Suite", "Bộ giản đồ"), Text("Compliant", "Kết luận"), Text("Records", "Số bản ghi"), "agR (g)"),
            *(Text("Ground", "Nền"), Text("Direction", "Phương"), Text("Band (s)", "Dải (s)"), "δ"),
            *(Text("Lowest ratio", "Tỷ số nhỏ nhất"), Text("Highest ratio", "Tỷ số lớn nhất")),
        ],
        (
            [
                *(name, _YES if suite["compliant"] else _NO, suite["count"], suite["agr_g"], suite["ground"]),
                *(fit["direction"], " – ".join(number(end, ".3g") for end in fit["band_s"])),
                *(number(100 * fit["delta_mean"], ".1f", after=" %"), fit["lowest_ratio"], fit["highest_ratio"]),
            ]
            for name, suite in zip(names, comparison["suites"], strict=True)
            for fit in suite["fits"]
        ),
    )
    figure = charts.over_periods(tr("Mean Sa (g); targets dashed", "Sa trung bình (g); nét đứt: mục tiêu"))
    for name, suite, colour in zip(names, suites, charts.COLOURS, strict=False):
        for fit in suite.verdict.fits[:1]:
            figure.add_trace(
                charts.line(fit.periods, fit.mean / G, f"{name} ({fit.requirement.direction})", colour, 2.5)
            )
            figure.add_trace(charts.line(fit.periods, fit.target / G, name, colour, 1, dash="dash", showlegend=False))
    charts.show(figure, "compared_spectra")
    table(
        [Text("Factors", "Hệ số"), *names],
        ([name, *map(number, row)] for name, row in comparison["scale_factors"].items()),
    )
