"""The changes that each method may make. Each turns a gradient into a correction, by a symmetric linear map."""

from collections.abc import Callable

import numpy as np
from scipy import fft

from engine.matching.frame import Frame, high_pass, moving_average
from engine.matching.goal import Goal
from engine.matching.shaping import envelope
from engine.motion import Floats, Motion

Correction = Callable[[Floats], Floats]

_CORNER_OVER_BAND = 1.8
_SMOOTHING_HZ = 0.3
_ONSET_SHARE = 0.005  # of the energy


def wavelet_correction(motion: Motion, goal: Goal) -> Correction:
    """Wavelets at the oscillators' peaks, confined to the band and to the time of shaking."""
    frame, gain = _band_filter(motion, goal)
    weight = np.zeros(frame.length)
    # The envelope is smoothed, so by itself it would let wavelets in ahead of the first waves.
    onset = np.clip(goal.husid / _ONSET_SHARE, 1e-4, 1) ** 0.25
    weight[: motion.npts] = np.sqrt(envelope(motion, goal.husid)) * onset

    def correct(gradient: Floats) -> Floats:
        wavelets = frame.invert(frame.transform(frame.uncut(gradient)) * gain)
        return frame.cut(frame.invert(frame.transform(wavelets * weight) * gain))

    return correct


def amplitude_correction(motion: Motion, goal: Goal) -> Correction:
    """Changes of the Fourier amplitudes alone."""
    frame, gain = _band_filter(motion, goal)
    spectrum = fft.rfft(motion.acceleration)
    amplitudes, phases = np.abs(spectrum), np.exp(1j * np.angle(spectrum))
    usual = moving_average(amplitudes, _SMOOTHING_HZ * motion.duration)
    # A small amplitude changes little, so that it seldom passes through zero, which would reverse its phase.
    weight = np.minimum(amplitudes / np.maximum(usual, 1e-12), 1) ** 2

    # Such a change does not fade at the record's ends, so it is filtered afterwards, or the ground would drift.
    def correct(gradient: Floats) -> Floats:
        filtered = frame.invert(frame.transform(frame.uncut(gradient)) * gain)[: motion.npts]
        change = fft.irfft((fft.rfft(filtered) * phases.conj()).real * weight * phases, motion.npts)
        return frame.cut(frame.invert(frame.transform(change) * gain))

    return correct


def _band_filter(motion: Motion, goal: Goal) -> tuple[Frame, Floats]:
    """A gain shaped like the Fourier amplitudes of a matched motion, Se·√T, so that all periods converge alike."""
    low, high = goal.band
    corner = _CORNER_OVER_BAND * high
    frame = Frame(motion.npts, motion.dt, corner)
    periods = 1 / np.maximum(frame.frequencies, 1e-9)
    inside = np.clip(periods, low, high)
    gain = goal.target.acceleration(inside) * np.sqrt(inside) * np.minimum(periods / low, 1) ** 2
    return frame, gain / gain.max() * high_pass(frame.frequencies, corner)
