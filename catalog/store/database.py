"""The catalog file, opened for one unit of work at a time.

DuckDB lets no process write while another has the file open, so every connection is short and waits its turn behind
a lock file. Compute outside `read` and `write`, and never nest them.
"""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import duckdb
import filelock
import platformdirs
import sqlalchemy as sa
from sqlmodel import Session

from catalog.store import held_files, schema
from catalog.store.connections import SETTINGS, reading, writing
from engine.errors import InputError
from engine.text import Text, text

LOCK_WAIT_S = 300
_READ_ONLY = Text(
    "it is read-only, or you have no permission; nothing was changed",
    "thư viện chỉ cho phép đọc, hoặc bạn không có quyền truy cập; chưa có gì bị thay đổi",
)
_HELD = Text("another program holds it open", "một chương trình khác đang mở thư viện")
_NO_CATALOG = Text("it is not a giatoc catalog", "đây không phải là thư viện của giatoc")
_NEWER = Text(
    "it was written by a newer release; upgrade giatoc", "thư viện do phiên bản mới hơn tạo ra; hãy nâng cấp giatoc"
)
_OLDER = Text(
    "it is from an older release and read-only here; have someone who may write to it open it once, or use a copy",
    "thư viện thuộc phiên bản cũ và chỉ cho phép đọc; hãy nhờ người có quyền ghi mở một lần, hoặc dùng một bản sao",
)
_CAUSES = {
    r"no space left|not enough space|file too large|quota exceeded|disk is full": Text(
        "the disk is full; nothing that was stored before is lost", "ổ đĩa đã đầy; dữ liệu đã lưu trước đó không bị mất"
    ),
    r"permission denied|access is denied|read-only file system|write protected": _READ_ONLY,
    held_files.HELD_WORDS: _HELD,
    r"not a valid duckdb": _NO_CATALOG,
    r"corrupt|could not read (all|enough) bytes|error in readfile.*end of file": text(
        "the file is damaged; {giatoc restore} puts a backup in its place",
        "tệp bị hỏng; dùng {giatoc restore} để khôi phục từ bản sao lưu",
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


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log. After a crash it holds the last transactions."""
    return Path(f"{path}.wal")


class Catalog:
    """A catalog file, as `open_catalog` returns it.

    A handle that holds nothing open, and may be shared between threads.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def read(self) -> Iterator[Session]:
        self.require_present()
        with self.locked(), self.session(read_only=True) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """One transaction: all of it is stored, or none."""
        self.require_present()  # DuckDB would make a new file
        with self.locked(), self.session(read_only=False) as session:
            yield session
            session.commit()

    @contextmanager
    def locked(self) -> Iterator[None]:
        lock = filelock.FileLock(f"{self.path}.lock")
        try:
            _acquire(lock)
        except filelock.Timeout:
            busy = Text("another giatoc has kept it busy too long", "đang bị giatoc khác chiếm giữ")
            raise self._error(busy) from None
        except OSError as error:
            # A read-only folder takes no lock file. DuckDB's own lock still keeps writers apart.
            if not self.path.is_file():
                raise self._failure(error) from error
        try:
            yield
        finally:
            lock.release()

    def create(self, fill: Callable[[Session], object] | None = None) -> bool:
        """Build the file aside and move it in whole. False if it was there already."""
        draft = Catalog(self.path.with_name(self.path.name + ".new"))
        with self.locked():
            if self.exists():
                return False
            with self._plain_errors(OSError):
                for leftover in (draft.path, log_of(draft.path), log_of(self.path)):
                    held_files.remove(leftover)
                with writing(draft.path) as session:
                    schema.upgrade(session.connection())
                    if fill:
                        fill(session)
                    session.commit()
                    session.connection().exec_driver_sql("CHECKPOINT")
                held_files.move(draft.path, self.path)
        return True

    def exists(self) -> bool:
        return self.path.exists() and (self.path.is_dir() or self.path.stat().st_size > 0)

    def require_present(self) -> None:
        if self.exists():
            return
        if self.path.exists():
            raise self._error(
                text(
                    "the file is empty; {giatoc restore} puts a backup in its place",
                    "tệp bị rỗng; dùng {giatoc restore} để khôi phục từ bản sao lưu",
                )
            )
        raise self._error(Text("there is no such file; check the path", "tệp không tồn tại; hãy kiểm tra đường dẫn"))

    def require_writable(self) -> None:
        """For work that replaces the file, and would find out only at its end."""
        if self.exists() and not held_files.is_writable(self.path):
            raise self._error(_READ_ONLY)

    def upgrade(self) -> Path | None:
        """Bring an older catalog up to date; return the backup taken first. A newer one is refused untouched."""
        known = schema.known_revisions()
        with self.locked():
            with self.session(read_only=True) as session:
                revision = schema.stored_revision(session.connection())
            if revision == known[-1]:
                return None
            if revision is None:
                raise self._error(_NO_CATALOG)
            if revision not in known:
                raise self._error(_NEWER)
            if not held_files.is_writable(self.path):
                raise self._error(_OLDER)
            backup = self.path.with_name(f"{self.path.name}.{revision}-{datetime.now():%Y%m%d-%H%M%S}.backup")
            with self.session(read_only=False) as session:
                session.connection().exec_driver_sql("CHECKPOINT")
            try:
                held_files.copy(self.path, backup)
            except OSError as error:
                backup.unlink(missing_ok=True)
                raise self._failure(error) from error
            with self.session(read_only=False) as session:
                schema.upgrade(session.connection())
                session.commit()
            return backup

    @contextmanager
    def session(self, read_only: bool) -> Iterator[Session]:
        """Takes no lock: for those who hold it already, and for files that nobody else uses."""
        with self._plain_errors(), (reading if read_only else writing)(self.path) as session:
            yield session

    @contextmanager
    def raw_connection(self) -> Iterator[duckdb.DuckDBPyConnection]:
        """For a draft that is filled in many statements, each committed at once. It takes no lock."""
        with self._plain_errors(), duckdb.connect(self.path, config={**SETTINGS}) as database:
            yield database

    @contextmanager
    def _plain_errors(self, *others: type[Exception]) -> Iterator[None]:
        caught: tuple[type[Exception], ...] = (sa.exc.DBAPIError, duckdb.Error, *others)
        try:
            yield
        except caught as error:
            cause = error.orig if isinstance(error, sa.exc.DBAPIError) else error
            if isinstance(cause, duckdb.ProgrammingError | duckdb.DataError):
                raise
            raise self._failure(cause) from error

    def _failure(self, cause: object) -> CatalogError:
        if held_files.is_held(cause, self.path):
            return self._error(_HELD)
        said = str(cause).replace(str(self.path), self.path.name)
        known = (plain for words, plain in _CAUSES.items() if re.search(words, said, re.IGNORECASE))
        first_line = said.partition("\n")[0].rstrip(".")
        # Windows words its refusals in the user's language.
        is_refusal = isinstance(cause, PermissionError) or ("Cannot open file" in said and self.path.is_file())
        return self._error(next(known, _READ_ONLY if is_refusal else Text(first_line, first_line)))

    def _error(self, cause: Text) -> CatalogError:
        return CatalogError(
            "The catalog {path} cannot be used: {cause}.",
            "Không dùng được thư viện {path}: {cause}.",
            path=self.path,
            cause=cause,
        )


def _acquire(lock: filelock.BaseFileLock) -> None:
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        # On Windows, a lock file that cannot be made looks like one that is taken, and would be waited for.
        if not held_files.is_writable(Path(lock.lock_file)):
            raise PermissionError(lock.lock_file) from None
        lock.acquire(timeout=LOCK_WAIT_S)
