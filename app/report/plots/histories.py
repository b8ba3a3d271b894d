"""Each component's acceleration, velocity, displacement and Husid curve."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from app.report.plots.canvas import GREY, NAVY, Sheet, drawing, envelope, png, round_above, tick_label
from app.report.wording import phrase
from app.values.suites.suite import Series
from engine.motion import Floats, Motion
from engine.signals.measures import husid
from engine.text import Language, Text
from engine.units import CM_PER_M, G

_TITLES = (
    Text("Acceleration (g)", "Gia tốc (g)"),
    Text("Velocity (cm/s)", "Vận tốc (cm/s)"),
    Text("Displacement (cm)", "Chuyển vị (cm)"),
    Text("Husid curve (%)", "Đường Husid (%)"),
)
_PLACES = ((0.48, 1.2), (3.67, 1.2), (0.48, 0.34), (3.67, 0.34))
_TIME_MARKS = np.linspace(0, 1, 6)
_COLUMNS = 450


def plot_histories(components: Sequence[tuple[Series, Motion | None]], language: Language) -> list[bytes]:
    """One PNG for each component. The motion given with it, a seed, is drawn behind."""
    with drawing():
        strip = _Strip(language)
    return [strip.picture(series, seed) for series, seed in components]


class _Panel:
    """Its axes run from 0 to 1 in time and up to 1 in value, so only the curves and the labels change."""

    def __init__(self, axes: Axes, title: str, signed: bool, time_label: str | None) -> None:
        axes.set(xlim=(0, 1), ylim=(-1, 1) if signed else (0, 1), title=title)
        axes.set_xticks(_TIME_MARKS, [])
        axes.set_yticks((-1, 0, 1) if signed else (0, 0.05, 0.95, 1), [])
        axes.tick_params(length=2 if signed else 0, axis="y")
        [self.seed] = axes.plot([], [], GREY, lw=0.6, animated=True)
        [self.curve] = axes.plot([], [], NAVY, lw=0.5 if signed else 1.0, animated=True)
        self.remark = axes.text(1, 1.075, "", ha="right", transform=axes.transAxes, animated=True)
        beside = partial(axes.text, -0.022, ha="right", va="center", size=7)
        beside(0, "0")
        self.limits = [beside(end, "", animated=True) for end in (-1, 1)] if signed else []
        if not signed:
            beside(1, "100")
        self.times = [
            axes.text(mark, -0.08, "", ha="center", va="top", size=7, transform=axes.transAxes, animated=True)
            for mark in (_TIME_MARKS if time_label else ())
        ]
        if time_label:
            axes.set_xlabel(time_label, labelpad=9)


class _Strip:
    def __init__(self, language: Language) -> None:
        self.language: Language = language
        self.sheet = Sheet(2.02, 160)
        time_label = Text("Time (s)", "Thời gian (s)").in_language(language)
        self.panels = [
            _Panel(
                self.sheet.axes(*place, 2.7, 0.64),
                title.in_language(language),
                signed=index < 3,
                time_label=time_label if index > 1 else None,
            )
            for index, (place, title) in enumerate(zip(_PLACES, _TITLES, strict=True))
        ]

    def picture(self, series: Series, seed: Motion | None) -> bytes:
        motions = [series.motion, *([seed] if seed else [])]
        span = round_above(0.999 * max(motion.duration for motion in motions))
        curves = zip(*map(_histories, motions), strict=True)
        for panel, values, remark in zip(self.panels, curves, _remarks(series), strict=True):
            limit = round_above(max(float(np.abs(each).max()) for each in values)) if panel.limits else 1.0
            panel.seed.set_data([], [])
            for line, motion, each in zip((panel.curve, panel.seed), motions, values, strict=False):
                samples, kept = envelope(each, _COLUMNS)
                line.set_data(samples * motion.dt / span, kept / limit)
            panel.remark.set_text(remark.in_language(self.language))
            for label, value in zip(panel.limits, (-limit, limit), strict=False):
                label.set_text(tick_label(value, self.language))
            for label, mark in zip(panel.times, _TIME_MARKS, strict=False):
                label.set_text(tick_label(mark * span, self.language))
        with drawing():
            pixels = self.sheet.pixels()
        return png(pixels)


def _histories(motion: Motion) -> tuple[Floats, ...]:
    return motion.acceleration / G, motion.velocity() * CM_PER_M, motion.displacement() * CM_PER_M, husid(motion)


def _remarks(series: Series) -> list[Text]:
    found = series.measures
    return [
        phrase("PGA = {value:.3f} g", value=found.pga_g),
        phrase("PGV = {value:.1f} cm/s", value=found.pgv_cm_s),
        phrase("PGD = {value:.1f} cm", value=found.pgd_cm),
        phrase("t5-95 = {value:.1f} s", value=found.t5_95_s),
    ]
