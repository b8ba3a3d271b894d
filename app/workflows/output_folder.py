"""Writing results into a folder without ever harming what else is there."""

import hashlib
import io
import json
import shutil
import tempfile
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from engine.errors import InputError

# Lists what giatoc wrote, so that --overwrite can tell its own untouched files from the user's work.
LEDGER = ".giatoc.json"


def require_writable(folder: Path, overwrite: bool = False) -> None:
    """Refuse, before any work is done, a folder that `write_folder` would refuse."""
    blocking = next((path for path in (folder, *folder.parents) if path.exists()), None)
    if blocking is not None and not blocking.is_dir():
        raise InputError("--out: {path} is a file, not a folder.", "{path} là tệp, không phải thư mục.", path=blocking)
    if not folder.is_dir() or not any(folder.iterdir()):
        return
    if not (folder / LEDGER).is_file():
        raise InputError(
            "--out {folder} has other content, which is never overwritten: choose a new or empty folder.",
            "Thư mục {folder} đang có nội dung khác và sẽ không bị ghi đè: hãy chọn thư mục mới hoặc trống.",
            folder=folder,
        )
    if not overwrite:
        raise InputError(
            "--out {folder} holds an earlier result: choose another folder, or add --overwrite to replace it.",
            "Thư mục {folder} đang chứa kết quả trước: hãy chọn thư mục khác, hoặc thêm --overwrite để thay thế.",
            folder=folder,
        )


def write_folder(folder: Path, files: Mapping[str, bytes], overwrite: bool = False) -> None:
    """Write all the files or none. `overwrite` replaces an earlier result, but no file that a user added or edited."""
    require_writable(folder, overwrite)
    replaced = _untouched_files(folder)
    for name in files:
        if (folder / name).exists() and folder / name not in replaced:
            raise InputError(
                "{path} was edited or added by you, and is never overwritten: move it, or choose another folder.",
                "Tệp {path} do bạn sửa hoặc thêm vào nên không bị ghi đè: hãy chuyển tệp đi, hoặc chọn thư mục khác.",
                path=folder / name,
            )
    ledger = json.dumps({name: hashlib.sha256(content).hexdigest() for name, content in files.items()}, indent=1)
    contents = {LEDGER: ledger.encode("ascii"), **files}
    is_new = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as staging:
            for index, content in enumerate(contents.values()):
                Path(staging, f"new-{index}").write_bytes(content)
            _set_aside(replaced, Path(staging))
            for index, name in enumerate(contents):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(Path(staging, f"new-{index}"), folder / name)
    except OSError as error:
        if is_new:
            shutil.rmtree(folder, ignore_errors=True)
        raise InputError(
            "Cannot write to {folder}: {cause}.", "Không ghi được vào {folder}: {cause}.", folder=folder, cause=error
        ) from error
    for parent in sorted({parent for path in replaced for parent in path.parents if folder in parent.parents})[::-1]:
        with suppress(OSError):
            parent.rmdir()


def _untouched_files(folder: Path) -> set[Path]:
    try:
        listed = dict(json.loads((folder / LEDGER).read_bytes()))
    except (OSError, ValueError, TypeError):
        return set()
    present = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {
        path
        for name, path in present.items()
        if name in listed and listed[name] == hashlib.sha256(path.read_bytes()).hexdigest()
    }


def _set_aside(paths: set[Path], staging: Path) -> None:
    """Move all or none: Windows refuses to move a report that is open in Word."""
    moved = {}
    try:
        for index, path in enumerate(paths):
            moved[path] = path.replace(staging / f"old-{index}")
    except OSError:
        for path, kept in moved.items():
            kept.replace(path)
        raise


def zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
