"""Suited suites, simulated candidates and the best fill."""

from dataclasses import replace

import numpy as np
import pytest

import giatoc as api
from app.values.suites.review import RECORD_KEYS, cautions_of
from app.workflows.selection.revision import replacements

HANOI = api.SelectionRequest(api.Site(agr_g=0.1097, ground="C"), api.Structure(1.07))
TYPE_2 = api.SelectionRequest(api.Site(agr_g=0.06, ground="C", spectrum_type=2), api.Structure(0.5), 3)


def origins(suite):
    return [chosen.record.origin for chosen in suite.records]


def about_records(suite):
    return [each.key for each in cautions_of(suite) if each.key in RECORD_KEYS]


def test_a_suited_suite_has_none_of_the_plain_one_s_cautions(select):
    plain, suited = select(), select("--suited").json
    assert any(each["caution"] and each["key"] in RECORD_KEYS for each in plain.json["review"])
    assert "--fill best" in plain.err and "--suited" in suited["command"]
    for record in suited["records"]:
        assert 5.5 <= record["magnitude"] <= 7.5 and not record["pulse"] and 0.2 <= record["scale_factor"] <= 5


@pytest.mark.parametrize(
    ("options", "binding"),
    [(("--spectrum-type", 2), "magnitude"), (("--pin", "ERZ"), "pulse"), (("--scale", "0.1:0.19"), "scale")],
)
def test_a_refusal_names_the_finding_that_binds(select, options, binding):
    outcome = select("--suited", "--count", 3, *options)
    assert outcome.status == 1 and binding in outcome.json["binding"]
    assert binding in outcome.err.partition("draws a caution on")[2] and "--fill best" in outcome.err


def test_the_best_fill_alters_nothing_where_recordings_will_do(starter_catalog):
    suite = api.select_suite(starter_catalog, replace(HANOI, fill="best"))
    assert origins(suite) == ["recorded"] * 7 and not about_records(suite) and suite.verdict.fits[0].delta <= 0.05


def test_the_best_fill_simulates_for_the_filters_and_stores_only_the_chosen(select, giatoc, independent_ratios):
    outcome = select("--magnitude", "5.5:6.4", "--fill", "best")
    assert [record["origin"] for record in outcome.json["records"]] == ["simulated"] * 7
    assert all(5.5 <= record["magnitude"] <= 6.4 for record in outcome.json["records"])
    assert {each["key"] for each in outcome.json["review"] if each["caution"]} <= {"basis", "higher_modes"}
    spectrum, pga = independent_ratios(outcome.folder, 0.1097, "C", (0.214, 2.14))["X"]
    assert spectrum.min() >= 0.9 and spectrum.max() <= 1.2 and pga >= 1 and np.std(spectrum) <= 0.05
    assert "0 recorded, 7 simulated" in outcome.err and "distances are an assumption" in outcome.err
    assert len(giatoc("list", "--origin", "simulated", "--json").json) == 7

    rejected = outcome.json["records"][0]
    giatoc("edit", rejected["id"], "--set", "status=rejected")
    again = select("--magnitude", "5.5:6.4", "--fill", "best").json
    assert rejected["name"] not in [record["name"] for record in again["records"]]


def test_the_best_fill_keeps_what_recordings_it_can_and_a_pin_that_does_not_suit(starter_catalog):
    filters = api.Filters({"magnitude": (6, 6.5)})
    suite = api.select_suite(starter_catalog, replace(HANOI, filters=filters, pinned=("ERZ",), fill="best"))
    assert origins(suite).count("recorded") >= 4 and set(origins(suite)) <= {"recorded", "simulated"}
    cautioned = {name for each in cautions_of(suite) for name in each.records}
    assert cautioned == {"P695_RSN821_ERZIKAN_ERZ"} and suite.verdict.fits[0].delta <= 0.05


def test_the_best_fill_matches_where_scaling_cannot_follow_the_target(starter_catalog):
    request = replace(HANOI, structure=api.Structure(0.6), count=3, acceptance=api.Acceptance(max_ratio=1.02))
    suite = api.select_suite(starter_catalog, replace(request, fill="best"))
    assert "matched" in origins(suite) and "generated" not in origins(suite) and not about_records(suite)
    assert suite.verdict.fits[0].ratio.max() <= 1.02 and "Nor did one with simulated" in suite.notes[0].en


def test_the_two_step_method_ranks_simulated_motions_for_each_scenario(select):
    scenarios = ("--scenario", "5.7:6.3,8:20,2", "--scenario", "5.7:6.3,20:40,2")
    suite = select(*scenarios, "--components", 2, "--method", "two-step", "--fill", "simulate").json
    records, (x, y) = suite["records"], suite["fits"]
    assert abs(x["lowest_ratio"] - y["lowest_ratio"]) < 0.1, "the pairs are turned so that neither direction is short"
    assert all(each["origin"] == "simulated" and each["two_step"]["f2"] >= 1 for each in records)
    for each in records:
        low, high = {"M 5.7:6.3, R 8:20 km": (8, 20), "M 5.7:6.3, R 20:40 km": (20, 40)}[each["scenario"]]
        assert low <= each["rrup_km"] <= high and 5.7 <= each["magnitude"] <= 6.3


def test_what_the_model_cannot_simulate_is_refused_by_name(starter_catalog):
    with pytest.raises(api.NoSuiteError, match=r"the model gives M 4\.5 to 8"):
        api.select_suite(starter_catalog, replace(TYPE_2, filters=api.Filters({"magnitude": (3, 4)}), fill="simulate"))


def test_an_assumed_scenario_is_stated_and_unstored_records_are_replaced_by_new_ones(starter_catalog):
    suite, other = api.select_suites(starter_catalog, replace(TYPE_2, fill="best"), 1)
    names = [chosen.name for chosen in suite.records]
    assert set(names) != {chosen.name for chosen in other.records}
    assert any("assumed from the Type 2 spectrum" in note.en for note in suite.notes)
    ranked = replacements(starter_catalog, suite, 1, 2)
    assert len({each.record.name for each in ranked} - set(names)) == 2
    for each in ranked:
        assert {chosen.name for chosen in each.suite.records} == {*names[1:], each.record.name}
        assert each.suite.compliant and not about_records(each.suite)
    back = api.replace_record(starter_catalog, suite, 1, names[0])
    assert any("assumed from the Type 2 spectrum" in note.en for note in back.notes)
