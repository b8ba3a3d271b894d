"""The calculation reports of a site response and of a tunnel's lining."""

from collections.abc import Iterator, Mapping, Sequence
from importlib import metadata

from app.report.calculation.title_block import LABELS, title_fields, title_table
from app.report.document.content import (
    Banner,
    Block,
    Bullets,
    Code,
    Column,
    Figure,
    Heading,
    Paragraph,
    Report,
    Signatures,
    Table,
    facts,
)
from app.report.document.html import html_page
from app.report.document.word import word_document
from app.report.ground.notes import CONTENTS
from app.report.ground.plots import plots_of
from app.report.wording import number, phrase
from app.values.ground import response_tables
from app.values.ground.columns import column_formats
from app.values.ground.site_response import SiteResponse
from app.values.ground.tunnel import SEISMIC_ONLY, TunnelResult
from app.values.structural import tables
from app.values.suites.review import headline
from app.values.suites.title_block import TitleBlock
from engine.ground.response import EFFECTIVE_STRAIN, LARGEST_STRAIN, TOLERANCE, TRUSTED_STRAIN
from engine.text import Language, Text, text

_METHOD, _INPUT = Text("Method", "Phương pháp tính"), Text("Input", "Số liệu đầu vào")


def report_files(result: SiteResponse | TunnelResult, language: Language, title_block: TitleBlock) -> dict[str, bytes]:
    """The plots and both reports, by file name."""
    plots = plots_of(result, language)
    if isinstance(result, TunnelResult):
        subject = Text("Seismic forces in a circular tunnel lining", "Nội lực do động đất trong vỏ hầm tròn")
        status, body = result.headline, _tunnel(result, plots)
    else:
        subject = Text("One-dimensional site response", "Phân tích phản ứng nền một chiều")
        status, body = response_tables.status_line(result), _site_response(result, plots)
    count = text("Cautions: {n}, listed below.", "Số cảnh báo: {n}, nêu bên dưới.", n=len(result.warnings))
    cautions: list[Block] = [Heading(Text("Cautions", "Cảnh báo")), Bullets(result.warnings)]
    blocks: list[Block] = [
        title_table(title_fields(title_block)),
        Banner(result.usable, status, [*result.faults, *[count] * bool(result.warnings)], bool(result.warnings)),
        *cautions * bool(result.warnings),
        *body,
        Signatures(
            phrase("{status}.", status=status),
            (
                LABELS["prepared_by"],
                LABELS["checked_by"],
                Text("Approved by", "Chủ trì thiết kế"),
            ),
            Text("(signature, name, date)", "(ký, ghi rõ họ tên, ngày)"),
            (title_block.prepared_by, title_block.checked_by),
        ),
    ]
    footer = phrase("{subject} · giatoc {version}", subject=subject, version=metadata.version("giatoc"))
    report = Report(language, Text("Calculation report", "Thuyết minh tính toán"), subject, footer, blocks)
    return plots | {"report.html": html_page(report), "report.docx": word_document(report)}


def _table(table: tables.Table) -> Table:
    def column(key: str, heading: Text, values: Sequence[tables.Value]) -> Column:
        if any(isinstance(value, str | Text) for value in values):
            return Column(heading, 4.4 if key == "record" else 1.1, "left")
        return Column(heading, 1.1)

    columns = zip(table.columns, table.columns.values(), zip(*table.rows, strict=True), strict=True)
    specs = column_formats(table)
    rows = [
        [each if isinstance(each, str | Text) else number(each, spec) for each, spec in zip(row, specs, strict=True)]
        for row in table.rows
    ]
    return Table(table.title, [column(*each) for each in columns], rows)


def _site_response(result: SiteResponse, plots: Mapping[str, bytes]) -> Iterator[Block]:
    yield Heading(_INPUT)
    yield facts(list(_response_input(result)))
    yield _table(response_tables.layer_table(result))
    yield Bullets(result.assumptions)
    yield Heading(_METHOD)
    yield Paragraph(
        text(
            "Shear waves travel vertically through {count} horizontal sublayers on an elastic half-space, and are "
            "solved in the frequency domain with the complex modulus G·(√(1 − 4ξ²) + 2iξ). The input is the motion of "
            "a rock outcrop. The site period is the column's first natural period on a rigid base. Pore pressure, "
            "liquefaction, slopes and basin effects are not modelled.",
            "Sóng cắt truyền thẳng đứng qua {count} phân lớp nằm ngang trên bán không gian đàn hồi, và được giải "
            "trong miền tần số với mô đun phức G·(√(1 − 4ξ²) + 2iξ). Đầu vào là chuyển động tại điểm lộ đá gốc. Chu "
            "kỳ nền là chu kỳ dao động riêng thứ nhất của cột đất trên đáy cứng. Không xét áp lực nước lỗ rỗng dư, "
            "hóa lỏng, mái dốc và hiệu ứng bồn trũng.",
            count=result.column.layer.size,
        )
    )
    if not result.request.linear:
        yield Paragraph(
            text(
                "By the equivalent-linear method, each sublayer's G and ξ follow {share} of its peak strain until "
                "none changes by more than {tolerance} %. The method is trusted up to peak strains of about {trusted} "
                "%, and does not hold beyond {largest} %.",
                "Theo phương pháp tuyến tính tương đương, G và ξ của mỗi phân lớp được lặp theo {share} lần biến dạng "
                "lớn nhất, đến khi không thay đổi quá {tolerance} %. Phương pháp tin cậy đến biến dạng khoảng "
                "{trusted} %, và không còn đúng khi vượt {largest} %.",
                share=EFFECTIVE_STRAIN,
                tolerance=100 * TOLERANCE,
                trusted=100 * TRUSTED_STRAIN,
                largest=100 * LARGEST_STRAIN,
            )
        )
    yield Heading(Text("At the surface", "Kết quả tại mặt đất"))
    yield _table(response_tables.record_table(result))
    caption = Text(
        "Spectra, and the surface's over the rock's", "Phổ phản ứng, và tỷ số giữa phổ mặt đất và phổ đá gốc"
    )
    yield Figure(caption, plots["spectra.png"])
    yield _table(response_tables.spectrum_table(result))
    yield Heading(Text("At depth", "Kết quả theo độ sâu"))
    yield Figure(Text("Profiles through the column", "Phân bố theo chiều sâu cột đất"), plots["profiles.png"])
    yield _table(response_tables.depth_table(result))
    yield Paragraph(
        Text(
            "The design strain is the mean of a direction's analyses where seven or more differ, and otherwise the "
            "largest (clause 4.3.3.4.3).",
            "Biến dạng thiết kế là trung bình các phân tích của một phương nếu có từ bảy giản đồ khác nhau; nếu không, "
            "lấy giá trị lớn nhất (điều 4.3.3.4.3).",
        )
    )
    yield Heading(Text("Files, and how to reproduce them", "Các tệp kết quả và cách tính lại"))
    yield Bullets(CONTENTS)
    yield Code(result.command)


def _response_input(result: SiteResponse) -> Iterator[tuple[Text, Text | str]]:
    yield Text("Borehole", "Hố khoan"), result.borehole.name
    if result.soil:
        s1 = Text(" It is likely S1.", " Nền có khả năng thuộc loại S1.") if result.soil.likely_s1 else ""
        yield Text("Ground type", "Loại nền"), phrase("{summary}{s1}", summary=result.soil.summary, s1=s1)
    rock = Text("Rock motions", "Chuyển động đá gốc")
    if result.suite is None:
        yield rock, Text("Files, not checked against a target", "Các tệp, chưa kiểm tra theo phổ mục tiêu")
        return
    hazard = result.suite.basis.hazard
    yield rock, headline(result.suite)
    if hazard.agr_g is None:
        yield Text("Target", "Phổ mục tiêu"), hazard.source
    else:
        template = "{agr} g ({source}); γI = {importance}"
        yield (
            phrase("agR"),
            phrase(template, agr=hazard.agr_g, source=hazard.source, importance=hazard.importance_factor),
        )


def _tunnel(result: TunnelResult, plots: Mapping[str, bytes]) -> Iterator[Block]:
    lining = result.lining
    yield Heading(_INPUT)
    yield facts(
        [
            (Text("Radius to mid-thickness, r", "Bán kính trục vỏ hầm, r"), phrase("{it} m", it=lining.radius_m)),
            (Text("Thickness, t", "Chiều dày vỏ, t"), phrase("{it} m", it=lining.thickness_m)),
            (
                Text("The lining's El and νl", "El và νl của vỏ hầm"),
                phrase("{e} MPa; {nu}", e=lining.modulus_mpa, nu=lining.poisson),
            ),
            (Text("Moment of inertia, I", "Mô men quán tính, I"), phrase("{it:.4g} m⁴/m", it=lining.ring.inertia)),
        ]
    )
    yield Bullets([note for note in result.notes if note != SEISMIC_ONLY])
    yield Heading(Text("Forces", "Nội lực"))
    yield Paragraph(SEISMIC_ONLY)
    yield from map(_table, result.tables())
    caption = Text(
        "Forces round the ring; they reverse with the shaking", "Nội lực dọc chu vi vỏ; nội lực đổi dấu theo dao động"
    )
    yield Figure(caption, plots["tunnel.png"])
    yield Heading(_METHOD)
    yield Paragraph(
        Text(
            "The free-field shear strain γ ovals a thin elastic ring in uniform elastic ground (Em, ν), in plane "
            "strain. The formulas are Wang's (1993), and for the moment with no slip those of Park and others (2009). "
            "Bending along the tunnel, fault rupture and liquefaction are not covered.",
            "Biến dạng cắt γ của nền tự do làm méo ô van một vành mỏng đàn hồi trong nền đàn hồi đồng nhất (Em, ν), "
            "theo bài toán biến dạng phẳng. Các công thức theo Wang (1993); riêng mô men khi không trượt theo Park và "
            "cộng sự (2009). Không xét uốn dọc trục hầm, đứt gãy và hóa lỏng.",
        )
    )
    yield Bullets(
        [
            phrase("F = Em·(1 − νl²)·r³/(6·El·I·(1 + ν)); C = Em·(1 − νl²)·r/(El·t·(1 + ν)·(1 − 2ν)); G = Em/(2 + 2ν)"),
            phrase(
                "{contact}: M = 4·(1 − ν)·G·γ·r²/(2F + 5 − 6ν); N = M/r; V = 2M/r",
                contact=Text("Full slip", "Trượt hoàn toàn"),
            ),
            phrase(
                "{contact}: M = 2·(1 − ν)·(2 + (1 − 2ν)·C)·G·γ·r²/Δ; N = K2·G·γ·r; V = 2M/r",
                contact=Text("No slip", "Không trượt"),
            ),
            phrase("K2 = 1 + (F·(1 − 2ν)·(1 − C) − (1 − 2ν)²/2 + 2)/Δ"),
            phrase("Δ = F·(3 − 2ν + (1 − 2ν)·C) + C·(5/2 − 8ν + 6ν²) + 6 − 8ν"),
        ]
    )
