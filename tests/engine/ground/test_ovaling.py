"""A lining's forces against a plane-strain model, and against the limits of a hole and of solid ground."""

import pytest

from benchmarks.ground_models import opensees_lining
from engine.ground.tunnel import Ring, ovaling, segmental_inertia


@pytest.mark.parametrize(
    ("ring", "modulus", "poisson"),
    [
        (Ring(3, 0.3, 24.8e9, 0.2, 0.3**3 / 12), 312e6, 0.3),
        (Ring(3, 0.3, 25e9, 0.15, 0.3**3 / 12), 30e6, 0.49),
        (Ring(5, 0.45, 35e9, 0.2, segmental_inertia(0.45, 7, 0.25)), 150e6, 0.4),
    ],
)
def test_opensees_agrees_with_full_slip_and_with_none(ops, ring, modulus, poisson):
    found = ovaling(ring, modulus, poisson, 0.002)
    for slip, moment, thrust in (
        (True, found.moment_full_slip, found.thrust_full_slip),
        (False, found.moment_no_slip, found.thrust_no_slip),
    ):
        expected = {"moment": moment, "shear": 2 * moment / ring.radius, "thrust": thrust}
        assert opensees_lining(ring, modulus, poisson, 0.002, slip) == pytest.approx(expected, rel=0.02)


def test_a_limp_ring_deforms_as_an_unlined_hole():
    found = ovaling(Ring(3, 0.001, 1e9, 0.2, 1e-12), 300e6, 0.3, 0.002)
    assert found.diameter_change / 6 == pytest.approx(2 * 0.002 * (1 - 0.3))


def test_incompressible_ground_is_the_limit_of_the_nearly_so():
    ring = Ring(3, 0.3, 25e9, 0.2, 0.3**3 / 12)
    assert vars(ovaling(ring, 50e6, 0.5, 0.002)) == pytest.approx(vars(ovaling(ring, 50e6, 0.4999999, 0.002)), rel=1e-5)


def test_joints_never_stiffen_a_ring():
    shares = [segmental_inertia(0.3, *joints) / (0.3**3 / 12) for joints in ((3,), (4, 0.2), (8,), (8, 0.15), (5, 0.3))]
    assert shares == pytest.approx([1, 1, 0.25, 0.375, 1])
