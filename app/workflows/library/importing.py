"""Importing files, folders, archives and bundles. Each batch of whole recordings is one transaction."""

import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import sqlalchemy as sa
from sqlmodel import col, select

from app.workflows.catalogs import current_user
from app.workflows.library.metadata import described
from app.workflows.library.recordings import Candidate, Gathering, Heap, Refusal
from catalog.formats.common.reading import Reading
from catalog.formats.detect import read_file
from catalog.formats.sheets.fields import is_same, parse_values
from catalog.formats.sheets.metadata import SheetKind, write_statements
from catalog.identity.duplicates import ChecksumIndex
from catalog.intake.analysis import analyse, checksums
from catalog.intake.new_records import Added, Intake, Outcome
from catalog.intake.stored_index import StoredIndex
from catalog.model.flags import flagged
from catalog.model.record import Record
from catalog.records.loading import describe_records
from catalog.records.source_files import load_originals
from catalog.store.backups import copy_catalog
from catalog.store.change_log import Journal
from catalog.store.database import Catalog
from catalog.store.tables import ComponentRow, RecordRow
from engine.errors import InputError
from engine.parallel import Progress, map_in_threads, no_progress
from engine.text import Language, Text, terminal_only, text

PREVIEW_RECORDS = 1000
PREVIEW_SAMPLES = 30_000_000
BATCH_SAMPLES = 2_000_000
# A catalog spells these its own way, so a difference here is none.
_SPELLINGS = ("name", "event", "station")


@dataclass(frozen=True)
class Imported:
    """`same_as` names a record of the same motion, with which this one never shares a suite."""

    id: int
    name: str
    outcome: Outcome
    files: tuple[str, ...]
    components: tuple[str, ...]
    flags: tuple[str, ...]
    same_as: str | None


@dataclass
class Summary:
    """`action` is the import's number in the history, where it stored anything."""

    records: list[Imported] = field(default_factory=list)
    refused: list[Refusal] = field(default_factory=list)
    skipped: list[Refusal] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    action: int | None = None

    def having(self, outcome: Outcome) -> list[Imported]:
        return [record for record in self.records if record.outcome == outcome]


@dataclass(frozen=True)
class Preview:
    """Each candidate's record has its samples and its flags."""

    candidates: list[Candidate]
    refused: list[Refusal]
    warnings: list[Text]


def preview_import(heap: Heap) -> Preview:
    """What the files hold, and which of them cannot be read. It keeps all samples in memory, and stores nothing."""
    gathering = Gathering(heap)
    found, samples = [], 0
    for each in gathering:
        found.append(each)
        channels = each.record.channels.values() if isinstance(each, Candidate) else ()
        if (samples := samples + sum(channel.motion.npts for channel in channels)) > PREVIEW_SAMPLES or (
            len(found) > PREVIEW_RECORDS
        ):
            raise InputError(
                "This is too much to preview at once: upload it in parts, or use {giatoc import}.",
                "Dữ liệu quá lớn để xem trước một lần: hãy tải lên từng phần, hoặc dùng lệnh {giatoc import}.",
            )
    candidates = [replace(each, record=flagged(each.record)) for each in found if isinstance(each, Candidate)]
    return Preview(candidates, [each for each in found if isinstance(each, Refusal)], gathering.warnings())


def import_records(
    catalog: Catalog,
    heap: Heap,
    values: Mapping[str, Mapping[str, object]] | None = None,
    *,
    common: Mapping[str, object] | None = None,
    dry_run: bool = False,
    who: str | None = None,
    progress: Progress = no_progress,
) -> Summary:
    """Store every recording that can be read. `dry_run` does so on a copy of the catalog, and throws that away.

    `values` holds fields for single candidates, under their keys in `preview_import`, and `common` fields for all.
    Both outrank headers and sheets. `progress` counts files.
    """
    shared = parse_values(common or {})
    overrides = {key: parse_values(stated) for key, stated in (values or {}).items()}
    if dry_run:
        with tempfile.TemporaryDirectory(prefix="giatoc-") as folder:
            trial = copy_catalog(catalog, Path(folder, "trial.duckdb"))
            return replace(import_records(trial, heap, values, common=common, who=who, progress=progress), action=None)
    run = _Import(catalog, heap, who or current_user(), progress)
    for batch in run.batches():
        run.store([_overridden(each, shared | overrides.get(each.key, {})) for each in batch])
    return run.finish()


def import_found(catalog: Catalog, found: Iterable[Candidate | Refusal], who: str | None = None) -> Summary:
    """Store recordings that were read elsewhere, in batches, as one action of the history."""
    run = _Import(catalog, Heap([]), who or current_user(), no_progress)
    for batch in run.batches(found):
        run.store(batch)
    return run.finish()


def blank_sheet(files: Sequence[Path] = (), kind: SheetKind = "csv", language: Language = "en") -> bytes:
    """A metadata sheet to fill in, with a row for each file in `files` and under them."""
    roots = {file.name for file in files if file.is_dir()} if len(files) == 1 else set()
    names = [entry.name.partition("/")[2] if roots else entry.name for entry in Gathering(Heap(files)).entries]
    return write_statements(("file", "component", "unit", "dt"), [{"file": name} for name in names], kind, language)


class _Import:
    def __init__(self, catalog: Catalog, heap: Heap, who: str, progress: Progress) -> None:
        self._catalog, self._who, self._progress = catalog, who, progress
        self._gathering = Gathering(heap, self._earlier_files)
        self._summary = Summary()
        self._done = 0
        self._stored_index: StoredIndex | None = None
        self._unapplied: list[str] = []
        lacking = (
            sa.select(col(ComponentRow.record_id)).group_by(col(ComponentRow.record_id)).having(sa.func.count() < 3)
        )
        with catalog.read() as session:
            groups = select(RecordRow.file_group, RecordRow.id).where(col(RecordRow.id).in_(lacking))
            self._incomplete = dict(session.exec(groups).all())

    def batches(self, given: Iterable[Candidate | Refusal] | None = None) -> Iterator[list[Candidate]]:
        batch: list[Candidate] = []
        samples = 0
        self._advance(0)
        for found in self._gathering if given is None else given:
            if isinstance(found, Refusal):
                (self._summary.skipped if found.is_bystander else self._summary.refused).append(found)
                self._advance(1)
                continue
            batch.append(found)
            samples += sum(max(channel.motion.npts, 1000) for channel in found.record.channels.values())
            if samples >= BATCH_SAMPLES:
                yield batch
                batch, samples = [], 0
        if batch:
            yield batch

    def store(self, batch: Sequence[Candidate]) -> None:
        new = []
        for candidate, holder in zip(batch, self._holders(batch), strict=True):
            if holder:
                self._report(candidate, Added(holder, "present"))
                self._advance(len(candidate.files))
            else:
                new.append(candidate)
        if not new:
            return
        analysed = []
        for candidate, each in zip(
            new, map_in_threads(lambda one: analyse(one.record, one.provenance), new), strict=True
        ):
            analysed.append(each)
            self._advance(len(candidate.files))
        with self._catalog.write() as session:
            self._stored_index = StoredIndex(
                Journal(session, self._who, "import", self._summary.action), self._stored_index
            )
            added = Intake(self._stored_index, analysed).store()
            self._summary.action = self._stored_index.close()
        for candidate, outcome in zip(new, added, strict=True):
            self._report(candidate, outcome)

    def finish(self) -> Summary:
        self._summary.warnings += self._gathering.warnings()
        if self._unapplied:
            self._summary.warnings.append(
                text(
                    "{count} record(s) already there, such as {name}, have other metadata than is given now. "
                    "They were not changed{advice}.",
                    "{count} bản ghi đã có sẵn, như {name}, mang thông tin khác với lần khai báo này. "
                    "Chúng không bị thay đổi{advice}.",
                    advice=terminal_only(
                        "; `giatoc edit --sheet` applies a sheet",
                        "; dùng `giatoc edit --sheet` để áp dụng bảng thông tin",
                    ),
                    count=len(self._unapplied),
                    name=self._unapplied[0],
                )
            )
        return self._summary

    def _holders(self, batch: Sequence[Candidate]) -> list[Record | None]:
        """The stored record with each one's very samples, so that a second import computes nothing."""
        sums = [checksums(candidate.record) for candidate in batch]
        with self._catalog.read() as session:
            holders = ChecksumIndex(session, (checksum for each in sums for checksum in each))
            ids = [holders.of(each) for each in sums]
            stored = {record.id: record for record in describe_records(session, [each for each in ids if each])}
        return [stored.get(record_id) for record_id in ids]

    def _earlier_files(self, file_group: str) -> list[Reading]:
        if file_group in self._incomplete:
            with self._catalog.read() as session:
                originals = load_originals(session, self._incomplete[file_group])
            with suppress(InputError):  # those that needed an option or a companion are not joined
                return [read_file(original.file) for original in originals]
        return []

    def _report(self, candidate: Candidate, added: Added) -> None:
        record = added.record
        assert record.id is not None
        roles = tuple(candidate.record.channels)
        self._summary.records.append(
            Imported(record.id, record.name, added.outcome, candidate.files, roles, record.flags, added.same_as)
        )
        if added.outcome == "present" and candidate.is_described and _says_more(candidate.record, record):
            self._unapplied.append(record.name)

    def _advance(self, files: int) -> None:
        self._done += files
        total = len(self._gathering.entries)
        self._progress(min(self._done, total), total)


def _overridden(candidate: Candidate, values: Mapping[str, object]) -> Candidate:
    return replace(candidate, record=described(candidate.record, values), is_described=True) if values else candidate


def _says_more(offered: Record, stored: Record) -> bool:
    known = vars(stored.metadata)
    return not set(offered.tags + offered.collections) <= set(stored.tags + stored.collections) or any(
        value is not None and (known[key] is None or not (key in _SPELLINGS or is_same(value, known[key])))
        for key, value in vars(offered.metadata).items()
    )
