"""What Streamlit's own elements cannot do in the browser. Users' text reaches them only as data."""

import base64
import uuid

import streamlit as st
from streamlit.components.v2 import component

from app.web.common import address

# Streamlit's own way adds a step to the browser's history for every input. Its grids take their decimal mark from
# the browser's language, so that is made to follow the page's. A grid tells of an edit or a tick only after a pause,
# and a file only once it has arrived, so a click on a button waits for them.
_ADDRESS = component(
    "giatoc_address",
    js="""export default ({data}) => {
        history.replaceState(history.state, "", `${location.pathname}?${data.query}`);
        document.documentElement.lang = data.language;
        document.documentElement.ariaBusy = data.busy;
        Object.defineProperty(navigator, "languages", {value: [data.language], configurable: true});
        if (window.giatocGuard) return;
        const guard = (window.giatocGuard = {until: 0});
        for (const kind of ["pointerdown", "pointerup", "keydown"])
            document.addEventListener(kind, event => {
                if (event.target.closest?.(".stDataFrame") || document.querySelector("#portal :is(textarea, input)"))
                    guard.until = Date.now() + 500;
            }, true);
        document.addEventListener("click", event => {
            const button = event.target.closest?.(".stButton button");
            const uploading = () => document.querySelector('.stFileUploader [data-testid$="Spinner"]');
            if (!button || !event.isTrusted || (Date.now() >= guard.until && !uploading())) return;
            event.stopPropagation();
            const later = () => (uploading() ? setTimeout(later, 500) : button.click());
            setTimeout(later, 500);
        }, true);
    }""",
)
_FILE = component(
    "giatoc_file",
    js="""export default ({data}) => {
        const sent = (window.giatocSent ??= new Set());
        if (sent.has(data.id)) return;
        sent.add(data.id);
        const bytes = Uint8Array.from(atob(data.content), letter => letter.charCodeAt(0));
        const link = document.createElement("a");
        link.href = URL.createObjectURL(new Blob([bytes], {type: "application/octet-stream"}));
        link.download = data.name;
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 600000);
    }""",
)
_ROWS = component(
    "giatoc_rows",
    html="<div></div>",
    js="""export default ({data, parentElement, setTriggerValue}) => {
        const holder = parentElement.querySelector("div");
        if (holder.drawn !== data) holder.innerHTML = holder.drawn = data;
        holder.onclick = holder.onkeydown = event => {
            const row = event.target.closest("tr[data-row]");
            if (row && !event.target.closest("a") && (event.type === "click" || event.key === "Enter"))
                setTriggerValue("row", row.dataset.row);
        };
    }""",
    isolate_styles=False,
)


def begin_run() -> None:
    with st.sidebar.container(key="unseen"):
        st.session_state["browser"] = {"address": st.empty(), "file": st.empty(), "query": None}
    show_address()


def show_address() -> None:
    if st.session_state["browser"]["query"] != address.query():
        _send_state(busy=True)


def end_run() -> None:
    """Tells a screen reader, or a test, that the page is whole."""
    _send_state(busy=False)


def _send_state(busy: bool) -> None:
    places, language = st.session_state["browser"], st.session_state.get("lang", "vi")
    places["query"] = address.query()
    with places["address"]:
        _ADDRESS(data={"query": places["query"], "language": language, "busy": busy, "id": uuid.uuid4().hex})


def send_file(name: str, content: bytes) -> None:
    with st.session_state["browser"]["file"]:
        _FILE(data={"name": name, "content": base64.b64encode(content).decode(), "id": uuid.uuid4().hex})


def clickable_rows(escaped_table: str, key: str) -> None:
    """`clicked_row` tells which was clicked, in the next run and before this is drawn again."""
    _ROWS(data=escaped_table, key=key, on_row_change=lambda: None)


def clicked_row(key: str) -> str | None:
    row = (st.session_state.get(key) or {}).get("row")
    return row if isinstance(row, str) else None
