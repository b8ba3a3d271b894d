"""The review queue, and editing any record."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa
import streamlit as st

from app.web.common import address, labels
from app.web.common.elements import note, notice, sentences, table
from app.web.common.fingerprint import fingerprint
from app.web.common.session import catalog, computed, librarian, tr
from app.web.forms import inputs
from app.web.pages.curation.grid import edited_fields, typed_cells
from app.web.pages.curation.rounds import current_round, next_round
from app.web.views.record_table import record_table, ticked_or_chosen
from app.web.views.record_view import show_record
from app.workflows.library.browsing import get_records, list_records, view_record
from app.workflows.library.curation import delete_records, edit_records, review_queue
from catalog.curation.editing import Edit
from catalog.model.filters import Filters
from catalog.model.record import Record
from engine.text import Text, text

_MOST_EDITED = 200
_TYPED = "review_typed"
_VERDICTS = {
    "approved": Text("Save and approve", "Lưu và duyệt"),
    "rejected": Text("Reject", "Loại bỏ"),
    "withdrawn": Text("Withdraw", "Thu hồi"),
}


def draw() -> None:
    typed_cells(_TYPED)
    hint = tr("Empty: the review queue", "Để trống: các bản ghi chờ duyệt")
    with st.sidebar:
        search = inputs.words(tr("Search all records", "Tìm trong mọi bản ghi"), "review_search", hint)
    found = list_records(catalog(), Filters(search=search)) if search else _queue()
    if not len(found):
        none = tr("No record fits.", "Không có bản ghi phù hợp.")
        empty = tr(
            "No record awaits review. To edit another, search for it on the left.",
            "Không còn bản ghi nào chờ duyệt. Để sửa bản ghi khác, hãy tìm ở cột bên trái.",
        )
        notice("info", none if search else empty)
        return
    if not search:
        note(
            tr(
                "Awaiting review: {n:,}. Recordings come first.",
                "Có {n:,} bản ghi chờ duyệt; bản ghi thực xếp trước.",
                n=len(found),
            )
        )
    ticked = record_table(found, "review_table", ("status", "flags") if search else ("flags",), 290)
    if (opened := ticked_or_chosen(ticked, found, "reviewed")) is None:
        return
    ids = ticked["id"].to_pylist()[:_MOST_EDITED] or [opened]
    # The grid keeps the revisions that it was filled from, so that saving cannot overwrite a later edit.
    records = computed("reviewed", (ids, current_round()), lambda: get_records(catalog(), ids))
    changes = edited_fields({f"{each.id}.{each.revision}": each for each in records}, _TYPED)
    if len(records) > 1 and (flagged := [[each.name, labels.flag_names(each.flags)] for each in records if each.flags]):
        table([Text("Record", "Bản ghi"), Text("Flags", "Cảnh báo")], flagged)
    _actions(records, changes)
    show_record(view_record(catalog(), opened))


def _queue() -> pa.Table:
    return pa.Table.from_pylist(sorted(review_queue(catalog()), key=lambda row: row["origin"] != "recorded"))


def _actions(records: Sequence[Record], changes: Sequence[Mapping[str, object]]) -> None:
    mark = fingerprint([each.id for each in records])
    raw = [each for each in records if "uncorrected" in each.flags]
    may_approve = not raw or _raw_records(raw, mark)

    def button(key: str, verb: str, **options: Any) -> bool:
        """Its key names the records, so that a click cannot fall on others."""
        with st.container(key=key, width="content"):
            return st.button(verb, key=f"{key}_{mark}", **options) and not options.get("disabled")

    with st.container(horizontal=True):
        save = button("save_edits", tr("Save", "Lưu"))
        approval = {"type": "primary", "disabled": not may_approve}
        pressed = [
            status
            for status, verb in _VERDICTS.items()
            if button(f"to_{status}", f"{tr(verb)} ({len(records)})", **(approval if status == "approved" else {}))
        ]
        delete = button("delete_records", tr("Delete", "Xóa"))
        reload = button("reload", tr("Load again", "Tải lại"))
    note(
        tr(
            "Rejected (unfit) and withdrawn (no longer to be used) records stay in the catalog, but are never "
            "selected. "
            "Deleting takes a record out of it. Each can be undone.",
            "Bản ghi bị loại bỏ (không đạt chất lượng) hoặc thu hồi (thôi sử dụng) vẫn ở trong thư viện nhưng không "
            "được "
            "chọn nữa. Xóa là đưa bản ghi ra khỏi thư viện. Mọi thao tác đều hoàn tác được.",
        )
    )
    with sentences():
        if save or pressed:
            status = {"status": pressed[0]} if pressed else {}
            edits = [
                Edit(r.id or 0, {**cells, **status}, r.revision) for r, cells in zip(records, changes, strict=True)
            ]
            count = len(edit_records(catalog(), edits, librarian()))
            saved = text("{n} change(s) saved.", "Đã lưu {n} thay đổi.", n=count)
            address.put({_TYPED: ""})
            next_round(saved, *(labels.STATUSES[each] for each in pressed))
        if delete:
            delete_records(catalog(), [record.id or 0 for record in records], librarian())
            next_round(
                Text("Deleted. “History and undo” brings it back.", "Đã xóa. Có thể hoàn tác trong mục lịch sử.")
            )
        if reload:
            address.put({_TYPED: ""})
            next_round()


def _raw_records(raw: Sequence[Record], mark: str) -> bool:
    """Whether the librarian insists on approving them as they are."""
    notice(
        "warning",
        tr(
            "Uncorrected: {names}. Such a record is never selected: process it, and approve the result.",
            "Chưa hiệu chỉnh: {names}. Bản ghi như vậy không bao giờ được chọn: hãy hiệu chỉnh rồi duyệt kết quả.",
            names=", ".join(each.name for each in raw),
        ),
    )
    with st.container(horizontal=True, vertical_alignment="center", key="raw"):
        if st.button(tr("Process it", "Hiệu chỉnh"), key=f"process_{mark}", type="primary"):
            address.change({"curation_task": "process", "processed": str(raw[0].id), "process_search": raw[0].name})
        return st.checkbox(
            tr("Approve it uncorrected all the same", "Vẫn duyệt dù chưa hiệu chỉnh"), key=f"insist_{mark}"
        )
