from datetime import datetime

import pytest
import sqlalchemy as sa
from sqlmodel import SQLModel

from app.workflows.catalogs import open_catalog
from catalog.identity.events_and_stations import Events, Stations
from catalog.model.metadata import Metadata
from catalog.store.change_log import Journal


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    with open_catalog(tmp_path_factory.mktemp("identity") / "catalog.duckdb", empty=True).write() as session:
        yield session


def quake(name=None, year=None, magnitude=None, time=None, at=(None, None)):
    moment = time and datetime.fromisoformat(time)
    return Metadata(
        event=name, year=year, magnitude=magnitude, event_time=moment, event_latitude=at[0], event_longitude=at[1]
    )


def are_one(register, session, first, second):
    """In either order."""
    answers = set()
    for pair in ((first, second), (second, first)):
        known = register(Journal(session, "test", "test"))
        answers.add(known.identify(pair[0]) == known.identify(pair[1]))
    [answer] = answers
    return answer


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (quake("Friuli, Italy", 1976), quake("Friuli, Italy-01", 1976)),
        (quake('"Duzce, Turkey"', 1999), quake("DÜZCE")),
        (quake("Chi-Chi, Taiwan", 1999), quake("1999 ChiChi (Taiwan) earthquake")),
        (quake("Imperial Valley", 1979), quake("Imperial Valley-06", 1979)),
        (quake("Động đất Điện Biên 2001"), quake("dien bien", 2001)),
        (quake("Manjil Iran", 1990), quake("Manjil, Iran", 1990)),
        (quake("Kobe", time="1995-01-16 20:46:52"), quake("Hyogo-ken Nanbu", time="1995-01-16 20:46:00")),
        (quake(time="2016-11-13 11:02:56", at=(-42.7, 173)), quake("Kaikoura", time="2016-11-13 11:02:59")),
    ],
)
def test_one_earthquake_is_one_event_however_it_is_spelled(session, first, second):
    assert are_one(Events, session, first, second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (quake("Friuli, Italy-01", 1976), quake("Friuli, Italy-02", 1976)),
        (quake("Chi-Chi, Taiwan", 1999, 7.62), quake("Chi-Chi, Taiwan-03", 1999, 6.2)),
        (quake("Chi-Chi, Taiwan", 1999), quake("Chi-Chi, Taiwan-03", 1999)),
        (quake("Imperial Valley", 1940), quake("Imperial Valley", 1979)),
        (quake("Imperial Valley", 1979, 6.5), quake("Imperial Valley-07", 1979, 5.0)),
        (quake("Taiwan SMART1(25)"), quake("Taiwan SMART1(33)")),
        (quake("Điện Biên", 2001), quake("Điện Biên, dư chấn", 2001)),
        (quake("Kobe", time="1995-01-16 20:46:52"), quake("Kobe", time="1995-01-16 22:38:00")),
        (quake(time="2016-11-13 11:02:56", at=(-42.7, 173)), quake(time="2016-11-13 11:02:56", at=(21, 103))),
        (quake("Kocaeli, Turkey", 1999), quake("Duzce, Turkey", 1999)),
    ],
)
def test_aftershocks_and_namesakes_stay_apart(session, first, second):
    assert not are_one(Events, session, first, second)


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (Metadata(station="TUAN GIAO"), True),
        (Metadata(station_code="TGVB"), True),
        (Metadata(station="Tuần Giáo", station_code="TGVC"), False),
        (Metadata(station="Tuần Giáo", station_latitude=21.7, station_longitude=103.4), False),
    ],
)
def test_stations_are_told_by_name_code_and_place(session, second, expected):
    first = Metadata(station="Tuần Giáo", station_code="TGVB", station_latitude=21.6, station_longitude=103.4)
    assert are_one(Stations, session, first, second) is expected


def test_the_migrations_build_the_tables_that_the_code_declares(session):
    built = session.connection().execute(
        sa.text("SELECT table_name, column_name FROM duckdb_columns() WHERE NOT internal")
    )
    declared = {(table.name, column.name) for table in SQLModel.metadata.tables.values() for column in table.columns}
    assert set(map(tuple, built)) - {("alembic_version", "version_num")} == declared
