from itertools import islice

import numpy as np
import pytest
from scipy import signal

from catalog.records.starter import starter_records
from engine.errors import InputError, NotAchievedError
from engine.matching import TOLERANCE, husid_gap, match
from engine.matching.cost import cost_function
from engine.matching.descent import descend
from engine.matching.frame import Frame
from engine.matching.goal import goal_for
from engine.matching.shaping import resampled
from engine.motion import Motion
from engine.site.target import CodeSpectrum, TableSpectrum
from engine.spectra import psa
from engine.units import G

BA_DINH = CodeSpectrum(0.0976, "A")
SITE_STUDY = TableSpectrum((0, 0.1, 0.3, 0.5, 1, 2, 4), (0.1, 0.15, 0.3, 0.45, 0.15, 0.05, 0.012), pga_g=0.1)


@pytest.fixture(scope="module")
def seeds():
    """The shortest starter recording at each of two steps."""
    motions = [record.channels["H1"].motion for record in starter_records() if not record.is_artificial]
    usable = sorted((motion for motion in motions if motion.duration > 19), key=lambda motion: motion.npts)
    return {dt: next(motion for motion in usable if motion.dt == dt) for dt in (0.01, 0.02)}


def scipy_errors(motion, target, band, count=150):
    """|PSA/target − 1| by SciPy's own discretisation, at periods that were not fitted."""
    periods = np.exp(np.random.default_rng(0).uniform(*np.log(band), count))
    samples = np.r_[motion.acceleration, np.zeros(round(band[1] / motion.dt))]
    fine = np.interp(np.arange(0, samples.size - 1, 1 / 8), np.arange(samples.size), samples)
    peaks = []
    for omega in 2 * np.pi / periods:
        top, bottom, _ = signal.cont2discrete(([omega**2], [1, 0.1 * omega, omega**2]), motion.dt / 8, "foh")
        peaks.append(np.abs(signal.lfilter(top[0], bottom, fine)).max())
    return np.abs(peaks / target.acceleration(periods) - 1)


@pytest.mark.parametrize("dt", [0.01, 0.02])
def test_a_recording_fits_ba_dinh_and_stays_physical(seeds, dt):
    result = match(seeds[dt], BA_DINH, (0.05, 4))
    motion, errors = result.motion, scipy_errors(result.motion, BA_DINH, (0.05, 4))
    assert errors.mean() <= 0.01 and errors.max() <= 0.05
    assert result.misfit.mean == pytest.approx(errors.mean(), abs=0.002)
    assert result.misfit.worst >= errors.max() - 0.003
    assert motion.dt == 0.01 and motion.duration == pytest.approx(seeds[dt].duration)
    assert 1 <= motion.pga / BA_DINH.pga <= 1.1
    assert np.abs(motion.displacement()).max() <= 0.073
    for history in (motion.velocity(), motion.displacement()):
        assert abs(history[-1]) <= 1e-3 * np.abs(history).max()
    assert husid_gap(seeds[dt], motion) <= 0.1


@pytest.mark.parametrize(
    ("target", "band"),
    [
        (CodeSpectrum(0.02, "D"), (0.214, 2.14)),
        (CodeSpectrum(0.11, "C"), (0.7, 7)),
        (CodeSpectrum(0.11, "C", vertical=True), (0.05, 1)),
        (SITE_STUDY, (0.1, 2)),
    ],
    ids=["weak and narrow", "tall building", "vertical", "table"],
)
def test_other_targets(seeds, target, band):
    motion = match(seeds[0.02], target, band).motion
    errors = scipy_errors(motion, target, band, 60)
    assert errors.mean() <= 0.012 and errors.max() <= 0.07
    assert motion.pga >= target.pga


def test_frequency_matching_keeps_the_phases(seeds):
    seed, band = seeds[0.01], (0.1, 2)
    result = match(seed, BA_DINH, band, "frequency")
    assert scipy_errors(result.motion, BA_DINH, band, 60).max() <= 0.1
    before, after = (np.fft.rfft(motion.acceleration) for motion in (seed, result.motion))
    turned = np.abs(np.angle(after / before))
    assert np.average(turned, weights=np.abs(after) ** 2) < np.radians(10)  # unrelated phases differ by 90°


@pytest.mark.parametrize("rows", [150, 600])
def test_a_record_matched_to_its_own_spectrum_is_unchanged(seeds, rows):
    seed, periods = seeds[0.01], np.geomspace(0.05, 4, rows)
    own = TableSpectrum(tuple(periods), tuple(psa(seed, periods) / G), seed.pga / G)
    np.testing.assert_allclose(match(seed, own, (0.05, 4)).motion.acceleration, seed.acceleration, rtol=1e-12)


def test_a_matched_record_is_only_scaled_for_a_stronger_site(seeds):
    first = match(seeds[0.02], BA_DINH, (0.2, 2)).motion
    again = match(first, CodeSpectrum(2 * 0.0976, "A"), (0.2, 2))
    assert again.seed_factor == pytest.approx(2, rel=0.01)
    np.testing.assert_allclose(again.motion.acceleration, again.seed_factor * first.acceleration)


def test_an_impossible_target_is_not_accepted(seeds):
    comb = TableSpectrum((0.5, 0.51, 0.52, 0.53), (0.5, 0.05, 0.5, 0.05), pga_g=0.1)
    assert not TOLERANCE["time"].accepts(match(seeds[0.02], comb, (0.5, 0.53)).misfit)


def test_seeds_that_cannot_be_matched(seeds):
    with pytest.raises(NotAchievedError, match="silent"):
        match(Motion(np.zeros(2000), 0.01), BA_DINH, (0.05, 4))
    with pytest.raises(NotAchievedError, match="shorter than"):
        match(Motion(seeds[0.01].acceleration[:300], 0.01), BA_DINH, (0.05, 4))
    with pytest.raises(InputError, match="band"):
        match(seeds[0.01], BA_DINH, (4, 0.05))


@pytest.mark.parametrize(("dt", "new_dt"), [(0.02, 0.01), (0.01, 0.01), (0.001, 0.005)])
def test_resampling_follows_a_known_wave(dt, new_dt):
    def wave(times):
        return np.sin(2 * np.pi * 12 * times) * np.exp(-((times - 5) ** 2))

    motion = resampled(Motion(wave(np.arange(0, 10, dt)), dt), (0.05, 4))
    assert motion.dt == pytest.approx(new_dt)
    np.testing.assert_allclose(motion.acceleration, wave(motion.times()), atol=1e-6)


def test_the_gradient_agrees_with_finite_differences(seeds):
    seed, periods = seeds[0.01], np.geomspace(0.05, 4, 70)
    # Towards another record's goal, and too strong, so that every penalty is at work.
    goal = goal_for(Motion(seed.acceleration[::-1], seed.dt), CodeSpectrum(seed.pga / G / 3, "A"), (0.05, 4))
    cost = cost_function(goal, seed.scaled(0.3), periods, np.ones(70))
    direction = 1e-6 * np.random.default_rng(0).standard_normal(seed.npts)
    rise = cost(seed.acceleration + direction)[0] - cost(seed.acceleration - direction)[0]
    assert cost(seed.acceleration.copy())[1] @ direction == pytest.approx(rise / 2, rel=0.01)


def test_descent_finds_the_minimum_of_a_quadratic():
    stiffness = np.geomspace(1, 100, 20)

    def cost(x):
        return float(stiffness @ (x - 3) ** 2), 2 * stiffness * (x - 3)

    *_, last = islice(descend(np.zeros(20), cost, np.copy), 80)
    np.testing.assert_allclose(last, 3, atol=1e-4)


def test_cutting_a_frame_leaves_the_ground_at_rest_and_has_a_transpose():
    random, frame = np.random.default_rng(0), Frame(900, 0.01, 3)
    framed, gradient = random.standard_normal(frame.length) + 1, random.standard_normal(900)
    motion = Motion(frame.cut(framed), 0.01)
    ends = [*motion.acceleration[[0, -1]], motion.velocity()[-1], motion.displacement()[-1]]
    np.testing.assert_allclose(ends, 0, atol=1e-9)
    assert motion.acceleration @ gradient == pytest.approx(framed @ frame.uncut(gradient))


def test_matching_raises_no_hump_just_below_the_band():
    """Higher modes lie there. Without its ceiling, this record's spectrum doubles."""
    [record] = [record for record in starter_records() if record.name.endswith("KOBE_SHI")]
    target, periods = CodeSpectrum(0.1097, "C"), np.geomspace(0.1, 0.2, 30)
    matched = match(record.channels["H1"].motion, target, (0.214, 2.14)).motion
    assert (psa(matched, periods) / target.acceleration(periods)).max() <= 1.5


def test_a_quick_match_stops_sooner_and_still_within_tolerance(seeds):
    quick, close = (match(seeds[0.02], BA_DINH, (0.3, 2), closely=closely) for closely in (False, True))
    assert TOLERANCE["time"].accepts(quick.misfit) and quick.iterations < close.iterations
