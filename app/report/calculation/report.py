"""The calculation report (thuyết minh tính toán) of a suite."""

from collections.abc import Iterator, Mapping

from app.report.calculation import basis, closing, records, review, rules
from app.report.calculation.analysis import analysis_section
from app.report.calculation.appendix import appendix
from app.report.calculation.derivations import derivation_blocks
from app.report.calculation.repetition import repetition_blocks
from app.report.calculation.selection import selection_blocks
from app.report.calculation.title_block import title_fields, title_table
from app.report.document.content import Block, Bullets, Heading, Paragraph, Report
from app.report.document.html import html_page
from app.report.document.word import word_document
from app.report.plots.spectra import plot_spectra
from app.report.readings import is_surface_response
from app.report.wording import phrase, short_verdict
from app.values.suites.review import headline
from app.values.suites.suite import Suite
from app.values.suites.title_block import TitleBlock
from engine.text import Language, Text

_SUBTITLES = {
    "selected": Text("Selection and scaling of accelerograms", "Lựa chọn và nhân tỷ lệ giản đồ gia tốc"),
    "checked": Text("Check of a suite of accelerograms", "Kiểm tra bộ giản đồ gia tốc"),
    "matched": Text("Spectral matching of accelerograms", "Khớp phổ giản đồ gia tốc"),
    "generated": Text("Generation of artificial accelerograms", "Tạo giản đồ gia tốc nhân tạo"),
}


def report_files(
    suite: Suite, series_files: Mapping[str, bytes], language: Language, block: TitleBlock, template: bytes | None
) -> dict[str, bytes]:
    """Both reports and the plot of spectra, by file name. `series_files` are the suite's own, for their checksums."""
    plots, fields = plot_spectra(suite, language), title_fields(block)
    report = Report(
        language,
        Text("Calculation report", "Thuyết minh tính toán"),
        _subtitle(suite),
        phrase("{verdict} · giatoc {version}", verdict=short_verdict(suite), version=suite.version),
        [
            title_table(fields),
            rules.banner(suite),
            *review.review_section(suite),
            *basis.site_section(suite.basis.hazard),
            *basis.target_section(suite.basis),
            *basis.band_section(suite.basis),
            *rules.rules_section(suite),
            *records.records_section(suite),
            *records.spectra_section(suite, plots.each),
            *review.damping_blocks(suite),
            *_method_section(suite),
            *analysis_section(suite),
            *closing.credits_section(suite),
            *closing.reproduction_section(suite, series_files),
            *closing.conclusion(suite, block),
            *appendix(suite, language),
        ],
        fields | {"verdict": headline(suite)},
    )
    documents = {"report.html": html_page(report), "report.docx": word_document(report, template)}
    return {"spectra.png": plots.together} | documents


def _subtitle(suite: Suite) -> Text:
    if is_surface_response(suite):
        return Text("Accelerograms at the ground's surface", "Giản đồ gia tốc tại mặt đất")
    if suite.kind == "generated" and all(each.record.origin == "simulated" for each in suite.records):
        return Text("Simulation of accelerograms", "Mô phỏng giản đồ gia tốc")
    return _SUBTITLES[suite.kind]


def _method_section(suite: Suite) -> Iterator[Block]:
    yield Heading(Text("Method", "Phương pháp"))
    yield from selection_blocks(suite)
    if suite.notes:
        yield Paragraph(Text("", ""), Text("Assumptions and notes.", "Giả thiết và ghi chú."))
        yield Bullets(suite.notes)
    yield from derivation_blocks(suite)
    yield from repetition_blocks(suite)
