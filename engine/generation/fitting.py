"""Fitting a generated motion to its target, and drawing another where it will not do."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from engine.compliance.criteria import SHORTEST_STATIONARY_S, Requirement
from engine.matching import Misfit, Tolerance, match, misfit
from engine.motion import Motion
from engine.signals.measures import correlation, stationary_duration
from engine.text import Text, text

TOLERANCE = Tolerance(mean=0.02, rms=0.03, worst=0.09)
"""Within the Fourier paper's 5 % RMS and the thesis's 10 % everywhere; any three such records comply."""

LARGEST_CORRELATION = 0.16
_CORRELATION_MARGIN = 0.01
_MOST_DRAWS = 10
_MOST_MISSES = 3  # of the tolerance: the target itself is then the likely cause


@dataclass(frozen=True)
class Fitted:
    """`draws` counts the motions tried up to this one. `faults` is empty where it will do."""

    motion: Motion
    misfit: Misfit
    draws: int
    faults: tuple[Text, ...]


def fitted(
    draw: Callable[[int], Motion],
    requirement: Requirement,
    companions: Sequence[Motion],
    *,
    matched: bool = True,
    stationary: bool = False,
) -> Fitted:
    """The first of draw(0), draw(1), ... that has no fault, or else the best of them.

    It must be independent of its `companions`, which act at the same time; within TOLERANCE if it is to be `matched`;
    and last Ts ≥ 10 s if `stationary`.
    """
    target, band = requirement.target, requirement.band
    tried, misses = [], 0
    for attempt in range(_MOST_DRAWS):
        motion = draw(attempt)
        if matched:
            result = match(motion, target, band)
            motion, found = result.motion, result.misfit
        else:
            found = misfit(motion, target, band)
        faults = [*misfit_faults(found, TOLERANCE)] if matched else []
        misses += len(faults)
        faults += _correlation_faults(motion, companions)
        faults += _duration_faults(motion) if stationary else ()
        tried.append(Fitted(motion, found, attempt + 1, tuple(faults)))
        if not faults or misses == _MOST_MISSES:
            break
    return min(tried, key=lambda each: (len(each.faults), each.misfit.worst))


def misfit_faults(found: Misfit, tolerance: Tolerance) -> Iterator[Text]:
    if not tolerance.accepts(found):
        yield text(
            "the fit did not converge within tolerance: mean misfit {found.mean:.2%} (limit {limit.mean:.0%}), "
            "RMS {found.rms:.2%} ({limit.rms:.0%}), worst {found.worst:.1%} ({limit.worst:.0%}), "
            "PGA {found.pga_ratio:.3f} of the target's (at least 1)",
            "khớp phổ không hội tụ trong dung sai: sai lệch trung bình {found.mean:.2%} (giới hạn {limit.mean:.0%}), "
            "quân phương {found.rms:.2%} ({limit.rms:.0%}), lớn nhất {found.worst:.1%} ({limit.worst:.0%}), "
            "gia tốc đỉnh bằng {found.pga_ratio:.3f} lần mục tiêu (tối thiểu 1)",
            found=found,
            limit=tolerance,
        )


def _correlation_faults(motion: Motion, companions: Sequence[Motion]) -> Iterator[Text]:
    largest = max((abs(correlation(motion, other)) for other in companions), default=0.0)
    if largest > LARGEST_CORRELATION - _CORRELATION_MARGIN:
        yield text(
            "it is correlated at {largest:.2f} with another direction, where {limit:.2f} is allowed",
            "hệ số tương quan với phương khác là {largest:.2f}, vượt mức cho phép {limit:.2f}",
            largest=largest,
            limit=LARGEST_CORRELATION - _CORRELATION_MARGIN,
        )


def _duration_faults(motion: Motion) -> Iterator[Text]:
    if (duration := stationary_duration(motion)) < SHORTEST_STATIONARY_S:
        yield text(
            "its stationary part Ts lasts {duration:.2f} s, short of 10 s: use a longer envelope or recording",
            "phần ổn định Ts chỉ dài {duration:.2f} s, chưa đủ 10 s: hãy dùng đường bao hoặc bản ghi dài hơn",
            duration=duration,
        )
