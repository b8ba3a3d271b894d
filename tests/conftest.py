import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

# Before NumPy loads: its threads would only fight with the other test process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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
    for name in ("GIATOC_SLAMMER_URL", "GIATOC_ESM_URL"):
        monkeypatch.setenv(name, "none")  # nor a live service: this is refused as no address
    return path


@pytest.fixture(scope="session")
def starter_catalog(tmp_path_factory):
    """Shared by all tests: only read it."""
    from app.workflows.catalogs import open_catalog

    return open_catalog(tmp_path_factory.mktemp("starter") / "catalog.duckdb")


@pytest.fixture
def catalog(starter_catalog, catalog_file):
    """The test's own copy of the starter catalog, which commands use too."""
    from catalog.store.database import Catalog

    catalog_file.parent.mkdir(exist_ok=True)
    shutil.copyfile(starter_catalog.path, catalog_file)
    return Catalog(catalog_file)


@pytest.fixture
def ops():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError) as error:
        pytest.skip(f"OpenSeesPy does not load here: {error}")
    return ops


@pytest.fixture
def models(ops):
    """The oscillator and the shear building in OpenSeesPy."""
    from benchmarks import opensees_models

    return opensees_models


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


@pytest.fixture(scope="session")
def independent_ratios():
    """Judge a suite's folder with SciPy alone: for each horizontal direction, mean/target and mean PGA/(ag·S).

    For Type 1 up to 4 s, on periods that giatoc has no reason to choose.
    """
    import numpy as np
    from scipy import signal

    grounds = {"A": (1, 0.15, 0.4), "B": (1.2, 0.15, 0.5), "C": (1.15, 0.2, 0.6), "D": (1.35, 0.2, 0.8)}
    grounds["E"] = (1.4, 0.15, 0.5)

    def peak(times, in_g, period):
        step = times[1] / np.ceil(50 * times[1] / period)
        fine = np.interp(np.arange(0, times[-1] + period, step), times, in_g, right=0)
        numerator, denominator, _ = signal.cont2discrete(([1], [1, 0.1, 1]), 2 * np.pi / period * step, "foh")
        return np.abs(signal.lfilter(numerator[0], denominator, fine)).max()

    def ratios(folder, ag, ground, band, count=41):
        soil, tb, tc = grounds[ground]
        t = np.r_[band, np.exp(np.random.default_rng(0).uniform(*np.log(band), count))]
        target = ag * soil * np.minimum.reduce([1 + 1.5 * t / tb, np.full(t.size, 2.5), 2.5 * tc / t, 5 * tc / t**2])
        series = {}
        for record in json.loads((folder / "suite.json").read_text(encoding="utf-8"))["records"]:
            for each in record["components"]:
                series.setdefault(each["direction"], []).append(np.loadtxt(folder / each["file"], unpack=True))
        return {
            direction: (
                np.mean([[peak(*one, period) for period in t] for one in held], axis=0) / target,
                np.mean([np.abs(in_g).max() for _, in_g in held]) / (ag * soil),
            )
            for direction, held in series.items()
            if direction != "Z"
        }

    return ratios
