"""How well suites fit, and that they comply by another program's arithmetic."""

import json
import re
import runpy
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import giatoc as api
from app.workflows.selection.attempt import misfit

BAND = (0.214, 2.14)


def test_the_main_job_writes_the_series_the_plot_and_the_reports(giatoc, tmp_path, catalog_file, independent_ratios):
    out = tmp_path / "suite"
    outcome = giatoc("select", "--site", "Thanh Xuân", "--ground", "C", "--t1", 1.07, "--count", 7, "--out", out)
    assert outcome.status == 0 and catalog_file.exists()
    assert all(f"3.2.3.1.2(4){rule}" in outcome.out for rule in "abc")
    assert {"spectra.png", "report.docx", "report.html"} <= {path.name for path in out.iterdir()}
    suite = json.loads((out / "suite.json").read_text(encoding="utf-8"))
    assert suite["compliant"] and suite["design_value"] == "mean"
    [fit] = suite["fits"]
    assert fit["delta_mean"] <= 0.035 and fit["highest_ratio"] <= 1.12 and np.mean(fit["delta_records"]) <= 0.25
    spectrum, pga = independent_ratios(out, 0.1097, "C", BAND, 200)["X"]
    assert spectrum.min() >= 0.9 and spectrum.max() <= 1.12 and pga >= 1
    assert np.sqrt(np.mean((spectrum - 1) ** 2)) == pytest.approx(fit["delta_mean"], abs=0.004)
    [lift] = re.findall(r"gives agR = 0.12 g: the suite falls short of it by a factor of (1.\d+)", outcome.out)
    assert float(lift) == pytest.approx(0.12 / 0.1097 / min(spectrum.min() / 0.9, pga), abs=0.003)

    for record in suite["records"]:
        [component] = record["components"]
        stored = api.get_records(api.open_catalog(), [record["name"]])[0].channels[component["role"]].motion
        in_g = np.loadtxt(out / component["file"])[-stored.npts :, 1]
        assert in_g == pytest.approx(record["scale_factor"] * stored.acceleration / 9.80665, abs=1e-8)


def test_three_records_and_the_same_suite_every_time(select):
    first, second = select("--count", 3).json, select("--count", 3).json
    assert first["fits"][0]["delta_mean"] <= 0.065 and first["fits"][0]["highest_ratio"] <= 1.2
    assert first == second and first["design_value"] == "worst"


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(
    agr=st.floats(0.02, 0.22),
    ground=st.sampled_from("ABCDE"),
    t1=st.floats(0.2, 2),
    count=st.integers(3, 11),
    components=st.sampled_from([1, 2]),
)
def test_every_suite_keeps_its_limits_and_passes_on_an_unseen_grid(
    starter_catalog, independent_ratios, tmp_path_factory, agr, ground, t1, count, components
):
    request = api.SelectionRequest(api.Site(agr_g=agr, ground=ground), api.Structure(t1), count, components)
    suite, folder = api.select_suite(starter_catalog, request), tmp_path_factory.mktemp("property")
    api.write_suite(suite, folder, api.Delivery(report=False))
    directions = independent_ratios(folder, agr, ground, (0.2 * t1, 2 * t1), 25)
    assert len(directions) == components
    assert all(spectrum.min() >= 0.9 and pga >= 1 for spectrum, pga in directions.values())
    known = [chosen.record.metadata for chosen in suite.records]
    assert len({each.name for each in known}) == count
    assert max(Counter(each.event for each in known).values()) <= np.ceil(count / 4)
    assert min(each.usable_period_s for each in known) >= 2 * t1
    assert all(0.02 <= chosen.scale_factor <= 5 and chosen.record.origin == "recorded" for chosen in suite.records)


def test_a_weak_site_lowers_the_floor_and_says_so_unless_the_range_was_given(select):
    weak = ("--agr", 0.02, "--ground", "A", "--t1", 1)
    lowered, held = select(site=weak).json, select("--scale", "0.2:5", site=weak).json
    assert lowered["fits"][0]["highest_ratio"] <= 1.3 and "dropped to 0.02" in " ".join(lowered["warnings"])
    assert min(record["scale_factor"] for record in held["records"]) >= 0.2
    assert "above the customary 1.30" in " ".join(held["warnings"])


@pytest.mark.parametrize(("ground", "t1"), [("A", 0.3), ("B", 1.5), ("C", 1.07), ("D", 0.6), ("E", 2)])
def test_the_optimal_method_is_never_worse_than_two_step(starter_catalog, ground, t1):
    request = api.SelectionRequest(api.Site(agr_g=0.12, ground=ground), api.Structure(t1), limits=api.Limits((0.2, 5)))
    best, ranked = (api.select_suite(starter_catalog, replace(request, method=way)) for way in ("optimal", "two-step"))
    assert misfit(best) <= misfit(ranked)


def test_only_the_finalists_samples_are_loaded(starter_catalog, monkeypatch):
    from app.workflows.selection import job

    loaded, load = [], job.load_records
    monkeypatch.setattr(job, "load_records", lambda session, ids: loaded.extend(ids) or load(session, ids))
    api.select_suite(starter_catalog, api.SelectionRequest(api.Site(agr_g=0.1, ground="C"), api.Structure(1), 3))
    assert 3 <= len(loaded) <= 18, "four finalists and the ranked set, of fifty recordings"


def test_the_reference_records_by_the_reference_verifier(shared, tmp_path):
    catalog = api.open_catalog(tmp_path / "peer.duckdb", empty=True)
    api.import_records(catalog, api.Heap([shared / "records" / "peer"]))
    verifier = runpy.run_path(str(shared / "tools" / "verify_suite.py"))
    for ground, t1, components, delta, highest in [
        ("C", 1.07, 1, 0.03, 1.15),
        ("C", 1.07, 2, 0.05, 1.15),
        ("D", 3.6, 1, 0.07, 1.25),
    ]:
        request = api.SelectionRequest(api.Site(agr_g=0.1097, ground=ground), api.Structure(t1), 7, components)
        folder = tmp_path / f"{ground}{components}"
        api.write_suite(api.select_suite(catalog, request), folder, api.Delivery(report=False))
        for series in verifier["load"](folder)[1].values():
            found = verifier["judge"](series, 0.1097, ground, 0.2 * t1, 2 * t1)
            assert found["compliant"] and found["delta_mean"] <= delta and found["highest"] <= highest
