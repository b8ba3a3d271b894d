import numpy as np
import pytest

from engine.motion import Motion
from engine.signals.noise import noise_length, usable_band
from engine.signals.processing import Processing, process
from engine.spectra import psa

DT = 0.01
TIMES = np.arange(0, 80, DT)
FREQUENCIES = np.fft.rfftfreq(TIMES.size, DT)
ONSET_S = 25


def source_shape(frequencies):
    """An omega-square source with its corner at 1 Hz, and the site's decay."""
    return frequencies**2 / (1 + frequencies**2) * np.exp(-np.pi * 0.06 * frequencies)


def earthquake(seed):
    since = np.maximum(TIMES - ONSET_S, 0)
    windowed = np.random.default_rng(seed).standard_normal(TIMES.size) * since * np.exp(-since / 3)
    spectrum = np.fft.rfft(windowed)
    return np.fft.irfft(spectrum / np.sqrt(np.mean(np.abs(spectrum) ** 2)) * source_shape(FREQUENCIES)) / DT


def with_noise(samples, level, seed):
    """White noise whose Fourier amplitude over the shaking's 55 s is `level`."""
    noise = np.random.default_rng(100 + seed).standard_normal(TIMES.size) * level / np.sqrt(DT * (80 - ONSET_S))
    return Motion(samples + noise + 0.02, DT)


@pytest.mark.parametrize("level", [0.01, 0.04])
def test_the_corners_are_where_the_known_signal_meets_the_known_noise(level):
    clear = FREQUENCIES[np.hypot(source_shape(FREQUENCIES), level) >= 3 * level]
    bands = []
    for seed in range(5):
        clean = earthquake(seed)
        raw = with_noise(clean, level, seed)
        noise_s = noise_length([raw])
        assert 0.85 * ONSET_S < noise_s < ONSET_S
        bands.append(band := usable_band(raw, noise_s, Processing()))
        steps = Processing(highpass_hz=band.highpass_hz, lowpass_hz=band.lowpass_hz)
        periods = np.geomspace(0.1, steps.usable_period_s / 2, 20)
        assert psa(process(raw, steps), periods) == pytest.approx(psa(Motion(clean, DT), periods), rel=0.15)
    # 22 s of noise hold only a few cycles at the lower corner, so one estimate of it scatters by a third.
    assert np.median([band.highpass_hz for band in bands]) == pytest.approx(clear[0], rel=1 / 3)
    assert np.median([band.lowpass_hz for band in bands]) == pytest.approx(max(clear[-1], 15), rel=0.1)


def test_without_noise_before_the_shaking_the_spectrum_tells():
    raw = with_noise(earthquake(1), 0.04, 1)
    triggered = Motion(raw.acceleration[round((ONSET_S + 0.5) / DT) :], DT)
    assert noise_length([triggered]) == noise_length([Motion(np.pad(triggered.acceleration - 0.02, 999), DT)]) == 0
    band = usable_band(triggered, 0, Processing())
    assert band.highpass_reason == "shape" and 0.15 < band.highpass_hz < 0.45


def test_a_tilt_during_the_shaking_raises_the_corner():
    raw = with_noise(earthquake(2), 0.0005, 2)
    tilted = Motion(raw.acceleration + 0.02 * (TIMES > ONSET_S + 4), DT)
    level, raised = (usable_band(each, 22, Processing()) for each in (raw, tilted))
    assert raised.highpass_hz > 2 * level.highpass_hz


def test_noise_alone_a_dead_channel_and_a_snippet_have_no_band():
    assert usable_band(with_noise(0 * TIMES, 0.01, 0), 20, Processing()) is None
    assert usable_band(Motion(0 * TIMES, DT), 0, Processing()) is None
    assert usable_band(Motion(earthquake(0)[2600:2660], DT), 0, Processing()) is None
