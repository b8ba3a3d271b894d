"""Dates and times as people type them and spreadsheets save them. The order of day and month is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from catalog.formats.common.reading import quoted
from engine.errors import InputError

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_EXCEL_EPOCH = date(1899, 12, 30)
_YEAR_LAST = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})\b")
# SA and CH are how Vietnamese Windows writes AM and PM.
_CLOCK = re.compile(r"[ T]+(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?(AM|PM|SA|CH)? ?(Z|UTC|[+-]\d\d:?\d\d)?$", re.IGNORECASE)


def is_day_first(column: Iterable[str]) -> bool | None:
    """What a column's dates prove of their order; None if nothing, or both."""
    pairs = [(int(found[1]), int(found[2])) for written in column if (found := _YEAR_LAST.match(written))]
    proved = {first > 12 for first, second in pairs if max(first, second) > 12}
    return proved.pop() if len(proved) == 1 else None


def parse_moment(written: str, day_first: bool | None = None) -> datetime:
    """In UTC, which a time without an offset is taken to be."""
    written = written.strip()
    clock = _CLOCK.search(written)
    day = written[: clock.start()] if clock else written
    if found := _YEAR_LAST.fullmatch(day):
        first, second = int(found[1]), int(found[2])
        day_first = first > 12 if first == second or max(first, second) > 12 else day_first
        if day_first is None:
            raise InputError(
                "The date {value} could have its day or its month first: write it as year-month-day.",
                "Không rõ {value} ghi ngày trước hay tháng trước: hãy viết theo dạng năm-tháng-ngày.",
                value=quoted(written),
            )
        day = f"{found[3]}-{second}-{first}" if day_first else f"{found[3]}-{first}-{second}"
    with suppress(ValueError):
        moment = datetime.fromisoformat(f"{_date(day)}T{_time(clock) if clock else '00:00'}")
        if 1800 <= moment.year <= 2200:
            return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    raise InputError(
        "{value} is not a date and time like 2001-02-19 15:51:34.",
        "{value} không phải là ngày giờ dạng 2001-02-19 15:51:34.",
        value=quoted(written),
    )


def _date(written: str) -> date:
    if re.fullmatch(r"\d{5}", written):
        return _EXCEL_EPOCH + timedelta(days=int(written))
    if found := re.fullmatch(r"(\d\d?)[ -]([A-Za-z]{3})[a-z]*[ -](\d{4})", written):
        return date(int(found[3]), _MONTHS.index(found[2].lower()) + 1, int(found[1]))
    if found := re.fullmatch(r"(\d{4})[/.-](\d\d?)[/.-](\d\d?)", written):
        return date(*map(int, found.groups()))
    return date.fromisoformat(written)


def _time(clock: re.Match[str]) -> str:
    hour = int(clock[1]) % 12 + 12 * (clock[3].upper() in ("PM", "CH")) if clock[3] else int(clock[1])
    return f"{hour:02}{clock[2]}{(clock[4] or '').upper().replace('UTC', 'Z')}"
