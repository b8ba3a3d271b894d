"""Whole copies of a catalog. Each is built aside and moved into place, so that none is ever half there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from sqlmodel import Session

from catalog.store import held_files, schema
from catalog.store.database import Catalog, CatalogError, log_of
from engine.text import Text

_SUITE_MARK = "concat_ws(' ', 'suite', id, created_at, project, name, sha256)"


def copy_catalog(catalog: Catalog, destination: Path) -> Catalog:
    """One file that holds all that has been committed. The catalog is only read."""
    catalog.require_present()
    with draft_beside(destination) as draft:
        with catalog.locked():
            _copy_files(catalog.path, draft.path)
        _settle(draft)
        held_files.move(draft.path, destination)
    return Catalog(destination)


def copy_backup(source: Path, draft: Catalog) -> None:
    """Nobody writes to a backup, so no lock file is left beside it."""
    _copy_files(source, draft.path)
    _settle(draft)


def replace_catalog(catalog: Catalog, draft: Catalog) -> Path | None:
    """Put `draft` in its place. The catalog, even a damaged one, is kept under the name returned."""
    with catalog.locked():
        kept = dated_name(catalog.path, "replaced") if catalog.exists() else None
        if kept:
            _copy_files(catalog.path, kept)
        put_in_place(draft, catalog.path)
    return kept


def put_in_place(draft: Catalog, destination: Path) -> None:
    """The log of the file that was there must not be replayed on this one, nor lost if the move fails."""
    log, aside = log_of(destination), log_of(draft.path)
    if log.exists():
        held_files.move(log, aside)
    try:
        held_files.move(draft.path, destination)
    except OSError:
        if aside.exists():
            held_files.move(aside, log)
        raise


def holds_other_work(backup: Path, catalog: Catalog) -> bool:
    """Whether `backup` is a catalog that `catalog` did not grow from: another one, or a later state of it."""
    if not Catalog(backup).exists():
        return False
    held_files.patiently(lambda: backup.open("rb").close(), backup, writing=False)
    try:
        with Catalog(backup).session(read_only=True) as session:
            if schema.stored_revision(session.connection()) is None:
                return False
            last = session.connection().exec_driver_sql("SELECT max(id) FROM changes").scalar() or 0
            theirs, their_suites = _history(session, last), _suites_ever(session)
    except CatalogError as error:
        if held_files.is_held(error.__cause__, backup, writing=False):
            raise
        return False  # it is no catalog, or too damaged to be restored
    with catalog.read() as session:
        return _history(session, last) != theirs or not their_suites <= _suites_ever(session)


def note_deleted_suite(session: Session, suite_id: int) -> None:
    """The history logs no suites, and a deleted one must be told from one that this catalog never had."""
    session.connection().exec_driver_sql(
        f"INSERT INTO settings (name, value) SELECT {_SUITE_MARK}, 'deleted' FROM suites WHERE id = {int(suite_id)}"
    )


def _suites_ever(session: Session) -> set[str]:
    marks = f"SELECT {_SUITE_MARK} FROM suites UNION SELECT name FROM settings WHERE starts_with(name, 'suite ')"
    return set(session.connection().exec_driver_sql(marks).scalars())


def _history(session: Session, last_change: int) -> object:
    """A fingerprint of it, up to that change."""
    statement = (
        "SELECT count(*), sum(hash(id, changed_at, changed_by, action, table_name, row_id, field, new_value)) "
        f"FROM changes WHERE id <= {int(last_change)}"
    )
    return tuple(session.connection().exec_driver_sql(statement).one())


def dated_name(path: Path, label: str) -> Path:
    stem = f"{path.stem}-{label}-{datetime.now():%Y%m%d-%H%M%S}"
    names = (path.with_name(stem + f"-{number}" * (number > 1) + ".duckdb") for number in count(1))
    return next(name for name in names if not name.exists())


@contextmanager
def draft_beside(destination: Path, label: str = "draft") -> Iterator[Catalog]:
    """A place on the same disk, cleared afterwards."""
    draft = destination.with_name(f"{destination.name}.{os.getpid()}.{label}")
    try:
        destination.parent.mkdir(parents=True, exist_ok=True)
        yield Catalog(draft)
    except OSError as error:
        held = Text("another program holds it open", "một chương trình khác đang mở tệp")
        cause = held if held_files.is_held(error, destination) else error.strerror
        raise CatalogError(
            "Cannot write {path}: {cause}.", "Không ghi được {path}: {cause}.", path=destination, cause=cause
        ) from error
    finally:
        for leftover in (draft, log_of(draft), Path(f"{draft}.lock")):
            with suppress(OSError):  # it must not hide the outcome
                held_files.remove(leftover)


def _copy_files(source: Path, destination: Path) -> None:
    held_files.copy(source, destination)
    if log_of(source).exists():
        held_files.copy(log_of(source), log_of(destination))


def _settle(draft: Catalog) -> None:
    with draft.write() as session:
        session.connection().exec_driver_sql("CHECKPOINT")
