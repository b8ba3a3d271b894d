import json
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "records").is_dir():
        pytest.skip("needs the reference records in ../shared, which may not be redistributed")
    return SHARED


@pytest.fixture(autouse=True)
def catalog_file(tmp_path, monkeypatch):
    """Where commands look for the catalog, so that no test reaches the user's own."""
    path = tmp_path / "store" / "catalog.duckdb"
    monkeypatch.setenv("GIATOC_CATALOG", str(path))
    return path


@pytest.fixture(scope="session")
def starter_catalog(tmp_path_factory):
    """Shared by all tests: only read it."""
    from app.workflows.catalogs import open_catalog

    return open_catalog(tmp_path_factory.mktemp("starter") / "catalog.duckdb")


@pytest.fixture
def catalog(starter_catalog, catalog_file):
    """The test's own copy of the starter catalog, which commands use too."""
    from catalog.store import Catalog

    catalog_file.parent.mkdir(exist_ok=True)
    shutil.copyfile(starter_catalog.path, catalog_file)
    return Catalog(catalog_file)


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def giatoc(capsys, monkeypatch):
    """Run a command in this process: giatoc("list", "--json")."""
    from app.cli.main import main

    monkeypatch.setenv("GIATOC_DEBUG", "1")

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run
