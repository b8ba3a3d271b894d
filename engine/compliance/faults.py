"""Members that are no analysis of the design earthquake. They fail a suite whatever its mean spectrum."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

from engine.compliance.criteria import LOWEST_RECORD_LEVEL
from engine.motion import Direction, Motion
from engine.signals.quality import active_duration, is_tonal
from engine.signals.similarity import SAME_MOTION_CORRELATION, Trace, correlation_with, traces
from engine.text import Text, text

_Traces = Mapping[Direction, Trace]


def member_faults(
    name: str, motion: Motion, level: float, longest_period_s: float, may_ring: bool = False
) -> Iterator[Text]:
    """`level` is the motion's spectrum over the target, averaged over the band."""
    if motion.pga == 0:
        yield text(
            "{name} is silent: it is no accelerogram.",
            "{name} toàn giá trị không: đây không phải là giản đồ gia tốc.",
            name=name,
        )
        return
    if level < LOWEST_RECORD_LEVEL:
        yield text(
            "{name} averages {level:.2g} of the target over the band, under a tenth: it is no analysis of the design "
            "earthquake. Check its unit and its factor.",
            "{name} trung bình chỉ bằng {level:.2g} lần phổ mục tiêu trong dải chu kỳ, dưới một phần mười: không thể "
            "coi là một phân tích với động đất thiết kế. Hãy kiểm tra đơn vị và hệ số tỷ lệ.",
            name=name,
            level=level,
        )
    if (duration := active_duration(motion)) < longest_period_s:
        yield text(
            "{name} lasts {duration:.3g} s, shorter than the band's longest period of {period:.3g} s. "
            "Use the whole record, and check its time step.",
            "{name} chỉ kéo dài {duration:.3g} s, ngắn hơn chu kỳ lớn nhất của dải ({period:.3g} s). "
            "Hãy dùng toàn bộ bản ghi và kiểm tra bước thời gian.",
            name=name,
            duration=duration,
            period=longest_period_s,
        )
    if not may_ring and is_tonal(motion):
        yield text(
            "{name} is a few pure tones (sine waves), not an earthquake's motion.",
            "{name} chỉ gồm vài dao động điều hòa (sóng sin), không phải chuyển động của động đất.",
            name=name,
        )


def repetitions(names: Sequence[str], members: Sequence[Mapping[Direction, Motion]]) -> Iterator[Text]:
    made = iter(traces(motion for member in members for motion in member.values()))
    named = [(name, {each: next(made) for each in member}) for name, member in zip(names, members, strict=True)]
    for name, own in named:
        for first, second in combinations(own, 2):
            if _lies_in(own[first], own[second]):
                yield text(
                    "{name} has the same motion in {first} and {second} at once, which clause 3.2.3.1.1 forbids.",
                    "{name} dùng cùng một giản đồ cho cả phương {first} và {second}, trái với điều 3.2.3.1.1.",
                    name=name,
                    first=first,
                    second=second,
                )
    for (name, own), (other_name, other) in combinations(named, 2):
        if _share_a_motion(own, other) or _is_turned(own, other):
            yield text(
                "{first} and {second} are one motion, counted twice.",
                "{first} và {second} là cùng một giản đồ, bị tính hai lần.",
                first=name,
                second=other_name,
            )


def _lies_in(trace: Trace, *plane: Trace) -> bool:
    return correlation_with(trace, plane) >= SAME_MOTION_CORRELATION


def _share_a_motion(one: _Traces, other: _Traces) -> bool:
    """One motion may act in X in one analysis, and in Y in another."""
    return any(_lies_in(one[a], other[b]) for a, b in product(one, other) if a == b or "Z" in (a, b))


def _is_turned(one: _Traces, other: _Traces) -> bool:
    """The same pair of horizontals, swapped or rotated."""
    pairs = {"X", "Y"} <= one.keys() & other.keys()
    return pairs and all(_lies_in(one[direction], other["X"], other["Y"]) for direction in ("X", "Y"))
