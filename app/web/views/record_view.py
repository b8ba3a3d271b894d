"""One record: histories, spectra, measures and provenance."""

from collections.abc import Iterator

import streamlit as st

from app.values.suites.suite_files import safe_name
from app.web.common import address, labels
from app.web.common.downloads import download
from app.web.common.elements import Advice, notice, number, table
from app.web.common.session import tr
from app.web.forms import inputs
from app.web.views import charts
from app.workflows.library.browsing import RecordView, record_zip
from catalog.model.filters import MEASURES
from catalog.model.record import Record
from engine.motion import Motion
from engine.signals.measures import measure
from engine.site.target import Target
from engine.text import Text

_METHODS = {
    "processing": Text("Processing", "Xử lý tín hiệu"),
    "time-matching": Text("Matching in the time domain", "Khớp phổ trong miền thời gian"),
    "frequency-matching": Text("Matching in the frequency domain", "Khớp phổ trong miền tần số"),
    "fourier": Text("Fourier generation", "Tạo bằng phương pháp Fourier"),
    "wavelet": Text("Wavelet-packet model", "Mô hình gói wavelet"),
    "stochastic": Text("Stochastic simulation", "Mô phỏng ngẫu nhiên"),
    "site-response": Text("Site response", "Phản ứng nền"),
}


def motions_of(record: Record) -> dict[str, Motion]:
    return {f"{role} {channel.label}".strip(): channel.motion for role, channel in record.channels.items()}


def show_record(view: RecordView, target: Target | None = None) -> None:
    record, motions = view.record, motions_of(view.record)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(record.name)
        name = f"{safe_name(record.name)}.zip"
        download(tr("Download this record", "Tải bản ghi này"), name, lambda: record_zip(record), "record_zip", record)
        with st.popover(tr("Link", "Liên kết"), key="link_panel"):
            st.code(address.link("browse", {"record": str(record.id)}), None, wrap_lines=True, width=520)
    if record.is_artificial:
        notice(
            "warning",
            tr(
                "Not a recording: {it}.", "Không phải bản ghi thực: {it}.", it=tr(labels.ORIGINS[record.origin]).lower()
            ),
        )
    if record.flags:
        notice("warning", *(Advice(labels.flag_names([flag]), None) for flag in record.flags))
    left, right = st.columns([3, 2])
    with left:
        charts.show(charts.histories(motions), "record_histories", 560)
        damping = inputs.given_number(tr("Damping (%)", "Tỷ số cản (%)"), "record_damping", 0, 99, 5)
        # The target is for 5 % alone.
        spectra = charts.spectra(motions, target if damping == 5 else None, damping=damping / 100)
        charts.show(spectra, "record_spectra", 300)
        charts.show(charts.fourier_spectra(motions), "record_fourier", 300)
    with right:
        table(["", ""], ([name, value] for name, value in _facts(view) if value not in (None, "")))
        measured = [measure(motion) for motion in motions.values()]
        rows = [[labels.quantity_label(name), *(getattr(each, name) for each in measured)] for name in MEASURES]
        rows.append([labels.label("--dt"), *(motion.dt for motion in motions.values())])
        rows.append([tr("Samples", "Số mẫu"), *(motion.npts for motion in motions.values())])
        table(["", *record.channels], rows)


def _facts(view: RecordView) -> Iterator[tuple[Text | str, object]]:
    record, known = view.record, view.record.metadata
    year = str(known.year or "")
    yield Text("Name", "Tên"), record.name
    yield Text("Id, version", "Mã, phiên bản"), f"{record.id}, {record.version}"
    yield labels.label("--origin"), labels.ORIGINS[record.origin]
    yield labels.label("--status"), labels.STATUSES[record.status]
    yield Text("Earthquake", "Động đất"), known.event and f"{known.event} {year if year not in known.event else ''}"
    yield Text("Magnitude", "Độ lớn"), known.magnitude and f"{known.magnitude_scale or 'M'} {number(known.magnitude)}"
    yield labels.label("--mechanism"), labels.MECHANISMS.get(known.mechanism or "")
    yield Text("Station", "Trạm"), known.station
    yield Text("Distance", "Khoảng cách"), known.distance and f"{known.distance[1]} {number(known.distance[0])} km"
    yield (
        Text("Velocity pulse", "Xung vận tốc"),
        {True: Text("Yes", "Có"), False: Text("No", "Không"), None: None}[known.pulse],
    )
    computed = tr(" (computed)", " (do tính toán)") if known.pulse_computed else ""
    yield (
        Text("Pulse's period", "Chu kỳ xung"),
        known.pulse_period_s and f"{number(known.pulse_period_s, '.3g')} s{computed}",
    )
    yield "Vs30", known.vs30_m_s and f"{number(known.vs30_m_s)} m/s"
    yield Text("Usable to", "Sử dụng được đến"), known.usable_period_s and f"{number(known.usable_period_s)} s"
    yield Text("Source database", "Cơ sở dữ liệu gốc"), known.external_id
    yield Text("Source files", "Tệp gốc"), ", ".join(view.source_files)
    if record.derivation:
        yield Text("Made by", "Cách tạo"), _METHODS[record.derivation.method]
        yield Text("Made from", "Tạo từ"), record.derivation.parent_name
        yield Text("Seed", "Số khởi tạo ngẫu nhiên"), record.derivation.seed and str(record.derivation.seed)
    yield Text("The same motion as", "Cùng chuyển động với"), ", ".join(view.relatives)
    yield labels.label("--tag"), ", ".join(record.tags)
    yield labels.label("--collection"), ", ".join(record.collections)
    yield Text("Notes", "Ghi chú"), known.notes
    yield Text("Citation", "Trích dẫn"), known.citation
    yield Text("Licence", "Giấy phép"), known.licence
    suites = ", ".join(suite.reference for suite in view.suites)
    yield Text("Used by suites", "Dùng trong các bộ"), suites or Text("None", "Chưa có")
