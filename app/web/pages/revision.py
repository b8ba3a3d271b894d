"""Changing the suite on the page “Build a suite”: pin, exclude, swap, or edit a factor."""

import streamlit as st

from app.report.wording import verdict_line
from app.values.selection.request import SCALE_BOUNDS, SelectionRequest
from app.values.suites.suite import Suite
from app.web.common.elements import notice, number, working
from app.web.common.labels import label
from app.web.common.session import catalog, forget, recalled, remember, tr
from app.web.forms import inputs
from app.workflows.selection.diagnosis import NoSuiteError
from app.workflows.selection.revision import replace_record, set_factor
from engine.errors import InputError

_LISTS = {"pinned": "--pin", "excluded": "--exclude"}


def chosen_by_hand() -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The names of the pinned and of the excluded records. They are inputs, and outlast a change of the others."""
    for name, option in _LISTS.items():
        if listed := st.session_state.setdefault(name, ()):
            key = f"{name}_shown"
            st.session_state[key] = list(listed)
            st.multiselect(label(option), listed, key=key, on_change=_keep_shown, args=(name,), placeholder=" ")
    return st.session_state["pinned"], st.session_state["excluded"]


def revise(suite: Suite, request: SelectionRequest) -> None:
    st.subheader(tr("Change a record", "Thay đổi một bản ghi"))
    # By number alone: a select box forgets its choice when that choice's label changes, as a swap would make it.
    places = {place: str(place) for place in range(1, len(suite.records) + 1)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=90):
            place = inputs.one_of(tr("Record no.", "Bản ghi số"), "revised", places)
        record = suite.records[place - 1]
        st.text(record.name, width=230)
        for name, verb in (("pinned", tr("Pin", "Ghim")), ("excluded", tr("Exclude", "Loại trừ"))):
            unavailable = record.record.id is None or record.name in st.session_state[name]
            st.button(verb, key=f"to_{name}", on_click=_enlist, args=(name, record.name), disabled=unavailable)
        other = inputs.words(
            tr("Swap for (id or name)", "Đổi sang (mã hoặc tên)"), "swap_for", tr("The best other", "Tốt nhất")
        )
        swap = st.button(tr("Swap", "Đổi"), key="swap")
    factors = {series.direction == "Z": series.scale_factor for series in record.series}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for vertical, factor in factors.items():
            title = tr("Its factor in Z", "Hệ số phương Z") if vertical else tr("Its factor", "Hệ số của bản ghi")
            key = f"factor_{'z' if vertical else 'xy'}"
            st.session_state[key] = str(number(factor, ".6g"))
            edit = (suite, request, place, vertical, key)
            st.text_input(title, max_chars=20, key=key, on_change=_refactor, args=edit, width=190)
        if unedited := recalled("unedited", request, Suite):
            undo = tr("Undo swaps and edited factors", "Hoàn tác việc đổi bản ghi và sửa hệ số")
            st.button(undo, key="unedit", on_click=_restore, args=(unedited, request))
    # The page's own verdict is out of sight from here.
    notice("good" if suite.compliant else "bad", verdict_line(suite))
    if refusal := st.session_state.pop("factor_refusal", None):
        notice("bad", refusal)
    if swap:
        _swap(suite, request, place, other or None)


def _swap(suite: Suite, request: SelectionRequest, place: int, other: str | None) -> None:
    if suite.records[place - 1].name in request.pinned:
        notice(
            "warning", tr("This record is pinned: unpin it first.", "Bản ghi này đang được ghim: hãy bỏ ghim trước.")
        )
        return
    try:
        with working(tr("Fitting the factors again…", "Đang tính lại hệ số…")):
            swapped = replace_record(catalog(), suite, place, other)
    except NoSuiteError as error:
        notice("bad", tr("The suite was left as it is.", "Bộ giản đồ được giữ nguyên."), error.text)
        return
    _edit(suite, swapped, request)
    st.rerun()


def _refactor(suite: Suite, request: SelectionRequest, place: int, vertical: bool, key: str) -> None:
    try:
        factor = inputs.parse_number(tr("The factor", "Hệ số"), st.session_state[key], SCALE_BOUNDS[0], 999)
    except InputError as error:
        st.session_state["factor_refusal"] = error.text
        return
    if factor is not None:
        _edit(suite, set_factor(suite, place, factor, vertical), request)


def _edit(before: Suite, after: Suite, request: SelectionRequest) -> None:
    remember("unedited", request, recalled("unedited", request, Suite) or before)
    remember("build", request, after)


def _restore(unedited: Suite, request: SelectionRequest) -> None:
    remember("build", request, unedited)
    forget("unedited")


def _enlist(name: str, record: str) -> None:
    for each in _LISTS:
        others = tuple(listed for listed in st.session_state[each] if listed != record)
        st.session_state[each] = (*others, record) if each == name else others


def _keep_shown(name: str) -> None:
    st.session_state[name] = tuple(st.session_state[f"{name}_shown"])
