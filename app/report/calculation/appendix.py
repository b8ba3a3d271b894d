"""The plots of every component."""

from collections.abc import Iterator, Sequence

from app.report.document.content import Block, Figure, Heading, Paragraph
from app.report.plots.artificial import plot_artificial
from app.report.plots.histories import plot_history
from app.report.readings import Component, components_of
from app.values.suites.suite import Suite
from engine.parallel import map_in_threads
from engine.text import Language, Text, join_texts, text

_HISTORIES = Text(
    "Velocity and displacement are integrated from rest, with no further correction. The Husid curve is the share of "
    "the Arias intensity reached, with lines at 5 % and 95 %.",
    "Vận tốc và chuyển vị được tích phân từ trạng thái nghỉ, không hiệu chỉnh thêm. Đường Husid là tỷ lệ tích lũy "
    "của cường độ Arias, với hai đường gióng tại 5 % và 95 %.",
)
_TARGET = Text(
    "The red line is the target, and the band is shaded.", "Đường đỏ là phổ mục tiêu; vùng tô là dải kiểm tra."
)
_SEEDS = Text(
    "Grey is the scaled seed before matching, and blue the series after it.",
    "Đường xám là bản ghi gốc đã nhân hệ số, trước khi khớp phổ; đường xanh là giản đồ sau khi khớp phổ.",
)


def appendix(suite: Suite, language: Language) -> Iterator[Block]:
    components = components_of(suite)
    spectra = _spectra(suite, [each for each in components if each.is_fitted], language)
    yield Heading(Text("Appendix. Plots of each accelerogram", "Phụ lục. Biểu đồ của từng giản đồ"), appendix=True)
    keys = [_HISTORIES, *[_TARGET] * bool(spectra), *[_SEEDS] * any(each.seed for each in components)]
    yield Paragraph(join_texts(keys))
    histories = map_in_threads(lambda each: plot_history(each.series, each.seed, language), components)
    for each, picture in zip(components, histories, strict=True):
        name = each.trace.name
        caption = text(
            "{name}: {record}, scale factor {factor:.6g}",
            "{name}: {record}, hệ số tỷ lệ {factor:.6g}",
            name=name,
            record=each.chosen.name,
            factor=each.series.scale_factor,
        )
        yield Figure(caption, picture)
        if name in spectra:
            caption = text(
                "{name}: response spectrum and Fourier amplitudes{when}",
                "{name}: phổ phản ứng và phổ biên độ Fourier{when}",
                name=name,
                when=Text(", before and after matching", ", trước và sau khi khớp phổ") if each.seed else "",
            )
            yield Figure(caption, spectra[name])


def _spectra(suite: Suite, components: Sequence[Component], language: Language) -> dict[str, bytes]:
    pictures: dict[str, bytes] = {}
    for requirement in suite.basis.criteria.directions:
        if acting := [each for each in components if each.series.direction == requirement.direction]:
            plotted = plot_artificial([(each.series.motion, each.seed) for each in acting], requirement, language)
            pictures |= {each.trace.name: picture for each, picture in zip(acting, plotted, strict=True)}
    return pictures
