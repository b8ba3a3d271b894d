"""Signing in as the librarian."""

import streamlit as st

from app.web.common.elements import sentences
from app.web.common.session import gate, is_librarian, tr


def sign_in_form() -> None:
    """Draws nothing where no password is set."""
    if not gate().has_password():
        return
    if is_librarian():
        if st.button(tr("Sign out", "Đăng xuất"), key="sign_out"):
            del st.session_state["ticket"], st.session_state["signed_in_as"]
            st.rerun()
        return
    with st.form("sign_in_form", border=False):
        name = st.text_input(
            tr("Your name, for the history", "Tên của bạn, để ghi vào lịch sử"), max_chars=60, key="who"
        )
        password = st.text_input(
            tr("Librarian's password", "Mật khẩu quản lý"), max_chars=200, type="password", key="password"
        )
        if st.form_submit_button(tr("Sign in", "Đăng nhập"), key="sign_in"):
            with sentences():
                st.session_state["ticket"] = gate().sign_in(password)
                st.session_state["signed_in_as"] = name
                st.rerun()
