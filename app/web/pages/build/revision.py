"""Changing the suite: pin, exclude or replace a record, edit its factor, or take another suite.

Every key here names the suite that it was drawn for. Should the inputs change first, a click finds no button.
"""

from dataclasses import replace
from functools import partial

import streamlit as st

from app.values.selection.request import SCALE_BOUNDS, SelectionRequest
from app.values.suites.suite import Suite, SuiteRecord
from app.web.common import address, labels
from app.web.common.elements import note, number, sentences
from app.web.common.fingerprint import fingerprint
from app.web.common.jobs import at_once
from app.web.common.session import catalog, tr
from app.web.forms import inputs
from app.web.pages.build.hand_edits import REPLACEMENTS, HandEdit
from app.web.pages.build.outcome import ALTERNATIVES, Changes
from app.web.views.suite_view import show_histories
from app.workflows.selection.revision import Replacement, replacements, stored_ids
from engine.errors import InputError


def take_typed_factors(suite: Suite, place: int, changes: Changes) -> None:
    """Before anything is offered of the suite: a factor typed just now is already part of it."""
    record = suite.records[place]
    for kind, factor in _factors(record).items():
        typed = st.session_state.get(key := f"{kind}_{place}_{fingerprint(suite)}")
        if typed is None or typed.replace(",", ".") == f"{factor:.6g}":
            continue
        del st.session_state[key]
        try:
            value = inputs.parse_number(tr("Scale factor", "Hệ số tỷ lệ"), typed, SCALE_BOUNDS[0], 999)
        except InputError as error:
            st.session_state["build_refusal"] = error.text
            st.rerun()
        if value is not None:
            _add(changes, HandEdit(kind, record.name, repr(value)))


def revise(suite: Suite, place: int, request: SelectionRequest, changes: Changes) -> None:
    record, mark = suite.records[place], f"{place}_{fingerprint(suite)}"
    with st.container(border=True):
        left, right = st.columns(2)
        with left:
            show_histories(record, "build")
        with right, sentences():
            with st.container(horizontal=True, vertical_alignment="bottom"):
                for kind, factor in _factors(record).items():
                    title = tr("Scale factor", "Hệ số tỷ lệ") + " Z" * (kind == "factor_z")
                    with st.container(key=kind, width=110):
                        st.text_input(title, str(number(factor, ".6g")), 20, key=f"{kind}_{mark}")
                _pin_or_exclude(suite, place, request, mark)
            if record.record.id is None and record.record.channels:
                note(
                    tr(
                        "A new record can be pinned once the suite is saved.",
                        "Chỉ ghim được giản đồ mới sau khi lưu bộ.",
                    )
                )
            if record.name in request.pinned:
                note(tr("Unpin it to replace it.", "Hãy bỏ ghim nếu muốn thay bản ghi này."))
            elif suite.request:
                _replacements(suite, place, changes, mark)


def alternatives(request: SelectionRequest, changes: Changes) -> None:
    if request.method == "two-step":
        return
    with st.container(key="alternatives", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(tr("Other suites for the same request:", "Các phương án cho cùng yêu cầu:"), width="content")
        for place in range(ALTERNATIVES + 1):
            title = tr("Alternative {n}", "Phương án khác {n}", n=place) if place else tr("The best", "Tốt nhất")
            shown = place == changes.alternative and not changes.saved
            if st.button(title, key=f"alternative{place}_{changes.of}", disabled=shown):
                Changes(changes.of, alternative=place).make()


def _factors(record: SuiteRecord) -> dict[str, float]:
    return {"factor_z" if series.direction == "Z" else "factor": series.scale_factor for series in record.series}


def _add(changes: Changes, edit: HandEdit) -> None:
    replace(changes, edits=(*changes.edits, edit)).make()


def _pin_or_exclude(suite: Suite, place: int, request: SelectionRequest, mark: str) -> None:
    name = suite.records[place].name
    others = {
        key: [each for each in listed if each != name]
        for key, listed in (("pinned", request.pinned), ("excluded", request.excluded))
    }
    is_pinned, unstored = name in request.pinned, stored_ids(catalog(), suite)[place] is None
    for key, verb in (
        ("pinned", tr("Unpin", "Bỏ ghim") if is_pinned else tr("Pin", "Ghim")),
        ("excluded", tr("Exclude", "Loại trừ")),
    ):
        barred = key == "pinned" and unstored
        with st.container(key=f"to_{key}", width="content"):
            if st.button(verb, key=f"{key}_{mark}", disabled=barred):
                others[key] += [] if key == "pinned" and is_pinned else [name]
                address.change({each: address.joined(names) for each, names in others.items()})


def _replacements(suite: Suite, place: int, changes: Changes, mark: str) -> None:
    name, ranked = suite.records[place].name, st.container(key="replacements", gap="xxsmall")
    with st.container(horizontal=True, vertical_alignment="bottom", key="swap"):
        other = st.text_input(
            tr("Or one by its name or id", "Hoặc theo tên hay mã bản ghi"), "", 120, key=f"other_{mark}"
        )
        if st.button(tr("Replace", "Thay"), key=f"swap_{mark}") and other.strip():
            _add(changes, HandEdit("replace", name, other.strip()))
    with ranked:
        work = partial(replacements, catalog(), suite, place + 1, REPLACEMENTS)
        found = at_once(
            "replacements", (suite, place), work, tr("Ranking replacements…", "Đang xếp hạng bản ghi thay thế…")
        )
        note(
            tr("Replacements, best first:", "Bản ghi thay thế, tốt nhất xếp trước:")
            if found
            else tr("No other record fits in its place.", "Không có bản ghi nào khác thay được.")
        )
        for rank, each in enumerate(found):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                if st.button(tr("Use", "Dùng"), key=f"use{rank}_{mark}_{fingerprint(each.record.name)}"):
                    _add(changes, HandEdit("replace" if each.record.id else "new", name, each.record.name))
                note(_described(each))


def _described(replacement: Replacement) -> str:
    known = replacement.record.metadata
    return tr(
        "{name} ({origin}, M {magnitude}, {distance} km): δ = {delta:.1f} %, cautions: {cautions}",
        "{name} ({origin}, M {magnitude}, {distance} km): δ = {delta:.1f} %, {cautions} cảnh báo",
        name=replacement.record.name,
        origin=tr(labels.ORIGINS[replacement.record.origin]).lower(),
        magnitude=number(known.magnitude, ".1f"),
        distance=number(known.distance and known.distance[0], ".0f"),
        delta=100 * replacement.delta,
        cautions=replacement.cautions,
    )
