"""The sortable table of records."""

import zlib

import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from app.web import labels
from app.web.session import tr
from catalog.flags import FLAG_LABELS
from engine.text import Text

_COLUMNS = {
    "id": (Text("Id", "Mã"), "%d"),
    "name": (Text("Name", "Tên"), None),
    "event": (Text("Earthquake", "Động đất"), None),
    "magnitude": (Text("M", "M"), "%.1f"),
    "distance_km": (Text("R (km)", "R (km)"), "%.1f"),
    "vs30_m_s": (Text("Vs30 (m/s)", "Vs30 (m/s)"), "%.0f"),
    "pga_g": (Text("PGA (g)", "PGA (g)"), "%.3f"),
    "pgv_cm_s": (Text("PGV (cm/s)", "PGV (cm/s)"), "%.1f"),
    "origin": (labels.OPTIONS["--origin"], None),
    "arias_m_s": (Text("Arias (m/s)", "Arias (m/s)"), "%.3f"),
    "t5_95_s": (Text("t5-95 (s)", "t5-95 (s)"), "%.1f"),
    "status": (labels.OPTIONS["--status"], None),
    "station": (Text("Station", "Trạm"), None),
    "distance_kind": (Text("Kind of R", "Loại R"), None),
    "components": (labels.OPTIONS["--components"], None),
    "flags": (Text("Flags", "Cảnh báo"), None),
}


def record_table(records: pa.Table, key: str, first: tuple[str, ...] = (), height: int = 320) -> pa.Table:
    """Draw rows of `list_records`, and return the ticked ones. `first` names the columns to bring forward."""
    columns = {name: records[name] for name in _COLUMNS} | {
        "origin": _translated(records["origin"], labels.ORIGINS),
        "status": _translated(records["status"], labels.STATUSES),
        "components": pc.binary_join(records["components"], " "),
        "flags": _flags(records["flags"]),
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


def _translated(words: pa.ChunkedArray, names: dict[str, Text]) -> pa.ChunkedArray:
    return pc.take(pa.array([tr(name) for name in names.values()]), pc.index_in(words, pa.array(list(names))))


def _flags(lists: pa.ChunkedArray) -> pa.ChunkedArray:
    joined = pc.binary_join(lists, ";")
    kinds = pc.unique(joined).to_pylist()
    named = {kind: "; ".join(tr(FLAG_LABELS.get(flag, Text(flag, flag))) for flag in kind.split(";")) for kind in kinds}
    return _translated(joined, {kind: Text(name, name) for kind, name in named.items()})
