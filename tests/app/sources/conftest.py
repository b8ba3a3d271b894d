import pytest

from app.workflows.catalogs import open_catalog
from catalog.sources import downloads
from tests.app.sources.mirror import serving


@pytest.fixture
def mirror(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(downloads, "PAUSES_S", (0, 0))
    with serving() as served:
        yield served


@pytest.fixture
def empty(catalog_file):
    catalog_file.parent.mkdir(exist_ok=True)
    return open_catalog(catalog_file, empty=True)
