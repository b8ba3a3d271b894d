"""The catalog file, opened for one unit of work at a time.

DuckDB lets no process write while another has the file open, so every connection is short and waits its turn behind
a lock file. Compute outside `read` and `write`, and never nest them.
"""

import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from functools import cache
from pathlib import Path

import duckdb
import filelock
import platformdirs
import sqlalchemy as sa
from sqlmodel import Session

from catalog.store import schema
from engine.errors import InputError
from engine.text import Text

LOCK_WAIT_S = 300
# Memory stays flat however large the catalog grows: vacuuming would rewrite old samples at every commit.
_SETTINGS = {"memory_limit": "512MB", "max_vacuum_tasks": 0, "autoinstall_known_extensions": False}
_CAUSES = {
    r"no space left|not enough space|file too large|quota exceeded|disk is full": Text(
        "the disk is full; nothing that was stored before is lost", "ổ đĩa đã đầy; dữ liệu đã lưu trước đó không bị mất"
    ),
    r"permission denied|access is denied|read-only file system|write protected": Text(
        "it is read-only, or you have no permission; nothing was changed",
        "thư viện chỉ cho phép đọc, hoặc bạn không có quyền truy cập; chưa có gì bị thay đổi",
    ),
    r"could not set lock|used by another process|already open in": Text(
        "another program holds it open", "một chương trình khác đang mở thư viện"
    ),
    r"not a valid duckdb": Text("it is not a giatoc catalog", "đây không phải là thư viện của giatoc"),
    r"corrupt|could not read (all|enough) bytes": Text(
        "the file is damaged; `giatoc restore` puts a backup in its place",
        "tệp bị hỏng; dùng `giatoc restore` để khôi phục từ bản sao lưu",
    ),
}


class CatalogError(InputError):
    """The catalog file cannot be used."""


def catalog_path(given: Path | str | None = None) -> Path:
    """The given file, else GIATOC_CATALOG, else one in the user's data folder."""
    chosen = (
        given or os.environ.get("GIATOC_CATALOG") or platformdirs.user_data_path("giatoc", False) / "catalog.duckdb"
    )
    return Path(chosen).expanduser().resolve()


class Catalog:
    """A catalog file, as `open_catalog` returns it.

    A handle that holds nothing open, and may be shared between threads.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def read(self) -> Iterator[Session]:
        with self.locked(), self._session(self.path, read_only=True) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """One transaction: all of it is stored, or none."""
        with self.locked(), self._session(self.path, read_only=False) as session:
            yield session
            session.commit()

    @contextmanager
    def locked(self) -> Iterator[None]:
        with ExitStack() as stack:
            try:
                stack.enter_context(filelock.FileLock(f"{self.path}.lock", timeout=LOCK_WAIT_S))
            except filelock.Timeout:
                raise self._error("another giatoc has kept it busy too long", "đang bị giatoc khác chiếm giữ") from None
            except OSError as error:
                # A read-only folder takes no lock file. DuckDB's own lock still keeps writers apart.
                if not self.path.is_file():
                    raise self._failure(error) from error
            yield

    def create(self, fill: Callable[[Session], object] | None = None) -> bool:
        """Build the file aside and move it in whole. False if it was there already."""
        draft = self.path.with_name(self.path.name + ".new")
        with self.locked():
            if self.exists():
                return False
            for leftover in (draft, Path(f"{draft}.wal"), Path(f"{self.path}.wal")):
                leftover.unlink(missing_ok=True)
            with self._session(draft, read_only=False) as session:
                schema.upgrade(session.connection())
                if fill:
                    fill(session)
                session.commit()
                session.connection().exec_driver_sql("CHECKPOINT")
            draft.replace(self.path)
        return True

    def exists(self) -> bool:
        return self.path.exists() and (self.path.is_dir() or self.path.stat().st_size > 0)

    def upgrade(self) -> Path | None:
        """Bring an older catalog up to date; return the backup taken first. A newer one is refused untouched."""
        known = schema.known_revisions()
        with self.locked():
            with self._session(self.path, read_only=True) as session:
                revision = schema.stored_revision(session.connection())
            if revision == known[-1]:
                return None
            if revision is None:
                raise self._error("it is not a giatoc catalog", "đây không phải là thư viện của giatoc")
            if revision not in known:
                raise self._error(
                    "it was written by a newer release; upgrade giatoc",
                    "thư viện do phiên bản mới hơn tạo ra; hãy nâng cấp giatoc",
                )
            backup = self.path.with_name(f"{self.path.name}.{revision}-{datetime.now():%Y%m%d-%H%M%S}.backup")
            with self._session(self.path, read_only=False) as session:
                session.connection().exec_driver_sql("CHECKPOINT")
            try:
                shutil.copyfile(self.path, backup)
            except OSError as error:
                backup.unlink(missing_ok=True)
                raise self._failure(error) from error
            with self._session(self.path, read_only=False) as session:
                schema.upgrade(session.connection())
                session.commit()
            return backup

    @contextmanager
    def _session(self, path: Path, read_only: bool) -> Iterator[Session]:
        try:
            with Session(_engine(path, read_only), expire_on_commit=False) as session:
                yield session
        except (sa.exc.DBAPIError, duckdb.Error) as error:
            cause = error.orig if isinstance(error, sa.exc.DBAPIError) else error
            if isinstance(cause, duckdb.ProgrammingError | duckdb.DataError):
                raise
            raise self._failure(cause) from error

    def _failure(self, cause: object) -> CatalogError:
        said = str(cause).replace(str(self.path), self.path.name)
        known = (plain for words, plain in _CAUSES.items() if re.search(words, said, re.IGNORECASE))
        plain = next(known, None)
        return self._error(plain.en, plain.vi) if plain else self._error(said.partition("\n")[0])

    def _error(self, en: str, vi: str | None = None) -> CatalogError:
        return CatalogError(
            "The catalog {path} cannot be used: {en}.",
            "Không dùng được thư viện {path}: {vi}.",
            path=self.path,
            en=en.rstrip("."),
            vi=(vi or en).rstrip("."),
        )


@cache
def _engine(path: Path, read_only: bool) -> sa.Engine:
    return sa.create_engine(
        sa.URL.create("duckdb", database=str(path)),
        poolclass=sa.NullPool,
        connect_args={"read_only": read_only, "config": dict(_SETTINGS)},
    )
