"""Reading an address, old or new, from its end: the province, then the district, then the ward.

Streets are named after places and people, as wards are. So a name without its kind counts only where it fills a
whole part of the address.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

from catalog.reference.districts import District, districts
from catalog.reference.place_names import (
    DISTRICT_KINDS,
    PROVINCE_KINDS,
    PROVINCE_NICKNAMES,
    WARD_KINDS,
    name_key,
    plain,
    spelling,
    split_official_name,
    syllables,
)
from catalog.reference.wards import FormerDistrict, Place, former_districts, place_of, wards

_LONGEST_NAME = 6
_NICKNAMES = PROVINCE_NICKNAMES | {
    "hcmc": "hochiminh",
    "sg": "hochiminh",
    "brvt": "bariavungtau",
    "tthue": "thuathienhue",
    "baccan": "backan",
    "daclac": "daklak",
}
_ENGLISH_KINDS = {"ward": "phường", "commune": "xã", "district": "quận", "city": "tp", "province": "tỉnh"}
_STREET_WORDS = {"so", "duong", "d", "pho", "ngo", "hem", "kiet", "lo", "cau", "cho", "ben"}


class _Unit(NamedTuple):
    """One official name, with what it stands for."""

    level: Literal["ward", "former ward", "district"]
    name: str
    districts: tuple[District, ...]
    place: Place

    def overlaps(self, other: "_Unit") -> bool:
        return not set(self.districts).isdisjoint(other.districts)


class _Mention(NamedTuple):
    """The units that some words fit. `start` is the place of the first word, and `kind` is "" where none was typed."""

    units: list[_Unit]
    start: int
    kind: str


@dataclass(frozen=True)
class _Address:
    """`commas` are the places of the words that no name runs into, and `starts` of all that begin a part."""

    words: list[str]
    commas: set[int]
    starts: set[int]

    def key(self, start: int, end: int) -> str:
        return "" if self.commas & set(range(start + 1, end)) else "".join(map(plain, self.words[start:end]))

    def kind_before(self, start: int, kinds: dict[str, str]) -> tuple[str, int]:
        """The kind that is typed before a name, and where it begins."""
        for first in (start - 2, start - 1):
            typed = " ".join(map(plain, self.words[max(first, 0) : start]))
            if first >= 0 and typed in kinds and self.key(first, start + 1):
                return kinds[typed], first
        return "", start

    def follows_street(self, start: int) -> bool:
        """Whether a street's name of two words ends here, in an address typed without commas."""
        before = [plain(word) for word in self.words[max(start - 2, 0) : start]]
        return len(self.starts) == 1 and sum(word.isalpha() and word not in _STREET_WORDS for word in before) == 2


def places_in(written: str) -> list[Place]:
    """The places that an address may mean: one where it is clear, none where it names no ward or district."""
    address = _parsed(written)
    end = len(address.words)
    start, province = _province(address)
    found = _read(address, start, province, start) if province else []
    # What looked like a province may be the end of a longer name: "Phường Hòa Bình", "TP Thanh Hóa".
    return list(dict.fromkeys(found or _read(address, end, "", start)))


def province_in(written: str) -> list[District]:
    """The districts of the province that an address ends with."""
    province = _province(_parsed(written))[1]
    return [district for district in districts() if _lies_in(district, province)] if province else []


def _parsed(written: str) -> _Address:
    typed = unicodedata.normalize("NFC", written.casefold())
    typed = re.sub(r"\((cũ|cu|mới|moi)\)|\b\d{5,6}\b", " ", typed)
    typed = re.sub(r"\b(vi[eệ]t\s*nam|vn)\W*$", "", typed)
    typed = re.sub(r"\b([qpf]|qu[aậ]n|ph[uư][oờ]ng)(?=\d)|\b(tp)(?=hcm|hn)", r"\1\2 ", typed)
    address = _Address([], set(), set())
    for part in re.split(r"[,;\n()]", typed):
        address.commas.add(len(address.words))
        for words in filter(None, map(syllables, re.split(r"[-–—/]\s|\s[-–—/]", part))):
            if words[-1] in _ENGLISH_KINDS:
                words.insert(0, words.pop())
            address.starts.add(len(address.words))
            address.words.extend(_ENGLISH_KINDS.get(word, word) for word in words)
    return address


def _province(address: _Address) -> tuple[int, str]:
    """Where the province's name begins, and its key; "" where the address ends with none."""
    end = len(address.words)
    for start in range(max(end - _LONGEST_NAME, 0), end):
        key = address.key(start, end)
        key = _NICKNAMES.get(key, key)
        if key in _provinces():
            kind, first = address.kind_before(start, PROVINCE_KINDS)
            return first if kind == "tinh" or _provinces()[key] else start, key
    return end, ""


def _read(address: _Address, end: int, province: str, before: int) -> list[Place]:
    """The places that the words up to `end` name, by a name that begins ahead of `before`."""
    district = _mention(address, end, province, before, of_district=True)
    ward = _mention(address, end, province, before, of_district=False)
    if district and (not ward or district.start <= ward.start):
        return _districts_meant(address, district, ward if ward and ward.start == district.start else None)
    return _wards_meant(ward, province) if ward else []


def _mention(address: _Address, end: int, province: str, before: int, of_district: bool) -> _Mention | None:
    """The longest name of a district, or of a ward, that ends at `end`."""
    for start in range(max(end - _LONGEST_NAME, 0), end):
        named = _units().get(address.key(start, end), [])
        named = [unit for unit in named if not province or _lies_in(unit.districts[0], province)]
        units = [unit for unit in named if (unit.level == "district") == of_district]
        kind, first = address.kind_before(start, DISTRICT_KINDS if of_district else WARD_KINDS)
        if kind in WARD_KINDS and address.kind_before(start, DISTRICT_KINDS)[1] < first:
            continue  # "thị xã" is no "xã"
        stands_alone = start in address.starts and not address.key(start, end).isdigit()
        if (
            province
            and not address.kind_before(start, WARD_KINDS)[0]
            and any(each.level == "district" for each in named)
        ):
            stands_alone = stands_alone or (address.follows_street(start) and address.words[start].isalpha())
        if units and first < before and (kind or stands_alone):
            typed = spelling(address.words[start:end])
            spelled = [unit for unit in units if spelling(split_official_name(unit.name)[1]) == typed]
            return _Mention(units if "".join(address.words).isascii() else spelled or units, first, kind)
    return None


def _districts_meant(address: _Address, district: _Mention, namesake: _Mention | None) -> list[Place]:
    units = _of_kind(district) or district.units + _cut_short(district)
    ward = _mention(address, district.start, "", district.start, of_district=False)
    if ward and (agreeing := [unit for unit in units if any(map(unit.overlaps, ward.units))]):
        return [unit.place for unit in agreeing]
    # A ward that lies elsewhere contradicts the district; with none, a bare name may be the ward of that name.
    rivals = _of_kind(ward) if ward and ward.kind else namesake.units if namesake else []
    provinces = {unit.districts[0].province_2025 for unit in units}
    found = [unit.place for unit in units]
    return found + [
        rival.place
        for rival in rivals
        if rival.level == "ward"
        and rival.districts[0].province_2025 in provinces
        and rival.place.agr_qcvn_g != found[0].agr_qcvn_g
    ]


def _wards_meant(ward: _Mention, province: str) -> list[Place]:
    alike = _of_kind(ward)
    today = [unit for unit in ward.units if unit.level == "ward" and ward.kind != "thi tran"]
    exact = [unit for unit in today if unit in alike or not ward.kind]
    if exact and (not province or province == name_key(exact[0].place.province)):
        return [unit.place for unit in exact]
    # The province is a former one, or no ward of today has this kind: the address may be older than the wards.
    today = exact or today
    former = [unit for unit in alike or ward.units if unit.level == "former ward" and (ward.kind or today)]
    return [unit.place for unit in today + [unit for unit in former if not any(map(unit.overlaps, today))]]


def _cut_short(district: _Mention) -> list[_Unit]:
    """Those of the typed kind, nearby, whose names only begin so: "TP Điện Biên" is hardly Huyện Điện Biên."""
    key, province = name_key(district.units[0].name), district.units[0].districts[0].province
    longer = [unit for name, units in _units().items() if name.startswith(key) for unit in units]
    nearby = [unit for unit in longer if unit.level == "district" and unit.districts[0].province == province]
    return _of_kind(district._replace(units=nearby))


def _of_kind(mention: _Mention) -> list[_Unit]:
    return [unit for unit in mention.units if split_official_name(unit.name)[0] == mention.kind]


def _lies_in(district: District, province: str) -> bool:
    return province in (name_key(district.province), name_key(district.province_2025))


@cache
def _provinces() -> dict[str, bool]:
    """Every province, old or new, and whether it is a city. "TP" before any other names its capital."""
    names = {district.province for district in districts()} | {ward.province for ward in wards()}
    cities = {name_key(name) for name in names if name.startswith("Thành phố")}
    return {name_key(name): name_key(name) in cities for name in names}


@cache
def _units() -> dict[str, list[_Unit]]:
    index = defaultdict(list)
    for unit in _all_units():
        index[name_key(unit.name)].append(unit)
    return dict(index)


def _all_units() -> Iterable[_Unit]:
    yield from (_Unit("ward", ward.name, ward.districts, ward) for ward in wards())
    successors: dict[District, FormerDistrict] = {}
    for former in former_districts():
        yield _Unit("district", former.name, former.districts, former.place)
        yield from (_Unit("former ward", name, former.districts, former.place) for name in former.wards)
        successors |= {each: former for each in former.districts if name_key(each.name) == name_key(former.name)}
    for district in districts():
        successor = successors.get(district)
        if successor is None:
            yield _Unit("district", district.name, (district,), place_of(district))
        else:
            yield _Unit("district", district.name, successor.districts, successor.place)
