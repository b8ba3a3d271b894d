"""Finding the stored records that hold the same motion as a new one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sqlalchemy as sa
from numpy.typing import ArrayLike, NDArray
from sqlmodel import Session, col

from catalog.bulk import fetch_arrow
from catalog.formats.reading import Channel
from catalog.loading import load_channels
from catalog.resemblance import SHAPE_LENGTH, TURNED_SHAPES, likeness
from catalog.tables import ShapeRow
from engine.motion import Motion, Role
from engine.similarity import SAME_MOTION_CORRELATION

# The RMS difference of two shapes, in natural logarithms, up to which the samples are compared.
_NEAR_SHAPE = 0.1
# RotD50 is smoother, so that strangers come nearer; two processings of a pair were at most 0.05 apart.
_NEAR_MEDIAN_SHAPE = 0.075
# A lone horizontal may lie between a pair's stored directions, and has too few shapes to be near many by chance.
_NEAR_LONE_SHAPE = 0.2
_MEDIAN = -TURNED_SHAPES - 1  # the place of RotD50 among a pair's shapes
# From short periods to long, the unit direction along which shapes differ most.
_TILT = np.linspace(-1, 1, SHAPE_LENGTH, dtype=np.float32)
_TILT /= np.linalg.norm(_TILT)
_MOST_CANDIDATES = 4
# Where the metadata already says that two records are one, two processings of it may differ this much.
_SAME_RECORDING_CORRELATION = 0.8

Channels = Mapping[Role, Channel]


@dataclass(frozen=True)
class Relative:
    """A stored record that is the same motion. It may hold all of the new one's very samples, or the reverse."""

    record_id: int
    likeness: float
    holds_all: bool
    is_part: bool


class Kinship:
    """The shapes of all records, with those added in this transaction."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._added: dict[int, Channels] = {}
        stored = fetch_arrow(session, sa.select(col(ShapeRow.record_id), col(ShapeRow.shapes)))
        self._stored = _Shapes(stored["record_id"].to_numpy(), stored["shapes"].to_pylist())
        self._new_shapes: list[bytes] = []
        self._removed: set[int] = set()

    def add(self, record_id: int, channels: Channels, shapes: NDArray[np.float16]) -> None:
        self._added[record_id] = channels
        self._new_shapes.append(shapes.tobytes())

    def remove(self, record_id: int) -> None:
        self._removed.add(record_id)

    def relatives(
        self, channels: Channels, shapes: NDArray[np.float16], namesakes: Iterable[int] = ()
    ) -> list[Relative]:
        """The most alike first. `namesakes` are the records that their metadata describes as the same recording."""
        near = sorted(self._stored.near(shapes) + _Shapes(list(self._added), self._new_shapes).near(shapes))
        nearest = list(dict.fromkeys(record_id for _, record_id in near if record_id not in self._removed))
        needed = dict.fromkeys(nearest[:_MOST_CANDIDATES], SAME_MOTION_CORRELATION)
        needed |= dict.fromkeys(set(namesakes) - self._removed, _SAME_RECORDING_CORRELATION)
        motions = _motions(channels)
        found = []
        for record_id, least in needed.items():
            other = _motions(self._added.get(record_id) or load_channels(self._session, [record_id])[record_id])
            if (alike := likeness(motions, other)) >= least:
                found.append(Relative(record_id, alike, _holds(other, motions), _holds(motions, other)))
        return sorted(found, key=lambda relative: (-round(relative.likeness, 4), relative.record_id))


class _Shapes:
    """The rows of many records. A pair needs its turned rows only against a lone component: RotD50 finds a pair."""

    def __init__(self, record_ids: ArrayLike, blobs: Sequence[bytes]) -> None:
        counts = np.array([len(blob) // (2 * SHAPE_LENGTH) for blob in blobs], dtype=np.int64)
        rows = np.frombuffer(b"".join(blobs), "<f2").reshape(-1, SHAPE_LENGTH)
        owners, is_pair = np.repeat(record_ids, counts), np.repeat(counts > TURNED_SHAPES, counts)
        from_end = np.arange(len(rows)) - np.repeat(np.cumsum(counts), counts)
        kinds = (~is_pair, is_pair & (from_end < _MEDIAN), from_end == _MEDIAN, is_pair & (from_end > _MEDIAN))
        self._lone, self._components, self._medians, self._turned = (_Rows(owners, rows, kind) for kind in kinds)

    def near(self, shapes: NDArray[np.float16]) -> list[tuple[float, int]]:
        found = self._lone.near(shapes, _NEAR_LONE_SHAPE)
        if len(shapes) > TURNED_SHAPES:
            found += self._components.near(shapes[:_MEDIAN], _NEAR_SHAPE)
            return found + self._medians.near(shapes[[_MEDIAN]], _NEAR_MEDIAN_SHAPE)
        return found + self._components.near(shapes, _NEAR_LONE_SHAPE) + self._turned.near(shapes, _NEAR_LONE_SHAPE)


class _Rows:
    """The `chosen` rows in the order of their tilt. Two shapes are at least as far apart as their tilts."""

    def __init__(self, owners: NDArray[np.int64], rows: NDArray[np.float16], chosen: NDArray[np.bool_]) -> None:
        self._owners, self._rows, self._chosen = owners, rows, chosen

    @cached_property
    def _sorted(self) -> tuple[NDArray[np.int64], NDArray[np.float32], NDArray[np.float32], NDArray[np.float32]]:
        rows = self._rows[self._chosen].astype(np.float32)
        tilts = rows @ _TILT
        order = np.argsort(tilts)
        return self._owners[self._chosen][order], rows[order], tilts[order], np.einsum("ij,ij->i", rows, rows)[order]

    def near(self, shapes: NDArray[np.float16], limit: float) -> list[tuple[float, int]]:
        """The mean square distance and the owner of each row within the limit, for each of `shapes`."""
        owners, rows, tilts, squares = self._sorted
        reach, found = np.float32(limit * SHAPE_LENGTH**0.5), list[tuple[float, int]]()
        for shape in shapes.astype(np.float32) if owners.size else ():
            tilt = shape @ _TILT
            span = slice(*tilts.searchsorted([tilt - reach, tilt + reach]))
            distances = squares[span] + shape @ shape - rows[span] @ (2 * shape)
            close = np.flatnonzero(distances <= reach**2)
            found += zip((distances[close] / SHAPE_LENGTH).tolist(), owners[span][close].tolist(), strict=True)
        return found


def _motions(channels: Channels) -> dict[Role, Motion]:
    return {role: channel.motion for role, channel in channels.items()}


def _holds(whole: Mapping[Role, Motion], part: Mapping[Role, Motion]) -> bool:
    """Zeros at the ends do not count, as a component is padded to fit the others of its recording."""
    return all(
        any(
            one.dt == other.dt and np.array_equal(np.trim_zeros(one.acceleration), np.trim_zeros(other.acceleration))
            for other in whole.values()
        )
        for one in part.values()
    )
