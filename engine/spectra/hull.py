"""The peaks of an orbit in the plane, in every direction, built up point by point.

Only points on the orbit's convex hull are a peak in some direction. An ellipse shaped like the orbit, and grown until
it touches the peaks found so far, rules out most other points cheaply. One array, `hull`, holds each direction's peak
and then the inverse of how far the ellipse of size 1 reaches in that direction.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.compiled import inlined
from engine.spectra.kernel import Reals

ANGLES = 180
_WIDTH = 192  # whole vectors: the angles beyond 180° repeat the first
HULL_LENGTH = 2 * _WIDTH
COSINES = np.cos(np.radians(np.arange(_WIDTH))).astype(np.float32)
SINES = np.sin(np.radians(np.arange(_WIDTH))).astype(np.float32)


class Ellipse(NamedTuple):
    """xx·x² + xy·x·y + yy·y² = size², with its minor semi-axis at size 1."""

    xx: float
    xy: float
    yy: float
    minor: float


@inlined
def start_hull(xs: Reals, ys: Reals, hull: Reals) -> Ellipse:
    """Clear the peaks, and shape the ellipse by the covariance of some points, weighted towards the strong ones."""
    xx = xy = yy = 0.0
    for index in range(xs.size):
        x, y = np.float64(xs[index]), np.float64(ys[index])
        weight = x * x + y * y
        xx, xy, yy = xx + weight * x * x, xy + weight * x * y, yy + weight * y * y
    total = xx + yy + 1e-200
    xx, xy, yy = xx / total + 1e-4, xy / total, yy / total + 1e-4  # never quite flat
    a, b, c = np.float32(xx), np.float32(2 * xy), np.float32(yy)
    for angle in range(_WIDTH):
        cos, sin = COSINES[angle], SINES[angle]
        hull[angle], hull[_WIDTH + angle] = 0, np.float32(1) / math.sqrt(a * cos * cos + b * cos * sin + c * sin * sin)
    determinant, minor = xx * yy - xy * xy, math.sqrt((xx + yy) / 2 - math.hypot((xx - yy) / 2, xy))
    return Ellipse(yy / determinant, -2 * xy / determinant, xx / determinant, minor)


@inlined
def squared_size(ellipse: Ellipse, x: float, y: float) -> float:
    """Of the ellipse that passes through the point."""
    return x * (ellipse.xx * x + ellipse.xy * y) + ellipse.yy * y * y


@inlined
def _bits(value: np.float32) -> np.int32:
    """Floats that are not negative compare as their bits do, and integers' minima and maxima vectorise better."""
    return np.float32(value).view(np.int32)


@inlined
def _from_bits(bits: np.int32) -> np.float32:
    return np.int32(bits).view(np.float32)


@inlined
def add_point(x: float, y: float, hull: Reals) -> float:
    """Raise each direction's peak to the point's; return the size of the largest ellipse within the peaks."""
    along, across, size = np.float32(x), np.float32(y), np.int32(2**31 - 1)
    for angle in range(_WIDTH):
        reach = abs(along * COSINES[angle] + across * SINES[angle])
        hull[angle] = _from_bits(max(_bits(hull[angle]), _bits(reach)))
        size = min(size, _bits(hull[angle] * hull[_WIDTH + angle]))
    return np.float64(_from_bits(size))


@inlined
def box_protrudes(x: float, y: float, hull: Reals) -> bool:
    """Whether any point within ±x and ±y lies beyond some direction's peak."""
    along, across, found = np.float32(x), np.float32(y), False
    for angle in range(_WIDTH):
        found |= along * abs(COSINES[angle]) + across * abs(SINES[angle]) > hull[angle]
    return found


@inlined
def chord_protrudes(ends: tuple[float, float, float, float], slack: float, hull: Reals) -> bool:
    """Whether any point within `slack` of the chord (x0, y0, x1, y1) lies beyond some direction's peak."""
    x0, y0, x1, y1 = np.float32(ends[0]), np.float32(ends[1]), np.float32(ends[2]), np.float32(ends[3])
    margin, found = np.float32(slack), False
    for angle in range(_WIDTH):
        cos, sin = COSINES[angle], SINES[angle]
        found |= max(abs(x0 * cos + y0 * sin), abs(x1 * cos + y1 * sin)) + margin > hull[angle]
    return found
