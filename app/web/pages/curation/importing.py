"""Upload files, see what was read, complete it, and import it."""

import zlib
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from app.web.common import labels
from app.web.common.elements import notice, number, sentences, table, working
from app.web.common.session import catalog, computed, librarian, tr
from app.web.forms import inputs
from app.web.pages.curation.grid import edited_fields
from app.web.pages.curation.rounds import current_round, next_round
from app.web.views import charts
from app.web.views.record_view import motions_of
from app.workflows.library.importing import Preview, Summary, import_records, preview_import
from app.workflows.library.recordings import Candidate, Heap, Refusal
from catalog.formats.common.reading import ReadOptions
from engine.text import Text, text
from engine.units import G

_MOST_ASKED_SINGLY = 30


def draw() -> None:
    title = tr(
        "Record files or a zip, with a metadata sheet if there is one",
        "Các tệp bản ghi hoặc tệp zip, kèm bảng thông tin nếu có",
    )
    if not (files := inputs.uploads(title, f"heap_{current_round()}")):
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
    def read() -> Preview:
        with working(tr("Reading…", "Đang đọc…")):
            return preview_import(heap)

    return computed(name, heap, read)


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
        common = inputs.unit_and_step(f"heap_{current_round()}")
    given = dict.fromkeys((refusal.file for refusal in lacking), common)
    if len(lacking) > 1:
        with st.expander(tr("Where the files differ", "Nếu các tệp không giống nhau")):
            for refusal in lacking[:_MOST_ASKED_SINGLY]:
                with st.container(horizontal=True, vertical_alignment="bottom"):
                    st.text(refusal.file, width=280)
                    key = f"file_{current_round()}_{zlib.crc32(ascii(refusal.file).encode())}"
                    unit, dt = inputs.unit_and_step(key, tr("As above", "Như trên"))
                    given[refusal.file] = (unit or common[0], dt or common[1])
    return replace(heap, options={name: ReadOptions(*pair) for name, pair in given.items()})


def _import_form(heap: Heap, candidates: Sequence[Candidate]) -> None:
    st.subheader(tr("What was read", "Nội dung đã đọc"))
    headings: list[Text | str] = [Text("Files", "Tệp"), labels.label("--components"), labels.label("--dt")]
    table([*headings, Text("Length (s)", "Độ dài (s)"), "PGA (g)", Text("Flags", "Cảnh báo")], map(_row, candidates))
    with st.expander(tr("Plots", "Biểu đồ")):
        place = inputs.one_of(tr("Record", "Bản ghi"), "previewed", {n: each.key for n, each in enumerate(candidates)})
        charts.show(charts.histories(motions_of(candidates[place].record)), "preview_histories", 480)
    st.subheader(tr("Complete the metadata", "Bổ sung thông tin"))
    keys = [each.key for each in candidates]
    grid_key = f"heap_grid_{current_round()}_{zlib.crc32(ascii(keys).encode())}"
    values = dict(zip(keys, edited_fields([each.record for each in candidates], grid_key), strict=True))
    if st.button(tr("Import {n} recording(s)", "Nhập {n} bản ghi", n=len(keys)), key="import", type="primary"):
        with sentences():
            with working(tr("Importing…", "Đang nhập…")) as progress:
                summary = import_records(catalog(), heap, values, who=librarian(), progress=progress)
            next_round(*_outcome(summary))


def _row(candidate: Candidate) -> list[object]:
    motions = [channel.motion for channel in candidate.record.channels.values()]
    return [
        ", ".join(candidate.files),
        " ".join(candidate.record.channels),
        number(motions[0].dt),
        number(max(motion.duration for motion in motions), ".1f"),
        number(max(motion.pga for motion in motions) / G, ".3g"),
        labels.flag_names(candidate.record.flags),
    ]


def _outcome(summary: Summary) -> list[Text]:
    present = len(summary.having("present"))
    counts = text(
        "{added} added or completed, {present} already there, {refused} file(s) refused. "
        "New records await their review under “Review and edit”.",
        "Đã thêm hoặc bổ sung {added}, đã có sẵn {present}, từ chối {refused} tệp. "
        "Bản ghi mới đang chờ duyệt ở mục “Duyệt và sửa”.",
        added=len(summary.records) - present,
        present=present,
        refused=len(summary.refused),
    )
    copies = [
        text("{name} is the same motion as {other}.", "{name} trùng với {other}.", name=each.name, other=each.same_as)
        for each in summary.records
        if each.same_as
    ]
    return [counts, *copies, *summary.warnings]
