"""What surrounds every page: navigation, the language, and errors as sentences."""

import streamlit as st

from app.web.common.elements import STYLE, VIETNAMESE_STYLE, sentences
from app.web.common.session import language, tr
from app.web.pages import artificial, browse, check, curation, saved_suites, selection, structural
from engine.text import Text

_PAGES = (
    ("build", selection.page, Text("Build a suite", "Lập bộ giản đồ")),
    ("browse", browse.page, Text("Browse", "Tra cứu")),
    ("artificial", artificial.page, Text("Match and generate", "Khớp phổ và tạo mới")),
    ("check", check.page, Text("Check", "Kiểm tra")),
    ("structure", structural.page, Text("Structure", "Kết cấu")),
    ("saved", saved_suites.page, Text("Saved suites", "Bộ đã lưu")),
    ("curate", curation.page, Text("Curate", "Quản lý")),
)
_LANGUAGES = {"vi": "Tiếng Việt", "en": "English"}


def draw_app() -> None:
    st.set_page_config("giatoc", layout="wide", initial_sidebar_state=340)
    st.session_state.setdefault("lang", "en" if st.query_params.get("lang") == "en" else "vi")
    st.html(STYLE + VIETNAMESE_STYLE * (language() == "vi"))
    pages = [st.Page(draw, title=tr(title), url_path=path, default=path == "build") for path, draw, title in _PAGES]
    page = st.navigation(pages, position="top")
    with st.sidebar.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        st.subheader("giatoc", width="content")
        st.segmented_control(
            "Ngôn ngữ / Language",
            list(_LANGUAGES),
            required=True,
            format_func=_LANGUAGES.__getitem__,
            key="lang",
            label_visibility="collapsed",
        )
    with sentences():
        page.run()
