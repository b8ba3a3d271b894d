"""The steps by which a checker repeats the check with any other program, and the figures to arrive at."""

from collections.abc import Iterator

from app.report.calculation.records import NUMBER
from app.report.document.content import Block, Bullets, Column, Paragraph, Table, Words
from app.report.wording import number, phrase
from app.values.suites.suite import Suite
from engine.compliance.criteria import LOWEST_RECORD_LEVEL
from engine.compliance.verdict import Fit
from engine.periods import CHECK_PERIODS_PER_DECADE
from engine.text import Text, text
from engine.units import G

_STEPS = (
    Text(
        "Take the series files listed in section 10. Each has time in s and acceleration in g (9.80665 m/s²): one "
        "component of its record times its scale factor, starting from zero. It is linear between samples, and the "
        "ground is at rest afterwards.",
        "Lấy các tệp giản đồ liệt kê ở mục 10. Mỗi tệp gồm thời gian (s) và gia tốc theo g (9,80665 m/s²), là một "
        "thành phần của bản ghi đã nhân hệ số tỷ lệ, bắt đầu từ giá trị không. Gia tốc biến thiên tuyến tính giữa hai "
        "mẫu; sau mẫu cuối nền đứng yên.",
    ),
    Text(
        "For each period T, solve ü + 2ξω·u̇ + ω²·u = −a(t) from rest, with ω = 2π/T and ξ = 0.05, and take "
        "Sa = ω²·max|u|. Here the solution is exact for each step, and includes the peaks between samples and the free "
        "vibration after the record. A program that looks only at the samples gives less at short periods.",
        "Với mỗi chu kỳ T, giải phương trình ü + 2ξω·u̇ + ω²·u = −a(t) từ trạng thái nghỉ, với ω = 2π/T và ξ = 0,05, "
        "rồi lấy Sa = ω²·max|u|. Ở đây nghiệm là chính xác trong từng bước, có xét các đỉnh nằm giữa hai mẫu và dao "
        "động tự do sau khi bản ghi kết thúc. Phần mềm chỉ xét tại các mẫu sẽ cho giá trị nhỏ hơn ở chu kỳ ngắn.",
    ),
    text(
        "For each direction, take the arithmetic mean of Sa over the records and divide it by the target of section 2, "
        "at {density} periods a decade, evenly spaced in logarithm over the band of section 3, and at its ends and the "
        "target's corners. The lowest ratio must be 0.90 or more. δ is the root mean square of (ratio − 1).",
        "Theo từng phương, lấy trung bình cộng Sa của các bản ghi rồi chia cho phổ mục tiêu ở mục 2, tại {density} chu "
        "kỳ cách đều theo thang lôgarit trên mỗi khoảng gấp mười lần trong dải ở mục 3, cùng hai đầu dải và các chu kỳ "
        "góc. Tỷ số nhỏ nhất phải từ 0,90 trở lên. δ là giá trị quân phương của (tỷ số − 1).",
        density=CHECK_PERIODS_PER_DECADE,
    ),
    Text(
        "Compare the mean of the peak accelerations with the target's. The next table has every record's part in both "
        "rules, at the period where the ratio is lowest.",
        "So sánh trung bình các gia tốc đỉnh với gia tốc đỉnh của phổ mục tiêu. Bảng sau cho giá trị của từng bản ghi "
        "trong cả hai điều kiện, tại chu kỳ có tỷ số nhỏ nhất.",
    ),
    text(
        "Look at each series. giatoc also fails a suite that holds one motion twice, or a series that averages under "
        "{level} of the target over the band, is shorter than the band's longest period, or is a few pure tones.",
        "Xem xét từng giản đồ. giatoc cũng kết luận không đạt nếu một chuyển động bị dùng hai lần, hoặc có giản đồ "
        "trung bình thấp hơn {level} lần phổ mục tiêu trong dải, ngắn hơn chu kỳ lớn nhất của dải, hay chỉ gồm vài "
        "sóng điều hòa.",
        level=LOWEST_RECORD_LEVEL,
    ),
)


def repetition_blocks(suite: Suite) -> Iterator[Block]:
    yield Paragraph(
        Text(
            "It needs only the series files and any program for response spectra:",
            "Chỉ cần các tệp giản đồ và một phần mềm tính phổ phản ứng bất kỳ:",
        ),
        Text("Repeating the check.", "Kiểm tra lại."),
    )
    yield Bullets(_STEPS)
    if suite.verdict.fits:
        yield _governing_values(suite)


def _governing_values(suite: Suite) -> Table:
    columns, figures = [Column(NUMBER.heading, 1, "center")], []
    for found in suite.verdict.fits:
        named = {"direction": found.requirement.direction, "period": float(found.periods[found.ratio.argmin()])}
        columns += [
            Column(phrase("{direction}: PGA (g)", **named), 1),
            Column(text("{direction}: Sa at {period:.4g} s (g)", "{direction}: Sa tại {period:.4g} s (g)", **named), 1),
        ]
        figures += _figures(suite, found)
    labels: list[Words] = [str(index) for index in range(1, len(suite.records) + 1)]
    labels += [Text("Mean", "Trung bình"), Text("Target", "Mục tiêu"), Text("Ratio", "Tỷ số")]
    rows = [[label, *(number(value, "#.4g") for value in row)] for label, *row in zip(labels, *figures, strict=True)]
    return Table(Text("The values that govern the check", "Các giá trị quyết định kết quả kiểm tra"), columns, rows)


def _figures(suite: Suite, found: Fit) -> list[list[float | None]]:
    """The columns of peak and of spectral acceleration. A record that does not act in this direction has none."""
    lowest, direction = found.ratio.argmin(), set(found.requirement.direction)
    acts = [direction <= set(record.motions) for record in suite.records]
    columns: list[list[float | None]] = []
    for values, target in (
        (found.pgas, found.requirement.target.pga),
        (found.spectra[:, lowest], found.target[lowest]),
    ):
        each, mean = iter((values / G).tolist()), float(values.mean())
        columns.append([*(next(each) if does else None for does in acts), mean / G, target / G, mean / target])
    return columns
