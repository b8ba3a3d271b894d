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
from catalog.resemblance import likeness
from catalog.shape_index import ShapeIndex
from catalog.tables import ShapeRow
from engine.motion import Motion, Role
from engine.similarity import SAME_MOTION_CORRELATION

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
    """The shapes of all records, with those added in this transaction. `earlier` hands its shapes over."""

    def __init__(self, session: Session, earlier: "Kinship | None" = None) -> None:
        self._session = session
        self._added: dict[int, Channels] = {}
        self._removed: set[int] = earlier._removed if earlier else set()
        self._shapes: ShapeIndex = earlier._shapes if earlier else ShapeIndex()
        if not earlier:
            stored = fetch_arrow(session, sa.select(col(ShapeRow.record_id), col(ShapeRow.shapes)))
            self._shapes.add(stored["record_id"].to_numpy(), stored["shapes"].to_pylist())

    def add(self, record_id: int, channels: Channels, shapes: NDArray[np.float16]) -> None:
        self._added[record_id] = channels
        self._shapes.add([record_id], [shapes.tobytes()])

    def remove(self, record_id: int) -> None:
        self._removed.add(record_id)

    def relatives(
        self, channels: Channels, shapes: NDArray[np.float16], namesakes: Iterable[int] = ()
    ) -> list[Relative]:
        """The most alike first. `namesakes` are the records that their metadata describes as the same recording."""
        near = sorted(self._shapes.near(shapes))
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
