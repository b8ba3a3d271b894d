"""Downloads. A click only asks; the file is made at the end of a run, from what the page then shows.

Streamlit's own download button sends what was on the page before the click, whatever has just been typed.
"""

from collections.abc import Callable

import streamlit as st

from app.web.common import browser
from app.web.common.elements import sentences
from app.web.common.jobs import at_once
from app.web.common.session import tr


def download(label: str, name: str, make: Callable[[], bytes], key: str, of: object, primary: bool = False) -> None:
    """`of` is everything that the file depends on. `make` runs in a thread: it must not use the session."""
    place = st.container(width="content")
    place.button(label, key=key, type="primary" if primary else "secondary", icon=":material/download:")
    st.session_state["download.keys"].add(key)
    if st.session_state.get("download.asked") == key:
        st.session_state["download.offered"] = (name, make, (key, of), place)


def begin_run() -> None:
    """The click is noted first of all, as the run that it starts may be cut short before it reaches the button."""
    for key in st.session_state.setdefault("download.keys", set()):
        if st.session_state.get(key):
            st.session_state["download.asked"] = key
    st.session_state["download.offered"] = None


def end_run() -> None:
    if "download.asked" not in st.session_state:
        return
    if (offered := st.session_state["download.offered"]) is None:
        del st.session_state["download.asked"]
        st.toast(tr("Nothing was downloaded, as the page has changed.", "Chưa tải tệp nào, vì trang đã thay đổi."))
        return
    name, make, of, place = offered
    with place, sentences():
        browser.send_file(
            name, at_once("download", (name, of), lambda _: make(), tr("Making the file…", "Đang tạo tệp…"))
        )
    del st.session_state["download.asked"]
