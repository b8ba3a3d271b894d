"""Saved suites: a searchable list, and one of them to export, reopen, compare or remove."""

from collections.abc import Sequence

import streamlit as st

from app.values.suites.review import headline
from app.values.suites.suite import Suite
from app.web.common import address
from app.web.common.elements import choice_table, chosen_row, note, notice, number, sentences, table
from app.web.common.labels import label
from app.web.common.session import catalog, librarian, local_time, tr
from app.web.common.sign_in import sign_in_form
from app.web.forms import inputs
from app.web.forms.selection import basis_words
from app.web.forms.suites import find_saved, opened
from app.web.pages.build.outcome import reopening_words
from app.web.views import charts
from app.web.views.delivery import hand_over, saved_link
from app.web.views.suite_view import show_suite, show_verdict
from app.workflows.suites.comparison import compare_suites
from app.workflows.suites.saved_suites import delete_suite, list_suites
from catalog.records.saved_suites import SavedSuite
from engine.text import Text, fold
from engine.units import G

_MOST_COMPARED = 5
_MOST_LISTED = 300
_MOST_UNSCROLLED = 5


def page() -> None:
    everything, reference = list_suites(catalog())[::-1], chosen_row("suite")
    with st.sidebar:
        search = inputs.words(label("--search"), "saved_search", tr("Project, name, author", "Dự án, tên, người lưu"))
    _list(everything, search, bool(reference))
    if not reference:
        return
    saved = find_saved(reference)
    suite = opened(saved, "saved")
    with st.sidebar:
        _reopening(saved, suite)
        others = {each.reference: each for each in everything if each.id != saved.id}
        title, none = tr("Compare with", "So sánh với"), tr("None", "Không")
        compared = inputs.any_of(title, "compared", inputs.as_choices(list(others)), none)
        _removal(saved)
    if compared:
        _comparison([saved, *(others[each] for each in compared[: _MOST_COMPARED - 1])])
        return
    note(
        tr(
            "{name}, saved on {when} by {who}.",
            "{name}, do {who} lưu lúc {when}.",
            name=saved.reference,
            when=local_time(saved.created_at),
            who=saved.created_by,
        )
    )
    show_verdict(suite)
    hand_over(suite, "saved", saved=saved, link=saved_link(saved))
    show_suite(suite, "saved")


def _list(everything: Sequence[SavedSuite], search: str, short: bool) -> None:
    words = fold(search).split()
    found = [each for each in everything if all(w in fold(f"{each.reference} {each.created_by}") for w in words)]
    if not found:
        none = tr(
            "No suite is saved yet. Build one, then press “Save”.",
            "Chưa có bộ giản đồ nào được lưu. Hãy lập một bộ rồi bấm “Lưu”.",
        )
        notice(
            "info", tr("No saved suite fits the search.", "Không có bộ nào khớp với từ khóa.") if everything else none
        )
        return
    headings = [Text("Project", "Dự án"), Text("Suite", "Bộ giản đồ"), Text("Records", "Số bản ghi")]
    headings += [Text("Saved by", "Người lưu"), Text("Saved on", "Thời điểm lưu")]
    failed = tr(" (NOT COMPLIANT)", " (KHÔNG ĐẠT)")
    rows = {
        each.reference: [
            *(each.project, each.name + failed * (not each.compliant), each.record_count),
            *(each.created_by, local_time(each.created_at)),
        ]
        for each in found[:_MOST_LISTED]
    }
    with st.container(height=170 if short and len(rows) > _MOST_UNSCROLLED else "content", border=False):
        choice_table(headings, rows, "suite")
    if not short:
        more = tr(
            " The latest {n} are listed: search for the others.",
            " Chỉ liệt kê {n} bộ mới nhất: hãy tìm kiếm.",
            n=len(rows),
        )
        note(tr("Click a suite to open it.", "Bấm vào một bộ để mở.") + more * (len(found) > len(rows)))


def _reopening(saved: SavedSuite, suite: Suite) -> None:
    if suite.request:
        title = tr("Reopen in Build, to change it", "Mở lại để chỉnh sửa")
    else:
        title = tr("Build a suite for the same site", "Lập bộ mới cho cùng địa điểm")
    with st.container(key="reopen"):
        if st.button(title, key=f"reopen_{saved.id}", icon=":material/edit:", width="stretch"):
            basis = suite.basis
            if suite.request:
                address.go("build", reopening_words(suite.request, saved.reference) | {"save_project": saved.project})
            address.go("build", basis_words(basis.hazard.site, basis.structure, basis.acceptance))


def _removal(saved: SavedSuite) -> None:
    with st.expander(tr("Remove this suite", "Xóa bộ này")):
        sign_in_form()
        sure = st.checkbox(
            tr("I know that this cannot be undone", "Tôi hiểu việc này không hoàn tác được"), key=f"sure_{saved.id}"
        )
        if st.button(tr("Remove", "Xóa"), key=f"remove_suite_{saved.id}", disabled=not sure) and sure:
            with sentences():
                librarian()
                delete_suite(catalog(), saved.reference)
                address.change({"suite": "", "compared": ""})


def _comparison(saved: Sequence[SavedSuite]) -> None:
    names, suites = (
        [each.reference for each in saved],
        [opened(each, f"compared{place}") for place, each in enumerate(saved)],
    )
    comparison = compare_suites(suites)
    table(
        [
            *(Text("Suite", "Bộ giản đồ"), Text("Verdict", "Kết luận"), Text("Records", "Số bản ghi"), "agR (g)"),
            *(Text("Ground", "Nền"), Text("Direction", "Phương"), Text("Band (s)", "Dải (s)"), "δ"),
            *(Text("Lowest ratio", "Tỷ số nhỏ nhất"), Text("Highest ratio", "Tỷ số lớn nhất")),
        ],
        (
            [
                *(name, headline(whole), suite["count"], suite["agr_g"], suite["ground"]),
                *(fit["direction"], " – ".join(number(end, ".3g") for end in fit["band_s"])),
                *(number(100 * fit["delta_mean"], ".1f", after=" %"), fit["lowest_ratio"], fit["highest_ratio"]),
            ]
            for name, whole, suite in zip(names, suites, comparison["suites"], strict=True)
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
        [Text("Scale factors", "Hệ số tỷ lệ"), *names],
        ([name, *map(number, row)] for name, row in comparison["scale_factors"].items()),
    )
