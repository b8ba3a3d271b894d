"""Expected ordinates are worked by hand from clauses 3.2.2.2 and 3.2.2.3 and Annex A, or printed in the thesis."""

import numpy as np
import pytest

from engine.errors import InputError
from engine.site.target import CodeSpectrum, TableSpectrum
from engine.units import G


def in_g(target, periods, damping=0.05):
    return target.acceleration(periods, damping) / G


def test_the_thesis_table_for_ba_dinh():
    assert in_g(CodeSpectrum(0.0976, "A"), [0, 0.2, 1, 4]) == pytest.approx([0.0976, 0.2440, 0.0976, 0.0122])


@pytest.mark.parametrize(
    ("ground", "kind", "soil", "tb", "tc", "td"),
    [
        ("A", 1, 1.0, 0.15, 0.4, 2),
        ("B", 1, 1.2, 0.15, 0.5, 2),
        ("C", 1, 1.15, 0.2, 0.6, 2),
        ("D", 1, 1.35, 0.2, 0.8, 2),
        ("E", 1, 1.4, 0.15, 0.5, 2),
        ("A", 2, 1.0, 0.05, 0.25, 1.2),
        ("B", 2, 1.35, 0.05, 0.25, 1.2),
        ("C", 2, 1.5, 0.1, 0.25, 1.2),
        ("D", 2, 1.8, 0.1, 0.3, 1.2),
        ("E", 2, 1.6, 0.05, 0.25, 1.2),
    ],
)
def test_each_branch(ground, kind, soil, tb, tc, td):
    found = in_g(CodeSpectrum(0.1, ground, kind), [0, tb / 2, tb, tc, 2 * tc, td, 2 * td]) / (0.1 * soil)
    assert found == pytest.approx([1, 1.75, 2.5, 2.5, 1.25, 2.5 * tc / td, 2.5 * tc / td / 4])


@pytest.mark.parametrize(("damping", "eta"), [(0, 2**0.5), (0.02, 1.195229), (0.15, 0.5**0.5), (0.5, 0.55)])
def test_damping_moves_all_but_the_pga(damping, eta):
    assert in_g(CodeSpectrum(0.1, "A"), [0, 0.3, 1], damping) == pytest.approx([0.1, 0.25 * eta, 0.1 * eta])


@pytest.mark.parametrize(("kind", "peak"), [(1, 0.09), (2, 0.045)])
def test_the_vertical_spectrum_knows_no_ground(kind, peak):
    found = in_g(CodeSpectrum(0.1, "D", kind, vertical=True), [0, 0.025, 0.1, 0.3, 2])
    assert found / peak == pytest.approx([1, 2, 3, 1.5, 0.1125])


def test_beyond_four_seconds_displacement_falls_to_that_of_the_ground():
    periods = np.array([8, 10, 15])
    displacement = CodeSpectrum(0.1, "C").acceleration(periods) * (periods / (2 * np.pi)) ** 2
    assert displacement / (0.025 * 0.1 * G * 1.15 * 0.6 * 2) == pytest.approx([1.75, 1, 1])
    assert in_g(CodeSpectrum(0.1, "C"), [6]) == pytest.approx(0.115 * 2.5 * 1.2 / 36)
    assert in_g(CodeSpectrum(0.1, "C", 2), [12]) == pytest.approx(0.15 * 2.5 * 0.3 / 144)


def test_a_table_is_interpolated_and_never_extrapolated():
    table = TableSpectrum((0.1, 0.5, 2), (0.2, 0.4, 0.1), 0.1)
    assert in_g(table, [0.3, 1.25]) == pytest.approx([0.3, 0.25])
    for period in (0.09, 2.01):
        with pytest.raises(InputError, match="never extrapolated"):
            table.acceleration([period])
