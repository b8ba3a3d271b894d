"""The arithmetic that a record needs before it is stored. None of it needs the catalog."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.identity.shapes import shapes
from catalog.model.flags import sample_flags
from catalog.model.pulses import computed_pulse
from catalog.model.record import Record
from catalog.records.source_files import Original, packed
from engine.periods import STORED_PERIODS
from engine.signals.measures import correlation, measure
from engine.spectra import psa, rotd


@dataclass(frozen=True)
class PastChange:
    """An entry of another catalog's log. The values are JSON."""

    changed_at: datetime
    changed_by: str
    action: str
    field: str | None
    old_value: str | None
    new_value: str | None


@dataclass(frozen=True)
class Provenance:
    """Where a record comes from. Records of another catalog are named by their components' checksums."""

    originals: Sequence[Original] = ()
    file_group: str | None = None
    parent: Sequence[str] = ()
    relative: Sequence[str] = ()
    created: tuple[datetime, str] | None = None
    history: Sequence[PastChange] = ()


@dataclass(frozen=True)
class Analysed:
    """`components`, `pair` and `sources` hold the columns of their rows, but for the ids.

    `pulse` holds the computed fields of its metadata, which count only if no source states them.
    """

    record: Record
    components: list[dict[str, Any]]
    pair: dict[str, Any] | None
    shapes: NDArray[np.float16]
    flags: set[str]
    sources: list[dict[str, Any]]
    provenance: Provenance = field(repr=False)
    pulse: dict[str, Any] = field(default_factory=dict)


def analyse(record: Record, provenance: Provenance | None = None) -> Analysed:
    provenance = provenance or Provenance()
    components: list[dict[str, Any]] = []
    for role, channel in record.channels.items():
        motion = channel.motion
        spectrum = psa(motion, STORED_PERIODS)
        facts = {"role": role, "label": channel.label, "dt_s": motion.dt, "npts": motion.npts}
        components.append(
            facts | asdict(measure(motion, spectrum)) | {"checksum": motion.checksum(), "psa": np.float32(spectrum)}
        )
    spectra = [component["psa"] for component in components]
    pair, horizontals = None, []
    if {"H1", "H2"} <= record.channels.keys():
        first, second = horizontals = [record.channels["H1"].motion, record.channels["H2"].motion]
        median, largest = rotd(first, second, STORED_PERIODS).astype(np.float32)
        pair = {"correlation": correlation(first, second), "rotd50": median, "rotd100": largest}
        spectra.append(median)  # the same along any axes
    flags = sample_flags(channel.motion for channel in record.channels.values())
    sources = [packed(original) for original in provenance.originals]
    # A record from a bundle stays as its own catalog had it.
    pulse = {} if provenance.created else computed_pulse(record, flags)
    return Analysed(record, components, pair, shapes(spectra, horizontals), flags, sources, provenance, pulse)


def checksums(record: Record) -> list[str]:
    return [channel.motion.checksum() for channel in record.channels.values()]
