import shutil

import numpy as np
import pytest
from scipy import signal

from app.workflows.catalogs import open_catalog
from catalog.store.database import Catalog


class Office:
    """A folder to put made-up record files in. Samples are in g, 0.01 s apart, and differ with the seed."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()

    def shaking(self, seed, npts=1200, peak=0.2):
        times = np.linspace(0, 1, npts)
        noise = np.random.default_rng(seed).standard_normal(npts) * times**2 * np.exp(-12 * times)
        samples = signal.sosfiltfilt(signal.butter(3, [0.8, 12], "band", fs=100, output="sos"), noise)
        return np.round(samples * peak / np.abs(samples).max(), 8)

    def write(self, name, content, encoding="utf-8"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode(encoding))
        return path

    def columns(self, name, samples, unit="g", dt=0.01):
        rows = "".join(f"{index * dt:.4f},{value:.8g}\n" for index, value in enumerate(samples))
        return self.write(name, f"time (s),acceleration ({unit})\n{rows}")

    def bare(self, name, samples):
        return self.write(name, "".join(f"{value:.8f}\n" for value in samples))

    def at2(self, name, samples, component, event="Test Valley-01, 2/19/2001", station="Dam"):
        header = f"PEER NGA STRONG MOTION DATABASE RECORD\n{event}, {station}, {component}\n"
        header += f"ACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {len(samples)}, DT= .0100 SEC\n"
        rows = ("".join(f"{value:15.7E}" for value in samples[at : at + 5]) for at in range(0, len(samples), 5))
        return self.write(name, header + "\n".join(rows) + "\n")

    def recording(self, stem, seed, npts=1200, **header):
        header = {"station": stem.rpartition("/")[2]} | header
        return [
            self.at2(f"{stem}-{label}.AT2", self.shaking(3 * seed + index, npts + 20 * index), label, **header)
            for index, label in enumerate(("000", "090", "UP"))
        ]


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path / "heap")


@pytest.fixture(scope="session")
def empty_file(tmp_path_factory):
    return open_catalog(tmp_path_factory.mktemp("empty") / "catalog.duckdb", empty=True).path


@pytest.fixture
def empty(empty_file, catalog_file):
    """A catalog without records, which commands use too."""
    catalog_file.parent.mkdir(exist_ok=True)
    shutil.copyfile(empty_file, catalog_file)
    return Catalog(catalog_file)


@pytest.fixture(scope="session")
def small_file(empty_file, tmp_path_factory):
    from app.workflows.library.importing import import_records
    from app.workflows.library.recordings import Heap

    office = Office(tmp_path_factory.mktemp("small") / "heap")
    for seed, name in enumerate("abc"):
        office.columns(f"{name}.csv", office.shaking(seed))
    office.recording("d", 5, event="Son La, 2/19/2010")
    office.write(
        "metadata.csv",
        "file,event,year,event_latitude,event_longitude,station,station_latitude,station_longitude,Mw,Vs30\n"
        "a.csv,Điện Biên,2001,21,103,Tuần Giáo,21.5,103,5.3,400\n"
        "b.csv,Điện Biên,2001,21,103,Mường Lay,22,103,5.3,\n"
        "c.csv,Thin Toc,2001,,,Tuần Giáo,,,5.3,400\n",
    )
    catalog = Catalog(shutil.copyfile(empty_file, office.folder.with_name("catalog.duckdb")))
    import_records(catalog, Heap([office.folder]), who="importer")
    return catalog.path


@pytest.fixture
def small(small_file, catalog_file):
    """The records a, b and c, of one component each, and d with three."""
    catalog_file.parent.mkdir(exist_ok=True)
    shutil.copyfile(small_file, catalog_file)
    return Catalog(catalog_file)


@pytest.fixture
def stored():
    """All of a catalog's records by name, with their samples."""
    from app.workflows.library.browsing import list_records
    from catalog.records.loading import load_records

    def read(catalog):
        ids = list_records(catalog)["id"].to_pylist()
        with catalog.read() as session:
            return {record.name: record for record in load_records(session, ids)}

    return read
