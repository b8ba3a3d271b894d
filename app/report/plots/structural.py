"""Plots of inelastic spectra, of a modal pushover analysis, and of responses over a suite."""

import io
import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from app.report.plots.canvas import drawing, tick_label
from app.report.wording import printable
from app.values.structural import StructuralResult
from app.values.structural.inelastic import QUANTITIES, InelasticResult
from app.values.structural.modal import METHODS, PushoverResult
from app.values.structural.responses import ResponseResult
from app.values.structural.tables import MM_PER_M
from engine.motion import Floats
from engine.structural.statistics import design_values
from engine.text import Language, Text, join_texts, text

# Okabe and Ito's colours, which colour-blind readers tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_BLUE, _RED = _COLOURS[:2]
_MOST_NAMED_ROWS = 30


def plots_of(result: StructuralResult, language: Language) -> dict[str, bytes]:
    """PNG files by name."""
    with drawing():
        if isinstance(result, InelasticResult):
            return {"inelastic.png": _inelastic(result, language)}
        if isinstance(result, PushoverResult):
            return {"mpa_curves.png": _curves(result, language), "mpa_demands.png": _demands(result, language)}
        return {"results.png": _responses(result, language)}


class _Page:
    """Panels in a grid, worded in one language."""

    def __init__(self, language: Language, panels: int, columns: int, height: float = 2.7) -> None:
        self.language: Language = language
        self._shape = (math.ceil(panels / columns), columns)
        self._figure = Figure(figsize=(7.5, height * self._shape[0] + 0.3), layout="constrained")
        FigureCanvasAgg(self._figure)

    def words(self, said: Text) -> str:
        return printable(said.in_language(self.language))

    def panel(self, title: Text, x: Text, y: Text, log_x: bool = False) -> Axes:
        axes = self._figure.add_subplot(*self._shape, len(self._figure.axes) + 1)
        axes.set_title(self.words(title))
        axes.set(xlabel=self.words(x), ylabel=self.words(y))
        if log_x:
            axes.set_xscale("log")
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.xaxis.set_minor_formatter(NullFormatter())
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: tick_label(value + 0.0, self.language)))
        return axes

    def png(self, suite_compliant: bool | None, *cautions: Text) -> bytes:
        if suite_compliant is False:
            cautions = (Text("The suite is NOT COMPLIANT.", "Bộ giản đồ KHÔNG ĐẠT yêu cầu."), *cautions)
        if cautions:
            self._figure.suptitle(self.words(join_texts(cautions)), color=_RED, fontweight="bold")
        saved = io.BytesIO()
        self._figure.savefig(saved, format="png", dpi=180)
        return saved.getvalue()


def _drawable(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def _inelastic(result: InelasticResult, language: Language) -> bytes:
    request = result.request
    keys = ("yield_strength_g" if request.constant == "ductility" else "ductility", "displacement_mm")
    page = _Page(language, 2 * len(result.directions), 2)
    marker = "o" if result.periods.size < 20 else ""
    for found in result.directions:
        names, label = found.excitation.names, found.excitation.label
        title = text("{label}: mean of {n} records", "{label}: trung bình {n} bản ghi", label=label, n=len(names))
        if len(names) == 1:
            title = text("{name}, {label}", "{name}, {label}", name=names[0][:40], label=label)
        for key in keys:
            axes = page.panel(title, Text("Period (s)", "Chu kỳ (s)"), QUANTITIES[key], log_x=True)
            values = _drawable(found.quantities()[key])
            for row, (level, colour) in enumerate(zip(request.levels, _COLOURS, strict=False)):
                axes.plot(result.periods, values[:, row].T, color=colour, linewidth=0.5, alpha=0.25)
                name = page.words(request.level_name(level))
                axes.plot(result.periods, values[:, row].mean(axis=0), color=colour, marker=marker, label=name)
            if key == "ductility" and np.nanmax(values, initial=0) > 20:
                numbers = axes.yaxis.get_major_formatter()
                axes.set_yscale("log")
                axes.yaxis.set(major_formatter=numbers, minor_formatter=NullFormatter())
            else:
                axes.set_ylim(bottom=0)
            axes.legend()
    return page.png(result.suite_compliant)


def _curves(result: PushoverResult, language: Language) -> bytes:
    page = _Page(language, len(result.responses), min(3, len(result.responses)))
    for response in result.responses:
        curve, fit = response.mode.pushover, response.bilinear
        axes = page.panel(
            text("Mode {n}: T = {t:.3g} s", "Dạng {n}: T = {t:.3g} s", n=response.mode.number, t=response.period),
            Text("Roof displacement (mm)", "Chuyển vị đỉnh (mm)"),
            Text("Base shear (kN)", "Lực cắt đáy (kN)"),
        )
        corners = np.array([0, min(fit.yield_roof, fit.end), fit.end])
        roofs = response.roof[np.isfinite(response.roof)]
        inside, beyond = roofs[roofs <= curve.end], roofs[roofs > curve.end]
        lines = (
            (curve.roof, curve.shear, "-", "0.55", Text("Pushover", "Đường cong đẩy dần")),
            (corners, fit.shear_at(corners), "--", _BLUE, Text("Bilinear", "Song tuyến tính")),
            (inside, fit.shear_at(inside), ".", "black", Text("Records' demands", "Chuyển vị mục tiêu")),
            (beyond, fit.shear_at(beyond), "x", _RED, Text("Beyond the curve", "Vượt đường cong")),
        )
        for roof, shear, style, colour, label in lines:
            if roof.size:
                axes.plot(roof * MM_PER_M, shear / 1e3, style, color=colour, label=page.words(label))
        # A curve pushed far beyond the demand would squeeze the part that counts.
        shown = 1.04 * max(min(curve.end, 2.5 * fit.end), roofs.max(initial=0))
        tallest = max(curve.shear[curve.roof <= shown].max(), fit.shear_at([*corners, *roofs]).max())
        axes.set(xlim=(0, shown * MM_PER_M), ylim=(0, 1.15 * tallest / 1e3))
        axes.legend(loc="lower right")
    return page.png(result.suite_compliant)


def _demands(result: PushoverResult, language: Language) -> bytes:
    page = _Page(language, 2, 2, height=3.3)
    levels = np.arange(result.building.heights.size + 1)
    title = text("Design values in {d}", "Giá trị thiết kế theo phương {d}", d=result.direction)
    panels = {
        "floor_mm": (Text("Floor displacement (mm)", "Chuyển vị sàn (mm)"), Text("Floor", "Sàn")),
        "drift_percent": (Text("Storey drift (%)", "Chuyển vị lệch tầng (%)"), Text("Floor", "Sàn")),
    }
    for key, labels in panels.items():
        axes = page.panel(title, *labels)
        lines = [(row, "-", "0.75", 0.6, Text("Each record", "Từng bản ghi")) for row in result.profiles("modal")[key]]
        for (method, name), style, colour in zip(METHODS.items(), ("-", "--"), _COLOURS, strict=False):
            lines.append((design_values(result.profiles(method)[key]), style, colour, 2.0, name))
        named = {}
        for values, style, colour, width, name in lines:
            points = (np.r_[0, values], levels) if key == "floor_mm" else (values.repeat(2), levels.repeat(2)[1:-1])
            if np.isfinite(values).all():
                [named[page.words(name)]] = axes.plot(*points, style, color=colour, linewidth=width)
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set(xlim=(0, None), ylim=(0, levels[-1]))
        if named:
            axes.legend(named.values(), named.keys())
    cautions = []
    if not result.complete:
        cautions.append(Text("INCOMPLETE: a demand lies beyond a curve.", "CHƯA ĐỦ: có chuyển vị vượt đường cong."))
    if result.extrapolated:
        cautions.append(Text("EXTRAPOLATED beyond a curve's end.", "Có NGOẠI SUY ngoài đường cong."))
    return page.png(result.suite_compliant, *cautions)


def _responses(result: ResponseResult, language: Language) -> bytes:
    influences = result.regression.influences
    page = _Page(language, 1 + bool(influences), 1 + bool(influences), height=3.3)
    nothing, rows = Text("", ""), np.arange(1, result.values.size + 1)
    label = ", ".join(filter(None, (result.response[:50], (result.place or "")[:30])))
    axes = page.panel(Text("Each analysis", "Từng phân tích"), Text(label, label), nothing)
    axes.plot(result.values, rows, "o", color="black", markersize=4)
    low, high = result.two_sigma_range
    if low is not None and high is not None:
        axes.axvspan(low, high, color=_BLUE, alpha=0.12, label=page.words(Text("Mean ± 2σ", "Trung bình ± 2σ")))
    axes.axvline(result.design_value, color=_RED, label=page.words(Text("Design value", "Giá trị thiết kế")))
    if rows.size <= _MOST_NAMED_ROWS:
        axes.set_yticks(rows, [page.words(Text(name[:30], name[:30])) for name in result.names])
    axes.set_ylim(rows.size + 0.5, -0.1 * rows.size)
    axes.legend(loc="upper center", ncols=2, frameon=True, framealpha=1)
    if influences:
        alone = result.regression.r_squared is None
        measure = Text("Correlation r", "Hệ số tương quan r") if alone else Text("Standardised β", "Hệ số chuẩn hóa β")
        axes = page.panel(result.ranking_title, measure, nothing)
        places = range(len(influences))
        axes.barh(places, [each.correlation if each.beta is None else each.beta for each in influences], color=_BLUE)
        axes.set_yticks(places, [page.words(Text(*[each.measure[:30]] * 2)) for each in influences])
        axes.axvline(0, color="black", linewidth=0.8)
        spare = max(5 - len(influences), 0) / 2  # else a lone bar would fill the panel
        axes.set_ylim(len(influences) - 0.5 + spare, -0.5 - spare)
        axes.set_xlim(min(axes.get_xlim()[0], -1), max(axes.get_xlim()[1], 1))
    return page.png(result.suite_compliant)
