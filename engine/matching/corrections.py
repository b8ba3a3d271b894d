"""The changes that each method may make. Each turns a gradient into a correction, by a symmetric linear map."""

from collections.abc import Callable

import numpy as np

from engine.matching.frame import Frame, high_pass
from engine.matching.goal import Goal
from engine.matching.shaping import envelope
from engine.motion import Floats, Motion

Correction = Callable[[Floats], Floats]

_CORNER_OVER_BAND = 1.4
_QUIET_WEIGHT = 0.02


def wavelet_correction(motion: Motion, goal: Goal) -> Correction:
    """Wavelets at the oscillators' peaks, confined to the band and to the time of shaking."""
    frame, gain = _band_filter(motion, goal)
    weight = np.zeros(frame.length)
    weight[: motion.npts] = envelope(motion, goal.husid) + _QUIET_WEIGHT

    def correct(gradient: Floats) -> Floats:
        wavelets = frame.invert(frame.transform(frame.uncut(gradient)) * gain)
        return frame.cut(frame.invert(frame.transform(wavelets * weight) * gain))

    return correct


def amplitude_correction(motion: Motion, goal: Goal) -> Correction:
    """Changes of the Fourier amplitudes alone."""
    frame, gain = _band_filter(motion, goal)
    phases = np.exp(1j * np.angle(frame.transform(motion.acceleration)))

    def correct(gradient: Floats) -> Floats:
        in_phase = (frame.transform(frame.uncut(gradient)) * phases.conj()).real
        return frame.cut(frame.invert(in_phase * gain**2 * phases))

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
