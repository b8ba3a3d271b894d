"""Many rows at once, through Arrow."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import sqlalchemy as sa
from numpy.typing import NDArray
from sqlmodel import Session, SQLModel


def new_ids(session: Session, table: type[SQLModel], count: int) -> list[int]:
    statement = sa.text(f"SELECT nextval('{table.__tablename__}_ids') FROM range(:count)")
    return sorted(session.connection().execute(statement, {"count": count}).scalars())


def fetch_arrow(session: Session, statement: sa.Executable) -> pa.Table:
    """Run a statement, with its values bound as parameters."""
    return session.connection().execute(statement).cursor.to_arrow_table()


def insert_rows(session: Session, table: type[SQLModel], rows: Sequence[Mapping[str, Any]]) -> None:
    """Every row has the same keys, which are column names."""
    if not rows:
        return
    database: Any = session.connection().connection.driver_connection
    database.register("incoming", pa.Table.from_pylist(rows))
    session.connection().exec_driver_sql(f"INSERT INTO {table.__tablename__} BY NAME SELECT * FROM incoming")
    database.unregister("incoming")


def as_matrix(lists: pa.ChunkedArray, width: int) -> NDArray[np.float32]:
    """A column of equally long lists, one row each."""
    joined = lists.combine_chunks()
    values = joined.values[joined.offsets[0].as_py() : joined.offsets[-1].as_py()]  # `flatten` loads pyarrow.compute
    return np.asarray(values.to_numpy(), dtype=np.float32).reshape(-1, width)


class IdSupply:
    """Ids for rows that are made one by one. Those left over are never used, which does no harm."""

    def __init__(self, session: Session, table: type[SQLModel], expected: int = 1) -> None:
        self._session, self._table = session, table
        self._spare: list[int] = []
        self._expected = expected

    def take(self) -> int:
        if not self._spare:
            self._spare = new_ids(self._session, self._table, self._expected)
        return self._spare.pop(0)
