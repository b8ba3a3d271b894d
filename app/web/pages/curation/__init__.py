"""Curate the catalog. Every action here asks `librarian()` who acts, which checks the password again."""

import streamlit as st

from app.web.common.elements import notice
from app.web.common.session import librarian, tr
from app.web.common.sign_in import sign_in_form
from app.web.forms import inputs
from app.web.pages.curation import backups, fetching, history, importing, merging, processing, review
from engine.text import Text

_TASKS = {
    "add": (Text("Add records", "Thêm bản ghi"), importing.draw),
    "fetch": (Text("Fetch", "Tải từ nguồn mở"), fetching.draw),
    "review": (Text("Review and edit", "Duyệt và sửa"), review.draw),
    "process": (Text("Process", "Hiệu chỉnh"), processing.draw),
    "merge": (Text("Merge", "Gộp tên"), merging.draw),
    "backup": (Text("Back up", "Sao lưu"), backups.draw),
    "history": (Text("History and undo", "Lịch sử và hoàn tác"), history.draw),
}


def page() -> None:
    with st.sidebar:
        sign_in_form()
    librarian()
    titles = {task: title for task, (title, _) in _TASKS.items()}
    task = inputs.buttons(tr("What to do", "Công việc"), "curation_task", titles, "add")
    with st.container(key="curation_outcome"):
        tone, done = st.session_state.pop("curation_done", ("good", ()))
        if done:
            notice(tone, *done)
    _TASKS[task][1]()
