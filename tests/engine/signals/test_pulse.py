import numpy as np
import pytest
import pywt

from catalog.records.starter import starter_records
from engine.motion import Motion
from engine.signals.pulse import largest_pulse, pulse_period

DT = 0.01
TIMES = np.arange(0, 60, DT)


def from_velocity(velocity):
    return Motion(np.gradient(velocity, DT), DT)


def wavelet(period, start, pgv):
    _, shape, positions = pywt.Wavelet("db4").wavefun(level=10)
    scale = period * pywt.central_frequency("db4")
    return pgv * np.interp((TIMES - start) / scale, positions, shape) / np.abs(shape).max()


def shaking(pgv, seed=0):
    velocity = np.convolve(np.random.default_rng(seed).standard_normal(TIMES.size), np.hanning(30), "same")
    velocity *= np.sin(np.pi * TIMES / 60) ** 2
    return pgv * velocity / np.abs(velocity).max()


@pytest.mark.parametrize("period", [0.6, 2.0, 7.0])
def test_a_pulse_in_weaker_shaking_is_found_with_its_period(period):
    assert pulse_period([from_velocity(wavelet(period, 5, 0.8) + shaking(0.05))]) == pytest.approx(period, rel=0.03)


def test_each_of_the_three_conditions_can_fail_alone():
    weak = largest_pulse(from_velocity(wavelet(2, 5, 0.25)))
    late = largest_pulse(from_velocity(wavelet(4, 38, 1.0) + shaking(0.4) * (TIMES < 38)))
    assert weak.indicator > 0.99 and weak.arrives_early and not weak.is_pulse_like
    assert late.indicator > 0.85 and not late.arrives_early and not late.is_pulse_like
    assert largest_pulse(from_velocity(shaking(0.8))).indicator < 0.01


def test_snippets_and_silence_have_no_pulse():
    assert pulse_period([Motion(np.zeros(100), DT)]) is None
    assert largest_pulse(Motion([0.0, 90.0], DT)).pgv == pytest.approx(0.45)


def test_the_near_field_flags_of_fema_p695():
    """They were set on the fault-normal component, which is H1."""
    near = [record for record in starter_records() if "FEMA P-695 near-field" in record.collections]

    def agreeing(*roles):
        periods = [pulse_period([record.channels[role].motion for role in roles]) for record in near]
        return sum((period is not None) == record.metadata.pulse for period, record in zip(periods, near, strict=True))

    assert (len(near), agreeing("H1"), agreeing("H1", "H2")) == (28, 26, 23)
