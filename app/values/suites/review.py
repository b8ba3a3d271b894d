"""The review: what an experienced engineer would ask next. It stands beside the verdict, and never changes it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from app.values.suites import basis_review, quality_review, record_review, spectrum_review
from app.values.suites.basis_review import directions_short_alone, lift_for_other_table
from app.values.suites.remarks import Remark
from app.values.suites.spectrum_review import damping_ratios
from app.values.suites.suite import Suite
from engine.site.target import TableSpectrum
from engine.text import Text, join_texts, text

__all__ = [
    "RECORD_KEYS",
    "Finding",
    "cautions_of",
    "damping_ratios",
    "directions_short_alone",
    "headline",
    "lift_for_other_table",
    "review_of",
    "warnings_of",
]

_TESTS: dict[str, tuple[Text, Callable[[Suite], Iterable[Remark]]]] = {
    "basis": (Text("Design basis", "Cơ sở thiết kế"), basis_review.basis),
    "magnitude": (Text("Magnitude", "Độ lớn"), record_review.magnitude),
    "distance": (Text("Distance", "Khoảng cách"), record_review.distance),
    "ground": (Text("Ground", "Loại nền"), record_review.ground),
    "pulse": (Text("Pulses", "Xung vận tốc"), record_review.pulse),
    "scale": (Text("Scale factors", "Hệ số tỷ lệ"), record_review.scale),
    "overshoot": (Text("Overshoot", "Vượt phổ mục tiêu"), spectrum_review.overshoot),
    "higher_modes": (Text("Higher modes", "Dạng dao động bậc cao"), spectrum_review.higher_modes),
    "weak_record": (Text("Weak records", "Bản ghi yếu"), spectrum_review.weak_record),
    "duration": (Text("Duration", "Thời đoạn"), record_review.duration),
    "quality": (Text("Quality", "Chất lượng"), quality_review.quality),
}
RECORD_KEYS = ("magnitude", "distance", "ground", "pulse", "scale", "weak_record", "duration", "quality")


@dataclass(frozen=True)
class Finding:
    """One subject of the review. A caution has a `remedy`, and names the `records` that draw it, if any do.

    `reviewed` is false where something needed is unknown, which is no caution. `noteworthy` is a caution or a note.
    """

    key: str
    caution: bool
    text: Text
    remedy: Text | None = None
    records: tuple[str, ...] = ()
    reviewed: bool = True
    noteworthy: bool = False

    @property
    def label(self) -> Text:
        return _TESTS[self.key][0]

    @property
    def advice(self) -> Text:
        """The text, with what to do about it."""
        return join_texts([self.text, self.remedy] if self.remedy else [self.text])


def review_of(suite: Suite) -> tuple[Finding, ...]:
    """A finding for every subject, cautions first. A suite is frozen, so its review is worked out once."""
    if "review" not in vars(suite):
        findings = (_finding(key, list(test(suite))) for key, (_, test) in _TESTS.items())
        vars(suite)["review"] = tuple(sorted(findings, key=lambda e: (not e.caution, not e.noteworthy, e.reviewed)))
    review: tuple[Finding, ...] = vars(suite)["review"]
    return review


def cautions_of(suite: Suite) -> tuple[Finding, ...]:
    return tuple(each for each in review_of(suite) if each.caution)


def warnings_of(suite: Suite) -> list[Text]:
    """The cautions, the review's other notes, and how the suite came about."""
    return [*(each.advice for each in review_of(suite) if each.noteworthy), *suite.notes]


def headline(suite: Suite) -> Text:
    """The verdict, with whatever limits it, and the number of cautions."""
    hazard, count = suite.basis.hazard, len(cautions_of(suite))
    verdict = text("NOT COMPLIANT with {it}", "KHÔNG ĐẠT yêu cầu của {it}", it=hazard.standard)
    if suite.compliant:
        verdict = text("COMPLIANT with {it}", "ĐẠT yêu cầu của {it}", it=hazard.standard)
        if isinstance(hazard.horizontal, TableSpectrum):
            verdict = text("{it} for the target from a file", "{it} với phổ mục tiêu từ tệp", it=verdict)
        if limits := verdict_limits(suite):
            verdict = text("{it} ONLY {limits}", "{it} CHỈ {limits}", it=verdict, limits=join_texts(limits, ", "))
    cautions = text("{n} caution" + "s" * (count > 1), "{n} cảnh báo", n=count)
    return join_texts([verdict, cautions if count else Text("no cautions", "không có cảnh báo")], " · ")


def verdict_limits(suite: Suite) -> list[Text]:
    """What follows “ONLY” in a compliant suite's verdict."""
    limits = [each.qualifier for each in basis_review.departures(suite)]
    if excess := quality_review.suspect_excess(suite):
        limits.append(
            text(
                "if the units are right (it is {it:.1f} times the target)",
                "nếu đơn vị đúng (đang gấp {it:.1f} lần phổ mục tiêu)",
                it=excess,
            )
        )
    return limits


def _finding(key: str, remarks: list[Remark]) -> Finding:
    cautions = [each for each in remarks if each.weight == "caution"]
    remedies = dict.fromkeys(each.remedy for each in cautions if each.remedy)
    return Finding(
        key,
        bool(cautions),
        join_texts(each.text for each in sorted(remarks, key=lambda each: each.weight != "caution")),
        join_texts(remedies) if remedies else None,
        tuple(dict.fromkeys(name for each in cautions for name in each.records)),
        reviewed=all(each.weight != "unknown" for each in remarks),
        noteworthy=any(each.weight in ("caution", "note") for each in remarks),
    )
