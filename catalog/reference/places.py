"""Finding a ward or a district from what the user typed."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from catalog.reference.addresses import places_in, province_in
from catalog.reference.districts import districts, districts_named, search_districts, split_kind
from catalog.reference.place_names import name_key, plain, syllables
from catalog.reference.wards import Place, former_districts, place_of, wards
from engine.errors import InputError
from engine.text import Text, join_texts, text

__all__ = ["Place", "find_place", "namesakes_of", "places", "search_places"]

_MOST_CHOICES = 12


@cache
def places() -> tuple[Place, ...]:
    """The districts of QCVN 02:2022, those that were formed since, and today's wards."""
    formed = (former.place for former in former_districts())
    return tuple(dict.fromkeys((*map(place_of, districts()), *formed, *wards())))


def find_place(name: str) -> Place:
    """The one ward or district that a name or an address means. Never a guess."""
    found = _meant(name)
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            "{--site} “{name}” fits several districts or wards; give one of: {choices}.",
            "“{name}” ứng với nhiều địa điểm; hãy chọn một trong: {choices}.",
            name=name,
            choices=_choices(found),
        )
    in_province, nearest = province_in(name), _nearest(name)
    if in_province and not nearest:
        raise InputError(
            "{--site} “{name}” names a province, with agR from {low} to {high} g, but no ward or district of it. "
            "Add the ward, as in “{example}”; {giatoc sites} lists them.",
            "“{name}” có tên tỉnh (agR từ {low} đến {high} g) nhưng không có phường, xã hay quận, huyện nào của tỉnh. "
            "Hãy thêm phường, xã, ví dụ “{example}”; tra cứu bằng {giatoc sites}.",
            name=name,
            low=min(district.agr_qcvn_g for district in in_province),
            high=max(district.agr_qcvn_g for district in in_province),
            example=next(ward.full_name for ward in wards() if ward.districts[0] in in_province),
        )
    raise InputError(
        "{--site} “{name}” is no known district or ward. Nearest: {nearest}. {giatoc sites} searches them all.",
        "Không tìm thấy phường, xã hay quận, huyện “{name}”. Gần giống: {nearest}. Tra cứu bằng {giatoc sites}.",
        name=name,
        nearest="; ".join(place.full_name for place in nearest) or "–",
    )


def search_places(words: str = "", limit: int | None = None) -> list[Place]:
    """Wards and districts, best first.

    First come those that the words mean as a name or an address, then those whose name they are or begin, then those
    whose name or province holds them all. Where nothing fits, those whose names are nearest.
    """
    wanted = [plain(word) for word in syllables(words)]
    joined = "".join(wanted)
    holding = set(map(place_of, search_districts(words)))
    ranked = []
    for place, key, described in _descriptions():
        named = wanted and (key.startswith(joined) or described.startswith(" " + " ".join(wanted)))
        if named or place in holding or all(f" {word}" in described for word in wanted):
            whole = all(f" {word} " in described for word in wanted)
            ranked.append(((key != joined, not (named and whole), not whole, not named), place))
    found = [*_meant(words), *(place for _, place in sorted(ranked, key=lambda entry: entry[0]))]
    return list(dict.fromkeys(found or _nearest(words)))[:limit]


def namesakes_of(name: str) -> list[Place]:
    """Where a name is taken as a district's: the later places of that name and province whose agR differs."""
    named = districts_named(name)
    if len(named) != 1:
        return []
    (district,) = named
    later = [former.place for former in former_districts(district.province_2025) if district in former.districts]
    if not split_kind(name)[0]:
        later += wards(district.province_2025)
    return [
        place
        for place in later
        if place.agr_qcvn_g != district.agr_qcvn_g and name_key(place.name) == name_key(district.name)
    ]


def _meant(name: str) -> list[Place]:
    named = [place_of(district) for district in districts_named(name)]
    if len(named) == 1:
        return named
    exact = _by_full_name().get(tuple(syllables(name)))
    return [exact] if exact else list(dict.fromkeys(named + places_in(name)))


def _nearest(name: str) -> list[Place]:
    """The places whose names are most like a part of the address; within its province, if any there is."""
    in_province = set(province_in(name))
    parts = name.split(",")[: -1 if in_province else None]
    parts = [part for part in parts if not re.match(r"\s*(số\s*)?\d", part, re.IGNORECASE)]  # no house and street
    by_key = defaultdict(list)
    for place, key, _ in _descriptions():
        by_key[key].append(place)
    local = [key for key, named in by_key.items() if any(place.districts[0] in in_province for place in named)]
    for keys in (local, list(by_key)):
        for part in reversed(parts):
            if close := difflib.get_close_matches(name_key(part.strip()), keys, 3, 0.8):
                found = [place for key in close for place in by_key[key]]
                return ([place for place in found if place.districts[0] in in_province] or found)[:5]
    return []


def _choices(found: Sequence[Place]) -> Text:
    line = "{name} (agR {agr} g)"
    listed = [text(line, line, name=place.full_name, agr=place.agr_qcvn_g) for place in found[:_MOST_CHOICES]]
    if len(found) > _MOST_CHOICES:
        listed.append(
            text(
                "and {count} more, which {giatoc sites} lists",
                "và {count} nơi khác, tra cứu bằng {giatoc sites}",
                count=len(found) - _MOST_CHOICES,
            )
        )
    # A few fit on the message's own line. More are read best one to a line.
    return join_texts(listed, "; ") if len(listed) <= 3 else join_texts([Text("", ""), *listed], "\n  ")


@cache
def _by_full_name() -> dict[tuple[str, ...], Place]:
    return {tuple(syllables(place.full_name)): place for place in places()}


@cache
def _descriptions() -> list[tuple[Place, str, str]]:
    """Each place with its name's key, and the words of its name and provinces, each between spaces."""

    def spaced(names: Iterable[str]) -> str:
        return f" {' '.join(plain(word) for name in names for word in syllables(name))} "

    return [
        (place, name_key(place.name), spaced([place.full_name, place.districts[0].province, place.province_2025]))
        for place in places()
    ]
