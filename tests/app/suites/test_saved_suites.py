"""Suites in the catalog and in folders: nothing changes them, and nothing of the user's is overwritten."""

import json

import pytest

from app.workflows.output_folder import write_folder
from engine.errors import InputError


def series_of(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.txt")}


def test_a_saved_suite_gives_the_same_numbers_whatever_is_edited_since(select, giatoc, tmp_path):
    outcome = select("--count", 3, "--save", "Tháp A/PA1")
    record = outcome.json["records"][0]
    giatoc("edit", record["id"], "--set", "name=renamed", "--set", "magnitude=5", "--set", "status=withdrawn")
    assert giatoc("export", "thap a/pa1", "--format", "csv", "--no-report", "--out", tmp_path / "again").status == 0
    assert series_of(tmp_path / "again") == series_of(outcome.folder)
    shown = giatoc("suites", "show", "PA1", "--json").json
    assert (shown["request"], shown["rules"]) == (outcome.json["request"], outcome.json["rules"])
    assert shown["records"][0]["magnitude"] == record["magnitude"]

    taken = select("--save", "Tháp A/PA1")
    assert taken.status == 2 and not taken.folder.exists()
    assert giatoc("suites", "delete", "Tháp A/PA1").status == 2
    assert [suite["name"] for suite in giatoc("suites", "list", "--json").json] == ["PA1"]
    assert giatoc("suites", "delete", "Tháp A/PA1", "--yes").status == 0
    assert giatoc("suites", "list", "--json").json == []


def test_one_record_is_replaced_and_the_suites_compared(select, giatoc):
    old = [record["name"] for record in select("--save", "A/1").json["records"]]
    assert giatoc("suites", "replace", "A/1", 2, "--save", "A/2").status == 0
    compared = giatoc("suites", "compare", "A/1", "A/2", "--json").json
    assert [suite["compliant"] for suite in compared["suites"]] == [True, True]
    factors = compared["scale_factors"]
    assert len(factors) == 8 and [name for name, (_, new) in factors.items() if new is None] == [old[1]]
    assert any(None not in pair and pair[0] != pair[1] for pair in factors.values())
    back = giatoc("suites", "replace", "A/1", 2, "--with", old[1], "--save", "A/3", "--json").json
    assert [record["name"] for record in back["records"]] == old


def test_a_folder_is_judged_by_its_samples_and_not_by_what_it_claims(select, giatoc):
    folder = select("--count", 3).folder
    document = json.loads((folder / "suite.json").read_text(encoding="utf-8"))
    document["records"].pop()
    (folder / "suite.json").write_text(json.dumps(document), encoding="utf-8")
    assert giatoc("suites", "show", folder).status == 1
    path = folder / document["records"][0]["components"][0]["file"]
    path.write_bytes(path.read_bytes().replace(b"e-02", b"e-01"))
    assert "was changed after it was written" in giatoc("suites", "show", folder).err
    (folder / "suite.json").write_text(json.dumps(document | {"format_version": 99}), encoding="utf-8")
    assert "newer release" in giatoc("suites", "show", folder).err


def test_a_folder_with_other_content_is_never_written_to(tmp_path):
    (tmp_path / "model.edb").write_bytes(b"mine")
    with pytest.raises(InputError, match="other content"):
        write_folder(tmp_path, {"suite.json": b"{}"}, overwrite=True)
    assert [path.name for path in tmp_path.iterdir()] == ["model.edb"]


def test_overwriting_takes_away_only_untouched_results(tmp_path):
    write_folder(tmp_path, {"old/a.txt": b"a", "report.docx": b"draft"})
    with pytest.raises(InputError, match="--overwrite"):
        write_folder(tmp_path, {"b.txt": b"b"})
    (tmp_path / "report.docx").write_bytes(b"signed")
    with pytest.raises(InputError, match="edited or added by you"):
        write_folder(tmp_path, {"report.docx": b"new"}, overwrite=True)
    assert (tmp_path / "old" / "a.txt").exists()
    write_folder(tmp_path, {"b.txt": b"b"}, overwrite=True)
    assert {path.name: path.read_bytes() for path in tmp_path.glob("[!.]*")} == {
        "report.docx": b"signed",
        "b.txt": b"b",
    }


def test_a_replacement_on_a_coarse_step_still_complies(giatoc, select, tmp_path):
    site = ("--site", "Thanh Xuân", "--importance", "I", "--ground", "C", "--t1", 1.07, "--t1-y", 0.6)
    first = select("--components", 2, "--count", 3, "--export-dt", 0.02, site=site)
    revised = giatoc("suites", "replace", first.folder, 1, "--no-report", "--json", "--out", tmp_path / "revised")
    assert (first.status, revised.status) == (0, 0)
    assert {each["dt_s"] for record in revised.json["records"] for each in record["components"]} == {0.02}
