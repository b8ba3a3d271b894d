import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh

from app.workflows.structural.building_files import BuildingTables
from app.workflows.structural.files import example_building, example_files, result_files
from app.workflows.structural.modal import modal_pushover
from catalog.formats.common.reading import SourceFile
from engine.spectra import psa


def tables_of(building, **options):
    storeys, pushovers = building.tables(**options)
    return BuildingTables(storeys, tuple(pushovers))


def one_storey(rows):
    """T = 1 s on the first slope of 3948 kN/m."""
    storeys = SourceFile("s.csv", b"storey,height (m),mass (t),mode 1\n1,4,100,1\n")
    curve = SourceFile("p.csv", f"roof displacement (m),base shear (kN)\n{rows}".encode())
    return BuildingTables(storeys, (curve,))


@pytest.fixture
def example(giatoc, tmp_path, monkeypatch):
    assert giatoc("mpa", "--example", tmp_path / "example").status == 0
    monkeypatch.chdir(tmp_path / "example")
    return "mpa", "mode1.csv", "mode2.csv", "mode3.csv", "--storeys", "storeys.csv"


@pytest.mark.parametrize("storeys", [3, 9])
def test_for_an_elastic_building_the_modal_method_is_response_spectrum_analysis(models, suites, storeys):
    building = models.ShearBuilding(storeys, 1.07, base_strength=100)
    result = modal_pushover(tables_of(building, modes=storeys), suites["seven"])

    across = np.eye(storeys) - np.eye(storeys, k=-1)
    squares, shapes = eigh(across.T @ np.diag(building.stiffness) @ across, np.diag(building.masses))
    for row, record in enumerate(suites["seven"].records):
        floors = shapes * (building.masses @ shapes) * psa(record.motions["X"], 2 * np.pi / squares**0.5) / squares
        for method, used in (("modal", floors), ("first_mode", floors[:, :1])):
            assert result.demands[method].floors[row] == pytest.approx(np.linalg.norm(used, axis=1), rel=0.001)
            assert result.demands[method].drifts[row] == pytest.approx(np.linalg.norm(across @ used, axis=1), rel=0.001)


def test_for_one_yielding_storey_it_is_the_response_history(models, suites):
    building = models.ShearBuilding(1, 1.07, base_strength=0.05)
    result = modal_pushover(tables_of(building, modes=1), suites["pairs"], "Y")
    histories = [building.peaks(record.motions["Y"])[0] for record in suites["pairs"].records]
    assert result.demands["modal"].floors == pytest.approx(np.array(histories), rel=0.01)
    assert result.document()["design_value"]["modal"]["roof_mm"] == pytest.approx(1000 * np.max(histories), rel=0.01)


@pytest.mark.parametrize("frame", [(3, 0.45, 0.14), (9, 1.07, 0.07)])
def test_yielding_buildings_come_near_their_response_histories(models, suites, frame):
    building, suite = models.ShearBuilding(*frame), suites["pairs"]
    result = modal_pushover(tables_of(building), suite, "X")
    floors, drifts = np.mean([building.peaks(record.motions["X"]) for record in suite.records], axis=0)
    assert (drifts > building.strength / building.stiffness).all()
    modal, first = (result.demands[method] for method in ("modal", "first_mode"))
    assert modal.floors[:, -1].mean() == pytest.approx(floors[-1], rel=0.2)
    assert abs(modal.drifts[:, -1].mean() - drifts[-1]) < abs(first.drifts[:, -1].mean() - drifts[-1])


def test_the_example_is_what_opensees_gives(models):
    storeys, pushovers = models.ShearBuilding(9, 1.07, 0.07).tables(drift=0.015)
    for table in (storeys, *pushovers):
        shipped, made = (
            np.loadtxt(each.decode().splitlines(), delimiter=",", skiprows=1)
            for each in (example_files()[table.name], table.content)
        )
        assert shipped == pytest.approx(made, rel=1e-4, abs=1e-6)


def test_the_worked_example_runs_and_writes_its_files(giatoc, example, folders, tmp_path):
    outcome = giatoc(*example, "--suite", folders["seven"], "--out", tmp_path / "out")
    assert (outcome.status, outcome.err) == (0, "")
    assert "the mean of seven or more" in outcome.out
    found = json.loads((tmp_path / "out" / "mpa.json").read_bytes())
    # A straight first mode and springs in proportion give periods of T1/sqrt(n(2n − 1)).
    assert [mode["period_s"] for mode in found["modes"]] == pytest.approx(1.07 / np.sqrt([1, 6, 15]), rel=1e-3)
    drifts = np.array([record["modal"]["drift_mm"] for record in found["records"]])
    assert found["design_value"]["modal"]["drift_percent"] == pytest.approx(drifts.mean(axis=0) / 35)
    assert len((tmp_path / "out" / "mpa_records.csv").read_bytes().splitlines()) == 1 + 7 * 9
    assert all((tmp_path / "out" / f"mpa_{name}.png").read_bytes()[1:4] == b"PNG" for name in ("curves", "demands"))


def test_the_fit_reaches_the_largest_demand_or_the_whole_curve(suites):
    [near, *_] = modal_pushover(example_building(), suites["seven"]).responses
    [whole, *_] = modal_pushover(example_building(), suites["seven"], whole_curve=True).responses
    assert near.bilinear.end == pytest.approx(near.roof.max(), rel=0.05)
    assert whole.bilinear.end == whole.mode.pushover.end > 2 * near.bilinear.end


def test_a_demand_beyond_the_curve_is_reported_and_extrapolated_only_on_request(giatoc, example, folders, tmp_path):
    full = giatoc(*example, "--suite", folders["seven"], "--json").json
    curve = tmp_path / "example" / "mode1.csv"
    heading, *rows = curve.read_text(encoding="ascii").splitlines()
    curve.write_text("\n".join([heading, *(row for row in rows if float(row.split(",")[0]) < 75)]), encoding="ascii")

    outcome = giatoc(*example, "--suite", folders["seven"], "--json")
    found = outcome.json
    beyond = [record for record in found["records"] if record["modes_beyond_curve"] == [1]]
    assert (outcome.status, found["complete"], found["extrapolated"]) == (1, False, False)
    assert 0 < len(beyond) < 7
    for record in found["records"]:
        assert (record["name"] in outcome.err) == (record in beyond) == (None in record["modal"]["drift_mm"])
    assert found["design_value"]["modal"]["floor_mm"] == [None] * 9

    outcome = giatoc(*example, "--suite", folders["seven"], "--json", "--extrapolate")
    assert (outcome.status, outcome.json["extrapolated"]) == (0, True)
    assert "EXTRAPOLATED" in outcome.err
    expected = full["design_value"]["modal"]["floor_mm"]
    assert outcome.json["design_value"]["modal"]["floor_mm"] == pytest.approx(expected, rel=0.05)


def test_a_collapse_has_no_demand_even_when_extrapolating(suites):
    result = modal_pushover(one_storey("0.005,19.74\n0.02,5\n"), suites["seven"], extrapolate=True)
    assert not result.complete
    assert "collapses" in str(result.warnings[-1])
    assert json.loads(result_files(result)["mpa.json"])["design_value"]["modal"]["roof_mm"] is None


def test_directions_are_never_pooled(giatoc, example, folders):
    refused = giatoc(*example, "--suite", folders["pairs"])
    assert refused.status == 2 and "never pooled" in refused.err
    x, y = (giatoc(*example, "--suite", folders["pairs"], "--direction", each, "--json").json for each in "xY")
    assert (x["direction"], y["direction"], len(x["records"]), x["design_rule"]) == ("X", "Y", 3, "worst")
    assert x["design_value"] == x["largest"] != y["largest"]


def test_a_suite_that_does_not_comply_is_called_so(giatoc, example, folders):
    outcome = giatoc(*example, "--suite", folders["weak"], "--json")
    assert (outcome.status, outcome.json["suite_compliant"]) == (1, False)
    assert "NOT COMPLIANT" in outcome.err


def test_a_suite_for_another_period_and_too_few_modes_are_warned_of(suites):
    [warning] = modal_pushover(one_storey("0.5,500\n"), suites["seven"]).warnings
    assert "T1 = 1.99 s" in str(warning)
    tables = example_building()
    [warning] = modal_pushover(replace(tables, pushovers=tables.pushovers[:1]), suites["seven"]).warnings
    assert "79 %" in str(warning)


def test_missing_arguments_point_to_the_example(giatoc):
    outcome = giatoc("mpa")
    assert outcome.status == 2 and "--example" in outcome.err


def test_a_slip_of_unit_in_the_masses_is_named(suites):
    building = one_storey("0,0\n0.05,197.4\n0.5,250\n")
    light = replace(building, storeys=SourceFile("s.csv", b"storey,height (m),mass (t),mode 1\n1,4,10.19,1\n"))
    said = [str(modal_pushover(each, suites["seven"]).warnings) for each in (building, light)]
    assert ["CHECK THE UNITS" in each for each in said] == [False, True]


def test_a_demand_past_a_fall_in_strength_is_warned_of(suites):
    early, late = "0.02,79\n0.04,85\n0.041,34\n1,40\n", "0.02,79\n0.9,85\n0.901,34\n1,40\n"
    said = [str(modal_pushover(one_storey(rows), suites["seven"], whole_curve=True).warnings) for rows in (early, late)]
    assert "LOSES STRENGTH from about 40.33 mm: its base shear falls by 60 %" in said[0]
    assert "LOSES STRENGTH" not in said[1]
