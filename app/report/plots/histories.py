"""Each component's acceleration, velocity, displacement and Husid curve."""

import numpy as np

from app.report.plots.chart import GREY, NAVY, Panel, Pen, Picture, Scale, envelope, png, round_above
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
_PLACES = ((0.48, 0.18), (3.67, 0.18), (0.48, 1.04), (3.67, 1.04))
_COLUMNS = 450


def plot_history(series: Series, seed: Motion | None, language: Language) -> bytes:
    """A PNG of one component, with its seed, if it has one, drawn behind."""
    motions = {GREY: seed, NAVY: series.motion} if seed else {NAVY: series.motion}
    span = round_above(0.999 * max(motion.duration for motion in motions.values()))
    time, picture = Scale(0, span, np.linspace(0, span, 6).tolist()), Picture(2.02, 160, language)
    curves = zip(*map(_histories, motions.values()), strict=True)
    for number, (values, remark) in enumerate(zip(curves, _remarks(series), strict=True)):
        is_husid, is_lower = number == 3, number > 1
        limit = round_above(max(float(np.abs(each).max()) for each in values))
        scale = Scale(0, 100, (0, 100)) if is_husid else Scale(-limit, limit, (-limit, 0, limit))
        panel = Panel(picture, (*_PLACES[number], 2.7, 0.64), time, scale)
        panel.paper(numbers_below=is_lower)
        panel.title(_TITLES[number], remark)
        if is_lower:
            panel.name_below(Text("Time (s)", "Thời gian (s)"))
        if is_husid:
            panel.draw(Pen(GREY, 0.3), np.array([0, span]), np.array([5.0, 5.0]), np.array([95.0, 95.0]))
        for (colour, motion), each in zip(motions.items(), values, strict=True):
            samples, kept = envelope(each, _COLUMNS)
            panel.draw(Pen(colour, 0.9 if is_husid else 0.5), samples * motion.dt, kept)
    return png(picture.image)


def _histories(motion: Motion) -> tuple[Floats, ...]:
    integrals = (motion.velocity() * CM_PER_M, motion.displacement() * CM_PER_M)
    return motion.acceleration / G, *integrals, 100 * husid(motion)


def _remarks(series: Series) -> list[Text]:
    found = series.measures
    return [
        phrase("PGA = {value:.3f} g", value=found.pga_g),
        phrase("PGV = {value:.1f} cm/s", value=found.pgv_cm_s),
        phrase("PGD = {value:.1f} cm", value=found.pgd_cm),
        phrase("t5-95 = {value:.1f} s", value=found.t5_95_s),
    ]
