import pytest

from catalog.resources import shipped


@pytest.fixture
def sheet(tmp_path):
    def write(content):
        path = tmp_path / "borehole.csv"
        path.write_text(content, encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def metro():
    return shipped("data") / "metro_line_3_borehole.csv"
