"""Against other programs, and against the models and recordings that the simulation was not fitted to."""

import numpy as np
import pygmm
import pytest
from pyrvt.motions import RvtMotion

from benchmarks.ground_motion_models import NOT_FITTED, ln_medians, ln_spectra, predicted
from benchmarks.simulation import PERIODS, draws, residuals, t5_95
from catalog.reference.amplitude_tables import amplitude_model
from engine.simulation.amplitudes import FREQUENCIES_HZ
from engine.simulation.scenario import Scenario
from engine.site.duration import median_duration
from engine.units import G

SCENARIOS = [
    Scenario(5, 10, 180),
    Scenario(5, 100, 360),
    Scenario(5.5, 15, 760),
    Scenario(6.2, 11, 255),
    Scenario(6, 100, 760),
    Scenario(7, 90, 180),
    Scenario(7.5, 3, 180),
    Scenario(7.5, 30, 760),
]
TO_5_S = PERIODS[PERIODS <= 5]
each_scenario = pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda each: str(tuple(vars(each).values())))


@each_scenario
def test_the_published_models_are_evaluated_as_pygmm_does(scenario):
    model, theirs = amplitude_model(), predicted(pygmm.BaylessAbrahamson2019, scenario)
    inside = FREQUENCIES_HZ >= 0.1
    wanted = np.interp(FREQUENCIES_HZ[inside], theirs.freqs, theirs.ln_eas) + np.log(G)
    np.testing.assert_allclose(model.published(scenario)[inside], wanted, atol=0.03)

    rock = predicted(pygmm.BaylessAbrahamson2019, Scenario(scenario.magnitude, scenario.rrup_km, 1000))
    pga = np.exp(1.238 + 0.846 * rock.ln_eas[rock.IDX_5Hz])
    wanted = predicted(pygmm.GulerceAbrahamson2011, scenario, pga_ref=pga).interp_ratio(1 / FREQUENCIES_HZ[inside])
    np.testing.assert_allclose(model.vertical_ratio(scenario)[inside], np.log(wanted), atol=0.03)


@each_scenario
def test_medians_durations_and_scatter(scenario):
    made = draws(scenario, 40, 2)
    spectra = ln_spectra(made, TO_5_S)
    excess = np.median(spectra.mean(axis=1), axis=0) - ln_medians(NOT_FITTED, scenario, TO_5_S).mean(axis=0)
    assert np.abs(excess).max() <= np.log(1.6)
    assert 0.5 < spectra[:, 0].std(axis=0).mean() < 0.8
    assert np.median([t5_95(draw["H1"]) for draw in made]) == pytest.approx(median_duration(**vars(scenario)), rel=0.15)


def test_the_spectrum_of_the_samples_is_that_of_random_vibration_theory():
    # The theory knows one duration, which is that of the middle bands.
    scenario, periods = Scenario(6.5, 30, 400), np.array([0.3, 0.5, 1, 2])
    frequencies = np.geomspace(0.01, 50, 1000)
    amplitudes = np.exp(np.interp(np.log(frequencies), np.log(FREQUENCIES_HZ), amplitude_model().horizontal(scenario)))
    theory = RvtMotion(frequencies, amplitudes / G, median_duration(6.5, 30, 400), "BJ84").calc_osc_accels(1 / periods)
    np.testing.assert_allclose(np.exp(ln_spectra(draws(scenario, 40, 2), periods).mean(axis=(0, 1))), theory, rtol=0.15)


@pytest.mark.parametrize("scenario", [Scenario(6.5, 5, 255), Scenario(6, 60, 800)], ids=("near", "far"))
def test_verticals_stand_to_horizontals_as_published(scenario):
    spectra = ln_spectra(draws(scenario, 40, 3), TO_5_S).mean(axis=0)
    wanted = np.interp(1 / TO_5_S, FREQUENCIES_HZ, amplitude_model().vertical_ratio(scenario))
    assert np.abs(spectra[2] - spectra[:2].mean(axis=0) - wanted).max() < np.log(1.35)


def test_the_reference_recordings(shared):
    found = list(residuals(shared / "records" / "peer", triplets=2))
    assert len(found) == 393
    for roles in (("H1", "H2"), ("V",)):
        own = [each for each in found if each.role in roles]
        assert np.abs(np.nanmean([each.spectrum for each in own], axis=0)).max() <= 0.35
        assert abs(np.mean([each.duration for each in own])) <= np.log(1.5)
