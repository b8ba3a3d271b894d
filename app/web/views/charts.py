"""Interactive plots. Plotly reads tags in names, so stored text is escaped on the way in."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from numpy.typing import ArrayLike
from plotly.subplots import make_subplots

from app.values.suites.suitability import Window
from app.web.common.labels import quantity_label
from app.web.common.session import language, tr
from app.workflows.suites.whole_spectra import SHOWN_BAND, WholeSpectra, target_periods
from engine.compliance.criteria import SPECTRUM_FLOOR
from engine.compliance.verdict import Fit
from engine.motion import Floats, Motion
from engine.periods import Band, log_periods
from engine.signals.measures import fourier_amplitude, husid
from engine.site.target import Target
from engine.spectra import psa
from engine.units import CM_PER_M, G

BLUE, RED, GREY = "#1f5f9e", "#c62828", "#9aa3af"
COLOURS = (BLUE, "#e07b00", "#2e8b57", "#8e5bb5", "#0e9aa7", "#8c564b", "#d6609a", "#6b7280")
_MOST_POINTS = 4000


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str, width: float = 1.5, **options: Any) -> go.Scatter:
    style = {"color": colour, "width": width, "dash": options.pop("dash", None)}
    values = np.asarray(x, dtype=np.float32), np.asarray(y, dtype=np.float32)
    hover = {"hovertemplate": "%{x:.4g}; %{y:.4g}", "hoverlabel": {"namelength": -1}}
    return go.Scatter(x=values[0], y=values[1], name=escape(name, False), mode="lines", line=style, **hover, **options)


def show(figure: go.Figure, key: str, height: int = 340) -> None:
    figure.update_layout(
        height=height,
        font={"size": 12},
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
        periods = target_periods(target, band)
        figure.add_trace(line(periods, target.acceleration(periods) / G, tr("Target", "Mục tiêu"), RED, 2.5))
    return _with_band(figure, band, None).update_layout(showlegend=True)


def suite_spectra(whole: WholeSpectra, names: Sequence[str], chosen: int | None) -> go.Figure:
    """One direction over all periods. `chosen` is the place of the record that stands out."""
    figure, periods, requirement = (
        over_periods(f"Sa {whole.requirement.direction} (g)"),
        whole.periods,
        whole.requirement,
    )
    for place, spectrum in whole.spectra.items():
        figure.add_trace(line(periods, spectrum / G, names[place], GREY, 0.8, showlegend=False))
    for share, covered, name, style in (
        (1.0, target_periods(requirement.target, requirement.band), tr("Target", "Mục tiêu"), {"width": 2}),
        (SPECTRUM_FLOOR, log_periods(requirement.band, 100), "90 %", {"width": 1.2, "dash": "dash"}),
    ):
        figure.add_trace(line(covered, share * requirement.target.acceleration(covered) / G, name, RED, **style))
    figure.add_trace(line(periods, whole.mean / G, tr("Mean", "Trung bình"), BLUE, 3))
    if chosen in whole.spectra:
        figure.add_trace(line(periods, whole.spectra[chosen] / G, f"#{chosen + 1}", COLOURS[1], 2.2))
    # On a linear axis a tower's whole band would lie on the floor.
    lowest = min(whole.mean.min(), requirement.target.acceleration([requirement.band[1]])[0] / 2) / G
    highest = max(requirement.target.acceleration(target_periods(requirement.target)).max(), whole.mean.max()) / G
    ticks = [float(f"{digit}e{power}") for power in range(-5, 2) for digit in (1, 3)]
    figure.update_yaxes(type="log", tickvals=ticks, range=np.log10([max(lowest, highest / 1000), 2 * highest]))
    return _with_band(figure, requirement.band, whole.t1_s)


def _with_band(figure: go.Figure, band: Band | None, t1: float | None) -> go.Figure:
    tall = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    if band:
        figure.add_shape(type="rect", x0=band[0], x1=band[1], fillcolor=BLUE, opacity=0.09, line_width=0, **tall)
    if t1:
        figure.add_shape(type="line", x0=t1, x1=t1, line={"color": "#333", "width": 1, "dash": "dot"}, **tall)
        figure.add_annotation(
            x=np.log10(t1), y=1, yref="paper", text="T1", showarrow=False, xanchor="left", yanchor="top"
        )
    return figure


def ratio_to_target(fit: Fit, ceiling: float | None) -> go.Figure:
    figure, ends = (
        over_periods(f"{tr('Mean / target', 'Trung bình / mục tiêu')}, {fit.requirement.direction}"),
        fit.requirement.band,
    )
    figure.add_trace(line(ends, [1, 1], "100 %", RED, 1.5, showlegend=False))
    figure.add_trace(line(ends, [SPECTRUM_FLOOR] * 2, "90 %", RED, 1.2, dash="dash"))
    if ceiling:
        figure.add_trace(line(ends, [ceiling] * 2, tr("Ceiling", "Mức trần"), RED, 1.2, dash="dot"))
    figure.add_trace(line(fit.periods, fit.ratio, tr("Mean", "Trung bình"), BLUE, 2.5))
    return figure.update_yaxes(range=[min(0.8, 0.97 * fit.ratio.min()), 1.03 * max(1.25, ceiling or 0, *fit.ratio)])


def histories(motions: Mapping[str, Motion], starts: Sequence[float] = (), husid_too: bool = True) -> go.Figure:
    """Acceleration, velocity, displacement and the Husid curve, on one time axis. `starts` shift the motions, in s."""
    rows = 4 if husid_too else 3
    figure = make_subplots(rows=rows, cols=1, shared_xaxes=True, vertical_spacing=0.03)
    for index, (name, motion) in enumerate(motions.items()):
        curves = {
            "a (g)": motion.acceleration / G,
            "v (cm/s)": motion.velocity() * CM_PER_M,
            "d (cm)": motion.displacement() * CM_PER_M,
        } | ({"Husid (%)": 100 * husid(motion)} if husid_too else {})
        for row, (title, values) in enumerate(curves.items(), 1):
            kept, colour = outline(values), COLOURS[index % len(COLOURS)]
            grouping = {"legendgroup": str(index), "showlegend": row == 1}
            times = kept * motion.dt + (starts[index] if starts else 0)
            figure.add_trace(line(times, values[kept], name, colour, 1, **grouping), row, 1)
            figure.update_yaxes(title=title, row=row)
    return figure.update_xaxes(title=tr("Time (s)", "Thời gian (s)"), row=rows).update_layout(showlegend=True)


def fourier_spectra(motions: Mapping[str, Motion]) -> go.Figure:
    """Averaged over bands of a twelfth of an octave: the raw ordinates scatter too much to be read."""
    figure, peak = go.Figure(), 1e-9
    for index, (name, motion) in enumerate(motions.items()):
        frequencies, amplitudes = (values[1:] for values in fourier_amplitude(motion))
        _, bands, counts = np.unique(np.round(12 * np.log2(frequencies)), return_inverse=True, return_counts=True)
        smooth = np.sqrt(np.bincount(bands, amplitudes**2) / counts) * CM_PER_M
        figure.add_trace(line(np.bincount(bands, frequencies) / counts, smooth, name, COLOURS[index % len(COLOURS)]))
        peak = max(peak, smooth.max())
    figure.update_xaxes(type="log", dtick=1, title=tr("Frequency (Hz)", "Tần số (Hz)"), minor={"showgrid": True})
    figure.update_yaxes(type="log", dtick=1, exponentformat="power", range=np.log10(peak) + np.array([-4.5, 0.3]))
    return figure.update_yaxes(title="Fourier (cm/s)").update_layout(showlegend=True)


def with_filter(fourier: go.Figure, corners: Sequence[float | None], noise: tuple[Floats, Floats] | None) -> go.Figure:
    """`noise` has its frequencies in Hz and its amplitudes in m/s."""
    if noise:
        fourier.add_trace(line(noise[0], noise[1] * CM_PER_M, tr("Noise", "Nhiễu"), GREY))
    for corner in filter(None, corners):
        fourier.add_shape(type="line", x0=corner, x1=corner, yref="paper", y0=0, y1=1, line={"width": 1, "dash": "dot"})
    return fourier


def magnitudes_and_distances(
    groups: Mapping[str, tuple[Floats, Floats, list[str]]], windows: Sequence[Window] = ()
) -> go.Figure:
    """Each group has its distances, magnitudes and names. `windows` are what suits the site."""
    figure = go.Figure()
    farthest = max([50.0, *(float(np.nan_to_num(distances).max()) for distances, _, _ in groups.values())])
    for window in windows:
        (low, high), (near, far) = window.magnitude or (None, None), window.distance_km or (None, None)
        x, y = (near or 0, far or 1.05 * farthest), (low or 4, high or 8)
        box = {"x": [x[0], x[1], x[1], x[0]], "y": [y[0], y[0], y[1], y[1]], "fill": "toself", "mode": "none"}
        name = tr("Suits the site", "Phù hợp với địa điểm")
        figure.add_trace(go.Scatter(name=name, fillcolor="rgba(46,139,87,.15)", hoverinfo="skip", **box))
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


def grounds(counts: Mapping[str | None, int], suited: Sequence[str] | None) -> go.Figure:
    colours = [BLUE if suited is None else COLOURS[2] if ground in suited else GREY for ground in counts]
    names, heights = [ground or "?" for ground in counts], list(counts.values())
    figure = go.Figure(go.Bar(x=names, y=heights, text=heights, marker_color=colours, hoverinfo="skip"))
    figure.update_traces(textposition="outside", cliponaxis=False)
    return figure.update_xaxes(title=tr("Recordings by ground type", "Bản ghi thực theo loại nền")).update_yaxes(
        visible=False
    )


def outline(values: Floats, most: int = _MOST_POINTS) -> np.ndarray[Any, np.dtype[np.intp]]:
    """The places of each stretch's lowest and highest value, so that a thinned series keeps its peaks."""
    stretch = -(-2 * values.size // most)
    rows = np.pad(values, (0, -values.size % stretch), "edge").reshape(-1, stretch)
    starts = np.arange(rows.shape[0]) * stretch
    return np.unique(np.r_[starts + rows.argmin(axis=1), starts + rows.argmax(axis=1), values.size - 1])
