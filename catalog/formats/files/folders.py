"""Files, folders, zip archives and uploads as one sorted list of files. Nothing is unpacked to disk."""

import os
import stat
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from catalog.formats.common.limits import require_file_size
from catalog.formats.common.reading import SourceFile, naming
from catalog.formats.files.archives import is_archive, is_clutter, list_archive, refuse
from engine.errors import InputError


@dataclass(frozen=True)
class SourceEntry:
    """A file not yet read. `name` shows where it lies; `folder` is shared by files that lie side by side.

    `load()` gives it under its bare file name, or raises InputError. It is safe from threads.
    """

    name: str
    folder: str
    load: Callable[[], SourceFile] = field(repr=False, compare=False)


def load_source(path: Path) -> SourceFile:
    with naming(_printable(str(path))):
        try:
            status = path.stat()
            if stat.S_ISDIR(status.st_mode):
                raise InputError("This is a folder, not a file.", "Đây là thư mục, không phải tệp.")
            if not stat.S_ISREG(status.st_mode):
                raise InputError("This is not an ordinary file.", "Đây không phải là tệp thông thường.")
            require_file_size(status.st_size)
            return SourceFile(_printable(path.name), path.read_bytes())
        except (OSError, ValueError) as error:
            raise _unreadable(error) from None


def list_sources(items: Sequence[Path | SourceFile]) -> list[SourceEntry]:
    """Every file in and under `items`, once, with the files of one folder together and sorted by name.

    Nothing is raised here: whatever cannot be listed or read becomes an entry whose `load` raises the cause.
    """
    entries: list[SourceEntry] = []
    seen: set[str] = set()
    for item in items:
        if isinstance(item, SourceFile):
            entries += _upload_entries(item)
        else:
            entries += _path_entries(item, _printable(item.name or str(item)), seen)
    order = {folder: index for index, folder in enumerate(dict.fromkeys(entry.folder for entry in entries))}
    return sorted(entries, key=lambda entry: (order[entry.folder], entry.name.casefold()))


def _upload_entries(upload: SourceFile) -> list[SourceEntry]:
    if is_archive(upload.name, upload.content[:4]) and (entries := _archive_entries(upload.content, upload.name, "")):
        return entries
    return [SourceEntry(upload.name, upload.name.replace("\\", "/").rpartition("/")[0], lambda: upload)]


def _path_entries(path: Path, name: str, seen: set[str]) -> Iterator[SourceEntry]:
    folder = str(path.absolute().parent)
    try:
        real = os.path.realpath(path)  # a folder may be given twice, or link to its own parent
        if real in seen:
            return
        seen.add(real)
        if path.is_dir():
            for child in sorted(path.iterdir(), key=lambda child: child.name.casefold()):
                if not is_clutter(child.name):
                    yield from _path_entries(child, f"{name}/{_printable(child.name)}", seen)
            return
        if path.is_file():
            with path.open("rb") as file:
                packed = is_archive(path.name, file.read(4))
            if packed and (entries := _archive_entries(path, name, folder)):
                yield from entries
                return
    except (OSError, ValueError) as error:
        yield SourceEntry(name, folder, partial(refuse, name, _unreadable(error)))
    else:
        yield SourceEntry(name, folder, partial(load_source, path))


def _archive_entries(archive: Path | bytes, name: str, folder: str) -> list[SourceEntry]:
    """Empty where the zip file is a document, such as a workbook."""
    try:
        members = list_archive(archive, name)
    except InputError as error:
        return [SourceEntry(name, folder, partial(refuse, name, error))]
    return [SourceEntry(path, f"{folder}/{path.rpartition('/')[0]}", load) for path, load in members]


def _unreadable(error: OSError | ValueError) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, FileNotFoundError | NotADirectoryError | ValueError):
        return InputError("There is no such file or folder.", "Không có tệp hoặc thư mục này.")
    if isinstance(error, PermissionError):
        return InputError(
            "It cannot be read: permission is denied, or another program holds it open.",
            "Không đọc được: không có quyền truy cập, hoặc một chương trình khác đang mở tệp.",
        )
    return InputError("It cannot be read ({cause}).", "Không đọc được ({cause}).", cause=error.strerror)


def _printable(name: str) -> str:
    """A name whose bytes are not valid in the system's encoding could be neither shown nor stored."""
    return unicodedata.normalize("NFC", name.encode("utf-8", errors="replace").decode("utf-8"))
