"""Lists and ranges as they are typed."""

import math
from collections.abc import Iterable

from app.cli.common.console import warn
from app.values.selection.request import Scenario
from catalog.model.filters import Range
from engine.errors import InputError, require_within


def parse_numbers(option: str, written: str, form: str = "N,N,...", separator: str = ",") -> list[float]:
    """As many numbers as `form` shows, unless it ends in dots."""
    try:
        numbers = [float(part) for part in written.split(separator)]
    except ValueError:
        raise _malformed(option, form, written) from None
    if not all(map(math.isfinite, numbers)) or not (form.endswith("...") or len(numbers) == form.count(separator) + 1):
        raise _malformed(option, form, written)
    return numbers


def parse_interval(option: str, written: str | None) -> tuple[float, float] | None:
    if written is None:
        return None
    low, high = parse_numbers(option, written, "LO:HI", ":")
    return low, high


def parse_range(option: str, written: str) -> Range:
    """LO:HI, where one end may be left out."""
    try:
        low, high = (float(end) if end.strip() else None for end in written.split(":"))
    except ValueError:
        raise _malformed(option, "LO:HI", written) from None
    return low, high


def parse_choices(written: Iterable[str] | None) -> tuple[str, ...]:
    """An option that may be repeated, or hold several words between commas."""
    return tuple(word.strip() for each in written or () for word in each.split(",") if word.strip())


def _malformed(option: str, form: str, written: str) -> InputError:
    return InputError(
        "{option} takes {form}, with decimal points; not “{written}”.",
        "{option} cần có dạng {form}, dùng dấu chấm thập phân; không thể là “{written}”.",
        option=option,
        form=form,
        written=written,
    )


def parse_scenario(written: str) -> Scenario:
    try:
        magnitudes, distances, count = written.split(",")
        number = int(count)
    except ValueError:
        raise _malformed("--scenario", "M_LO:M_HI,KM_LO:KM_HI,COUNT", written) from None
    return Scenario(parse_range("--scenario", magnitudes), parse_range("--scenario", distances), number)


def parse_periods(written: str | None) -> list[float] | None:
    periods = None if written is None else parse_numbers("--periods", written)
    for period in periods or ():
        require_within("--periods", period, 0, 1000, "s")
    return periods


def parse_damping(percent: float) -> float:
    """As a fraction."""
    require_within("--damping", percent, 0, 99, "%")
    if 0 < percent < 0.2:
        warn(f"--damping is in percent: {percent:g} % is used. For {100 * percent:g} %, give {100 * percent:g}.")
    return percent / 100
