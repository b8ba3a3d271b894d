"""What surrounds every page: navigation, the language, the address, downloads, and errors as sentences."""

import streamlit as st

from app.web.common import address, browser, downloads
from app.web.common.elements import sentences
from app.web.common.session import language, tr
from app.web.common.style import STYLE, VIETNAMESE_STYLE
from app.web.pages import artificial, browse, build, check, curation, ground, saved_suites, structural
from engine.text import Text

_PAGES = (
    ("build", build.page, Text("Build a suite", "Lập bộ giản đồ")),
    ("browse", browse.page, Text("Browse", "Tra cứu")),
    ("artificial", artificial.page, Text("Match and generate", "Khớp phổ, tạo mới")),
    ("check", check.page, Text("Check", "Kiểm tra")),
    ("ground", ground.page, Text("Ground and tunnel", "Nền và hầm")),
    ("structure", structural.page, Text("Structure", "Kết cấu")),
    ("saved", saved_suites.page, Text("Saved suites", "Bộ đã lưu")),
    ("curate", curation.page, Text("Curate", "Quản lý")),
)
_LANGUAGES = {"vi": "Tiếng Việt", "en": "English"}


def draw_app() -> None:
    st.set_page_config("giatoc", layout="wide", initial_sidebar_state=340)
    address.begin_run()
    address.bind("lang", lambda written: "en" if written == "en" else "vi", str)
    st.html(STYLE + VIETNAMESE_STYLE * (language() == "vi"))
    pages = {
        path: st.Page(draw, title=tr(title), url_path=path, default=path == "build") for path, draw, title in _PAGES
    }
    page = st.navigation(list(pages.values()), position="top")
    st.session_state.update(pages=pages, path=page.url_path)
    browser.begin_run()
    downloads.begin_run()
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
    address.read_fields()  # one whose choice has gone has fallen back to its default
    downloads.end_run()
    browser.end_run()
