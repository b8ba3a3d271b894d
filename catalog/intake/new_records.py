"""Storing records: `analyse` does the arithmetic outside the lock, and `add_records` writes inside it."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from sqlmodel import Session, SQLModel, col, select

from catalog.identity.duplicates import ChecksumIndex, Duplicate
from catalog.intake.analysis import Analysed, analyse
from catalog.intake.stored_index import StoredIndex
from catalog.model.distances import with_distances
from catalog.model.flags import current_flags
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from catalog.records import trash
from catalog.records.loading import describe_records
from catalog.store.arrow import IdSupply, insert_rows
from catalog.store.change_log import WHOLE_RECORD, Journal, now
from catalog.store.tables import ComponentRow, PairRow, RecordRow, SamplesRow, ShapeRow, SourceRow
from engine.units import G

__all__ = ["Added", "Analysed", "Intake", "add_records", "analyse"]

Outcome = Literal["added", "completed", "present"]

# Above this, a record is a plain copy: what is known of the original is true of it too.
_COPY_CORRELATION = 0.99
_OWN_TO_A_COPY = ("name", "notes", "citation", "licence", "corrected", "usable_period_s")


@dataclass(frozen=True)
class Added:
    """The record as stored, with its id and final name. `same_as` names another record of the same motion.

    It is "completed" where it has replaced a record that had only some of its components.
    """

    record: Record
    outcome: Outcome
    same_as: str | None = None


def add_records(
    session: Session, batch: Sequence[Analysed], who: str, action: str = "store", known_distinct: bool = False
) -> list[Added]:
    """`known_distinct` spares the search for copies, where the batch is known to hold none and the catalog is new."""
    stored_index = StoredIndex(Journal(session, who, action))
    added = Intake(stored_index, batch).store(known_distinct)
    stored_index.close()
    return added


class Intake:
    """One batch on its way in. Its rows wait in memory, as storing them together is many times faster."""

    def __init__(self, stored_index: StoredIndex, batch: Sequence[Analysed]) -> None:
        self._journal, self._session, self._batch = stored_index.journal, stored_index.journal.session, batch
        self._events, self._stations = stored_index.events, stored_index.stations
        self._names, self._namesakes, self._motion_index = (
            stored_index.names,
            stored_index.metadata_index,
            stored_index.motion_index,
        )
        self._ids = {
            table: IdSupply(self._session, table, len(batch)) for table in (RecordRow, ComponentRow, SourceRow)
        }
        self._waiting: defaultdict[type[SQLModel], list[dict[str, Any]]] = defaultdict(list)
        self._unwritten: dict[int, Record] = {}
        self._holders = ChecksumIndex(
            self._session,
            (each for new in batch for each in (*_checksums(new), *new.provenance.parent, *new.provenance.relative)),
        )

    def store(self, known_distinct: bool = False) -> list[Added]:
        added = [
            Added(self._add(new.record, new), "added") if known_distinct else self._take(new) for new in self._batch
        ]
        self._write()
        return added

    def _take(self, new: Analysed) -> Added:
        if (holder := self._holders.of(_checksums(new))) is not None:
            return self._present(holder, new)
        record = self._with_stated_kin(new)
        relatives = [] if record.derivation and record.family_id else self._relatives(record, new)
        if whole := next((relative for relative in relatives if relative.holds_all), None):
            return self._present(whole.record_id, new)
        if not relatives:
            return Added(self._add(record, new), "added")
        kin = [self._stored(relative.record_id) for relative in relatives]
        families = {each.family_id for each in (record, *kin) if each.family_id}
        record = replace(record, family_id=min(families))
        if len(families) > 1:
            self._write()
            join_families(self._journal, families)
        for relative, stored in zip(relatives, kin, strict=True):
            if relative.is_part and self._give_way(relative.record_id, stored.name):
                return Added(self._add(_completing(stored, record), new), "completed")
        if relatives[0].likeness >= _COPY_CORRELATION and not (record.derivation or new.provenance.created):
            shared = replace(kin[0].metadata.without_computed_pulse(), **dict.fromkeys(_OWN_TO_A_COPY))
            if record.metadata.magnitude is not None:
                shared = replace(shared, magnitude_scale=None)
            record = replace(record, metadata=record.metadata.completed_by(shared))
        return Added(self._add(record, new), "added", kin[0].name)

    def _present(self, holder: int, new: Analysed) -> Added:
        return Added(replace(self._stored(holder), channels=new.record.channels), "present")

    def _with_stated_kin(self, new: Analysed) -> Record:
        """A record from a bundle finds its parent and its family again."""
        record = new.record
        parent_id = self._holders.of(new.provenance.parent)
        if record.derivation and parent_id:
            record = replace(record, derivation=replace(record.derivation, parent_id=parent_id))
        relative_id = parent_id or self._holders.of(new.provenance.relative)
        return replace(record, family_id=self._stored(relative_id).family_id) if relative_id else record

    def _relatives(self, record: Record, new: Analysed) -> list[Duplicate]:
        metadata = record.metadata
        namesakes = self._namesakes.of(metadata.external_id, self._events.find(metadata), self._stations.find(metadata))
        return self._motion_index.duplicates(record.channels, new.shapes, namesakes)

    def _give_way(self, record_id: int, name: str) -> bool:
        """Remove a record that a fuller one replaces, unless something rests on it."""
        self._write()
        if trash.obstacle(self._session, [record_id]):
            return False
        trash.discard(self._journal, [record_id])
        self._motion_index.remove(record_id)
        self._holders.remove(record_id)
        self._names.release(name)
        return True

    def _add(self, record: Record, new: Analysed) -> Record:
        record_id = self._ids[RecordRow].take()
        metadata = replace(record.metadata, name=self._names.claim(record.name), origin=record.origin)
        event_id, station_id = self._events.identify(metadata), self._stations.identify(metadata)
        placed = metadata.completed_by(self._events.describe(event_id)).completed_by(
            self._stations.describe(station_id)
        )
        metadata = with_distances(_with_pulse(placed, new))
        peak = G * max(component["pga_g"] for component in new.components)
        flags = current_flags(new.flags.union(record.flags), metadata, peak)
        record = replace(
            record, id=record_id, family_id=record.family_id or record_id, metadata=metadata, flags=tuple(flags)
        )
        self._waiting[RecordRow].append(_record_row(record, new, self._journal.who, event_id, station_id))
        owner = {"record_id": record_id}
        for component in new.components:
            component_id = self._ids[ComponentRow].take()
            samples = record.channels[component["role"]].motion.acceleration.astype("<f8").tobytes()
            self._waiting[ComponentRow].append(component | owner | {"id": component_id})
            self._waiting[SamplesRow].append({"component_id": component_id, "acceleration": samples})
            self._holders.add(component["checksum"], record_id)
        self._waiting[PairRow] += [new.pair | owner] if new.pair else []
        self._waiting[ShapeRow].append(owner | {"shapes": new.shapes.tobytes()})
        self._waiting[SourceRow] += [source | owner | {"id": self._ids[SourceRow].take()} for source in new.sources]
        self._motion_index.add(record_id, record.channels, new.shapes)
        if not record.is_artificial:
            self._namesakes.add(record_id, metadata.external_id, event_id, station_id)
        self._unwritten[record_id] = record
        for past in new.provenance.history:
            self._journal.recall(record_id, asdict(past))
        self._journal.note("records", record_id, WHOLE_RECORD, None, record.name)
        return record

    def _stored(self, record_id: int) -> Record:
        return self._unwritten.get(record_id) or describe_records(self._session, [record_id])[0]

    def _write(self) -> None:
        for table, rows in self._waiting.items():
            insert_rows(self._session, table, rows)
        self._events.close()
        self._stations.close()
        self._waiting.clear()
        self._unwritten.clear()


def join_families(journal: Journal, families: set[int]) -> None:
    for row in journal.session.exec(select(RecordRow).where(col(RecordRow.family_id).in_(families))).all():
        journal.change(row, {"family_id": min(families)})


def _checksums(new: Analysed) -> list[str]:
    return [component["checksum"] for component in new.components]


def _with_pulse(metadata: Metadata, new: Analysed) -> Metadata:
    if metadata.pulse is not None:
        return metadata
    if metadata.pulse_period_s is not None and metadata.origin == "recorded":
        return replace(metadata, pulse=True)  # a source that gives a pulse's period says that there is one
    return replace(metadata, **({"pulse_period_s": None, "pulse_computed": None} | new.pulse))


def _completing(part: Record, whole: Record) -> Record:
    """The fuller record keeps all that the librarian has said of the one it replaces."""
    periods = [period for each in (part, whole) if (period := each.metadata.usable_period_s)]
    metadata = replace(
        part.metadata.without_computed_pulse().completed_by(whole.metadata), usable_period_s=min(periods, default=None)
    )
    return replace(
        whole,
        metadata=metadata,
        status="unreviewed" if part.status == "approved" else part.status,
        tags=tuple(dict.fromkeys(part.tags + whole.tags)),
        collections=tuple(dict.fromkeys(part.collections + whole.collections)),
    )


def _record_row(
    record: Record, new: Analysed, who: str, event_id: int | None, station_id: int | None
) -> dict[str, Any]:
    derivation = record.derivation
    created_at, created_by = new.provenance.created or (now(), who)
    return {key: value for key, value in vars(record.metadata).items() if key in RecordRow.model_fields} | {
        "id": record.id,
        "family_id": record.family_id,
        "status": record.status,
        "event_id": event_id,
        "station_id": station_id,
        "flags": list(record.flags),
        "tags": list(record.tags),
        "collections": list(record.collections),
        "parent_id": derivation and derivation.parent_id,
        "method": derivation and derivation.method,
        "parameters": derivation and json.dumps(derivation.parameters),
        "seed": derivation and derivation.seed,
        "version": record.version,
        "revision": 1,
        "created_at": created_at,
        "created_by": created_by,
        "file_group": new.provenance.file_group,
    }
