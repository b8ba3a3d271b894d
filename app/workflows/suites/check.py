"""Judging anybody's files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, zip_longest
from pathlib import Path

from app.values.selection.command_line import basis_options, command_line
from app.values.site.basis import DIRECTIONS
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Series, Suite, SuiteRecord
from app.workflows.record_files import File, read_record_files
from app.workflows.site.hazard import design_basis
from app.workflows.suites.saved_suites import open_suite
from catalog.formats.common.reading import Reading
from catalog.formats.grouping import group_readings, grouping_key
from catalog.model.channel import Channel
from catalog.model.record import Record
from engine.compliance.criteria import Acceptance
from engine.errors import InputError
from engine.motion import USUAL_ROLES, Direction
from engine.text import Text, text
from engine.units import G

MOST_FILES = 200
_LARGEST_PGA_G = 5.0  # above any ever recorded


@dataclass(frozen=True)
class CheckRequest:
    """Files to judge against a site and a structure. `unit` and `dt`, in s, serve files that state none.

    Bare `files` are one direction, or one suite's folder. Otherwise the nth of `x`, `y` and `z` act together.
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

    def __post_init__(self) -> None:
        if bool(self.files) == bool(self.x or self.y or self.z):
            raise InputError(
                "Give the files of one direction, or --x FILE... --y FILE... [--z FILE...], and not both.",
                "Hãy chọn các tệp của một phương, hoặc các tệp theo từng phương X, Y, Z.",
            )
        if len(self.files + self.x + self.y + self.z) > MOST_FILES:
            raise InputError("A check takes at most {n} files.", "Mỗi lần chỉ kiểm tra tối đa {n} tệp.", n=MOST_FILES)


@dataclass(frozen=True)
class _Part:
    reading: Reading
    channel: Channel


def check_suite(request: CheckRequest) -> Suite:
    """The files as a suite, compliant or not."""
    given: dict[Direction, tuple[File, ...]] = {"X": request.files or request.x, "Y": request.y, "Z": request.z}
    named = [("", file) for file in request.files]
    named += [(f"--{each.lower()}", file) for each in DIRECTIONS for file in given[each] if not request.files]
    options = [(option, file if isinstance(file, Path | str) else file.name) for option, file in named]
    basis = basis_options(request.site, request.structure, request.acceptance)
    command = command_line("check", [*options, *basis, ("--unit", request.unit), ("--dt", request.dt)])
    if len(request.files) == 1 and isinstance(folder := request.files[0], Path | str) and _is_suite(Path(folder)):
        suite = open_suite(folder)
        judged = design_basis(request.site, request.structure, suite.basis.directions, request.acceptance)
        return Suite("checked", judged, suite.records, command, faults=suite.faults)

    directions = tuple(direction for direction in DIRECTIONS if given[direction])
    judged = design_basis(request.site, request.structure, directions, request.acceptance)
    faults: list[Text] = []
    columns = {
        direction: _parts(
            read_record_files(given[direction], request.unit, request.dt), direction, bool(request.files), faults
        )
        for direction in directions
    }
    records = tuple(
        _suite_record({direction: part for direction, part in zip(directions, row, strict=True) if part})
        for row in zip_longest(*columns.values())
    )
    parts = [part for column in columns.values() for part in column]
    longest = max(requirement.band[1] for requirement in judged.criteria.directions)
    notes = [*(note for part in parts for note in _notes(part, longest)), *_unequal_counts(columns)]
    faults += [fault for part in parts for fault in _implausible(part)]
    return Suite("checked", judged, records, command, tuple(dict.fromkeys(notes)), tuple(faults))


def _is_suite(path: Path) -> bool:
    return path.name == "suite.json" or (path / "suite.json").is_file()


def _parts(readings: Sequence[Reading], direction: Direction, bare: bool, faults: list[Text]) -> list[_Part]:
    """The components that act in the direction. What does not belong there is left out, and added to `faults`."""
    parts = []
    for reading in readings:
        channels = list(reading.channels)
        if not bare and len(channels) > 1:  # a file of several channels gives each direction its own
            [recording, *_] = group_readings([reading])
            own = recording.channels.get(USUAL_ROLES[direction])
            channels = [own] if own else channels
        parts += [_Part(reading, channel) for channel in channels]
    misplaced = [part for part in parts if part.channel.role and (part.channel.role == "V") != (direction == "Z")]
    for part in misplaced:
        faults.append(
            text(
                "{name} is a {kind} component, given for direction {direction}. Directions are judged apart: "
                "use --x, --y and --z.",
                "{name} là thành phần {kind}, lại được nhập cho phương {direction}. Mỗi phương phải kiểm tra riêng.",
                name=_name(part),
                kind=Text("horizontal", "nằm ngang") if direction == "Z" else Text("vertical", "thẳng đứng"),
                direction=direction,
            )
        )
    parts = [part for part in parts if all(part is not other for other in misplaced)] or parts
    singles = [replace(part.reading, channels=(part.channel,)) for part in parts]
    for first, second in _both_horizontals(parts, singles):
        faults.append(
            text(
                "{first} and {second} are the two horizontals of one recording, given for one direction. "
                "Directions are judged apart: use --x and --y.",
                "{first} và {second} là hai thành phần ngang của cùng một bản ghi, nhưng được nhập cho một phương. "
                "Mỗi phương phải được kiểm tra riêng.",
                first=_name(first),
                second=_name(second),
            )
        )
        parts = [part for part in parts if part is not second]
    return parts


def _both_horizontals(parts: Sequence[_Part], singles: Sequence[Reading]) -> Iterator[tuple[_Part, _Part]]:
    for (first, one), (second, other) in combinations(zip(parts, singles, strict=True), 2):
        if (first.reading is second.reading and first.channel.sensor == second.channel.sensor) or (
            grouping_key(one) == grouping_key(other) and len(group_readings([one, other])) == 1
        ):
            yield first, second


def _name(part: _Part) -> str:
    name = Path(part.reading.source.name).name
    return name if len(part.reading.channels) == 1 else f"{name} [{part.channel.label or part.channel.role}]"


def _suite_record(parts: dict[Direction, _Part]) -> SuiteRecord:
    first = next(iter(parts.values())).reading
    name = " + ".join(dict.fromkeys(Path(part.reading.source.name).stem for part in parts.values()))
    series = tuple(
        Series(direction, c.motion, 1.0, c.role or USUAL_ROLES[direction], c.label, c.motion.checksum())
        for direction, c in ((direction, part.channel) for direction, part in parts.items())
    )
    # The usable period is no rule of the code, so it only warns where the suite is somebody else's.
    return SuiteRecord(
        Record(replace(first.metadata, name=name, usable_period_s=None), {}), series, has_known_status=False
    )


def _notes(part: _Part, longest_period: float) -> Iterator[Text]:
    known = part.reading.metadata
    yield from part.reading.warnings
    if known.corrected is False:
        yield text("{name} holds uncorrected data.", "{name} là số liệu chưa hiệu chỉnh.", name=_name(part))
    if known.usable_period_s is not None and known.usable_period_s < longest_period:
        yield text(
            "{name} is filtered so that it is usable only to {period:.3g} s, short of the band.",
            "{name} đã được lọc nên chỉ sử dụng được đến {period:.3g} s, chưa hết dải chu kỳ.",
            name=_name(part),
            period=known.usable_period_s,
        )


def _unequal_counts(columns: dict[Direction, list[_Part]]) -> Iterator[Text]:
    if len({len(column) for column in columns.values()}) > 1:
        yield Text("The directions have different numbers of records.", "Số giản đồ của các phương không bằng nhau.")


def _implausible(part: _Part) -> Iterator[Text]:
    if (peak := part.channel.motion.pga / G) > _LARGEST_PGA_G:
        yield text(
            "{name}, read in {unit}, peaks at {peak:.3g} g, which no earthquake does: check the unit.",
            "{name}, đọc theo đơn vị {unit}, có đỉnh {peak:.3g} g, vượt mọi trận động đất: hãy kiểm tra đơn vị.",
            name=_name(part),
            unit=part.reading.unit,
            peak=peak,
        )
