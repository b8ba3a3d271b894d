"""The verdict, and each rule with its margin."""

from collections import Counter
from collections.abc import Iterator

from app.report.calculation.basis import DIRECTION, combination_line
from app.report.document.content import Banner, Block, Bullets, Column, Heading, Marked, Paragraph, Table, Words
from app.report.wording import ORIGINS, design_value_line, direction_name, number, phrase
from app.values.suites.review import cautions_of, directions_short_alone, headline
from app.values.suites.suite import Suite
from engine.compliance.verdict import Rule
from engine.text import Text, join_texts, text

_MOST_FAULTS_IN_BANNER = 5
_DECIMALS = {"count": 0, "pga": 4, "spectrum": 4, "ceiling": 4, "stationary": 2, "usable_period": 2}


def banner(suite: Suite) -> Banner:
    lines = [_summary(suite)] if suite.compliant else breaches(suite)
    origins = Counter(each.record.origin for each in suite.records)
    if set(origins) - {"recorded"}:
        counts = (phrase("{count} {origin}", count=count, origin=ORIGINS[each]) for each, count in origins.items())
        lines.append(text("Records by origin: {it}.", "Nguồn gốc các bản ghi: {it}.", it=join_texts(counts, "; ")))
    if suite.basis.acceptance.combination != "each":
        lines += [combination_line(suite.basis), *directions_short_alone(suite)]
    lines.append(design_value_line(suite))
    if cautions := cautions_of(suite):
        lines.append(
            text(
                "Cautions: {labels}. The review below says what to do about each.",
                "Cảnh báo: {labels}. Cách xử lý được nêu trong phần nhận xét dưới đây.",
                labels=join_texts((each.label for each in cautions), "; "),
            )
        )
    return Banner(suite.compliant, headline(suite), lines, bool(cautions))


def breaches(suite: Suite) -> list[Text]:
    """Why the suite fails: each broken rule, and the first few faults."""
    faults = suite.verdict.faults
    lines = [_breach(rule, suite) for rule in suite.verdict.rules if not rule.passed]
    lines += faults[:_MOST_FAULTS_IN_BANNER]
    if (more := len(faults) - _MOST_FAULTS_IN_BANNER) > 0:
        lines.append(
            text("{more} more: see section 4 of the report.", "Còn {more} lỗi khác: xem mục 4 thuyết minh.", more=more)
        )
    return lines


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
        Text(
            "The rules are applied to the samples as they are exported, with their scale factors; section 7 gives the "
            "steps. Clause 3.2.3.1.3 applies these rules to recorded and simulated accelerograms too; its “scaled to "
            "ag·S” is read as the rule on the mean peak acceleration.",
            "Các điều kiện được kiểm tra trên chính số liệu xuất ra, đã nhân hệ số tỷ lệ; các bước tính nêu ở mục 7. "
            "Điều 3.2.3.1.3 áp dụng các điều kiện này cho cả giản đồ ghi thực và giản đồ mô phỏng; yêu cầu nhân tỷ lệ "
            "theo ag·S ở điều đó được hiểu là điều kiện về gia tốc đỉnh trung bình.",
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
                "A rule with no clause is not the code's: it is a chosen ceiling, or asks that every record be usable "
                "to the end of the band. A record is usable up to the period that its filtering or its simulation "
                "allows, or to which it was matched or generated; the table gives the shortest of these.",
                "Điều kiện không ghi số điều là điều kiện bổ sung ngoài tiêu chuẩn: giới hạn trên tự chọn, hoặc yêu "
                "cầu mọi bản ghi sử dụng được đến cuối dải chu kỳ. Mỗi bản ghi sử dụng được đến chu kỳ mà phép lọc, "
                "mô phỏng, khớp phổ hoặc tạo giản đồ cho phép; bảng ghi giá trị nhỏ nhất trong các chu kỳ đó.",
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


def _row(rule: Rule) -> list[Words | Marked]:
    result = Text("Pass", "Đạt") if rule.passed else Marked(Text("FAIL", "Không đạt"), "failed")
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
