import csv
from dataclasses import astuple

import numpy as np
import pytest
import pywt

from catalog.reference.wavelet_tables import wavelet_regression
from engine.compliance.criteria import Requirement
from engine.errors import InputError
from engine.generation import fourier, packets
from engine.generation.envelopes import Compound, Exponential
from engine.generation.fitting import fitted
from engine.generation.regression import PARAMETERS, Scenario
from engine.motion import Motion
from engine.signals.measures import correlation, husid, measure
from engine.site.target import CodeSpectrum
from engine.spectra import psa
from engine.units import G

PAPER_ENVELOPE = Compound(5, 25, 40.96)
PAPER_TARGET = CodeSpectrum(0.11 * 1.25, "D")
NEAR_M7 = Scenario(7, 10, 10, 400)


def values_of(parameters):
    return [*astuple(parameters.major), *astuple(parameters.minor), parameters.packet_energy, parameters.energy]


def test_envelopes_pass_through_their_stated_points():
    np.testing.assert_allclose(PAPER_ENVELOPE(np.array([0, 2.5, 5, 25, 40.96])), [0, 0.25, 1, 1, 0.1])
    np.testing.assert_allclose(Exponential(6, 30)(np.array([0, 6, 30.0])), [0, 1, 0.1])


@pytest.mark.parametrize("times", [(1, 4, 8), (5, 3, 30), (2, 20, 20), (2, 20, float("nan"))])
def test_envelopes_that_are_disordered_or_too_short_are_refused(times):
    with pytest.raises(InputError, match="--envelope"):
        Compound(*times)


def test_phase_differences_put_the_energy_where_the_envelope_is():
    strength = np.r_[np.zeros(500), np.ones(1000), np.zeros(2596)]
    energy = np.fft.irfft(np.exp(1j * fourier.random_phases(strength, np.random.default_rng(0)))) ** 2
    assert energy[400:1600].sum() > 0.85 * energy.sum()


def test_the_fourier_paper_example():
    band, random = (0.02, 5), np.random.default_rng(0)
    start = fourier.from_envelope(PAPER_ENVELOPE, PAPER_TARGET, band, random)
    assert np.abs(start.displacement()).max() < 0.2
    result = fitted(lambda attempt: start, Requirement("X", PAPER_TARGET, band), [], stationary=True)
    assert not result.faults and result.misfit.rms <= 0.03
    assert 20 <= measure(result.motion).t5_95_s <= 30
    wanted = husid(Motion(PAPER_ENVELOPE(start.times()), start.dt))
    assert np.abs(husid(result.motion) - wanted).max() < 0.08


def test_a_correlated_or_brief_draw_is_replaced_or_reported():
    requirement = Requirement("Y", PAPER_TARGET, (0.5, 1))
    first, second = (Motion(samples, 0.01) for samples in np.random.default_rng(0).standard_normal((2, 1500)))
    result = fitted([first, second].__getitem__, requirement, [first], matched=False)
    assert result.draws == 2 and abs(correlation(result.motion, first)) < 0.16
    [fault] = fitted(lambda attempt: first, requirement, [first], matched=False).faults
    assert "correlated" in fault.en
    brief = Motion(first.acceleration[:800], 0.01)
    [fault] = fitted(lambda attempt: brief, requirement, [], matched=False, stationary=True).faults
    assert "stationary" in fault.en


def test_the_median_energy_and_timing_by_hand():
    median, distance = wavelet_regression().median(NEAR_M7), np.log(np.hypot(10, 10))
    energy = -27.3997 - 2.58083 * 7 + 26.9971 * np.log(7) - 1.60989 * distance - 0.884991 * np.log(400)
    time = 1.95298 + 0.000567388 * np.exp(7) + 0.343824 * np.log(np.hypot(10, 1)) - 0.193663 * np.log(400)
    assert (median.energy, median.major.mean_time) == pytest.approx(np.exp([energy, time]))


def test_the_reference_medians(shared):
    with (shared / "tables" / "yamamoto_baker_medians.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 4
    for row in rows:
        median = wavelet_regression().median(Scenario(*(float(row[key]) for key in ("M", "Rrup", "Rhyp", "Vs30"))))
        assert values_of(median) == pytest.approx([float(row[name]) for name in PARAMETERS], rel=1e-4)


def test_residuals_have_the_published_spread_and_are_correlated():
    random = np.random.default_rng(0)
    drawn = np.array([values_of(wavelet_regression().draw(NEAR_M7, random)) for _ in range(1500)])
    logarithms = {name: np.log(np.abs(column)) for name, column in zip(PARAMETERS, drawn.T, strict=True)}
    assert logarithms["Eacc"].std() == pytest.approx(np.hypot(0.8486, 0.457588), rel=0.06)
    assert np.corrcoef(logarithms["Et_major"], logarithms["Et_minor"])[0, 1] > 0.7


def test_packets_land_in_their_cells_of_the_pywavelets_tree():
    coefficients = np.zeros((packets.BANDS, packets.WINDOWS))
    coefficients[37, 5] = 1
    tree = pywt.WaveletPacket(packets.add_packets(coefficients), "dmey", "periodization", packets.LEVEL)
    found = np.array([node.data for node in tree.get_level(packets.LEVEL, "freq")])
    guard = (found.shape[1] - packets.WINDOWS) // 2
    assert found[37, guard + 5] == pytest.approx(1, abs=0.03)


def test_the_groups_share_the_energy_and_follow_their_centroids():
    median, random = wavelet_regression().median(NEAR_M7), np.random.default_rng(0)
    major = np.mean([packets.major_energies(median, random) for _ in range(60)], axis=0)
    assert major.sum() == pytest.approx(0.7 * median.energy)
    assert packets.minor_energies(median, random).sum() == pytest.approx(0.3 * median.energy)
    frequencies = (np.arange(packets.BANDS) + 0.5) * packets.BAND_HZ
    assert np.average(frequencies, weights=major.sum(axis=1)) == pytest.approx(median.major.mean_frequency, rel=0.06)


@pytest.mark.parametrize("scenario", [NEAR_M7, Scenario(4.5, 0, 0, 2500), Scenario(8.5, 300, 500, 100)])
def test_samples_hold_the_energy_and_start_and_end_at_rest(scenario):
    random = np.random.default_rng(0)
    for _ in range(5):
        parameters = wavelet_regression().draw(scenario, random)
        motion = packets.simulate(parameters, random)
        assert ((motion.acceleration / G) ** 2).sum() * motion.dt == pytest.approx(parameters.energy)
        assert np.abs(motion.acceleration[:20]).max() < 0.05 * motion.pga
        assert abs(motion.displacement()[-1]) < 1e-3 * np.abs(motion.displacement()).max()


def test_the_long_duration_is_the_model_s_own():
    """Times drawn from the two published distributions, with no grid and no wavelet, last as the samples do."""
    median, random = wavelet_regression().median(Scenario(6.2, 11, 15, 800)), np.random.default_rng(0)
    centre, covariance = median.minor.lognormal()
    slope = covariance[0, 1] / covariance[1, 1]
    spread, times = np.sqrt(covariance[0, 0] - slope * covariance[0, 1]), []
    for group, deviations, count in ((median.major, 1, 70_000), (median.minor, 2, 30_000)):
        ln_t, ln_f = random.multivariate_normal(*group.lognormal(), 2 * count).T
        times += np.exp(ln_t[ln_t < centre[0] + slope * (ln_f - centre[1]) + deviations * spread])[:count].tolist()
    published = np.ptp(np.percentile(times, (5, 95)))
    assert 13 < published < 15 and packets.expected_duration(median) == pytest.approx(published, rel=0.1)
    made = [measure(packets.simulate(median, random)).t5_95_s for _ in range(20)]
    assert np.median(made) == pytest.approx(published, rel=0.15)
    assert packets.expected_duration(packets.lasting(median, 7.5)) == pytest.approx(7.5, rel=0.05)


def test_the_median_spectrum_is_near_an_nga_model():
    pygmm = pytest.importorskip("pygmm")
    periods, random = np.array([0.1, 0.2, 0.5, 1, 2, 3]), np.random.default_rng(0)
    drawn = (wavelet_regression().draw(Scenario(7, 30, 30, 400), random) for _ in range(200))
    median = np.median([psa(packets.simulate(each, random), periods) for each in drawn], axis=0) / G
    model = pygmm.BooreStewartSeyhanAtkinson2014(pygmm.Scenario(mag=7, dist_jb=30, v_s30=400, mechanism="U"))
    assert np.abs(np.log(median / model.interp_spec_accels(periods))).max() <= np.log(1.5)


def test_scenarios_outside_the_model():
    assert not NEAR_M7.warnings
    assert len(Scenario(5.5, 150, 150, 800).warnings) == 3
    with pytest.raises(InputError, match="less than --rrup"):
        Scenario(6.2, 20, 15, 400)
