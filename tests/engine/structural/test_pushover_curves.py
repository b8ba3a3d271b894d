import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.structural.modal import participation
from engine.structural.pushover import Pushover


def curve(roof, shear):
    return Pushover.of(shear, np.outer(roof, [0.5, 1]))


def area(fit):
    corners = [0, min(fit.yield_roof, fit.end), fit.end]
    return np.trapezoid(fit.shear_at(corners), corners)


@pytest.mark.parametrize("hardening", [0.1, 0.0, -0.05])
@pytest.mark.parametrize("end", [0.06, 0.3])
def test_a_bilinear_curve_is_its_own_idealisation(hardening, end):
    fit = curve([0, 0.02, 0.05, 0.3], [0, 400, 1000, 1000 + hardening * 20000 * 0.25]).idealised(end)
    assert (fit.yield_shear, fit.yield_roof, fit.hardening) == pytest.approx((1000, 0.05, hardening), abs=1e-9)


def test_a_smooth_curve_meets_the_three_conditions():
    roof = np.linspace(0, 0.4, 400)
    shear = 1000 * np.tanh(roof / 0.05) + 500 * roof
    fit = curve(roof, shear).idealised(0.4)
    assert area(fit) == pytest.approx(1000 * 0.05 * np.log(np.cosh(8)) + 250 * 0.4**2, rel=1e-4)
    assert np.interp(0.6 * fit.yield_roof, roof, shear) == pytest.approx(0.6 * fit.yield_shear)
    assert fit.shear_at(0.4) == pytest.approx(shear[-1])


def test_a_sudden_loss_of_strength_does_not_lift_the_yield_shear_above_the_peak():
    fit = curve([0, 0.05, 0.3, 0.3, 0.31], [0, 1000, 1000, 200, 200]).idealised(0.31)
    assert fit.yield_shear == pytest.approx(1000)
    assert area(fit) == pytest.approx(25 + 250 + 2)
    assert fit.hardening < 0


def test_a_curve_that_hardens_far_above_its_yield_shear_keeps_its_initial_stiffness():
    pushover = curve([0, 0.01, 0.02, 2], [0, 100, 105, 1095])
    assert (pushover.initial_stiffness, pushover.knee) == pytest.approx((10000, 0.02))


def test_a_straight_curve_never_yields():
    fit = curve([0.1, 0.2, 0.3], [100, 200, 300]).idealised(0.3)
    assert (fit.stiffness, fit.yield_shear) == (pytest.approx(1000), np.inf)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 100), st.integers(1, 100)), min_size=1, max_size=8), st.floats(0.05, 1))
def test_any_curve_keeps_its_area(steps, share):
    roof, shear = np.cumsum([0, 1, *(step for step, _ in steps)]), [0, 10, *(force for _, force in steps)]
    pushover = curve(roof, shear)
    fit = pushover.idealised(share * pushover.end)
    fine = np.linspace(0, fit.end, 20001)
    assert fit.stiffness > 0 and -1 <= fit.hardening <= 1
    if fit.hardening > -1:
        assert area(fit) == pytest.approx(np.trapezoid(np.interp(fine, roof, shear), fine), rel=0.01)


def test_signs_and_the_gravity_step_do_not_matter():
    floors = np.outer([0, 0.05, 0.3], [-0.4, 1])
    pushover = Pushover.of([0, -1000, -1200], [0.003, 0.007] - floors)
    assert pushover.shear.tolist() == [0, 1000, 1200]
    assert pushover.floors == pytest.approx(floors)


def test_a_curve_ends_where_the_roof_turns_back():
    pushover = curve([0, 0.01, 0.02, 0.015, -0.05], [0, 100, 200, 220, 240])
    assert (pushover.end, pushover.steps_dropped) == (0.02, 2)


@pytest.mark.parametrize(
    ("roof", "shear", "cause"),
    [([0.3, 0.05, 0], [1200, 1000, 0], "first to last"), ([0, 0], [0, 5], "No step"), ([0, 1], [0, 0], "No step")],
)
def test_what_is_no_curve_is_refused(roof, shear, cause):
    with pytest.raises(InputError, match=cause):
        curve(roof, shear)


@pytest.mark.parametrize("scale", [1, -0.02])
def test_participation_of_a_straight_mode(scale):
    # With φ = (1, 2, 3)/3 on equal masses, L = 2m and Σmφ² = 14m/9.
    assert participation(np.full(3, 10.0), scale * np.array([1, 2, 3])) == pytest.approx((9 / 7, 180 / 7))
