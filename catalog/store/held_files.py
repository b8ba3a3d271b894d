"""Waiting for a file that a virus scanner, an indexer or a sync program holds for a moment, as they do on Windows."""

import os
import re
import shutil
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

Outcome = TypeVar("Outcome")

HELD_WAIT_S = 15.0
HELD_WORDS = r"could not set lock|used by another process|already open in|sharing violation"
_HELD_CODES = (32, 33)  # Windows' sharing violation and lock violation
_LASTING = r"permission denied|access is denied|read-only|write protected|no such file|cannot find|is a directory"


def patiently(attempt: Callable[[], Outcome], path: Path, writing: bool = True) -> Outcome:
    """Try again while `path` is held, for up to HELD_WAIT_S. A read-only share's error is raised at once."""
    deadline, pause = time.monotonic() + HELD_WAIT_S, 0.02
    while True:
        try:
            return attempt()
        except Exception as error:
            if time.monotonic() > deadline or not is_held(error, path, writing):
                raise
        time.sleep(pause)
        pause = min(2 * pause, 0.5)


def is_held(error: object, path: Path, writing: bool = True) -> bool:
    """Windows often says only "access denied" of a held file, and in the user's language: so see if access is ours."""
    said = str(error).replace(str(path), "")
    if getattr(error, "winerror", None) in _HELD_CODES or re.search(HELD_WORDS, said, re.IGNORECASE):
        return True
    is_unexplained = "Cannot open file" in said and not re.search(_LASTING, said, re.IGNORECASE)
    if not (is_unexplained or isinstance(error, PermissionError)):
        return False
    return is_writable(path) if writing else os.access(path, os.R_OK)


def is_writable(path: Path) -> bool:
    """By trying its folder, as `os.access` sees neither a share's rights nor an ACL."""
    # Not by tempfile, which on Windows takes a refusal for a name in use and tries for ever.
    probe = path.with_name(f"{uuid.uuid4().hex[:12]}.probe")
    try:
        probe.touch(exist_ok=False)
    except OSError:
        return False
    with suppress(OSError):
        probe.unlink()
    return not path.exists() or os.access(path, os.W_OK)


def move(source: Path, destination: Path) -> None:
    """Rename, in place of any file that is there."""
    patiently(lambda: source.replace(destination), destination)


def copy(source: Path, destination: Path) -> None:
    """Flushed to the disk, so that a power cut after a rename cannot leave a hollow file."""
    patiently(lambda: source.open("rb").close(), source, writing=False)
    patiently(lambda: shutil.copyfile(source, destination), destination)
    with patiently(lambda: destination.open("rb+"), destination) as file:
        os.fsync(file.fileno())


def remove(path: Path) -> None:
    if path.exists():
        patiently(lambda: path.unlink(missing_ok=True), path)
