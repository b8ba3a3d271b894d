"""One try at a request with the candidates at hand, by its method and under its limits."""

import math
from collections.abc import Sequence
from dataclasses import replace

from app.values.suites.suite import Suite
from app.workflows.selection.acceptance import accepts, horizontal_fits, persisting
from app.workflows.selection.assembly import with_notes
from app.workflows.selection.job import Job, Scale
from app.workflows.selection.optimal import optimal_suite
from app.workflows.selection.screening import Candidates, screen
from app.workflows.selection.simple_scaling import SIMPLE_METHODS, method_note
from app.workflows.selection.two_step import two_step_suite
from engine.compliance.criteria import CUSTOMARY_CEILING


def attempt(job: Job, avoid: Sequence[Suite] = ()) -> Suite | None:
    """A suite that may be delivered, or None."""
    return persisting(lambda: _attempt(job, avoid))


def misfit(suite: Suite) -> float:
    """δ of the mean, as the root mean square over the horizontal directions."""
    squares = [fit.delta**2 for fit in horizontal_fits(suite)]
    return float((sum(squares) / len(squares)) ** 0.5)


def _attempt(job: Job, avoid: Sequence[Suite]) -> Suite | None:
    candidates = screen(job)
    found = []
    for scale in job.scale_ranges:
        if suite := _within(job, candidates, scale, avoid):
            found.append(suite)
            if max(fit.ratio.max() for fit in suite.verdict.fits) <= CUSTOMARY_CEILING:
                return suite
    return min(found, key=misfit, default=None)


def _within(job: Job, candidates: Candidates, scale: Scale, avoid: Sequence[Suite]) -> Suite | None:
    method = job.request.method
    if method in SIMPLE_METHODS:
        suite = optimal_suite(job, candidates, scale, avoid)
        return suite and with_notes(suite, method_note(job))
    if method == "two-step":
        suite = two_step_suite(job, candidates, scale)
        return suite if suite and accepts(job, suite) else None
    best = optimal_suite(job, candidates, scale, avoid)
    # The search also weighs single records and is no proof, so the plain ranking can, rarely, fit the mean better.
    to_beat = misfit(best) if best else math.inf
    ranked = None if avoid or job.close_fit else two_step_suite(job, candidates, scale, to_beat)
    if ranked and misfit(ranked) < to_beat and accepts(job, ranked):
        return replace(ranked, records=tuple(replace(record, two_step=None) for record in ranked.records))
    return best
