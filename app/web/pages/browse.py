"""Browse the catalog."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from app.web.common import labels
from app.web.common.elements import download, notice, sentences
from app.web.common.session import catalog, tr
from app.web.forms.basis import site_form
from app.web.forms.filters import filter_form
from app.web.views import charts
from app.web.views.record_table import record_table, ticked_or_chosen
from app.web.views.record_view import show_record
from app.workflows.library.browsing import get_records, list_records, records_csv, view_record
from app.workflows.site.hazard import resolve_site
from catalog.model.filters import Filters
from engine.site.target import Target

_MOST_PLOTTED = 8
_MOST_NAMED_POINTS = 2000


def page() -> None:
    target = None
    with st.sidebar:
        with st.expander(tr("Target spectrum to compare with", "Phổ mục tiêu để so sánh")), sentences():
            site = site_form()
            target = resolve_site(site).horizontal if site else None
        filters = filter_form("browse")
    found = list_records(catalog(), filters)
    if not len(found):
        _nothing(filters)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(tr("{count:,} records", "{count:,} bản ghi", count=len(found)), width="content")
        download(tr("Download as CSV", "Tải bảng CSV"), "records.csv", lambda: records_csv(found), "records_csv")
    ticked = record_table(found, "browse_table")
    left, right = st.columns(2)
    with left:
        _scatter(found)
    with right:
        _spectra(ticked, target)
    if (opened := ticked_or_chosen(ticked, found, "opened")) is not None:
        show_record(view_record(catalog(), opened), target)


def _nothing(filters: Filters) -> None:
    if filters == Filters():
        sentence = tr(
            "The catalog is empty. Add records on the page “Curate”, or with “giatoc import”.",
            "Thư viện đang trống. Hãy thêm bản ghi ở trang “Quản lý”, hoặc bằng lệnh “giatoc import”.",
        )
    else:
        sentence = tr(
            "No record passes these filters. One whose value is unknown passes no filter on it.",
            "Không có bản ghi nào thỏa mãn bộ lọc. Bản ghi không rõ giá trị thì không qua được bộ lọc tương ứng.",
        )
    notice("info", sentence)


def _scatter(found: pa.Table) -> None:
    groups = {}
    for origin, title in labels.ORIGINS.items():
        if len(rows := found.filter(pc.equal(found["origin"], origin))):
            distances, magnitudes = (rows[name].to_numpy().astype(np.float32) for name in ("distance_km", "magnitude"))
            names = rows["name"].to_pylist() if len(rows) <= _MOST_NAMED_POINTS else []
            groups[tr(title)] = (distances, magnitudes, names)
    charts.show(charts.magnitudes_and_distances(groups), "scatter", 320)


def _spectra(ticked: pa.Table, target: Target | None) -> None:
    if not len(ticked):
        notice(
            "info",
            tr(
                "Tick rows at the left edge of the table to see their spectra here.",
                "Đánh dấu các dòng ở mép trái của bảng để xem phổ phản ứng tại đây.",
            ),
        )
        return
    plotted = ticked[:_MOST_PLOTTED]
    records = get_records(catalog(), plotted["id"].to_pylist())
    roles = plotted["measured_component"].to_pylist()
    motions = {f"{each.name} {role}": each.channels[role].motion for each, role in zip(records, roles, strict=True)}
    charts.show(charts.spectra(motions, target), "ticked_spectra", 320)
    if len(ticked) > _MOST_PLOTTED:
        st.caption(tr("The first {count} are drawn.", "Chỉ vẽ {count} bản ghi đầu tiên.", count=_MOST_PLOTTED))
