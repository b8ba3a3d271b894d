import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from catalog.formats.detect import read_file
from catalog.formats.files.folders import load_source
from engine.errors import InputError
from engine.motion import Motion
from engine.spectra import psa, response_spectrum, rotd
from engine.units import G


def history(acceleration, dt, period, damping):
    """ω²u by SciPy, at 200 points a cycle and at least 4 a step, with a period of rest at the end."""
    parts = max(4, int(np.ceil(200 * dt / period)))
    padded = np.r_[0, acceleration, np.zeros(int(period / dt / np.sqrt(1 - damping**2)) + 2)]
    fine = np.interp(np.arange((padded.size - 1) * parts + 1) / parts, np.arange(padded.size), padded)
    step = 2 * np.pi / period * dt / parts
    numerator, denominator, _ = signal.cont2discrete(([-1], [1, 2 * damping, 1]), step, "foh")
    return signal.lfilter(numerator[0], denominator, fine)


def shaking(seed, count=600):
    return np.random.default_rng(seed).standard_normal(count) * np.hanning(count + 40)[40:]


@pytest.mark.parametrize("damping", [0, 0.05, 0.3])
def test_a_sudden_load_overshoots_as_the_closed_form_says(damping):
    # The load ends slowly, so that only its start sets the oscillator swinging.
    load = np.r_[np.ones(20_000), np.linspace(1, 0, 200_000)]
    expected = 1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    assert response_spectrum(load, 1e-4, [0.2, 0.5], damping) == pytest.approx(expected, rel=5e-4)


def test_resonance_reaches_half_the_inverse_of_damping():
    wave = np.sin(2 * np.pi * np.arange(20_000) * 0.002)
    assert response_spectrum(wave, 0.002, [1.0]) == pytest.approx(10, rel=5e-4)


def test_the_peak_after_an_impulse_comes_once_the_record_has_ended():
    periods = np.array([2.0, 10.0, 100.0])
    assert response_spectrum([0, 100, 0], 0.01, periods, 0) == pytest.approx(2 * np.pi / periods, rel=2e-4)


def test_a_rigid_oscillator_follows_the_ground():
    samples = shaking(1)
    assert response_spectrum(samples, 0.01, [0, 1e-6]) == pytest.approx(np.abs(samples).max(), rel=1e-3)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.floats(-0.5, 3), st.sampled_from([0, 0.01, 0.05, 0.2, 0.7]), st.integers(-9, 9))
def test_any_oscillator_agrees_with_scipy(seed, log_steps, damping, log_scale):
    samples, period = shaking(seed) * 10.0**log_scale, 0.01 * 10**log_steps
    expected = np.abs(history(samples, 0.01, period, damping)).max()
    assert response_spectrum(samples, 0.01, [period], damping) == pytest.approx(expected, rel=1e-3, abs=0)


def test_a_long_finely_sampled_record_loses_nothing_to_single_precision():
    coarse = shaking(2, 3000)
    fine = np.interp(np.arange(3001 * 100) / 100, np.arange(3002), np.r_[0, coarse, 0])
    periods = np.geomspace(0.5, 20, 40)
    assert response_spectrum(fine, 2e-4, periods) == pytest.approx(response_spectrum(coarse, 0.02, periods), rel=6e-4)


@pytest.mark.parametrize("ratio", [1, 0.1, 0])
@pytest.mark.parametrize("damping", [0, 0.05])
def test_rotd_agrees_with_rotating_whole_histories(ratio, damping):
    first, second = shaking(3), 0.4 * shaking(3) + ratio * shaking(4)
    periods, angles = np.geomspace(0.01, 10, 12), np.radians(np.arange(180))
    turns = np.column_stack([np.cos(angles), np.sin(angles)])
    orbits = ([history(samples, 0.01, period, damping) for samples in (first, second)] for period in periods)
    expected = np.percentile([np.abs(turns @ orbit).max(axis=1) for orbit in orbits], [50, 84, 100], axis=1)
    found = rotd(Motion(first, 0.01), Motion(second, 0.01), periods, [50, 84, 100], damping)
    assert found == pytest.approx(expected, rel=1e-3)


def test_silence_has_no_response():
    silence = Motion(np.zeros(100), 0.01)
    assert not psa(silence, [0, 0.01, 1]).any()
    assert not rotd(silence, silence, [0.01, 1]).any()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0, np.nan], 0.01, [1]), "Sample 2"),
        (([0, 1], 0, [1]), "dt"),
        (([0, 1], 0.01, [-1]), "Periods"),
        (([0, 1], 0.01, [1], 5), "fraction"),
        (([[0, 1], [1, 0]], 0.01, [1]), "one series"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        response_spectrum(*arguments)


def published(shared, name):
    with (shared / "records" / "published" / name).open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            spectrum = {float(key): float(value) for key, value in row.items() if key[0].isdigit() and float(key) <= 10}
            yield row, list(spectrum), np.array(list(spectrum.values()))


def peer_motion(shared, name):
    return read_file(load_source(shared / "records" / "peer" / name)).channels[0].motion


def test_peers_own_spectra_are_reproduced(shared):
    rows = published(shared, "peer_psa_5pct_g.csv")
    errors = np.concatenate([psa(peer_motion(shared, row["file"]), t) / G / theirs - 1 for row, t, theirs in rows])
    assert errors.size > 10_000
    assert np.mean(np.abs(errors) <= 0.02) >= 0.99


def test_peers_own_rotd50_is_reproduced(shared):
    with (shared / "records" / "peer" / "metadata.csv").open(encoding="utf-8") as file:
        files = {(row["rsn"], row["role"]): row["file"] for row in csv.DictReader(file)}
    errors = np.concatenate(
        [
            rotd(*(peer_motion(shared, files[row["rsn"], role]) for role in ("H1", "H2")), periods)[0] / G / theirs - 1
            for row, periods, theirs in published(shared, "peer_rotd50_5pct_g.csv")
        ]
    )
    assert errors.size > 5_000
    assert np.mean(np.abs(errors) <= 0.02) >= 0.99
