"""Whole records, with their samples."""

import json
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import cast

import numpy as np
import sqlalchemy as sa
from sqlmodel import Session, col, select

from catalog.model.channel import Channel
from catalog.model.metadata import Metadata, Status
from catalog.model.record import Derivation, Method, Record
from catalog.store.database import CatalogError
from catalog.store.tables import ComponentRow, EventRow, RecordRow, SamplesRow, StationRow
from engine.errors import InputError
from engine.motion import Motion, Role


def load_records(session: Session, record_ids: Sequence[int]) -> list[Record]:
    """In the order asked for. Samples that no longer fit their checksum are refused."""
    records = describe_records(session, record_ids)
    channels = load_channels(session, record_ids)
    return [replace(record, channels=channels[each]) for each, record in zip(record_ids, records, strict=True)]


def describe_records(session: Session, record_ids: Sequence[int]) -> list[Record]:
    """In the order asked for, without their channels."""
    rows = described_rows(session, col(RecordRow.id).in_(record_ids))
    for record_id in set(record_ids) - rows.keys():
        raise InputError("The catalog has no record {id}.", "Thư viện không có bản ghi {id}.", id=record_id)
    return [_record(session, *rows[record_id]) for record_id in record_ids]


def described_rows(
    session: Session, wanted: sa.ColumnElement[bool]
) -> dict[int, tuple[RecordRow, EventRow | None, StationRow | None]]:
    described = (
        select(RecordRow, EventRow, StationRow)
        .outerjoin(EventRow, col(RecordRow.event_id) == EventRow.id)
        .outerjoin(StationRow, col(RecordRow.station_id) == StationRow.id)
        .where(wanted)
    )
    return {row.id: (row, event, station) for row, event, station in session.exec(described)}


def metadata_of(row: RecordRow, event: EventRow | None, station: StationRow | None) -> Metadata:
    values = {field.name: getattr(row, field.name) for field in fields(Metadata) if hasattr(row, field.name)}
    if event:
        values |= {"event": event.name, "year": event.year, "event_time": event.time, "depth_km": event.depth_km}
        values |= {"event_latitude": event.latitude, "event_longitude": event.longitude}
    if station:
        values |= {"station": station.name, "station_code": station.code, "network": station.network}
        values |= {"station_latitude": station.latitude, "station_longitude": station.longitude}
    return Metadata(**values)


def load_channels(session: Session, record_ids: Sequence[int]) -> dict[int, dict[Role, Channel]]:
    channels: dict[int, dict[Role, Channel]] = {record_id: {} for record_id in record_ids}
    columns = [getattr(ComponentRow, name) for name in ("id", "record_id", "role", "label", "dt_s", "checksum")]
    wanted = sa.select(*columns).where(col(ComponentRow.record_id).in_(record_ids)).order_by(ComponentRow.role)
    for component in session.connection().execute(wanted).all():
        # One key at a time reads one group of rows; a join would read every record's samples.
        samples = session.exec(select(SamplesRow.acceleration).where(SamplesRow.component_id == component.id)).first()
        motion = Motion(np.frombuffer(samples, "<f8"), component.dt_s) if samples and len(samples) % 8 == 0 else None
        if motion is None or motion.checksum() != component.checksum:
            raise CatalogError(
                "The samples of record {id} are damaged. Run {giatoc verify}, and restore a backup.",
                "Số liệu của bản ghi {id} bị hỏng. Hãy chạy {giatoc verify} và khôi phục từ bản sao lưu.",
                id=component.record_id,
            )
        role = cast(Role, component.role)
        channels[component.record_id][role] = Channel(motion, role, component.label)
    return channels


def _record(session: Session, row: RecordRow, event: EventRow | None, station: StationRow | None) -> Record:
    derivation = None
    if row.method:
        parent = session.get(RecordRow, row.parent_id) if row.parent_id else None
        parameters = json.loads(row.parameters or "{}")
        parent_name = parent.name if parent else None
        derivation = Derivation(cast(Method, row.method), parameters, row.seed, row.parent_id, parent_name)
    return Record(
        metadata=metadata_of(row, event, station),
        channels={},
        derivation=derivation,
        status=cast(Status, row.status),
        flags=tuple(row.flags),
        tags=tuple(row.tags),
        collections=tuple(row.collections),
        id=row.id,
        family_id=row.family_id,
        version=row.version,
        revision=row.revision,
    )
