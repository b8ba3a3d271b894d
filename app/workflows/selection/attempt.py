"""One try at a request with recordings alone, by its method and under its limits."""

from collections.abc import Sequence
from dataclasses import replace

from app.values.selection.request import DEFAULT_SCALE, LOW_SCALE
from app.values.suites.suite import Suite
from app.workflows.selection.job import Job
from app.workflows.selection.optimal import optimal_suite
from app.workflows.selection.problem import Scale
from app.workflows.selection.screening import Candidates, screen
from app.workflows.selection.simple_scaling import SIMPLE_METHODS, method_note
from app.workflows.selection.two_step import two_step_suite
from engine.compliance.criteria import CUSTOMARY_CEILING


def scale_ranges(job: Job) -> tuple[Scale, ...]:
    """The ranges to try, the widest last."""
    return (job.request.limits.scale,) if job.request.limits.scale else (DEFAULT_SCALE, LOW_SCALE)


def attempt(job: Job, avoid: Sequence[Suite] = ()) -> Suite | None:
    """A compliant suite, or None."""
    candidates = screen(job)
    found = []
    for scale in scale_ranges(job):
        if suite := _within(job, candidates, scale, avoid):
            found.append(suite)
            if max(fit.ratio.max() for fit in suite.verdict.fits) <= CUSTOMARY_CEILING:
                return suite
    return min(found, key=misfit, default=None)


def misfit(suite: Suite) -> float:
    """δ of the mean, as the root mean square over the horizontal directions."""
    squares = [fit.delta**2 for fit in suite.verdict.fits if fit.requirement.direction != "Z"]
    return float((sum(squares) / len(squares)) ** 0.5)


def _within(job: Job, candidates: Candidates, scale: Scale, avoid: Sequence[Suite]) -> Suite | None:
    method = job.request.method
    if method in SIMPLE_METHODS:
        suite = optimal_suite(job, candidates, scale, avoid)
        return suite and replace(suite, notes=(method_note(job), *suite.notes))
    if method == "two-step":
        suite = two_step_suite(job, candidates, scale)
        return suite if suite and suite.compliant else None
    best = optimal_suite(job, candidates, scale, avoid)
    # The search also weighs single records and is no proof, so the plain ranking can, rarely, fit the mean better.
    ranked = None if avoid else two_step_suite(job, candidates, scale)
    if ranked and ranked.compliant and (best is None or misfit(ranked) < misfit(best)):
        return replace(ranked, records=tuple(replace(record, two_step=None) for record in ranked.records))
    return best
