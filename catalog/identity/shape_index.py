"""Finding the records whose spectral shapes are near a new one's."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from catalog.identity.shapes import SHAPE_LENGTH, TURNED_SHAPES

# The RMS difference of two shapes, in natural logarithms, up to which the samples are compared.
_NEAR_SHAPE = 0.1
# RotD50 is smoother, so that strangers come nearer; two processings of a pair were at most 0.05 apart.
_NEAR_MEDIAN_SHAPE = 0.075
# A lone horizontal may lie between a pair's stored directions, and has too few shapes to be near many by chance.
_NEAR_LONE_SHAPE = 0.2
_MEDIAN = -TURNED_SHAPES - 1  # the place of RotD50 among a pair's shapes
# A shape's outline is its part along these orthonormal cosines. Two shapes are at least as far apart as their outlines.
_COSINES = np.cos(np.outer(np.arange(1, 13), np.pi * (np.arange(SHAPE_LENGTH) + 0.5) / SHAPE_LENGTH)).astype(np.float32)
_COSINES /= np.linalg.norm(_COSINES, axis=1, keepdims=True)


class ShapeIndex:
    """The rows of many records. A pair needs its turned rows only against a lone component: RotD50 finds a pair."""

    def __init__(self) -> None:
        self._lone, self._components, self._medians, self._turned = _Rows(), _Rows(), _Rows(), _Rows()

    def add(self, record_ids: ArrayLike, blobs: Sequence[bytes]) -> None:
        counts = np.array([len(blob) // (2 * SHAPE_LENGTH) for blob in blobs], dtype=np.int64)
        rows = np.frombuffer(b"".join(blobs), "<f2").reshape(-1, SHAPE_LENGTH)
        owners, is_pair = np.repeat(record_ids, counts), np.repeat(counts > TURNED_SHAPES, counts)
        from_end = np.arange(len(rows)) - np.repeat(np.cumsum(counts), counts)
        for kind, chosen in (
            (self._lone, ~is_pair),
            (self._components, is_pair & (from_end < _MEDIAN)),
            (self._medians, from_end == _MEDIAN),
            (self._turned, is_pair & (from_end > _MEDIAN)),
        ):
            kind.add(owners[chosen], rows[chosen])

    def near(self, shapes: NDArray[np.float16]) -> list[tuple[float, int]]:
        """The mean square distance and the record, for each stored row that is near one of `shapes`."""
        found = self._lone.near(shapes, _NEAR_LONE_SHAPE)
        if len(shapes) > TURNED_SHAPES:
            found += self._components.near(shapes[:_MEDIAN], _NEAR_SHAPE)
            return found + self._medians.near(shapes[[_MEDIAN]], _NEAR_MEDIAN_SHAPE)
        return found + self._components.near(shapes, _NEAR_LONE_SHAPE) + self._turned.near(shapes, _NEAR_LONE_SHAPE)


class _Rows:
    """Arrays with room to spare, so that adding a few rows does not copy the rest."""

    def __init__(self) -> None:
        self._count = 0
        self._owners = np.empty(0, np.int64)
        self._rows = np.empty((0, SHAPE_LENGTH), np.float16)
        # A column for each row: its outline, then that outline's square.
        self._outlines = np.empty((len(_COSINES) + 1, 0), np.float32)

    def add(self, owners: NDArray[np.int64], rows: NDArray[np.float16]) -> None:
        new = slice(self._count, self._count + len(rows))
        if new.stop > self._owners.size:
            room = (0, new.stop + new.stop // 4 - self._owners.size)
            self._owners, self._rows = np.pad(self._owners, room), np.pad(self._rows, (room, (0, 0)))
            self._outlines = np.pad(self._outlines, ((0, 0), room))
        outlines = _COSINES @ rows.astype(np.float32).T
        self._owners[new], self._rows[new], self._count = owners, rows, new.stop
        self._outlines[:-1, new], self._outlines[-1, new] = outlines, (outlines**2).sum(axis=0)

    def near(self, shapes: NDArray[np.float16], limit: float) -> list[tuple[float, int]]:
        found: list[tuple[float, int]] = []
        for shape in shapes.astype(np.float32) if self._count else ():
            outline = _COSINES @ shape
            gaps = np.append(-2 * outline, np.float32(1)) @ self._outlines[:, : self._count]
            close = np.flatnonzero(gaps <= SHAPE_LENGTH * limit**2 - outline @ outline)
            distances = ((self._rows[close] - shape) ** 2).mean(axis=1)
            within = distances <= limit**2
            found += zip(distances[within].tolist(), self._owners[close[within]].tolist(), strict=True)
        return found
