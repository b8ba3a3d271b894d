"""Deleted records. All their rows are kept as one Arrow file, so that a deletion can be undone."""

from collections.abc import Collection
from typing import Any

import pyarrow as pa
import sqlalchemy as sa
from sqlmodel import Session, SQLModel, col, select

from catalog.records.saved_suites import saved_suites
from catalog.store.arrow import fetch_arrow, insert_rows
from catalog.store.change_log import WHOLE_RECORD, Journal
from catalog.store.tables import ComponentRow, PairRow, RecordRow, SamplesRow, ShapeRow, SourceRow, TrashRow
from engine.errors import InputError
from engine.text import Text, text

Rows = dict[str, list[dict[str, Any]]]
"""A record's rows, under their tables' names."""

_KEYS: dict[type[SQLModel], str] = {
    RecordRow: "id",
    ComponentRow: "id",
    SamplesRow: "component_id",
    PairRow: "record_id",
    ShapeRow: "record_id",
    SourceRow: "id",
}


def obstacle(session: Session, record_ids: Collection[int]) -> Text | None:
    """Why these records cannot be deleted, if anything rests on one of them."""
    for suite in saved_suites(session):
        for record_id in sorted(set(suite.record_ids).intersection(record_ids)):
            return text(
                "{name} cannot be deleted, as the saved suite {suite} uses it. Set its status to withdrawn instead.",
                "Không thể xóa {name} vì bộ giản đồ đã lưu {suite} đang dùng. Hãy chuyển sang trạng thái thu hồi.",
                name=session.get_one(RecordRow, record_id).name,
                suite=suite.reference,
            )
    children = select(RecordRow).where(col(RecordRow.parent_id).in_(record_ids), col(RecordRow.id).not_in(record_ids))
    if child := session.exec(children).first():
        return text(
            "{name} cannot be deleted, as {child} was made from it. Delete both, or set its status to withdrawn.",
            "Không thể xóa {name} vì {child} được tạo từ bản ghi này. Hãy xóa cả hai, hoặc chuyển sang thu hồi.",
            name=session.get_one(RecordRow, child.parent_id).name,
            child=child.name,
        )
    return None


def discard(journal: Journal, record_ids: Collection[int]) -> None:
    session = journal.session
    if reason := obstacle(session, record_ids):
        raise InputError(reason)
    session.flush()
    for record_id in record_ids:
        rows: Rows = {}
        for table, keys in _keys_of(session, record_id).items():
            column = getattr(table, _KEYS[table])
            # One key at a time leaves other records' samples unread.
            found = [fetch_arrow(session, sa.select(table).where(column == key)).to_pylist() for key in keys]
            rows[str(table.__tablename__)] = [row for each in found for row in each]
            for key in keys:
                session.connection().execute(sa.delete(table).where(column == key))
        insert_rows(session, TrashRow, [{"record_id": record_id, "content": _packed(rows)}])
        journal.note("records", record_id, WHOLE_RECORD, rows["records"][0]["name"], None)
    session.expunge_all()


def take_out(session: Session, record_id: int) -> Rows | None:
    """A deleted record's rows, which leave the trash; None once it was compacted away. `put_back` stores them again."""
    content = session.exec(select(TrashRow.content).where(TrashRow.record_id == record_id)).first()
    if content is None:
        return None
    session.connection().execute(sa.delete(TrashRow).where(col(TrashRow.record_id) == record_id))
    rows: Rows = pa.ipc.open_stream(content).read_all().to_pylist()[0]
    return rows


def put_back(journal: Journal, rows: Rows) -> None:
    for table in _KEYS:
        insert_rows(journal.session, table, rows[str(table.__tablename__)])
    [record] = rows["records"]
    journal.note("records", record["id"], WHOLE_RECORD, None, record["name"])


def _keys_of(session: Session, record_id: int) -> dict[type[SQLModel], list[int]]:
    components = list(session.exec(select(ComponentRow.id).where(ComponentRow.record_id == record_id)))
    sources = list(session.exec(select(SourceRow.id).where(SourceRow.record_id == record_id)))
    return {table: [record_id] for table in _KEYS} | {
        ComponentRow: components,
        SamplesRow: components,
        SourceRow: sources,
    }


def _packed(rows: Rows) -> bytes:
    table, sink = pa.Table.from_pylist([rows]), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())
