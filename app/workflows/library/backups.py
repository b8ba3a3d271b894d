"""Verifying, backing up and restoring a catalog, and bundling records for another office."""

import re
import zipfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import sqlalchemy as sa
from sqlmodel import col, select

from app.workflows.library.curation import References
from catalog.curation.integrity import record_faults, structure_faults
from catalog.curation.rereading import rereading_faults
from catalog.intake.bundles import SUFFIX, bundled_record
from catalog.records.queries import find_record_ids
from catalog.store import held_files
from catalog.store.backups import (
    copy_backup,
    copy_catalog,
    dated_name,
    draft_beside,
    holds_other_work,
    put_in_place,
    replace_catalog,
)
from catalog.store.database import Catalog, CatalogError
from catalog.store.tables import RecordRow
from engine.errors import InputError, NotAchievedError
from engine.parallel import Progress, no_progress
from engine.text import Text, strip_diacritics

_CATALOG_MARK, _ZIP_MARK = b"DUCK", b"PK\x03\x04"
_RECORDS_PER_TURN = 100  # others may use the catalog in between


@dataclass(frozen=True)
class Verdict:
    records: int
    faults: list[Text]


def verify(catalog: Catalog, progress: Progress = no_progress, reread: bool = True) -> Verdict:
    """Check every link and checksum, and each component's stored peak and spectrum against its samples.

    `reread` also names the records whose source file this release reads otherwise, which is no damage to the file.
    """
    catalog.require_present()
    faults: list[Text] = []
    ids: list[int] = []
    try:
        with catalog.read() as session:
            ids += session.exec(select(RecordRow.id).order_by(col(RecordRow.id)))
            faults += structure_faults(session)
        for start in range(0, len(ids), _RECORDS_PER_TURN):
            with catalog.read() as session:
                for done, record_id in enumerate(ids[start : start + _RECORDS_PER_TURN], start + 1):
                    faults += record_faults(session, record_id)
                    faults += rereading_faults(session, record_id) if reread else ()
                    progress(done, len(ids))
    except CatalogError as error:
        faults.append(error.text)
    return Verdict(len(ids), faults)


def backup(catalog: Catalog, destination: Path | None = None, overwrite: bool = False) -> Path:
    """Copy the catalog to a file, or under a dated name into a folder; by default its own.

    The copy is verified first, so a damaged catalog never replaces a sound backup. Nor does one that is new, or
    that lacks anything else of the backup's history.
    """
    catalog.require_present()
    destination = destination or catalog.path.parent
    if destination.is_dir():
        destination = dated_name(destination / catalog.path.name, "backup")
    require_free(destination, overwrite, catalog)
    with draft_beside(destination, "unverified") as draft:
        if destination.suffix != ".duckdb":  # there, anything else is a damaged backup
            _require_kind(destination, _CATALOG_MARK, Text("a catalog's backup", "bản sao lưu thư viện"))
        if holds_other_work(destination, catalog):
            raise InputError(
                "{backup} was not overwritten: it holds work that the catalog {path} never had, so that catalog is a "
                "new one, another one, or an older state. Check its path; or name another file for the backup.",
                "Không ghi đè {backup}: tệp này chứa dữ liệu mà thư viện {path} chưa từng có, tức thư viện đó là mới "
                "tạo, là thư viện khác, hoặc là trạng thái cũ hơn. Hãy kiểm tra đường dẫn, hoặc chọn tệp sao lưu khác.",
                backup=destination,
                path=catalog.path,
            )
        _require_no_great_loss(destination, catalog)
        if faults := verify(copy_catalog(catalog, draft.path), reread=False).faults:
            raise NotAchievedError(
                "No backup was written, as the catalog is damaged: {fault}",
                "Không tạo bản sao lưu vì thư viện bị hỏng: {fault}",
                fault=faults[0],
            )
        put_in_place(draft, destination)
    return destination


def _require_kind(path: Path, mark: bytes, kind: Text) -> None:
    """A line recalled from the shell's history must not put a bundle over a backup, or a backup over a sheet."""
    if path.is_file() and path.stat().st_size:
        with held_files.patiently(lambda: path.open("rb"), path, writing=False) as file:
            opening = file.read(16)
        if mark not in opening:
            raise InputError(
                "{path} is not {kind}, and is never overwritten by one: name another file.",
                "{path} không phải là {kind} nên không bị ghi đè: hãy chọn tệp khác.",
                path=path,
                kind=kind,
            )


def _require_no_great_loss(destination: Path, catalog: Catalog) -> None:
    """A nightly backup must not follow a mistaken deletion."""
    count, theirs = select(sa.func.count(col(RecordRow.id))), 0
    with suppress(CatalogError, sa.exc.DBAPIError):  # too damaged to be restored
        if Catalog(destination).exists():
            with Catalog(destination).session(read_only=True) as session:
                theirs = session.exec(count).one()
    with catalog.read() as session:
        ours = session.exec(count).one()
    if ours < theirs / 2:
        raise InputError(
            "{backup} was not overwritten: it holds {theirs} records, and the catalog only {ours}. Name another file.",
            "Không ghi đè {backup}: tệp này có {theirs} bản ghi, còn thư viện chỉ có {ours}. Hãy chọn tệp khác.",
            backup=destination,
            theirs=theirs,
            ours=ours,
        )


def restore(catalog: Catalog, source: Path) -> Path | None:
    """Put a verified backup in the catalog's place. Returns the file in which the replaced catalog is kept."""
    if not source.is_file() or not source.stat().st_size or source.resolve() == catalog.path:
        raise InputError("{path} is not a backup file.", "{path} không phải là tệp sao lưu.", path=source)
    catalog.require_writable()
    with draft_beside(catalog.path, "restoring") as draft:
        try:
            copy_backup(source, draft)
            if older := draft.upgrade():
                held_files.remove(older)  # the source is that backup
            faults = verify(draft, reread=False).faults
        except CatalogError as error:
            faults = [error.text]
        if faults:
            raise InputError(
                "{path} was not restored, and the catalog is as it was: {fault}",
                "Không khôi phục {path}, thư viện vẫn giữ nguyên: {fault}",
                path=source,
                fault=Text(
                    *(
                        re.sub(rf"{re.escape(str(draft.path))}\S*", lambda _: source.name, said)
                        for said in (faults[0].en, faults[0].vi)
                    )
                ),
            )
        return replace_catalog(catalog, draft)


def write_bundle(catalog: Catalog, records: References, out: BinaryIO, progress: Progress = no_progress) -> int:
    """Write these records, and those that they were made from, as a zip for `giatoc import`. Returns their count."""
    with catalog.read() as session:
        wanted = set(find_record_ids(session, records))
        rows: dict[int, RecordRow] = {}
        while wanted:
            found = session.exec(select(RecordRow).where(col(RecordRow.id).in_(wanted))).all()
            rows |= {row.id: row for row in found}
            wanted = {row.parent_id for row in found if row.parent_id} - rows.keys()
    eldest: dict[int, int] = {}
    with zipfile.ZipFile(out, "w") as archive:
        ordered = [rows[record_id] for record_id in sorted(rows)]  # parents are older than their children
        for start in range(0, len(ordered), _RECORDS_PER_TURN):
            with catalog.read() as session:
                for number, row in enumerate(ordered[start : start + _RECORDS_PER_TURN], start + 1):
                    name = re.sub(r"[^\w-]+", "_", strip_diacritics(row.name), flags=re.ASCII)[:60]
                    content = bundled_record(session, row.id, eldest.get(row.family_id))
                    archive.writestr(f"{number:06}-{name}{SUFFIX}", content)
                    eldest.setdefault(row.family_id, row.id)
                    progress(number, len(ordered))
    return len(rows)


def save_bundle(
    catalog: Catalog, records: References, path: Path, overwrite: bool = False, progress: Progress = no_progress
) -> int:
    """Pack records, given by id or name, with their source files and history, into a zip for another catalog."""
    catalog.require_present()
    require_free(path, overwrite, catalog)
    _require_kind(path, _ZIP_MARK, Text("a bundle", "gói bản ghi"))
    if not records:
        raise InputError("There is no record to bundle.", "Không có bản ghi nào để đóng gói.")
    with draft_beside(path) as draft:
        with draft.path.open("wb") as out:
            count = write_bundle(catalog, records, out, progress)
        held_files.move(draft.path, path)
    return count


def require_free(path: Path, overwrite: bool, catalog: Catalog | None = None) -> None:
    if path.is_dir() or (catalog and path.exists() and path.samefile(catalog.path)):
        raise InputError(
            "{path} is a folder or the catalog itself: name another file.",
            "{path} là thư mục hoặc chính là thư viện: hãy chọn tệp khác.",
            path=path,
        )
    if path.exists() and not overwrite:
        raise InputError(
            "{path} exists already: name another file, or add --overwrite.",
            "{path} đã tồn tại: hãy chọn tên khác, hoặc thêm --overwrite.",
            path=path,
        )
