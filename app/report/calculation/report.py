"""The calculation report (thuyết minh tính toán) of a suite."""

from collections.abc import Mapping, Sequence

from app.report.calculation import basis, closing, methods, records, rules
from app.report.calculation.appendix import appendix
from app.report.document.content import Report
from app.report.document.html import html_page
from app.report.document.word import word_document
from app.report.plots.spectra import plot_spectra
from app.report.wording import phrase, verdict_line
from app.values.suites.review import warnings_of
from app.values.suites.suite import Suite
from engine.text import Language, Text

_SUBTITLES = {
    "selected": Text("Selection and scaling of accelerograms", "Lựa chọn và hiệu chỉnh giản đồ gia tốc"),
    "checked": Text("Check of a suite of accelerograms", "Kiểm tra bộ giản đồ gia tốc"),
    "matched": Text("Spectral matching of accelerograms", "Khớp giản đồ gia tốc theo phổ mục tiêu"),
    "generated": Text("Generation of artificial accelerograms", "Tạo giản đồ gia tốc nhân tạo"),
}


def report_files(suite: Suite, series_files: Mapping[str, bytes], language: Language) -> dict[str, bytes]:
    """Both reports and the plot of spectra, by file name. `series_files` are the suite's own, for their checksums."""
    plots = plot_spectra(suite, language)
    report = _report(suite, series_files, plots.each, language)
    return {"spectra.png": plots.together, "report.html": html_page(report), "report.docx": word_document(report)}


def _report(suite: Suite, series_files: Mapping[str, bytes], spectra: Sequence[bytes], language: Language) -> Report:
    warnings = warnings_of(suite)
    return Report(
        language,
        Text("Calculation report", "Thuyết minh tính toán"),
        _SUBTITLES[suite.kind],
        phrase("{verdict} · giatoc {version}", verdict=verdict_line(suite), version=suite.version),
        [
            rules.banner(suite, warnings),
            *basis.site_section(suite.basis.hazard),
            *basis.target_section(suite.basis),
            *basis.band_section(suite.basis),
            *rules.rules_section(suite),
            *records.records_section(suite),
            *records.spectra_section(suite, spectra),
            *methods.method_section(suite),
            *closing.design_value_section(suite),
            *closing.warnings_section(warnings),
            *closing.credits_section(suite),
            *closing.reproduction_section(suite, series_files),
            *appendix(suite, language),
        ],
    )
