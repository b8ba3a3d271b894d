"""The phase-difference method of Đinh Văn Thuật (2011): a motion near the target, ready to be polished."""

import math

import numpy as np
from scipy import fft

from engine.generation.envelopes import Envelope
from engine.matching.frame import Frame, high_pass, moving_average
from engine.matching.shaping import resampled
from engine.motion import Floats, Motion
from engine.periods import Band, log_periods
from engine.site.target import Target
from engine.spectra import psa

_STEP_S = 0.01
_PASSES = 6
_PERIODS_PER_DECADE = 64
_WIDEST_BAND_S = (0.04, 4.0)
_CORNER_OVER_BAND = 1.6
_SMOOTHING_S = 1.5


def from_envelope(envelope: Envelope, target: Target, band: Band, random: np.random.Generator) -> Motion:
    """A motion whose phase differences are drawn from a distribution shaped like the envelope."""
    grid = resampled(Motion(np.zeros(round(envelope.td_s / _STEP_S) + 1), _STEP_S), band)
    strength = envelope(grid.times())
    return _iterated(random_phases(strength, random), strength, grid.dt, target, band)


def from_recording(recording: Motion, first_phase: float, target: Target, band: Band) -> Motion:
    """A motion with the recording's phases, all advanced by `first_phase`, and with its running RMS as envelope."""
    recording = resampled(recording, band)
    centred = recording.acceleration - recording.acceleration.mean()
    strength = np.sqrt(_running_power(centred, recording.dt))
    return _iterated(np.angle(fft.rfft(centred)) + first_phase, strength, recording.dt, target, band)


def random_phases(strength: Floats, random: np.random.Generator) -> Floats:
    """φ(k + 1) = φ(k) − 2π·t/td, with each t drawn from the envelope. A positive sign would run time backwards."""
    arrivals = np.searchsorted(np.cumsum(strength) / strength.sum(), random.random(strength.size // 2 + 1))
    return np.asarray(2 * np.pi * (random.random() - np.cumsum(arrivals) / strength.size))


def _iterated(phases: Floats, strength: Floats, dt: float, target: Target, band: Band) -> Motion:
    """Multiply the amplitudes by target/actual a few times. That smears the energy, so the envelope is put back."""
    # A narrow band would leave a narrow-band signal, unlike any earthquake: follow as much of the target as there is.
    low, high = _shaped_band(target, band)
    periods = log_periods((max(low, 2 * dt), high), _PERIODS_PER_DECADE)
    levels = target.acceleration(periods)
    frame = Frame(strength.size, dt, _CORNER_OVER_BAND * high)

    def along(frequencies: Floats, values: Floats) -> Floats:
        return np.asarray(np.interp(-np.log(np.maximum(frequencies, 1e-9)), np.log(periods), values))

    frequencies = fft.rfftfreq(strength.size, dt)
    amplitudes = along(frequencies, _amplitudes(periods, levels, target.pga))
    amplitudes *= high_pass(frequencies, _CORNER_OVER_BAND * high) / np.maximum(frequencies * periods[0], 1) ** 2
    samples = fft.irfft(amplitudes * np.exp(1j * phases), strength.size)
    wanted_power = _running_power(strength, dt)
    for _ in range(_PASSES):
        samples = samples * np.sqrt(wanted_power / _running_power(samples, dt))
        gain = along(frame.frequencies, levels / psa(Motion(samples, dt), periods))
        # Multiplying by the envelope brings back the long periods that make the ground drift.
        gain *= high_pass(frame.frequencies, _CORNER_OVER_BAND * high)
        samples = frame.cut(frame.invert(frame.transform(samples) * gain))
    return Motion(samples, dt)


def _shaped_band(target: Target, band: Band) -> Band:
    first, last = (0, math.inf) if target.kind == "code" else (target.periods_s[0], target.periods_s[-1])
    return min(band[0], max(first, _WIDEST_BAND_S[0])), max(band[1], min(last, _WIDEST_BAND_S[1]))


def _amplitudes(periods: Floats, levels: Floats, pga: float) -> Floats:
    """Fourier amplitudes go as Se·√T, less the part of Se that a stiff oscillator takes from slower waves."""
    resonant = np.where(periods < periods[levels.argmax()], np.maximum(levels**2 - pga**2, 0.01 * levels**2), levels**2)
    return np.asarray(np.sqrt(resonant * periods))


def _running_power(samples: Floats, dt: float) -> Floats:
    squares = samples**2
    return np.asarray(moving_average(squares / squares.mean(), _SMOOTHING_S / dt) + 1e-6)
