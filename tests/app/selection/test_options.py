"""What a design office asks of a selection."""

import json
import shlex

import numpy as np
import pytest

import giatoc as api


def names(outcome):
    return {record["name"] for record in outcome.json["records"]}


def series(folder):
    document = json.loads((folder / "suite.json").read_text(encoding="utf-8"))
    return [[np.loadtxt(folder / each["file"]) for each in record["components"]] for record in document["records"]]


def test_each_direction_of_a_pair_meets_the_rules_on_its_own_band(select, independent_ratios):
    outcome = select("--components", 2, "--t1-y", 0.5)
    assert [fit["band_s"] for fit in outcome.json["fits"]] == [[0.214, 2.14], [0.1, 1]]
    for direction, band in (("X", (0.214, 2.14)), ("Y", (0.1, 1))):
        spectrum, pga = independent_ratios(outcome.folder, 0.1097, "C", band)[direction]
        assert spectrum.min() >= 0.9 and pga >= 1
    records = outcome.json["records"]
    assert {record["components"][0]["role"] for record in records} == {"H1", "H2"}
    assert all(
        {each["scale_factor"] for each in record["components"]} == {record["scale_factor"]} for record in records
    )
    x, y = series(outcome.folder)[0]
    assert records[0]["correlation"] == pytest.approx(np.corrcoef(x[:, 1], y[:, 1])[0, 1], abs=1e-3)


@pytest.mark.parametrize("combination", ["mean", "srss", "rotd100"])
def test_pairs_judged_together_meet_the_stated_multiple(select, combination):
    outcome = select("--components", 2, "--count", 3, "--combine", combination, "--multiple", 1.3)
    [rule] = [rule for rule in outcome.json["rules"] if rule["key"] == "spectrum"]
    period, combined = rule["period_s"], []
    for x, y in series(outcome.folder):
        angles = np.radians(np.arange(180) if combination == "rotd100" else [0, 90])
        peaks = [api.response_spectrum(np.cos(a) * x[:, 1] + np.sin(a) * y[:, 1], x[1, 0], period) for a in angles]
        combined.append({"mean": np.mean, "srss": np.linalg.norm, "rotd100": np.max}[combination](peaks))
    assert np.mean(combined) / (1.3 * 0.1097 * 1.15 * 2.5 * min(1, 0.6 / period, 1.2 / period**2)) == pytest.approx(
        rule["actual"], rel=2e-3
    )
    assert rule["actual"] >= 0.9 and outcome.json["combination"] == combination


def test_verticals_have_their_own_factor_target_and_band(select, giatoc, catalog, tmp_path):
    assert "all three components" in json.dumps(select("--components", 3).json["stages"])
    # No starter has a vertical: another record's horizontal stands in.
    records = api.get_records(catalog, range(1, 51, 4))
    (tmp_path / "heap").mkdir()
    for number in range(6):
        motions = [*records[number].channels.values(), records[number + 6].channels["H1"]]
        columns = np.column_stack([np.arange(1500) * 0.01, *(each.motion.acceleration[:1500] for each in motions)])
        np.savetxt(tmp_path / "heap" / f"r{number}.txt", columns, header="t X Y Z", comments="")
    other = ("--catalog", tmp_path / "other.duckdb")
    giatoc("init", "--empty", *other)
    assert giatoc("import", tmp_path / "heap", "--unit", "m/s2", *other).status == 0
    outcome = select("--components", 3, "--count", 3, "--band-z", "0.05:0.5", *other)
    assert outcome.json["compliant"] and outcome.json["fits"][2]["band_s"] == [0.05, 0.5]
    assert all(record["components"][2]["scale_factor"] != record["scale_factor"] for record in outcome.json["records"])
    verticals = [motions[2] for motions in series(outcome.folder)]
    periods = np.geomspace(0.05, 0.5, 37)
    mean = np.mean([api.response_spectrum(z[:, 1], z[1, 0], periods) for z in verticals], axis=0)
    assert (mean >= 0.9 * 3 * 0.9 * 0.1097 * np.minimum(1, 0.15 / periods)).all()
    assert np.mean([np.abs(z[:, 1]).max() for z in verticals]) >= 0.9 * 0.1097


def test_filters_hold_for_the_components_that_are_used(select):
    ranges = ("--magnitude", ":7.2", "--distance", "5:", "--vs30", "180:800", "--record-pga", ":0.4", "--no-pulse")
    for record in select("--count", 3, "--mechanism", "strike-slip", *ranges).json["records"]:
        assert record["magnitude"] <= 7.2 and record["rrup_km"] >= 5 and 180 <= record["vs30_m_s"] <= 800
        assert record["mechanism"] == "strike-slip" and not record["pulse"]
        assert record["components"][0]["pga_g"] / record["scale_factor"] <= 0.4


def test_an_unknown_value_fails_its_filter_and_is_counted(select, giatoc):
    best = names(select("--count", 3))
    giatoc("edit", *best, "--set", "vs30=")
    outcome = select("--count", 3, "--vs30", "100:")
    assert not best & names(outcome)
    assert "3 recording(s) failed the filter “--vs30 100:” because their value is unknown" in outcome.err


def test_status_collection_and_origin_decide_who_may_enter(select, giatoc):
    best = names(select("--count", 3))
    giatoc("status", "rejected", *best)
    assert not best & names(select("--count", 3))
    giatoc("collect", "Tháp A", "--magnitude", "7:")
    assert all(each["magnitude"] >= 7 for each in select("--count", 3, "--collection", "thap a").json["records"])
    outcome = select("--origin", "generated", site=("--site", "Ba Đình", "--ground", "A", "--t1", 1))
    assert {record["origin"] for record in outcome.json["records"]} == {"generated"} and "Artificial" in outcome.err


def test_each_scenario_gets_its_count(select):
    records = select("--scenario", "6.4:6.95,0:40,2", "--scenario", "7:8,0:40,3").json["records"]
    assert sorted(record["magnitude"] >= 7 for record in records) == [False] * 2 + [True] * 3


def test_a_source_confines_magnitude_and_distance(select):
    outcome = select("--source", "governing", "--count", 3)
    assert all(record["magnitude"] <= 6.7 for record in outcome.json["records"]) and "Sông Hồng" in outcome.err


def test_pins_and_exclusions(select):
    best = names(select("--count", 3))
    outcome = select("--count", 3, "--pin", "TCU084:H2", *(word for name in best for word in ("--exclude", name)))
    [pinned] = [record for record in outcome.json["records"] if "TCU084" in record["name"]]
    assert pinned["components"][0]["role"] == "H2" and not best & names(outcome)


def test_a_ceiling_unscaled_records_and_forty(select):
    assert select("--max-ratio", 1.05).json["fits"][0]["highest_ratio"] <= 1.05
    assert {record["scale_factor"] for record in select("--unscaled").json["records"]} == {1}
    assert len(names(select("--count", 40))) == 40


def test_the_next_best_suites_are_distinct(select):
    outcome = select("--count", 3, "--alternatives", 2)
    suites = [api.open_suite(f"{outcome.folder}{suffix}") for suffix in ("", "-2", "-3")]
    assert all(suite.compliant for suite in suites)
    assert len({frozenset(record.name for record in suite.records) for suite in suites}) == 3


def test_a_target_file_gives_a_suite_that_meets_it(select, independent_ratios, tmp_path):
    rows = "".join(f"{t},{0.25 * min(1, 0.4 / t, 0.8 / t**2)}\n" for t in np.geomspace(0.15, 2.5, 60))
    (tmp_path / "study.csv").write_text(f"T (s),Sa (g)\n0,0.1\n{rows}", encoding="utf-8")
    outcome = select(site=("--target", tmp_path / "study.csv", "--t1", 1))
    spectrum, pga = independent_ratios(outcome.folder, 0.1, "A", (0.2, 2))["X"]
    assert spectrum.min() >= 0.9 and spectrum.max() <= 1.2 and pga >= 1


@pytest.mark.parametrize("each", [(), ("--f2-each",)])
def test_two_step_takes_the_mean_ratio_then_lifts_to_the_rules(select, each):
    outcome = select("--method", "two-step", "--t90", 0.13, *each)
    assert outcome.json["compliant"] and outcome.json["fits"][0]["band_s"] == [0.13, 2.14]
    periods = np.geomspace(0.13, 2.14, 300)
    target = 0.1097 * 1.15 * np.minimum.reduce([1 + 7.5 * periods, 2.5 + 0 * periods, 1.5 / periods, 3 / periods**2])
    for record, [motion] in zip(outcome.json["records"], series(outcome.folder), strict=True):
        ratios = target / api.response_spectrum(motion[:, 1] / record["scale_factor"], motion[1, 0], periods)
        row = record["two_step"]
        assert [row["f1"], row["variation"]] == pytest.approx([ratios.mean(), ratios.std() / ratios.mean()], rel=0.02)
        assert row["f2"] >= 1 and record["scale_factor"] == pytest.approx(row["f1"] * row["f2"], rel=1e-3)
    assert (len({record["two_step"]["f2"] for record in outcome.json["records"]}) > 1) == bool(each)


@pytest.mark.parametrize("method", ["pga", "pgv", "sa-t1"])
def test_a_simple_scaling_gives_all_records_one_value(select, method):
    outcome = select("--method", method)
    values = {
        "pga": [record["components"][0]["pga_g"] for record in outcome.json["records"]],
        "pgv": [record["components"][0]["pgv_cm_s"] for record in outcome.json["records"]],
        "sa-t1": [api.response_spectrum(x[:, 1], x[1, 0], 1.07)[0] for [x] in series(outcome.folder)],
    }[method]
    assert outcome.json["compliant"] and max(values) / min(values) <= 1.002


def test_records_unlike_the_site_draw_a_warning(select):
    err = select("--record-ground", "C", site=("--agr", 0.1, "--ground", "A", "--t1", 1, "--spectrum-type", 2)).err
    assert "Outside the magnitudes" in err and "two or more classes" in err


def test_the_stated_command_gives_the_suite_again(select):
    site = ("--site", "Ba Đình", "--ground", "D", "--importance", "I", "--t1", 0.8, "--t1-y", 0.6, "--t90", 0.1)
    options = ("--scenario", "6:7,0:40,3", "--components", 2, "--no-pulse", "--collection", "FEMA P-695 far-field")
    first = select(*options, "--scale", "0.3:4", "--max-per-event", 2, "--exclude", 5, "--seed", 3, site=site).json
    again = select(site=shlex.split(first["command"])[2:]).json
    assert first["compliant"] and again == first
