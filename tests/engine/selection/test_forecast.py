"""The forecast of a draw's spectrum, against the spectrum of its samples."""

import numpy as np

from catalog.reference.amplitude_tables import amplitude_model
from engine.simulation.forecast import forecast_spectra, scatter_of
from engine.simulation.scenario import Scenario
from engine.simulation.synthesis import simulate
from engine.site.duration import median_duration
from engine.spectra import psa


def test_the_forecast_follows_each_draw():
    model, scenario, periods = amplitude_model(), Scenario(6.2, 20, 255), np.array([0, 0.1, 0.3, 1, 3, 8])
    scatter, stretches = scatter_of(0, range(24))
    forecast = forecast_spectra(
        model.horizontal(scenario) + scatter, stretches * median_duration(6.2, 20, 255), periods
    )
    drawn = np.log([psa(simulate(model, scenario, 1, 0, index)["H1"], periods) for index in range(24)])
    residuals = drawn - np.log(forecast)
    assert np.abs(residuals.mean(axis=0)).max() < 0.25
    assert residuals.std(axis=0).mean() < 0.6 * drawn.std(axis=0).mean()
