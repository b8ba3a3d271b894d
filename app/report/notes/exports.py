"""The note that goes with each export: what the files are, what to do with them, and which factor to enter."""

import textwrap
from collections.abc import Iterator, Sequence

from app.report.calculation.rules import breaches
from app.report.readings import components_of, is_surface_response
from app.report.wording import OUR_FIGURES, design_value_line, phrase, printable
from app.values.suites.review import cautions_of, headline
from app.values.suites.suite import Suite
from catalog.formats.export.layout import Program, Trace, plain_number
from catalog.formats.export.load_cases import load_cases, unit_factor
from engine.site.target import CodeSpectrum
from engine.text import Language, Text, text
from engine.units import G

Cells = tuple[list[str], list[list[object]]]

_HEADINGS = (
    Text("Name", "Tên"),
    Text("dt (s)", "dt (s)"),
    Text("Samples", "Số mẫu"),
    Text("Duration (s)", "Thời lượng (s)"),
    Text("PGA (g)", "PGA (g)"),
    Text("Factor applied", "Hệ số đã nhân"),
    Text("Record", "Bản ghi"),
    Text("Station", "Trạm"),
)
_STEP_HEADINGS = (
    Text("Analysis", "Phân tích"),
    Text("Number of steps", "Số bước"),
    Text("Step size (s)", "Độ dài bước (s)"),
    Text("Duration (s)", "Thời lượng (s)"),
)
_BOTH_SIGNS = Text(
    "The code applies the action with both signs (clause 4.3.3.4.1(7)): where the response depends on the sign, run "
    "each analysis again with the factor negative, and take the worse of the two as that analysis's result.",
    "Tiêu chuẩn yêu cầu xét tác động theo cả hai chiều (điều 4.3.3.4.1(7)): khi phản ứng phụ thuộc vào chiều, hãy chạy "
    "lại từng phân tích với hệ số âm và lấy kết quả bất lợi hơn làm kết quả của phân tích đó.",
)
_DECIMAL_MARK = Text(
    "The files, and the numbers in this note, have a decimal point. The program may read numbers by Windows' regional "
    "settings, and the Vietnamese ones have a decimal comma: 0.012 can then become 12. Set Decimal symbol to a point "
    "and Digit grouping symbol to a comma (Control Panel > Region > Additional settings) before starting it.",
    "Các tệp và các con số trong hướng dẫn này dùng dấu chấm thập phân. Phần mềm có thể đọc số theo thiết lập vùng của "
    "Windows, mà thiết lập Việt Nam dùng dấu phẩy thập phân: khi đó 0.012 có thể thành 12. Hãy đặt Decimal symbol là "
    "dấu chấm và Digit grouping symbol là dấu phẩy (Control Panel > Region > Additional settings) rồi mới nhập.",
)
_NEVER_OPENED = Text(
    "giatoc's files have never been opened in this program. After importing, compare each function's peak and length "
    "with the table below.",
    "Các tệp của giatoc chưa từng được mở thử trong phần mềm này. Sau khi nhập, hãy đối chiếu giá trị đỉnh và thời "
    "lượng của từng hàm với bảng dưới.",
)


def index_table(suite: Suite, language: Language, prefix: str = "") -> Cells:
    """Which record each exported name stands for."""
    rows: list[list[object]] = [
        [
            prefix + each.trace.name,
            each.series.motion.dt,
            each.series.motion.npts,
            round(each.series.motion.duration, 9),
            round(each.series.motion.pga / G, 6),
            float(f"{each.series.scale_factor:.6g}"),
            printable(each.chosen.name),
            printable(each.chosen.record.metadata.station or ""),
        ]
        for each in components_of(suite)
    ]
    return [heading.in_language(language) for heading in _HEADINGS], rows


def export_note(
    suite: Suite, program: Program, traces: Sequence[Trace], unit: str, language: Language, more: Sequence[Text] = ()
) -> bytes:
    """Numbers keep the decimal point in both languages, since they are typed into the program."""
    start = text(
        "Accelerograms for {program}. Unit of acceleration: {unit}. The scale factors are already applied: do not "
        "apply them again. Files with the same number act together in one analysis.",
        "Giản đồ gia tốc cho {program}. Đơn vị gia tốc: {unit}. Số liệu đã nhân hệ số tỷ lệ: không nhân lại. "
        "Các tệp cùng số thứ tự tác động đồng thời trong một lần phân tích.",
        program=program.title,
        unit=unit,
    )
    steps = [phrase("{number}. {step}", number=number, step=step) for number, step in enumerate(program.steps, 1)]
    body = [start, *steps, _factor(program, unit), *more, _level(suite, program.at_rock), _BOTH_SIGNS]
    body += [_DECIMAL_MARK] * program.reads_by_region + [_NEVER_OPENED] * program.is_untried
    tables = [_steps_table(traces, language), index_table(suite, language, traces[0].prefix)]
    return _note(suite, body, tables, language)


def integrals_note(suite: Suite, language: Language) -> bytes:
    remark = Text(
        "Ground velocity and displacement, in the unit that each file's first line gives. They are integrated from "
        "rest by the trapezoidal rule, with no correction, so look at the final displacement before driving a model "
        "with them. The scale factors are already applied. Factor to enter: 1, for a model in the same unit.",
        "Vận tốc và chuyển vị nền, theo đơn vị ghi ở dòng đầu mỗi tệp. Số liệu được tích phân theo quy tắc hình thang "
        "từ trạng thái nghỉ, không hiệu chỉnh, nên cần xem chuyển vị cuối trước khi gán cho mô hình. Số liệu đã nhân "
        "hệ số tỷ lệ. Hệ số cần nhập: 1, với mô hình dùng cùng đơn vị.",
    )
    return _note(suite, [remark, _level(suite, None)], [index_table(suite, language)], language)


def _note(suite: Suite, body: Sequence[Text], tables: Sequence[Cells], language: Language) -> bytes:
    """With a byte-order mark and Windows line ends, for Notepad."""
    paragraphs = [printable(each.in_language(language)) for each in (*_verdict(suite), *body)]
    lines = [line for paragraph in paragraphs for line in (*textwrap.wrap(paragraph, 100, break_on_hyphens=False), "")]
    for headings, rows in tables:
        cells = [headings, *([str(value) for value in row] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines += [*("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells), ""]
    return "\r\n".join(lines).encode("utf-8-sig")


def _verdict(suite: Suite) -> Iterator[Text]:
    yield headline(suite)
    yield from breaches(suite)
    yield design_value_line(suite)
    for each in cautions_of(suite):
        yield text("Caution ({label}): {it}", "Cảnh báo ({label}): {it}", label=each.label, it=each.advice)
    if cautions_of(suite):
        yield OUR_FIGURES


def _steps_table(traces: Sequence[Trace], language: Language) -> Cells:
    rows: list[list[object]] = [
        [case.name, case.steps, plain_number(case.step_s), plain_number(case.steps * case.step_s)]
        for case in load_cases(traces)
    ]
    return [heading.in_language(language) for heading in _STEP_HEADINGS], rows


def _factor(program: Program, unit: str) -> Text:
    factors = {length: plain_number(unit_factor(unit, length)) for length in ("m", "cm", "mm")}
    if program.factor_by == "nothing":
        return Text("Factor to enter: 1. The program reads the values as g.", "Hệ số cần nhập: 1. Phần mềm đọc theo g.")
    if program.factor_by == "dialog":
        return text(
            "The Scale Factor is an acceleration, since functions have no unit. It follows the unit of acceleration in "
            "the load case's dialog, NOT the model's unit of length: {m} (m/s2), {cm} (cm/s2), {mm} (mm/s2). A model "
            "drawn in metres may show mm/s2 there, and {m} is then a thousand times too small. Where the dialog shows "
            "no unit, look it up in the program's current units.",
            "Hàm không có đơn vị nên Scale Factor là một gia tốc. Hệ số này theo đơn vị gia tốc trong hộp thoại của "
            "trường hợp tải, KHÔNG theo đơn vị dài của mô hình: {m} (m/s2), {cm} (cm/s2), {mm} (mm/s2). Mô hình vẽ "
            "theo mét vẫn có thể hiện mm/s2 ở đó; khi ấy nhập {m} sẽ nhỏ đi một nghìn lần. Nếu hộp thoại không hiện "
            "đơn vị, hãy xem trong hệ đơn vị hiện hành của phần mềm.",
            **factors,
        )
    return text(
        "Factor to enter, by the model's unit of length, with time in seconds: {m} (m), {cm} (cm), {mm} (mm).",
        "Hệ số cần nhập, theo đơn vị dài của mô hình, với thời gian tính bằng giây: {m} (m), {cm} (cm), {mm} (mm). "
        "Dấu chấm ở đây là dấu thập phân.",
        **factors,
    )


def _level(suite: Suite, at_rock: Text | None) -> Text:
    """Where the motions act: only a suite for rock is an outcrop motion."""
    target = suite.basis.hazard.horizontal
    if is_surface_response(suite):
        return Text(
            "These are motions of the ground's surface, from a site response analysis. They are not for the base of a "
            "soil model: for that, take the analysis's `within` folder.",
            "Đây là chuyển động trên mặt đất, từ phân tích phản ứng nền. Không đặt chúng ở đáy mô hình có nền đất: khi "
            "ấy hãy dùng thư mục `within` của phân tích đó.",
        )
    if not isinstance(target, CodeSpectrum):
        return text(
            "These motions act where the site study's target does, at the surface or at rock: ask its author. Put "
            "under a soil model, a surface motion counts the soil twice.{rock}",
            "Các giản đồ này ứng với vị trí của phổ mục tiêu trong nghiên cứu địa điểm, trên mặt đất hoặc tại đá gốc: "
            "hãy hỏi đơn vị lập phổ. Nếu đặt chuyển động mặt đất ở đáy mô hình có nền đất, ảnh hưởng của đất bị tính "
            "hai lần.{rock}",
            rock=text(" For a target at rock: {it}", " Nếu phổ ứng với đá gốc: {it}", it=at_rock) if at_rock else "",
        )
    if target.ground == "A":
        return text(
            "The suite is for ground A, so these are rock outcrop motions.{rock}",
            "Bộ giản đồ ứng với nền loại A, nên đây là chuyển động tại điểm lộ đá gốc (outcrop).{rock}",
            rock=phrase(" {it}", it=at_rock) if at_rock else "",
        )
    return text(
        "The suite is for ground {ground}, so these are motions of the ground's surface, with the soil's effect in "
        "them. At the rock base of a soil model they would count the soil twice: for that, make a suite for ground A.",
        "Bộ giản đồ ứng với nền loại {ground}, nên đây là chuyển động trên mặt đất, đã kể đến ảnh hưởng của đất. Nếu "
        "đặt tại đá gốc ở đáy mô hình có nền đất, ảnh hưởng đó bị tính hai lần: khi ấy hãy lập bộ giản đồ cho nền "
        "loại A.",
        ground=target.ground,
    )
