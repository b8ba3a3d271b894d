from dataclasses import astuple

import numpy as np
import pytest

from engine.motion import Motion
from engine.signals.measures import correlation, fourier_amplitude, husid, measure
from engine.spectra import psa
from engine.units import G

TIMES = np.arange(20_001) * 0.001


def test_a_cosine_has_its_closed_forms():
    peak, omega, duration = 2.0, 2 * np.pi * 2, 20
    motion = Motion(peak * np.cos(omega * TIMES), 0.001)
    expected = {
        "pga_g": peak / G,
        "pgv_cm_s": 100 * peak / omega,
        "pgd_cm": 200 * peak / omega**2,
        "arias_m_s": np.pi / (2 * G) * peak**2 / 2 * duration,
        "t5_95_s": 0.9 * duration,
        "t5_75_s": 0.7 * duration,
        "a_rms_g": peak / 2**0.5 / G,
        "cav_m_s": 2 / np.pi * peak * duration,
        "stationary_s": duration,
    }
    found = measure(motion)
    assert {name: getattr(found, name) for name in expected} == pytest.approx(expected, rel=1e-3)
    assert husid(motion)[::5000] == pytest.approx([0, 0.25, 0.5, 0.75, 1])
    frequencies, amplitudes = fourier_amplitude(motion)
    assert frequencies[amplitudes.argmax()] == pytest.approx(2, abs=0.02)
    assert np.trapezoid(amplitudes**2, frequencies) == pytest.approx(peak**2 * duration / 4, rel=1e-3), "Parseval"


def test_the_mean_period_weighs_each_tone_by_its_power():
    tones = (np.sin(2 * np.pi * TIMES) + 2 * np.sin(10 * np.pi * TIMES)) * np.hanning(TIMES.size)
    assert measure(Motion(tones, 0.001)).mean_period_s == pytest.approx((1 * 1 + 4 * 0.2) / 5, rel=1e-3)


def test_housner_intensity_from_the_stored_grid_equals_a_fine_integral():
    motion = Motion(np.random.default_rng(0).standard_normal(2000) * np.hanning(2000), 0.01)
    periods = np.linspace(0.1, 2.5, 2000)
    exact = 100 * np.trapezoid(psa(motion, periods) * periods / (2 * np.pi), periods)
    assert measure(motion).housner_cm == pytest.approx(exact, rel=2e-3)


def test_the_stationary_part_is_where_a_third_of_the_peak_is_passed():
    triangle = Motion(1 - np.abs(TIMES / 10 - 1), 0.001)
    assert measure(triangle).stationary_s == pytest.approx(20 * 2 / 3, abs=0.003)


def test_correlation_is_the_cosine_of_a_phase_shift_whatever_the_steps():
    first, second = Motion(np.sin(2 * np.pi * TIMES), 0.001), Motion(np.sin(2 * np.pi * TIMES[::5] + 1), 0.005)
    assert correlation(first, second) == pytest.approx(np.cos(1), abs=1e-3)


def test_silence_measures_zero():
    assert set(astuple(measure(Motion(np.zeros(100), 0.01)))) == {0}
