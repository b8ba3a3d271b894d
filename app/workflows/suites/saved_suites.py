"""Saving suites in the catalog, and opening them from there or from a folder."""

import io
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from app.values.suites.suite import Suite
from app.values.suites.suite_files import SUITE_FILE, read_suite_files, suite_files
from app.workflows.catalogs import current_user, open_catalog, store_records
from app.workflows.output_folder import zipped
from catalog.formats.common.limits import require_file_size
from catalog.model.metadata import Status
from catalog.records import saved_suites
from catalog.records.saved_suites import SavedSuite
from catalog.records.statuses import statuses_by_checksum
from catalog.store.database import Catalog, CatalogError, catalog_path
from engine.text import fold


def store_derived(catalog: Catalog, suite: Suite, who: str | None = None) -> Suite:
    """Put the suite's new matched and generated records into the catalog; return it with their ids and names."""
    new = [
        index
        for index, chosen in enumerate(suite.records)
        if chosen.record.id is None and chosen.record.derivation and chosen.record.channels
    ]
    if not new:
        return suite
    records = list(suite.records)
    for index, stored in zip(new, store_records(catalog, [records[index].record for index in new], who), strict=True):
        records[index] = replace(records[index], record=stored)
    return replace(suite, records=tuple(records))


def require_free_name(catalog: Catalog, project: str, name: str) -> None:
    with catalog.read() as session:
        saved_suites.require_free_name(session, project.strip(), name.strip())


def save_suite(catalog: Catalog, suite: Suite, project: str, name: str, who: str | None = None) -> SavedSuite:
    """Keep the suite, with its samples, under a name that is not taken."""
    require_free_name(catalog, project, name)
    suite = store_derived(catalog, suite, who)
    archive = zipped(suite_files(suite))
    checksums = [[series.source_checksum for series in record.series] for record in suite.records]
    with catalog.write() as session:
        return saved_suites.add_suite(
            session, project.strip(), name.strip(), archive, suite.compliant, checksums, who or current_user()
        )


def list_suites(catalog: Catalog, project: str | None = None) -> list[SavedSuite]:
    """The saved suites of one project, or of all."""
    with catalog.read() as session:
        return [
            each
            for each in saved_suites.saved_suites(session)
            if project is None or fold(each.project) == fold(project)
        ]


def delete_suite(catalog: Catalog, reference: str) -> SavedSuite:
    with catalog.write() as session:
        saved = saved_suites.find_suite(session, reference)
        saved_suites.remove_suite(session, saved)
    return saved


def open_saved_suite(catalog: Catalog, reference: str) -> Suite:
    """By PROJECT/NAME or by name. Never touches a path, so it is safe with what a browser sends."""
    with catalog.read() as session:
        content = saved_suites.suite_archive(session, saved_suites.find_suite(session, reference))
    return with_current_status(_unzipped(io.BytesIO(content), reference), catalog)


def with_current_status(suite: Suite, catalog: Catalog | Path | None) -> Suite:
    """With each record's status as the catalog has it now. No catalog is created for this, and none is needed."""
    catalog = catalog if isinstance(catalog, Catalog) else Catalog(catalog_path(catalog))
    checksums = [each.series[0].source_checksum for each in suite.records]
    statuses: dict[str, Status] = {}
    with suppress(CatalogError):
        if catalog.exists():
            with catalog.read() as session:
                statuses = statuses_by_checksum(session, checksums)
    records = (
        replace(each, record=replace(each.record, status=statuses[key]), has_known_status=True)
        if key in statuses
        else each
        for each, key in zip(suite.records, checksums, strict=True)
    )
    return replace(suite, records=tuple(records))


def open_suite(reference: Path | str, catalog: Catalog | Path | None = None) -> Suite:
    """A suite's folder, its suite.json, its zip, or a saved suite. A catalog is created only for the last."""
    path = Path(reference)
    if path.suffix.lower() == ".zip" and path.is_file():
        return with_current_status(_unzipped(path, str(path)), catalog)
    folder = path.parent if path.name == SUITE_FILE else path
    if not (folder / SUITE_FILE).is_file():
        return open_saved_suite(catalog if isinstance(catalog, Catalog) else open_catalog(catalog), str(reference))

    def read(name: str) -> bytes:
        if not (folder / name).resolve().is_relative_to(folder.resolve()):
            raise FileNotFoundError(f"{name} lies outside the folder")
        return (folder / name).read_bytes()

    return with_current_status(read_suite_files(read, str(folder)), catalog)


def _unzipped(content: Path | io.BytesIO, where: str) -> Suite:
    def read(name: str) -> bytes:
        try:
            with zipfile.ZipFile(content) as archive:
                require_file_size(archive.getinfo(name).file_size)
                return archive.read(name)
        except (zipfile.BadZipFile, zlib.error, RuntimeError) as error:
            raise OSError(error) from error

    return read_suite_files(read, where)
