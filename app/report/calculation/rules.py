"""The verdict, and each rule with its margin."""

from collections.abc import Iterator, Sequence

from app.report.calculation.basis import DIRECTION, combination_line
from app.report.document.content import Banner, Block, Bullets, Column, Failed, Heading, Paragraph, Table, Words
from app.report.wording import design_value_line, direction_name, number, phrase, verdict_line
from app.values.suites.review import directions_short_alone
from app.values.suites.suite import Suite
from engine.compliance.verdict import Rule
from engine.periods import CHECK_PERIODS_PER_DECADE
from engine.text import Text, text

_MOST_FAULTS_IN_BANNER = 5
_DECIMALS = {"count": 0, "pga": 4, "spectrum": 4, "ceiling": 4, "stationary": 2, "usable_period": 2}


def banner(suite: Suite, warnings: Sequence[Text]) -> Banner:
    faults = suite.verdict.faults
    lines = [_breach(rule, suite) for rule in suite.verdict.rules if not rule.passed]
    lines += faults[:_MOST_FAULTS_IN_BANNER]
    if (more := len(faults) - _MOST_FAULTS_IN_BANNER) > 0:
        lines.append(text("{more} more: see section 4.", "Còn {more} lỗi khác: xem mục 4.", more=more))
    if suite.compliant:
        lines.append(_summary(suite))
    if suite.basis.acceptance.combination != "each":
        lines += [combination_line(suite.basis), *directions_short_alone(suite)]
    lines.append(design_value_line(suite))
    if warnings:
        lines.append(
            text(
                "Read the notes and warnings ({count}) before signing.",
                "Cần đọc mục Lưu ý và cảnh báo ({count} nội dung) trước khi ký.",
                count=len(warnings),
            )
        )
    return Banner(suite.compliant, verdict_line(suite), lines)


def _summary(suite: Suite) -> Text:
    return text(
        "The suite of {count} records, acting in {directions}, meets every rule in section 4. Within the band, the "
        "mean spectrum lies between {lowest:.3f} and {highest:.3f} times the target; at least 0.90 is required.",
        "Bộ gồm {count} bản ghi, tác động theo phương {directions}, thỏa mãn mọi điều kiện nêu ở mục 4. Trong dải "
        "chu kỳ kiểm tra, phổ trung bình bằng {lowest:.3f} đến {highest:.3f} lần phổ mục tiêu; yêu cầu tối thiểu "
        "là 0,90.",
        count=len(suite.records),
        directions=", ".join(suite.basis.directions),
        lowest=float(min(found.ratio.min() for found in suite.verdict.fits)),
        highest=float(max(found.ratio.max() for found in suite.verdict.fits)),
    )


def _breach(rule: Rule, suite: Suite) -> Text:
    required, actual = _values(rule)
    return text(
        "{label}, {direction}: {actual}, where {required} is required.",
        "{label}, {direction}: {actual}, trong khi yêu cầu {required}.",
        label=_label(rule),
        direction=direction_name(rule.direction, suite.basis.acceptance.combination),
        actual=actual,
        required=required,
    )


def rules_section(suite: Suite) -> Iterator[Block]:
    yield Heading(Text("Check against the standard", "Kiểm tra theo tiêu chuẩn"))
    yield Paragraph(
        text(
            "The rules are applied to the samples as they are exported, with their scale factors. Spectra are for 5 % "
            "damping, at {density} periods a decade together with the band's ends and the target's corner periods. "
            "Clause 3.2.3.1.3 applies these rules to recorded and simulated accelerograms too; its “scaled to ag·S” "
            "is read as the rule on the mean peak acceleration.",
            "Các điều kiện được kiểm tra trên chính số liệu xuất ra, đã nhân hệ số tỷ lệ. Phổ được tính với tỷ số cản "
            "5 %, tại {density} chu kỳ trên mỗi khoảng gấp mười lần, cùng hai đầu dải và các chu kỳ góc của phổ mục "
            "tiêu. Điều 3.2.3.1.3 áp dụng các điều kiện này cho cả giản đồ ghi được và giản đồ mô phỏng; yêu cầu hiệu "
            "chỉnh theo ag·S ở điều đó được hiểu là điều kiện về gia tốc đỉnh trung bình.",
            density=CHECK_PERIODS_PER_DECADE,
        )
    )
    columns = (
        DIRECTION,
        Column(Text("Rule", "Điều kiện"), 5.4, "left"),
        Column(Text("Clause", "Điều"), 2.2, "center"),
        Column(Text("Required", "Yêu cầu"), 1.9),
        Column(Text("Actual", "Thực tế"), 1.7),
        Column(Text("Margin (%)", "Dự trữ (%)"), 1.5),
        Column(Text("Result", "Kết luận"), 1.8, "center"),
    )
    yield Table(Text("The rules", "Kết quả kiểm tra"), columns, [_row(rule) for rule in suite.verdict.rules])
    if any(not rule.clause for rule in suite.verdict.rules):
        yield Paragraph(
            Text(
                "A rule with no clause is not the code's: it is a chosen ceiling, or the longest period that the "
                "records' filtering leaves usable.",
                "Điều kiện không ghi số điều là điều kiện bổ sung ngoài tiêu chuẩn: giới hạn trên tự chọn, "
                "hoặc chu kỳ lớn nhất còn sử dụng được của bản ghi sau khi lọc.",
            )
        )
    if suite.verdict.faults:
        yield Paragraph(
            Text(
                "These faults fail the suite, whatever its spectra:",
                "Bộ giản đồ không đạt do các lỗi sau, bất kể kết quả so sánh phổ:",
            )
        )
        yield Bullets(suite.verdict.faults)
    elif {"X", "Y"} <= set(suite.basis.directions):
        yield Paragraph(
            Text(
                "No accelerogram acts in both horizontal directions at once (clause 3.2.3.1.1).",
                "Không có giản đồ nào được dùng đồng thời cho cả hai phương nằm ngang (điều 3.2.3.1.1).",
            )
        )


def _row(rule: Rule) -> list[Words | Failed]:
    result = Text("Pass", "Đạt") if rule.passed else Failed(Text("FAIL", "Không đạt"))
    margin = number(100 * (max(rule.margin, 0.0) if rule.passed else rule.margin), f"+.{2 + _extra_decimals(rule)}f")
    return [rule.direction, _label(rule), rule.clause or "–", *_values(rule), margin, result]


def _label(rule: Rule) -> Text:
    if rule.period_s is None:
        return rule.label
    return text("{label} (at {period:.3g} s)", "{label} (tại {period:.3g} s)", label=rule.label, period=rule.period_s)


def _values(rule: Rule) -> tuple[Text, Text]:
    spec, unit = f".{_DECIMALS[rule.key] + _extra_decimals(rule)}f", f" {rule.unit}".rstrip()
    sign = "≥" if rule.is_minimum else "≤"
    return (
        phrase("{sign}\u00a0{value}{unit}", sign=sign, value=number(rule.required, spec), unit=unit),
        phrase("{value}{unit}", value=number(rule.actual, spec), unit=unit),
    )


def _extra_decimals(rule: Rule) -> int:
    """So many that a narrow miss does not print as equal to its bound."""
    decimals = _DECIMALS[rule.key]
    if rule.passed:
        return 0
    differing = (n for n in range(6) if round(rule.actual, decimals + n) != round(rule.required, decimals + n))
    return next(differing, 6)
