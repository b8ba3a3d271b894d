"""What else the code asks of the analyses that use the suite."""

from collections.abc import Iterator

from app.report.document.content import Block, Heading, Paragraph
from app.report.wording import design_value_line
from app.values.suites.suite import Suite
from engine.site.target import CodeSpectrum
from engine.text import Text, text


def analysis_section(suite: Suite) -> Iterator[Block]:
    yield Heading(Text("The code's other requirements", "Các yêu cầu khác của tiêu chuẩn"))
    yield Paragraph(
        Text(
            "These bind the analysis, so they are not checked here.",
            "Các yêu cầu này thuộc về bước phân tích kết cấu nên không được kiểm tra ở đây.",
        )
    )
    yield Paragraph(_components(suite), Text("Simultaneous components.", "Các thành phần tác động đồng thời."))
    yield Paragraph(
        Text(
            "The action is applied in both the positive and the negative sense (clause 4.3.3.4.1(7)). The exported "
            "series and load cases have one sign; the same record reversed is not a further accelerogram.",
            "Tác động phải được đặt theo cả chiều dương và chiều âm (điều 4.3.3.4.1(7)). Các giản đồ và trường hợp tải "
            "xuất ra chỉ có một chiều; bản ghi đổi dấu không được tính là một giản đồ nữa.",
        ),
        Text("Both signs.", "Hai chiều tác động."),
    )
    yield Paragraph(_topography(suite), Text("Topography.", "Địa hình."))
    yield Paragraph(
        text(
            "With seven or more nonlinear time-history analyses, the mean of their responses is the design value; "
            "with fewer, the most unfavourable. This suite gives {count}. {outcome}",
            "Khi có ít nhất bảy phân tích phi tuyến theo lịch sử thời gian, giá trị thiết kế là trung bình các phản "
            "ứng; nếu ít hơn thì lấy giá trị bất lợi nhất. Bộ giản đồ này cho {count} phân tích. {outcome}",
            count=int(min(rule.actual for rule in suite.verdict.rules if rule.key == "count")),
            outcome=design_value_line(suite),
        ),
        Text("Design value.", "Giá trị thiết kế."),
    )


def _components(suite: Suite) -> Text:
    directions = suite.basis.directions
    if not {"X", "Y"} <= set(directions):
        here = Text(
            "This suite has no horizontal pairs, so by itself it serves a plane model only.",
            "Bộ giản đồ này không có cặp thành phần nằm ngang nên nếu dùng riêng thì chỉ hợp với mô hình phẳng.",
        )
    else:
        here = text(
            "Here the series of one number, such as {names}, act together.{vertical}",
            "Ở đây các giản đồ cùng số thứ tự, như {names}, tác động cùng lúc.{vertical}",
            names=", ".join(f"GM1{each}" for each in directions),
            vertical=""
            if "Z" in directions
            else Text(
                " There is no vertical: the designer must show that it may be left out.",
                " Bộ giản đồ không có thành phần thẳng đứng: người thiết kế cần chứng minh rằng được phép bỏ qua.",
            ),
        )
    return text(
        "A spatial model takes its accelerograms simultaneously, and never the same one in both horizontal directions "
        "(clause 3.2.3.1.1(2)). {here}",
        "Mô hình không gian phải chịu các giản đồ tác động đồng thời, và không dùng cùng một giản đồ cho cả hai phương "
        "nằm ngang (điều 3.2.3.1.1(2)). {here}",
        here=here,
    )


def _topography(suite: Suite) -> Text:
    hazard = suite.basis.hazard
    if not isinstance(hazard.horizontal, CodeSpectrum):
        here = Text(
            "Whether the target includes it is for the site study to say.",
            "Phổ mục tiêu đã kể đến hiệu ứng này hay chưa là do nghiên cứu địa điểm xác định.",
        )
    elif hazard.importance_factor > 1:
        here = text(
            "Here γI = {factor}, and the target includes none: on a slope or a ridge, it must be added.",
            "Ở đây γI = {factor} và phổ mục tiêu chưa kể đến hiệu ứng này: nếu công trình nằm trên sườn dốc hoặc đỉnh "
            "đồi thì phải xét thêm.",
            factor=hazard.importance_factor,
        )
    else:
        here = text(
            "Here γI = {factor}, so it is not required, and the target includes none.",
            "Ở đây γI = {factor} nên không bắt buộc; phổ mục tiêu không kể đến hiệu ứng này.",
            factor=hazard.importance_factor,
        )
    return text(
        "Topographic amplification is to be considered where γI > 1 (clause 3.2.2.1(6)). {here}",
        "Cần xét hiệu ứng khuếch đại do địa hình khi γI > 1 (điều 3.2.2.1(6)). {here}",
        here=here,
    )
