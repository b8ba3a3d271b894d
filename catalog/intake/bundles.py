"""One record with all that is known of it, as a file that another catalog imports.

The file is a zip: `mimetype`, `record.json`, each component's samples in m/s² as little-endian doubles, and the
source files. A bundle is a zip of such files.
"""

import io
import json
import zipfile
import zlib
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from typing import Any

import numpy as np
from pydantic import TypeAdapter
from sqlmodel import Session, col, select

from catalog.formats.common.limits import MAX_FILE_BYTES, require_sample_count
from catalog.formats.common.reading import SourceFile, naming
from catalog.formats.sheets.fields import parse_value
from catalog.intake.analysis import PastChange, Provenance
from catalog.model.channel import Channel
from catalog.model.flags import FLAG_LABELS
from catalog.model.metadata import Metadata, Status
from catalog.model.record import Derivation, Record
from catalog.records.loading import load_records
from catalog.records.source_files import Original, load_originals
from catalog.store.change_log import ELSEWHERE
from catalog.store.tables import ChangeRow, ComponentRow, RecordRow
from engine.errors import InputError
from engine.motion import Motion, Role

FORMAT_VERSION = 1
SUFFIX = ".giatoc-record"
_MIME_TYPE = b"application/x-giatoc-record"
_MOST_UNPACKED_BYTES = 5 * MAX_FILE_BYTES


@dataclass(frozen=True)
class _Component:
    label: str
    dt_s: float
    checksum: str


@dataclass(frozen=True)
class _Source:
    name: str
    format: str
    unit: str


@dataclass(frozen=True)
class _Description:
    """record.json. `parent` and `relative` are the checksums of those records' components."""

    format_version: int
    metadata: Metadata
    status: Status
    tags: list[str]
    collections: list[str]
    version: int
    derivation: Derivation | None
    components: dict[Role, _Component]
    sources: list[_Source]
    file_group: str | None
    parent: list[str]
    relative: list[str]
    created_at: datetime
    created_by: str
    history: list[PastChange]
    flags: list[str] = field(default_factory=list)  # some cannot be told from the samples, such as on-structure


def bundled_record(session: Session, record_id: int, relative_id: int | None) -> bytes:
    """`relative_id` is a record of its family that stands earlier in the bundle."""
    [record] = load_records(session, [record_id])
    row, originals = session.get_one(RecordRow, record_id), load_originals(session, record_id)
    description = _Description(
        FORMAT_VERSION,
        record.metadata,
        record.status,
        list(record.tags),
        list(record.collections),
        record.version,
        record.derivation and replace(record.derivation, parent_id=None),
        {
            role: _Component(each.label, each.motion.dt, each.motion.checksum())
            for role, each in record.channels.items()
        },
        [_Source(original.file.name, original.format, original.unit) for original in originals],
        row.file_group,
        _checksums(session, row.parent_id),
        _checksums(session, relative_id),
        row.created_at,
        row.created_by,
        _history(session, record_id),
        list(record.flags),
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("mimetype", _MIME_TYPE, zipfile.ZIP_STORED)
        archive.writestr("record.json", json.dumps(asdict(description), indent=1, default=datetime.isoformat))
        for role, channel in record.channels.items():
            archive.writestr(f"samples/{role}", channel.motion.acceleration.astype("<f8").tobytes())
        for number, original in enumerate(originals):
            archive.writestr(f"sources/{number}", original.file.content)
    return content.getvalue()


def is_bundled_record(source: SourceFile) -> bool:
    return source.content.startswith(b"PK") and b"mimetype" + _MIME_TYPE in source.content[:200]


def read_bundled_record(source: SourceFile) -> tuple[Record, Provenance]:
    with naming(source.name):
        try:
            with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
                return _read(archive)
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, RuntimeError) as error:
            raise InputError("The bundled record is damaged.", "Bản ghi trong gói bị hỏng.") from error


def _read(archive: zipfile.ZipFile) -> tuple[Record, Provenance]:
    def member(name: str) -> bytes:
        with archive.open(name) as file:
            return file.read(archive.getinfo(name).file_size + 1)

    if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
        raise ValueError("larger than any record")
    document = json.loads(member("record.json"))
    if document["format_version"] > FORMAT_VERSION:
        raise InputError(
            "The bundle was written by a newer release; upgrade giatoc.",
            "Gói do phiên bản mới hơn tạo ra; hãy nâng cấp giatoc.",
        )
    found = TypeAdapter(_Description).validate_python(document)
    channels = {}
    for role, component in found.components.items():
        motion = Motion(np.frombuffer(member(f"samples/{role}"), "<f8"), component.dt_s)
        require_sample_count(motion.npts / 2)  # a stored component may have been padded
        if motion.checksum() != component.checksum:
            raise ValueError("the samples do not fit their checksum")
        channels[role] = Channel(motion, role, component.label)
    seed = found.derivation.seed if found.derivation else None
    if not channels or not 0 < found.version < 2**31 or abs(seed or 0) >= 2**63:
        raise ValueError("no catalog holds such a record")
    facts: dict[str, Any] = {key: parse_value(key, value) for key, value in vars(found.metadata).items()}
    record = Record(
        Metadata(**facts),
        channels,
        found.derivation and replace(found.derivation, parent_id=None),
        found.status,
        flags=tuple(flag for flag in found.flags if flag in FLAG_LABELS),
        tags=tuple(parse_value("tags", found.tags)),
        collections=tuple(parse_value("collections", found.collections)),
        version=found.version,
    )
    originals = [
        Original(SourceFile(source.name, member(f"sources/{number}")), source.format, source.unit)
        for number, source in enumerate(found.sources)
    ]
    created = (found.created_at, found.created_by)
    return record, Provenance(originals, found.file_group, found.parent, found.relative, created, found.history)


def _checksums(session: Session, record_id: int | None) -> list[str]:
    return sorted(session.exec(select(ComponentRow.checksum).where(ComponentRow.record_id == record_id)))


def _history(session: Session, record_id: int) -> list[PastChange]:
    own = select(ChangeRow).where(ChangeRow.row_id == record_id, col(ChangeRow.table_name).in_(("records", ELSEWHERE)))
    return [
        PastChange(row.changed_at, row.changed_by, row.action, row.field, row.old_value, row.new_value)
        for row in session.exec(own.order_by(col(ChangeRow.id)))
        if row.field not in ("event_id", "station_id", "family_id")  # these mean nothing in another catalog
    ]
