"""Uploaded files, and the unit and step of those that state none."""

from pathlib import PureWindowsPath
from typing import Any

import streamlit as st

from app.web.common import address, shelf
from app.web.common.elements import note, notice
from app.web.common.labels import label as option_label
from app.web.common.server import LARGEST_UPLOAD_MB
from app.web.common.session import tr
from app.web.forms.inputs import at_most_one_of, optional_number
from catalog.formats.common.reading import SourceFile
from engine.errors import InputError

MOST_UPLOADED_FILES = 200
MOST_UPLOADED_MB = 4 * LARGEST_UPLOAD_MB
UNITS = {"g": "g", "m/s2": "m/s²", "cm/s2": "cm/s² (gal)", "mm/s2": "mm/s²"}
_MOST_NAMED = 8


def uploads(
    label: str, key: str, most: int = MOST_UPLOADED_FILES, largest_mb: int | None = None
) -> tuple[SourceFile, ...]:
    """Files as bytes under their bare names; a new one replaces its namesake. A browser never names a path here.

    Streamlit's box forgets its files when it is left, so they move to the shelf at once, and an empty box is drawn.
    """
    with st.container(key=key, gap="xsmall"):
        files = shelf.kept(key, address.get(key))
        turn = st.session_state.get(f"turn.{key}", 0)
        arrived: Any = st.session_state.get(f"box{turn}_{key}")
        fitting = True
        if arrived:
            new = [SourceFile(PureWindowsPath(f.name).name, f.getvalue()) for f in (arrived if most > 1 else [arrived])]
            names = {file.name for file in new}
            offered = (*(file for file in files or () if most > 1 and file.name not in names), *new)
            fitting = len(offered) <= most and sum(len(file.content) for file in offered) <= MOST_UPLOADED_MB * 2**20
            if fitting:
                address.put({key: shelf.keep(files := offered)})
            st.session_state[f"turn.{key}"] = turn = turn + 1
        st.file_uploader(label, accept_multiple_files=most > 1, key=f"box{turn}_{key}", max_upload_size=largest_mb)
        if files != ():
            _held_files(key, files)
    if not fitting:
        raise InputError(
            "Upload at most {most} files and {size} MB at a time.",
            "Mỗi lần chỉ tải lên tối đa {most} tệp và {size} MB.",
            most=most,
            size=MOST_UPLOADED_MB,
        )
    if files is None:
        raise InputError(
            "The server no longer holds the files of “{label}”: upload them again, or press “Remove”.",
            "Máy chủ không còn giữ các tệp của mục “{label}”: hãy tải lên lại, hoặc bấm “Bỏ”.",
            label=label,
        )
    return files


def upload(label: str, key: str, largest_mb: int = 5) -> SourceFile | None:
    return next(iter(uploads(label, key, 1, largest_mb)), None)


def unit_and_step(key: str, hint: str = "") -> tuple[str | None, float | None]:
    """For files that state none."""
    as_stated = hint or tr("As the file states", "Theo tệp")
    unit = at_most_one_of(option_label("--unit"), f"{key}_unit", UNITS, as_stated)
    return unit, optional_number(option_label("--dt"), f"{key}_dt", 1e-5, 1, as_stated)


def _held_files(key: str, files: tuple[SourceFile, ...] | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if files is None:
            notice("warning", tr("No longer on the server.", "Không còn trên máy chủ."))
        else:
            more = f" (+{len(files) - _MOST_NAMED})" if len(files) > _MOST_NAMED else ""
            note(", ".join(file.name for file in files[:_MOST_NAMED]) + more)
        if st.button(tr("Remove", "Bỏ"), key=f"remove_{key}", type="tertiary", icon=":material/close:"):
            address.change({key: ""})
