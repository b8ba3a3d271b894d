"""Records' metadata in an editable grid."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from app.web.common.session import tr
from catalog.curation.editing import field_values
from catalog.formats.sheets.fields import FIELDS
from catalog.model.record import Record

_FIRST = ("name", "event", "magnitude", "station", "repi_km", "rrup_km", "vs30_m_s", "year")


def edited_fields(records: Sequence[Record], key: str) -> list[dict[str, object]]:
    """For each record, the cells that were changed, as typed. All are text, so that decimal commas survive."""
    shown = [{name: _cell(value) for name, value in field_values(record).items()} for record in records]
    columns = {
        name: st.column_config.TextColumn(tr(field.label) + (f" ({field.unit})" if field.unit else ""))
        for name, field in FIELDS.items()
    }
    order = list(dict.fromkeys((*_FIRST, *FIELDS)))
    edited = st.data_editor(pd.DataFrame(shown), hide_index=True, column_order=order, column_config=columns, key=key)
    return [
        {name: value for name, value in after.items() if value != before[name]}
        for before, after in zip(shown, edited.fillna("").to_dict("records"), strict=True)
    ]


def _cell(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(value)
    return "" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)
