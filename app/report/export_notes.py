"""The note that goes with each export: what the files are, what to do with them, and which factor to enter."""

import textwrap

from app.report.wording import printable, verdict_line
from app.values.suite import Suite
from catalog.formats.export.layout import Program, Trace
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


def traces_of(suite: Suite) -> list[Trace]:
    return [
        Trace(number, series.direction, series.motion)
        for number, record in enumerate(suite.records, 1)
        for series in record.series
    ]


def index_table(suite: Suite, language: Language) -> tuple[list[str], list[list[object]]]:
    """Which record each exported name stands for."""
    sources = [(chosen, series) for chosen in suite.records for series in chosen.series]
    rows: list[list[object]] = [
        [
            trace.name,
            trace.motion.dt,
            trace.motion.npts,
            round(trace.motion.duration, 9),
            round(trace.motion.pga / G, 6),
            float(f"{series.scale_factor:.6g}"),
            printable(chosen.name),
            printable(chosen.record.metadata.station or ""),
        ]
        for trace, (chosen, series) in zip(traces_of(suite), sources, strict=True)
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
    paragraphs = [verdict_line(suite).in_language(language), start.in_language(language)]
    paragraphs += [f"{number}. {step.in_language(language)}" for number, step in enumerate(program.steps, 1)]
    paragraphs.append(_factor(program, unit).in_language(language))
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
        "Hệ số cần nhập, theo đơn vị dài của mô hình: {m} (m), {cm} (cm), {mm} (mm).",
        **{length: f"{unit_in_si(unit) / unit_in_si(f'{length}/s2'):g}" for length in ("m", "cm", "mm")},
    )
