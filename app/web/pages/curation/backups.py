"""Backing the catalog up, verifying it, and giving back its space."""

import streamlit as st

from app.web.common.elements import note, notice
from app.web.common.jobs import forget, on_request
from app.web.common.session import catalog, librarian, tr
from app.web.pages.curation.rounds import first_of, next_round
from app.workflows.library.backups import backup, verify
from app.workflows.library.compaction import compact_catalog
from catalog.store.database import Catalog
from engine.text import text


def draw() -> None:
    store = catalog()
    # Any change to the file makes an earlier verdict, or copy, a thing of the past.
    state = (str(store.path), store.path.stat().st_mtime_ns)
    st.subheader(tr("Back up", "Sao lưu"))
    note(
        tr(
            "A verified, dated copy is made beside the catalog, {path}. Download it too, to keep it on another "
            "machine. "
            "To restore one, stop the server and use {giatoc restore}.",
            "Một bản sao đã kiểm tra, có ghi ngày, được tạo cạnh thư viện {path}. Nên tải về để giữ thêm ở máy khác. "
            "Muốn khôi phục, hãy dừng máy chủ và dùng {giatoc restore}.",
            path=store.path,
        )
    )
    librarian()
    if copy := on_request("backup", state, lambda _: backup(store), tr("Back up now", "Sao lưu ngay"), False):
        notice("good", tr("Backed up to {path}.", "Đã sao lưu vào {path}.", path=copy))
        # It depends on no input, and may be too large to pass through the page.
        st.download_button(
            tr("Download it", "Tải về"), copy.read_bytes, copy.name, key="backup_file", on_click="ignore"
        )
    st.subheader(tr("Verify", "Kiểm tra thư viện"))
    note(
        tr(
            "Every link and checksum is checked, and each stored spectrum against its samples.",
            "Kiểm tra mọi liên kết, mã kiểm tra, và đối chiếu từng phổ đã lưu với số liệu của nó.",
        )
    )
    if verdict := on_request(
        "verify", state, lambda progress: verify(store, progress), tr("Verify now", "Kiểm tra ngay"), False
    ):
        counts = tr(
            "Records: {n:,}. Faults: {faults}.",
            "{n:,} bản ghi, {faults} lỗi.",
            n=verdict.records,
            faults=len(verdict.faults),
        )
        notice("bad" if verdict.faults else "good", counts, *first_of(verdict.faults))
    _compaction(store)


def _compaction(store: Catalog) -> None:
    if not (found := compact_catalog(store, dry_run=True)).removed:
        return
    st.subheader(tr("Give back space", "Thu hồi dung lượng"))
    sure = st.checkbox(
        tr(
            "Remove for good the {n:,} deleted record(s), of {mb:.1f} MB. This cannot be undone.",
            "Xóa hẳn {n:,} bản ghi đã xóa, chiếm {mb:.1f} MB. Việc này không hoàn tác được.",
            n=found.removed,
            mb=found.removed_bytes / 2**20,
        ),
        key=f"compact_sure_{found.removed}",
    )
    verb = tr("Remove them", "Xóa hẳn")
    if done := on_request("compact", "deleted" if sure else None, lambda _: compact_catalog(store), verb, False):
        forget("compact")
        size = (done.bytes_after or 0) / 2**20
        next_round(text("The catalog now takes {mb:.1f} MB.", "Thư viện hiện chiếm {mb:.1f} MB.", mb=size))
