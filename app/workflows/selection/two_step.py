"""The published method: rank by the scatter of target/spectrum, scale by its mean, then lift to the code's rules."""

from collections.abc import Sequence

import numpy as np

from app.values.suites.suite import Suite, TwoStepRow
from app.workflows.selection.assembly import Pick, assemble, picks_of
from app.workflows.selection.job import Job, Scale
from app.workflows.selection.problem import exact_blocks, search_periods, stored_problem, stored_spectra
from app.workflows.selection.screening import Candidates
from engine.compliance.criteria import Requirement
from engine.compliance.verdict import fit
from engine.motion import Floats
from engine.selection.problem import Block, Indices, Mask, Roster
from engine.selection.two_step import Scatter, second_factors

_ATTEMPTS = 25
_DOUBT = 1.03  # how far the stored spectra may be from those of the samples


def two_step_suite(job: Job, candidates: Candidates, scale: Scale, to_beat: float = np.inf) -> Suite | None:
    """A record whose f1·f2 leaves the scale range gives way to the next in rank. A ceiling may still be broken.

    Where the stored spectra show that δ will be far above `to_beat`, no samples are loaded and there is no suite.
    """
    shape = _shape_requirement(job)
    periods = search_periods(shape)
    spectra = np.mean([stored_spectra(job, candidates, each, periods) for each in shape.direction], axis=0)
    scatter = Scatter.of(spectra / shape.spectrum(periods))
    block, _, roster = stored_problem(job, candidates, scale)
    # f2 is seldom above 2, so an f1 under half the floor cannot come back into the range.
    allowed = (scatter.mean >= scale[0] / 2) & (scatter.mean <= scale[1])
    for _ in range(_ATTEMPTS):
        chosen = _best_ranked(roster, scatter.variation, allowed)
        if chosen is None:
            return None
        if job.simulated and job.request.components > 1:
            chosen = _balanced(candidates, chosen, block, scatter.mean, allowed & roster.wanted)
        if job.request.components < 3 and _fits_far_worse(job, block.take(chosen), scatter.mean[chosen], to_beat):
            return None
        picks = picks_of(job, candidates, chosen)
        factors, rows, outside = _scale_twice(job, picks, scale)
        if not outside.any():
            return assemble(job, picks, factors, scale, roster.slots, candidates.stages, rows)
        allowed[chosen[outside]] = False
    return None


def _shape_requirement(job: Job) -> Requirement:
    """The shape of a pair is the mean of its two spectra, over both directions' bands."""
    x, *others = (each for each in job.basis.criteria.directions if each.direction != "Z")
    if not others:
        return x
    return Requirement("XY", x.target, (min(x.band[0], others[0].band[0]), max(x.band[1], others[0].band[1])))


def _best_ranked(roster: Roster, variation: Floats, allowed: Mask) -> Indices | None:
    chosen = np.full(roster.slots.size, -1)
    for slot in np.argsort(roster.eligible.sum(axis=1)[roster.slots], kind="stable"):
        candidates = np.flatnonzero(roster.open_to(slot, chosen[chosen >= 0].tolist()) & allowed)
        if not candidates.size:
            return None
        chosen[slot] = candidates[variation[candidates].argmin()]
    return chosen


def _balanced(candidates: Candidates, chosen: Indices, block: Block, first: Floats, allowed: Mask) -> Indices:
    """The method does not say which of a pair acts in X. Pairs are turned for as long as that lowers f2."""

    def lift(tried: Indices) -> float:
        return float(second_factors(block.take(tried), first[tried], each=False)[0])

    while True:
        turned = [
            np.where(chosen == one, other, chosen)
            for one in chosen
            for other in np.flatnonzero((candidates.lines == candidates.lines[one]) & allowed)
        ]
        best = min(turned, key=lift)
        if lift(best) >= lift(chosen):
            return chosen
        chosen = best


def _fits_far_worse(job: Job, block: Block, first: Floats, to_beat: float) -> bool:
    """False too where a factor is near its limit, as the set may then change."""
    factors = first * second_factors(block, first, job.request.f2_each)
    mean = (block.ratios[:, : block.fitted] * factors[:, None]).mean(axis=0)
    is_final = ((factors > _DOUBT * block.low) & (_DOUBT * factors < block.high)).all()
    return bool(is_final and np.sqrt(np.mean((mean - 1) ** 2)) > to_beat + _DOUBT - 1)


def _scale_twice(job: Job, picks: Sequence[Pick], scale: Scale) -> tuple[Floats, list[TwoStepRow], Mask]:
    """The factors, the table, and who has a factor that the limits forbid."""
    members, each = [pick.member for pick in picks], job.request.f2_each
    horizontal, vertical = exact_blocks(job, members, scale)
    shape = fit(members, _shape_requirement(job), "mean")
    scatter = Scatter.of(shape.spectra / shape.target)
    second = second_factors(horizontal, scatter.mean, each)
    factors = np.array([scatter.mean * second, np.ones(len(picks))])
    if vertical.fitted:
        first = Scatter.of(vertical.ratios[:, : vertical.fitted].astype(np.float64)).mean
        factors[1] = first * second_factors(vertical, first, each)
    columns = np.array([scatter.mean, scatter.standard_deviation, scatter.variation, scatter.mean, second])
    outside = [(f < block.low) | (f > block.high) for f, block in zip(factors, (horizontal, vertical), strict=True)]
    return factors, [TwoStepRow(*row) for row in columns.T.tolist()], outside[0] | outside[1]
