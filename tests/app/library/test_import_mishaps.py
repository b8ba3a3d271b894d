"""Imports that are killed, run at once, or cannot write."""

import multiprocessing
import os
import shutil
import tempfile
import time
from pathlib import Path

import pytest

from app.cli.main import main
from app.workflows.library import importing
from app.workflows.library.backups import verify
from app.workflows.library.recordings import Heap
from catalog.resources import shipped
from catalog.store.database import Catalog, CatalogError

pytestmark = pytest.mark.skipif(os.name == "nt", reason="uses POSIX resource limits and a fork server")


@pytest.fixture(scope="module")
def processes():
    """Children of one clean process that has done the slow imports."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["app.cli.main", "app.workflows.library.importing", "duckdb_sqlalchemy", "pandas"])
    return context


def start_import(processes, catalog, folder):
    """In batches of two recordings. Test modules cannot be imported by name, so the child gets source text."""
    arguments = ["import", str(folder), "--catalog", str(catalog.path)]
    source = (
        "import sys; from app.cli.main import main; from app.workflows.library import importing\n"
        f"importing.BATCH_SAMPLES = 6000; sys.exit(main({arguments}))"
    )
    child = processes.Process(target=exec, args=(source, {}))
    child.start()
    return child


def test_a_killed_import_leaves_whole_recordings_and_a_second_run_finishes(processes, office, empty, stored):
    for seed in range(16):
        office.recording(f"site{seed}", seed)
    log = Path(f"{empty.path}.wal")
    counts = []
    for delay in (0, 0.003, 0.03, 0.2):  # from the moment at which it starts to write
        child = start_import(processes, empty, office.folder)
        while child.is_alive() and not log.exists():
            time.sleep(0.0005)
        time.sleep(delay)
        child.kill()
        child.join()
        assert verify(empty).faults == []
        assert all(list(record.channels) == ["H1", "H2", "V"] for record in stored(empty).values())
        counts.append(len(stored(empty)))
        with empty.write() as session:
            session.connection().exec_driver_sql("CHECKPOINT")  # removes the log
    assert counts == sorted(counts) and counts[0] < 16
    summary = importing.import_records(empty, Heap([office.folder]))
    assert (len(summary.having("present")), len(stored(empty))) == (counts[-1], 16)


def test_two_imports_at_once_both_succeed(processes, office, empty, stored):
    for seed in range(8):
        office.recording(f"first/site{seed}", seed)
        office.recording(f"second/site{seed + 3}", seed + 3)
    children = [start_import(processes, empty, office.folder / name) for name in ("first", "second")]
    for child in children:
        child.join()
    assert [child.exitcode for child in children] == [0, 0]
    assert sorted(stored(empty)) == sorted(f"site{seed}" for seed in range(11))
    assert verify(empty).faults == []


@pytest.mark.parametrize(("room", "first_fits"), [(20_000, False), (900_000, True)])
def test_a_full_disk_gives_a_clear_error_and_loses_nothing(office, small, stored, monkeypatch, room, first_fits):
    import resource

    monkeypatch.setattr(importing, "BATCH_SAMPLES", 30_000)
    for seed in range(10, 16):
        office.recording(f"site{seed}", seed, npts=6000)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        with pytest.raises(CatalogError, match="the disk is full"):
            importing.import_records(small, Heap([office.folder]))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert verify(small).faults == [] and set("abcd") <= stored(small).keys()
    assert (len(stored(small)) > 4) == first_fits
    importing.import_records(small, Heap([office.folder]))
    assert len(stored(small)) == 10


def test_a_read_only_catalog_can_be_read_and_says_why_it_takes_nothing(office, small, capsys, monkeypatch):
    with tempfile.TemporaryDirectory() as name:  # unlike tmp_path, another user can reach it
        folder = Path(name)
        file = shutil.copy(office.columns("new.csv", office.shaking(9)), folder)
        catalog = Catalog(shutil.copyfile(small.path, folder / "catalog.duckdb"))
        commands = [[*each, "--catalog", str(catalog.path)] for each in (["list"], ["import", file], ["delete", "a"])]
        for command in commands:  # loads the modules, which that user may be unable to read
            main(command[:-2])
        migrations = shutil.copytree(shipped("migrations"), folder / "migrations")  # the checkout may be private
        monkeypatch.setattr("catalog.store.schema.shipped", lambda _: migrations)
        before, user = catalog.path.read_bytes(), os.geteuid()
        catalog.path.chmod(0o444), Path(file).chmod(0o444), folder.chmod(0o555)
        capsys.readouterr()
        os.seteuid(user or 65534)  # file modes do not bind root
        try:
            statuses = [main(command) for command in commands]
        finally:
            os.seteuid(user)
        assert statuses == [0, 2, 2]
        assert capsys.readouterr().err.count("it is read-only") == 2
        assert catalog.path.read_bytes() == before
