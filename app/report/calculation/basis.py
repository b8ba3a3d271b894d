"""The site, the target spectra with their formulas, and the bands."""

from collections.abc import Iterator

from app.report.document.content import Block, Bullets, Column, Heading, Paragraph, Table, Words, facts
from app.report.wording import COMBINATIONS, number, phrase
from app.values.site.basis import Basis
from app.values.site.site import Hazard
from engine.site.target import ANNEX_A_END_S, CodeSpectrum, TableSpectrum
from engine.text import Text, fold, text
from engine.units import G

DIRECTION = Column(Text("Dir.", "Phương"), 1.4, "center")

_CODE_SPECTRUM_END_S = 4.0
_MOST_TARGET_ROWS = 120
_FORMULA_COLUMNS = (
    Column(Text("Periods", "Khoảng chu kỳ"), 1, "center"),
    Column(Text("Ordinate", "Tung độ phổ"), 3, "left"),
)
_HORIZONTAL_FORMULAS = (
    ("0 ≤ T ≤ TB", "Se(T) = ag·S·[1 + (T/TB)·({peak}·η − 1)]"),
    ("TB ≤ T ≤ TC", "Se(T) = ag·S·η·{peak} = {plateau:.4f} g"),
    ("TC ≤ T ≤ TD", "Se(T) = ag·S·η·{peak}·TC/T"),
    ("T ≥ TD", "Se(T) = ag·S·η·{peak}·TC·TD/T²"),
)


def site_section(hazard: Hazard) -> Iterator[Block]:
    yield Heading(Text("Site and seismic action", "Địa điểm và tác động động đất"))
    rows: list[tuple[Text, Words]] = [(Text("Standard", "Tiêu chuẩn áp dụng"), hazard.standard)]
    if hazard.site.name and not set(fold(hazard.site.name).split()) <= set(fold(hazard.district or "").split()):
        rows.append((Text("Address, as given", "Địa chỉ được khai báo"), hazard.site.name))
    if hazard.district:
        rows.append((Text("Location", "Địa điểm xây dựng"), hazard.district))
    if hazard.site.ground:
        rows.append((Text("Ground type", "Loại nền đất"), hazard.site.ground))
    if isinstance(hazard.horizontal, CodeSpectrum):
        rows += _accelerations(hazard, hazard.horizontal)
    else:
        rows.append((Text("Source of the target", "Nguồn phổ mục tiêu"), hazard.source))
    yield facts(rows)
    if notes := [*hazard.notes, *_caveats(hazard)]:
        yield Bullets(notes)


def _accelerations(hazard: Hazard, target: CodeSpectrum) -> Iterator[tuple[Text, Words]]:
    yield (
        Text("Reference peak ground acceleration agR", "Đỉnh gia tốc nền tham chiếu agR"),
        phrase("{agr} g ({source})", agr=hazard.agr_g, source=hazard.source),
    )
    if hazard.other_agr_g is not None:
        yield (
            Text("agR by another source, not used", "agR theo nguồn khác, không sử dụng"),
            phrase("{agr} g ({source})", agr=hazard.other_agr_g, source=hazard.other_source),
        )
    factor, named, meaning = hazard.importance_factor, hazard.site.importance_class, hazard.site.importance_meaning
    yield (
        Text("Importance factor γI", "Hệ số tầm quan trọng γI"),
        text("{factor} (class {named}: {it})", "{factor} (cấp {named}: {it})", factor=factor, named=named, it=meaning)
        if named
        else number(factor),
    )
    yield (
        Text("Design ground acceleration ag = γI·agR", "Gia tốc nền thiết kế ag = γI·agR"),
        phrase("{ag:.4g} g = {si:.4g} m/s²", ag=target.ag_g, si=target.ag_g * G),
    )
    yield Text("Spectrum type", "Loại phổ"), text("Type {kind}", "Loại {kind}", kind=target.spectrum_type)


def _caveats(hazard: Hazard) -> Iterator[Text]:
    if hazard.site.edition == 2025:
        yield Text(
            "Clause numbers are those of TCVN 9386:2012; the rules for a suite have the same in both editions. The "
            "importance factors and spectrum types of the 2025 edition come from a transcription that was not checked "
            "against the official print: confirm them.",
            "Số hiệu các điều ghi theo TCVN 9386:2012; các điều về bộ giản đồ có cùng số hiệu ở cả hai bản. Hệ số tầm "
            "quan trọng và loại phổ của bản 2025 lấy từ một bản chép lại, chưa đối chiếu với bản in chính thức: cần "
            "xác nhận lại.",
        )
    if "QCVN" in hazard.source.en:
        yield Text(
            "agR comes from a transcription of QCVN 02:2022 that was not checked against the official print: "
            "confirm it.",
            "Giá trị agR lấy từ một bản chép lại QCVN 02:2022, chưa đối chiếu với bản in chính thức: cần xác nhận lại.",
        )


def target_section(basis: Basis) -> Iterator[Block]:
    yield Heading(Text("Target spectrum", "Phổ phản ứng mục tiêu"))
    asked = basis.criteria.directions
    for vertical, name in ((False, Text("horizontal", "nằm ngang")), (True, Text("vertical", "thẳng đứng"))):
        if group := [each for each in asked if (each.direction == "Z") == vertical]:
            target, longest = group[0].target, max(each.band[1] for each in group)
            if isinstance(target, TableSpectrum):
                yield from _tabulated(target, name)
            else:
                yield from _vertical(target, longest) if vertical else _horizontal(target, longest)


def _horizontal(target: CodeSpectrum, longest: float) -> Iterator[Block]:
    yield Paragraph(
        text(
            "The horizontal elastic response spectrum of clause 3.2.2.2, Type {kind}, for ground {ground} and 5 % "
            "viscous damping (η = 1), has S = {s}, TB = {tb} s, TC = {tc} s, TD = {td} s and ag·S = {pga:.4f} g.",
            "Phổ phản ứng đàn hồi theo phương nằm ngang (điều 3.2.2.2) loại {kind}, với nền loại {ground} và tỷ số cản "
            "5 % (η = 1), có S = {s}; TB = {tb} s; TC = {tc} s; TD = {td} s và ag·S = {pga:.4f} g.",
            kind=target.spectrum_type,
            ground=target.ground,
            pga=target.pga / G,
            **target.shape._asdict(),
        )
    )
    formulas, te = [*_HORIZONTAL_FORMULAS], target.shape.te
    if te is not None and longest > _CODE_SPECTRUM_END_S:
        formulas[-1:] = [
            ("TD ≤ T ≤ TE", formulas[-1][1]),
            ("TE < T ≤ TF", "Se(T) = (2π/T)²·dg·[{peak}·η + (T − TE)/(TF − TE)·(1 − {peak}·η)]"),
            ("T > TF", "Se(T) = (2π/T)²·dg"),
        ]
    values = {"peak": 2.5, "plateau": 2.5 * target.pga / G}
    rows = [(phrase(periods), phrase(formula, **values)) for periods, formula in formulas]
    yield Table(Text("The horizontal spectrum", "Biểu thức của phổ nằm ngang"), _FORMULA_COLUMNS, rows)
    yield from _long_periods(target, longest)


def _vertical(target: CodeSpectrum, longest: float) -> Iterator[Block]:
    yield Paragraph(
        text(
            "The vertical elastic response spectrum of clause 3.2.2.3 has avg = {s:.2f}·ag = {pga:.4f} g, "
            "TB = {tb} s, TC = {tc} s and TD = {td} s, with η = 1.",
            "Phổ phản ứng đàn hồi theo phương thẳng đứng (điều 3.2.2.3) có avg = {s:.2f}·ag = {pga:.4f} g; "
            "TB = {tb} s; TC = {tc} s và TD = {td} s, với η = 1.",
            pga=target.pga / G,
            **target.shape._asdict(),
        )
    )
    values = {"peak": number(3, ".1f"), "plateau": 3 * target.pga / G}
    rows = [
        (phrase(periods), phrase(formula.replace("Se", "Sve").replace("ag·S", "avg"), **values))
        for periods, formula in _HORIZONTAL_FORMULAS
    ]
    yield Table(Text("The vertical spectrum", "Biểu thức của phổ thẳng đứng"), _FORMULA_COLUMNS, rows)
    yield from _long_periods(target, longest)


def _long_periods(target: CodeSpectrum, longest: float) -> Iterator[Block]:
    if longest <= _CODE_SPECTRUM_END_S:
        return
    shape = target.shape
    if shape.te is None:
        how = Text("Its 1/T² branch is continued.", "Nhánh 1/T² được kéo dài cho phần này.")
    else:
        how = text(
            "It is continued by Annex A (informative), with TE = {te} s, TF = {tf} s and "
            "dg = 0.025·ag·S·TC·TD = {dg:.4f} m.",
            "Phần này lấy theo Phụ lục A (tham khảo), với TE = {te} s; TF = {tf} s và "
            "dg = 0,025·ag·S·TC·TD = {dg:.4f} m.",
            te=shape.te,
            tf=ANNEX_A_END_S,
            dg=0.025 * target.pga * shape.tc * shape.td,
        )
    yield Paragraph(
        text(
            "The band reaches beyond 4 s, where the code's spectrum ends. {how}",
            "Dải chu kỳ vượt quá 4 s, là giới hạn của phổ trong tiêu chuẩn. {how}",
            how=how,
        )
    )


def _tabulated(target: TableSpectrum, name: Text) -> Iterator[Block]:
    yield Paragraph(
        text(
            "The {name} target is the 5 % spectrum in {source}: {count} rows from {first} to {last} s, joined by "
            "straight lines and never extrapolated. Its peak ground acceleration, {pga:.4g} g, takes the place of the "
            "code's.",
            "Phổ mục tiêu theo phương {name} là phổ có tỷ số cản 5 % trong tệp {source}, gồm {count} điểm từ {first} "
            "đến {last} s, được nội suy tuyến tính và không ngoại suy. Đỉnh gia tốc nền {pga:.4g} g của phổ này được "
            "dùng thay cho giá trị theo tiêu chuẩn.",
            name=name,
            source=target.source,
            count=len(target.periods_s),
            first=target.periods_s[0],
            last=target.periods_s[-1],
            pga=target.pga_g,
        )
    )
    if len(target.periods_s) > _MOST_TARGET_ROWS:
        yield Paragraph(Text("Its rows are listed in suite.json.", "Các điểm của phổ được liệt kê trong suite.json."))
        return
    points = [(number(period), number(sa, ".4g")) for period, sa in zip(target.periods_s, target.sa_g, strict=True)]
    height = -(-len(points) // 4)
    points += [(phrase(""), phrase(""))] * (-len(points) % height)
    yield Table(
        text("The {name} target", "Phổ mục tiêu theo phương {name}", name=name),
        [Column("T (s)", 1), Column(phrase("Sa (g)"), 1)] * (len(points) // height),
        [[cell for point in points[line::height] for cell in point] for line in range(height)],
    )


def band_section(basis: Basis) -> Iterator[Block]:
    yield Heading(Text("Band of periods", "Dải chu kỳ kiểm tra"))
    yield Paragraph(
        Text(
            "Clause 3.2.3.1.2(4) compares the spectra from 0.2·T1 to 2·T1, where T1 is the fundamental period in the "
            "direction of the accelerogram. Shorter periods cover the higher modes, and longer ones the softening of "
            "the structure as it yields.",
            "Điều 3.2.3.1.2(4) yêu cầu so sánh phổ trong dải từ 0,2·T1 đến 2·T1, với T1 là chu kỳ cơ bản của kết cấu "
            "theo phương tác động của giản đồ. Phần chu kỳ ngắn xét đến các dạng dao động bậc cao; phần chu kỳ dài "
            "xét đến sự suy giảm độ cứng khi kết cấu chảy dẻo.",
        )
    )
    yield Table(
        Text("The bands", "Dải chu kỳ theo từng phương"),
        (
            DIRECTION,
            Column(Text("From (s)", "Từ (s)"), 1.5, "center"),
            Column(Text("To (s)", "Đến (s)"), 1.5, "center"),
            Column(Text("Basis", "Cơ sở"), 11, "left"),
        ),
        [
            (each, *(number(end, ".4g") for end in basis.structure.band(each)), basis.structure.band_reason(each))
            for each in basis.directions
        ],
    )
    if basis.acceptance.combination != "each":
        yield Paragraph(combination_line(basis))


def combination_line(basis: Basis) -> Text:
    pair = basis.criteria.requirements[0]
    return text(
        "By the user's choice, X and Y are judged together ({how}) against {multiple} times the target, from "
        "{low:.4g} to {high:.4g} s. The code itself judges each direction.",
        "Theo lựa chọn của người dùng, hai phương X và Y được kiểm tra chung ({how}) với {multiple} lần phổ mục tiêu, "
        "từ {low:.4g} đến {high:.4g} s. Tiêu chuẩn quy định kiểm tra riêng từng phương.",
        how=COMBINATIONS[basis.acceptance.combination],
        multiple=pair.multiple,
        low=pair.band[0],
        high=pair.band[1],
    )
