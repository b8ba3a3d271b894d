"""Upload files, see what was read, complete it, and import it."""

import zlib
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from app.web.common import address, labels
from app.web.common.elements import notice, number, table
from app.web.common.jobs import at_once, forget, on_request
from app.web.common.session import catalog, librarian, tr
from app.web.forms.files import unit_and_step, uploads
from app.web.pages.curation.grid import edited_fields, typed_cells
from app.web.pages.curation.rounds import report_import
from app.web.views import charts
from app.web.views.record_view import motions_of
from app.web.views.waveform import waveform
from app.workflows.library.importing import Preview, import_records, preview_import
from app.workflows.library.recordings import Candidate, Heap, Refusal
from catalog.formats.common.reading import ReadOptions
from engine.text import Text
from engine.units import G

_MOST_ASKED_SINGLY = 30
_TYPED = "heap_typed"


def draw() -> None:
    typed_cells(_TYPED)
    title = tr(
        "Record files or a zip, with a metadata sheet if there is one",
        "Các tệp bản ghi hoặc tệp zip, kèm bảng thông tin nếu có",
    )
    if not (files := uploads(title, "heap")):
        address.clear("heap_")  # what was said of earlier files must not pass to the next
        return
    heap = Heap(files)
    preview = _previewed("as_uploaded", heap)
    if lacking := [refusal for refusal in preview.refused if refusal.needs]:
        heap = _with_options(heap, lacking)
        preview = _previewed("with_options", heap)
    if preview.refused:
        rows = ([each.file, tr(each.reason)] for each in preview.refused)
        failures = (place for place, each in enumerate(preview.refused) if not each.is_bystander)
        table([Text("Not read", "Tệp không đọc được"), Text("Why", "Lý do")], rows, failures)
    if preview.warnings:
        notice("warning", *map(tr, preview.warnings))
    if preview.candidates:
        _import_form(heap, preview.candidates)


def _previewed(name: str, heap: Heap) -> Preview:
    return at_once(name, heap, lambda _: preview_import(heap), tr("Reading…", "Đang đọc…"))


def _with_options(heap: Heap, lacking: Sequence[Refusal]) -> Heap:
    notice(
        "info",
        tr(
            "{count} file(s) state no unit or no time step. Neither is ever guessed: give them here.",
            "{count} tệp không ghi đơn vị hoặc bước thời gian. Chương trình không tự đoán: hãy khai báo tại đây.",
            count=len(lacking),
        ),
    )
    with st.container(horizontal=True):
        common = unit_and_step("heap_all")
    given = dict.fromkeys((refusal.file for refusal in lacking), common)
    if len(lacking) > 1:
        with st.expander(tr("Where the files differ", "Nếu các tệp không giống nhau")):
            for refusal in lacking[:_MOST_ASKED_SINGLY]:
                with st.container(horizontal=True, vertical_alignment="bottom"):
                    st.text(refusal.file, width=280)
                    key = f"heap_{zlib.crc32(ascii(refusal.file).encode())}"
                    unit, dt = unit_and_step(key, tr("As above", "Như trên"))
                    given[refusal.file] = (unit or common[0], dt or common[1])
    return replace(heap, options={name: ReadOptions(*pair) for name, pair in given.items()})


def _import_form(heap: Heap, candidates: Sequence[Candidate]) -> None:
    st.subheader(tr("What was read", "Nội dung đã đọc"))
    headings: list[Text | str] = [Text("Files", "Tệp"), labels.label("--components"), labels.label("--dt")]
    table(
        [
            *headings,
            Text("Length (s)", "Thời lượng (s)"),
            "PGA (g)",
            Text("Waveform", "Dạng sóng"),
            Text("Flags", "Cảnh báo"),
        ],
        map(_row, candidates),
    )
    with st.expander(tr("Plots", "Biểu đồ")):
        place = st.selectbox(tr("Record", "Bản ghi"), range(len(candidates)), format_func=lambda n: candidates[n].key)
        charts.show(charts.histories(motions_of(candidates[place].record)), "preview_histories", 480)
    st.subheader(tr("Complete the metadata", "Bổ sung thông tin"))
    # A recording may gain components, and with them another key, once more of its files can be read.
    typed = typed_cells(_TYPED)
    rows = [next((file for file in each.files if file in typed), each.files[0]) for each in candidates]
    rows = [row if rows.count(row) == 1 else each.key for row, each in zip(rows, candidates, strict=True)]
    edits = edited_fields({row: each.record for row, each in zip(rows, candidates, strict=True)}, _TYPED)
    values = {each.key: cells for each, cells in zip(candidates, edits, strict=True)}
    store, who = catalog(), librarian()
    if summary := on_request(
        "import",
        (heap, values),
        lambda progress: import_records(store, heap, values, who=who, progress=progress),
        tr("Import {n} recording(s)", "Nhập {n} bản ghi", n=len(values)),
    ):
        forget("import")
        address.clear("heap")
        report_import(summary)


def _row(candidate: Candidate) -> list[object]:
    motions = [channel.motion for channel in candidate.record.channels.values()]
    return [
        ", ".join(candidate.files),
        " ".join(candidate.record.channels),
        number(motions[0].dt),
        number(max(motion.duration for motion in motions), ".1f"),
        number(max(motion.pga for motion in motions) / G, ".3g"),
        waveform(motions[0]),
        labels.flag_names(candidate.record.flags),
    ]
