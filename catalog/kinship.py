"""Finding the stored records that hold the same motion as a new one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray
from sqlmodel import Session, col

from catalog.bulk import fetch_arrow
from catalog.formats.reading import Channel
from catalog.loading import load_channels
from catalog.resemblance import SHAPE_LENGTH, likeness
from catalog.tables import ShapeRow
from engine.motion import Motion, Role
from engine.similarity import SAME_MOTION_CORRELATION

# The RMS difference of two shapes, in natural logarithms, up to which the samples are compared.
_NEAR_SHAPE = 0.13
# A lone horizontal may lie between a pair's stored directions, and has too few shapes to be near many by chance.
_NEAR_LONE_SHAPE = 0.2
_MOST_LONE_SHAPES = 2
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
        blobs = stored["shapes"].to_pylist()
        counts = [len(blob) // (2 * SHAPE_LENGTH) for blob in blobs]
        shapes = np.frombuffer(b"".join(blobs), "<f2").reshape(-1, SHAPE_LENGTH).astype(np.float32)
        self._stored = _Shapes(np.repeat(stored["record_id"].to_numpy(), counts), shapes)
        self._new = _Shapes(np.zeros(0, np.int64), shapes[:0])
        self._removed: set[int] = set()

    def add(self, record_id: int, channels: Channels, shapes: NDArray[np.float16]) -> None:
        self._added[record_id] = channels
        owners = np.append(self._new.owners, np.full(len(shapes), record_id))
        self._new = _Shapes(owners, np.concatenate([self._new.shapes, shapes.astype(np.float32)]))

    def remove(self, record_id: int) -> None:
        self._removed.add(record_id)

    def relatives(
        self, channels: Channels, shapes: NDArray[np.float16], namesakes: Iterable[int] = ()
    ) -> list[Relative]:
        """The most alike first. `namesakes` are the records that their metadata describes as the same recording."""
        near = sorted(self._stored.near(shapes) + self._new.near(shapes))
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
    def __init__(self, owners: NDArray[np.int64], shapes: NDArray[np.float32]) -> None:
        self.owners, self.shapes = owners, shapes
        self._squares = np.einsum("ij,ij->i", shapes, shapes)
        _, positions, counts = np.unique(owners, return_inverse=True, return_counts=True)
        self._is_lone = counts[positions] <= _MOST_LONE_SHAPES

    def near(self, shapes: NDArray[np.float16]) -> list[tuple[float, int]]:
        wanted = shapes.astype(np.float32)
        squares = self._squares[:, None] - 2 * self.shapes @ wanted.T + (wanted**2).sum(axis=1)
        least = squares.min(axis=1, initial=np.inf) / SHAPE_LENGTH
        limit = np.where(self._is_lone | (len(shapes) <= _MOST_LONE_SHAPES), _NEAR_LONE_SHAPE, _NEAR_SHAPE)
        close = np.flatnonzero(least <= limit**2)
        return list(zip(least[close].tolist(), self.owners[close].tolist(), strict=True))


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
