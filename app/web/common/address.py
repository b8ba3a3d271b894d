"""The visitor's inputs, as words in the page's address: a reload or a link gives the same page.

Each input binds its key here. Whatever sets an input, be it a link, a remedy or a saved suite, does so through `put`.
"""

import csv
import io
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn, cast
from urllib.parse import urlencode

import streamlit as st


@dataclass
class _Inputs:
    """`written` leaves out what is at its default. `pending` keys were put, and their fields have yet to show it."""

    written: dict[str, str]
    pending: set[str]
    writers: dict[str, Callable[[Any], str]] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    language: str | None = None


def begin_run() -> None:
    """Take in what was typed. The address itself is read once: later it can only lag behind the fields."""
    if "address" not in st.session_state:
        given = st.query_params.to_dict()
        st.session_state["address"] = _Inputs(given, set(given))
    _held().used = set()
    read_fields()
    held, language = _held(), st.session_state.get("lang")
    if held.language not in (None, language):  # a field keeps its old words and decimal mark unless it is set again
        held.pending.update(held.writers)


def read_fields() -> None:
    held = _held()
    for key, write in list(held.writers.items()):
        if key not in held.pending and key in st.session_state:
            held.written[key] = write(st.session_state[key])


def bind(key: str, read: Callable[[str], object], write: Callable[[Any], str]) -> str | None:
    """Call before drawing the field with this key. Gives back words that `read` refused with a KeyError."""
    held, refused = _held(), None
    held.used.add(key)
    held.writers[key] = write
    held.language = st.session_state.get("lang")
    if key in held.pending or key not in st.session_state:
        try:
            st.session_state[key] = read(held.written.get(key, ""))
        except KeyError:
            refused, st.session_state[key] = held.written.pop(key), read("")
        held.written[key] = write(st.session_state[key])
        held.pending.discard(key)
    return refused


def get(key: str) -> str:
    _held().used.add(key)
    return _held().written.get(key, "")


def put(values: Mapping[str, str]) -> None:
    """An empty word is the default. A field that is already drawn shows its new value in the next run."""
    _held().written.update(values)
    _held().pending.update(values)


def change(values: Mapping[str, str]) -> NoReturn:
    put(values)
    st.rerun()


def clear(prefix: str) -> None:
    put({key: "" for key in _held().written if key.startswith(prefix)})


def any_given(*prefixes: str) -> bool:
    return any(value and key.startswith(prefixes) for key, value in _held().written.items())


def used() -> dict[str, str]:
    """The inputs that this run has read so far."""
    return {key: _held().written.get(key, "") for key in sorted(_held().used - {"lang"})}


def still_holds(earlier: Mapping[str, str]) -> bool:
    return all(_held().written.get(key, "") == value for key, value in earlier.items())


def query(values: Mapping[str, str] | None = None) -> str:
    """All the inputs, or only these. The language is always stated."""
    written = _held().written if values is None else values
    stated = {key: value for key, value in written.items() if value and key != "lang"}
    return urlencode(stated | {"lang": st.session_state.get("lang", "vi")}, safe=",")


def link(page: str, values: Mapping[str, str]) -> str:
    """A whole address. `page` is its path, which is empty for Build."""
    here = (st.context.url or "").rstrip("/").removesuffix(f"/{st.session_state['path']}")
    return f"{here}/{page}?{query(values)}"


def go(page: str, values: Mapping[str, str]) -> NoReturn:
    put(values)
    st.switch_page(st.session_state["pages"][page])


def joined(names: Iterable[object]) -> str:
    """Several values as one word."""
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(names)
    return line.getvalue()


def split(written: str) -> list[str]:
    return next(csv.reader([" ".join(written.splitlines())]), [])


def _held() -> _Inputs:
    return cast(_Inputs, st.session_state["address"])
