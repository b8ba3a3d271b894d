"""Telling when two series are one motion: rescaled, reversed in sign, delayed or resampled."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from engine.motion import Motion

# Different recordings stay under about 0.8, even at neighbouring stations.
SAME_MOTION_CORRELATION = 0.95


def repeated_motions(motions: Sequence[Motion]) -> list[tuple[int, int]]:
    """The pairs of positions whose normalised cross-correlation, at some lag, says that they are one motion."""
    if len(motions) < 2:
        return []
    dt = min(max(motion.dt for motion in motions) / 2, 0.01)
    dt = max(dt, min(motion.dt for motion in motions))
    series = [np.interp(np.arange(0, m.duration + dt / 2, dt), m.times(), m.acceleration) for m in motions]
    length = 1 << (max(samples.size for samples in series) * 3 // 2).bit_length()
    spectra = []
    for samples in series:
        centred = samples - samples.mean()
        norm = np.sqrt((centred * centred).sum())
        spectra.append(np.fft.rfft((centred / (norm or 1)).astype(np.float32), length))
    amplitudes = [np.abs(spectrum) for spectrum in spectra]
    return [
        (first, second)
        for first, second in combinations(range(len(motions)), 2)
        # The amplitudes alone bound the correlation, and rule out most pairs without a transform.
        if 2 * (amplitudes[first] * amplitudes[second]).sum() / length >= SAME_MOTION_CORRELATION
        and np.abs(np.fft.irfft(spectra[first] * spectra[second].conj())).max() >= SAME_MOTION_CORRELATION
    ]
