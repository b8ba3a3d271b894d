"""Interactive plots. Plotly reads tags in names, so stored text is escaped on the way in."""

from collections.abc import Mapping
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from numpy.typing import ArrayLike
from plotly.subplots import make_subplots

from app.web.common.labels import quantity_label
from app.web.common.session import language, tr
from engine.compliance.criteria import SPECTRUM_FLOOR
from engine.compliance.verdict import Fit
from engine.motion import Floats, Motion
from engine.periods import Band, log_periods
from engine.signals.measures import fourier_amplitude, husid
from engine.site.target import TableSpectrum, Target
from engine.spectra import psa
from engine.units import CM_PER_M, G

BLUE, RED, GREY = "#1f5f9e", "#c62828", "#9aa3af"
COLOURS = (BLUE, "#e07b00", "#2e8b57", "#8e5bb5", "#0e9aa7", "#8c564b", "#d6609a", "#6b7280")
SHOWN_BAND = (0.02, 10.0)
_MOST_POINTS = 4000


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str, width: float = 1.5, **options: Any) -> go.Scatter:
    style = {"color": colour, "width": width, "dash": options.pop("dash", None)}
    values = np.asarray(x, dtype=np.float32), np.asarray(y, dtype=np.float32)
    hover = {"hovertemplate": "%{x:.4g}; %{y:.4g}", "hoverlabel": {"namelength": -1}}
    return go.Scatter(x=values[0], y=values[1], name=escape(name, False), mode="lines", line=style, **hover, **options)


def show(figure: go.Figure, key: str, height: int = 340) -> None:
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.0, "x": 0},
        separators=",." if language() == "vi" else ".,",
    )
    figure.update_xaxes(showgrid=True)
    st.plotly_chart(figure, key=key, config={"displaylogo": False, "displayModeBar": False})


def over_periods(y_title: str) -> go.Figure:
    ticks = [float(f"{digit}e{power}") for power in range(-3, 2) for digit in (1, 2, 5)]
    period_axis = {"type": "log", "title": tr("Period T (s)", "Chu kỳ T (s)"), "tickvals": ticks, "tickangle": 0}
    return go.Figure(layout={"xaxis": period_axis, "yaxis": {"title": y_title, "rangemode": "tozero"}})


def spectra(
    motions: Mapping[str, Motion], target: Target | None = None, band: Band | None = None, damping: float = 0.05
) -> go.Figure:
    """The motions' spectra, over the target with its band shaded."""
    figure, periods = over_periods("Sa (g)"), log_periods(SHOWN_BAND, 100)
    for index, (name, motion) in enumerate(motions.items()):
        figure.add_trace(line(periods, psa(motion, periods, damping) / G, name, COLOURS[index % len(COLOURS)]))
    if target is not None:
        if isinstance(target, TableSpectrum):
            covered = (max(target.periods_s[0], min(SHOWN_BAND[0], target.periods_s[1])), target.periods_s[-1])
        else:
            covered = (SHOWN_BAND[0], max(SHOWN_BAND[1], band[1] if band else 0))
        periods = log_periods(covered, 100, target.corner_periods)
        figure.add_trace(line(periods, target.acceleration(periods) / G, tr("Target", "Phổ mục tiêu"), RED, 2.5))
    if band:
        figure.add_vrect(*band, fillcolor=BLUE, opacity=0.08, line_width=0)
    return figure.update_layout(showlegend=True)


def suite_spectra(fit: Fit) -> go.Figure:
    figure, periods = over_periods("Sa (g)"), fit.periods
    for name, spectrum in zip(fit.names, fit.spectra, strict=True):
        figure.add_trace(line(periods[::2], spectrum[::2] / G, name, GREY, 0.8, showlegend=False))
    figure.add_trace(line(periods, fit.target / G, tr("Target", "Phổ mục tiêu"), RED, 2))
    figure.add_trace(line(periods, SPECTRUM_FLOOR * fit.target / G, "90 %", RED, 1.2, dash="dash"))
    return figure.add_trace(line(periods, fit.mean / G, tr("Mean", "Trung bình"), BLUE, 3))


def ratio_to_target(fit: Fit, ceiling: float | None) -> go.Figure:
    figure, ends = over_periods(tr("Mean / target", "Trung bình / mục tiêu")), fit.requirement.band
    figure.add_trace(line(ends, [1, 1], "100 %", RED, 1.5, showlegend=False))
    figure.add_trace(line(ends, [SPECTRUM_FLOOR] * 2, "90 %", RED, 1.2, dash="dash"))
    if ceiling:
        figure.add_trace(line(ends, [ceiling] * 2, tr("Ceiling", "Mức trần"), RED, 1.2, dash="dot"))
    figure.add_trace(line(fit.periods, fit.ratio, tr("Mean", "Trung bình"), BLUE, 2.5))
    return figure.update_yaxes(range=[min(0.8, 0.97 * fit.ratio.min()), 1.03 * max(1.25, ceiling or 0, *fit.ratio)])


def histories(motions: Mapping[str, Motion]) -> go.Figure:
    """Acceleration, velocity, displacement and the Husid curve, on one time axis."""
    figure = make_subplots(rows=4, cols=1, shared_xaxes=True, vertical_spacing=0.03)
    for index, (name, motion) in enumerate(motions.items()):
        curves = {
            "a (g)": motion.acceleration / G,
            "v (cm/s)": motion.velocity() * CM_PER_M,
            "d (cm)": motion.displacement() * CM_PER_M,
            "Husid (%)": 100 * husid(motion),
        }
        for row, (title, values) in enumerate(curves.items(), 1):
            kept, colour = _outline(values), COLOURS[index % len(COLOURS)]
            grouping = {"legendgroup": str(index), "showlegend": row == 1}
            figure.add_trace(line(kept * motion.dt, values[kept], name, colour, 1, **grouping), row, 1)
            figure.update_yaxes(title=title, row=row)
    return figure.update_xaxes(title=tr("Time (s)", "Thời gian (s)"), row=4).update_layout(showlegend=True)


def fourier_spectra(motions: Mapping[str, Motion]) -> go.Figure:
    figure = go.Figure()
    for index, (name, motion) in enumerate(motions.items()):
        frequencies, amplitudes = fourier_amplitude(motion)
        kept = np.unique(np.geomspace(1, frequencies.size - 1, _MOST_POINTS).astype(int))
        kept = kept[frequencies[kept] >= 0.05]
        figure.add_trace(line(frequencies[kept], amplitudes[kept] * CM_PER_M, name, COLOURS[index % len(COLOURS)], 0.8))
    figure.update_xaxes(type="log", dtick=1, title=tr("Frequency (Hz)", "Tần số (Hz)"))
    figure.update_yaxes(type="log", dtick=1, exponentformat="power")
    return figure.update_yaxes(title=tr("Fourier amplitude (cm/s)", "Biên độ Fourier (cm/s)"))


def magnitudes_and_distances(groups: Mapping[str, tuple[Floats, Floats, list[str]]]) -> go.Figure:
    """Each group has its distances, magnitudes and names."""
    figure = go.Figure()
    for (group, (distances, magnitudes, names)), colour in zip(groups.items(), COLOURS, strict=False):
        if not names:  # points that would be drawn over each other only slow the browser down
            kept = np.unique(np.round(distances) + 1j * np.round(magnitudes, 1), return_index=True)[1]
            distances, magnitudes = distances[kept], magnitudes[kept]
        kind = go.Scattergl if distances.size > 1000 else go.Scatter
        marker = {"color": colour, "size": 4 if distances.size > 1000 else 8, "opacity": 0.7}
        hover = {"text": [escape(name, False) for name in names], "hoverinfo": "text"}
        figure.add_trace(kind(x=distances, y=magnitudes, name=group, mode="markers", marker=marker, **hover))
    figure.update_xaxes(title=quantity_label("distance_km"), rangemode="tozero")
    return figure.update_yaxes(title=quantity_label("magnitude")).update_layout(showlegend=True)


def _outline(values: Floats) -> np.ndarray[Any, np.dtype[np.intp]]:
    """The places of each stretch's lowest and highest value, so that a thinned series keeps its peaks."""
    stretch = -(-2 * values.size // _MOST_POINTS)
    rows = np.pad(values, (0, -values.size % stretch), "edge").reshape(-1, stretch)
    starts = np.arange(rows.shape[0]) * stretch
    return np.unique(np.r_[starts + rows.argmin(axis=1), starts + rows.argmax(axis=1), values.size - 1])
