"""The files of a check one by one, to be looked at and corrected before they are judged."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite
from app.workflows.record_files import as_source, read_record_files
from app.workflows.suites.check import CheckRequest, check_suite
from app.workflows.suites.check_files import Plan, PlannedFile, named_use, planned_files
from app.workflows.suites.check_sheet import FileEntry
from catalog.formats.common.reading import MissingOptionError, Reading, SourceFile
from catalog.store.database import Catalog
from engine.compliance.criteria import Acceptance
from engine.errors import InputError
from engine.motion import Direction
from engine.text import Text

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
    return replace(plan, files=tuple(files))


@lru_cache(maxsize=128)
def look_at(file: SourceFile, unit: str | None, dt: float | None, companions: tuple[SourceFile, ...] = ()) -> Look:
    try:
        [reading] = read_record_files([file, *companions], unit, dt)
    except MissingOptionError as error:
        return Look(None, error.options, error.text)
    except InputError as error:
        return Look(None, (), error.text)
    return Look(reading)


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
    files = (*(each.file for each in plan.files), *plan.companions)
    suite = check_suite(CheckRequest(site, structure, files, acceptance=acceptance, entries=tuple(entries)), catalog)
    return replace(suite, notes=(*plan.notes, *suite.notes))
