"""The time step of a column of times."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from catalog.formats.common.limits import require_sample_count
from catalog.formats.common.reading import line_error
from engine.errors import InputError
from engine.motion import Floats
from engine.text import Text, text


def looks_like_times(column: Floats) -> bool:
    """Rising nearly everywhere. Rounded times may repeat, and a fault in them must not hide what they are."""
    steps = np.diff(column)
    return bool(steps.size and (steps < 0).sum() <= 0.05 * steps.size + (steps.size > 8) and (steps > 0).mean() > 0.15)


def even_step(times: Floats, lines: Sequence[int]) -> float:
    """The roundest step from which `times` stray by no more than their own rounding. Refuses any other times."""
    steps = np.diff(times)
    if steps.size == 0:
        raise line_error(lines[0], "there are fewer than two samples.", "có ít hơn hai mẫu.")
    usual, mean = float(np.median(steps)), float(steps.mean())
    if usual > 0 and np.ptp(steps) < 1e-7 * usual:
        return float(f"{mean:.10g}")
    resolution = _resolution(times)
    odd = np.abs(steps - usual) > 0.35 * usual
    # One long step is a missing row. Many, in coarsely written times, may be rounding.
    coarse = odd.sum() >= max(5, 0.05 * odd.size) and resolution > 0.3 * mean
    if mean > 0 and (coarse or not odd.any()):
        index = np.arange(times.size)
        fitted = float(np.polyfit(index, times - times[0], 1)[0])
        for digits in range(1, 10):
            for dt in (float(f"{fitted:.{digits}g}"), 1 / float(f"{1 / fitted:.{digits}g}")) if fitted > 0 else ():
                if np.ptp(times - index * dt) <= resolution + 0.02 * dt:
                    return dt
        # Times summed in single precision wander slowly.
        if np.ptp(steps) <= 0.02 * mean and np.ptp(times - index * mean) <= mean:
            return float(f"{mean:.4g}")
    first = float(np.median(steps[:5]))
    strays = np.abs(steps - first) > 0.02 * abs(first) + (resolution if coarse else 0)
    at = int(np.argmax(odd if 0 < odd.sum() < 0.05 * odd.size else strays))
    raise line_error(
        lines[at + 1],
        "the time goes from {before:.8g} to {after:.8g} s where the step is {dt:.4g} s. "
        "Times must be even: look for a missing or repeated row.",
        "thời gian đi từ {before:.8g} đến {after:.8g} s trong khi bước là {dt:.4g} s. "
        "Thời gian phải cách đều: hãy tìm dòng bị thiếu hoặc bị lặp.",
        before=times[at],
        after=times[at + 1],
        dt=first if at >= 5 else usual,
    )


def _resolution(times: Floats) -> float:
    """The last decimal place of the latest times, which have the fewest where significant digits are fixed."""
    latest = times[-50:]
    for decimals in range(9):
        if np.abs(latest - latest.round(decimals)).max() < 1e-10:
            return 10.0**-decimals
    return 0.0


def require_same_step(stated: float, of_the_times: float) -> None:
    if not math.isclose(stated, of_the_times, rel_tol=0.01):
        raise InputError(
            "The header gives a step of {stated} s but the times are {dt} s apart.",
            "Phần đầu tệp ghi bước {stated} s nhưng các thời điểm cách nhau {dt} s.",
            stated=stated,
            dt=of_the_times,
        )


def evenly_sampled(times: Floats, values: Floats, warnings: list[Text]) -> tuple[Floats, float]:
    """Samples and step of a format whose times may be uneven by design, as those of a digitised film are.

    Uneven ones are interpolated to the longest usual step that follows them and keeps the peak within 0.5 %.
    """
    if times.size > 1 and np.ptp(steps := np.diff(times)) < 1e-6 * steps[0]:
        return values, float(f"{steps.mean():.10g}")
    forward = np.r_[True, times[1:] > np.maximum.accumulate(times)[:-1]]
    if times.size < 2 or forward.mean() < 0.9:
        raise InputError("The times of the samples do not increase.", "Thời gian của các mẫu không tăng dần.")
    _require_no_gap(times[forward], np.diff(np.flatnonzero(forward)))
    times, values = times[forward], values[forward]
    peak = int(np.abs(values).argmax())
    for dt in (0.005, 0.002, 0.001):
        require_sample_count((times[-1] - times[0]) / dt)
        even = np.interp(np.arange(times[0], times[-1] + dt / 2, dt), times, values)
        if np.abs(even).max() >= 0.995 * abs(values[peak]) and dt <= 2 * np.median(np.diff(times)):
            break
    warnings.append(
        text(
            "The {count} samples are unevenly spaced; they were interpolated to a step of {dt} s.",
            "{count} mẫu không cách đều nhau; đã nội suy về bước {dt} s.",
            count=forward.size,
            dt=dt,
        )
    )
    return even, dt


def _require_no_gap(times: Floats, samples_apart: NDArray[np.intp]) -> None:
    """Interpolation must not invent a stretch of motion. A digitiser takes fewer points where the trace is straight."""
    steps = np.diff(times) / samples_apart
    usual = float(np.median(steps))
    is_even = np.mean(np.abs(steps - usual) < 0.01 * usual) > 0.98
    at = int(steps.argmax())
    if steps[at] > (2.5 * usual if is_even else max(0.2, 20 * usual)):
        raise InputError(
            "There are no samples from {before:.6g} to {after:.6g} s, where the usual step is {dt:.3g} s. "
            "Such a gap cannot be filled.",
            "Không có mẫu nào từ {before:.6g} đến {after:.6g} s, trong khi bước thông thường là {dt:.3g} s. "
            "Không thể nội suy qua khoảng trống này.",
            before=times[at],
            after=times[at + 1],
            dt=usual,
        )
