"""How the records were chosen and scaled, or, for a checked suite, how its files were read."""

from collections.abc import Iterator

from app.report.calculation.records import NUMBER, SERIES
from app.report.document.content import Block, Bullets, Column, Paragraph, Table, Words, facts
from app.report.readings import components_of, is_supplied
from app.report.wording import number, per_record_lines, phrase
from app.values.selection.request import DEFAULT_SCALE, LOW_SCALE, SelectionRequest
from app.values.suites.suite import Stated, Suite
from catalog.model.filters import QUANTITIES, range_in_words
from engine.text import Text, join_texts, text
from engine.units import G

_METHODS = {
    "optimal": Text(
        "The records and their scale factors were chosen together, to minimise δ² of the mean spectrum plus 0.05 times "
        "the mean δ² of the single spectra, while meeting the rules. For each set of records the best factors solve a "
        "quadratic programme; from several random starts, one record at a time was swapped until no swap helped.",
        "Bản ghi và hệ số tỷ lệ được chọn đồng thời để cực tiểu hóa tổng của δ² của phổ trung bình và 0,05 lần trung "
        "bình δ² của từng phổ, mà vẫn thỏa mãn các điều kiện. Với mỗi nhóm bản ghi, các hệ số tốt nhất là nghiệm của "
        "một bài toán quy hoạch toàn phương; từ nhiều điểm xuất phát ngẫu nhiên, từng bản ghi được thay lần lượt cho "
        "đến khi không cải thiện được nữa.",
    ),
    "two-step": Text(
        "Two-step scaling. The records whose ratios target / spectrum have the smallest coefficient of variation over "
        "the band were taken. The factor f1 is the mean of those ratios; f2 then lifts the suite to the rules.",
        "Nhân tỷ lệ hai bước. Chọn các bản ghi có tỷ số phổ mục tiêu / phổ bản ghi ít phân tán nhất trong dải (hệ số "
        "biến thiên nhỏ nhất). Hệ số f1 là trung bình của các tỷ số đó; hệ số f2 nâng bộ giản đồ lên để thỏa mãn các "
        "điều kiện.",
    ),
    **{
        method: text(
            "Each record was scaled to the target's {measure}, and the records were chosen to meet the rules.",
            "Từng bản ghi được nhân tỷ lệ theo {measure} của phổ mục tiêu; các bản ghi được chọn sao cho thỏa mãn "
            "các điều kiện.",
            measure=name,
        )
        for method, name in (("pga", "PGA"), ("pgv", "PGV"), ("sa-t1", "Sa(T1)"))
    },
}
_FILLS = {
    "none": Text("none: the catalog's records only", "không: chỉ dùng bản ghi trong thư viện"),
    "match": Text("matched records", "bản ghi khớp phổ"),
    "generate": Text("generated records", "bản ghi nhân tạo"),
    "auto": Text("matched or generated records", "bản ghi khớp phổ hoặc nhân tạo"),
    "simulate": Text("simulated records", "bản ghi mô phỏng"),
    "best": Text(
        "the least altered that serve: simulated, then matched, then generated records",
        "loại ít bị biến đổi nhất mà vẫn đáp ứng: mô phỏng, rồi đến khớp phổ, rồi đến nhân tạo",
    ),
}
_STATED: dict[Stated | None, Text] = {
    "file": Text("in the file", "ghi trong tệp"),
    "option": Text("given for all files", "khai báo chung"),
    "sheet": Text("given for this file", "khai báo riêng"),
    None: Text("none given", "không khai báo"),
}


def selection_blocks(suite: Suite) -> Iterator[Block]:
    if suite.request:
        yield Paragraph(_METHODS[suite.request.method], Text("Selection.", "Lựa chọn."))
        yield facts(list(_limits(suite.request)))
    numbered = list(enumerate(suite.records, 1))
    if scenarios := [(index, phrase("{name}", name=each.scenario)) for index, each in numbered if each.scenario]:
        yield Paragraph(Text("Ranges of magnitude and distance:", "Các kịch bản về độ lớn và khoảng cách:"))
        yield Bullets(per_record_lines(scenarios))
    yield from _two_steps(suite)
    yield from _files(suite)


def _limits(request: SelectionRequest) -> Iterator[tuple[Text, Words]]:
    usual = text(
        "{usual}, or {low} where that fails or overshoots",
        "{usual}, hoặc {low} nếu không đạt hay vượt phổ quá nhiều",
        usual=range_in_words(DEFAULT_SCALE),
        low=range_in_words(LOW_SCALE),
    )
    scale = request.limits.scale
    yield Text("Scale factors allowed", "Hệ số tỷ lệ cho phép"), range_in_words(scale) if scale else usual
    yield Text("Most records of one earthquake", "Số bản ghi tối đa của một trận động đất"), str(request.max_per_event)
    for name, bounds in request.filters.ranges.items():
        quantity = QUANTITIES[name]
        yield quantity.label, phrase("{range} {unit}", range=range_in_words(bounds), unit=quantity.unit)
    if source := request.source:
        yield (
            Text("Source", "Nguồn động đất"),
            text(
                "M {magnitude}, {depth_km} km deep, {distance_km} km away",
                "M {magnitude}; độ sâu {depth_km} km; cách chấn tâm {distance_km} km",
                **vars(source),
            ),
        )
    for label, names in (
        (Text("Records pinned", "Bản ghi được ghim"), request.pinned),
        (Text("Records excluded", "Bản ghi bị loại trừ"), request.excluded),
    ):
        if names:
            yield label, ", ".join(map(str, names))
    if request.suited:
        yield Text("Suited records only", "Chỉ dùng bản ghi phù hợp"), Text("yes", "có")
    yield Text("Records that may be added", "Bản ghi được phép bổ sung"), _FILLS[request.fill]
    yield Text("Random seed", "Số khởi tạo ngẫu nhiên"), str(request.seed)


def _two_steps(suite: Suite) -> Iterator[Block]:
    rows: list[list[Words]] = [
        [
            str(index),
            chosen.name,
            *(number(value, ".4f") for value in (row.standard_deviation, row.variation, row.f1, row.f2)),
            number(chosen.scale_factor, ".6g"),
        ]
        for index, chosen in enumerate(suite.records, 1)
        if (row := chosen.two_step)
    ]
    if rows:
        columns = (
            NUMBER,
            Column(Text("Record", "Bản ghi"), 6, "left"),
            Column(Text("Standard deviation", "Độ lệch chuẩn"), 1.8),
            Column(Text("Coeff. of variation", "Hệ số biến thiên"), 1.8),
            Column(Text("f1 (mean ratio)", "f1 (tỷ số trung bình)"), 2),
            Column(phrase("f2"), 1.5),
            Column(Text("f1·f2, rounded up", "f1·f2, làm tròn lên"), 2),
        )
        yield Table(Text("Two-step scaling", "Nhân tỷ lệ hai bước"), columns, rows)


def _files(suite: Suite) -> Iterator[Block]:
    if not is_supplied(suite):
        return
    yield Paragraph(
        Text(
            "The accelerograms were supplied by the user, and nothing was selected here. The verdict holds only if the "
            "analysis takes each file with the same unit, time step and factor.",
            "Các giản đồ do người dùng cung cấp, không qua bước lựa chọn nào. Kết luận chỉ đúng khi phân tích dùng "
            "từng tệp với đúng đơn vị, bước thời gian và hệ số tỷ lệ như khi kiểm tra.",
        ),
        Text("The files.", "Các tệp."),
    )
    rows: list[list[Words]] = [
        [
            each.trace.name,
            source.file,
            _stated(source.unit.replace("2", "²"), source.unit_from),
            _stated(number(each.series.motion.dt, ".6g"), source.step_from),
            _stated(number(each.series.scale_factor, ".6g"), source.factor_from),
            number(each.series.motion.duration, ".2f"),
            number(each.series.motion.pga / G, ".4f"),
        ]
        for each in components_of(suite)
        if (source := each.series.source)
    ]
    if rows:
        columns = (
            SERIES,
            Column(Text("File", "Tệp"), 4.3, "left"),
            Column(Text("Unit", "Đơn vị"), 2.6, "center"),
            Column("Δt (s)", 2.6, "center"),
            Column(Text("Scale factor", "Hệ số tỷ lệ"), 2.6, "center"),
            Column(Text("Length (s)", "Thời lượng (s)"), 1.4),
            Column("PGA (g)", 1.4),
        )
        yield Table(Text("How each file was read", "Cách đọc từng tệp"), columns, rows)


def _stated(value: Words, where: Stated | None) -> Text:
    return join_texts([phrase("{it}", it=value), phrase("({it})", it=_STATED[where])])
