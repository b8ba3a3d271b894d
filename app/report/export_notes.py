"""The note that goes with each export: what the files are, what to do with them, and which factor to enter."""

import textwrap
from collections.abc import Sequence

from app.report.readings import components_of
from app.report.wording import design_value_line, phrase, printable, verdict_line
from app.values.suites.suite import Suite
from catalog.formats.export.layout import Program
from engine.text import Language, Text, text
from engine.units import G, unit_in_si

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


def index_table(suite: Suite, language: Language) -> tuple[list[str], list[list[object]]]:
    """Which record each exported name stands for."""
    rows: list[list[object]] = [
        [
            each.trace.name,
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


def export_note(suite: Suite, program: Program, unit: str, language: Language) -> bytes:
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
    return _note(suite, [start, *steps, _factor(program, unit)], language)


def integrals_note(suite: Suite, language: Language) -> bytes:
    remark = Text(
        "Ground velocity and displacement, in the unit that each file's first line gives. They are integrated from "
        "rest by the trapezoidal rule, with no correction, so look at the final displacement before driving a model "
        "with them. The scale factors are already applied. Factor to enter: 1, for a model in the same unit.",
        "Vận tốc và chuyển vị nền, theo đơn vị ghi ở dòng đầu mỗi tệp. Số liệu được tích phân theo quy tắc hình thang "
        "từ trạng thái nghỉ, không hiệu chỉnh, nên cần xem chuyển vị cuối trước khi gán cho mô hình. Số liệu đã nhân "
        "hệ số tỷ lệ. Hệ số cần nhập: 1, với mô hình dùng cùng đơn vị.",
    )
    return _note(suite, [remark], language)


def _note(suite: Suite, body: Sequence[Text], language: Language) -> bytes:
    """With a byte-order mark and Windows line ends, for Notepad."""
    paragraphs = [each.in_language(language) for each in (verdict_line(suite), design_value_line(suite), *body)]
    headings, rows = index_table(suite, language)
    cells = [headings, *([str(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    lines = [line for paragraph in paragraphs for line in (*textwrap.wrap(paragraph, 100, break_on_hyphens=False), "")]
    return "\r\n".join([*lines, *table, ""]).encode("utf-8-sig")


def _factor(program: Program, unit: str) -> Text:
    if not program.needs_factor:
        return Text("Factor to enter: 1. The program reads the values as g.", "Hệ số cần nhập: 1. Phần mềm đọc theo g.")
    return text(
        "Factor to enter, by the model's unit of length: {m} (m), {cm} (cm), {mm} (mm).",
        "Hệ số cần nhập, theo đơn vị dài của mô hình: {m} (m), {cm} (cm), {mm} (mm). Trong tệp này, dấu "
        "chấm là dấu thập phân.",
        **{length: f"{unit_in_si(unit) / unit_in_si(f'{length}/s2'):g}" for length in ("m", "cm", "mm")},
    )
