"""After each action the page starts a new round, with freshly loaded grids, and says what was done."""

from typing import NoReturn

import streamlit as st

from app.web.common.elements import Tone
from app.workflows.library.importing import Summary
from engine.text import Text, text

_MOST_NAMED = 12


def current_round() -> int:
    return int(st.session_state.get("curation_round", 0))


def next_round(*done: Text, tone: Tone = "good") -> NoReturn:
    """`done` is shown at the top of the redrawn page."""
    st.session_state["curation_round"] = current_round() + 1
    st.session_state["curation_done"] = (tone, done)
    st.rerun()


def report_import(summary: Summary) -> NoReturn:
    present = len(summary.having("present"))
    counts = text(
        "{added} added or completed, {present} already there, {refused} file(s) refused. "
        "New records await their review under “Review and edit”.",
        "Đã thêm hoặc bổ sung {added}, đã có sẵn {present}, từ chối {refused} tệp. "
        "Bản ghi mới đang chờ duyệt ở mục “Duyệt và sửa”.",
        added=len(summary.records) - present,
        present=present,
        refused=len(summary.refused),
    )
    refused = [text("{file}: {why}", "{file}: {why}", file=each.file, why=each.reason) for each in summary.refused]
    copies = [
        text(
            "{name} was added, but is the same motion as {other}: the two never share a suite. You may delete it.",
            "{name} đã được thêm nhưng trùng với {other}: hai bản ghi không bao giờ vào cùng một bộ. Bạn có thể xóa "
            "bản mới.",
            name=each.name,
            other=each.same_as,
        )
        for each in summary.records
        if each.same_as
    ]
    next_round(
        counts,
        *first_of(refused),
        *first_of(copies),
        *summary.warnings,
        tone="warning" if refused or copies else "good",
    )


def first_of(lines: list[Text]) -> list[Text]:
    more = text("And {n} more.", "Và {n} mục khác.", n=len(lines) - _MOST_NAMED)
    return [*lines[:_MOST_NAMED], more] if len(lines) > _MOST_NAMED + 1 else lines
