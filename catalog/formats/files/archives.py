"""The members of zip archives, read into memory one at a time."""

import io
import re
import threading
import unicodedata
import zipfile
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from catalog.formats.common import limits
from catalog.formats.common.decoding import decode
from catalog.formats.common.reading import SourceFile, naming
from engine.errors import InputError

Member = tuple[str, Callable[[], SourceFile]]

_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini", ".ds_store", ".git", "$recycle.bin"}
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}
_ENCRYPTED_FLAG, _UNICODE_FLAG = 0x1, 0x800
_UNICODE_PATH_FIELD = 0x7075


def is_clutter(name: str) -> bool:
    """What operating systems and office programs leave in folders."""
    return name.casefold() in _CLUTTER or name.startswith(("~$", "._", ".~lock."))


def is_archive(name: str, head: bytes) -> bool:
    """By its first four bytes. A damaged workbook is left to the reader of workbooks."""
    return head in (b"PK\x03\x04", b"PK\x05\x06") and not name.casefold().endswith((".xlsx", ".xlsm", ".docx"))


def list_archive(archive: Path | bytes, name: str) -> list[Member]:
    """Each member's path under `name`, with its loader. Empty for an office document, which is a zip file too."""
    opener = partial(_Reopening, archive) if isinstance(archive, Path) else partial(io.BytesIO, archive)
    return list(_members(_Archive(opener), name, _Tally(), depth=1))


class _Reopening(io.RawIOBase):
    """A file that is open only while it is read, so that Windows lets the archive be moved or deleted."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._position = 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        origin = self._path.stat().st_size if whence == io.SEEK_END else self._position * whence
        if origin + offset < 0:
            raise OSError
        self._position = origin + offset
        return self._position

    def read(self, size: int = -1, /) -> bytes:
        with self._path.open("rb") as file:
            file.seek(self._position)
            content = file.read(size)
        self._position += len(content)
        return content


class _Archive:
    """Opened on demand. Only the few last used stay open, so archives inside archives do not pile up in memory."""

    _lock = threading.RLock()

    def __init__(self, opener: Callable[[], io.RawIOBase | io.BytesIO], outer: "_Archive | None" = None) -> None:
        self._opener = opener
        self._opened: OrderedDict[object, zipfile.ZipFile] = outer._opened if outer else OrderedDict()

    def opened(self) -> zipfile.ZipFile:
        with self._lock:
            try:
                archive = self._opened.pop(self._opener, None) or zipfile.ZipFile(self._opener())
            except InputError:
                raise
            except Exception as error:  # zipfile reports damage under many names
                raise InputError(
                    "The zip archive is damaged or cut short.", "Tệp nén zip bị hỏng hoặc bị cắt cụt."
                ) from error
            self._opened[self._opener] = archive
            while len(self._opened) > limits.MAX_ARCHIVE_DEPTH + 1:
                self._opened.popitem(last=False)
            return archive

    def read(self, entry: zipfile.ZipInfo) -> bytes:
        if entry.flag_bits & _ENCRYPTED_FLAG:
            raise InputError(
                "It is protected by a password. Unpack the archive first.",
                "Tệp được bảo vệ bằng mật khẩu. Hãy giải nén trước.",
            )
        limits.require_file_size(entry.file_size)
        # Only these two methods unpack no more than is asked for, whatever size the entry claims.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(
                "It is packed by a method other than Deflate. Unpack the archive first.",
                "Tệp được nén bằng phương pháp khác Deflate. Hãy giải nén trước.",
            )
        with self._lock:
            archive = self.opened()
            try:
                with archive.open(entry) as file:
                    limits.require_content(start := file.read(limits.PROBE_BYTES))
                    return start + file.read(entry.file_size + 1 - len(start))
            except InputError:
                raise
            except Exception as error:
                raise InputError("It is damaged inside the archive.", "Tệp bị hỏng bên trong tệp nén.") from error


@dataclass
class _Tally:
    entries: int = 0
    size: int = 0

    def exceeded(self) -> bool:
        return self.entries > limits.MAX_ARCHIVE_ENTRIES or self.size > limits.MAX_UNPACKED_BYTES


def _members(archive: _Archive, name: str, tally: _Tally, depth: int) -> Iterator[Member]:
    if depth > limits.MAX_ARCHIVE_DEPTH:
        raise InputError(
            "Archives lie inside one another more than {limit} deep.",
            "Các tệp nén lồng nhau quá {limit} cấp.",
            limit=limits.MAX_ARCHIVE_DEPTH,
        )
    entries = archive.opened().infolist()
    if any(entry.filename in _DOCUMENT_PARTS for entry in entries):
        return
    tally.entries += len(entries)
    tally.size += sum(entry.file_size for entry in entries)
    if tally.exceeded():
        raise InputError(
            "The archive is over the limit of {entries:,} files or {size:,} MB unpacked.",
            "Tệp nén vượt giới hạn {entries:,} tệp hoặc {size:,} MB sau giải nén.",
            entries=limits.MAX_ARCHIVE_ENTRIES,
            size=limits.MAX_UNPACKED_BYTES // limits.MEGABYTE,
        )
    paths = [(parts, entry) for entry in entries if (parts := _path_parts(entry))]
    if not paths:
        raise InputError("The zip archive holds no files.", "Tệp nén zip không chứa tệp nào.")
    for parts, entry in sorted(paths, key=lambda pair: [part.casefold() for part in pair[0]]):
        path = "/".join([name, *parts])
        inside: list[Member] = []
        if path.casefold().endswith(".zip"):
            try:
                inside = list(_members(_Archive(partial(_in_memory, archive, entry), archive), path, tally, depth + 1))
            except InputError as error:
                if tally.exceeded():
                    raise
                inside = [(path, partial(refuse, path, error))]
        yield from inside or [(path, partial(_load, archive, entry, path))]


def _in_memory(archive: _Archive, entry: zipfile.ZipInfo) -> io.BytesIO:
    return io.BytesIO(archive.read(entry))


def _load(archive: _Archive, entry: zipfile.ZipInfo, path: str) -> SourceFile:
    with naming(path):
        return SourceFile(path.rpartition("/")[2], archive.read(entry))


def refuse(name: str, error: InputError) -> SourceFile:
    """The loader of something that could not be listed."""
    with naming(name):
        raise InputError(error.text)


def _path_parts(entry: zipfile.ZipInfo) -> list[str]:
    """Empty for a folder or clutter. No part leads out of the archive."""
    written = unicodedata.normalize("NFC", _entry_name(entry))
    parts = [part for part in re.split(r"[/\\]", written) if part.strip(".") and not part.endswith(":")]
    return [] if written.endswith(("/", "\\")) or any(map(is_clutter, parts)) else parts


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Windows writes names in the local code page, to which WinRAR and 7-Zip add a field with the Unicode name."""
    if entry.flag_bits & _UNICODE_FLAG:
        return entry.filename
    extra = entry.extra
    while len(extra) >= 4:
        kind, size = int.from_bytes(extra[:2], "little"), int.from_bytes(extra[2:4], "little")
        if kind == _UNICODE_PATH_FIELD and size > 5:
            return extra[9 : 4 + size].decode("utf-8", errors="replace")
        extra = extra[4 + size :]
    with suppress(UnicodeError, InputError):
        stored = entry.filename.encode("cp437")
        # The accented letters of the Western DOS code pages lie where cp1258 has none.
        return decode(stored, "cp437" if re.search(rb"[\x80-\xa5]", stored) else "cp1258")
    return entry.filename
