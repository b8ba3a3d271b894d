"""What all plots share: their look, their safety among threads, and the way to a small PNG."""

import io
import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text as Label
from matplotlib.ticker import FixedLocator, FuncFormatter
from numpy.typing import NDArray
from PIL import Image

from engine.motion import Floats
from engine.text import Language, format_number

Pixels = NDArray[np.uint8]

WIDTH_INCHES = 6.5
NAVY, RED, GREY, BAND = "#17365d", "#c00000", "#b4b4b4", "#edf2f8"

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


class Sheet:
    """A figure as wide as the page's text. Axes are slow to draw, so pictures that share them draw them once."""

    def __init__(self, height_inches: float, dpi: int) -> None:
        self.figure = Figure((WIDTH_INCHES, height_inches), dpi)
        self._canvas: Any = FigureCanvasAgg(self.figure)
        self._background = None
        self._stamps: dict[tuple[Label, str], object] = {}

    def axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        """Placed in inches."""
        across, down = self.figure.get_size_inches()
        return self.figure.add_axes((left / across, bottom / down, width / across, height / down))

    def pixels(self) -> Pixels:
        """Artists marked as animated may change between calls; the others are drawn at the first."""
        if self._background is None:
            self._canvas.draw()
            self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        self._canvas.restore_region(self._background)
        for axes in self.figure.axes:
            for line in filter(Artist.get_animated, axes.lines):
                axes.draw_artist(line)
            for label in filter(Artist.get_animated, axes.texts):
                self._stamp(label)
        return np.array(self._canvas.buffer_rgba())

    def _stamp(self, label: Label) -> None:
        """Text is slow to draw too, and the same numbers come up again and again."""
        key = (label, label.get_text())
        if key in self._stamps:
            self._canvas.restore_region(self._stamps[key])
        else:
            self.figure.draw_artist(label)
            self._stamps[key] = self._canvas.copy_from_bbox(label.get_window_extent().padded(1))


def png(pixels: Pixels) -> bytes:
    image = Image.fromarray(pixels).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
    colours = np.reshape(image.getpalette() or [], (-1, 3))
    colours[colours.min(axis=1) > 250] = 255  # averaging leaves the paper slightly grey
    image.putpalette(colours.ravel().tolist())
    saved = io.BytesIO()
    image.save(saved, "PNG", compress_level=4)
    return saved.getvalue()


def label_axes(axes: Axes, language: Language, log_range: tuple[float, float]) -> None:
    """A logarithmic abscissa, and plain numbers on both axes as the language writes them."""
    axes.set_xscale("log")
    axes.set_xlim(log_range)
    ticks = np.outer(10.0 ** np.arange(-3, 3), (1, 2, 5) if log_range[1] / log_range[0] < 2000 else (1,)).ravel()
    axes.xaxis.set_major_locator(FixedLocator([tick for tick in ticks if log_range[0] <= tick <= log_range[1]]))
    axes.minorticks_off()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: tick_label(value, language)))


def log_ordinates(axes: Axes, language: Language, log_range: tuple[float, float]) -> None:
    axes.set_yscale("log")
    axes.set_ylim(log_range)
    axes.minorticks_off()
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: tick_label(value, language)))


def tick_label(value: float, language: Language) -> str:
    return format_number(round(value, 10), "g", language).replace("-", "−")


def round_above(value: float) -> float:
    """The next round number that can end an axis."""
    if value <= 0:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15) if step * decade >= value)


def envelope(values: Floats, columns: int) -> tuple[Floats, Floats]:
    """Sample numbers and values: the lowest and highest of each of so many stretches, in order, so no peak is lost."""
    stretch = math.ceil(values.size / columns)
    if stretch <= 2:
        return np.arange(values.size, dtype=np.float64), values
    rows = np.pad(values, (0, -values.size % stretch), mode="edge").reshape(-1, stretch)
    extremes = np.sort([rows.argmin(axis=1), rows.argmax(axis=1)], axis=0) + np.arange(len(rows)) * stretch
    kept = np.r_[0, extremes.T.ravel(), values.size - 1]
    return kept.astype(np.float64), values[kept]
