"""What every reader takes and returns."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from catalog.model.channel import Channel
from catalog.model.flags import ON_STRUCTURE
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from engine.errors import InputError
from engine.motion import Role
from engine.text import Text, text

_MISSING = {
    ("unit",): text(
        "The file states no unit. Give it with {--unit} (g, m/s2, cm/s2, gal or mm/s2).",
        "Tệp không ghi đơn vị. Hãy khai báo bằng {--unit} (g, m/s2, cm/s2, gal hoặc mm/s2).",
    ),
    ("dt",): text(
        "The file states no time step. Give it in seconds with {--dt}.",
        "Tệp không ghi bước thời gian. Hãy khai báo bằng {--dt}, tính bằng giây.",
    ),
    ("unit", "dt"): text(
        "The file states no unit and no time step. Give {--unit} (g, m/s2, cm/s2, gal or mm/s2) and {--dt} in seconds.",
        "Tệp không ghi đơn vị và bước thời gian. Hãy khai báo {--unit} (g, m/s2, cm/s2, gal hoặc mm/s2) "
        "và {--dt} (giây).",
    ),
}


class MissingOptionError(InputError):
    """The file can be read once `options`, "unit" or "dt" or both, are given."""

    def __init__(self, options: tuple[str, ...], cause: Text | None = None) -> None:
        super().__init__(cause or _MISSING[options])
        self.options = options


class NotAnAccelerogramError(InputError):
    """The file is something else, and the message says what."""


def not_an_accelerogram(what: Text) -> NotAnAccelerogramError:
    return NotAnAccelerogramError(
        "This is {what}, not an accelerogram.", "Đây là {what}, không phải giản đồ gia tốc.", what=what
    )


def line_error(line: int, en: str, vi: str, /, **values: object) -> InputError:
    return InputError("Line {line}: {cause}", "Dòng {line}: {cause}", line=line, cause=text(en, vi, **values))


def quoted(written: str) -> str:
    """A piece of a file, fit for a one-line message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in written[:40])
    return f'"{shown}..."' if len(written) > 40 else f'"{shown}"'


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a file's name before any InputError raised inside."""
    try:
        yield
    except InputError as error:
        error.text = text("{name}: {cause}", "{name}: {cause}", name=name, cause=error.text)
        error.args = (error.text,)
        raise


@dataclass(frozen=True)
class SourceFile:
    """A file's bytes under the name users know it by, whether it came from a folder, an archive or an upload."""

    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class ReadOptions:
    """`unit` and `dt` serve files that state none. `companions` are the StationXML and suite.json files with them."""

    unit: str | None = None
    dt: float | None = None
    companions: tuple[SourceFile, ...] = ()


@dataclass(frozen=True)
class Reading:
    """The accelerograms of one file. `identity` is what its header calls the recording, where it does.

    `unit_given` and `step_given` are true where the file is silent, and the value came from the options.
    """

    source: SourceFile
    format: str
    unit: str
    channels: tuple[Channel, ...]
    metadata: Metadata = field(default_factory=Metadata)
    warnings: tuple[Text, ...] = ()
    identity: tuple[str, ...] = ()
    unit_given: bool = False
    step_given: bool = False
    derivation: Derivation | None = None
    flags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Recording:
    """Up to three components that belong together, from one file or several. Its metadata has a name."""

    metadata: Metadata
    channels: dict[Role, Channel]
    readings: tuple[Reading, ...]

    @property
    def record(self) -> Record:
        """With the derivation and the flags that its files state."""
        derivation = next((reading.derivation for reading in self.readings if reading.derivation), None)
        flags = [flag for reading in self.readings for flag in reading.flags]
        flags += [ON_STRUCTURE for channel in self.channels.values() if channel.on_structure]
        return Record(self.metadata, self.channels, derivation, flags=tuple(dict.fromkeys(flags)))
