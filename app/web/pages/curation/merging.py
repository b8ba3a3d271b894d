"""Merging earthquakes, or stations, that go by several names."""

from typing import Any

import streamlit as st

from app.web.common import address
from app.web.common.elements import note, notice, sentences
from app.web.common.fingerprint import fingerprint
from app.web.common.session import catalog, librarian, tr
from app.web.forms import inputs
from app.web.pages.curation.rounds import next_round
from app.workflows.library.curation import list_entries, merge_entries
from catalog.curation.merging import Kind, similar_events
from engine.text import Text, text

_MOST_SUGGESTED = 10
_KINDS: dict[Kind, Text] = {"events": Text("Earthquakes", "Trận động đất"), "stations": Text("Stations", "Trạm")}


def draw() -> None:
    note(
        tr(
            "An earthquake under two names escapes the limit on records per earthquake. A merge can be undone.",
            "Một trận động đất mang hai tên sẽ lọt qua giới hạn số bản ghi mỗi trận. Việc gộp có thể hoàn tác.",
        )
    )
    kind = inputs.buttons(tr("Merge", "Gộp"), "merge_kind", _KINDS, "events")
    entries = list_entries(catalog(), kind)
    titles, choose = {each["id"]: _title(each) for each in entries}, tr("Choose", "Chọn")
    left, right = st.columns(2)
    with left:
        kept = inputs.at_most_one_of(tr("Keep", "Giữ lại"), f"merge_{kind}_kept", titles, choose)
    with right:
        chosen = inputs.any_of(tr("Merge into it", "Gộp vào đó"), f"merge_{kind}_others", titles, choose)
    others = [each for each in chosen if each != kept]
    key, named = f"merge_{fingerprint((kind, kept, others))}", {each["id"]: each for each in entries}
    years = {named[each].get("year") for each in (kept, *others) if each} - {None}
    warning = tr("Their years differ, but they are one earthquake", "Năm khác nhau, nhưng đúng là một trận động đất")
    ready = bool(others) and (len(years) < 2 or st.checkbox(warning, key=f"{key}_sure"))
    with st.container(key="merge"):
        if st.button(tr("Merge", "Gộp"), key=key, type="primary", disabled=not (kept and ready)) and kept and ready:
            with sentences():
                merge_entries(catalog(), kind, kept, others, librarian())
                address.clear(f"merge_{kind}")
                next_round(text("Merged into {name}.", "Đã gộp vào {name}.", name=named[kept]["name"]))
    if kind == "events":
        _suggestions(entries)


def _suggestions(events: list[dict[str, Any]]) -> None:
    if not (pairs := similar_events(events)[:_MOST_SUGGESTED]):
        note(
            tr(
                "No two earthquakes of one year have like names.",
                "Không có hai trận nào cùng năm có tên gần giống nhau.",
            )
        )
        return
    notice("info", tr("These may be one earthquake:", "Các cặp sau có thể là một trận động đất:"))
    for one, other in pairs:
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button(tr("Choose", "Chọn"), key=f"suggested_{one['id']}_{other['id']}"):
                address.change({"merge_events_kept": str(one["id"]), "merge_events_others": str(other["id"])})
            note(f"{_title(one)}  ·  {_title(other)}")


def _title(entry: dict[str, Any]) -> str:
    named = " ".join(str(part) for part in (entry["name"], entry.get("year") or entry.get("code")) if part)
    return tr(
        "{name} (no. {id}; records: {n})",
        "{name} (mã {id}; {n} bản ghi)",
        name=named,
        id=entry["id"],
        n=entry["records"],
    )
