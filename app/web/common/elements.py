"""What pages draw with.

Streamlit reads most of its strings as Markdown, so only the app's own words go into `st.write`, labels and captions.
Anything stored or typed goes through here, or into `st.text`, a select box or a data frame.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Literal

import streamlit as st
from streamlit.logger import get_logger

from app.web.common.session import language, tr
from engine.errors import GiatocError
from engine.parallel import Progress
from engine.text import Text, format_number

Tone = Literal["good", "bad", "warning", "info"]

STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.8rem 2rem 3rem; }
[data-testid="stSidebarHeader"] { height: 1.6rem; margin-bottom: 0; }
[data-testid="stSidebar"] [data-testid="stVerticalBlock"] { gap: .55rem; }
[data-testid="InputInstructions"], [data-testid="stHeaderActionElements"] { display: none; }
.notice { padding: .55rem .9rem; border-left: 4px solid; border-radius: 4px; overflow-wrap: anywhere; }
.notice b { display: block; font-size: 1.15rem; }
.notice div + div { margin-top: .3rem; }
.notice.good { background: #e6f4ea; color: #14532d; }
.notice.bad { background: #fdecea; color: #8a1c14; }
.notice.warning { background: #fff8e1; color: #5f4500; border-color: #d9a400; }
.notice.info { background: #eef4fb; color: #173f66; }
.plain { overflow-x: auto; }
.plain table { border-collapse: collapse; width: 100%; font-size: .88rem; }
.plain th, .plain td { border-bottom: 1px solid #e2e5ea; padding: .25rem .5rem; text-align: left; }
.plain th { color: #5a6270; font-weight: 600; }
.plain .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.plain th.number { white-space: normal; }
.plain tr.marked td { background: #fdecea; color: #8a1c14; }
</style>"""

# Streamlit's upload box has no setting for its own words.
VIETNAMESE_STYLE = """<style>
[data-testid="stFileUploaderDropzone"] button p { font-size: 0; }
[data-testid="stFileUploaderDropzone"] button p::after { content: "Chọn tệp"; font-size: .95rem; }
[data-testid="stFileUploaderDropzoneInstructions"] { display: none; }
</style>"""

_LOG = get_logger(__name__)
# Beyond this, jobs wait their turn rather than starve each other.
_JOBS = threading.BoundedSemaphore(max(os.cpu_count() or 1, 2))


class Number(str):
    """A number as it is shown; tables set it to the right."""


def number(value: float | None, spec: str = ".4g", before: str = "", after: str = "") -> Number:
    return Number("–" if value is None else f"{before}{format_number(value, spec, language())}{after}")


def notice(tone: Tone, *lines: Text | str, title: Text | str = "") -> None:
    heading = f"<b>{_html(title)}</b>" if title else ""
    body = "".join(f"<div>{_html(line)}</div>" for line in lines)
    st.html(f'<div class="notice {tone}" role="{"alert" if tone == "bad" else "status"}">{heading}{body}</div>')


def table(headings: Sequence[Text | str], rows: Iterable[Sequence[object]], marked: Iterable[int] = ()) -> None:
    """A short table, shown whole. `marked` rows stand out."""
    cells = [[number(value) if isinstance(value, float) else value for value in row] for row in rows]
    classes = [
        "number" if any(isinstance(row[column], Number | int) for row in cells) else ""
        for column in range(len(headings))
    ]

    def line(tag: str, values: Sequence[object], kind: str = "") -> str:
        parts = (f'<{tag} class="{name}">{_html(value)}</{tag}>' for name, value in zip(classes, values, strict=True))
        return f'<tr class="{kind}">{"".join(parts)}</tr>'

    standing_out = set(marked)
    body = "".join(line("td", row, "marked" * (index in standing_out)) for index, row in enumerate(cells))
    st.html(f'<div class="plain"><table>{line("th", headings) if any(headings) else ""}{body}</table></div>')


def download(label: str, name: str, make: Callable[[], bytes], key: str, primary: bool = False) -> None:
    """`make` runs on the click, outside the page: it must not use the session."""
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.download_button(label, make, name, key=key, on_click="ignore", type=kind, icon=":material/download:")


@contextmanager
def sentences() -> Iterator[None]:
    """An error inside ends the block and is shown as a sentence; the page goes on."""
    try:
        yield
    except GiatocError as error:
        notice("bad", error.text)
    except Exception:
        _LOG.exception("A page failed")
        notice(
            "bad",
            tr(
                "Something went wrong in giatoc. The server's window has the details.",
                "giatoc gặp lỗi ngoài dự kiến. Chi tiết có trong cửa sổ của máy chủ.",
            ),
        )


@contextmanager
def working(label: str) -> Iterator[Progress]:
    """Long work, with a progress bar."""
    bar = st.progress(0.0, label)

    def advance(done: int, total: int) -> None:
        bar.progress(done / max(total, 1), f"{label} {done}/{total}")

    try:
        while not _JOBS.acquire(timeout=1):
            bar.progress(0.0, tr("Waiting for other people's work to finish…", "Đang chờ công việc của người khác…"))
        try:
            bar.progress(0.0, label)
            yield advance
        finally:
            _JOBS.release()
    except Exception:
        bar.empty()
        raise
    bar.empty()


def _html(value: object) -> str:
    return escape(tr(value) if isinstance(value, Text) else "–" if value is None else str(value))
