"""What belongs to one visitor, and the few things that all share."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import streamlit as st

from app.web.common.server import is_loopback
from app.workflows.catalogs import current_user, open_catalog
from app.workflows.library.password import Gate
from catalog.store.database import Catalog, catalog_path
from engine.text import Language, Text, text

Result = TypeVar("Result")


def language() -> Language:
    return "en" if st.session_state.get("lang") == "en" else "vi"


def tr(en: str | Text, vi: str = "", /, **values: object) -> str:
    """In the visitor's language. Takes the arguments of `engine.text.text`, or a finished `Text`."""
    return (en if isinstance(en, Text) else text(en, vi, **values)).on_page.in_language(language())


def catalog() -> Catalog:
    return _shared(catalog_path(), _on_network())[0]


def gate() -> Gate:
    return _shared(catalog_path(), _on_network())[1]


def is_librarian() -> bool:
    return gate().admits(st.session_state.get("ticket"))


def librarian() -> str:
    """Who acts, for the change log. Every action that changes what is stored calls this, and so checks the password."""
    gate().require(st.session_state.get("ticket"))
    return visitor()


def visitor(named: str = "") -> str:
    """Who acts. A name that was only typed, with no password, goes with the address of its machine."""
    if signed_in := " ".join(st.session_state.get("signed_in_as", "").split()):
        return named or signed_in
    if not _on_network():
        return named or current_user()
    machine = f"web {st.context.ip_address or 'visitor'}"
    return f"{named} ({machine})" if named else machine


def local_time(utc: datetime) -> str:
    """By the visitor's clock."""
    local = utc - timedelta(minutes=st.context.timezone_offset or 0)
    return f"{local:%d/%m/%Y %H:%M}" if language() == "vi" else f"{local:%Y-%m-%d %H:%M}"


def remember(name: str, inputs: object, result: Result) -> Result:
    st.session_state[f"result.{name}"] = (inputs, result)
    return result


def recalled(name: str, inputs: object, kind: type[Result]) -> Result | None:
    """The result, only while the inputs are those that gave it: so none is ever shown beside other inputs."""
    earlier, result = st.session_state.get(f"result.{name}", (None, None))
    return result if isinstance(result, kind) and earlier == inputs else None


def computed(name: str, inputs: object, compute: Callable[[], Result]) -> Result:
    """The result for these inputs, worked out once."""
    result = recalled(name, inputs, object)
    return remember(name, inputs, compute()) if result is None else cast(Result, result)


def forget(name: str) -> None:
    st.session_state.pop(f"result.{name}", None)


def _on_network() -> bool:
    return not is_loopback(st.get_option("server.address") or "0.0.0.0")


@cache
def _shared(path: Path, on_network: bool) -> tuple[Catalog, Gate]:
    store = open_catalog(path)
    return store, Gate(store, on_network)
