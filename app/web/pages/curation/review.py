"""The review queue, and editing any record."""

import zlib
from collections.abc import Mapping, Sequence

import pyarrow as pa
import streamlit as st

from app.web.common import labels
from app.web.common.elements import notice, sentences
from app.web.common.session import catalog, computed, librarian, tr
from app.web.forms import inputs
from app.web.pages.curation.grid import edited_fields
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
_VERDICTS = {
    "approved": Text("Save and approve", "Lưu và duyệt"),
    "rejected": Text("Reject", "Loại"),
    "withdrawn": Text("Withdraw", "Thu hồi"),
}


def draw() -> None:
    hint = tr("Empty: the review queue", "Để trống: các bản ghi chờ duyệt")
    with st.sidebar:
        search = inputs.words(tr("Search all records", "Tìm trong mọi bản ghi"), "review_search", hint)
    found = list_records(catalog(), Filters(search=search)) if search else pa.Table.from_pylist(review_queue(catalog()))
    if not len(found):
        none = tr("No record fits.", "Không có bản ghi phù hợp.")
        empty = tr(
            "No record awaits review. To edit another, search for it on the left.",
            "Không còn bản ghi nào chờ duyệt. Để sửa bản ghi khác, hãy tìm ở cột bên trái.",
        )
        notice("info", none if search else empty)
        return
    ticked = record_table(found, "review_table", ("status", "flags"), 230)
    if (opened := ticked_or_chosen(ticked, found, "reviewed")) is None:
        return
    ids = ticked["id"].to_pylist()[:_MOST_EDITED] or [opened]
    # The grid keeps the revisions that it was filled from, so that saving cannot overwrite a later edit.
    records = computed("reviewed", (ids, current_round()), lambda: get_records(catalog(), ids))
    changes = edited_fields(records, f"review_grid_{current_round()}_{zlib.crc32(str(ids).encode())}")
    _actions(records, changes)
    show_record(view_record(catalog(), opened))


def _actions(records: Sequence[Record], changes: Sequence[Mapping[str, object]]) -> None:
    with st.container(horizontal=True):
        save = st.button(tr("Save", "Lưu"), key="save_edits", disabled=not any(changes))
        pressed = [
            status
            for status, verb in _VERDICTS.items()
            if st.button(tr(verb), key=f"to_{status}", type="primary" if status == "approved" else "secondary")
        ]
        delete = st.button(tr("Delete", "Xóa"), key="delete_records")
        reload = st.button(tr("Load again", "Tải lại"), key="reload")
    with sentences():
        if save or pressed:
            status = {"status": pressed[0]} if pressed else {}
            edits = [
                Edit(r.id or 0, {**cells, **status}, r.revision) for r, cells in zip(records, changes, strict=True)
            ]
            count = len(edit_records(catalog(), edits, librarian()))
            saved = text("{n} change(s) saved.", "Đã lưu {n} thay đổi.", n=count)
            next_round(saved, *(labels.STATUSES[each] for each in pressed))
        if delete:
            delete_records(catalog(), [record.id or 0 for record in records], librarian())
            next_round(
                Text("Deleted. “History and undo” brings it back.", "Đã xóa. Có thể hoàn tác trong mục lịch sử.")
            )
        if reload:
            next_round()
