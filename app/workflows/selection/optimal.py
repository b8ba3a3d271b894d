"""Records and factors chosen together: search on stored spectra, then fix the finalists' factors on their samples."""

from collections.abc import Iterable, Sequence

import numpy as np

from app.values.suites.suite import Suite
from app.workflows.selection.acceptance import accepts, aimed_delta
from app.workflows.selection.assembly import Pick, assemble, picks_of
from app.workflows.selection.job import Job, Scale
from app.workflows.selection.problem import estimated_delta, exact_blocks, stored_problem
from app.workflows.selection.screening import Candidates, screen
from app.workflows.selection.simple_scaling import fixed_factors, with_fixed_factors
from engine.selection.problem import Indices, Problem
from engine.selection.proofs import prove_impossible
from engine.selection.search import Solution, search, solve

_FINALISTS = 4
_ROUNDS = 4  # searches that avoid the finalists which failed between the stored periods


def optimal_suite(job: Job, candidates: Candidates, scale: Scale, avoid: Sequence[Suite] = ()) -> Suite | None:
    """A suite that may be delivered, and that differs from each one to `avoid` in at least one record."""
    problem = posed(job, candidates, scale)
    if prove_impossible(problem):
        return None
    for guided in _guides(job, scale):
        barred = _candidates_of(job, candidates, avoid)
        for _ in range(_ROUNDS):
            if not (finalists := _finalists(job, problem.guided() if guided else problem, barred)):
                break
            job.records(job.pool.record_ids[candidates.lines[np.concatenate(finalists)]])
            fitted: Iterable[tuple[Solution, Indices]]
            fitted = ((_refit(job, candidates, problem, chosen, scale, guided), chosen) for chosen in finalists)
            # Any close fit will do, so the first is taken.
            for solution, chosen in fitted if job.close_fit else sorted(fitted, key=lambda pair: pair[0].score):
                if solution.feasible and accepts(
                    job, suite := _suite(job, candidates, problem, chosen, solution, scale)
                ):
                    return suite
            barred += finalists
    return None


def is_promising(job: Job, avoid: Sequence[Suite] = ()) -> bool:
    """Whether the stored spectra give a suite. No samples are looked at."""
    candidates, scale = screen(job), job.scale_ranges[-1]
    problem = posed(job, candidates, scale)
    problem = problem.guided() if _guides(job, scale)[0] else problem
    return not prove_impossible(problem) and bool(_finalists(job, problem, _candidates_of(job, candidates, avoid)))


def _guides(job: Job, scale: Scale) -> tuple[bool, ...]:
    """Whether to hold each factor near its record's own best, in turn. A close fit scales no record away."""
    if job.request.method != "optimal" or scale[0] == scale[1]:
        return (False,)
    return (True,) if job.close_fit else (True, False)


def _finalists(job: Job, problem: Problem, barred: Sequence[Indices]) -> list[Indices]:
    found = [each for each in search(problem, job.request.seed, job.effort, barred) if each.feasible]
    if job.close_fit:
        found = [each for each in found if estimated_delta(job, problem, each) <= aimed_delta(job)]
    return [solution.chosen for solution in found[:_FINALISTS]]


def closest_suite(job: Job, candidates: Candidates, scale: Scale) -> Suite | None:
    """The set that breaks the rules least, to show what stands in the way."""
    problem = posed(job, candidates, scale)
    if not candidates.lines.size or not (found := search(problem, job.request.seed, 0.25)):
        return None
    chosen = found[0].chosen
    return _suite(job, candidates, problem, chosen, _refit(job, candidates, problem, chosen, scale, False), scale)


def posed(job: Job, candidates: Candidates, scale: Scale) -> Problem:
    problem = stored_problem(job, candidates, scale)
    return with_fixed_factors(job, problem, fixed_factors(job, candidates))


def exact_problem(job: Job, picks: Sequence[Pick], like: Problem, scale: Scale) -> Problem:
    """One candidate for each pick. Only its blocks mean anything, as the set is already chosen."""
    return Problem(*exact_blocks(job, [pick.member for pick in picks], scale), like.roster)


def _refit(job: Job, candidates: Candidates, problem: Problem, chosen: Indices, scale: Scale, guided: bool) -> Solution:
    picks = picks_of(job, candidates, chosen)
    exact = exact_problem(job, picks, problem.take(chosen), scale)
    exact = with_fixed_factors(job, exact, fixed_factors(job, candidates.take(chosen), picks))
    return solve(exact.guided() if guided else exact, np.arange(chosen.size))


def _suite(job: Job, candidates: Candidates, problem: Problem, chosen: Indices, found: Solution, scale: Scale) -> Suite:
    picks = picks_of(job, candidates, chosen)
    return assemble(job, picks, found.factors, scale, problem.roster.slots, candidates.stages)


def _candidates_of(job: Job, candidates: Candidates, suites: Sequence[Suite]) -> list[Indices]:
    """For each suite whose records are all among them."""
    places = {record_id: place for place, record_id in enumerate(job.pool.record_ids[candidates.lines].tolist())}
    sets = [[places.get(job.id_of(chosen.record)) for chosen in suite.records] for suite in suites]
    return [np.array(each) for each in sets if None not in each]
