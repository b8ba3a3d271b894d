"""Judging anybody's files."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import combinations, islice, zip_longest
from pathlib import Path

from app.values.selection.command_line import basis_options, command_line
from app.values.site.basis import DIRECTIONS, Basis
from app.values.suites.suitability import Suitability
from app.values.suites.suite import Series, SeriesSource, Suite, SuiteRecord
from app.values.suites.suite_files import SEED_REMARK, safe_name
from app.workflows.record_files import read_record_files
from app.workflows.site.hazard import design_basis
from app.workflows.suites.check_files import CheckRequest, Plan, PlannedFile, planned_files
from app.workflows.suites.check_sheet import FileEntry
from app.workflows.suites.named_directions import likely_pairs
from app.workflows.suites.saved_suites import with_current_status
from catalog.formats.common.reading import Reading
from catalog.formats.common.workbooks import is_workbook
from catalog.formats.grouping import group_readings, grouping_key
from catalog.model.channel import Channel
from catalog.model.flags import ON_STRUCTURE, sample_flags
from catalog.model.record import Record
from catalog.store.database import Catalog
from engine.errors import InputError
from engine.motion import USUAL_ROLES, Direction
from engine.text import Text, text, worded
from engine.units import ACCELERATION_UNITS, G, unit_in_si

__all__ = ["CheckRequest", "FileEntry", "check_suite", "planned_files"]

_BY_DIRECTION = worded(
    Text("use --x, --y and --z, or --sheet.", "hãy dùng --x, --y, --z hoặc --sheet."),
    Text("give each file its direction.", "hãy chọn phương cho từng tệp."),
)
_LARGEST_PGA_G = 5.0  # above any ever recorded


@dataclass(frozen=True)
class _Part:
    reading: Reading
    channel: Channel
    entry: FileEntry


def check_suite(request: CheckRequest, catalog: Catalog | Path | None = None) -> Suite:
    """The files as a suite, compliant or not. The catalog, if there is one, tells of records rejected since."""
    plan = planned_files(request)
    kept = with_current_status(plan.kept, catalog) if plan.kept else None
    _require_directions(plan)
    readings = [(_read(each, plan, request), each.entry) for each in plan.files]
    faults = list(kept.faults if kept else ())
    columns = {
        direction: _parts(own, direction, faults)
        for direction in DIRECTIONS
        if (own := [(reading, entry) for reading, entry in readings if (entry.direction or "X") == direction])
    }
    records = (*(kept.records if kept else ()), *map(_suite_record, _analyses(columns)))
    directions = tuple(each for each in DIRECTIONS if any(each in record.motions for record in records))
    basis = design_basis(request.site, request.structure, directions, request.acceptance)
    parts = [part for column in columns.values() for part in column]
    notes = [*plan.notes, *(note for part in parts for note in _notes(part)), *_incomplete(records, directions)]
    faults += [*(fault for part in parts for fault in _file_faults(part)), *_shared_seeds(records)]
    if not faults:
        faults += _pooled_directions(plan)
    return Suite(
        "checked",
        basis,
        records,
        _command(request),
        tuple(dict.fromkeys(notes)),
        tuple(faults),
        stated_suitability=_suitability(request, basis, kept),
    )


def _command(request: CheckRequest) -> str:
    lists = {"": request.files, "--x": request.x, "--y": request.y, "--z": request.z}
    lists["--sheet"] = (request.sheet,) if request.sheet else ()
    named = [
        (option, file if isinstance(file, Path | str) else file.name) for option in lists for file in lists[option]
    ]
    source = request.source and ",".join(f"{number:g}" for number in astuple(request.source)[1:])
    basis = basis_options(request.site, request.structure, request.acceptance)
    return command_line("check", [*named, *basis, ("--unit", request.unit), ("--dt", request.dt), ("--source", source)])


def _suitability(request: CheckRequest, basis: Basis, kept: Suite | None) -> Suitability | None:
    """The earthquakes that a suite was chosen for still count, where it is checked for the same place and spectrum."""
    now = Suitability.of(basis.hazard, source=request.source)
    if request.source:
        return now
    if (
        kept
        and kept.basis.hazard.district == basis.hazard.district
        and Suitability.of(kept.basis.hazard).windows == now.windows
    ):
        return replace(kept.suitability, ground=now.ground)
    return None


def _require_directions(plan: Plan) -> None:
    """An empty cell among filled ones is more likely forgotten than meant."""
    entries = [each.entry for each in plan.files]
    missing = [each.name for each in entries if each.direction is None]
    if missing and any(each.direction in ("Y", "Z") for each in entries):
        raise InputError("No direction is given for {names}.", "Chưa ghi phương cho {names}.", names=", ".join(missing))


def _read(planned: PlannedFile, plan: Plan, request: CheckRequest) -> Reading:
    entry = planned.entry
    [reading] = read_record_files([planned.file, *plan.companions], entry.unit or request.unit, entry.dt or request.dt)
    step = reading.channels[0].motion.dt
    other_unit = (
        entry.unit and reading.unit in ACCELERATION_UNITS and unit_in_si(entry.unit) != unit_in_si(reading.unit)
    )
    if other_unit or (entry.dt and not math.isclose(entry.dt, step, rel_tol=0.005)):
        raise InputError(
            "{name} itself states {stated}, but {listed} was given for it: correct one or the other.",
            "Bản thân {name} ghi {stated}, nhưng lại được khai báo là {listed}: hãy sửa một trong hai.",
            name=entry.name,
            stated=reading.unit if other_unit else text("{s} s", "{s} s", s=step),
            listed=entry.unit if other_unit else text("{s} s", "{s} s", s=entry.dt),
        )
    return reading


def _parts(readings: Sequence[tuple[Reading, FileEntry]], direction: Direction, faults: list[Text]) -> list[_Part]:
    """The components that act in the direction. What does not belong there is left out, and added to `faults`."""
    parts = []
    for reading, entry in readings:
        channels = list(reading.channels)
        if entry.direction and len(channels) > 1:  # a file of several channels gives each direction its own
            [recording, *_] = group_readings([reading])
            own = recording.channels.get(USUAL_ROLES[direction])
            channels = [own] if own else channels
        parts += [_Part(reading, channel, entry) for channel in channels]
    misplaced = [part for part in parts if part.channel.role and (part.channel.role == "V") != (direction == "Z")]
    for part in misplaced:
        faults.append(
            text(
                "{name} is a {kind} component, given for direction {direction}. Directions are judged apart: {how}",
                "{name} là thành phần {kind}, lại được nhập cho phương {direction}. Mỗi phương kiểm tra riêng: {how}",
                how=_BY_DIRECTION,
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
                "Directions are judged apart: {how}",
                "{first} và {second} là hai thành phần ngang của cùng một bản ghi, nhưng được nhập cho một phương. "
                "Mỗi phương phải được kiểm tra riêng: {how}",
                how=_BY_DIRECTION,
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


def _analyses(columns: dict[Direction, list[_Part]]) -> list[dict[Direction, _Part]]:
    """The parts that act together: by their `analysis` where that pairs them all, else by their order."""
    keys = [[part.entry.analysis for part in column] for column in columns.values()]
    if all(all(each) and len(set(each)) == len(each) and set(each) == set(keys[0]) for each in keys):
        columns = {d: sorted(c, key=lambda part: keys[0].index(part.entry.analysis)) for d, c in columns.items()}
    rows = zip_longest(*columns.values())
    return [{direction: part for direction, part in zip(columns, row, strict=True) if part} for row in rows]


def _suite_record(parts: dict[Direction, _Part]) -> SuiteRecord:
    readings = [part.reading for part in parts.values()]
    # One artificial component makes the analysis artificial.
    first = next((each for each in readings if each.metadata.origin not in (None, "recorded")), readings[0])
    name = " + ".join(dict.fromkeys(Path(each.source.name).stem for each in readings))
    usable = min(filter(None, (each.metadata.usable_period_s for each in readings)), default=None)
    flags = sample_flags(part.channel.motion for part in parts.values())
    flags |= {flag for each in readings for flag in each.flags}
    flags |= {"uncorrected" for each in readings if each.metadata.corrected is False}
    flags |= {ON_STRUCTURE for part in parts.values() if part.channel.on_structure}
    metadata = replace(first.metadata, name=name, usable_period_s=usable)
    record = Record(metadata, {}, first.derivation, flags=tuple(sorted(flags)))
    return SuiteRecord(record, tuple(_series(*each) for each in parts.items()), has_known_status=False)


def _series(direction: Direction, part: _Part) -> Series:
    reading, channel, entry = part.reading, part.channel, part.entry
    source = SeriesSource(
        _name(part),
        reading.unit,
        "file" if not reading.unit_given else "sheet" if entry.unit else "option",
        "file" if not reading.step_given else "sheet" if entry.dt else "option",
        "sheet" if entry.factor else None,
        reading.warnings if is_workbook(reading.source.content) else (),
    )
    factor, role = entry.factor or 1.0, channel.role or USUAL_ROLES[direction]
    return Series(
        direction, channel.motion.scaled(factor), factor, role, channel.label, channel.motion.checksum(), source=source
    )


def _notes(part: _Part) -> Iterator[Text]:
    if not is_workbook(part.reading.source.content):
        yield from part.reading.warnings
    if part.entry.factor not in (None, 1) and b"already applied" in part.reading.source.content[:400]:
        yield text(
            "{name} says that its scale factor is already applied. The sheet's {factor} was applied on top of that.",
            "{name} ghi rằng đã được nhân hệ số tỷ lệ. Hệ số {factor} trong bảng kê được nhân thêm lần nữa.",
            name=_name(part),
            factor=part.entry.factor,
        )


def _incomplete(records: Sequence[SuiteRecord], directions: Sequence[Direction]) -> Iterator[Text]:
    if any(len(record.series) < len(directions) for record in records):
        yield Text("The directions have different numbers of records.", "Số giản đồ của các phương không bằng nhau.")


def _pooled_directions(plan: Plan) -> list[Text]:
    undirected = (each for each in plan.files if each.entry.direction is None)
    names = [
        Path(each.file).as_posix() if isinstance(each.file, Path | str) else each.entry.name for each in undirected
    ]
    return [
        text(
            "{first} and {second} look like the two horizontals of one analysis, but have no direction. "
            "Directions are judged apart: {how}",
            "{first} và {second} có vẻ là hai thành phần ngang của một phân tích, nhưng chưa được ghi phương. "
            "Mỗi phương phải được kiểm tra riêng: {how}",
            first=first,
            second=second,
            how=_BY_DIRECTION,
        )
        for first, second in islice(likely_pairs(names), 1)
    ]


def _shared_seeds(records: Sequence[SuiteRecord]) -> Iterator[Text]:
    """Matching changes a seed too much for the test on samples, so what the files say of their seeds counts too."""

    def seed_of(chosen: SuiteRecord) -> str | None:
        made = chosen.record.derivation
        is_matched = made is not None and chosen.record.origin == "matched"
        return (made.parent_name or made.parameters.get("parent_name")) if made and is_matched else None

    for one, other in combinations(records, 2):
        seed = seed_of(one) or seed_of(other)
        origins = {safe_name(seed_of(each) or each.name) for each in (one, other)}
        if seed and len(origins) == 1 and (one.is_from_files or other.is_from_files):
            yield text(
                "{first} and {second} both come from {seed}: they are one motion, counted twice.",
                "{first} và {second} đều bắt nguồn từ {seed}: đây là cùng một giản đồ, bị tính hai lần.",
                first=one.name,
                second=other.name,
                seed=seed,
            )


def _file_faults(part: _Part) -> Iterator[Text]:
    if SEED_REMARK.encode() in part.reading.source.content[:400]:
        yield text(
            "{name} is the seed of a matched record, as it was before matching. It is not for analysis.",
            "{name} là bản ghi gốc trước khi khớp phổ, không dùng để phân tích.",
            name=_name(part),
        )
    if (peak := part.channel.motion.pga / G * max(part.entry.factor or 1, 1)) > _LARGEST_PGA_G:
        yield text(
            "{name}, read in {unit}, peaks at {peak:.3g} g, which no earthquake does: check the unit.",
            "{name}, đọc theo đơn vị {unit}, có đỉnh {peak:.3g} g, vượt mọi trận động đất: hãy kiểm tra đơn vị.",
            name=_name(part),
            unit=part.reading.unit,
            peak=peak,
        )
