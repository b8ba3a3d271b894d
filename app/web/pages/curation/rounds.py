"""After each action the page starts a new round, with empty uploads and freshly loaded grids."""

from typing import NoReturn

import streamlit as st

from engine.text import Text


def current_round() -> int:
    return int(st.session_state.get("curation_round", 0))


def next_round(*done: Text) -> NoReturn:
    """`done` is shown at the top of the redrawn page."""
    st.session_state["curation_round"] = current_round() + 1
    st.session_state["curation_done"] = done
    st.rerun()
