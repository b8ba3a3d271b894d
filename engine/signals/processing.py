"""Turning a raw accelerogram into a corrected one: trim, baseline, taper, band-pass, resample, in that order."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from engine.errors import InputError, require_within
from engine.motion import LONGEST_STEP_S, Floats, Motion
from engine.text import option

MOST_SAMPLES = 2_000_000
# The rule of PEER's NGA databases: spectra hold down to 1.25 times the high-pass corner.
USABLE_FREQUENCY_RATIO = 1.25
_FEWEST_SAMPLES = 16


@dataclass(frozen=True)
class Processing:
    """Steps that correct a raw record. Times are in s and filter corners in Hz.

    None leaves a step out. `baseline` is the degree of the polynomial removed; `taper` is the share of each end.
    """

    start_s: float | None = None
    end_s: float | None = None
    baseline: int | None = 1
    taper: float = 0.02
    highpass_hz: float | None = None
    lowpass_hz: float | None = None
    order: int = 4
    dt_s: float | None = None

    def __post_init__(self) -> None:
        for name, value, low, high, unit in (
            ("--trim", self.start_s, 0, 1e5, "s"),
            ("--trim", self.end_s, self.start_s or 0, 1e5, "s"),
            ("--baseline", self.baseline, 0, 6, ""),
            ("--taper", self.taper, 0, 0.5, ""),
            ("--highpass", self.highpass_hz, 0.005, 20, "Hz"),
            ("--lowpass", self.lowpass_hz, 1.5 * (self.highpass_hz or 0.1), 1000, "Hz"),
            ("--order", self.order, 1, 8, ""),
            ("--resample", self.dt_s, 1e-4, LONGEST_STEP_S, "s"),
        ):
            if value is not None:
                require_within(name, value, low, high, unit)

    @property
    def usable_period_s(self) -> float | None:
        return None if self.highpass_hz is None else 1 / (USABLE_FREQUENCY_RATIO * self.highpass_hz)

    @property
    def zeros_s(self) -> int:
        """The seconds of zeros that the high-pass filter adds at each end."""
        return math.ceil(0.75 * self.order / self.highpass_hz) if self.highpass_hz else 0


def process(motion: Motion, steps: Processing) -> Motion:
    """The components of one recording stay in step, as all get the same time of zeros before them.

    A high-pass filter spreads the motion both ways in time. The zeros added for that, 0.75·order/corner seconds at
    each end (Boore 2005), stay in the result: without them it would drift again.
    """
    samples = _trimmed(motion, steps)
    if steps.baseline is not None:
        position = np.linspace(-1, 1, samples.size)
        samples = samples - np.polynomial.Legendre.fit(position, samples, steps.baseline)(position)
    samples = samples * _cosine_taper(samples.size, steps.taper)
    if steps.highpass_hz or steps.lowpass_hz:
        samples = _band_passed(samples, motion.dt, steps)
    if steps.dt_s is None or steps.dt_s == motion.dt:
        return Motion(samples, motion.dt)
    return Motion(_resampled(samples, motion.dt, steps.dt_s), steps.dt_s)


def _trimmed(motion: Motion, steps: Processing) -> Floats:
    last = None if steps.end_s is None else round(steps.end_s / motion.dt) + 1
    samples = motion.acceleration[round((steps.start_s or 0) / motion.dt) : last]
    if samples.size < _FEWEST_SAMPLES:
        raise InputError(
            "{--trim} leaves too little of a record that is {duration:.4g} s long.",
            "{--trim} giữ lại quá ít số liệu của bản ghi dài {duration:.4g} s.",
            duration=motion.duration,
        )
    return samples


def _cosine_taper(count: int, share: float) -> Floats:
    window = np.ones(count)
    if ramp := int(share * count):
        window[:ramp] = (1 - np.cos(np.pi * np.arange(ramp) / ramp)) / 2
        window[-ramp:] = window[:ramp][::-1]
    return window


def _band_passed(samples: Floats, dt: float, steps: Processing) -> Floats:
    """Zero phase, with Butterworth's gain 1/sqrt(1 + (f/corner)^±2n): 0.707 at each corner."""
    for name, corner in (("--highpass", steps.highpass_hz), ("--lowpass", steps.lowpass_hz)):
        if corner and corner >= 0.5 / dt:
            raise InputError(
                "{option} must be under {nyquist} Hz, half of this record's sampling rate.",
                "{option} phải nhỏ hơn {nyquist} Hz, tức một nửa tần số lấy mẫu của bản ghi.",
                option=option(name),
                nyquist=0.5 / dt,
            )
    if steps.highpass_hz:
        zeros = round(steps.zeros_s / dt)
        _require_size(samples.size + 2 * zeros, "--highpass")
        samples = np.pad(samples, zeros)
    length = 1 << (2 * samples.size).bit_length()
    frequencies = np.fft.rfftfreq(length, dt)
    gain = np.ones(frequencies.size)
    if steps.highpass_hz:
        ratio = (frequencies / steps.highpass_hz) ** steps.order
        gain *= ratio / np.hypot(1, ratio)
    if steps.lowpass_hz:
        gain /= np.hypot(1, (frequencies / steps.lowpass_hz) ** steps.order)
    return np.fft.irfft(np.fft.rfft(samples, length) * gain)[: samples.size]


def _resampled(samples: Floats, dt: float, new_dt: float) -> Floats:
    """Band-limited: what the new step cannot hold is removed first, and does not alias."""
    from scipy.signal import resample_poly

    ratio = Fraction(dt / new_dt).limit_denominator(1000)
    if not math.isclose(ratio, dt / new_dt, rel_tol=1e-6):
        raise InputError(
            "{--resample} {new_dt} s is in no simple ratio to the record's step of {dt} s.",
            "{--resample} {new_dt} s không có tỷ số đơn giản với bước thời gian {dt} s của bản ghi.",
            new_dt=new_dt,
            dt=dt,
        )
    _require_size(math.ceil(samples.size * ratio), "--resample")
    return np.asarray(resample_poly(samples, ratio.numerator, ratio.denominator, window=("kaiser", 8.0)))


def _require_size(count: int, name: str) -> None:
    if count > MOST_SAMPLES:
        raise InputError(
            "{option} would make {count:,} samples; the limit is {most:,}.",
            "{option} sẽ tạo ra {count:,} mẫu; giới hạn là {most:,}.",
            option=option(name),
            count=count,
            most=MOST_SAMPLES,
        )
