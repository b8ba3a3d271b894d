"""Sessions on a DuckDB file, which is open for only as long as they last."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlmodel import Session

from catalog.store.held_files import patiently

# Memory stays flat however large the catalog grows: vacuuming would rewrite old samples at every commit.
SETTINGS: dict[str, Any] = {"memory_limit": "512MB", "max_vacuum_tasks": 0, "autoinstall_known_extensions": False}


@contextmanager
def writing(path: Path) -> Iterator[Session]:
    with Session(_engine(str(path), sa.NullPool), expire_on_commit=False) as session:
        patiently(session.connection, path)
        yield session


@contextmanager
def reading(path: Path) -> Iterator[Session]:
    """Starting DuckDB takes longer than most reads, so the file is attached to one that runs already."""
    quoted = str(path).replace("'", "''")
    with _engine(":memory:", sa.QueuePool).connect() as connection:
        database: Any = connection.connection.driver_connection
        try:
            patiently(lambda: database.execute(f"ATTACH '{quoted}' AS store (TYPE duckdb, READ_ONLY)"), path, False)
            database.execute("USE store")
            with Session(connection, expire_on_commit=False) as session:
                yield session
            database.execute("USE memory; DETACH store")
        except BaseException:
            connection.invalidate()  # which closes the file, whatever state it is in
            raise


@cache
def _engine(database: str, pool: type[sa.Pool]) -> sa.Engine:
    # Else SQLAlchemy would look for the dialect in every installed package.
    sa.dialects.registry.register("duckdb", "duckdb_sqlalchemy", "Dialect")
    unlimited = {"max_overflow": -1} if pool is sa.QueuePool else {}
    url = sa.URL.create("duckdb", database=database)
    return sa.create_engine(url, poolclass=pool, connect_args={"config": dict(SETTINGS)}, **unlimited)
