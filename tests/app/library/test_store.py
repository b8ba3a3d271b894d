"""The catalog file: its creation, missing and held files, and compaction."""

import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import filelock
import numpy as np
import pytest

import giatoc as api
from app.workflows.library.compaction import compact_catalog
from app.workflows.suites.saved_suites import delete_suite
from catalog.intake.analysis import analyse
from catalog.intake.new_records import add_records
from catalog.intake.starter_analysis import analysed_starters
from catalog.model.flags import sample_flags
from catalog.store import compaction, held_files
from catalog.store.database import Catalog, CatalogError


def test_the_shipped_analysis_is_what_import_would_store(empty, monkeypatch):
    """If not, run scripts/make_starter_analysis.py."""
    monkeypatch.setattr("catalog.intake.starter_analysis.analyse", None)
    starters = analysed_starters()
    for number, shipped in enumerate(starters):
        assert shipped.flags == sample_flags(each.motion for each in shipped.record.channels.values())
        if number % 8 == 0:
            fresh = analyse(shipped.record)
            for rows in zip([*shipped.components, shipped.pair], [*fresh.components, fresh.pair], strict=True):
                assert rows[0] == {
                    key: value if isinstance(value, str) else pytest.approx(value, rel=1e-3)
                    for key, value in rows[1].items()
                }
            np.testing.assert_allclose(shipped.shapes, fresh.shapes, atol=0.005)
    with empty.write() as session:
        assert {(each.outcome, each.same_as) for each in add_records(session, starters, "giatoc")} == {("added", None)}


@pytest.mark.parametrize("is_there", [False, True], ids=["missing", "zero-length"])
def test_a_missing_or_empty_catalog_is_refused_and_the_backup_stays(giatoc, small, tmp_path, is_there):
    good, wrong = api.backup(small, tmp_path / "good.duckdb"), tmp_path / "typo" / "catalog.duckdb"
    sound = good.read_bytes()
    if is_there:
        wrong.parent.mkdir(), wrong.touch()
    bundle = ("bundle", "--all", "--out", good, "--overwrite")
    for command in (("backup", good, "--overwrite"), ("verify",), bundle, ("compact",)):
        outcome = giatoc(*command, "--catalog", wrong)
        assert outcome.status == 2 and ("is empty" if is_there else "no such file") in outcome.err
    for call in (api.verify, lambda each: api.backup(each, good, True), lambda each: each.write().__enter__()):
        with pytest.raises(CatalogError):
            call(Catalog(wrong))
    assert good.read_bytes() == sound
    assert [path.stat().st_size for path in tmp_path.glob("typo/*")] == [0] * is_there
    assert "no catalog there before" in giatoc("restore", good, "--catalog", wrong).out


def test_a_new_catalog_says_so_and_never_replaces_a_backup(giatoc, small, tmp_path):
    good, wrong = api.backup(small, tmp_path / "good.duckdb"), tmp_path / "typo.duckdb"
    sound = good.read_bytes()
    listed = giatoc("list", "--json", "--catalog", wrong)
    assert len(listed.json) == 68 and f"There is no catalog at {wrong}. Creating" in listed.err
    assert giatoc("tag", "x", 1, "--catalog", wrong).err == ""
    outcome = giatoc("backup", good, "--overwrite", "--catalog", wrong)
    assert outcome.status == 2 and "was not overwritten" in outcome.err and good.read_bytes() == sound


def test_a_backup_is_replaced_only_by_a_later_state_of_its_catalog(giatoc, small, tmp_path):
    old, latest = api.backup(small, tmp_path / "old.duckdb"), tmp_path / "latest.duckdb"
    latest.write_bytes(b"no catalog" * 2000)
    for change in (("delete", "b"), ("undo",), ("compact",)):
        assert giatoc(*change).status == giatoc("backup", latest, "--overwrite").status == 0
    giatoc("restore", old)
    assert giatoc("backup", latest, "--overwrite").status == 2


def test_a_backup_keeps_suites_that_the_catalog_never_had(catalog, tmp_path):
    suite = api.select_suite(catalog, api.SelectionRequest(api.Site(agr_g=0.1, ground="C"), api.Structure(1), 3))
    old = api.backup(catalog, tmp_path / "old.duckdb")
    api.save_suite(catalog, suite, "A", "1")
    nightly = api.backup(catalog, tmp_path / "nightly.duckdb")
    api.restore(catalog, old)
    api.save_suite(catalog, suite, "B", "1")
    with pytest.raises(api.InputError, match="nightly"):
        api.backup(catalog, nightly, overwrite=True)
    assert [each.reference for each in api.list_suites(Catalog(nightly))] == ["A/1"]

    api.backup(catalog, old, overwrite=True)
    delete_suite(catalog, "B/1")
    api.backup(catalog, old, overwrite=True)
    assert api.list_suites(Catalog(old)) == []


def test_a_catalog_that_another_program_holds_for_a_moment_is_waited_for(giatoc, small, monkeypatch):
    holding = "import duckdb, sys, time; d = duckdb.connect(sys.argv[1]); print(flush=True); input(); time.sleep(0.3)"
    with subprocess.Popen([sys.executable, "-c", holding, small.path], stdin=-1, stdout=-1) as holder:
        holder.stdout.readline()
        with monkeypatch.context() as impatient:
            impatient.setattr(held_files, "HELD_WAIT_S", 0.05)
            assert "another program holds it open" in giatoc("list").err
        holder.stdin.write(b"\n"), holder.stdin.flush()
        assert giatoc("tag", "x", "a").status == 0


def test_renames_and_copies_wait_for_a_scanner(giatoc, small, tmp_path, monkeypatch):
    calls = []

    def held_at_first(act):
        def held(*paths, **options):
            calls.append(paths)
            if len(calls) % 3:
                raise PermissionError(13, "Truy nhập bị từ chối")
            return act(*paths, **options)

        return held

    monkeypatch.setattr(Path, "replace", held_at_first(Path.replace))
    monkeypatch.setattr(shutil, "copyfile", held_at_first(shutil.copyfile))
    copy = tmp_path / "copy.duckdb"
    bundle, init = ("bundle", "a", "--out", tmp_path / "a.zip"), ("init", "--empty", "--catalog", tmp_path / "new")
    for command in (("backup", copy), ("restore", copy), ("compact",), bundle, init):
        calls.clear()
        assert giatoc(*command).status == 0 and len(calls) >= 3


@pytest.mark.skipif(sys.platform != "win32", reason="only there does an open file stand in the way")
def test_on_windows_an_open_file_is_waited_for_and_a_read_only_one_is_not(giatoc, empty, tmp_path, monkeypatch):
    copy = api.backup(empty, tmp_path / "copy.duckdb")
    for held, *command in (
        (empty.path, "compact"),
        (copy, "backup", copy, "--overwrite"),
        (empty.path, "restore", copy),
    ):
        file = held.open("rb")
        threading.Timer(8, file.close).start()
        outcome = giatoc(*command)
        assert (outcome.status, outcome.err, file.closed) == (0, "", True)
    empty.path.chmod(0o444)
    monkeypatch.setattr(time, "sleep", None)
    assert giatoc("list").status == 0 and "it is read-only" in giatoc("compact").err
    empty.path.chmod(0o644)


def test_a_read_only_share_is_not_waited_for(giatoc, small, monkeypatch):
    """As on Windows, where a lock file that cannot be made looks like one that is taken."""

    def refused(*_, **__):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(time, "sleep", None)
    monkeypatch.setattr(Path, "touch", refused)
    monkeypatch.setattr(shutil, "copyfile", refused)
    monkeypatch.setattr(filelock.FileLock, "_acquire", lambda _: None)
    assert giatoc("list").status == 0
    assert "Permission denied" in giatoc("backup").err
    assert "it is read-only" in giatoc("init", "--empty", "--catalog", small.path.with_name("new.duckdb")).err


def test_compact_gives_back_the_space_and_changes_nothing_else(giatoc, catalog, office, monkeypatch):
    size = catalog.path.stat().st_size
    giatoc("delete", *range(40, 51))
    before = giatoc("list", "--json").json, giatoc("history", "--json").json
    assert (compact_catalog(catalog, 1, True).kept, compact_catalog(catalog, 0, True).removed) == (11, 11)
    assert catalog.path.stat().st_size > size
    monkeypatch.setattr(compaction, "_BYTES_AT_ONCE", 2_000_000)
    assert "11 deleted record(s) are gone" in giatoc("compact").out
    assert catalog.path.stat().st_size < 0.9 * size
    assert (giatoc("list", "--json").json, giatoc("history", "--json").json) == before
    assert "removed for good" in giatoc("undo").err
    giatoc("import", office.columns("new.csv", office.shaking(9)))
    assert giatoc("show", "new", "--json").json["id"] > 68 and giatoc("verify").status == 0
    assert {path.suffix for path in catalog.path.parent.iterdir()} <= {".duckdb", ".lock"}


def test_what_compact_keeps_can_be_brought_back_and_a_bad_copy_is_never_used(giatoc, small, monkeypatch):
    giatoc("delete", "a")
    assert giatoc("compact", "--older-than", 7).status == giatoc("undo").status == 0
    whole = compaction._copy_into

    def lossy(draft, *others):
        whole(draft, *others)
        with draft.raw_connection() as database:
            database.execute("UPDATE samples SET acceleration = 'x' WHERE component_id = 2")

    monkeypatch.setattr(compaction, "_copy_into", lossy)
    assert "is left as it was" in giatoc("compact").err
    assert giatoc("verify", "--json").json == {"sound": True, "records": 4, "faults": []}
