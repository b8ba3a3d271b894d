"""Stored records against their source files as these are read today, since a mended reader changes no record."""

from collections.abc import Iterator, Sequence

import numpy as np
from sqlmodel import Session, select

from catalog.formats.common.headers import is_null
from catalog.formats.common.reading import Reading, ReadOptions
from catalog.formats.detect import read_file
from catalog.model.channel import Channel
from catalog.model.flags import ON_STRUCTURE
from catalog.model.metadata import SELECTABLE_STATUSES
from catalog.model.record import Record
from catalog.records.loading import load_records
from catalog.records.source_files import Original, load_originals
from catalog.store.tables import ChangeRow
from engine.errors import InputError
from engine.motion import Motion
from engine.text import Text, join_texts, text
from engine.units import ACCELERATION_UNITS, G

# These need ObsPy, which may be gone, or a StationXML file, which is not kept.
_NOT_READ_AGAIN = ("miniSEED", "SAC", "Kinemetrics EVT")


def rereading_faults(session: Session, record_id: int) -> Iterator[Text]:
    """One sentence if a record that can be selected would be stored otherwise now. Damage is for `record_faults`."""
    try:
        originals = [each for each in load_originals(session, record_id) if each.format not in _NOT_READ_AGAIN]
        records = load_records(session, [record_id]) if originals else []
    except InputError:
        return
    for record in records:
        if record.status in SELECTABLE_STATUSES and (found := list(_differences(session, record, originals))):
            yield text(
                "Record {id}, {name}: its source file now reads otherwise. {found} Reject the record, or delete it and "
                "import the file again.",
                "Bản ghi {id}, {name}: tệp gốc nay được đọc khác đi. {found} Hãy loại bản ghi, hoặc xóa rồi nhập lại "
                "tệp.",
                id=record_id,
                name=record.name,
                found=join_texts(dict.fromkeys(found)),
            )


def _differences(session: Session, record: Record, originals: Sequence[Original]) -> Iterator[Text]:
    steps = dict.fromkeys(channel.motion.dt for channel in record.channels.values())
    try:
        readings = [_reread(original, dt) for original in originals for dt in steps]
    except InputError as error:
        yield text("It is refused: {cause}", "Tệp bị từ chối: {cause}", cause=error.text)
        return
    channels = [channel for reading in readings for channel in reading.channels]
    for role, stored in record.channels.items():
        same = [channel for channel in channels if _is_same(stored.motion, channel.motion)]
        if not same:
            yield _other_samples(role, stored.motion, channels)
        elif role != "V" and all(channel.role == "V" for channel in same):
            yield text("{role} is a vertical.", "{role} là thành phần thẳng đứng.", role=role)
        elif all(channel.on_structure for channel in same) and ON_STRUCTURE not in record.flags:
            yield text("It was recorded on a structure.", "Bản ghi được đo trên công trình.")
    changes = select(ChangeRow.field).where(ChangeRow.table_name == "records", ChangeRow.row_id == record.id)
    yield from _other_facts(record, readings[0], set(session.exec(changes)))


def _other_facts(record: Record, reading: Reading, edited: set[str | None]) -> Iterator[Text]:
    """What the librarian has edited since is their word, and stands."""
    stored, read = record.metadata, reading.metadata
    if stored.corrected and read.corrected is False and reading.format == "ESM ASCII" and "corrected" not in edited:
        yield text("It is uncorrected.", "Bản ghi chưa hiệu chỉnh.")
    if read.origin not in (None, "recorded") and not record.is_artificial and "origin" not in edited:
        yield text("It is artificial, not a recording.", "Đây là giản đồ nhân tạo, không phải bản ghi thực.")
    if stored.event and is_null(stored.event) and not read.event:
        yield text(
            "It names no earthquake “{name}”.", "Tệp không ghi trận động đất nào tên “{name}”.", name=stored.event
        )


def _reread(original: Original, dt: float) -> Reading:
    """With the options that it may have needed; a file that states its own ignores them."""
    return read_file(original.file, ReadOptions(original.unit if original.unit in ACCELERATION_UNITS else None, dt))


def _is_same(stored: Motion, read: Motion) -> bool:
    """But for the zeros with which the components of a recording are brought to one start and length."""
    first, second = np.trim_zeros(stored.acceleration), np.trim_zeros(read.acceleration)
    return bool(np.isclose(stored.dt, read.dt) and first.size == second.size and np.allclose(first, second, atol=0))


def _other_samples(role: str, stored: Motion, channels: Sequence[Channel]) -> Text:
    nearest = min((channel.motion for channel in channels), key=lambda motion: abs(motion.pga - stored.pga))
    return text(
        "{role} is stored as {old} samples with a peak of {was:.3g} g; the file gives {new} with {peak:.3g} g.",
        "{role} được lưu với {old} mẫu, đỉnh {was:.3g} g; tệp cho {new} mẫu, đỉnh {peak:.3g} g.",
        role=role,
        old=stored.npts,
        was=stored.pga / G,
        new=nearest.npts,
        peak=nearest.pga / G,
    )
