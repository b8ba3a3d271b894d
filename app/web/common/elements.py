"""What pages draw with.

Streamlit reads most of its strings as Markdown, so only the app's own words go into `st.write`, labels and captions.
Anything stored or typed goes through here, or into `st.text`, a select box or a data frame.
"""

import base64
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape
from typing import Literal

import streamlit as st
from streamlit.logger import get_logger

from app.web.common import address, browser
from app.web.common.session import language, tr
from engine.errors import GiatocError
from engine.text import Text, format_number

Tone = Literal["good", "bad", "warning", "info"]

_LOG = get_logger(__name__)


class Number(str):
    """A number as it is shown; tables set it to the right."""


def number(value: float | None, spec: str = ".4g", before: str = "", after: str = "") -> Number:
    return Number("–" if value is None else f"{before}{format_number(value, spec, language())}{after}")


@dataclass(frozen=True)
class Link:
    """Opens in a new tab, so that the work in this one stays."""

    words: Text | str
    address: str


@dataclass(frozen=True)
class Advice:
    """A line of a notice, with what to do about it."""

    finding: Text | str
    remedy: Text | str | None


@dataclass(frozen=True)
class Picture:
    svg: str


def notice(tone: Tone, *lines: Text | str | Advice | Link, title: Text | str = "") -> None:
    heading = f"<b>{_html(title)}</b>" if title else ""
    body = "".join(f"<div>{_html(line)}</div>" for line in lines)
    st.html(f'<div class="notice {tone}" role="{"alert" if tone == "bad" else "status"}">{heading}{body}</div>')


def note(*lines: Text | str | Advice | Link | Picture) -> None:
    """Small print that may hold stored or typed text."""
    st.html(f'<div class="note">{"".join(f"<div>{_html(line)}</div>" for line in lines)}</div>')


def table(headings: Sequence[Text | str], rows: Iterable[Sequence[object]], marked: Iterable[int] = ()) -> None:
    """A short table, shown whole. `marked` rows stand out."""
    standing_out = set(marked)
    st.html(_table(headings, list(rows), lambda index: 'class="marked"' * (index in standing_out)))


def chosen_row(key: str) -> str:
    """The row of `choice_table` that is chosen, by its name. Another click on it lets it go."""
    if (clicked := browser.clicked_row(f"{key}_rows")) is not None:
        address.put({key: "" if clicked == address.get(key) else clicked})
    return address.get(key)


def choice_table(headings: Sequence[Text | str], rows: Mapping[str, Sequence[object]], key: str) -> None:
    """A table whose rows are chosen by a click. Rows go by name, so a late click cannot fall on another."""
    names, chosen = list(rows), address.get(key)

    def attributes(index: int) -> str:
        return f'data-row="{escape(names[index])}" tabindex="0" aria-selected="{str(names[index] == chosen).lower()}"'

    browser.clickable_rows(_table(headings, list(rows.values()), attributes), f"{key}_rows")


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


def _table(headings: Sequence[Text | str], rows: Sequence[Sequence[object]], attributes: Callable[[int], str]) -> str:
    cells = [[number(value) if isinstance(value, float) else value for value in row] for row in rows]
    classes = [
        "number" if any(isinstance(row[column], Number | int) for row in cells) else ""
        for column in range(len(headings))
    ]

    def line(tag: str, values: Sequence[object], own: str = "") -> str:
        parts = (f'<{tag} class="{name}">{_html(value)}</{tag}>' for name, value in zip(classes, values, strict=True))
        return f"<tr {own}>{''.join(parts)}</tr>"

    body = "".join(line("td", row, attributes(index)) for index, row in enumerate(cells))
    return f'<div class="plain"><table>{line("th", headings) if any(headings) else ""}{body}</table></div>'


def _html(value: object) -> str:
    if isinstance(value, Link):
        return f'<a href="{escape(value.address)}" target="_blank">{_html(value.words)}</a>'
    if isinstance(value, Picture):
        return f'<img alt="" src="data:image/svg+xml;base64,{base64.b64encode(value.svg.encode()).decode()}">'
    if isinstance(value, Advice):
        return f'<p class="advice">{_html(value.finding)} <i>{_html(value.remedy or "")}</i></p>'
    return escape(tr(value) if isinstance(value, Text) else "–" if value is None else str(value))
