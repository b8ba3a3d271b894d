"""Process a record into its next version, with a preview; or all the raw ones at once."""

import streamlit as st

from app.web.common import address, labels
from app.web.common.elements import note, notice, number, sentences
from app.web.common.jobs import at_once, forget, on_request
from app.web.common.labels import label
from app.web.common.session import catalog, librarian, tr
from app.web.forms import inputs
from app.web.pages.curation.rounds import first_of, next_round
from app.web.views import charts
from app.web.views.record_table import ticked_or_chosen
from app.workflows.library.browsing import get_records, list_records
from app.workflows.library.processing import (
    DEFAULT_HIGHPASS_HZ,
    Processed,
    preview_processing,
    process_records,
    raw_records,
)
from catalog.curation.corners import Corners, choose_corners
from catalog.model.filters import Filters
from catalog.model.record import Record
from engine.errors import GiatocError
from engine.signals.processing import Processing
from engine.text import Text, join_texts, text

_WAYS = {"auto": Text("From the noise", "Tự động theo nhiễu"), "hand": Text("By hand", "Tự chọn")}


def draw() -> None:
    with st.sidebar:
        found = list_records(catalog(), Filters(search=inputs.words(label("--search"), "process_search")))
    # The newest first, as those are the ones that need it.
    chosen = ticked_or_chosen(found[:0], found.sort_by([("id", "descending")]), "processed", tr("Choose", "Chọn"))
    if chosen is None:
        _all_raw_records()
        return
    [record] = get_records(catalog(), [chosen])
    with st.sidebar:
        auto = inputs.buttons(tr("Filter corners", "Tần số cắt"), "process_way", _WAYS, "auto") == "auto"
        steps = _steps_form(record, auto)
    label_of_work = tr("Processing…", "Đang hiệu chỉnh…")
    corners, version = at_once(
        "processing", (record, steps, auto), lambda _: _preview(record, steps, auto), label_of_work
    )
    usable = version.metadata.usable_period_s
    notice(
        "info",
        *([join_texts(corners.reasons)] if corners else []),
        tr("Flags before: {flags}", "Cảnh báo trước: {flags}", flags=labels.flag_names(record.flags) or "–"),
        tr("Flags after: {flags}", "Cảnh báo sau: {flags}", flags=labels.flag_names(version.flags) or "–"),
        *([tr("Usable to {period:.3g} s.", "Sử dụng được đến {period:.3g} s.", period=usable)] if usable else []),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        roles = {role: str(role) for role in record.channels}
        role = inputs.buttons(label("--components"), f"role_{chosen}", roles, next(iter(roles)))
        store = st.button(tr("Save as a new version", "Lưu thành phiên bản mới"), key="process", type="primary")
    if store:
        with sentences():
            _report(process_records(catalog(), [chosen], steps, auto=auto, who=librarian()))
    before, after = record.channels[role].motion, version.channels[role].motion
    motions = {tr("Before", "Trước"): before, tr("After", "Sau"): after}
    # A high-pass filter pads both ends with zeros.
    start, end = steps.start_s or 0, min(steps.end_s or before.duration, before.duration)
    starts = (0, start - (after.duration - (end - start)) / 2)
    left, right = st.columns(2)
    with left:
        charts.show(charts.histories(motions, starts, husid_too=False), "processed_histories", 520)
    with right:
        fourier, band = charts.fourier_spectra(motions), corners.bands[role] if corners else None
        used = corners.steps if corners else steps
        noise = (band.frequencies_hz, band.noise) if band and band.noise is not None else None
        charts.show(charts.with_filter(fourier, (used.highpass_hz, used.lowpass_hz), noise), "processed_fourier", 290)
        charts.show(charts.spectra(motions), "processed_spectra", 220)


def _preview(record: Record, steps: Processing, auto: bool) -> tuple[Corners | None, Record]:
    corners = choose_corners(record, steps) if auto else None
    return corners, preview_processing(record, corners.steps if corners else steps)


def _all_raw_records() -> None:
    store, who = catalog(), librarian()
    raw = raw_records(store)
    note(
        tr(
            "Uncorrected or drifting records that await processing: {n}. Each one's own noise sets its filter; "
            "the originals stay.",
            "Có {n} bản ghi chưa hiệu chỉnh hoặc bị trôi đường nền. Bộ lọc được chọn theo nhiễu của từng bản ghi; "
            "các bản gốc được giữ nguyên.",
            n=len(raw),
        )
    )
    verb = tr("Process them all", "Hiệu chỉnh tất cả")
    # Not by the ids: those dwindle while it works.
    if done := on_request(
        "process_all", "raw", lambda progress: process_records(store, raw, auto=True, who=who, progress=progress), verb
    ):
        forget("process_all")
        _report(done)


def _report(done: list[Processed]) -> None:
    errors: list[GiatocError] = [each.error for each in done if each.error]
    saved = [
        text("Saved as {name}; the original stays.", "Đã lưu thành {name}; bản gốc được giữ.", name=each.version.name)
        for each in done
        if each.version
    ]
    address.put({"processed": "", "process_search": "", "reviewed": "", "trim_low": "", "trim_high": ""})
    next_round(*first_of([each.text for each in errors]), *first_of(saved), tone="warning" if errors else "good")


def _steps_form(record: Record, auto: bool) -> Processing:
    none = tr("None", "Không")
    lowpass_hint = tr("By the noise", "Theo nhiễu") if auto else none
    highpass_hint = (
        str(number(DEFAULT_HIGHPASS_HZ)) if record.metadata.corrected is False and not auto else lowpass_hint
    )
    start, end = inputs.number_range(label("--trim"), "trim")
    return Processing(
        start,
        end,
        inputs.whole_number(label("--baseline"), "baseline", 0, 6, 1),
        inputs.given_number(tr("Taper at each end (%)", "Vuốt mỗi đầu (%)"), "taper", 0, 50, 2) / 100,
        inputs.optional_number(label("--highpass"), "highpass", 0.005, 20, highpass_hint),
        inputs.optional_number(label("--lowpass"), "lowpass", 0.01, 999, lowpass_hint),
        inputs.whole_number(label("--order"), "order", 1, 8, 4),
        inputs.optional_number(label("--resample"), "resample", 0.001, 1, none),
    )
