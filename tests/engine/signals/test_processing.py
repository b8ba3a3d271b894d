import numpy as np
import pytest
from scipy import signal

from catalog.records.starter import starter_records
from engine.errors import InputError
from engine.motion import Motion
from engine.signals import quality
from engine.signals.processing import Processing, process
from engine.spectra import psa

TIMES = np.arange(20_000) * 0.01
UNTOUCHED = {"baseline": None, "taper": 0}


@pytest.fixture(scope="module")
def recordings():
    return [
        each.motion for record in starter_records() if not record.is_artificial for each in record.channels.values()
    ]


@pytest.mark.parametrize("frequency", [0.25, 0.5, 2, 10, 20])
def test_the_filter_has_butterworths_gain_and_no_phase(frequency):
    wave = np.sin(2 * np.pi * frequency * TIMES + 0.3)
    filtered = process(Motion(wave, 0.01), Processing(highpass_hz=0.5, lowpass_hz=10, **UNTOUCHED)).acceleration
    gain = 1.0
    for kind, corner in (("highpass", 0.5), ("lowpass", 10)):
        gain *= abs(signal.freqs(*signal.butter(4, corner, kind, analog=True), [frequency])[1][0])
    lead = (filtered.size - wave.size) // 2
    np.testing.assert_allclose(filtered[lead + 5000 : lead + 15_000], gain * wave[5000:15_000], atol=1e-4)


def test_the_baseline_removes_a_polynomial_of_its_degree():
    trend = 0.3 - 0.01 * TIMES + 1e-4 * TIMES**2
    assert process(Motion(trend, 0.01), Processing(baseline=2, taper=0)).pga < 1e-12
    assert process(Motion(trend, 0.01), Processing(baseline=1, taper=0)).pga > 0.1


def test_trimming_keeps_both_ends_and_the_taper_starts_from_zero():
    trimmed = process(Motion(TIMES, 0.01), Processing(10, 30, **UNTOUCHED)).acceleration
    np.testing.assert_allclose(trimmed, TIMES[1000:3001])
    tapered = process(Motion(np.ones(1000), 0.01), Processing(baseline=None, taper=0.1)).acceleration
    np.testing.assert_allclose(tapered[[0, 50, 100, 500, -51, -1]], [0, 0.5, 1, 1, 0.5, 0], atol=1e-12)


@pytest.mark.parametrize("dt", [0.004, 0.02])
def test_resampling_keeps_what_the_step_holds_and_aliases_nothing(dt):
    too_fast = np.sin(2 * np.pi * 40 * TIMES) * (dt > 0.01)
    result = process(Motion(np.sin(2 * np.pi * 3 * TIMES) + too_fast, 0.01), Processing(dt_s=dt, **UNTOUCHED))
    np.testing.assert_allclose(
        result.acceleration[200:-200], np.sin(2 * np.pi * 3 * result.times())[200:-200], atol=1e-3
    )


def test_a_drifting_record_gets_its_spectrum_back_and_comes_to_rest(recordings):
    true = recordings[0]
    raw = Motion(true.acceleration + 0.05 + 0.03 * (true.times() > 12), true.dt)
    steps = Processing(highpass_hz=0.15)
    result, periods = process(raw, steps), np.geomspace(0.05, 2, 30)
    assert quality.drifts(raw) and not quality.drifts(result)
    np.testing.assert_allclose(psa(result, periods), psa(true, periods), rtol=0.03)
    assert abs(result.displacement()[-1]) < 0.02 * np.abs(result.displacement()).max()


@pytest.mark.parametrize(
    ("steps", "option"),
    [
        ({"lowpass_hz": 50}, "--lowpass"),
        ({"highpass_hz": 5, "lowpass_hz": 2}, "--lowpass"),
        ({"highpass_hz": float("nan")}, "--highpass"),
        ({"start_s": 500}, "--trim"),
        ({"start_s": 5, "end_s": 2}, "--trim"),
        ({"dt_s": 0.0100003}, "--resample"),
    ],
)
def test_impossible_steps_name_their_option(steps, option):
    with pytest.raises(InputError, match=option):
        process(Motion(np.sin(TIMES), 0.01), Processing(**steps))


def test_published_recordings_are_not_flagged_but_their_spoilt_copies_are(recordings):
    spoilers = {
        quality.is_clipped: lambda motion: np.clip(motion.acceleration, -0.5 * motion.pga, 0.5 * motion.pga),
        quality.drifts: lambda motion: motion.acceleration + 0.01 * motion.pga,
        quality.starts_late: lambda motion: motion.acceleration[np.abs(motion.acceleration).argmax() - 10 :],
    }
    for test, spoil in spoilers.items():
        assert not any(map(test, recordings)), test.__name__
        assert np.mean([test(Motion(spoil(motion), motion.dt)) for motion in recordings]) >= 0.9, test.__name__


@pytest.mark.parametrize(
    ("factor", "plausible"), [(1, True), (100, False), (981, False), (1 / 100, False), (1 / 981, False)]
)
def test_a_wrong_unit_is_implausible(factor, plausible):
    assert quality.is_plausible_peak(2.0 * factor, 6.5, 20) is plausible
