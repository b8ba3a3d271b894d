"""Process a record into its next version, with a preview."""

import streamlit as st

from app.web.common import labels
from app.web.common.elements import notice, sentences
from app.web.common.labels import label
from app.web.common.session import catalog, librarian, tr
from app.web.forms import inputs
from app.web.pages.curation.rounds import next_round
from app.web.views import charts
from app.web.views.record_table import ticked_or_chosen
from app.workflows.library.browsing import get_records, list_records
from app.workflows.library.processing import DEFAULT_HIGHPASS_HZ, preview_processing, process_record
from catalog.model.filters import Filters
from catalog.model.record import Record
from engine.signals.processing import Processing
from engine.text import text


def draw() -> None:
    with st.sidebar:
        found = list_records(catalog(), Filters(search=inputs.words(label("--search"), "process_search")))
    # The newest first, as those are the ones that need it.
    chosen = ticked_or_chosen(found[:0], found.sort_by([("id", "descending")]), "processed", tr("Choose", "Chọn"))
    if chosen is None:
        return
    [record] = get_records(catalog(), [chosen])
    with st.sidebar:
        steps = _steps_form(record)
    version = preview_processing(record, steps)
    usable = version.metadata.usable_period_s
    notice(
        "info",
        tr("Flags before: {flags}", "Cảnh báo trước xử lý: {flags}", flags=labels.flag_names(record.flags) or "–"),
        tr("Flags after: {flags}", "Cảnh báo sau xử lý: {flags}", flags=labels.flag_names(version.flags) or "–"),
        *([tr("Usable to {period:.3g} s.", "Sử dụng được đến {period:.3g} s.", period=usable)] if usable else []),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        role = inputs.buttons(
            label("--components"), f"role_{chosen}", {r: r for r in record.channels}, next(iter(record.channels))
        )
        store = st.button(tr("Save as a new version", "Lưu thành phiên bản mới"), key="process", type="primary")
    if store:
        with sentences():
            name = process_record(catalog(), chosen, steps, librarian()).record.name
            next_round(
                text("Saved as {name}; the original stays.", "Đã lưu thành {name}; bản gốc được giữ.", name=name)
            )
    motions = {tr("After", "Sau"): version.channels[role].motion, tr("Before", "Trước"): record.channels[role].motion}
    left, right = st.columns(2)
    with left:
        charts.show(charts.histories(motions), "processed_histories", 535)
        st.caption(
            tr(
                "A high-pass filter adds zeros at both ends, so the shaking starts later.",
                "Bộ lọc thông cao thêm các giá trị không ở hai đầu, nên rung động bắt đầu muộn hơn.",
            )
        )
    with right:
        charts.show(charts.spectra(motions), "processed_spectra", 260)
        charts.show(charts.fourier_spectra(motions), "processed_fourier", 260)


def _steps_form(record: Record) -> Processing:
    none = tr("None", "Không")
    highpass_hint = f"{DEFAULT_HIGHPASS_HZ:g}" if record.metadata.corrected is False else none
    start, end = inputs.number_range(label("--trim"), "trim")
    return Processing(
        start,
        end,
        inputs.whole_number(tr("Degree of the baseline", "Bậc của đường nền"), "baseline", 0, 6, 1),
        inputs.given_number(tr("Taper at each end (%)", "Vuốt mỗi đầu (%)"), "taper", 0, 50, 2) / 100,
        inputs.optional_number(label("--highpass"), "highpass", 0.005, 20, highpass_hint),
        inputs.optional_number(label("--lowpass"), "lowpass", 0.01, 999, none),
        inputs.whole_number(tr("Order of the filter", "Bậc của bộ lọc"), "order", 1, 8, 4),
        inputs.optional_number(label("--resample"), "resample", 0.001, 1, none),
    )
