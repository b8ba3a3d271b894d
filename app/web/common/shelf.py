"""Uploads, kept in the server's memory under a name that the address can hold, so that they outlast a page or a reload.

The name is a fingerprint of the content: only someone who has the files, or a link to them, can know it.
"""

import threading
from collections import OrderedDict
from collections.abc import Sequence

import streamlit as st

from app.web.common.fingerprint import fingerprint
from catalog.formats.common.reading import SourceFile

MOST_KEPT_MB = 500
_MOST_KEPT = 5000

_FILES: OrderedDict[str, tuple[SourceFile, ...]] = OrderedDict()
_LOCK = threading.Lock()


def keep(files: Sequence[SourceFile]) -> str:
    if not files:
        return ""
    name = fingerprint(files)
    with _LOCK:
        _FILES[name] = tuple(files)
        _FILES.move_to_end(name)
        while len(_FILES) > _MOST_KEPT or sum(map(_size, _FILES.values())) > MOST_KEPT_MB * 2**20:
            _FILES.popitem(last=False)
    return name


def kept(key: str, name: str) -> tuple[SourceFile, ...] | None:
    """None where they have given way to newer uploads. What the input `key` of an open tab holds never does."""
    own_name, own = st.session_state.get(f"shelf.{key}", ("", ()))
    with _LOCK:
        files = own if name == own_name else _FILES.get(name) if name else ()
    if files is not None:
        st.session_state[f"shelf.{key}"] = (name, files)
    return files


def _size(files: Sequence[SourceFile]) -> int:
    return sum(len(file.content) for file in files)
