"""What every reader takes and returns."""

from dataclasses import dataclass, field

from catalog.metadata import Metadata
from engine.motion import Motion, Role
from engine.text import Text


@dataclass(frozen=True)
class SourceFile:
    """A file's bytes under the name users know it by, whether it came from a folder, an archive or an upload."""

    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class ReadOptions:
    """`unit` and `dt` serve files that state none. `companions` are StationXML files that lie with the data."""

    unit: str | None = None
    dt: float | None = None
    companions: tuple[SourceFile, ...] = ()


@dataclass(frozen=True)
class Channel:
    """One component. `role` is None where neither the file nor its name tells; `label` is its own word for it."""

    motion: Motion
    role: Role | None = None
    label: str = ""


@dataclass(frozen=True)
class Reading:
    """The accelerograms of one file."""

    source: SourceFile
    format: str
    unit: str
    channels: tuple[Channel, ...]
    metadata: Metadata = field(default_factory=Metadata)
    warnings: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Recording:
    """Up to three components that belong together, from one file or several. Its metadata has a name."""

    metadata: Metadata
    channels: dict[Role, Channel]
    readings: tuple[Reading, ...]
