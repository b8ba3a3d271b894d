import csv

import numpy as np
import pytest

from app.workflows.suites.saved_suites import save_suite
from engine.spectra import psa
from engine.structural.oscillator import peak_displacements
from engine.units import G


def test_each_direction_of_a_suite_has_its_own_mean(giatoc, suites, folders):
    outcome = giatoc("inelastic", folders["pairs"], "--ductility", "1,3", "--periods", "1,0.5", "--json")
    assert (outcome.status, outcome.json["periods_s"]) == (0, [0.5, 1])
    for direction, found in zip("XY", outcome.json["directions"], strict=True):
        elastic = np.mean([psa(record.motions[direction], [0.5, 1]) for record in suites["pairs"].records], axis=0)
        assert (found["direction"], len(found["records"])) == (direction, 3)
        assert found["mean"]["yield_strength_g"][0] == pytest.approx(elastic / G, rel=0.002)
        assert found["mean"]["ductility"][1] == pytest.approx([3, 3], rel=0.003)


def test_a_file_at_constant_strength_in_g_with_percentages(giatoc, suites, folders):
    options = ("--strength", 0.05, "--hardening", 5, "--damping", 2, "--periods", 0.8, "--json")
    found = giatoc("inelastic", next(folders["seven"].glob("01_*.txt")), *options).json
    expected = peak_displacements(suites["seven"].records[0].motions["X"], 0.8, 0.05 * G, 0.05, 0.02)
    assert found["suite_compliant"] is None
    assert found["directions"][0]["mean"]["displacement_mm"][0] == pytest.approx(1000 * expected, rel=1e-4)


def test_saved_suites_and_catalog_records_are_found_by_name(giatoc, catalog, suites):
    save_suite(catalog, suites["pairs"], "Tower", "pairs")
    found = giatoc("inelastic", "Tower/pairs", "--direction", "y", "--periods", 1, "--json").json
    assert [each["direction"] for each in found["directions"]] == ["Y"]
    found = giatoc("inelastic", suites["seven"].records[0].name, "--reduction", 2, "--periods", 1, "--json").json
    assert [each["direction"] for each in found["directions"]][:2] == ["H1", "H2"]
    missing = giatoc("inelastic", "nothing.at2")
    assert missing.status == 2 and "no file, folder or saved suite" in missing.err


def test_files_hold_every_period_and_say_that_the_suite_fails(giatoc, folders, tmp_path):
    outcome = giatoc("inelastic", folders["weak"], "--reduction", 4, "--out", tmp_path / "out")
    assert outcome.status == 1 and "NOT COMPLIANT" in outcome.err and " 1.07 " in outcome.out
    assert "KHÔNG ĐẠT" in (tmp_path / "out" / "warnings.txt").read_text(encoding="utf-8")
    rows = list(csv.DictReader((tmp_path / "out" / "inelastic_mean.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(rows[end]["period_s"]) for end in (0, -1)] == pytest.approx([0.05, 4])
    assert (tmp_path / "out" / "inelastic.png").read_bytes()[1:4] == b"PNG"


def test_a_collapse_leaves_no_mean(giatoc, folders, tmp_path):
    options = ("--reduction", "1,8", "--hardening", -20, "--periods", 0.2, "--json", "--out", tmp_path / "out")
    outcome = giatoc("inelastic", folders["seven"], *options)
    [[elastic], [collapsed]] = outcome.json["directions"][0]["mean"]["displacement_mm"]
    assert elastic > 0 and collapsed is None and "collapse" in outcome.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--ductility", 0.5), "--ductility must be from 1"),
        (("--ductility", 2, "--strength", 0.1), "only one"),
        (("--periods", 0), "--periods must be"),
        (("--hardening", 150), "--hardening must be"),
        (("--direction", "Y"), "acts in X"),
        (("--unit", "g"), "--unit and --dt go with"),
    ],
)
def test_bad_options_are_named(giatoc, folders, options, cause):
    outcome = giatoc("inelastic", folders["seven"], *options)
    assert outcome.status == 2 and cause in outcome.err
