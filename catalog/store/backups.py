"""Whole copies of a catalog. Each is built aside and moved into place, so that none is ever half there."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path

from catalog.store.database import Catalog, CatalogError


def copy_catalog(catalog: Catalog, destination: Path) -> Catalog:
    """One file that holds all that has been committed. The catalog is only read."""
    with draft_beside(destination) as draft:
        with catalog.locked():
            _copy_files(catalog.path, draft.path)
        _settle(draft)
        draft.path.replace(destination)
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
        _log_of(catalog.path).unlink(missing_ok=True)
        draft.path.replace(catalog.path)
    return kept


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
        raise CatalogError(
            "Cannot write {path}: {cause}.", "Không ghi được {path}: {cause}.", path=destination, cause=error.strerror
        ) from error
    finally:
        for leftover in (draft, _log_of(draft), Path(f"{draft}.lock")):
            if leftover.exists():
                leftover.unlink()


def _log_of(path: Path) -> Path:
    """DuckDB's write-ahead log. After a crash it holds the last transactions."""
    return Path(f"{path}.wal")


def _copy_files(source: Path, destination: Path) -> None:
    shutil.copyfile(source, destination)
    if _log_of(source).exists():
        shutil.copyfile(_log_of(source), _log_of(destination))


def _settle(draft: Catalog) -> None:
    with draft.write() as session:
        session.connection().exec_driver_sql("CHECKPOINT")
