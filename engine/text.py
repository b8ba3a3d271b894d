"""Sentences for users, held in English and Vietnamese together."""

import re
import string
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Literal

Language = Literal["en", "vi"]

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


def format_number(value: object, spec: str, language: Language) -> str:
    """Format a number as the language writes it: 1,234.5 in English, 1.234,5 in Vietnamese."""
    written = format(value, spec)
    return written.translate(_VIETNAMESE_SEPARATORS) if language == "vi" else written


class _Formatter(string.Formatter):
    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Text):
            return value.in_language(self.language)
        if isinstance(value, Real):
            return format_number(value, format_spec or ("g" if isinstance(value, float) else ""), self.language)
        return format(str(value), format_spec)


def text(en: str, vi: str, /, **values: object) -> Text:
    """Fill two `str.format` templates. Users' text goes in `values`, never into a template."""
    return Text(_Formatter("en").format(en, **values), _Formatter("vi").format(vi, **values))


def join_texts(parts: Iterable[Text], separator: str = " ") -> Text:
    listed = list(parts)
    return Text(separator.join(part.en for part in listed), separator.join(part.vi for part in listed))


def strip_diacritics(written: str) -> str:
    if written.isascii():
        return written
    decomposed = unicodedata.normalize("NFKD", written.translate(str.maketrans("đĐðÐ", "dDdD")))
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


def fold(written: str) -> str:
    """The form in which names are compared: "Điện  Biên," becomes "dien bien"."""
    return " ".join(re.findall(r"[^\W_]+", strip_diacritics(written).casefold()))
