"""The review, which follows the verdict, and the suite's spectra at other damping ratios."""

from collections.abc import Iterator

from app.report.calculation.basis import DIRECTION
from app.report.document.content import Block, Column, Heading, Marked, Paragraph, Table
from app.report.wording import OUR_FIGURES, number
from app.values.suites.review import Finding, damping_ratios, review_of
from app.values.suites.suite import Suite
from engine.text import Text, text


def review_section(suite: Suite) -> Iterator[Block]:
    yield Heading(Text("Review", "Nhận xét"), numbered=False)
    yield Paragraph(OUR_FIGURES)
    yield Table(
        Text("The review, cautions first", "Các nhận xét, cảnh báo xếp trước"),
        (
            Column(Text("Subject", "Nội dung"), 2.5, "left"),
            Column(Text("Result", "Đánh giá"), 2.7, "center"),
            Column(Text("Finding", "Nhận xét"), 11.3, "left"),
        ),
        [(finding.label, _result(finding), _said(finding)) for finding in review_of(suite)],
    )


def _result(finding: Finding) -> Text | Marked:
    if finding.caution:
        return Marked(Text("Caution", "Cảnh báo"), "cautioned")
    if finding.noteworthy:
        return Text("Note", "Lưu ý")
    return Text("No caution", "Không cảnh báo") if finding.reviewed else Text("Not reviewed", "Chưa xét")


def _said(finding: Finding) -> Text:
    if finding.remedy is None:
        return finding.text
    return text("{it} What to do: {remedy}", "{it} Cách xử lý: {remedy}", it=finding.text, remedy=finding.remedy)


def damping_blocks(suite: Suite) -> Iterator[Block]:
    if not (ratios := damping_ratios(suite)):
        return
    yield Paragraph(
        Text(
            "The code compares spectra at 5 % damping only. The next table compares them at other ratios, with the "
            "target carried there by η = √(10/(5 + ξ)) ≥ 0.55, ξ in %. It is no part of the verdict, but it matters "
            "for a structure with dampers, isolators or much yielding: a ratio well under 0.9 means too low a demand.",
            "Tiêu chuẩn chỉ so sánh phổ ở tỷ số cản 5 %. Bảng sau so sánh ở các tỷ số cản khác, với phổ mục tiêu được "
            "quy đổi bằng η = √(10/(5 + ξ)) ≥ 0,55, ξ tính theo %. Bảng này không tham gia vào kết luận, nhưng cần xét "
            "khi kết cấu có thiết bị cản, gối cách chấn hoặc chảy dẻo nhiều: tỷ số thấp hơn hẳn 0,9 nghĩa là tác động "
            "bị đánh giá thấp.",
        )
    )
    yield Table(
        Text(
            "Mean spectrum / target within the band, at other damping ratios",
            "Tỷ số phổ trung bình / phổ mục tiêu trong dải, ở các tỷ số cản khác",
        ),
        (
            DIRECTION,
            Column(Text("Damping (%)", "Tỷ số cản (%)"), 3),
            Column(Text("Lowest", "Nhỏ nhất"), 3),
            Column(Text("Average", "Trung bình"), 3),
            Column(Text("Highest", "Lớn nhất"), 3),
        ),
        [
            (
                each.direction,
                number(100 * each.damping, ".0f"),
                *(number(ratio, ".2f") for ratio in (each.lowest, each.average, each.highest)),
            )
            for each in ratios
        ],
    )
