"""What all plots made with Matplotlib share: their look, their safety among threads, and the way to a small PNG."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, FuncFormatter
from numpy.typing import NDArray
from PIL import Image

from app.report.plots import chart
from app.report.plots.chart import tick_label as tick_label
from engine.text import Language

_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",  # comes with Matplotlib, and holds every Vietnamese letter
    "font.size": 7.5,
    "text.parse_math": False,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 7.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.titlepad": 3,
    "grid.color": "#dcdcdc",
    "grid.linewidth": 0.5,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "legend.frameon": False,
    "path.simplify_threshold": 0.3,
}
_DRAWING = threading.Lock()


@contextmanager
def drawing() -> Iterator[None]:
    """Matplotlib's settings and fonts are shared by all threads, so one draws at a time, whatever the user's style."""
    defaults = {key: value for key, value in dict.items(matplotlib.rcParamsDefault) if not key.startswith("backend")}
    with _DRAWING, matplotlib.rc_context(defaults | _STYLE):
        yield


def png(pixels: NDArray[np.uint8]) -> bytes:
    return chart.png(Image.fromarray(pixels).convert("RGB"))


def label_axes(axes: Axes, language: Language, log_range: tuple[float, float]) -> None:
    """A logarithmic abscissa, and plain numbers on both axes as the language writes them."""
    axes.set_xscale("log")
    axes.set_xlim(log_range)
    axes.xaxis.set_major_locator(FixedLocator(chart.Scale.log(*log_range).ticks))
    axes.minorticks_off()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: tick_label(value, language)))
