"""The files that records were read from, kept compressed beside them."""

import hashlib
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from sqlmodel import Session, col, select

from catalog.formats.common.reading import SourceFile
from catalog.store.database import CatalogError
from catalog.store.tables import SourceRow


@dataclass(frozen=True)
class Original:
    """A file, with the format and the unit in which it was read."""

    file: SourceFile
    format: str
    unit: str


def packed(original: Original) -> dict[str, Any]:
    """The columns of its row, but for the ids."""
    content = original.file.content
    return {
        "name": original.file.name,
        "format": original.format,
        "unit": original.unit,
        "size": len(content),
        "sha256": hashlib.sha256(content).hexdigest(),
        "content": pa.Codec("zstd", compression_level=1).compress(content, asbytes=True),
    }


def load_originals(session: Session, record_id: int) -> list[Original]:
    ids = session.exec(select(SourceRow.id).where(SourceRow.record_id == record_id).order_by(col(SourceRow.id))).all()
    # One key at a time leaves the other files unread.
    return [_unpacked(session.get_one(SourceRow, source_id)) for source_id in ids]


def _unpacked(row: SourceRow) -> Original:
    try:
        content = pa.decompress(row.content, row.size, codec="zstd", asbytes=True)
    except (OSError, ValueError):
        content = b""
    if hashlib.sha256(content).hexdigest() != row.sha256:
        raise CatalogError(
            "The source file {name} of record {id} is damaged: restore a backup.",
            "Tệp gốc {name} của bản ghi {id} bị hỏng: hãy khôi phục từ bản sao lưu.",
            name=row.name,
            id=row.record_id,
        )
    return Original(SourceFile(row.name, content), row.format, row.unit)
