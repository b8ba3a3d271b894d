"""The accelerograms of one direction, which are the only ones ever averaged."""

from dataclasses import dataclass

from app.values.suites.basis_review import directions_short_alone
from app.values.suites.review import headline, verdict_limits
from app.values.suites.suite import Series, Suite
from engine.errors import InputError
from engine.motion import Motion
from engine.text import Text, join_texts, text


@dataclass(frozen=True)
class Excitation:
    """`label` is a suite's direction, or a single record's component."""

    label: str
    names: tuple[str, ...]
    motions: tuple[Motion, ...]

    @classmethod
    def of(cls, suite: Suite, direction: str) -> "Excitation":
        found = series_in(suite, direction).values()
        return cls(direction, tuple(name for name, _ in found), tuple(series.motion for _, series in found))


def series_in(suite: Suite, direction: str) -> dict[int, tuple[str, Series]]:
    """Each record's name and series, by its number in the suite."""
    return {
        number: (record.name, series)
        for number, record in enumerate(suite.records, 1)
        for series in record.series
        if series.direction == direction
    }


def directions_in(suite: Suite) -> list[str]:
    return sorted({series.direction for record in suite.records for series in record.series})


def one_direction(suite: Suite, asked: str | None) -> str:
    """The direction asked for, or the suite's only horizontal one."""
    present = directions_in(suite)
    horizontal = [each for each in present if each != "Z"]
    direction = asked.strip().upper() if asked else horizontal[0] if len(horizontal) == 1 else None
    if direction not in present:
        raise InputError(
            "The suite acts in {present}, and directions are never pooled: choose one of them with {--direction}.",
            "Bộ giản đồ tác động theo phương {present}, và các phương không được gộp chung: hãy chọn một phương.",
            present=", ".join(present),
        )
    return str(direction)


def compliance_warnings(suite: Suite) -> list[Text]:
    """That the suite fails, or the limits within which alone it passes."""
    if suite.compliant:
        if not verdict_limits(suite):
            return []
        limited = text(
            "The suite's verdict is “{verdict}”. These results have the same limits.",
            "Kết luận về bộ giản đồ là “{verdict}”. Các kết quả này cũng chỉ dùng được trong phạm vi đó.",
            verdict=headline(suite),
        )
        return [join_texts([limited, *directions_short_alone(suite)])]
    return [
        text(
            "The suite is NOT COMPLIANT with {standard}: do not design from these results.",
            "Bộ giản đồ KHÔNG ĐẠT yêu cầu của {standard}: không dùng các kết quả này để thiết kế.",
            standard=suite.basis.hazard.standard,
        )
    ]
