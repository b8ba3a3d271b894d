"""Storing records: `analyse` does the arithmetic outside the lock, and `add_records` writes inside it."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from sqlmodel import Session, col, select

from catalog.bulk import insert_rows, new_ids
from catalog.identity import Events, Stations
from catalog.journal import Journal, now
from catalog.record import Record
from catalog.tables import ComponentRow, PairRow, RecordRow, SamplesRow
from engine.measures import correlation, measure
from engine.periods import STORED_PERIODS
from engine.spectra import psa, rotd


@dataclass(frozen=True)
class Analysed:
    record: Record
    components: list[dict[str, Any]]
    pair: dict[str, Any] | None


@dataclass(frozen=True)
class Added:
    """The record as stored, with its id and final name. It is not new if the same samples were there already."""

    record: Record
    is_new: bool


def analyse(record: Record) -> Analysed:
    components = []
    for role, channel in record.channels.items():
        motion = channel.motion
        spectrum = psa(motion, STORED_PERIODS)
        facts = {"role": role, "label": channel.label, "dt_s": motion.dt, "npts": motion.npts}
        components.append(
            facts | asdict(measure(motion, spectrum)) | {"checksum": motion.checksum(), "psa": np.float32(spectrum)}
        )
    if not {"H1", "H2"} <= record.channels.keys():
        return Analysed(record, components, None)
    first, second = record.channels["H1"].motion, record.channels["H2"].motion
    median, largest = rotd(first, second, STORED_PERIODS).astype(np.float32)
    return Analysed(
        record, components, {"correlation": correlation(first, second), "rotd50": median, "rotd100": largest}
    )


def add_records(session: Session, batch: Sequence[Analysed], who: str) -> list[Added]:
    journal = Journal(session, who, "import")
    events, stations = Events(journal), Stations(journal)
    names = set(session.exec(select(RecordRow.name)))
    checksums = [component["checksum"] for analysed in batch for component in analysed.components]
    known = select(ComponentRow.checksum, RecordRow).where(
        ComponentRow.record_id == RecordRow.id, col(ComponentRow.checksum).in_(checksums)
    )
    holders = dict(session.exec(known).all())
    rows: dict[Any, list[dict[str, Any]]] = {RecordRow: [], ComponentRow: [], SamplesRow: [], PairRow: []}
    outcomes = []
    for analysed in batch:
        record = analysed.record
        if all(component["checksum"] in holders for component in analysed.components):
            holder = holders[analysed.components[0]["checksum"]]
            named = replace(record.metadata, name=holder.name)
            outcomes.append(Added(replace(record, id=holder.id, family_id=holder.family_id, metadata=named), False))
            continue
        [record_id] = new_ids(session, RecordRow, 1)
        name = next(name for n in range(1, len(names) + 2) if (name := record.name + f"-{n}" * (n > 1)) not in names)
        names.add(name)
        metadata = replace(record.metadata, name=name, origin=record.origin)
        record = replace(record, id=record_id, family_id=record.family_id or record_id, metadata=metadata)
        row = {key: value for key, value in asdict(metadata).items() if key in RecordRow.model_fields}
        derivation = record.derivation
        row |= {
            "id": record_id,
            "family_id": record.family_id,
            "status": record.status,
            "event_id": events.identify(metadata),
            "station_id": stations.identify(metadata),
            "flags": list(record.flags),
            "tags": list(record.tags),
            "collections": list(record.collections),
            "parent_id": derivation and derivation.parent_id,
            "method": derivation and derivation.method,
            "parameters": derivation and json.dumps(derivation.parameters),
            "seed": derivation and derivation.seed,
            "version": record.version,
            "revision": 1,
            "created_at": now(),
            "created_by": who,
        }
        rows[RecordRow].append(row)
        component_ids = new_ids(session, ComponentRow, len(analysed.components))
        for component_id, component in zip(component_ids, analysed.components, strict=True):
            rows[ComponentRow].append(component | {"id": component_id, "record_id": record_id})
            samples = record.channels[component["role"]].motion.acceleration.astype("<f8").tobytes()
            rows[SamplesRow].append({"component_id": component_id, "acceleration": samples})
            holders[component["checksum"]] = RecordRow(**row)
        if analysed.pair:
            rows[PairRow].append(analysed.pair | {"record_id": record_id})
        outcomes.append(Added(record, True))
    for table, table_rows in rows.items():
        insert_rows(session, table, table_rows)
    events.close()
    stations.close()
    journal.close()
    return outcomes
