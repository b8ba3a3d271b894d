"""Choosing a suite to work on: one that another page shows, or a saved one."""

import streamlit as st

from app.values.suites.naming import suite_title
from app.values.suites.suite import Suite
from app.web.common import address
from app.web.common.session import catalog, computed, tr
from app.web.forms import inputs
from app.workflows.suites.saved_suites import list_suites, open_saved_suite
from catalog.records.saved_suites import SavedSuite
from engine.errors import InputError
from engine.text import Text

_PAGES = {
    "build": Text("Just built", "Vừa lập"),
    "made": Text("Just matched or generated", "Vừa khớp phổ hoặc tạo mới"),
    "check": Text("Just checked", "Vừa kiểm tra"),
    "ground": Text("At the surface", "Tại mặt đất"),
}


def offer(origin: str, suite: Suite) -> None:
    """To the other pages, for as long as the inputs read so far stay as they are."""
    st.session_state[f"offered.{origin}"] = (address.used(), suite)


def suite_form(key: str) -> Suite | None:
    """None where there is none to choose. A chosen suite that has lapsed is never replaced by another, unasked."""
    offered = {origin: st.session_state.get(f"offered.{origin}") for origin in _PAGES}
    current = {origin: held[1] for origin, held in offered.items() if held and address.still_holds(held[0])}
    saved = {each.reference: each for each in reversed(list_suites(catalog()))}
    choices = {origin: f"{tr(_PAGES[origin])}: {tr(suite_title(suite))}" for origin, suite in current.items()}
    choices |= inputs.as_choices(list(saved))
    if address.get(key) in _PAGES.keys() - current.keys() or (not address.get(key) and "build" in current):
        address.put({key: "build" if not address.get(key) else ""})
    if not choices:
        return None
    chosen = inputs.at_most_one_of(tr("Suite", "Bộ giản đồ"), key, choices, tr("Choose", "Chọn"))
    return opened(saved[chosen], key) if chosen in saved else current.get(chosen or "")


def find_saved(reference: str) -> SavedSuite:
    """By its whole name, so that a link never opens another."""
    if found := next((each for each in list_suites(catalog()) if each.reference == reference), None):
        return found
    raise InputError(
        "No suite is saved as “{name}”: it may have been removed.",
        "Không có bộ giản đồ nào được lưu với tên “{name}”: có thể bộ này đã bị xóa.",
        name=reference[:250],
    )


def opened(saved: SavedSuite, key: str) -> Suite:
    return computed(f"opened.{key}", saved, lambda: open_saved_suite(catalog(), saved.reference))
