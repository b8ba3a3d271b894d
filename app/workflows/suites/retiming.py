"""A suite on a common time step and of a common length."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from app.values.suites.suite import Suite
from engine.errors import InputError
from engine.motion import Motion
from engine.text import Text, text

MOST_SAMPLES = 1_000_000  # a worksheet holds no more
_PASSBAND = 0.8  # of the new Nyquist frequency
_FILTER_MARGIN_STEPS = 200


def retimed(
    suite: Suite, step_s: float | Literal["finest"] | None, length_s: float | Literal["longest"] | None
) -> tuple[Suite, tuple[Text, ...]]:
    """The new suite, whose verdict follows from its new samples, and those of its notes that say what changed."""
    original, changes, options = suite, [], ""
    steps = sorted({motion.dt for motion in _motions(suite)})
    step = steps[0] if step_s == "finest" else step_s
    if step is not None and steps != [step]:
        suite = _with_motions(suite, lambda motion: resampled(motion, step))
        changes.append(_step_note(steps, step))
        options += f" --export-dt {step:.12g}"
    elif step is not None and " --export-dt " not in suite.command and " --export-length " not in suite.command:
        # Nothing changes now, but a record that replaces one of these must be given that step too.
        options += f" --export-dt {step:.12g}"
    if length_s is not None:
        length = _common_length(original, suite, length_s)
        if any(_count(length, motion.dt) > motion.npts for motion in _motions(suite)):
            suite = _with_motions(suite, lambda motion: motion.padded(_count(length, motion.dt)))
            changes.append(
                text(
                    "The records were padded with zeros to a common length of {length} s, and checked again.",
                    "Các giản đồ được thêm số 0 vào cuối cho đủ thời lượng {length} s và đã được kiểm tra lại.",
                    length=length,
                )
            )
            options += f" --export-length {length:.12g}"
    if not changes:
        return (replace(original, command=_command(original.command, options)) if options else original), ()
    if not suite.compliant and original.compliant:
        changes.append(
            Text(
                "The suite was compliant before this change, and no longer is. Keep the records' own time steps.",
                "Bộ giản đồ đạt yêu cầu trước thay đổi này, nhưng nay không còn đạt. Nên giữ bước thời gian gốc.",
            )
        )
    return replace(suite, notes=(*changes, *suite.notes), command=_command(suite.command, options)), tuple(changes)


def _command(earlier: str, options: str) -> str:
    """A suite that was retimed before needs a further command: one cannot take the options twice."""
    if " --export-dt " not in earlier and " --export-length " not in earlier:
        return earlier and earlier + options
    done = earlier.count("\n") + 1
    return f"{earlier}\ngiatoc export {'suite' if done == 1 else f'suite{done}'}{options} --out suite{done + 1}"


def resampled(motion: Motion, dt: float) -> Motion:
    """At step `dt`, and no shorter than before.

    A finer step interpolates linearly, as analysis programs do, so a step that divides the old one changes nothing.
    A coarser step first removes, without shifting phase, what it cannot carry: the filter falls from 0.8 of the new
    Nyquist frequency to nothing at it.
    """
    if dt == motion.dt:
        return motion
    times = np.arange(_count(motion.duration, dt)) * dt
    if dt < motion.dt:
        return Motion(np.interp(times, motion.times(), motion.acceleration, right=motion.acceleration[-1]), dt)
    length = 1 << (motion.npts + math.ceil(_FILTER_MARGIN_STEPS * dt / motion.dt)).bit_length()
    share = np.fft.rfftfreq(length, motion.dt) * 2 * dt
    gain = np.sin(np.pi / 2 * np.clip((1 - share) / (1 - _PASSBAND), 0, 1)) ** 2
    # Eight times as dense, so that interpolating between the old samples takes nothing from the peaks.
    dense = 8 * np.fft.irfft(np.fft.rfft(motion.acceleration, length) * gain, 8 * length)
    return Motion(np.interp(times, np.arange(dense.size) * motion.dt / 8, dense), dt)


def _motions(suite: Suite) -> list[Motion]:
    return [series.motion for record in suite.records for series in record.series]


def _with_motions(suite: Suite, change: Callable[[Motion], Motion]) -> Suite:
    records = (
        replace(record, series=tuple(replace(series, motion=change(series.motion)) for series in record.series))
        for record in suite.records
    )
    return replace(suite, records=tuple(records))


def _count(duration: float, dt: float) -> int:
    count = math.ceil(duration / dt - 1e-6) + 1
    if count > MOST_SAMPLES:
        raise InputError(
            "{duration} s at a step of {dt} s is over {most:,} samples: change {--export-dt} or {--export-length}.",
            "{duration} s với bước {dt} s vượt quá {most:,} mẫu: hãy tăng bước thời gian hoặc giảm thời lượng.",
            duration=duration,
            dt=dt,
            most=MOST_SAMPLES,
        )
    return count


def _common_length(original: Suite, suite: Suite, length_s: float | Literal["longest"]) -> float:
    longest = round(max(motion.duration for motion in _motions(suite)), 9)
    if length_s == "longest":
        return longest
    # Resampling may add a step or two, which is no reason to refuse the records' own length.
    if length_s < (needed := round(max(motion.duration for motion in _motions(original)), 9)):
        raise InputError(
            "{--export-length} {length} would cut a record, which is never done: give {needed:.12g} s or more.",
            "Thời lượng chung {length} s sẽ cắt ngắn bản ghi nên không được chấp nhận: cần từ {needed:.12g} s trở lên.",
            length=length_s,
            needed=needed,
        )
    return max(length_s, longest)


def _step_note(steps: list[float], step: float) -> Text:
    if step > steps[0]:
        return text(
            "The records were resampled to a step of {step} s (from as fine as {finest} s), and checked again. "
            "Those with a finer step lost what lay above {cutoff:.3g} Hz, in part, and above {nyquist:.3g} Hz, wholly.",
            "Các giản đồ được lấy mẫu lại với bước {step} s (bước gốc nhỏ nhất {finest} s) và đã được kiểm tra lại. "
            "Giản đồ có bước nhỏ hơn bị lọc dần từ {cutoff:.3g} Hz và lọc hết từ {nyquist:.3g} Hz.",
            step=step,
            finest=steps[0],
            cutoff=_PASSBAND / (2 * step),
            nyquist=1 / (2 * step),
        )
    return text(
        "The records were interpolated linearly to a common step of {step} s, and checked again.",
        "Các giản đồ được nội suy tuyến tính về bước thời gian chung {step} s và đã được kiểm tra lại.",
        step=step,
    )
