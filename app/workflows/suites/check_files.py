"""Which files a check judges, and how: from loose files, a sheet, a folder or a zip."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite
from app.values.suites.suite_files import SUITE_FILE
from app.workflows.record_files import File, as_source
from app.workflows.suites.check_sheet import FileEntry, lists_factors, read_check_sheet
from app.workflows.suites.edited_suites import what_remains
from app.workflows.suites.named_directions import Use, named_use, paired_uses
from catalog.formats.common.reading import NotAnAccelerogramError, ReadOptions, SourceFile
from catalog.formats.detect import read_file
from catalog.formats.files.archives import is_archive
from catalog.formats.files.folders import SourceEntry, list_sources
from catalog.formats.instruments.station_xml import is_station_xml
from catalog.formats.suite_members import suite_documents_near
from engine.compliance.criteria import Acceptance
from engine.errors import InputError
from engine.motion import Direction
from engine.site.sources import Source
from engine.text import Text, text

__all__ = ["CheckRequest", "Plan", "PlannedFile", "named_use", "planned_files"]

MOST_FILES = 200
_NO_RECORDS = {
    ".json",
    ".html",
    ".docx",
    ".doc",
    ".pdf",
    ".png",
    ".jpg",
    ".md",
    ".e2k",
    ".s2k",
    ".tcl",
    ".py",
    ".vt2",
    ".dt2",
}


@dataclass(frozen=True)
class CheckRequest:
    """Files to judge against a site and a structure. `unit` and `dt`, in s, serve files that state none.

    Bare `files` are one direction, or one folder or zip. Otherwise the nth of `x`, `y` and `z` act together.
    A `sheet`, or `entries`, gives each file its own unit, step, factor and direction. The review holds the records
    against `source`, if there is one.
    """

    site: Site
    structure: Structure
    files: tuple[File, ...] = ()
    x: tuple[File, ...] = ()
    y: tuple[File, ...] = ()
    z: tuple[File, ...] = ()
    unit: str | None = None
    dt: float | None = None
    acceptance: Acceptance = field(default_factory=Acceptance)
    sheet: File | None = None
    entries: tuple[FileEntry, ...] = ()
    source: Source | None = None

    def __post_init__(self) -> None:
        by_direction = bool(self.x or self.y or self.z)
        if (self.files and by_direction) or not (self.files or by_direction or isinstance(self.sheet, Path | str)):
            raise InputError(
                "Give the files of one direction, or those of each direction (X, Y, Z), and not both.",
                "Hãy chọn các tệp của một phương, hoặc các tệp theo từng phương X, Y, Z.",
            )
        _require_few(len(self.files + self.x + self.y + self.z))


@dataclass(frozen=True)
class PlannedFile:
    """An `entry` without a direction acts in X, and may then hold nothing of another direction."""

    file: File
    entry: FileEntry


@dataclass(frozen=True)
class Plan:
    """The files to read. `kept` has the records of giatoc's own folder or zip that are still as they were written."""

    files: tuple[PlannedFile, ...] = ()
    notes: tuple[Text, ...] = ()
    kept: Suite | None = None
    companions: tuple[SourceFile, ...] = ()


def planned_files(request: CheckRequest) -> Plan:
    entries, notes = read_check_sheet(request.sheet) if request.sheet else (request.entries, [])
    files = [each for each in request.files if not _is_sheet(each, request)]
    if not (files or request.x or request.y or request.z):
        folder = Path(str(request.sheet)).parent
        return Plan(tuple(PlannedFile(_beside(folder, each.name), each) for each in entries), tuple(notes))
    if len(files) == 1 and (held := _contents(files[0])) is not None:
        plan = _from_sheet(entries, held, request) if entries else _from_folder(_name(files[0]), held, request)
        _require_few(len(plan.files))
        stations = (each.load() for name, each in held.items() if name.lower().endswith(".xml"))
        near = suite_documents_near([Path(files[0])]) if isinstance(files[0], Path | str) else ()
        documents = [*map(as_source, near), *(each.load() for name, each in held.items() if name == SUITE_FILE)]
        companions = (*filter(is_station_xml, stations), *documents)
        return replace(plan, notes=(*notes, *plan.notes), companions=companions)
    lists: dict[Direction | None, Sequence[File]] = {None: files, "X": request.x, "Y": request.y, "Z": request.z}
    given = [PlannedFile(file, FileEntry(_name(file), direction=each)) for each in lists for file in lists[each]]
    stations = (as_source(each.file) for each in given if each.entry.name.lower().endswith(".xml"))
    companions = tuple(filter(is_station_xml, stations))
    given = [each for each in given if each.entry.name not in {one.name for one in companions}] or given
    return Plan(_described(given, entries) if entries else tuple(given), tuple(notes), None, companions)


def _described(given: Sequence[PlannedFile], entries: Sequence[FileEntry]) -> tuple[PlannedFile, ...]:
    """In the sheet's order, which pairs them. The sheet and the files must name each other."""
    paths = [str(each.file) if isinstance(each.file, Path | str) else each.file.name for each in given]
    planned, used = [], set()
    for entry in entries:
        path = _find(entry.name, list(dict.fromkeys(paths)))
        own = [each for each, other in zip(given, paths, strict=True) if other == path]
        agreeing = [each for each in own if each.entry.direction in (None, entry.direction) or not entry.direction]
        if not agreeing:
            raise InputError(
                "The sheet puts {name} in direction {listed}, but it was given for {given}.",
                "Bảng kê xếp {name} vào phương {listed}, nhưng tệp lại được nhập cho phương {given}.",
                name=entry.name,
                listed=entry.direction,
                given=own[0].entry.direction,
            )
        planned += [
            PlannedFile(e.file, replace(entry, direction=entry.direction or e.entry.direction)) for e in agreeing
        ]
        used.add(path)
    if unlisted := [Path(path).name for path in paths if path not in used]:
        raise InputError(
            "The sheet has no row for {names}.", "Bảng kê không có dòng nào cho {names}.", names=", ".join(unlisted)
        )
    return tuple(planned)


def _from_sheet(entries: Sequence[FileEntry], held: dict[str, SourceEntry], request: CheckRequest) -> Plan:
    names = [_find(each.name, list(held)) for each in entries]
    files = tuple(PlannedFile(held[name].load(), each) for name, each in zip(names, entries, strict=True))
    folders = {PurePosixPath(name).parent for name in names}
    others = [name for name in held if name not in names and PurePosixPath(name).parent in folders]
    sheet = _name(request.sheet) if request.sheet else ""
    return Plan(files, _left_out([name for name in others if _may_be_record(name) and Path(name).name != sheet]))


def _from_folder(where: str, held: dict[str, SourceEntry], request: CheckRequest) -> Plan:
    roots = [name.removesuffix(SUITE_FILE) for name in held if PurePosixPath(name).name == SUITE_FILE]
    roots = [root for root in roots if root.count("/") == min(each.count("/") for each in roots)]
    if len(roots) > 1:
        raise InputError(
            "{where} holds several suites: name one.", "{where} chứa nhiều bộ giản đồ: hãy chọn một.", where=where
        )
    kept: Suite | None = None
    redone: list[PlannedFile] = []
    notes: list[Text] = []
    if roots:
        held = {name.removeprefix(roots[0]): each for name, each in held.items() if name.startswith(roots[0])}
        kept, redo, others, notes = what_remains(where, held)
        held = {name: held[name] for name in others}
        redone = [PlannedFile(source, FileEntry(source.name, None, None, None, *use)) for source, use in redo.items()]
    sources = {name: each.load() for name, each in held.items() if _may_be_record(name)}
    _require_few(len(sources))
    if not kept and (listing := next((name for name, each in sources.items() if lists_factors(each)), None)):
        raise InputError(
            "{name} lists factors for these files. Give it as {--sheet}, or remove it if they are applied already.",
            "{name} liệt kê hệ số của các tệp này. Hãy nhập nó ở {--sheet}, hoặc bỏ đi nếu các tệp đã được nhân hệ số.",
            name=listing,
        )
    # In giatoc's own folder, the user's other files are no error.
    records = {n: each for n, each in sources.items() if _is_record(each, request, not kept or bool(named_use(n)))}
    uses: dict[str, Use | None] = {name: named_use(name) for name in records}
    if None in uses.values():
        uses |= paired_uses(list(records)) or {}
    if None in uses.values() and kept and kept.basis.directions != ("X",):
        raise InputError(
            "{name} was added to {where}, with no direction: end its name in _X, _Y or _Z, or use {--sheet}.",
            "{name} được thêm vào {where} nhưng không rõ phương: hãy thêm _X, _Y, _Z vào cuối tên hoặc dùng {--sheet}.",
            name=next(name for name, use in uses.items() if use is None),
            where=where,
        )
    if None in uses.values() and not kept:
        uses = dict.fromkeys(uses)
    added = [PlannedFile(records[name], FileEntry(name, None, None, None, *(use or ()))) for name, use in uses.items()]
    if kept and added:
        notes.append(
            text("Added to {where}: {names}.", "Được thêm vào {where}: {names}.", where=where, names=", ".join(uses))
        )
    if not (added or redone or (kept and kept.records)):
        raise InputError("{where} holds no accelerogram.", "{where} không chứa giản đồ gia tốc nào.", where=where)
    return Plan((*redone, *added), (*notes, *_left_out([name for name in sources if name not in records])), kept)


def _contents(file: File) -> dict[str, SourceEntry] | None:
    """A folder's or a zip's files by their paths in it; None for any other file."""
    item = file if isinstance(file, SourceFile) else Path(file)
    if isinstance(item, Path) and item.name == SUITE_FILE and item.is_file():
        item = item.parent
    if isinstance(item, Path) and item.is_dir():
        item = item.resolve()
    elif not (item.name.lower().endswith(".zip") and is_archive(item.name, _opening(item))):
        return None
    return {each.name.removeprefix(item.name).lstrip("/"): each for each in list_sources([item])}


def _opening(item: Path | SourceFile) -> bytes:
    if isinstance(item, SourceFile) or not item.is_file():
        return as_source(item).content[:4]
    with item.open("rb") as file:
        return file.read(4)


def _find(written: str, paths: Sequence[str]) -> str:
    """The one path that ends in this name, with or without its extension, whatever the case."""

    def parts(path: str) -> tuple[str, ...]:
        return PurePosixPath(unicodedata.normalize("NFC", path).replace("\\", "/").casefold()).parts

    wanted = parts(written)
    for form in (parts, lambda path: parts(path.rpartition(".")[0] or path)):
        for count in range(len(wanted), 0, -1):
            found = [path for path in paths if form(path)[-count:] == wanted[-count:]]
            found = [path for path in found if form(path) == wanted] or found
            if len(found) == 1:
                return found[0]
            if found:
                raise InputError(
                    "“{name}” in the sheet fits several files: {found}.",
                    "“{name}” trong bảng kê ứng với nhiều tệp: {found}.",
                    name=written,
                    found=", ".join(found),
                )
    raise InputError(
        "The sheet names “{name}”, which is not among the files.",
        "Bảng kê ghi “{name}”, nhưng không có tệp này.",
        name=written,
    )


def _beside(folder: Path, written: str) -> Path:
    path = folder / written.replace("\\", "/")
    if path.is_file() or not path.parent.is_dir():
        return path
    return path.with_name(_find(path.name, [each.name for each in path.parent.iterdir()]))


def _may_be_record(name: str) -> bool:
    path = PurePosixPath(name.lower())
    return path.suffix not in _NO_RECORDS and not path.name.startswith(("readme", "huong_dan", "."))


def _is_record(source: SourceFile, request: CheckRequest, insist: bool) -> bool:
    """With `insist`, one that cannot be read is kept, so that the check says why."""
    try:
        read_file(source, ReadOptions(request.unit, request.dt))
    except NotAnAccelerogramError:
        return False
    except InputError:
        return insist
    return True


def _left_out(names: Sequence[str]) -> tuple[Text, ...]:
    said = text(
        "These files were not judged: {names}.", "Các tệp sau không được kiểm tra: {names}.", names=", ".join(names)
    )
    return (said,) if names else ()


def _is_sheet(file: File, request: CheckRequest) -> bool:
    if isinstance(file, Path | str) and isinstance(request.sheet, Path | str):
        return Path(file).resolve() == Path(request.sheet).resolve()
    return file == request.sheet


def _name(file: File) -> str:
    return file.name if isinstance(file, SourceFile) else Path(file).name or str(file)


def _require_few(count: int) -> None:
    if count > MOST_FILES:
        raise InputError("A check takes at most {n} files.", "Mỗi lần chỉ kiểm tra tối đa {n} tệp.", n=MOST_FILES)
