"""A recording with its samples, stored or not yet stored."""

from dataclasses import dataclass, field
from typing import Any, Literal

from catalog.model.channel import Channel
from catalog.model.metadata import Metadata, Origin, Status
from engine.motion import Role

Method = Literal[
    "processing", "time-matching", "frequency-matching", "fourier", "wavelet", "stochastic", "site-response"
]


@dataclass(frozen=True)
class Derivation:
    """How a record was made. `parameters` holds JSON values."""

    method: Method
    parameters: dict[str, Any] = field(default_factory=dict)
    seed: int | None = None
    parent_id: int | None = None
    parent_name: str | None = None


@dataclass(frozen=True)
class Record:
    """A recording or an artificial motion: its metadata, and up to three channels in m/s².

    `id` is None until it is stored. A derived record takes its parent's `family_id`.
    """

    metadata: Metadata
    channels: dict[Role, Channel]
    derivation: Derivation | None = None
    status: Status = "unreviewed"
    flags: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    collections: tuple[str, ...] = ()
    id: int | None = None
    family_id: int | None = None
    version: int = 1
    revision: int = 1

    @property
    def name(self) -> str:
        return self.metadata.name or "record"

    @property
    def origin(self) -> Origin:
        return self.metadata.origin or "recorded"

    @property
    def is_artificial(self) -> bool:
        return self.origin != "recorded"
