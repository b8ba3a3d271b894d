"""Records' metadata in an editable grid. What is typed is kept by record, whatever becomes of the grid's rows."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from app.web.common import address, labels, shelf
from app.web.common.fingerprint import fingerprint
from app.web.common.session import language, tr
from catalog.curation.editing import field_values
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.fields import FIELDS
from catalog.model.record import Record
from engine.text import Text, format_number

Cells = dict[str, dict[str, str]]

_FIRST = ("name", "event", "magnitude", "station", "repi_km", "rrup_km", "vs30_m_s", "year")
# A status is set by the review's buttons alone, which look at the record's flags.
_SHOWN = [name for name in dict.fromkeys((*_FIRST, *FIELDS)) if name != "status"]
_YES_NO = {"True": Text("Yes", "Có"), "False": Text("No", "Không")}


@dataclass
class _Drawn:
    """A grid as it was first drawn. Streamlit holds the edits since then under `key`, by the row's place."""

    key: str
    turn: int
    content: str
    rows: list[str]
    typed: Cells
    shelved: str


def typed_cells(key: str) -> Cells:
    """All that was typed, by row. Call it early in a run: Streamlit forgets a grid that a run does not draw."""
    drawn: _Drawn | None = st.session_state.get(f"grid.{key}")
    if drawn and address.get(key) != drawn.shelved:  # the address was set anew, and outranks the grid
        drawn.key = f"{key}_gone"
    if drawn is None or drawn.key not in st.session_state:
        held = shelf.kept(key, address.get(key))
        return json.loads(held[0].content) if held else {}
    typed = {row: dict(cells) for row, cells in drawn.typed.items()}
    for place, cells in st.session_state[drawn.key]["edited_rows"].items():
        typed.setdefault(drawn.rows[int(place)], {}).update({name: cell or "" for name, cell in cells.items()})
    drawn.shelved = shelf.keep([SourceFile(key, json.dumps(typed).encode())] if typed else [])
    address.put({key: drawn.shelved})
    return typed


def edited_fields(records: Mapping[str, Record], key: str) -> list[dict[str, object]]:
    """For each record, the cells that were changed, as typed. All are text, so that decimal commas survive."""
    typed = typed_cells(key)
    stored = {row: {name: _cell(field_values(each)[name]) for name in _SHOWN} for row, each in records.items()}
    drawn, content = st.session_state.get(f"grid.{key}"), fingerprint((list(stored.items()), language()))
    if drawn is None or drawn.content != content or drawn.key not in st.session_state:
        turn = drawn.turn + 1 if drawn else 0
        st.session_state[f"grid.{key}"] = drawn = _Drawn(
            f"{key}_grid{turn}", turn, content, list(records), typed, address.get(key)
        )
    frame = pd.DataFrame([cells | drawn.typed.get(row, {}) for row, cells in stored.items()])
    st.data_editor(
        frame, hide_index=True, column_config={name: _column(name) for name in _SHOWN}, key=drawn.key, placeholder=""
    )
    return [{name: cell for name, cell in typed.get(row, {}).items() if cell != stored[row][name]} for row in records]


def choice_words(name: str) -> Mapping[str, Text]:
    """The words for a field's values, where those are keys."""
    named = {"mechanism": labels.MECHANISMS, "origin": labels.ORIGINS, "status": labels.STATUSES}
    values = set((FIELDS[name].choices or {}).values()) if name in FIELDS else set()
    return named.get(name, _YES_NO if values == {True, False} else {})


def _column(name: str) -> Any:
    field, words = FIELDS[name], choice_words(name)
    title = tr(field.label) + (f" ({field.unit})" if field.unit else "")
    if not words:
        return st.column_config.TextColumn(title)
    return st.column_config.SelectboxColumn(
        title, options=["", *words], format_func=lambda key: tr(words[str(key)]) if key else ""
    )


def _cell(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(value)
    return "" if value is None else format_number(value, ".8g", language()) if isinstance(value, float) else str(value)
