"""What the librarian has decided of the records that hold given samples."""

from collections.abc import Sequence
from typing import cast

from sqlmodel import Session, col, select

from catalog.model.metadata import Status
from catalog.store.tables import ComponentRow, RecordRow


def statuses_by_checksum(session: Session, checksums: Sequence[str]) -> dict[str, Status]:
    """That of the oldest record which holds each."""
    held = select(ComponentRow.checksum, RecordRow.status).join(RecordRow, col(RecordRow.id) == ComponentRow.record_id)
    rows = session.exec(held.where(col(ComponentRow.checksum).in_(checksums)).order_by(col(RecordRow.id).desc()))
    return {checksum: cast(Status, status) for checksum, status in rows}
