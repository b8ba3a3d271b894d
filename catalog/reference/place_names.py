"""The forms in which names of places are compared."""

import re
import unicodedata
from functools import cache

from engine.text import fold

DISTRICT_KINDS = {
    "thanh pho": "thanh pho",
    "tp": "thanh pho",
    "thi xa": "thi xa",
    "tx": "thi xa",
    "quan": "quan",
    "q": "quan",
    "huyen": "huyen",
    "h": "huyen",
}
"""Each word for a kind of district, folded, with the kind that it stands for."""
WARD_KINDS = {
    "phuong": "phuong",
    "p": "phuong",
    "f": "phuong",
    "xa": "xa",
    "x": "xa",
    "thi tran": "thi tran",
    "tt": "thi tran",
    "dac khu": "dac khu",
    "dk": "dac khu",
}
PROVINCE_KINDS = {"tinh": "tinh", "t": "tinh", "thanh pho": "thanh pho", "tp": "thanh pho"}
PROVINCE_NICKNAMES = {"hcm": "hochiminh", "tphcm": "hochiminh", "saigon": "hochiminh", "hn": "hanoi"}


def syllables(name: str) -> list[str]:
    """The words of a name, with their diacritics."""
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name.casefold()))


@cache
def plain(syllable: str) -> str:
    """A word without diacritics, in a form where "Quý" equals "Quí" and "01" equals "1"."""
    return re.sub(r"(?<=[hklmst])y$|(?<=qu)y$", "i", fold(syllable).replace(" ", "")).lstrip("0")


def spelling(words: list[str]) -> list[list[str]]:
    """Letters and marks of each word, in a form where "Hoà" equals "Hòa"."""
    return [sorted(unicodedata.normalize("NFD", word)) for word in words]


def split_official_name(name: str) -> tuple[str, list[str]]:
    """("quan", ["ba", "đình"]) for "Quận Ba Đình". A remark in brackets is left out."""
    words = syllables(name.split(" (")[0])
    for count in (2, 1):
        kind = " ".join(map(plain, words[:count]))
        if kind in DISTRICT_KINDS or kind in WARD_KINDS or kind in PROVINCE_KINDS:
            return kind, words[count:]
    return "", words


@cache
def name_key(name: str) -> str:
    """An official name without its kind, diacritics and spaces."""
    return "".join(map(plain, split_official_name(name)[1]))
