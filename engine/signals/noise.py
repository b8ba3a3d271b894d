"""Choosing a recording's filter corners from its own noise."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.motion import Floats, Motion
from engine.signals.processing import Processing, process

LEAST_RATIO = 3.0  # of signal to noise, as is usual (Boore and Bommer 2005)
LOWEST_CORNER_HZ = 0.05
HIGHEST_CORNER_HZ = 2.0  # of the high-pass filter: above it, nothing of use to a building is left
LOWEST_LOWPASS_HZ = 15.0  # a lower one would cut the PGA, whatever the noise
LEAST_NOISE_S = 2.0
LARGEST_DRIFT = 0.1  # the displacement after the record, over its peak
_NYQUIST_SHARE = 0.8  # where a recorder's own anti-alias filter begins
_CYCLES_IN_RECORD = 2
_PER_DECADE = 30
_SMOOTHING_OCTAVES = 0.25
_QUIET = 0.1  # the RMS before the onset, over that of the strong shaking
_STEADY_S = 5.0
_STILL_FALLING = 2.5  # over the lowest two octaves
_DEEP_TROUGH = 0.2  # of the spectrum's peak
_STEP_UP = 1.12

HighpassReason = Literal["noise", "shape", "length", "lowest", "drift"]
LowpassReason = Literal["noise", "sampling", "lowest"]


@dataclass(frozen=True, eq=False)
class Band:
    """Where one component's signal stands clear of its noise, and why it ends there.

    `signal` and `noise` are smoothed Fourier amplitudes in m/s at `frequencies_hz`, the noise scaled to the signal's
    length. `noise` is None where the record holds none before the shaking.
    """

    highpass_hz: float
    highpass_reason: HighpassReason
    lowpass_hz: float
    lowpass_reason: LowpassReason
    frequencies_hz: Floats
    signal: Floats
    noise: Floats | None


def noise_length(motions: Sequence[Motion]) -> float:
    """The seconds of quiet before the first wave reaches any component; 0 where there are too few to measure."""
    quiet = 0.9 * min(_onset(motion) for motion in motions)
    return quiet if quiet >= LEAST_NOISE_S else 0.0


def usable_band(motion: Motion, noise_s: float, steps: Processing) -> Band | None:
    """None where the signal is nowhere clear of the noise, or only above HIGHEST_CORNER_HZ.

    The high-pass corner is the lowest at which the signal is clear of the noise, the spectrum still falls, and the
    ground comes to rest under `steps`.
    """
    lowest = max(LOWEST_CORNER_HZ, _CYCLES_IN_RECORD / motion.duration)
    highest = _NYQUIST_SHARE * 0.5 / motion.dt
    if lowest >= min(HIGHEST_CORNER_HZ, highest / 2) or np.ptp(motion.acceleration) == 0:
        return None
    frequencies = np.geomspace(lowest, highest, round(_PER_DECADE * np.log10(highest / lowest)) + 1)
    signal, noise = _signal_and_noise(motion, noise_s, frequencies)
    clear = np.full(signal.size, True) if noise is None else signal >= LEAST_RATIO * noise
    if not clear.any():
        return None
    peak, gaps = np.argmax(signal * clear), np.flatnonzero(~clear)
    lows: list[tuple[float, HighpassReason]] = [
        (lowest, "lowest" if lowest == LOWEST_CORNER_HZ else "length"),
        (frequencies[gaps[gaps < peak].max(initial=-1) + 1], "noise"),
        (frequencies[_foot(frequencies, signal)], "shape"),
    ]
    top = frequencies[gaps[gaps > peak].min(initial=clear.size) - 1]
    highs: list[tuple[float, LowpassReason]] = [
        (highest, "sampling"),
        (top, "noise") if top >= LOWEST_LOWPASS_HZ else (LOWEST_LOWPASS_HZ, "lowest"),
    ]
    highpass, reason = max(((_rounded(corner), why) for corner, why in lows), key=lambda each: each[0])
    lowpass, limit = min(((_rounded(corner), why) for corner, why in highs), key=lambda each: each[0])
    while highpass <= min(HIGHEST_CORNER_HZ, top / 2):
        if _drift(motion, replace(steps, highpass_hz=highpass, lowpass_hz=None, dt_s=None)) <= LARGEST_DRIFT:
            return Band(highpass, reason, lowpass, limit, frequencies, signal, noise)
        highpass, reason = _rounded(_STEP_UP * highpass), "drift"
    return None


def _onset(motion: Motion) -> float:
    """By Akaike's criterion, and again on what precedes each pick, as the first may be the S wave's."""
    samples = motion.acceleration - np.median(motion.acceleration)
    peak, second = int(np.abs(samples).argmax()), max(round(1 / motion.dt), 32)
    onset, end = 0, peak
    while end > second:
        pick = _change_point(samples[:end], second // 4)
        if samples[pick:end].std() <= 2 * samples[:pick].std():
            break
        onset = end = pick
    # Zeros that were added to a record are no measure of its noise.
    if not onset or np.ptp(samples[: onset // 2]) == 0:
        return 0.0
    # A recorder that the P wave set off starts with that wave, which is brief, and stronger than the record's end.
    strong, tail = samples[max(peak - second, 0) : peak + second].std(), samples[-2 * second :].std()
    before = samples[:onset].std()
    is_quiet = before < min(_QUIET * strong, 4 * tail or np.inf)
    is_steady = onset * motion.dt >= _STEADY_S and before < 1.5 * tail
    return onset * motion.dt if is_quiet or is_steady else 0.0


def _change_point(samples: Floats, fewest: int) -> int:
    counts = np.arange(1, samples.size + 1)

    def log_variances(series: Floats) -> Floats:
        variances = np.cumsum(series**2) / counts - (np.cumsum(series) / counts) ** 2
        return np.log(np.maximum(variances, 1e-30))

    criterion = counts * log_variances(samples) + (counts * log_variances(samples[::-1]))[::-1]
    return fewest + int(criterion[fewest:-fewest].argmin())


def _signal_and_noise(motion: Motion, noise_s: float, frequencies: Floats) -> tuple[Floats, Floats | None]:
    split = round(noise_s / motion.dt)
    signal = _amplitudes(motion.acceleration[split:], motion.dt, frequencies)
    if not split:
        return signal, None
    # A window tells nothing of periods longer than itself: there the noise is taken to keep its level.
    measured = _amplitudes(motion.acceleration[:split], motion.dt, np.maximum(frequencies, 1 / noise_s))
    return signal, measured * np.sqrt((motion.npts - split) / split)


def _amplitudes(samples: Floats, dt: float, frequencies: Floats) -> Floats:
    """The RMS of the Fourier amplitudes under a bell around each frequency."""
    corrected = process(Motion(samples, dt), Processing()).acceleration
    length = 1 << (4 * samples.size).bit_length()
    power = np.abs(np.fft.rfft(corrected, length)[1:] * dt) ** 2
    octaves = np.log2(np.fft.rfftfreq(length, dt)[1:])
    smoothed = []
    for centre in np.log2(frequencies):
        near = slice(*np.searchsorted(octaves, centre + 3 * _SMOOTHING_OCTAVES * np.array([-1, 1])))
        smoothed.append(
            np.average(power[near], weights=np.exp(-(((octaves[near] - centre) / _SMOOTHING_OCTAVES) ** 2) / 2))
        )
    return np.sqrt(smoothed)


def _foot(frequencies: Floats, signal: Floats) -> int:
    """An earthquake's spectrum falls toward low frequencies. Where it has stopped falling, it is noise, or a tilt."""
    lowest = signal[frequencies <= 4 * frequencies[0]]
    level = np.median(lowest)
    still_falls = lowest[-1] > _STILL_FALLING * lowest[0] and lowest[lowest.size // 2] > lowest[0]
    if still_falls or level > _DEEP_TROUGH * signal.max():
        return 0
    return int(np.flatnonzero(signal[: signal.argmax()] < 2 * level).max(initial=-1)) + 1


def _drift(motion: Motion, steps: Processing) -> float:
    """The largest displacement after the record's end, where the ground is at rest, over the peak."""
    displacement = np.abs(process(motion, steps).displacement())
    return float(displacement[-round(steps.zeros_s / motion.dt) :].max() / (displacement.max() or 1))


def _rounded(frequency: float) -> float:
    return float(f"{frequency:.2g}")
