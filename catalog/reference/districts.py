"""Vietnam's districts with their reference ground acceleration, and finding one by name."""

import csv
import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from catalog.resources import shipped
from engine.errors import InputError
from engine.text import fold

_KINDS = {
    "thanh pho": "thanh pho",
    "tp": "thanh pho",
    "thi xa": "thi xa",
    "tx": "thi xa",
    "quan": "quan",
    "q": "quan",
    "huyen": "huyen",
    "h": "huyen",
    "tinh": "tinh",
}
_PROVINCE_NICKNAMES = {"hcm": "hochiminh", "tphcm": "hochiminh", "saigon": "hochiminh", "hn": "hanoi"}


@dataclass(frozen=True)
class District:
    """`agr_qcvn_g` is from QCVN 02:2022, Table 6.1; `agr_annex_h_g` from TCVN 9386:2012, where it is held."""

    name: str
    province: str
    province_2025: str
    agr_qcvn_g: float
    agr_annex_h_g: float | None
    spectrum_type_2025: int

    @property
    def full_name(self) -> str:
        return f"{self.name}, {self.province}"


@cache
def districts() -> tuple[District, ...]:
    annex = {(row["province"], row["district"]): float(row["agR_g"]) for row in _table("agr_annex_h_2012_hanoi.csv")}
    return tuple(
        District(
            row["district"],
            row["province"],
            row["province_2025"],
            float(row["agR_g"]),
            annex.get((row["province"], row["district"])),
            int(row["spectrum_type_2025"]),
        )
        for row in _table("agr_qcvn_02_2022.csv")
    )


def search_districts(words: str = "") -> list[District]:
    """Find districts with their agR in g.

    Those whose name, or old or new province, holds all the words.
    """
    wanted = fold(words).split()
    described = ((district, fold(f"{district.full_name} {district.province_2025}")) for district in districts())
    return [district for district, name in described if all(word in name.replace(" ", "") for word in wanted)]


def find_district(name: str) -> District:
    """The one district that a name means, with or without diacritics, kind and province. Never a guess."""
    found = _candidates(name)
    if len(found) == 1:
        return found[0]
    found = found or [district for district in districts() if _names_province(name, district.province)]
    if found:
        raise InputError(
            "--site “{name}” fits several districts; give one of: {choices}.",
            "“{name}” ứng với nhiều quận, huyện; hãy chọn một trong: {choices}.",
            name=name,
            choices="; ".join(f"{district.full_name} (agR {district.agr_qcvn_g:g} g)" for district in found),
        )
    by_name = {_split_kind(district.name)[1]: district for district in districts()}
    close = difflib.get_close_matches(_split_kind(name.split(",")[0])[1], by_name, 3, 0.75)
    raise InputError(
        "--site “{name}” is no known district. Nearest: {close}. `giatoc sites` searches them all.",
        "Không tìm thấy quận, huyện “{name}”. Gần giống: {close}. Lệnh `giatoc sites` tra cứu toàn bộ danh sách.",
        name=name,
        close="; ".join(by_name[key].full_name for key in close) or "–",
    )


def _candidates(name: str) -> list[District]:
    words = fold(name).split()
    comma = len(fold(name.split(",")[0]).split())
    for cut in [comma] if comma < len(words) else range(len(words), 0, -1):
        district_part, province_part = " ".join(words[:cut]), " ".join(words[cut:])
        found = [district for district in districts() if _names_district(district_part, district.name)]
        if province_part:
            # Districts belong to the old provinces, so an old name comes before a merged province that took it over.
            found = [district for district in found if _names_province(province_part, district.province)] or [
                district for district in found if _names_province(province_part, district.province_2025)
            ]
        if found:
            spelled = [d for d in found if _syllables(d.name.split(" (")[0])[-2:] == _syllables(name)[:cut][-2:]]
            return spelled if spelled and not name.isascii() else found
    return []


def _names_district(written: str, name: str) -> bool:
    kind, bare = _split_kind(name.split(" (")[0])
    whole = written.replace(" ", "")
    return whole in (bare, fold(name).replace(" ", "")) or _split_kind(written) == (kind, bare)


def _names_province(written: str, province: str) -> bool:
    bare = _split_kind(written)[1]
    return _PROVINCE_NICKNAMES.get(bare, bare) == _split_kind(province)[1]


@cache
def _split_kind(name: str) -> tuple[str, str]:
    """("quan", "badinh") for "Q. Ba Đình"."""
    folded = re.sub(r"^q(?=\d)", "q ", fold(name))
    for prefix, kind in _KINDS.items():
        if folded.startswith(prefix + " "):
            return kind, folded.removeprefix(prefix).replace(" ", "")
    return "", folded.replace(" ", "")


def _syllables(name: str) -> list[list[str]]:
    """Letters and marks of each syllable, in a form where "Hoà" equals "Hòa"."""
    words = re.findall(r"\w+", unicodedata.normalize("NFC", name.casefold()))
    return [sorted(unicodedata.normalize("NFD", word)) for word in words]


def _table(name: str) -> list[dict[str, str]]:
    with (shipped("data") / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
