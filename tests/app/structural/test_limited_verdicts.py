"""A suite that is compliant only within limits passes them on to every analysis."""

from dataclasses import replace

import pytest

from app.values.selection.request import SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.structural.excitation import compliance_warnings
from app.values.suites.suite_files import suite_files
from app.workflows.output_folder import write_folder
from app.workflows.selection import select_suite
from app.workflows.structural.files import example_files


def test_a_plain_verdict_needs_no_warning(suites):
    assert compliance_warnings(suites["seven"]) == []


@pytest.mark.parametrize(
    "command",
    [
        ("mpa", "mode1.csv", "mode2.csv", "mode3.csv", "--storeys", "storeys.csv", "--extrapolate", "--suite"),
        ("results", "peaks.csv", "--response", "V", "--suite"),
        ("inelastic", "--periods", "1"),
    ],
    ids=lambda command: command[0],
)
def test_each_command_repeats_the_limits(giatoc, starter_catalog, tmp_path, monkeypatch, command):
    request = SelectionRequest(Site(agr_g=0.1097, ground="C"), Structure(band_s=(0.5, 1.5)))
    write_folder(tmp_path / "suite", suite_files(select_suite(starter_catalog, replace(request, count=3))))
    write_folder(tmp_path / "in", {**example_files(), "peaks.csv": b"Record,V\nGM1,5\nGM2,7\nGM3,6\n"})
    monkeypatch.chdir(tmp_path / "in")
    outcome = giatoc(*command, tmp_path / "suite", "--json")
    assert (outcome.status, outcome.json["suite_compliant"]) == (0, True)
    assert "ONLY over the stated band" in outcome.err
    assert "ONLY over the stated band" in str(outcome.json["warnings"])
