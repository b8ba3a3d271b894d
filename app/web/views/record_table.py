"""The sortable table of records."""

import zlib
from collections.abc import Callable

import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from app.web.common import labels
from app.web.common.session import tr
from app.web.forms import inputs
from engine.text import Text, field_label

_MOST_OFFERED = 300
_COLUMNS = {
    "id": (Text("Id", "Mã"), "%d"),
    "name": (Text("Name", "Tên"), None),
    "event": (Text("Earthquake", "Động đất"), None),
    "magnitude": (Text("M", "M"), "%.1f"),
    "distance_km": (Text("R (km)", "R (km)"), "%.1f"),
    "vs30_m_s": (Text("Vs30 (m/s)", "Vs30 (m/s)"), "%.0f"),
    "pga_g": (Text("PGA (g)", "PGA (g)"), "%.3f"),
    "pgv_cm_s": (Text("PGV (cm/s)", "PGV (cm/s)"), "%.1f"),
    "origin": (field_label("--origin"), None),
    "arias_m_s": (Text("Arias (m/s)", "Arias (m/s)"), "%.3f"),
    "t5_95_s": (Text("t5-95 (s)", "t5-95 (s)"), "%.1f"),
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
        "components": _joined(records["components"]),
        "flags": _translated(_joined(records["flags"]), lambda flags: labels.flag_names(flags.split())),
    }
    configuration = {
        name: st.column_config.NumberColumn(tr(title), format=spec) if spec else st.column_config.TextColumn(tr(title))
        for name, (title, spec) in _COLUMNS.items()
    }
    # Ticks are kept by position, so other rows need another table.
    rows_key = zlib.crc32(records["id"].to_numpy().tobytes())
    event = st.dataframe(
        pa.table(columns),
        height=min(height, 40 + 30 * len(records)),
        hide_index=True,
        column_order=list(dict.fromkeys(("id", "name", *first, *_COLUMNS))),
        column_config=configuration,
        key=f"{key}_{rows_key}",
        on_select="rerun",
        row_height=30,
        placeholder="–",
    )
    return records.take(pa.array(event.selection.rows, pa.int64()))


def ticked_or_chosen(ticked: pa.Table, found: pa.Table, key: str, hint: str = "") -> int | None:
    """The id of the record to open: one of the ticked, or else one that is chosen from a list."""
    offered = (ticked if len(ticked) else found)[:_MOST_OFFERED]
    names: dict[int, str] = dict(zip(offered["id"].to_pylist(), offered["name"].to_pylist(), strict=True))
    if len(ticked):
        opened: int | None = inputs.one_of(tr("Ticked record", "Bản ghi đã đánh dấu"), f"{key}_ticked", names)
    else:
        hint = hint or tr("Choose one, or tick a row above", "Chọn một bản ghi, hoặc đánh dấu một dòng ở bảng trên")
        opened = inputs.at_most_one_of(tr("Open a record", "Xem một bản ghi"), key, names, hint)
    return opened if opened in names else None


def _joined(lists: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.binary_join(lists.cast(pa.list_(pa.string())), " ")


def _translated(words: pa.ChunkedArray, translate: Callable[[str], str]) -> pa.ChunkedArray:
    distinct = pc.unique(words)
    return pc.take(pa.array(map(translate, distinct.to_pylist())), pc.index_in(words, distinct))
