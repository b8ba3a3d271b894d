import duckdb
import pytest

from catalog.store.connections import reading


def test_a_read_sees_the_file_as_it_is_and_lets_go_of_it_even_when_it_fails(tmp_path):
    path = tmp_path / "Tuấn's; DROP.duckdb"

    def store(number):
        draft = tmp_path / "draft.duckdb"
        with duckdb.connect(draft) as database:
            database.execute(f"CREATE TABLE one AS SELECT {number} AS number")
        draft.replace(path)  # which Windows refuses while it is open

    def read(column="number"):
        with reading(path) as session:
            return session.connection().exec_driver_sql(f"SELECT {column} FROM one").scalar()

    store(1)
    assert read() == 1
    store(2)
    with pytest.raises(Exception, match="absent"):
        read("absent")
    store(3)
    assert read() == 3
    with reading(path) as session, pytest.raises(Exception, match="read-only"):
        session.connection().exec_driver_sql("DELETE FROM one")
    assert read() == 3
