"""Finding the stored records that a new one repeats: by checksum, by metadata, and by its motion."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray
from sqlmodel import Session, col, select

from catalog.identity.shape_index import ShapeIndex
from catalog.model.channel import Channel
from catalog.records.loading import load_channels
from catalog.store.arrow import fetch_arrow
from catalog.store.tables import ComponentRow, RecordRow, ShapeRow
from engine.motion import Motion, Role
from engine.signals.similarity import SAME_MOTION_CORRELATION, likeness

_MOST_PER_KEY = 8
_MOST_CANDIDATES = 4
# Where the metadata already says that two records are one, two processings of it may differ this much.
_SAME_RECORDING_CORRELATION = 0.8

Channels = Mapping[Role, Channel]


@dataclass(frozen=True)
class Duplicate:
    """A stored record that is the same motion. It may hold all of the new one's very samples, or the reverse."""

    record_id: int
    likeness: float
    holds_all: bool
    is_part: bool


class MotionIndex:
    """The shapes of all records, with those added in this transaction. `earlier` hands its shapes over."""

    def __init__(self, session: Session, earlier: "MotionIndex | None" = None) -> None:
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

    def duplicates(
        self, channels: Channels, shapes: NDArray[np.float16], namesakes: Iterable[int] = ()
    ) -> list[Duplicate]:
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
                found.append(Duplicate(record_id, alike, _holds(other, motions), _holds(motions, other)))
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


class ChecksumIndex:
    """Which records hold the samples that have these checksums."""

    def __init__(self, session: Session, checksums: Iterable[str]) -> None:
        self._holders: defaultdict[str, set[int]] = defaultdict(set)
        wanted = col(ComponentRow.checksum).in_(list(checksums))
        for checksum, record_id in session.exec(select(ComponentRow.checksum, ComponentRow.record_id).where(wanted)):
            self.add(checksum, record_id)

    def add(self, checksum: str, record_id: int) -> None:
        self._holders[checksum].add(record_id)

    def remove(self, record_id: int) -> None:
        for holders in self._holders.values():
            holders.discard(record_id)

    def of(self, checksums: Sequence[str]) -> int | None:
        """The oldest record that holds them all."""
        return min(set.intersection(*(self._holders[each] for each in checksums)), default=None) if checksums else None


class MetadataIndex:
    """Recorded motions by their id at their source, and by their earthquake and station."""

    def __init__(self, session: Session) -> None:
        self._by_key: defaultdict[object, list[int]] = defaultdict(list)
        facts = select(RecordRow.id, RecordRow.external_id, RecordRow.event_id, RecordRow.station_id)
        for row in session.exec(facts.where(RecordRow.origin == "recorded")):
            self.add(*row)

    def add(self, record_id: int, external_id: str | None, event_id: int | None, station_id: int | None) -> None:
        for key in _keys(external_id, event_id, station_id):
            self._by_key[key].append(record_id)

    def of(self, external_id: str | None, event_id: int | None, station_id: int | None) -> list[int]:
        keys = _keys(external_id, event_id, station_id)
        return [record_id for key in keys for record_id in self._by_key.get(key, [])[:_MOST_PER_KEY]]


def _keys(external_id: str | None, event_id: int | None, station_id: int | None) -> list[object]:
    return [key for key in ((external_id,), (event_id, station_id)) if None not in key]
