"""The files of a check one by one, to be looked at and corrected before they are judged."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from app.values.site.basis import DIRECTIONS
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite
from app.workflows.record_files import as_source, read_record_files
from app.workflows.suites.check import CheckRequest, check_suite
from app.workflows.suites.check_files import Plan, PlannedFile, named_use, planned_files
from app.workflows.suites.check_sheet import FileEntry
from catalog.formats.common.provenance import origin_remark
from catalog.formats.common.reading import MissingOptionError, Reading, SourceFile
from catalog.model.record import Record
from catalog.store.database import Catalog
from engine.compliance.criteria import Acceptance
from engine.errors import InputError
from engine.motion import Direction
from engine.text import Text, text
from engine.units import ACCELERATION_UNITS, unit_in_si

# Which files there are does not depend on the site, so they can be listed before it is known.
_ANYWHERE = (Site(agr_g=0.1, ground="A"), Structure(1.0))


@dataclass(frozen=True)
class Uploads:
    """Files by the direction that they were given for. Those of X alone may be of any, or be one zip."""

    files: Mapping[Direction, tuple[SourceFile, ...]]
    sheet: SourceFile | None = None

    def request(self, site: Site, structure: Structure) -> CheckRequest:
        x, y, z = (tuple(sorted(self.files.get(each, ()), key=lambda file: file.name)) for each in ("X", "Y", "Z"))
        if y or z:
            return CheckRequest(site, structure, (), x, y, z, sheet=self.sheet)
        return CheckRequest(site, structure, x, sheet=self.sheet)


@dataclass(frozen=True)
class Look:
    """A file as it reads, or why it does not. `needs` holds "unit" or "dt" where the file itself states none."""

    reading: Reading | None
    needs: tuple[str, ...] = ()
    refusal: Text | None = None


def listed_files(uploads: Uploads) -> Plan:
    """Each under a name of its own, and with a direction where all the names give one, as GM1X.txt does."""
    plan = planned_files(uploads.request(*_ANYWHERE))
    sources = [as_source(each.file) for each in plan.files]
    counts, uses = Counter(source.name for source in sources), [named_use(source.name) for source in sources]
    by_name = all(uses) and not any(each.entry.direction for each in plan.files)
    files = []
    for planned, source, use in zip(plan.files, sources, uses, strict=True):
        entry = replace(planned.entry, direction=use[0], analysis=use[1] or None) if by_name and use else planned.entry
        name = source.name if counts[source.name] == 1 else f"{entry.direction}/{source.name}"
        files.append(PlannedFile(replace(source, name=name), replace(entry, name=name)))
    return replace(plan, files=_by_channel(files, plan.companions))


def _by_channel(files: Sequence[PlannedFile], companions: tuple[SourceFile, ...]) -> tuple[PlannedFile, ...]:
    """A direction takes its own channel from a file of several. Files that all hold a pair get a row for each."""
    if any(each.entry.direction for each in files):
        return tuple(files)
    readings = [look_at(as_source(each.file), "g", 0.01, companions).reading for each in files]
    counts = [len(reading.channels) if reading else 1 for reading in readings]
    if min(counts, default=1) == 1:
        return tuple(
            replace(each, entry=replace(each.entry, direction="X")) if count > 1 else each
            for each, count in zip(files, counts, strict=True)
        )
    return tuple(
        PlannedFile(replace(as_source(each.file), name=name), replace(each.entry, name=name, direction=direction))
        for each in files
        for direction in DIRECTIONS[: min(counts)]
        for name in [f"{direction}/{each.entry.name}"]
    )


@lru_cache(maxsize=128)
def look_at(file: SourceFile, unit: str | None, dt: float | None, companions: tuple[SourceFile, ...] = ()) -> Look:
    try:
        [reading] = read_record_files([file, *companions], unit, dt)
    except MissingOptionError as error:
        return Look(None, error.options, error.text)
    except InputError as error:
        return Look(None, (), error.text)
    return Look(reading)


@dataclass(frozen=True)
class Overruled:
    """A file's numbers without its header, and how to read them."""

    file: SourceFile
    unit: str
    dt: float


def overruled(
    file: SourceFile, unit: str | None, dt: float | None, companions: tuple[SourceFile, ...]
) -> Overruled | None:
    """None unless the file states another unit or step than these. It must hold one channel, in a known unit."""
    reading = look_at(file, unit, dt, companions).reading
    if reading is None or len(reading.channels) > 1 or reading.unit not in ACCELERATION_UNITS:
        return None
    motion, unit = reading.channels[0].motion, unit or reading.unit
    if unit_in_si(unit) == unit_in_si(reading.unit) and math.isclose(dt or motion.dt, motion.dt, rel_tol=1e-6):
        return None
    remark = origin_remark(Record(reading.metadata, {}, reading.derivation))
    lines = [
        *([f"# {remark}"] if remark else []),
        *(f"{each:.9e}" for each in motion.acceleration / unit_in_si(reading.unit)),
    ]
    return Overruled(SourceFile(f"{file.name}.txt", "\n".join(lines).encode()), unit, dt or motion.dt)


def check_listed(
    uploads: Uploads,
    entries: Sequence[FileEntry],
    basis: tuple[Site, Structure, Acceptance],
    catalog: Catalog,
) -> Suite:
    """Judge the files as `entries` describe them. giatoc's own zip describes itself."""
    (site, structure, acceptance), plan = basis, listed_files(uploads)
    if plan.kept:
        return check_suite(replace(uploads.request(site, structure), acceptance=acceptance), catalog)
    files, entries, notes = [*plan.companions], list(entries), list(plan.notes)
    for place, planned in enumerate(plan.files):
        file, entry = as_source(planned.file), entries[place]
        if bare := overruled(file, entry.unit, entry.dt, plan.companions):
            notes.append(
                text(
                    "What {name} states was overruled: it was read in {unit}, at a step of {dt} s.",
                    "Thông tin ghi trong {name} đã được sửa lại: tệp được đọc theo đơn vị {unit}, bước {dt} s.",
                    name=file.name,
                    unit=bare.unit,
                    dt=bare.dt,
                )
            )
            file, entries[place] = bare.file, replace(entry, name=bare.file.name, unit=bare.unit, dt=bare.dt)
        files.append(file)
    suite = check_suite(
        CheckRequest(site, structure, tuple(files), acceptance=acceptance, entries=tuple(entries)), catalog
    )
    return replace(suite, notes=(*notes, *suite.notes))
