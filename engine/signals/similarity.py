"""Telling that two series are one motion, whatever their unit, sign, scale, delay, length, step or axes.

This one test serves the catalog and the verdict.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.motion import Floats, Motion, Role
from engine.signals.quality import active_span

# Different recordings stay under about 0.8, even at neighbouring stations.
SAME_MOTION_CORRELATION = 0.95

# The filters of two processings differ at both ends of the spectrum, so samples are compared between these.
_BAND_HZ = (0.3, 12.0)
_STEP_S = 0.01
_LONGEST_S = 300.0
_LEAST_SHARE_KEPT = 0.3

Spectrum = NDArray[np.complex64]


@dataclass(frozen=True, eq=False)
class Trace:
    """A motion ready to be compared: its unit spectrum for `length` samples, and those between which it moves."""

    spectrum: Spectrum
    length: int
    span: tuple[int, int]


def traces(motions: Iterable[Motion]) -> list[Trace]:
    """Only traces made together can be compared."""
    series = [_on_comparison_step(motion) for motion in motions]
    length = 1 << (max((samples.size for samples in series), default=0) * 3 // 2 + 1).bit_length()
    low, high = (round(frequency * length * _STEP_S) for frequency in _BAND_HZ)
    made = []
    for samples in series:
        spectrum = np.fft.rfft((samples - samples.mean()).astype(np.float32), length)[: high + 1]
        spectrum[: max(low, 1)] = 0
        unit = np.asarray(spectrum / (np.linalg.norm(spectrum) or 1), dtype=np.complex64)
        made.append(Trace(unit, length, active_span(Motion(samples, _STEP_S))))
    return made


def correlation_with(trace: Trace, plane: Sequence[Trace]) -> float:
    """The best correlation, at any lag, with one trace or with any direction in the plane of two.

    It is taken where both move, so a copy that was cut short correlates fully if it keeps 30 % of the energy.
    """
    space, length = _orthonormal([each.spectrum for each in plane]), trace.length
    correlations = np.fft.irfft(np.conj(space) * trace.spectrum, length) * (length / 2)
    lag = int((correlations**2).sum(axis=0).argmax())
    alike = float(np.linalg.norm(correlations[:, lag]))
    if alike**2 > _LEAST_SHARE_KEPT:
        direction = (correlations[:, lag] @ np.array(space) / alike).astype(np.complex64)
        span = min(each.span[0] for each in plane), max(each.span[1] for each in plane)
        kept = _share(trace.spectrum, length, lag, span) * _share(direction, length, -lag, trace.span)
        alike /= np.sqrt(max(kept, _LEAST_SHARE_KEPT))
    return min(alike, 1.0)


def likeness(first: Mapping[Role, Motion], second: Mapping[Role, Motion]) -> float:
    """The best correlation of a component of one recording with the other's vertical, or its horizontal plane."""
    made = traces([*first.values(), *second.values()])
    one, other = (
        {role: trace for role, trace in zip(roles, own, strict=True) if trace.spectrum.any()}
        for roles, own in ((first, made[: len(first)]), (second, made[len(first) :]))
    )
    if len(one.keys() - {"V"}) > len(other.keys() - {"V"}):
        one, other = other, one
    planes = [[other[role] for role in other if (role == "V") == upright] for upright in (False, True)]
    # A lone component may be a vertical that nothing marked as one.
    is_lone = min(len(one), len(other)) == 1
    compared = ((one[role], plane) for role in one for plane in (planes if is_lone else [planes[role == "V"]]))
    return max((correlation_with(trace, plane) for trace, plane in compared if plane), default=0.0)


def _share(spectrum: Spectrum, length: int, lag: int, span: tuple[int, int]) -> float:
    """Of the energy, within the other's span."""
    energy = np.roll(np.fft.irfft(spectrum, length), -lag) ** 2
    return float(energy[span[0] : span[1] + 1].sum() / energy.sum())


def _on_comparison_step(motion: Motion) -> Floats:
    """With a peak of 1. Of a very long record, only the part around that peak."""
    peak_s = np.abs(motion.acceleration).argmax() * motion.dt
    start = 0.0 if motion.duration <= _LONGEST_S else max(peak_s - _LONGEST_S / 2, 0)
    times = np.arange(start, max(min(motion.duration, start + _LONGEST_S), 2 * _STEP_S), _STEP_S)
    return np.asarray(np.interp(times, motion.times(), motion.acceleration / (motion.pga or 1)))


def _orthonormal(spectra: Sequence[Spectrum]) -> list[Spectrum]:
    if len(spectra) < 2:
        return list(spectra)
    first, second = spectra
    rest = second - np.vdot(first, second).real * first
    size = np.linalg.norm(rest)
    return [first, rest / size] if size > 0.01 else [first]
