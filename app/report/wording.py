"""Words that the reports, the plots and the export notes share."""

import re
import unicodedata
from collections.abc import Sequence

from app.values.suites.basis_review import departures
from app.values.suites.review import cautions_of, headline
from app.values.suites.suite import Suite
from catalog.model.metadata import Origin
from engine.compliance.criteria import Combination, Requirement
from engine.text import Text, text

PERIOD = Text("Period T (s)", "Chu kỳ T (s)")
SPECTRAL_ACCELERATION = Text("Spectral acceleration (g)", "Gia tốc phổ (g)")
OUR_FIGURES = Text(
    "The code asks that the records suit the site's sources and ground (clauses 3.2.3.1.2(2) and 3.2.3.1.3(1)), but "
    "gives no figures. Those of this review are giatoc's own. A caution does not change the verdict: it is for the "
    "engineer to remove or to justify.",
    "Tiêu chuẩn yêu cầu các bản ghi phù hợp với nguồn động đất và nền đất của địa điểm (điều 3.2.3.1.2(2) và "
    "3.2.3.1.3(1)) nhưng không nêu trị số. Các ngưỡng trong phần nhận xét là do giatoc đặt ra. Cảnh báo không làm thay "
    "đổi kết luận: người thiết kế cần khắc phục hoặc giải trình.",
)
ORIGINS: dict[Origin, Text] = {
    "recorded": Text("recorded", "ghi thực"),
    "simulated": Text("simulated", "mô phỏng"),
    "matched": Text("matched", "khớp phổ"),
    "generated": Text("generated", "nhân tạo"),
}
COMBINATIONS: dict[Combination, Text] = {
    "each": Text("each direction by itself", "từng phương riêng"),
    "mean": Text("mean of the pair", "trung bình của cặp"),
    "srss": Text("SRSS", "SRSS"),
    "rotd100": Text("RotD100", "RotD100"),
}

# XML cannot hold most of these, and the marks that reverse the writing direction would garble their neighbours.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(written: str) -> str:
    """One line that any document can hold, with its diacritics composed."""
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", written))


def short_verdict(suite: Suite) -> Text:
    """The verdict and the number of cautions, where a headline with all its limits has no room."""
    standard, count = suite.basis.hazard.standard, len(cautions_of(suite))
    if not suite.compliant or not departures(suite):
        return headline(suite)
    return text(
        "COMPLIANT with {standard} ONLY as the report states · {count} caution" + "s" * (count > 1),
        "ĐẠT yêu cầu của {standard} CHỈ trong phạm vi nêu ở thuyết minh · {count} cảnh báo",
        standard=standard,
        count=count,
    )


def design_value_line(suite: Suite) -> Text:
    if not suite.compliant:
        return Text(
            "As it stands, this suite must not be used for design.", "Bộ giản đồ này chưa dùng được để thiết kế."
        )
    if suite.design_value == "mean":
        return Text(
            "Design takes the mean response of all the analyses (clause 4.3.3.4.3).",
            "Giá trị thiết kế lấy bằng trung bình phản ứng của tất cả các phân tích (điều 4.3.3.4.3).",
        )
    return Text(
        "Design takes the most unfavourable response among the analyses (clause 4.3.3.4.3).",
        "Giá trị thiết kế lấy bằng phản ứng bất lợi nhất trong các phân tích (điều 4.3.3.4.3).",
    )


def direction_name(direction: str, combination: Combination = "each") -> Text:
    if direction == "XY":
        return text("X and Y ({how})", "phương X và Y ({how})", how=COMBINATIONS[combination])
    if direction == "Z":
        return Text("vertical direction Z", "phương thẳng đứng Z")
    return text("direction {direction}", "phương {direction}", direction=direction)


def target_name(requirement: Requirement) -> Text:
    if requirement.multiple == 1:
        return Text("Target", "Mục tiêu")
    return text("Target × {multiple}", "Mục tiêu × {multiple}", multiple=requirement.multiple)


def phrase(template: str, /, **values: object) -> Text:
    """Symbols and numbers with no words, which differ between the languages by their separators alone."""
    return text(template, template, **values)


def number(value: float | None, spec: str = "g") -> Text:
    """A dash where the value is unknown."""
    return phrase("–") if value is None else phrase(f"{{value:{spec}}}", value=value)


def per_record_lines(described: Sequence[tuple[int, Text]]) -> list[Text]:
    """One line for all the records, by number, that a description fits."""
    groups: dict[Text, list[int]] = {}
    for index, description in described:
        groups.setdefault(description, []).append(index)
    return [
        text("No. {numbers}: {what}.", "Bản ghi số {numbers}: {what}.", numbers=_listed(numbers), what=description)
        for description, numbers in groups.items()
    ]


def _listed(numbers: Sequence[int]) -> str:
    unbroken = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
    return f"{numbers[0]}–{numbers[-1]}" if unbroken else ", ".join(map(str, numbers))
