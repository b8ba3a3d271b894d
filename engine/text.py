"""Sentences for users, held in English and Vietnamese together, and worded for both the terminal and the page."""

import re
import string
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from engine.field_labels import CHOICE_LABELS, FIELD_LABELS

Language = Literal["en", "vi"]

_FREE_TEXT = ("--search", "--tag", "--collection", "--only")
_VIETNAMESE_SEPARATORS = str.maketrans(".,", ",.")


@dataclass(frozen=True)
class Text:
    """One finished sentence or label in both languages. `str()` gives the English."""

    en: str
    vi: str

    def __str__(self) -> str:
        return self.en

    def in_language(self, language: Language) -> str:
        return self.vi if language == "vi" else self.en

    @property
    def on_page(self) -> "Text":
        """As the web app words it: with the labels of fields, where the terminal has options."""
        page: Text = vars(self).get("_page", self)
        return page


def worded(terminal: Text, page: Text) -> Text:
    """One message with two wordings. It compares, prints and is stored as the terminal's."""
    both = Text(terminal.en, terminal.vi)
    if page.on_page != both:
        vars(both)["_page"] = page.on_page
    return both


def terminal_only(en: str, vi: str, /, **values: object) -> Text:
    """Advice that means nothing on a page, such as " Add --overwrite."; there it is left out."""
    return worded(text(en, vi, **values), Text("", ""))


def field_label(name: str) -> Text:
    """The label of the field that stands for an option or a command; the name itself where no field does."""
    return Text(*FIELD_LABELS.get(name, (name, name)))


def option(name: str, value: object = None, label: Text | None = None) -> Text:
    """An option as the terminal takes it, `--scale 0.25:4`, and as the page names it, “Range of factors” 0.25 – 4.

    `value` is a number, a range (low, high) with None for an open end, a word, or a `Text` made by `worded`.
    """
    if name not in FIELD_LABELS and name.startswith("--") and value is None and " " in name:
        name, value = name.split(" ", 1)
    if isinstance(value, str) and f"{name} {value}" in FIELD_LABELS:
        name, value = f"{name} {value}", None
    typed = f"`{name}`" if name.startswith("giatoc ") else name
    known = label is not None or name in FIELD_LABELS
    named = text("“{it}”", "“{it}”", it=label or field_label(name)) if known else Text(typed, typed)
    if isinstance(value, tuple):
        typed += " " + ":".join("" if end is None else f"{end:g}" for end in value)
    elif value is not None:
        typed += f" {value:g}" if isinstance(value, float) else f" {value}"
    if isinstance(value, str):
        value = _value_of(name, value)
    if isinstance(value, tuple):
        low, high = value
        shape = "{name} ≤ {high}" if low is None else "{name} ≥ {low}" if high is None else "{name} {low} – {high}"
        named = text(shape, shape, name=named, low=low, high=high)
    elif value is not None:
        shape = "{name} = {value}" if isinstance(value, Real) else "{name}: {value}"
        named = text(shape, shape, name=named, value=value)
    return worded(Text(typed, typed), named)


def _value_of(name: str, written: str) -> object:
    """What an option's value means, where it comes as the terminal spells it."""
    if choices := CHOICE_LABELS.get(name):
        return join_texts((Text(*choices.get(key, (key, key))) for key in written.split(",")), ", ")
    if name in _FREE_TEXT or not re.fullmatch(r"\d*\.?\d+:?|(\d*\.?\d+)?:\d*\.?\d+", written):
        return written
    ends = tuple(float(end) if end else None for end in written.split(":"))
    return ends if len(ends) == 2 else ends[0]


def format_number(value: object, spec: str, language: Language) -> str:
    """Format a number as the language writes it: 1,234.5 in English, 1.234,5 in Vietnamese."""
    written = format(value, spec)
    return written.translate(_VIETNAMESE_SEPARATORS) if language == "vi" else written


class _Formatter(string.Formatter):
    def __init__(self, language: Language, on_page: bool) -> None:
        self.language: Language = language
        self.on_page = on_page

    def get_field(self, field_name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        if field_name.startswith(("--", "giatoc ")):
            return option(field_name), field_name
        return super().get_field(field_name, args, kwargs)

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Text):
            return (value.on_page if self.on_page else value).in_language(self.language)
        if isinstance(value, Real):
            return format_number(value, format_spec or ("g" if isinstance(value, float) else ""), self.language)
        return format(str(value), format_spec)


def text(en: str, vi: str, /, **values: object) -> Text:
    """Fill two `str.format` templates. Users' text goes in `values`, never into a template.

    An option or a command in braces, `{--dt}` or `{giatoc verify}`, is named in each place as that place knows it.
    """

    def filled(on_page: bool) -> Text:
        return Text(_Formatter("en", on_page).format(en, **values), _Formatter("vi", on_page).format(vi, **values))

    differs = any(mark in en + vi for mark in ("{--", "{giatoc ")) or any(
        isinstance(value, Text) and value.on_page is not value for value in values.values()
    )
    return worded(filled(False), filled(True)) if differs else filled(False)


def join_texts(parts: Iterable[Text], separator: str = " ") -> Text:
    def joined(texts: list[Text]) -> Text:
        return Text(separator.join(part.en for part in texts), separator.join(part.vi for part in texts))

    listed = list(parts)
    # What is for the terminal only leaves no separator behind.
    return worded(joined(listed), joined([part.on_page for part in listed if part.on_page.en or not part.en]))


def strip_diacritics(written: str) -> str:
    if written.isascii():
        return written
    decomposed = unicodedata.normalize("NFKD", written.translate(str.maketrans("đĐðÐ", "dDdD")))
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


def fold(written: str) -> str:
    """The form in which names are compared: "Điện  Biên," becomes "dien bien"."""
    return " ".join(re.findall(r"[^\W_]+", strip_diacritics(written).casefold()))
