"""Each finding of the review, at both sides of its bound, and the verdict's qualifiers."""

from dataclasses import replace

import numpy as np
import pytest

import giatoc as api
from app.values.suites.review import cautions_of, damping_ratios, headline, review_of
from app.workflows.site.hazard import design_basis
from catalog.model.record import Derivation
from engine.site.duration import median_duration

SITE, STRUCTURE = api.Site("Thanh Xuân", ground="C", edition=2025), api.Structure(0.5)
NEAR, FAR = api.Source("near", 6.8, 10, 15), api.Source("far", 6.8, 10, 16)


@pytest.fixture(scope="module")
def clean(starter_catalog):
    request = api.SelectionRequest(SITE, STRUCTURE, components=2)
    filters = api.Filters({"magnitude": (6, 7.4)}, pulse=False)
    suite = replace(api.select_suite(starter_catalog, replace(request, filters=filters)), request=request)
    assert cautions_of(suite) == () and str(headline(suite)) == "COMPLIANT with TCVN 9386-1:2025 · no cautions"
    return suite


def with_first(suite, record=None, **metadata):
    first = suite.records[0]
    changed = replace(first.record, metadata=replace(first.record.metadata, **metadata), **(record or {}))
    return replace(suite, records=(replace(first, record=changed), *suite.records[1:]))


def judged(suite, site=SITE, structure=STRUCTURE, acceptance=None):
    return replace(suite, basis=design_basis(site, structure, suite.basis.directions, acceptance))


def asked(suite, **changes):
    return replace(suite, request=replace(suite.request, **changes))


def scaled(suite, times, count=None):
    records = [each.rescaled(each.scale_factor * times, ("X", "Y")) for each in suite.records[:count]]
    return replace(suite, records=(*records, *suite.records[len(records) :]))


def keys(suite, record=None):
    return {each.key for each in cautions_of(suite) if record is None or suite.records[record].name in each.records}


@pytest.mark.parametrize(
    ("key", "inside", "outside"),
    [
        ("magnitude", {"magnitude": 7.5}, {"magnitude": 7.51}),
        ("magnitude", {"magnitude": 5.5}, {"magnitude": 5.4}),
        ("magnitude", {"magnitude": None}, {"magnitude": 4}),
        ("ground", {"ground_type": None, "vs30_m_s": 790}, {"ground_type": None, "vs30_m_s": 810}),
        ("pulse", {"pulse": None}, {"pulse": True}),
        ("quality", {"usable_period_s": 1}, {"usable_period_s": None}),
        ("quality", {"record": {"flags": ("missing-vs30",)}}, {"record": {"flags": ("clipped",)}}),
        ("quality", {}, {"record": {"flags": ("out-of-step",)}}),
        ("quality", {}, {"record": {"status": "unreviewed"}}),
    ],
)
def test_a_record_draws_its_caution_beyond_the_bound_only(clean, key, inside, outside):
    assert keys(with_first(clean, **inside)) == set()
    suite = with_first(clean, **outside)
    first = review_of(suite)[0]
    assert (keys(suite), first.key, first.records) == ({key}, key, (suite.records[0].name,))
    assert first.remedy and suite.compliant and str(headline(suite)).endswith("· 1 caution")


def test_the_users_source_filter_or_scenario_replaces_the_usual_ranges(clean):
    odd = with_first(clean, magnitude=7.7, rrup_km=80, pulse=True)
    assert keys(odd, 0) == {"magnitude", "pulse"}
    assert keys(asked(odd, filters=api.Filters({"magnitude": (6, None)})), 0) == {"pulse"}
    assert keys(asked(odd, source=FAR), 0) == {"magnitude", "distance", "pulse"}
    assert keys(asked(odd, source=NEAR), 0) == {"magnitude", "distance"}
    scenarios = (api.Scenario((6, 7.5), (0, 100), 4), api.Scenario((7.6, 8), (0, 50), 3))
    assert keys(asked(odd, scenarios=scenarios), 0) == {"distance", "pulse"}
    assert "magnitude" in keys(judged(clean, api.Site("Quận 1", ground="C", edition=2025)))


def test_factors_and_levels(clean):
    highest = max(found.ratio.max() for found in clean.verdict.fits)
    assert "overshoot" not in keys(scaled(clean, 1.299 / highest)) and "overshoot" in keys(
        scaled(clean, 1.301 / highest)
    )
    assert [
        "scale" in keys(scaled(clean, each / clean.records[0].scale_factor, 1)) for each in (0.19, 0.2, 5, 5.1)
    ] == [1, 0, 0, 1]
    level = min(found.record_levels[0] for found in clean.verdict.fits)
    assert ["weak_record" in keys(scaled(clean, each / level, 1)) for each in (0.49, 0.51)] == [True, False]


def test_higher_modes_are_looked_at_below_the_band(clean):
    tall = judged(clean, structure=api.Structure(2.0))
    assert ["higher_modes" in keys(scaled(tall, times)) for times in (0.6, 1, 1.7)] == [True, False, True]


def test_an_artificial_record_should_last_as_its_scenario_does(clean):
    def lasting(magnitude, rrup_km):
        made = {"derivation": Derivation("wavelet")}
        suite = with_first(clean, made, origin="generated", magnitude=magnitude, rrup_km=rrup_km, vs30_m_s=300)
        return suite.records[0].series[0].measures.t5_95_s / median_duration(magnitude, rrup_km, 300), keys(suite)

    (long, first), (usual, second) = lasting(5.5, 0), lasting(6.7, 20)
    assert long > 2.5 > usual > 0.4 and (first, second) == ({"duration"}, set())


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"structure": api.Structure(band_s=(1, 1.02))}, "band of 1 to 1.02 s (it is too narrow for any T1)"),
        ({"site": replace(SITE, spectrum_type=2, importance=0.6)}, "Type 2 spectrum (the code prescribes Type 1)"),
        ({"acceptance": api.Acceptance("mean")}, "judged as pairs"),
    ],
)
def test_the_verdict_itself_says_where_the_basis_is_not_the_codes(clean, changes, said):
    suite = judged(scaled(clean, 1.2), **changes)
    assert suite.compliant and "basis" in keys(suite) and said in str(headline(suite))


def test_a_suite_that_fails_under_the_agr_in_force_says_so(clean):
    for site in (replace(SITE, edition=2012), replace(SITE, agr_g=0.1)):
        assert "ONLY" not in str(headline(judged(clean, site)))
        weaker = judged(scaled(clean, 0.93), site)
        assert weaker.compliant and "fails under the 0.12 g of QCVN 02:2022" in str(headline(weaker))


def test_a_record_rejected_since_draws_a_caution_wherever_the_suite_is_opened(clean, catalog, giatoc, tmp_path):
    api.save_suite(catalog, clean, "A", "one")
    api.write_suite(clean, tmp_path / "out", api.Delivery(report=False))
    assert keys(api.open_suite(tmp_path / "out")) == set()
    api.set_fields(catalog, [clean.records[0].name], {"status": "rejected"})
    assert keys(api.open_suite("A/one", catalog), 0) == keys(api.open_suite(tmp_path / "out"), 0) == {"quality"}
    checked = giatoc("check", tmp_path / "out", "--agr", 0.12, "--ground", "C", "--t1", 0.5)
    assert checked.status == 0 and "Caution (quality): Rejected" in checked.out


def test_other_dampings_agree_with_the_codes_formula(clean):
    found = next(each for each in damping_ratios(clean) if (each.direction, each.damping) == ("Y", 0.2))
    t, plateau = np.geomspace(0.1, 1, 51), 2.5 * np.sqrt(10 / 25)
    target = 0.12 * 1.15 * api.G * np.minimum.reduce([1 + t / 0.2 * (plateau - 1), 0 * t + plateau, plateau * 0.6 / t])
    motions = [each.motions["Y"] for each in clean.records]
    ratio = np.mean([api.response_spectrum(each.acceleration, each.dt, t, 0.2) for each in motions], axis=0) / target
    assert (found.lowest, found.average, found.highest) == pytest.approx((ratio.min(), ratio.mean(), ratio.max()))


@pytest.mark.parametrize(
    ("place", "source", "is_said", "is_caution"),
    [
        ("Quận 1", "governing", True, True),
        ("Xã Ba Đình, Thanh Hóa", "governing", True, True),
        ("Quận 1", "6.2,15,11", False, False),
        ("Thanh Xuân", "song lo", True, False),
        ("Phường Ba Đình, Hà Nội", "governing", False, False),
    ],
)
def test_ba_dinhs_sources_do_not_pass_for_another_sites(clean, place, source, is_said, is_caution):
    site = api.Site(place, ground="C", edition=2025)
    request = replace(clean.request, site=site, source=api.find_source(source))
    suite = replace(clean, request=request, basis=replace(clean.basis, hazard=api.resolve_site(site)))
    [basis] = (each for each in review_of(suite) if each.key == "basis")
    assert ("seen from Ba Đình" in str(basis.text), basis.caution) == (is_said, is_caution)
