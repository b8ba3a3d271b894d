"""The sortable table of records."""

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from app.web.common import labels
from app.web.common.session import language, tr
from app.web.forms import inputs
from engine.text import Text, field_label

_MOST_OFFERED = 300
_COLUMNS = {
    "id": (Text("Id", "Mã"), 0),
    "name": (Text("Name", "Tên"), None),
    "event": (Text("Earthquake", "Động đất"), None),
    "magnitude": (Text("M", "M"), 1),
    "distance_km": (Text("R (km)", "R (km)"), 1),
    "vs30_m_s": (Text("Vs30 (m/s)", "Vs30 (m/s)"), 0),
    "pga_g": (Text("PGA (g)", "PGA (g)"), 3),
    "pgv_cm_s": (Text("PGV (cm/s)", "PGV (cm/s)"), 2),
    "origin": (field_label("--origin"), None),
    "arias_m_s": (Text("Arias (m/s)", "Arias (m/s)"), 3),
    "t5_95_s": (Text("t5-95 (s)", "t5-95 (s)"), 1),
    "status": (field_label("--status"), None),
    "station": (Text("Station", "Trạm"), None),
    "distance_kind": (Text("Kind of R", "Loại R"), None),
    "components": (field_label("--components"), None),
    "flags": (Text("Flags", "Cảnh báo"), None),
}


def record_table(records: pa.Table, key: str, first: tuple[str, ...] = (), height: int = 320) -> pa.Table:
    """Draw rows of `list_records`, and return the ticked ones. `first` names the columns to bring forward."""
    columns = {name: records[name] for name in _COLUMNS} | {
        "origin": _translated(records["origin"], lambda origin: tr(labels.ORIGINS[origin])),
        "status": _translated(records["status"], lambda status: tr(labels.STATUSES[status])),
        "distance_kind": _translated(records["distance_kind"].cast(pa.string()).fill_null(""), str.capitalize),
        "components": _joined(records["components"]),
        "flags": _translated(_joined(records["flags"]), lambda flags: labels.flag_names(flags.split())),
    }
    # The grid would cut the digits off rather than round.
    columns |= {name: pc.round(records[name], digits) for name, (_, digits) in _COLUMNS.items() if digits is not None}
    configuration = {name: _column(name, tr(title), digits) for name, (title, digits) in _COLUMNS.items()}
    # Streamlit keeps ticks by position, so other rows need another table. It gets the ticks back by id.
    ids = records["id"].to_numpy()
    rows_key = zlib.crc32(ids.tobytes())
    event = st.dataframe(
        pa.table(columns),
        height=min(height, 40 + 30 * len(records)),
        hide_index=True,
        column_order=list(dict.fromkeys(("id", "name", *first, *_COLUMNS))),
        column_config=configuration,
        key=f"{key}_{language()}_{rows_key}",
        on_select="rerun",
        selection_default={
            "selection": {"rows": np.flatnonzero(np.isin(ids, st.session_state.get(f"ticked.{key}", []))).tolist()}
        },
        row_height=30,
        placeholder="–",
    )
    ticked = records.take(pa.array(event.selection.rows, pa.int64()))
    st.session_state[f"ticked.{key}"] = ticked["id"].to_pylist()
    return ticked


def ticked_or_chosen(ticked: pa.Table, found: pa.Table, key: str, hint: str = "") -> int | None:
    """The id of the record to open: one of the ticked, or else one that is chosen from a list."""
    offered = (ticked if len(ticked) else found)[:_MOST_OFFERED]
    names: dict[int, str] = dict(zip(offered["id"].to_pylist(), offered["name"].to_pylist(), strict=True))
    if len(ticked):
        opened: int | None = st.selectbox(
            tr("Ticked record", "Bản ghi đã đánh dấu"), names, format_func=names.__getitem__
        )
    else:
        hint = hint or tr("Choose one, or tick a row above", "Chọn một bản ghi, hoặc đánh dấu một dòng ở bảng trên")
        opened = inputs.at_most_one_of(tr("Open a record", "Xem một bản ghi"), key, names, hint)
    return opened if opened in names else None


def _column(name: str, title: str, digits: int | None) -> Any:
    if digits is None:
        return st.column_config.TextColumn(title)
    return st.column_config.NumberColumn(title, format="%d" if name == "id" else "localized", step=10**-digits)


def _joined(lists: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.binary_join(lists.cast(pa.list_(pa.string())), " ")


def _translated(words: pa.ChunkedArray, translate: Callable[[str], str]) -> pa.ChunkedArray:
    distinct = pc.unique(words)
    return pc.take(pa.array(map(translate, distinct.to_pylist())), pc.index_in(words, distinct))
