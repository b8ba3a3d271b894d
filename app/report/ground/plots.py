"""Plots of a site response, and of the forces round a tunnel's lining."""

import io
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from app.report.plots.canvas import drawing, label_axes
from app.report.plots.chart import GREY, NAVY, RED, WIDTH_INCHES, tick_label
from app.report.wording import PERIOD
from app.values.ground.response_tables import AMPLIFICATION, DAMPING, DEPTH, MODULUS_RATIO, status_line
from app.values.ground.site_response import Analysis, SiteResponse
from app.values.ground.tunnel import FORCES, FULL_SLIP, NO_SLIP, TunnelResult
from engine.ground.response import TRUSTED_STRAIN
from engine.motion import Floats
from engine.text import Language, Text, text
from engine.units import G

_PERIODS_S = (0.01, 10.0)
_LINES = {"X": "-", "Y": "--"}
_ROCK = "#8c5a2b"


def plots_of(result: SiteResponse | TunnelResult, language: Language) -> dict[str, bytes]:
    """PNG files by name."""
    with drawing():
        if isinstance(result, TunnelResult):
            return {"tunnel.png": _lining(result, language)}
        return {"spectra.png": _spectra(result, language), "profiles.png": _profiles(result, language)}


def _figure(height: float, alarm: Text | None, language: Language) -> Figure:
    figure = Figure((WIDTH_INCHES, height), layout="constrained")
    FigureCanvasAgg(figure)
    if alarm:
        figure.suptitle(alarm.in_language(language), color=RED, fontweight="bold")
    return figure


def _png(figure: Figure, language: Language, legend_of: Axes) -> bytes:
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: tick_label(value + 0.0, language)))
    handles, labels = legend_of.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=3 if len(labels) > 4 else 4)
    saved = io.BytesIO()
    figure.savefig(saved, format="png", dpi=200)
    return saved.getvalue()


def _mean_of(what: Text, direction: str, result: SiteResponse, language: Language) -> str:
    return what.in_language(language) + f", {direction}" * (len(result.directions) > 1)


def _spectra(result: SiteResponse, language: Language) -> bytes:
    figure = _figure(3.2, None if result.usable else status_line(result), language)
    spectra, ratios = figure.subplots(1, 2, width_ratios=(3, 2))
    periods = result.periods_s[1:]
    for number, each in enumerate(result.analyses):
        name = Text("Surface, each analysis", "Mặt đất, từng phân tích").in_language(language) * (number == 0)
        spectra.plot(periods, each.surface_psa_g[1:], color=GREY, linewidth=0.5, label=name)
        ratios.plot(periods, (each.surface_psa_g / each.rock_psa_g)[1:], color=GREY, linewidth=0.5)
    for one in result.directions:
        for values, colour, what in (
            (one.surface_psa_g, NAVY, Text("Surface, mean", "Mặt đất, trung bình")),
            (one.rock_psa_g, _ROCK, Text("Rock, mean", "Đá gốc, trung bình")),
        ):
            label = _mean_of(what, one.direction, result, language)
            spectra.plot(periods, values[1:], _LINES[one.direction], color=colour, label=label)
        ratios.plot(periods, (one.surface_psa_g / one.rock_psa_g)[1:], _LINES[one.direction], color=NAVY)
    if code := result.code_spectrum:
        name = text("Code, ground {it}", "Tiêu chuẩn, nền loại {it}", it=code.ground).in_language(language)
        spectra.plot(periods, code.acceleration(periods) / G, color=RED, linewidth=1, label=name)
    for axes, title in ((spectra, Text("PSA at 5 % damping (g)", "PSA, tỷ số cản 5 % (g)")), (ratios, AMPLIFICATION)):
        label_axes(axes, language, _PERIODS_S)
        axes.set(xlabel=PERIOD.in_language(language), ylabel=title.in_language(language), ylim=(0, None))
    ratios.set_xticks([0.01, 0.1, 1, 10])
    return _png(figure, language, spectra)


def _profiles(result: SiteResponse, language: Language) -> bytes:
    figure = _figure(4.0, None if result.usable else status_line(result), language)
    column = result.column
    velocity, *panels = figure.subplots(1, 5, sharey=True)
    velocity.stairs(column.vs, column.edges, orientation="horizontal", baseline=None, color=_ROCK, linewidth=1.5)
    velocity.set(xlabel="Vs (m/s)", ylabel=DEPTH.in_language(language), ylim=(column.depth, 0))
    quantities: list[tuple[Text, Callable[[Analysis], Floats]]] = [
        (Text("Peak strain (%)", "Biến dạng cắt (%)"), lambda each: 100 * each.response.profile.peak_strain),
        (Text("Peak accel. (g)", "Gia tốc đỉnh (g)"), lambda each: each.response.profile.peak_acceleration / G),
        (MODULUS_RATIO, lambda each: each.response.profile.modulus_ratio),
        (DAMPING, lambda each: 100 * each.response.profile.damping),
    ]
    for axes, (title, value) in zip(panels, quantities, strict=True):
        for number, each in enumerate(result.analyses):
            name = Text("Each analysis", "Từng phân tích").in_language(language) * (number == 0)
            axes.plot(value(each), column.middles, color=GREY, linewidth=0.5, label=name)
        for one in result.directions:
            name = _mean_of(Text("Mean", "Trung bình"), one.direction, result, language)
            axes.plot(one.mean(value), column.middles, _LINES[one.direction], color=NAVY, linewidth=1.2, label=name)
        axes.set_xlabel(title.in_language(language))
    if max(each.peak_strain for each in result.analyses) > TRUSTED_STRAIN:
        name = Text("The method is trusted up to here", "Giới hạn tin cậy của phương pháp").in_language(language)
        panels[0].axvline(100 * TRUSTED_STRAIN, color=RED, linewidth=0.8, label=name)
    for axes in figure.axes:
        axes.set_xlim(0, 1.05 * axes.get_xlim()[1])
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    return _png(figure, language, panels[0])


def _lining(result: TunnelResult, language: Language) -> bytes:
    figure = _figure(2.3, None if result.usable else result.headline, language)
    panels, forces, angles = figure.subplots(1, 3), result.forces, np.linspace(0, 360, 181)
    shapes = np.sin(np.radians(2 * angles)), np.cos(np.radians(2 * angles)), np.sin(np.radians(2 * angles))
    for axes, title, shape, slipping, bonded in zip(
        panels, FORCES.values(), shapes, forces.full_slip, forces.no_slip, strict=True
    ):
        axes.plot(angles, slipping * shape, color=NAVY, label=FULL_SLIP.in_language(language))
        axes.plot(angles, bonded * shape, "--", color=RED, label=NO_SLIP.in_language(language))
        axes.set(xlim=(0, 360), xticks=range(0, 361, 90), ylabel=title.in_language(language))
        axes.set_xlabel(Text("Angle from the crown (°)", "Góc tính từ đỉnh hầm (°)").in_language(language))
    return _png(figure, language, panels[0])
