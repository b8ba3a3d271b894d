"""Giving back the space of deleted records. DuckDB never shrinks a file, so the catalog is written anew."""

import shutil
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import Any

import sqlalchemy as sa
from sqlmodel import Session, SQLModel, col, select

from catalog.store.backups import draft_beside, put_in_place
from catalog.store.change_log import WHOLE_RECORD
from catalog.store.database import Catalog, CatalogError
from catalog.store.tables import ChangeRow, TrashRow

_BULKY = {"samples": "acceleration", "sources": "content", "suites": "archive", "trash": "content"}
_BYTES_AT_ONCE = 64 * 2**20


def deleted_records(session: Session) -> list[sa.Row[Any]]:
    """Each record in the trash: its `record_id`, its `size` in bytes and when it was `deleted_at`."""
    deleted_at = (
        select(sa.func.max(ChangeRow.changed_at))
        .where(ChangeRow.table_name == "records", ChangeRow.field == WHOLE_RECORD)
        .where(ChangeRow.row_id == TrashRow.record_id)
        .scalar_subquery()
    )
    size = sa.func.octet_length(TrashRow.content)
    statement = sa.select(col(TrashRow.record_id), size.label("size"), deleted_at.label("deleted_at"))
    return list(session.connection().execute(statement))


def rewrite(catalog: Catalog, forgotten: Collection[int]) -> None:
    """Write all but these records of the trash to a new file, compare the two, and only then put it in place.

    The lock is held throughout, so that nobody's change can fall between the copy and the move.
    """
    catalog.require_writable()
    with draft_beside(catalog.path, "compacting") as draft, catalog.locked():
        with catalog.session(read_only=False) as session:
            session.connection().exec_driver_sql("CHECKPOINT")
        _copy_into(draft, catalog, forgotten)
        # Opened anew, so that what is compared has come back from the disk.
        with draft.session(read_only=True) as new, catalog.session(read_only=True) as old:
            if _fingerprint(new, ()) != _fingerprint(old, forgotten):
                raise CatalogError(
                    "The compacted copy differs from {path}, which is left as it was.",
                    "Bản thu gọn khác với {path}, nên thư viện được giữ nguyên.",
                    path=catalog.path,
                )
        with suppress(OSError):  # a share may keep no modes
            shutil.copymode(catalog.path, draft.path)
        put_in_place(draft, catalog.path)


def _tables() -> list[str]:
    return ["alembic_version", *SQLModel.metadata.tables]


def _is_kept(table: str, forgotten: Collection[int]) -> str:
    ids = ", ".join(str(int(each)) for each in forgotten)
    return f"record_id NOT IN ({ids})" if table == "trash" and forgotten else "true"


def _copy_into(draft: Catalog, catalog: Catalog, forgotten: Collection[int]) -> None:
    with draft.raw_connection() as database:
        [(own,)] = database.execute("SELECT current_database()").fetchall()
        source, target = str(catalog.path).replace("'", "''"), own.replace('"', '""')
        database.execute(f"ATTACH '{source}' AS \"the old one\" (READ_ONLY)")
        database.execute(f'COPY FROM DATABASE "the old one" TO "{target}" (SCHEMA)')
        for table in _tables():
            rows = f'FROM "the old one".{table} WHERE {_is_kept(table, forgotten)}'
            size = f"octet_length({_BULKY[table]})" if table in _BULKY else "0"
            for first, last in _parts(database.execute(f"SELECT rowid, {size} {rows} ORDER BY 1").fetchall()):
                database.execute(f"INSERT INTO {table} SELECT * {rows} AND rowid BETWEEN {first} AND {last}")
        database.execute('DETACH "the old one"')
        database.execute("CHECKPOINT")


def _parts(sizes: Sequence[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The first and last row of each part that is copied at once, so that memory stays flat."""
    start, total = 0, 0
    for index, (row, size) in enumerate(sizes):
        total += size
        if total >= _BYTES_AT_ONCE or index == len(sizes) - 1:
            yield sizes[start][0], row
            start, total = index + 1, 0


def _fingerprint(session: Session, forgotten: Collection[int]) -> list[object]:
    """Each table's count of rows and the sum of their hashes, and where each sequence of ids stands."""
    queries = [
        f"SELECT count(*), sum(hash(kept)) FROM {table} kept WHERE {_is_kept(table, forgotten)}" for table in _tables()
    ]
    queries.append("SELECT sequence_name, start_value FROM duckdb_sequences() ORDER BY 1")
    return [session.connection().exec_driver_sql(query).all() for query in queries]
