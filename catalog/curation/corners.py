"""The filter corners that a record's own noise calls for, and why."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from catalog.model.record import Record
from engine.errors import NotAchievedError
from engine.motion import Role
from engine.signals import noise
from engine.signals.noise import Band, HighpassReason, LowpassReason
from engine.signals.processing import Processing
from engine.signals.quality import is_flat
from engine.text import Text, text

_HIGHPASS_REASONS: dict[HighpassReason, Text] = {
    "noise": text(
        "below it, the signal is under {ratio} times the noise",
        "dưới tần số này, tín hiệu nhỏ hơn {ratio} lần nhiễu",
        ratio=noise.LEAST_RATIO,
    ),
    "shape": Text(
        "below it, the Fourier spectrum stops falling, as an earthquake's would not",
        "dưới tần số này, phổ Fourier không còn giảm như phổ của động đất",
    ),
    "drift": Text(
        "with a lower one, the ground does not come to rest after the record",
        "với tần số thấp hơn, nền không trở về trạng thái nghỉ sau bản ghi",
    ),
    "length": Text("the record is too short for longer periods", "bản ghi quá ngắn đối với các chu kỳ dài hơn"),
    "lowest": Text("no lower corner is ever chosen", "đây là tần số cắt thấp nhất được chọn tự động"),
}
_LOWPASS_REASONS: dict[LowpassReason, Text] = {
    "noise": text(
        "above it, the signal is under {ratio} times the noise",
        "trên tần số này, tín hiệu nhỏ hơn {ratio} lần nhiễu",
        ratio=noise.LEAST_RATIO,
    ),
    "sampling": Text("it is 80 % of the Nyquist frequency", "bằng 80 % tần số Nyquist"),
    "lowest": Text(
        "noise begins below it, but a lower one would cut the PGA",
        "nhiễu bắt đầu từ tần số thấp hơn, nhưng lọc thấp hơn nữa sẽ làm giảm PGA",
    ),
}


@dataclass(frozen=True)
class Corners:
    """`steps` has the corners filled in. `noise_s` is the quiet before the shaking, or 0.

    `bands` has each component's own band with its spectra; None where it has none.
    """

    steps: Processing
    noise_s: float
    bands: dict[Role, Band | None]
    reasons: tuple[Text, ...]


def choose_corners(record: Record, steps: Processing | None = None) -> Corners:
    """One pair of corners for all components, which keeps them in step: the band that both horizontals share.

    A corner that `steps` gives stays. Raises NotAchievedError where a horizontal has no band clear of its noise.
    """
    steps = steps or Processing()
    motions = {role: each.motion for role, each in record.channels.items() if not is_flat(each.motion)}
    noise_s = noise.noise_length(list(motions.values())) if motions else 0.0
    bands = {role: noise.usable_band(each.motion, noise_s, steps) for role, each in record.channels.items()}
    leading = [role for role in motions if role != "V" or len(motions) == 1]
    found = [(role, band) for role in leading if (band := bands[role])]
    if not found or len(found) < len(leading):
        raise NotAchievedError(
            "{name} is too noisy or too short: no high-pass corner up to {most} Hz leaves a clean signal. Reject it, "
            "or choose the corners yourself.",
            "{name} quá nhiễu hoặc quá ngắn: không có tần số cắt thông cao nào đến {most} Hz cho tín hiệu sạch. Hãy "
            "loại bản ghi, hoặc tự chọn các tần số cắt.",
            name=record.name,
            most=noise.HIGHEST_CORNER_HZ,
        )
    low, high = max(found, key=lambda each: each[1].highpass_hz), min(found, key=lambda each: each[1].lowpass_hz)
    chosen = replace(
        steps, highpass_hz=steps.highpass_hz or low[1].highpass_hz, lowpass_hz=steps.lowpass_hz or high[1].lowpass_hz
    )
    reasons = (*_reasons(steps, noise_s, low, high), *_vertical_reasons(chosen, bands))
    return Corners(chosen, noise_s, bands, reasons)


def _reasons(given: Processing, noise_s: float, low: tuple[Role, Band], high: tuple[Role, Band]) -> Iterator[Text]:
    if noise_s:
        yield text("The first {s:.1f} s are taken as noise.", "{s:.1f} s đầu tiên được coi là nhiễu.", s=noise_s)
    else:
        yield Text(
            "No noise was recorded before the shaking, so the corners are less sure: look at the displacement.",
            "Không có đoạn nhiễu trước rung động, nên các tần số cắt kém chắc chắn hơn: hãy xem lại chuyển vị.",
        )
    for name, stated, role, corner, why in (
        (
            Text("High-pass", "Thông cao"),
            given.highpass_hz,
            low[0],
            low[1].highpass_hz,
            _HIGHPASS_REASONS[low[1].highpass_reason],
        ),
        (
            Text("Low-pass", "Thông thấp"),
            given.lowpass_hz,
            high[0],
            high[1].lowpass_hz,
            _LOWPASS_REASONS[high[1].lowpass_reason],
        ),
    ):
        yield text(
            "{name} at {stated} Hz, as given; {role} calls for {corner} Hz."
            if stated
            else "{name} at {corner} Hz, set by {role}: {why}.",
            "{name} tại {stated} Hz theo khai báo; {role} cần {corner} Hz."
            if stated
            else "{name} tại {corner} Hz, do {role} quyết định: {why}.",
            name=name,
            stated=stated,
            role=role,
            corner=corner,
            why=why,
        )


def _vertical_reasons(chosen: Processing, bands: dict[Role, Band | None]) -> Iterator[Text]:
    if "V" not in bands:
        return
    if (vertical := bands["V"]) is None:
        yield Text("The vertical has no band clear of its noise.", "Thành phần đứng không có dải nào vượt khỏi nhiễu.")
    elif len(bands) > 1 and vertical.highpass_hz > (chosen.highpass_hz or 0):
        yield text(
            "The vertical takes the same filter, but is clean only above {corner} Hz.",
            "Thành phần đứng dùng cùng bộ lọc, nhưng chỉ sạch từ {corner} Hz trở lên.",
            corner=vertical.highpass_hz,
        )
