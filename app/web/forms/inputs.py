"""Single inputs. Each is held in the address, so it outlasts another page, another language and a reload."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from app.web.common import address
from app.web.common.session import language, tr
from catalog.model.filters import Range
from engine.errors import InputError, require_within
from engine.text import Text, format_number

Choice = TypeVar("Choice")
Choices = Mapping[Choice, Text | str]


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


def written_number(value: float | None) -> str:
    """As the address holds it: with a point, and never to be taken for thousands."""
    written = "" if value is None else f"{value:.12g}"
    return written + "0" * bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", written))


def optional_number(
    label: str, key: str, low: float, high: float, placeholder: str = "", *, labelled: bool = True, hint: str = ""
) -> float | None:
    return parse_number(label, _figure(label, key, placeholder, labelled, hint), low, high)


def given_number(label: str, key: str, low: float, high: float, default: float) -> float:
    """An empty field shows its default."""
    value = optional_number(label, key, low, high, format_number(default, "g", language()))
    return default if value is None else value


def whole_number(label: str, key: str, low: int, high: int, default: int) -> int:
    value = parse_number(label, _figure(label, key, str(default), default=str(default)), low, high)
    if value is not None and not value.is_integer():
        raise InputError("{label} must be a whole number.", "{label} phải là số nguyên.", label=label)
    return default if value is None else int(value)


def number_range(label: str, key: str, hints: tuple[str, str] | None = None, largest: float = 999) -> Range:
    names = tr("from", "từ"), tr("to", "đến")
    st.markdown(f":small[{label}]")
    typed = []
    for column, end, name, hint in zip(
        st.columns(2, gap="xsmall"), ("low", "high"), names, hints or names, strict=True
    ):
        with column:
            typed.append(_figure(f"{label}, {name}", f"{key}_{end}", hint, labelled=False))
    low, high = (parse_number(label, each, 0, largest) for each in typed)
    if low is not None and high is not None and low > high:
        raise InputError(
            "“{label}” runs from {low} to {high}: give the smaller figure first.",
            "“{label}” đang là từ {low} đến {high}: hãy nhập giá trị nhỏ trước.",
            label=label,
            low=low,
            high=high,
        )
    return low, high


def range_words(key: str, bounds: Range | None) -> dict[str, str]:
    """The inputs with which `number_range` gives these bounds."""
    low, high = bounds or (None, None)
    return {f"{key}_low": written_number(low), f"{key}_high": written_number(high)}


def words(label: str, key: str, placeholder: str = "", longest: int = 120, hint: str = "") -> str:
    address.bind(key, lambda written: written[:longest], lambda typed: (typed or "").strip())
    return st.text_input(
        label, "", longest, key=key, placeholder=placeholder or None, help=hint or None, persist_state="session"
    ).strip()


def optional_date(label: str, key: str) -> date | None:
    def read(written: str) -> date | None:
        try:
            return date.fromisoformat(written) if written else None
        except ValueError:
            raise KeyError(written) from None

    refused = address.bind(key, read, lambda day: day.isoformat() if day else "")
    day = st.date_input(label, None, date.min, date.max, key=key, format="DD/MM/YYYY", persist_state="session")
    _require_read(label, refused)
    return day


def switch(label: str, key: str, default: bool = False, hint: str = "") -> bool:
    states = {"": default, "1": True, "0": False}
    refused = address.bind(key, states.__getitem__, lambda on: "" if on == default else str(int(on)))
    on = st.checkbox(label, default, key=key, help=hint or None, persist_state="session")
    _require_read(label, refused)
    return on


def one_of(
    label: str,
    key: str,
    choices: Choices[Choice],
    default: Choice | None = None,
    hint: str = "",
    *,
    labelled: bool = True,
) -> Choice:
    """The default, or else the first, until another is chosen."""
    shown = _shown(choices)
    first = next(iter(shown)) if default is None else default
    refused = _bind_choice(key, shown, first)
    chosen = st.selectbox(
        label,
        list(shown),
        list(shown).index(first),
        shown.__getitem__,
        key=key,
        help=hint or None,
        label_visibility="visible" if labelled else "collapsed",
        filter_mode="contains",
        persist_state="session",
    )
    _require_read(label, refused)
    return chosen


def at_most_one_of(
    label: str, key: str, choices: Choices[Choice], placeholder: str, *, labelled: bool = True
) -> Choice | None:
    shown = _shown(choices)
    refused = _bind_choice(key, shown, None)
    chosen = st.selectbox(
        label,
        list(shown),
        None,
        shown.__getitem__,
        key=key,
        placeholder=placeholder,
        label_visibility="visible" if labelled else "collapsed",
        filter_mode="contains",
        persist_state="session",
    )
    _require_read(label, refused)
    return chosen


def any_of(label: str, key: str, choices: Choices[Choice], placeholder: str = "") -> tuple[Choice, ...]:
    shown = _shown(choices)
    by_word = {str(choice): choice for choice in shown}
    meant = _meanings(key, shown)
    refused = address.bind(
        key,
        lambda written: [by_word[each] for each in address.split(written)],
        lambda chosen: address.joined(map(meant, chosen)),
    )
    chosen = st.multiselect(
        label,
        list(shown),
        None,
        shown.__getitem__,
        key,
        placeholder=placeholder or tr("All", "Tất cả"),
        select_all=False,
        filter_mode="contains",
        persist_state="session",
    )
    _require_read(label, refused)
    return tuple(chosen)


def listed(label: str, key: str) -> tuple[str, ...]:
    """Names that an action put here, such as pinned records. They are shown, to be removed, only if there are any."""
    names = address.split(address.get(key))
    return any_of(label, key, as_choices(names), " ") if names else ()


def buttons(label: str, key: str, choices: Choices[Choice], default: Choice, hint: str = "") -> Choice:
    """For the app's own words only: these labels are Markdown."""
    chosen = optional_buttons(label, key, choices, default, hint)
    return default if chosen is None else chosen


def optional_buttons(
    label: str, key: str, choices: Choices[Choice], default: Choice | None = None, hint: str = ""
) -> Choice | None:
    shown = _shown(choices)
    refused = _bind_choice(key, shown, default)
    chosen = st.segmented_control(
        label,
        list(shown),
        default=default,
        required=True,
        format_func=shown.__getitem__,
        key=key,
        help=hint or None,
        persist_state="session",
    )
    _require_read(label, refused)
    return chosen


def as_choices(names: Sequence[str]) -> dict[str, str]:
    return {name: name for name in names}


def panel(title: str, *prefixes: str) -> DeltaGenerator:
    """Inputs that are seldom needed, by the beginnings of their keys. It opens by itself where one of them is set."""
    opened = st.session_state.setdefault("panels", set())
    if address.any_given(*prefixes):
        opened.add(prefixes)
    return st.expander(title, prefixes in opened)


def _figure(label: str, key: str, placeholder: str, labelled: bool = True, hint: str = "", default: str = "") -> str:
    mark = "," if language() == "vi" else "."
    address.bind(
        key,
        lambda written: re.sub("[.,]", mark, written[:20]) or default,
        lambda typed: "" if typed == default else (typed or "").strip().replace(",", "."),
    )
    return st.text_input(
        label,
        default,
        20,
        key=key,
        placeholder=placeholder or None,
        help=hint or None,
        label_visibility="visible" if labelled else "collapsed",
        persist_state="session",
    )


def _bind_choice(key: str, shown: Mapping[Choice, str], default: Choice | None) -> str | None:
    def read(written: str) -> Choice | None:
        if not written:
            return default
        exact = {str(choice): choice for choice in shown}
        return exact[written] if written in exact else {k.casefold(): v for k, v in exact.items()}[written.casefold()]

    meant = _meanings(key, shown)
    return address.bind(key, read, lambda chosen: "" if meant(chosen) in (None, default) else str(meant(chosen)))


def _meanings(key: str, shown: Mapping[Choice, str]) -> Callable[[Any], Any]:
    """The choice behind a field's value, even where that is a label that the choice had earlier.

    The browser knows a choice by its label alone, and Streamlit would take an outdated one for the default.
    """
    earlier: dict[Any, Any] = st.session_state.setdefault(f"labels.{key}", {})
    earlier.update({name: choice for choice, name in shown.items()})
    held: Any = st.session_state.get(key)
    if any(each not in shown and earlier.get(each) in shown for each in (held if isinstance(held, list) else [held])):
        address.put({key: address.get(key)})
    return lambda value: value if value in shown else earlier.get(value, value)


def _require_read(label: str, refused: str | None) -> None:
    if refused is not None:
        raise InputError(
            "The address gives “{label}” as “{given}”, which is not among its choices. Choose it on this page.",
            "Đường dẫn ghi “{label}” là “{given}”, không có trong các lựa chọn. Hãy chọn lại trên trang này.",
            label=label,
            given=refused[:200],
        )


def _shown(choices: Choices[Choice]) -> dict[Choice, str]:
    return {choice: tr(name) if isinstance(name, Text) else name for choice, name in choices.items()}
