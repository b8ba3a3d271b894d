"""The smallest changes to a request that give a suite, each found by trying it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from app.values.selection.request import SCALE_BOUNDS, SelectionRequest
from app.values.suites.review import RECORD_KEYS
from app.values.suites.suite import Suite
from app.workflows.selection.attempt import attempt, misfit
from app.workflows.selection.job import Job
from app.workflows.selection.problem import roster_of
from app.workflows.selection.screening import screen, within
from catalog.model.filters import QUANTITIES, Filters, Range
from catalog.model.metadata import ORIGINS
from catalog.records.queries import conditions
from engine.compliance.criteria import FEWEST_RECORDS
from engine.text import Text, join_texts, option, text

_QUICK = 0.08  # the effort of a trial; what is reported is tried again in full
_SCALE_STEPS = (1.05, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 50, 100)
_CEILING_STEPS = (*np.arange(1, 21) / 100, 0.25, 0.3, 0.4, 0.5, 0.75, 1, 2, 5, 20)
_DROPPED = 100.0

Finder = Callable[[Job], Suite | None]


@dataclass(frozen=True)
class Relaxation:
    """A remedy: `request` gave a compliant suite, whose δ of the mean was `delta`, and can be run as it is."""

    change: Text
    request: SelectionRequest
    delta: float


@dataclass(frozen=True)
class _Step:
    """`size` is the logarithm of the factor by which a limit moves, or its shift in magnitude."""

    change: Text
    apply: Callable[[SelectionRequest], SelectionRequest]
    size: float = _DROPPED


def relaxations(job: Job, find: Finder) -> list[Relaxation]:
    """One for each limit that alone stands in the way, smallest first; else one that moves several.

    `find` runs a request in full.
    """
    ladders = [ladder for ladder in _ladders(job) if ladder]
    singles = [_lowest_steps(job, [ladder]) for ladder in ladders if _works(job, [ladder[-1]])]
    found = [_verified(job, steps, find) for steps in sorted(singles, key=lambda steps: steps[0].size)]
    if not any(found):
        ladders = [ladder for ladder in ladders if not ladder[0].change.en.startswith("--count")]
        if _works(job, [ladder[-1] for ladder in ladders]):
            found = [_verified(job, _lowest_steps(job, _needed(job, ladders)), find)]
    return [relaxation for relaxation in found if relaxation]


def binding_findings(job: Job) -> tuple[str, ...]:
    """The findings that alone stand in the way of a suited suite; else the fewest that do so together."""

    def works(waived: Sequence[str]) -> bool:
        return attempt(replace(job, waived=frozenset(waived), effort=_QUICK)) is not None

    keys = [key for key in RECORD_KEYS if key in job.forbidden]
    if not keys or not works(keys):
        return ()
    if alone := tuple(key for key in keys if works([key])):
        return alone
    for key in keys[::-1]:
        others = [each for each in keys if each != key]
        keys = others if works(others) else keys
    return tuple(keys)


def _relaxed(job: Job, steps: Sequence[_Step]) -> SelectionRequest:
    request = job.request
    for step in steps:
        request = step.apply(request)
    return request


def _works(job: Job, steps: Sequence[_Step]) -> bool:
    return attempt(job.varied(_relaxed(job, steps), _QUICK)) is not None


def _verified(job: Job, steps: Sequence[_Step], find: Finder) -> Relaxation | None:
    request = _relaxed(job, steps)
    suite = find(job.varied(request)) if steps else None
    return Relaxation(join_texts((step.change for step in steps), " + "), request, misfit(suite)) if suite else None


def _needed(job: Job, ladders: list[list[_Step]]) -> list[list[_Step]]:
    for ladder in ladders[::-1]:
        others = [each for each in ladders if each is not ladder]
        if _works(job, [each[-1] for each in others]):
            ladders = others
    return ladders


def _lowest_steps(job: Job, ladders: list[list[_Step]]) -> list[_Step]:
    """Bisect each ladder in turn, given that their top steps work together."""
    steps = [ladder[-1] for ladder in ladders]
    for index, ladder in enumerate(ladders):
        low, high = 0, len(ladder) - 1
        while low < high:
            middle = (low + high) // 2
            steps[index] = ladder[middle]
            low, high = (low, middle) if _works(job, steps) else (middle + 1, high)
        steps[index] = ladder[high]
    return steps


def _ladders(job: Job) -> Iterator[list[_Step]]:
    """For each limit, ever larger relaxations of it."""
    request = job.request
    cap = request.max_per_event
    yield [
        _limit(option("--max-per-event", n), math.log(n / cap), max_per_event=n)
        for n in range(cap + 1, request.count + 1)
    ]
    yield from _scale_ladders(job)
    if (ceiling := job.basis.acceptance.max_ratio) is not None:
        yield [_ceiling(ceiling, min(round(ceiling + step, 2), 100)) for step in _CEILING_STEPS]
    for condition in conditions(job.filters):
        if condition.field in QUANTITIES:
            yield _range_ladder(job, condition.field, condition.written)
        elif condition.field != "origins":
            yield [_filter(_without(condition.written), **{condition.field: getattr(Filters(), condition.field)})]
    for written, name in (("--scenario", "scenarios"), ("--pin", "pinned"), ("--exclude", "excluded")):
        if getattr(request, name):
            yield [_request(_without(written), **{name: ()})]
    if request.suited:
        yield [_request(_without("--suited"), suited=False)]
    if request.method != "optimal":
        yield [_request(option("--method optimal"), method="optimal", f2_each=False)]
    if not request.filters.origins and not job.stored.values["recorded"].all():
        yield [_filter(option("--origin any"), origins=ORIGINS)]
    if not request.scenarios:
        yield _count_ladder(job)


def _scale_ladders(job: Job) -> Iterator[list[_Step]]:
    low, high = job.scale_ranges[-1]

    def step(end: int, value: float, factor: float) -> _Step:
        def apply(request: SelectionRequest) -> SelectionRequest:
            ends = list(request.limits.scale or (low, high))
            ends[end] = value
            return replace(request, limits=replace(request.limits, scale=(ends[0], ends[1])))

        return _Step(option("--scale", ((value, high), (low, value))[end]), apply, math.log(factor))

    yield [step(1, float(f"{high * k:.3g}"), k) for k in _SCALE_STEPS if high * k <= SCALE_BOUNDS[1]]
    yield [step(0, float(f"{low / k:.3g}"), k) for k in _SCALE_STEPS if low / k >= SCALE_BOUNDS[0]]


def _range_ladder(job: Job, name: str, written: str) -> list[_Step]:
    """Each step takes in the next nearest of the values that the catalog holds."""
    low, high = bounds = job.filters.ranges[name]
    values = np.unique(job.stored.values[name])
    values = values[~within(values, bounds) & (values > 0)]
    nearest = np.clip(values, low, high)
    sizes = np.abs(values - nearest) if name == "magnitude" else np.abs(np.log(values / np.maximum(nearest, 1e-9)))
    order = np.argsort(sizes, kind="stable")
    steps = []
    for count in np.unique(np.geomspace(1, values.size, 60).round().astype(int)) if values.size else ():
        taken = values[order[:count]]
        wider: Range = (
            None if low is None else min(low, _three_digits(taken.min(), math.floor)),
            None if high is None else max(high, _three_digits(taken.max(), math.ceil)),
        )
        change = option(QUANTITIES[name].option, wider)
        steps.append(_ranged(change, name, wider, float(sizes[order[count - 1]])))
    if name in job.request.filters.ranges and not job.request.source:
        steps.append(_ranged(_without(written), name, None, _DROPPED))
    return steps


def _count_ladder(job: Job) -> list[_Step]:
    request, candidates = job.request, screen(job)
    steps = []
    for count in range(request.count - 1, max(FEWEST_RECORDS, len(job.pins)) - 1, -1):
        roster = roster_of(job.varied(replace(request, count=count)), candidates)
        if roster.capacity(roster.wanted) >= count:
            # Fewer records change what design takes from them, so this counts as the largest change.
            steps.append(replace(_request(option("--count", count), count=count), size=2 * _DROPPED))
    return steps


def _three_digits(value: float, rounding: Callable[[float], int]) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{rounding(round(value / unit, 9)) * unit:.3g}")


def _without(written: str) -> Text:
    return text("without {option}", "bỏ {option}", option=option(written))


def _request(change: Text, **fields: Any) -> _Step:
    return _Step(change, lambda request: replace(request, **fields))


def _filter(change: Text, **fields: Any) -> _Step:
    return _Step(change, lambda request: replace(request, filters=replace(request.filters, **fields)))


def _limit(change: Text, size: float, **fields: Any) -> _Step:
    return _Step(change, lambda request: replace(request, limits=replace(request.limits, **fields)), size)


def _ceiling(old: float, new: float) -> _Step:
    return _Step(
        option("--max-ratio", float(new)),
        lambda request: replace(request, acceptance=replace(request.acceptance, max_ratio=float(new))),
        math.log(new / old),
    )


def _ranged(change: Text, name: str, bounds: Range | None, size: float) -> _Step:
    def apply(request: SelectionRequest) -> SelectionRequest:
        ranges = {key: each for key, each in (request.filters.ranges | {name: bounds}).items() if each}
        return replace(request, filters=replace(request.filters, ranges=ranges))

    return _Step(change, apply, size)
