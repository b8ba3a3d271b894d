"""An earthquake's name, taken apart so that its spellings can be compared."""

import re
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from engine.text import fold

# PEER numbers the earthquakes of one place. A name without a number means the main shock: the first, but for these.
_MAIN_SHOCKS = {
    ("imperialvalley", 1940): 2,
    ("imperialvalley", 1979): 6,
    ("chalfantvalley", 1986): 2,
    ("superstitionhills", 1987): 2,
    ("parkfield", 2004): 2,
}
_AMERICAN_DATE = re.compile(r"\b(\d\d?)/(\d\d?)/(\d{4}|\d\d)\b(?:[ ,]+\d\d:?\d\d(?::\d\d)?\b)?")
_YEAR = re.compile(r"(?<![\w/:.-])(19\d\d|20\d\d)(?![\w/:.-])")
_NUMBER = re.compile(r"(?<=[^\W\d])\s?[-–]\s?(\d\d?)\s*(?=,|$)")
_AFTERSHOCK = re.compile(r"\b(aftershock|foreshock|du chan|tien chan)\b.*")
_FILLER = re.compile(r"\b(the|earthquake|eq|main ?shock|(tran )?dong dat)\b")


@dataclass(frozen=True)
class EventName:
    """“Friuli, Italy-01” has the keys “friuli” and “friuliitaly”, and the number 1."""

    keys: frozenset[str]
    spelling: str
    number: int | None
    year: int | None
    day: datetime | None

    def presumed_number(self, year: int | None) -> int:
        return self.number or max(_MAIN_SHOCKS.get((key, year or 0), 1) for key in self.keys)


def tidy_name(written: str) -> str:
    return " ".join(re.sub(r'["“”]', "", written).split()).strip("' ,") or written


@lru_cache(maxsize=50_000)
def parse_event_name(written: str) -> EventName:
    rest, year, day = tidy_name(written), None, None
    if date := _AMERICAN_DATE.search(rest):
        month, day_of_month, year = map(int, date.groups())
        # Strong motion has been recorded since 1933.
        year += 0 if year > 99 else 1900 if year > 32 else 2000
        day = _day(year, month, day_of_month, is_american=len(date[3]) == 2)
        rest = rest.replace(date[0], " ")
    elif stated := _YEAR.search(rest):
        year, rest = int(stated[0]), _YEAR.sub(" ", rest, count=1)
    rest = rest.replace("( )", "").strip(" ,")
    numbered = _NUMBER.search(rest)
    rest = _NUMBER.sub("", rest, count=1)
    shock = _AFTERSHOCK.search(fold(rest))
    place = _squeezed(_AFTERSHOCK.sub("", fold(re.split(r"[,(](?!\d)", rest)[0])))
    keys = {_squeezed(fold(rest)), place and place + _squeezed(shock[0] if shock else "")} - {""}
    number = int(numbered[1]) if numbered else None
    return EventName(frozenset(keys or {fold(written) or written}), fold(written), number, year, day)


def _squeezed(folded: str) -> str:
    return _FILLER.sub("", folded).replace(" ", "")


def _day(year: int, first: int, second: int, is_american: bool) -> datetime | None:
    """Old PEER headers put the month first, with two digits for the year. Elsewhere 02/03 could be either."""
    if first > 12:
        first, second = second, first
    elif second <= 12 and not is_american:
        return None
    try:
        return datetime(year, first, second)
    except ValueError:
        return None
