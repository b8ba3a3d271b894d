"""No suite: the reason, the way out, and the fill."""

import pytest

import giatoc as api


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--magnitude", "4:5"), "at most 0 pass"),
        (("--search", "chi-chi", "--count", 3), "cap of 1 per earthquake binds"),
        (("--scale", "0.01:0.05"), "largest factor, 0.05, binds"),
        (("--scale", "3:5", "--max-ratio", 1.3), "smallest factor, 3, binds"),
    ],
)
def test_a_refusal_names_what_binds_and_its_relaxation_works(select, options, said):
    outcome = select(*options)
    assert outcome.status == 1 and not outcome.folder.exists()
    assert outcome.json["proved"] and said in outcome.err and "--fill auto" in outcome.err
    change = outcome.json["relaxations"][0]
    relaxed = select(*options, *change["change"].replace(" + ", " ").split())
    assert relaxed.json["fits"][0]["delta_mean"] == pytest.approx(change["delta_mean"])


def test_each_filter_says_how_many_it_left(select, giatoc):
    left = [stage["left"] for stage in select("--magnitude", "7.55:", "--distance", ":3").json["stages"]]
    filters = [(), ("--origin", "recorded"), ("--magnitude", "7.55:"), ("--magnitude", "7.55:", "--distance", ":3")]
    assert left == [len(giatoc("list", *each, "--json").json) for each in filters]


def test_without_a_proof_it_is_only_none_found(select):
    outcome = select("--count", 3, "--max-ratio", 0.95)
    assert outcome.status == 1 and not outcome.json["proved"] and "none found" in outcome.err


def test_no_record_is_used_beyond_its_usable_period(select, giatoc):
    giatoc("edit", "--all", "--set", "usable_period_s=2")
    outcome = select()
    assert outcome.status == 1 and outcome.json["stages"][1] == {"label": "usable to 2.14 s", "left": 0, "unknown": 0}


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (("--t1", 0), "--t1"),
        (("--t1", "nan"), "--t1"),
        (("--agr", 9.8), "--agr"),
        (("--ground", "S1"), "--ground S1"),
        (("--count", 2), "--count"),
        (("--scale", "5:1"), "--scale"),
        (("--magnitude", "big"), "--magnitude"),
        (("--pin", "nothing"), "nothing"),
        (("--combine", "srss", "--components", 2), "--multiple"),
        (("--scenario", "6:7,0:30,4", "--count", 7), "--count"),
    ],
)
def test_a_bad_option_gets_one_line_that_names_it(select, options, named):
    outcome = select(*options)
    assert outcome.status == 2 and named in outcome.err and outcome.err.count("\n") == 1
    assert not outcome.folder.exists()


def test_a_fill_keeps_recordings_then_generates(select, giatoc, independent_ratios):
    outcome = select("--search", "kobe", "--count", 3, "--fill", "auto")
    assert [record["origin"] for record in outcome.json["records"]] == ["recorded", "generated", "generated"]
    assert "1 from the catalog, 0 matched and 2 generated" in outcome.err and "at most 2 pass" in outcome.err
    spectrum, pga = independent_ratios(outcome.folder, 0.1097, "C", (0.214, 2.14))["X"]
    assert spectrum.min() >= 0.9 and spectrum.max() <= 1.3 and pga >= 1
    assert len(giatoc("list", "--origin", "generated", "--json").json) == 18 + 2


def test_a_fill_matches_seeds_that_pass_the_filters_and_never_beside_their_parent(select, catalog):
    records = select("--magnitude", ":6.7", "--count", 3, "--max-ratio", 1.02, "--fill", "match").json["records"]
    assert {"matched"} <= {record["origin"] for record in records} <= {"matched", "recorded"}
    assert all(record["magnitude"] <= 6.7 for record in records)
    stored = api.get_records(catalog, [record["id"] for record in records])
    assert len({record.family_id for record in stored}) == 3
    assert all(record.derivation.parent_id for record in stored if record.origin == "matched")


def test_a_fill_that_is_not_needed_makes_nothing_and_one_without_seeds_says_so(select):
    assert {record["origin"] for record in select("--fill", "auto").json["records"]} == {"recorded"}
    outcome = select("--magnitude", "4:5", "--fill", "match")
    assert outcome.status == 1 and "Too few recordings can be matched" in outcome.err
