"""Line charts drawn with Pillow, for the plots that every suite gets.

Loading Matplotlib and laying out its axes would take longer than selecting the suite. Other plots use `canvas`.
"""

import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from engine.motion import Floats
from engine.text import Language, Text, format_number

WIDTH_INCHES = 6.5
NAVY, RED, AMBER, GREEN, GREY, BAND = "#17365d", "#c00000", "#9a5b00", "#1e6b34", "#b4b4b4", "#edf2f8"

_GRID, _INK = "#dcdcdc", "#000000"
_FINER = 3  # lines are drawn so many times finer and averaged down, since Pillow does not smooth them
_POINTS_PER_INCH = 72
_TICK_INCHES = 0.035


@dataclass(frozen=True)
class Pen:
    """`width` and `dash`, the lengths of a stroke and of a gap, are in points. `is_ring` draws a ring at each point."""

    colour: str
    width: float
    dash: tuple[float, float] | None = None
    is_ring: bool = False


@dataclass(frozen=True)
class Scale:
    """One axis. `ticks` have a grid line and a number."""

    low: float
    high: float
    ticks: Sequence[float]
    is_log: bool = False

    @classmethod
    def linear(cls, low: float, high: float, most_steps: int = 6) -> "Scale":
        decade = 10.0 ** math.floor(math.log10((high - low) / most_steps))
        step = next(each * decade for each in (1, 2, 5, 10) if each * decade * most_steps >= high - low)
        return cls(low, high, [step * n for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)])

    @classmethod
    def log(cls, low: float, high: float, most_ticks: int = 11) -> "Scale":
        decades = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        steps = (1, 2, 5) if 3 * math.log10(high / low) <= most_ticks else (1,)
        return cls(low, high, [tick for tick in np.outer(decades, steps).ravel().tolist() if low <= tick <= high], True)

    def share(self, values: Floats) -> Floats:
        """From 0 at the low end to 1 at the high. What lies far outside is brought near, to be cut off."""
        low, high = self.low, self.high
        if self.is_log:
            values, low, high = np.log(np.maximum(values, 1e-300)), math.log(low), math.log(high)
        return np.asarray(np.clip((values - low) / (high - low), -20, 20))


class Picture:
    """As wide as the page's text. Places are in inches from the top left corner."""

    def __init__(self, height_inches: float, dpi: int, language: Language) -> None:
        self.dpi, self.language = dpi, language
        self.image = Image.new("RGB", (self.pixels(WIDTH_INCHES), self.pixels(height_inches)), "white")

    def pixels(self, inches: float) -> int:
        return round(inches * self.dpi)

    def write(
        self,
        x: float,
        y: float,
        words: Text | float,
        align: Literal["left", "centre", "right", "upward"] = "left",
        size: float = 7.5,
        colour: str = _INK,
        bold: bool = False,
    ) -> float:
        """One line whose middle is at the height `y`, in a `size` of so many points. Return its width."""
        written = words.in_language(self.language) if isinstance(words, Text) else tick_label(words, self.language)
        mask = _lettering(written, round(size * self.dpi / _POINTS_PER_INCH), bold)
        if align == "upward":
            mask = mask.transpose(Image.Transpose.ROTATE_90)
        before = {"left": 0, "right": mask.width}.get(align, mask.width // 2)
        self.image.paste(colour, (self.pixels(x) - before, self.pixels(y) - mask.height // 2), mask)
        return mask.width / self.dpi

    def legend(self, x: float, y: float, entries: Sequence[tuple[Pen, Text]]) -> None:
        """In one row."""
        for pen, words in entries:
            across = np.array([0.5] if pen.is_ring else [0.0, 1.0])
            sample = Panel(self, (x, y - 0.06, 0.2, 0.12), Scale(0, 1, ()), Scale(-1, 1, ()))
            sample.draw(pen, across, 0 * across)
            x += 0.38 + self.write(x + 0.26, y, words)


@dataclass(frozen=True)
class Panel:
    """A pair of axes. `place` is its left, top, width and height."""

    picture: Picture
    place: tuple[float, float, float, float]
    x: Scale
    y: Scale

    def paper(self, shaded: tuple[float, float] | None = None, *, numbers_below: bool = True) -> None:
        """The frame, the grid and the numbers, over a shaded range of abscissae."""
        left, top, width, height = self.place
        if shaded:
            start, end = (left + width * self.x.share(np.array(shaded)).clip(0, 1)).tolist()
            self._fill(start, top, end, top + height, BAND)
        for tick, share in zip(self.x.ticks, self.x.share(np.array(self.x.ticks)).tolist(), strict=True):
            x = left + share * width
            self._fill(x, top, x, top + height, _GRID)
            self._fill(x, top + height, x, top + height + _TICK_INCHES, _INK)
            if numbers_below:
                self.picture.write(x, top + height + 0.11, tick, "centre", 7)
        for tick, share in zip(self.y.ticks, self.y.share(np.array(self.y.ticks)).tolist(), strict=True):
            y = top + (1 - share) * height
            self._fill(left, y, left + width, y, _GRID)
            self._fill(left - _TICK_INCHES, y, left, y, _INK)
            self.picture.write(left - 0.06, y, tick, "right", 7)
        corners = [self.picture.pixels(each) for each in (left, top, left + width, top + height)]
        ImageDraw.Draw(self.picture.image).rectangle(corners, outline=_INK)

    def title(self, words: Text, remark: Text | None = None) -> None:
        left, top, width, _ = self.place
        self.picture.write(left, top - 0.09, words)
        if remark:
            self.picture.write(left + width, top - 0.09, remark, "right")

    def name_below(self, words: Text) -> None:
        left, top, width, height = self.place
        self.picture.write(left + width / 2, top + height + 0.25, words, "centre")

    def name_beside(self, words: Text) -> None:
        left, top, _, height = self.place
        self.picture.write(left - 0.5, top + height / 2, words, "upward")

    def level(self, pen: Pen, value: float) -> None:
        """A line from side to side."""
        self.draw(pen, np.array([self.x.low, self.x.high]), np.array([value, value]))

    def draw(self, pen: Pen, abscissae: Floats, *curves: Floats) -> None:
        """Curves over the same abscissae, cut off at the frame."""
        left, top, width, height = self.place
        x0, y0, x1, y1 = (self.picture.pixels(each) for each in (left, top, left + width, top + height))
        mask = Image.new("L", (_FINER * (x1 - x0 + 1), _FINER * (y1 - y0 + 1)))
        stencil, point = ImageDraw.Draw(mask), _FINER * self.picture.dpi / _POINTS_PER_INCH
        across, thickness = self.x.share(abscissae) * (x1 - x0), round(pen.width * point)
        for curve in curves:
            path = _FINER * np.column_stack([across, (1 - self.y.share(curve)) * (y1 - y0)]) + _FINER / 2
            if pen.is_ring:
                for centre in path:
                    stencil.ellipse([*centre - 2.5 * point, *centre + 2.5 * point], outline=255, width=thickness)
                continue
            for stroke in _dashes(path, pen.dash[0] * point, pen.dash[1] * point) if pen.dash else [path]:
                stencil.line(stroke.ravel().tolist(), 255, thickness)
                # Wide segments leave wedges between them.
                for centre in stroke[1:-1].tolist() if pen.width >= 1 else ():
                    stencil.circle(centre, thickness / 2 - 0.5, 255)
        self.picture.image.paste(pen.colour, (x0, y0), mask.reduce(_FINER))

    def _fill(self, left: float, top: float, right: float, bottom: float, colour: str) -> None:
        x0, y0, x1, y1 = (self.picture.pixels(each) for each in (left, top, right, bottom))
        self.picture.image.paste(colour, (x0, y0, x1 + 1, y1 + 1))


def png(*images: Image.Image) -> bytes:
    """The images, one under another, in a small file."""
    whole = Image.fromarray(np.vstack(list(map(np.asarray, images)))) if len(images) > 1 else images[0]
    reduced = whole.quantize(128, Image.Quantize.FASTOCTREE)
    colours = np.reshape(reduced.getpalette() or [], (-1, 3))
    colours[colours.min(axis=1) > 250] = 255  # averaging leaves the paper slightly grey
    reduced.putpalette(colours.ravel().tolist())
    saved = io.BytesIO()
    reduced.save(saved, "PNG", compress_level=3)
    return saved.getvalue()


def tick_label(value: float, language: Language) -> str:
    return format_number(float(f"{value:.10g}") + 0.0, "g", language).replace("-", "−")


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


@cache
def font(size: int, bold: bool = False) -> ImageFont.FreeTypeFont:
    """DejaVu Sans, so many pixels high. It comes with Matplotlib, and holds every Vietnamese letter."""
    package = find_spec("matplotlib")
    assert package and package.origin
    path = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / f"DejaVuSans{'-Bold' * bold}.ttf"
    # From memory, since FreeType on Windows cannot open a path with diacritics.
    return ImageFont.truetype(io.BytesIO(path.read_bytes()), size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=512)
def _lettering(written: str, size: int, bold: bool) -> Image.Image:
    """The same titles and numbers come up again and again."""
    face = font(size, bold)
    mask = Image.new("L", (math.ceil(face.getlength(written)) + 1, 2 * size))
    ImageDraw.Draw(mask).text((0, size), written, 255, face, anchor="lm")
    return mask


def _dashes(path: Floats, stroke: float, gap: float) -> Iterator[Floats]:
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(path, axis=0).T))]
    stations = np.arange(0, along[-1], stroke + gap)[:, None] + np.linspace(0, stroke, 3)
    yield from np.stack([np.interp(stations, along, each) for each in path.T], axis=-1)
