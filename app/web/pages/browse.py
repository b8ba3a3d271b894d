"""Browse the catalog: what it covers, its records, and the way on from the ticked ones."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from app.values.selection.request import MOST_RECORDS
from app.values.suites.suitability import Suitability
from app.web.common import address, labels
from app.web.common.downloads import download
from app.web.common.elements import note, notice, sentences
from app.web.common.fingerprint import fingerprint
from app.web.common.session import catalog, tr
from app.web.forms import inputs
from app.web.forms.basis import site_form
from app.web.forms.filters import filter_form
from app.web.forms.selection import source_form
from app.web.views import charts
from app.web.views.record_table import record_table
from app.web.views.record_view import show_record
from app.workflows.library.browsing import get_records, list_records, records_csv, records_state, view_record
from app.workflows.library.coverage import Coverage, coverage
from app.workflows.site.hazard import resolve_site
from catalog.model.filters import Filters
from engine.compliance.criteria import FEWEST_RECORDS
from engine.errors import InputError
from engine.site.target import Target
from engine.text import option

_MOST_PLOTTED = 8
_MOST_OFFERED = 300
_MOST_NAMED_POINTS = 2000
_MOST_POOLED = 200


def page() -> None:
    target, suitability = None, None
    with st.sidebar:
        with inputs.panel(tr("The site to compare with", "Địa điểm để so sánh")), sentences():
            site, source = site_form(), source_form()
            if hazard := site and resolve_site(site):
                target, suitability = hazard.horizontal, Suitability.of(hazard, source=source)
        filters = filter_form("browse")
    if opened := address.get("record"):
        _record(opened, target)
        return
    found = list_records(catalog(), filters)
    if not len(found):
        _nothing(filters)
        return
    _coverage(found, coverage(found, suitability), suitability)
    actions = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    ticked = record_table(found, "browse_table", height=290)
    with actions:
        _actions(ticked, found, filters)
    if len(ticked):
        _spectra(ticked, target)


def _record(opened: str, target: Target | None) -> None:
    if st.button(tr("Back to the list", "Về danh sách"), key="close_record", icon=":material/arrow_back:"):
        address.change({"record": ""})
    if not (opened.isascii() and opened.isdigit()):
        raise InputError("The catalog has no record “{it}”.", "Thư viện không có bản ghi “{it}”.", it=opened[:80])
    show_record(view_record(catalog(), int(opened)), target)


def _nothing(filters: Filters) -> None:
    if filters == Filters():
        sentence = tr(
            "The catalog is empty. Add or fetch records on the page “Curate”.",
            "Thư viện đang trống. Hãy thêm hoặc tải bản ghi về ở trang “Quản lý”.",
        )
    else:
        sentence = tr(
            "No record passes these filters. One whose value is unknown passes no filter on it.",
            "Không có bản ghi nào thỏa mãn bộ lọc. Bản ghi không rõ giá trị thì không qua được bộ lọc tương ứng.",
        )
    notice("info", sentence)


def _coverage(found: pa.Table, covered: Coverage, suitability: Suitability | None) -> None:
    counts = tr(
        "{all:,} records, {n:,} of them recordings.",
        "{all:,} bản ghi, trong đó {n:,} bản ghi thực.",
        all=len(found),
        n=covered.recordings,
    )
    if suitability is None:
        need = tr(
            "Give a site on the left to see how many suit it.",
            "Hãy nhập địa điểm ở bên trái để xem có bao nhiêu bản ghi phù hợp.",
        )
    else:
        window = suitability.windows[0]
        wanted = [
            option(name, each)
            for name, each in (("--magnitude", window.magnitude), ("--distance", window.distance_km))
            if each
        ]
        need = tr(
            "{n:,} recordings, from {events} earthquakes, suit the site: {wanted}.",
            "{n:,} bản ghi thực, thuộc {events} trận động đất, phù hợp với địa điểm: {wanted}.",
            n=covered.suited,
            events=covered.suited_events,
            wanted="; ".join(
                [
                    *map(tr, wanted),
                    tr("ground {it}", "nền {it}", it=", ".join(suitability.grounds)),
                    *([] if suitability.allows_pulse else [tr("no pulse", "không có xung")]),
                ]
            ),
        )
    notice("info", f"{counts} {need}")
    groups = {}
    for origin, title in labels.ORIGINS.items():
        if len(rows := found.filter(pc.equal(found["origin"], origin))):
            distances, magnitudes = (rows[name].to_numpy().astype(np.float32) for name in ("distance_km", "magnitude"))
            names = rows["name"].to_pylist() if len(rows) <= _MOST_NAMED_POINTS else []
            groups[tr(title)] = (distances, magnitudes, names)
    left, right = st.columns([5, 2])
    with left:
        charts.show(charts.magnitudes_and_distances(groups, suitability.windows if suitability else ()), "scatter", 235)
    with right:
        charts.show(charts.grounds(covered.by_ground, suitability.grounds if suitability else None), "grounds", 235)


def _actions(ticked: pa.Table, found: pa.Table, filters: Filters) -> None:
    offered = (ticked if len(ticked) else found)[:_MOST_OFFERED]
    titles = dict(zip(offered["id"].to_pylist(), offered["name"].to_pylist(), strict=True))
    with st.container(width=200):
        title = tr("Open a record", "Xem một bản ghi")
        if (opened := inputs.at_most_one_of(title, "opened", titles, title, labelled=False)) is not None:
            address.change({"record": str(opened), "opened": ""})
    names, origins = ticked["name"].to_pylist(), sorted(set(ticked["origin"].to_pylist()))
    listed, mark = address.joined(names), fingerprint(names)
    # A suite's own records are not filled up, or replaced by better ones.
    building = {"fill": "none", "excluded": "", "scenarios": "", "build_origins": address.joined(origins)}
    count = {"count": str(len(names))} if len(names) >= FEWEST_RECORDS else {}
    for key, verb, page, most, values in (
        (
            "suite",
            tr("Make a suite", "Lập thành bộ"),
            "build",
            MOST_RECORDS,
            {**building, **count, "cap": str(len(names)), "pinned": listed},
        ),
        (
            "pool",
            tr("Select among them", "Chọn trong số này"),
            "build",
            _MOST_POOLED,
            {**building, "pinned": "", "build_records": listed},
        ),
        (
            "seeds",
            tr("Match them", "Khớp phổ"),
            "artificial",
            MOST_RECORDS,
            {"task": "match", "seeds": listed, "seed_files": ""},
        ),
    ):
        why = tr(
            "Tick 1 to {n} rows at the table's left edge.", "Hãy đánh dấu 1 đến {n} dòng ở mép trái của bảng.", n=most
        )
        barred = not 0 < len(names) <= most
        with st.container(key=f"as_{key}", width="content"):
            if st.button(verb, key=f"{key}_{mark}", disabled=barred, help=why if barred else None):
                if page == "build":
                    address.clear("build_")
                address.go(page, values)
    of = (filters, records_state(catalog()))
    download(
        tr("Table (CSV)", "Bảng (CSV)"), f"records_{len(found)}.csv", lambda: records_csv(found), "records_csv", of
    )


def _spectra(ticked: pa.Table, target: Target | None) -> None:
    plotted = ticked[:_MOST_PLOTTED]
    records = get_records(catalog(), plotted["id"].to_pylist())
    roles = plotted["measured_component"].to_pylist()
    motions = {f"{each.name} {role}": each.channels[role].motion for each, role in zip(records, roles, strict=True)}
    charts.show(charts.spectra(motions, target), "ticked_spectra", 320)
    if len(ticked) > _MOST_PLOTTED:
        note(tr("The first {count} are drawn.", "Chỉ vẽ {count} bản ghi đầu tiên.", count=_MOST_PLOTTED))
