"""A replaced record stays out, and the new suite is exported as the old one was."""

import json
from dataclasses import replace

import giatoc as api

FILLED = ("--search", "kobe", "--count", 3, "--fill", "generate")


def samples(records):
    return [record["components"][0]["source_checksum"] for record in records]


def test_a_generated_record_never_comes_back(select, giatoc, tmp_path):
    before = select(*FILLED, site=("--agr", 0.1, "--ground", "C", "--band", "0.3:0.6"))
    old = samples(before.json["records"])
    new = giatoc("suites", "replace", before.folder, 2, "--no-report", "--json", "--out", tmp_path / "new").json
    assert before.json["records"][1]["origin"] == "generated" and new["compliant"]
    assert set(old) - set(samples(new["records"])) == {old[1]}

    other = tmp_path / "other.duckdb"
    options = ("--no-report", "--json", "--out", tmp_path / "elsewhere", "--catalog", other)
    api.open_catalog(other)
    elsewhere = giatoc("suites", "replace", before.folder, 2, *options).json
    names = [record["name"] for record in before.json["records"]]
    assert set(names) - {record["name"] for record in elsewhere["records"]} == {names[1]}


def test_an_unstored_matched_record_never_comes_back(starter_catalog):
    request = api.SelectionRequest(api.Site(agr_g=0.04, ground="C"), api.Structure(band_s=(0.3, 0.6)), 3, fill="match")
    suite = api.select_suite(starter_catalog, replace(request, limits=api.Limits((0.9, 1.25))))
    names = [chosen.name for chosen in suite.records]
    assert suite.records[2].record.origin == "matched"
    after = api.replace_record(starter_catalog, suite, 3)
    assert set(names) - {chosen.name for chosen in after.records} == {names[2]}


def test_the_step_the_length_the_formats_and_the_unit_are_kept(select, giatoc, catalog, tmp_path):
    exports = ("--export-dt", 0.004, "--export-length", 120, "--format", "csv", "--export-unit", "cm/s2")
    before = select("--count", 3, *exports, "--save", "A/1")
    assert giatoc("suites", "replace", before.folder, 1, "--no-report", "--out", tmp_path / "new").status == 0
    kept = json.loads((tmp_path / "new" / "delivery.json").read_text(encoding="utf-8"))
    assert (kept["formats"], kept["unit"]) == (["csv"], "cm/s2") and (tmp_path / "new" / "csv").is_dir()
    assert giatoc("suites", "replace", "A/1", 1, "--save", "A/2").status == 0
    swapped = api.replace_record(catalog, api.open_suite("A/1", catalog), 1)
    for suite in (api.open_suite(tmp_path / "new"), api.open_suite("A/2", catalog), swapped):
        assert {(one.motion.dt, one.motion.npts) for each in suite.records for one in each.series} == {(0.004, 30001)}
    finer = giatoc(
        "suites", "replace", "A/1", 1, "--export-dt", 0.0025, "--json", "--no-report", "--out", tmp_path / "f"
    )
    assert {record["components"][0]["dt_s"] for record in finer.json["records"]} == {0.0025}
