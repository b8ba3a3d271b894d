"""giatoc tunnel."""

from dataclasses import replace

import numpy as np
import pytest

from app.values.ground.site_response import SiteResponseRequest
from app.values.ground.tunnel import FromSiteResponse, GivenStrain, Lining
from app.workflows.ground.site_response import site_response
from app.workflows.ground.tunnel import tunnel_forces

RING = ("tunnel", "--radius", 3, "--thickness", 0.3, "--soil-poisson", 0.3)
WANG = (*RING, "--lining-modulus", 24800, "--lining-poisson", 0.2, "--soil-modulus", 312, "--strain", 0.00252)
METRO = (*RING, "--lining-modulus", 25000, "--lining-poisson", 0.15)
LINING = Lining(3, 0.3, 25000, 0.15)
FORCES = ("moment_knm", "shear_kn", "thrust_full_slip_kn", "thrust_no_slip_kn")


def test_the_reference_values_to_their_printed_digits(giatoc):
    found = giatoc(*WANG, "--json").json
    assert [round(found[key], 2) for key in FORCES] == [188.81, 125.87, 62.94, 1045.38] and found["strain"] == 0.00252
    shown = giatoc(*WANG).out
    assert "1045.38" in shown and "seismic increments only" in shown


def test_a_segmental_ring_bends_as_a_continuous_one_of_muir_woods_inertia(giatoc):
    given = ("--soil-modulus", 312, "--strain", 0.00252, "--json")
    whole = giatoc(*METRO, *given).json
    hinged = giatoc(*METRO, *given, "--joints", 6).json
    softer = giatoc(*RING, "--lining-modulus", 25000 * 16 / 36, "--lining-poisson", 0.15, *given).json
    assert hinged["moment_knm"] == pytest.approx(softer["moment_knm"])
    assert hinged["continuous"]["moment_knm"] == whole["moment_knm"] and whole["continuous"] is None
    jointed = giatoc(*METRO, *given, "--joints", 6, "--joint-thickness", 0.185).json
    assert hinged["moment_knm"] < jointed["moment_knm"] < whole["moment_knm"]
    assert round(jointed["joint_stiffness_knm_rad"]) == 71302


def test_the_strain_from_pgv_and_vs(giatoc):
    found = giatoc(*METRO, "--pgv", 12, "--vs", 120, "--json").json
    assert (found["strain"], found["soil_modulus_mpa"]) == pytest.approx((0.001, 2.6 * 18 / 9.80665 * 14.4))
    assert round(found["moment_knm"]) == 58 and "18 kN/m³" in found["notes"][-1]
    softened = giatoc(*METRO, "--pgv", 12, "--vs", 160, "--vs-ratio", 0.75, "--json").json
    assert softened["moment_knm"] == pytest.approx(found["moment_knm"])
    assert giatoc(*METRO, "--pgv", 12, "--vs", 120, "--soil-modulus", 99, "--json").json["soil_modulus_mpa"] == 99


def by_hand(analyses):
    """Each analysis's moment, from its strain and softened G at 25 m."""
    at_25_m = (each.response.at_depths for each in analyses)
    given = (GivenStrain(each.peak_strain[0], 2.6 * each.modulus[0] / 1e6) for each in at_25_m)
    return [tunnel_forces(LINING, 0.3, each).forces.moment_knm for each in given]


def test_seven_pairs_give_the_mean_of_the_worse_direction(giatoc, response, response_folder):
    found = giatoc(*METRO, "--site-response", response_folder, "--depth", 25, "--json").json
    assert found["moment_knm"] == pytest.approx(max(np.mean(by_hand(each.analyses)) for each in response.directions))
    assert found["soil_modulus_mpa"] < 0.8 * 2.6 * 20 / 9.80665 * 318.09**2 / 1000 and len(found["analyses"]) == 14


def test_fewer_give_the_worst_at_any_depth(files, metro):
    request = SiteResponseRequest(water_table_m=5, depths_m=(25,))
    asked = site_response(files(3), metro, request)
    assert tunnel_forces(LINING, 0.3, FromSiteResponse(asked, 25)).forces.moment_knm == pytest.approx(
        max(by_hand(asked.analyses))
    )
    unasked = site_response(files(3), metro, replace(request, depths_m=()))
    assert tunnel_forces(LINING, 0.3, FromSiteResponse(unasked, 25)).forces.moment_knm == pytest.approx(
        max(by_hand(asked.analyses)), rel=0.01
    )


@pytest.mark.parametrize(
    ("depth", "said"), [(19, "crosses layers"), (16, "crosses layers"), (59, "crosses"), (7, "cover")]
)
def test_ground_that_the_formulas_do_not_fit(giatoc, response_folder, depth, said):
    assert said in giatoc(*METRO, "--site-response", response_folder, "--depth", depth).err
    assert said not in giatoc(*METRO, "--site-response", response_folder, "--depth", 28).err


def test_an_unusable_site_response_gives_unusable_forces(giatoc, files, metro, tmp_path):
    giatoc("site-response", *files(1), "--borehole", metro, "--iterations", 1, "--out", tmp_path / "r", "--no-report")
    outcome = giatoc(*METRO, "--site-response", tmp_path / "r", "--depth", 25, "--out", tmp_path / "t")
    assert outcome.status == 1 and "did not converge" in outcome.err and "DO NOT DESIGN" in outcome.out
    page = (tmp_path / "t" / "report.html").read_text(encoding="utf-8")
    assert "không hội tụ" in page and "KHÔNG DÙNG" in page and "phần nội lực tăng thêm" in page


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ((), "in one way"), (("--strain", 0.002), "in one way"),
        (("--pgv", 12, "--vs", 120, "--depth", 9), "in one way"),
        (("--strain", 0.25, "--soil-modulus", 300), "give 0.0025"), (("--strain", 0.002, "--soil-modulus", 3e5), "MPa"),
        (("--pgv", 12, "--vs", 120, "--lining-modulus", 25), "--lining-modulus"),
        (("--pgv", 12, "--vs", 120, "--thickness", 300), "--thickness"),
        (("--pgv", 12, "--vs", 120, "--soil-poisson", 0.6), "--soil-poisson"),
        (("--pgv", 12, "--vs", 120, "--joint-thickness", 0.2), "goes with --joints"),
        (("--site-response", ".", "--depth", 25), "no whole site_response.json"),
    ],
)  # fmt: skip
def test_bad_input_is_named(giatoc, options, said):
    outcome = giatoc(*METRO, *options)
    assert outcome.status == 2 and said in outcome.err


def test_the_tunnel_must_lie_in_the_column(giatoc, response_folder):
    assert "--depth must be from 3 to 60" in giatoc(*METRO, "--site-response", response_folder, "--depth", 70).err
