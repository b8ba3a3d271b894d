"""The districts of QCVN 02:2022 with their reference ground acceleration, and finding one by name."""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from catalog.reference.place_names import DISTRICT_KINDS, PROVINCE_NICKNAMES, spelling, syllables
from catalog.resources import shipped
from engine.text import fold

_KIND = re.compile(rf"(?:({'|'.join(DISTRICT_KINDS)}|tinh) )?(.*)")
_folded = lru_cache(maxsize=4096)(fold)  # the names share few syllables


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
    annex = {
        (row["province"], row["district"]): float(row["agR_g"]) for row in read_table("agr_annex_h_2012_hanoi.csv")
    }
    return tuple(
        District(
            row["district"],
            row["province"],
            row["province_2025"],
            float(row["agR_g"]),
            annex.get((row["province"], row["district"])),
            int(row["spectrum_type_2025"]),
        )
        for row in read_table("agr_qcvn_02_2022.csv")
    )


def search_districts(words: str = "") -> list[District]:
    """Those whose name, or old or new province, holds all the words. Those that the words name come first."""
    wanted, named = fold(words).split(), districts_named(words)
    described = ((district, fold(f"{district.full_name} {district.province_2025}")) for district in districts())
    found = [district for district, name in described if all(word in name.replace(" ", "") for word in wanted)]
    return list(dict.fromkeys(named + found))


def districts_named(name: str) -> list[District]:
    """The districts that a bare name fits, with or without diacritics, kind and province."""
    words = fold(name).split()
    comma = len(fold(name.split(",")[0]).split())
    for cut in [comma] if comma < len(words) else range(len(words), 0, -1):
        district_part, province_part = " ".join(words[:cut]), " ".join(words[cut:])
        found = _by_name().get(("", district_part.replace(" ", ""))) or _by_name().get(split_kind(district_part), [])
        if province_part:
            # Districts belong to the old provinces, so an old name comes before a merged province that took it over.
            found = [district for district in found if _names_province(province_part, district.province)] or [
                district for district in found if _names_province(province_part, district.province_2025)
            ]
        if found:
            typed = spelling(syllables(name)[:cut][-2:])
            spelled = [each for each in found if spelling(syllables(each.name.split(" (")[0])[-2:]) == typed]
            return spelled if spelled and not name.isascii() else list(found)
    return []


def districts_of_province(name: str) -> list[District]:
    """Those of the old or the merged province that has this name."""
    provinces = {province for each in districts() for province in (each.province, each.province_2025)}
    named = {province for province in provinces if _names_province(name, province)}
    return [each for each in districts() if named & {each.province, each.province_2025}]


def read_table(name: str, mentioning: Sequence[str] = ("",)) -> list[dict[str, str]]:
    """The rows of a CSV file in data/, or only those that mention one of some words."""
    heading, *lines = (shipped("data") / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader([heading, *filter(re.compile("|".join(map(re.escape, mentioning))).search, lines)]))


@cache
def _by_name() -> dict[tuple[str, str], list[District]]:
    index = defaultdict(list)
    for district in districts():
        name, bracket, remark = district.name.partition(" (")
        kind, bare = split_kind(name)
        whole = kind.replace(" ", "") + bare + (fold(remark).replace(" ", "") if bracket else "")
        for key in (("", bare), ("", whole), (kind, bare)):
            index[key].append(district)
    return dict(index)


def _names_province(written: str, province: str) -> bool:
    bare = split_kind(written)[1]
    return PROVINCE_NICKNAMES.get(bare, bare) == split_kind(province)[1]


def split_kind(name: str) -> tuple[str, str]:
    """("quan", "badinh") for "Q. Ba Đình"."""
    folded = re.sub(r"^q(?=\d)", "q ", " ".join(map(_folded, name.split())))
    prefix, rest = _KIND.fullmatch(" ".join(folded.split())).groups("")  # type: ignore[union-attr]
    return DISTRICT_KINDS.get(prefix, prefix), rest.replace(" ", "")
