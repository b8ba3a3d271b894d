"""From a heap of files to recordings, a few at a time, so that memory stays flat."""

import re
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

from app.workflows.library.metadata import described, overlaid, placed, stated_values
from app.workflows.library.sidecars import Sidecars, bare_name
from app.workflows.record_files import File, as_source
from catalog.formats.common.reading import (
    MissingOptionError,
    NotAnAccelerogramError,
    Reading,
    ReadOptions,
    Recording,
    SourceFile,
)
from catalog.formats.detect import read_file
from catalog.formats.files.folders import SourceEntry, list_sources
from catalog.formats.grouping import group_readings, grouping_key
from catalog.formats.sheets.metadata import Statement
from catalog.intake.analysis import Provenance
from catalog.intake.bundles import is_bundled_record, read_bundled_record
from catalog.model.record import Record
from catalog.records.source_files import Original
from engine.errors import InputError, require_within
from engine.motion import LONGEST_STEP_S, SHORTEST_STEP_S
from engine.parallel import map_in_threads
from engine.text import Text, text, worded
from engine.units import unit_in_si

# Files wait for their fellow components up to this size; beyond it, they are forgotten and read again.
WAITING_BYTES = 16 * 2**20
# What comes with a download, and is no failure when it is found in a folder.
_BYSTANDER = re.compile(
    r"(readme|licen[cs]e|manifest).*|.*\.(pdf|docx?|png|jpe?g|gif|md|html?|json|xml|km[lz])"
    # The velocities, displacements and spectra of PEER, CESMD, ESM and the USGS.
    r"|.*\.([vd]t2|v3c?|rs2|fs[12])|.*[._](vel|dis|disp|sa|sd|psa|psv)\.(asc|v2c?)|.*[_.][vdr]\.smc",
    re.IGNORECASE,
)
_SUITE_PAPER = re.compile(r"(?i)(readme|records|report|spectr|functions|cases|.*GM\d).*|.*\.(tcl|py|[es]2k|svg|xlsx)")
_PAPER = Text("It comes with a suite, but is none of its series.", "Tệp đi kèm bộ giản đồ, không phải một giản đồ.")
_SPARE = Text(
    "It is an export or the seed of one of the suite's own series, which are imported.",
    "Đây là bản xuất hoặc giản đồ gốc trước khớp phổ; chỉ nhập các giản đồ chính của bộ.",
)


@dataclass(frozen=True)
class Heap:
    """What to import. `unit` and `dt` serve the files that state none.

    `options` gives single files their own unit and step, under the names that refusals and previews show.
    """

    files: Sequence[File]
    unit: str | None = None
    dt: float | None = None
    metadata: File | None = None
    options: Mapping[str, ReadOptions] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.unit is not None:
            unit_in_si(self.unit)
        if self.dt is not None:
            require_within("--dt", self.dt, SHORTEST_STEP_S, LONGEST_STEP_S, "s")


@dataclass(frozen=True)
class Refusal:
    """`needs` holds "unit" or "dt" where giving these would let the file be read. A bystander is no failure."""

    file: str
    reason: Text
    needs: tuple[str, ...] = ()
    is_bystander: bool = False


@dataclass(frozen=True)
class Candidate:
    """A recording that is ready to be stored. `key` is the same in a preview and in the import that follows it."""

    key: str
    files: tuple[str, ...]
    record: Record
    provenance: Provenance
    is_described: bool = False  # by a sheet or a bundle


@dataclass(frozen=True)
class _Read:
    entry: SourceEntry
    reading: Reading
    rows: Sequence[Statement]


class Gathering:
    """Iterate once. `earlier` gives the stored files of a recording that still lacks components."""

    def __init__(self, heap: Heap, earlier: Callable[[str], list[Reading]] = lambda file_group: []) -> None:
        self._heap, self._earlier = heap, earlier
        items = [file if isinstance(file, SourceFile) else Path(file) for file in heap.files]
        paths = [item for item in items if isinstance(item, Path)]
        self._named = {item.name for item in items}
        self._sidecars = Sidecars(
            list_sources(items), paths, None if heap.metadata is None else as_source(heap.metadata)
        )
        self._warned: defaultdict[Text, list[str]] = defaultdict(list)
        self.entries = self._sidecars.records

    def warnings(self) -> list[Text]:
        """Once all is gathered. What holds for many files is said once."""
        about_files = [
            text(
                "{name} and {more} more file(s): {warning}" if more else "{name}: {warning}",
                "{name} và {more} tệp khác: {warning}" if more else "{name}: {warning}",
                name=name,
                more=len(more),
                warning=warning,
            )
            for warning, (name, *more) in self._warned.items()
        ]
        return about_files + self._sidecars.warnings + self._sidecars.doubts()

    def __iter__(self) -> Iterator[Candidate | Refusal]:
        yield from (_refusal(name, InputError(reason)) for name, reason in self._sidecars.refused)
        for folder, entries in groupby(self.entries, lambda entry: entry.folder):
            yield from self._folder(list(entries), self._sidecars.companions(folder))

    def _folder(self, entries: list[SourceEntry], companions: tuple[SourceFile, ...]) -> Iterator[Candidate | Refusal]:
        waiting: OrderedDict[Hashable, list[_Read]] = OrderedDict()
        forgotten: dict[Hashable, list[SourceEntry]] = {}
        size = 0
        for read in map_in_threads(lambda entry: self._read(entry, companions), entries):
            if not isinstance(read, _Read):
                yield read
            elif (key := grouping_key(read.reading)) in forgotten:
                forgotten[key].append(read.entry)
            else:
                waiting.setdefault(key, []).append(read)
                size += _size(read.reading)
                while size > WAITING_BYTES and len(waiting) > 1:
                    key, group = waiting.popitem(last=False)
                    size -= sum(_size(each.reading) for each in group)
                    if _is_whole(group):
                        yield from self._candidates(group)
                    else:
                        forgotten[key] = [each.entry for each in group]
        while waiting:
            yield from self._candidates(waiting.popitem(last=False)[1])
        for again in map_in_threads(lambda group: [self._read(each, companions) for each in group], forgotten.values()):
            yield from (read for read in again if not isinstance(read, _Read))
            yield from self._candidates([read for read in again if isinstance(read, _Read)])

    def _read(self, entry: SourceEntry, companions: tuple[SourceFile, ...]) -> _Read | Candidate | Refusal:
        is_named = entry.name in self._named
        if self._sidecars.is_spare(entry) and not is_named:
            return Refusal(entry.name, _SPARE, is_bystander=True)
        rows = self._sidecars.statements(entry)
        own = self._heap.options.get(entry.name, ReadOptions())
        unit = own.unit or next((row.unit for row in rows if row.unit), self._heap.unit)
        dt = own.dt or next((row.dt for row in rows if row.dt is not None), self._heap.dt)
        try:
            source = entry.load()
            if is_bundled_record(source):
                return Candidate(entry.name, (entry.name,), *read_bundled_record(source), is_described=True)
            return _Read(entry, placed(read_file(source, ReadOptions(unit, dt, companions)), rows), rows)
        except InputError as error:
            if bad_row := next((row.error for row in rows if row.error), None):
                return Refusal(entry.name, bad_row)
            if self._sidecars.is_suite_paper(entry) and _SUITE_PAPER.fullmatch(bare_name(entry)) and not is_named:
                return Refusal(entry.name, _PAPER, is_bystander=True)
            is_stray = not is_named and bool(_BYSTANDER.fullmatch(bare_name(entry)))
            is_bystander = is_stray and isinstance(error, NotAnAccelerogramError)
            return replace(_refusal(entry.name, error), is_bystander=is_bystander)
        except Exception as error:  # not even a reader's bug may stop the other files
            reason = text(
                "It could not be read ({kind}: {error}). This is a bug in giatoc.",
                "Không đọc được tệp ({kind}: {error}). Đây là lỗi của giatoc.",
                kind=type(error).__name__,
                error=error,
            )
            return Refusal(entry.name, reason)

    def _candidates(self, group: list[_Read]) -> Iterator[Candidate | Refusal]:
        if not group:
            return
        for read in group:
            for warning in read.reading.warnings:
                self._warned[warning].append(read.entry.name)
        readings = [read.reading for read in group]
        file_group = repr(grouping_key(readings[0])) if readings[0].identity else None
        recordings = group_readings(readings)
        if file_group and (earlier := self._earlier(file_group)):
            contents = {reading.source.content for reading in readings}
            joined = group_readings([each for each in earlier if each.source.content not in contents] + readings)
            recordings = joined if len(joined) == 1 else recordings
        for number, recording in enumerate(recordings, 1):
            reads = [read for read in group if any(read.reading is reading for reading in recording.readings)]
            try:
                yield self._candidate(recording, reads, f"#{number}" * (len(recordings) > 1), file_group)
            except InputError as error:
                yield from (Refusal(read.entry.name, error.text) for read in reads)

    def _candidate(self, recording: Recording, reads: list[_Read], number: str, file_group: str | None) -> Candidate:
        metadata = recording.metadata
        if flatfile := self._sidecars.flatfile:  # PEER's report and the sheets outrank it
            metadata = flatfile.describe(metadata, [read.entry.name for read in reads])
        for read in reads:
            reported = vars(self._sidecars.reported(read.entry))
            metadata = overlaid(metadata, {key: value for key, value in reported.items() if value is not None})
        values = stated_values([row for read in reads for row in read.rows])
        originals = [Original(reading.source, reading.format, reading.unit) for reading in recording.readings]
        return Candidate(
            reads[0].entry.name + number,
            tuple(read.entry.name for read in reads),
            described(replace(recording.record, metadata=metadata), values),
            Provenance(originals, file_group),
            is_described=bool(values),
        )


def _size(reading: Reading) -> int:
    return len(reading.source.content) + sum(channel.motion.acceleration.nbytes for channel in reading.channels)


def _is_whole(group: Sequence[_Read]) -> bool:
    channels = [channel for read in group for channel in read.reading.channels]
    return len(group[0].reading.channels) > 1 or (len(channels) == 3 and any(each.role == "V" for each in channels))


def _refusal(name: str, error: InputError) -> Refusal:
    """Readers put the file's name or path first, which the summary shows beside the reason."""
    own_name = re.compile(rf"^(?:.*[/\\])?{re.escape(name.rpartition('/')[2])}: ")
    reason = worded(
        *(
            Text(own_name.sub("", each.en, count=1), own_name.sub("", each.vi, count=1))
            for each in (error.text, error.text.on_page)
        )
    )
    return Refusal(name, reason, error.options if isinstance(error, MissingOptionError) else ())
