"""What a suite.json says of the files beside and below it: how their records were made, and an export's unit."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from catalog.formats.common.components import file_stem
from catalog.formats.common.decoding import decode
from catalog.formats.common.headers import header_metadata
from catalog.formats.common.provenance import detached
from catalog.formats.common.reading import Reading, SourceFile
from catalog.model.flags import ON_STRUCTURE, OUT_OF_STEP
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from engine.errors import InputError
from engine.motion import Motion
from engine.text import text
from engine.units import ACCELERATION_UNITS, G

SUITE_FILE = "suite.json"

_EXPORT_NAME = re.compile(r"(?i)(?:[a-z][\w-]{0,15})?(GM\d+[XYZ])")  # after the prefix of its load cases
_SERIES_NAME = re.compile(r"(?i)\d\d+_.+_[XYZ]")
_ROLES = {"X": "H1", "Y": "H2", "Z": "V"}
_DAMAGED = text(
    "The suite.json with this file is damaged, so its origin is unknown. If it is no recording, set its origin.",
    "Tệp suite.json đi kèm bị hỏng nên không rõ nguồn gốc của tệp này. Nếu đây không phải bản ghi thực, hãy khai báo "
    "nguồn gốc.",
)


@dataclass(frozen=True)
class Member:
    """One series of a suite. `names` are the stems of its own file and of its exports, and `pga` is in m/s²."""

    names: tuple[str, str]
    npts: int
    dt: float
    pga: float
    arias_m_s: float
    record: Record

    def has_length_of(self, motion: Motion) -> bool:
        return motion.npts == self.npts and math.isclose(motion.dt, self.dt, rel_tol=1e-6)

    def is_same(self, motion: Motion) -> bool:
        """The members of a suite may well share their length and their peak."""
        arias = math.pi / (2 * G) * float(motion.acceleration @ motion.acceleration) * motion.dt
        has_its_size = math.isclose(motion.pga, self.pga, rel_tol=1e-5)
        return self.has_length_of(motion) and has_its_size and math.isclose(arias, self.arias_m_s, rel_tol=2e-3)

    def unit_of(self, read_as_g: Motion) -> str | None:
        """The unit in which these values are this very series."""
        scaled = ((unit, Motion(read_as_g.acceleration * si / G, self.dt)) for unit, si in ACCELERATION_UNITS.items())
        return next((unit for unit, motion in scaled if self.is_same(motion)), None)


def is_suite_document(name: str) -> bool:
    return re.split(r"[/\\]", name)[-1].casefold() == SUITE_FILE


def suite_documents_near(paths: Iterable[Path]) -> list[Path]:
    """The suite.json beside or one folder above these files, and above these folders. Seeds have none."""
    folders: list[Path] = []
    for path in map(Path.absolute, paths):
        own = path if Path(path).is_dir() else path.parent
        folders += [own, own.parent] * (own.name.casefold() != "seeds")
    return [folder / SUITE_FILE for folder in dict.fromkeys(folders) if Path(folder / SUITE_FILE).is_file()]


def is_export_name(name: str) -> bool:
    return bool(_EXPORT_NAME.fullmatch(file_stem(name)))


def is_series_name(name: str) -> bool:
    """As giatoc names a suite's series and their exports."""
    return is_export_name(name) or bool(_SERIES_NAME.fullmatch(file_stem(name)))


def members_named(name: str, documents: Iterable[SourceFile]) -> list[Member]:
    stem = file_stem(name).casefold()
    stem = export[1] if (export := _EXPORT_NAME.fullmatch(stem)) else stem
    return [member for document in documents for member in _members(document.content) or () if stem in member.names]


def with_suite_facts(reading: Reading, documents: Sequence[SourceFile]) -> Reading:
    """The reading with all that is known of the series that it holds, under whatever name.

    A file under a series' name may have been scaled or cut since. It then keeps at least an artificial origin.
    """
    if len(reading.channels) != 1:
        return reading
    motion, suites = reading.channels[0].motion, [_members(document.content) for document in documents]
    named = members_named(reading.source.name, documents)
    others = [member for members in suites for member in members or ()]
    stated = reading.metadata.origin
    same = [member for member in named + others if member.is_same(motion)]
    same += [member for member in named if member.has_length_of(motion)]
    if record := next((member.record for member in same if stated in (None, member.record.origin)), None):
        metadata = record.metadata.completed_by(reading.metadata)
        return replace(reading, metadata=metadata, derivation=record.derivation, flags=record.flags)
    if not stated and (made := next((member.record for member in named if member.record.is_artificial), None)):
        return replace(reading, metadata=replace(reading.metadata, origin=made.origin))
    if not stated and None in suites and is_series_name(reading.source.name):
        return replace(reading, warnings=(*reading.warnings, _DAMAGED))
    return reading


@lru_cache(8)
def _members(content: bytes) -> tuple[Member, ...] | None:
    """None for a damaged document."""
    try:
        entries = json.loads(decode(content))["records"]
        return tuple(member for number, entry in enumerate(entries, 1) for member in _members_of(number, entry))
    except (InputError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None


def _members_of(number: int, entry: dict[str, Any]) -> Iterator[Member]:
    from pydantic import TypeAdapter

    metadata = header_metadata(**vars(TypeAdapter(Metadata).validate_python(entry)))
    flags = tuple(flag for flag in (ON_STRUCTURE, OUT_OF_STEP) if flag in entry["flags"])
    record = Record(metadata, {}, flags=flags)
    if not record.is_artificial:  # it must not pass for the recording itself
        factors = dict.fromkeys(f"{float(component['scale_factor']):.6g}" for component in entry["components"])
        note = f"From a suite: {record.name} scaled by {' and '.join(factors)}."
        record = replace(record, metadata=replace(metadata, name=None, notes=note))
    elif entry["derivation"]:
        derivation = detached(TypeAdapter(Derivation).validate_python(entry["derivation"]))
        record = replace(record, derivation=_by_new_roles(derivation, entry["components"]))
    for component in entry["components"]:
        names = (file_stem(component["file"]).casefold(), f"gm{number}{component['direction'].casefold()}")
        dt, pga_g, arias = (float(component[key]) for key in ("dt_s", "pga_g", "arias_m_s"))
        yield Member(names, int(component["npts"]), dt, pga_g * G, arias, record)


def _by_new_roles(derivation: Derivation, components: list[dict[str, Any]]) -> Derivation:
    """What was the X of a suite comes back as H1, whichever component it had been."""
    if not (facts := derivation.parameters.get("components")):
        return derivation
    moved = {_ROLES[each["direction"]]: facts[each["role"]] for each in components if each["role"] in facts}
    return replace(derivation, parameters=derivation.parameters | {"components": moved})
