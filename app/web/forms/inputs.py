"""Single inputs. Each keeps its value while the visitor is on another page or changes the language."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath
from typing import TypeVar

import streamlit as st

from app.web.common.labels import label as option_label
from app.web.common.server import LARGEST_UPLOAD_MB
from app.web.common.session import language, tr
from catalog.formats.common.reading import SourceFile
from catalog.model.filters import Range
from engine.errors import InputError, require_within
from engine.text import Text, format_number

Choice = TypeVar("Choice")
Choices = Mapping[Choice, Text | str]

MOST_UPLOADED_FILES = 200
MOST_UPLOADED_MB = 4 * LARGEST_UPLOAD_MB
UNITS = {"g": "g", "m/s2": "m/s²", "cm/s2": "cm/s² (gal)", "mm/s2": "mm/s²"}


def parse_number(label: str, typed: str, low: float, high: float) -> float | None:
    """With a decimal point or comma. A browser's own number field drops the comma, and reads 0,5 as 5."""
    if not (typed := typed.strip()):
        return None
    may_be_thousands = re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", typed) and int(re.sub("[.,]", "", typed)) <= high
    if may_be_thousands or not re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", typed):
        raise InputError(
            "{label} needs a plain number, with no unit and no mark between thousands; not “{typed}”.",
            "{label} cần một số, không kèm đơn vị và không có dấu phân cách hàng nghìn; không thể là “{typed}”.",
            label=label,
            typed=typed,
        )
    require_within(label, value := float(typed.replace(",", ".")), low, high)
    return value


def optional_number(label: str, key: str, low: float, high: float, placeholder: str = "") -> float | None:
    return parse_number(label, words(label, key, placeholder, 20), low, high)


def given_number(label: str, key: str, low: float, high: float, default: float) -> float:
    """An empty field shows its default."""
    value = optional_number(label, key, low, high, format_number(default, "g", language()))
    return default if value is None else value


def whole_number(label: str, key: str, low: int, high: int, default: int) -> int:
    typed = st.text_input(label, str(default), 20, key=key, placeholder=str(default), persist_state="session")
    value = parse_number(label, typed, low, high)
    if value is not None and not value.is_integer():
        raise InputError("{label} must be a whole number.", "{label} phải là số nguyên.", label=label)
    return default if value is None else int(value)


def words(label: str, key: str, placeholder: str = "", longest: int = 120) -> str:
    typed = st.text_input(label, "", longest, key=key, placeholder=placeholder or None, persist_state="session")
    return typed.strip()


def switch(label: str, key: str, default: bool = False) -> bool:
    return st.checkbox(label, default, key=key, persist_state="session")


def number_range(label: str, key: str, hints: tuple[str, str] | None = None, largest: float = 999) -> Range:
    names = tr("from", "từ"), tr("to", "đến")
    st.markdown(f":small[{label}]")
    typed = [
        column.text_input(
            f"{label}, {name}",
            max_chars=20,
            key=f"{key}_{end}",
            placeholder=hint,
            label_visibility="collapsed",
            persist_state="session",
        )
        for column, end, name, hint in zip(
            st.columns(2, gap="xsmall"), ("low", "high"), names, hints or names, strict=True
        )
    ]
    return parse_number(label, typed[0], 0, largest), parse_number(label, typed[1], 0, largest)


def one_of(label: str, key: str, choices: Choices[Choice]) -> Choice:
    """The first until another is chosen."""
    shown = _shown(choices)
    return st.selectbox(label, list(shown), format_func=shown.__getitem__, key=key, persist_state="session")


def at_most_one_of(label: str, key: str, choices: Choices[Choice], placeholder: str) -> Choice | None:
    shown = _shown(choices)
    return st.selectbox(
        label,
        list(shown),
        None,
        shown.__getitem__,
        key=key,
        placeholder=placeholder,
        filter_mode="contains",
        persist_state="session",
    )


def any_of(label: str, key: str, choices: Choices[Choice], placeholder: str = "") -> tuple[Choice, ...]:
    shown, hint = _shown(choices), placeholder or tr("All", "Tất cả")
    return tuple(
        st.multiselect(
            label,
            list(shown),
            None,
            shown.__getitem__,
            key,
            placeholder=hint,
            select_all=False,
            persist_state="session",
        )
    )


def buttons(label: str, key: str, choices: Choices[Choice], default: Choice) -> Choice:
    """For the app's own words only: these labels are Markdown."""
    shown = _shown(choices)
    return st.segmented_control(
        label,
        list(shown),
        default=default,
        required=True,
        format_func=shown.__getitem__,
        key=key,
        persist_state="session",
    )


def as_choices(names: Sequence[str]) -> dict[str, str]:
    return {name: name for name in names}


def uploads(label: str, key: str, most: int = MOST_UPLOADED_FILES) -> tuple[SourceFile, ...]:
    """Files as bytes under their bare names. A browser never names a path on the server."""
    files = st.file_uploader(label, accept_multiple_files=True, key=key)
    if len(files) > most or sum(file.size for file in files) > MOST_UPLOADED_MB * 2**20:
        raise InputError(
            "Upload at most {most} files and {size} MB at a time.",
            "Mỗi lần chỉ tải lên tối đa {most} tệp và {size} MB.",
            most=most,
            size=MOST_UPLOADED_MB,
        )
    return tuple(SourceFile(PureWindowsPath(file.name).name, file.getvalue()) for file in files)


def upload(label: str, key: str) -> SourceFile | None:
    """One small sheet."""
    file = st.file_uploader(label, key=key, max_upload_size=5)
    return SourceFile(PureWindowsPath(file.name).name, file.getvalue()) if file else None


def unit_and_step(key: str, hint: str = "") -> tuple[str | None, float | None]:
    """For files that state none."""
    as_stated = hint or tr("As the file states", "Theo tệp")
    unit = at_most_one_of(option_label("--unit"), f"{key}_unit", UNITS, as_stated)
    return unit, optional_number(option_label("--dt"), f"{key}_dt", 1e-5, 1, as_stated)


def _shown(choices: Choices[Choice]) -> dict[Choice, str]:
    return {choice: tr(name) if isinstance(name, Text) else name for choice, name in choices.items()}
