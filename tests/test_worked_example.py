"""The worked example's pages quote what `results` gives for its table of peaks."""

import re
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[1] / "docs"
RESPONSES = ("Roof displacement X", "Roof displacement Y", "Base shear X", "Base shear Y")


@pytest.mark.parametrize("page", ["example.md", "vi-du.md"])
def test_the_design_values_are_those_of_the_table_of_peaks(page, giatoc):
    quoted = re.findall(r"\| (\d+) \| (\d+) \|", (DOCS / page).read_text(encoding="utf-8"))
    found = [giatoc("results", DOCS / "example_peaks.csv", "--response", each, "--json").json for each in RESPONSES]
    assert quoted == [(f"{each['design_value']:.0f}", f"{each['most_unfavourable']:.0f}") for each in found]
