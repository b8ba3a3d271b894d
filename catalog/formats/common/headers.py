"""Facts out of headers. What is absent, null or impossible becomes None."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from catalog.formats.common.reading import quoted
from catalog.model.metadata import MECHANISMS, Metadata
from engine.errors import InputError
from engine.text import fold

NUMBER = r"[+-]?(?:\d{1,12}\.?\d{0,20}|\.\d{1,20})(?:[eE][+-]?\d{1,2})?"

_RANGES = {
    "event_latitude": (-90, 90), "station_latitude": (-90, 90),
    "event_longitude": (-180, 180), "station_longitude": (-180, 180),
    "depth_km": (-5, 800), "magnitude": (0.01, 10), "vs30_m_s": (20, 5000), "year": (1800, 2200),
    "rrup_km": (0, 20_000), "rjb_km": (0, 20_000), "rhyp_km": (0, 20_000), "repi_km": (0, 20_000),
}  # fmt: skip
_SCALES = {"mw": "Mw", "ms": "Ms", "ml": "ML", "mb": "mb", "md": "Md", "mj": "Mj"}
_ZONES = {"UTC": 0, "GMT": 0, "PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "AKST": -9, "AKDT": -8, "HST": -10}
_NULL_WORDS = re.compile(
    r"[\W_]*(?:(?i:none|null|unknown|undefined|unnamed|not available|to be determined|n/a)|nan|NaN)?[\W_]*"
    r"|-9999?|-12345"
)
_USABLE_MARGIN = 1.25  # PEER's ratio of the lowest usable frequency to the high-pass corner


def find(pattern: str, header: str) -> str | None:
    """The first group of `pattern`, whatever the case."""
    found = re.search(pattern, header, re.IGNORECASE | re.MULTILINE)
    return (found[1].strip() or None) if found else None


def number_in(written: str | None) -> float | None:
    found = re.search(NUMBER, written or "", re.ASCII)
    return float(found[0]) if found else None


def number_after(pattern: str, header: str) -> float | None:
    return number_in(find(rf"(?:{pattern})[ \t]*({NUMBER})", header))


def required(value: float | None, name: str) -> float:
    """A positive number without which the samples cannot be read."""
    if value is None or value <= 0:
        raise missing_field(name)
    return value


def missing_field(name: str) -> InputError:
    return InputError(
        "The header gives no valid {name}: it is damaged or cut short.",
        "Phần đầu tệp không có {name} hợp lệ: tệp bị hỏng hoặc bị cắt cụt.",
        name=quoted(name),
    )


def line_index(lines: Sequence[str], pattern: str, name: str, start: int = 0) -> int:
    """The first line from `start` on that begins with `pattern`. No header is longer than a few hundred lines."""
    for index in range(start, min(len(lines), start + 500)):
        if re.match(rf"\s*(?:{pattern})", lines[index][:300], re.IGNORECASE):
            return index
    raise missing_field(name)


def keyed_lines(lines: Sequence[str]) -> defaultdict[str, str]:
    """Lines of the form "KEY: value", by their folded key. A key that is absent gives empty text."""
    parted = (line[:1000].partition(":") for line in lines)
    return defaultdict(str, {fold(key): value.strip() for key, _, value in parted})


def moment(*parts: float, utc_offset_h: float = 0) -> datetime | None:
    """UTC from year, month, day, hour, minute and second."""
    try:
        year, month, day, hour, minute, second = parts
        if not (1800 <= year <= 2200 and 0 <= second <= 61):
            return None
        start = datetime(int(year), int(month), int(day), int(hour), int(minute))
        return start + timedelta(seconds=second, hours=-utc_offset_h)
    except (ValueError, OverflowError):
        return None


def moment_in(written: str | None, utc_offset_h: float = 0) -> datetime | None:
    """A date and time, year first (with or without separators) or day first."""
    clock = r"[\sT_,-]+(\d\d?):?(\d\d):?(\d\d(?:\.\d+)?)"
    if found := re.search(rf"(\d{{4}})[/.-]?(\d\d?)[/.-]?(\d\d?){clock}", written or ""):
        return moment(*map(float, found.groups()), utc_offset_h=utc_offset_h)
    if found := re.search(rf"(\d\d?)[/.-](\d\d?)[/.-](\d{{4}}){clock}", written or ""):
        day, month, year, *time = map(float, found.groups())
        return moment(year, month, day, *time, utc_offset_h=utc_offset_h)
    return None


def american_moment(written: str | None) -> datetime | None:
    """UTC from "05/02/83, 16:42:48.2 PDT", month first, or from a date with its year first. Needs a known zone."""
    found = re.search(
        r"(\d{1,4})/ ?(\d\d?)/ ?(\d{1,4}),? +(\d\d?): ?(\d\d?)(?:: ?(\d\d?(?:\.\d*)?))? *\(?([A-Z]{3,4})", written or ""
    )
    if not found or found[7] not in _ZONES:
        return None
    first, second, third, hour, minute = map(int, found.groups()[:5])
    date = (first, second, third) if first > 31 else (full_year(third), first, second)
    return moment(*date, hour, minute, float(found[6] or 0), utc_offset_h=_ZONES[found[7]])


def full_year(year: int) -> int:
    """The first accelerogram dates from 1933."""
    return year if year > 99 else year + (1900 if year >= 33 else 2000)


def coordinates_in(written: str | None) -> tuple[float | None, float | None]:
    """Latitude and longitude written as "35.908N, 120.458W"."""
    found = re.search(r"(\d{1,2}\.\d+)\s*([NS])[\s,-]*(\d{1,3}\.\d+)\s*([EW])", written or "", re.IGNORECASE)
    if not found:
        return None, None
    return float(found[1]) * (-1 if found[2] in "Ss" else 1), float(found[3]) * (-1 if found[4] in "Ww" else 1)


def sexagesimal_coordinates(written: str) -> tuple[float | None, float | None]:
    """From degrees, minutes and seconds: "39 56 38S  176 35 04E"."""
    angles = [
        round((int(degrees) + int(minutes) / 60 + int(seconds) / 3600) * (-1 if side in "SW" else 1), 5)
        for degrees, minutes, seconds, side in re.findall(r"(\d{1,3}) +(\d\d?) +(\d\d?)([NSEW])\b", written)
    ]
    return (angles[0], angles[1]) if len(angles) == 2 else (None, None)


def best_magnitude(**by_scale: float | None) -> dict[str, Any]:
    """The `magnitude` and `magnitude_scale` of the first scale that has a value."""
    for scale, value in by_scale.items():
        if value is not None and 0 < value <= 10:
            return {"magnitude": value, "magnitude_scale": _SCALES.get(scale.lower())}
    return {}


def magnitude_in(written: str | None) -> dict[str, Any]:
    """From "ML=6.5, Mw=6.4", "4.0(Ms)" or "M 4.2". Moment magnitude is preferred."""
    value = r"(\d\.\d+)"
    return best_magnitude(
        **{
            scale: number_in(
                find(rf"\b{scale}\s*[=:]?\s*{value}", written or "")
                or find(rf"{value}\s*\(?{scale}\b(?!\s*[=:])", written or "")
            )
            for scale in (*_SCALES, "m")
        }
    )


def event_in(written: str) -> str | None:
    """The name in "COALINGA EARTHQUAKE" or "Record of Fort Bragg, CA Earthquake of ..."."""
    return find(r"^[ \t]*(?:(?:record|rcrd) of +)?(?!record|rcrd)(\S.{0,60}?) +earthquake\b", written)


def mechanism_in(written: str | None) -> str | None:
    name = fold(written or "").removesuffix(" faulting").replace(" ", "-")
    name = {"ss": "strike-slip", "nf": "normal", "tf": "reverse", "thrust": "reverse"}.get(name, name)
    return name if name in MECHANISMS else None


def usable_period(high_pass_hz: float | None, margin: float = _USABLE_MARGIN) -> float | None:
    return 1 / (margin * high_pass_hz) if high_pass_hz and 1e-4 < high_pass_hz < 50 else None


def is_null(words: str) -> bool:
    """What writers put where they know no name. Nan is a town and NA a network."""
    return bool(_NULL_WORDS.fullmatch(words))


def is_unset_clock(time: datetime | None) -> bool:
    """A recorder whose clock was never set counts from the start of 1970 or 1980."""
    return time is not None and (time.year, time.month, time.day, time.hour) in ((1970, 1, 1, 0), (1980, 1, 1, 0))


def header_metadata(**facts: Any) -> Metadata:
    """Metadata without blank text, null codes and impossible values."""
    for name, value in facts.items():
        if isinstance(value, str):
            words = " ".join("".join(letter if letter.isprintable() else " " for letter in value).split())
            facts[name] = None if is_null(words) else words
        elif name in _RANGES and value is not None and not _RANGES[name][0] <= value <= _RANGES[name][1]:
            facts[name] = None
    for place in ("event", "station"):
        pair = facts.get(f"{place}_latitude"), facts.get(f"{place}_longitude")
        if None in pair or pair == (0, 0):
            facts[f"{place}_latitude"] = facts[f"{place}_longitude"] = None
    if is_unset_clock(facts.get("event_time")):
        facts["event_time"] = None
    if facts.get("magnitude") is None:
        facts["magnitude_scale"] = None
    metadata = Metadata(**facts)
    return replace(metadata, year=metadata.event_time.year) if metadata.event_time else metadata
