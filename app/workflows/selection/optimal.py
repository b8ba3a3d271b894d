"""Records and factors chosen together: search on stored spectra, then fix the finalists' factors on their samples."""

from collections.abc import Sequence

import numpy as np

from app.values.suites.suite import Suite
from app.workflows.selection.assembly import Pick, assemble, picks_of
from app.workflows.selection.job import Job
from app.workflows.selection.problem import Scale, exact_blocks, stored_problem
from app.workflows.selection.screening import Candidates
from app.workflows.selection.simple_scaling import fixed_factors, with_fixed_factors
from engine.selection.problem import Indices, Problem
from engine.selection.proofs import prove_impossible
from engine.selection.search import Solution, search, solve

_FINALISTS = 4
_ROUNDS = 4  # searches that avoid the finalists which failed between the stored periods


def optimal_suite(job: Job, candidates: Candidates, scale: Scale, avoid: Sequence[Suite] = ()) -> Suite | None:
    """A compliant suite that differs from each one to `avoid` in at least one recording."""
    problem = posed(job, candidates, scale)
    if prove_impossible(problem):
        return None
    fixed = job.request.method != "optimal" or scale[0] == scale[1]
    for guided in (False,) if fixed else (True, False):
        barred = [_candidates_of(job, candidates, suite) for suite in avoid]
        for _ in range(_ROUNDS):
            found = search(problem.guided() if guided else problem, job.request.seed, job.effort, barred)
            finalists = [solution.chosen for solution in found[:_FINALISTS] if solution.feasible]
            if not finalists:
                break
            job.records(job.pool.record_ids[candidates.lines[np.concatenate(finalists)]])
            fitted = [(_refit(job, candidates, problem, chosen, scale, guided), chosen) for chosen in finalists]
            for solution, chosen in sorted(fitted, key=lambda pair: pair[0].score):
                if solution.feasible and (suite := _suite(job, candidates, problem, chosen, solution, scale)).compliant:
                    return suite
            barred += finalists
    return None


def closest_suite(job: Job, candidates: Candidates, scale: Scale) -> Suite | None:
    """The set that breaks the rules least, to show what stands in the way."""
    problem = posed(job, candidates, scale)
    if not candidates.lines.size or not (found := search(problem, job.request.seed, 0.25)):
        return None
    chosen = found[0].chosen
    return _suite(job, candidates, problem, chosen, _refit(job, candidates, problem, chosen, scale, False), scale)


def posed(job: Job, candidates: Candidates, scale: Scale) -> Problem:
    problem = stored_problem(job, candidates, scale)
    return with_fixed_factors(job, problem, fixed_factors(job, candidates), scale)


def exact_problem(job: Job, picks: Sequence[Pick], like: Problem, scale: Scale) -> Problem:
    """One candidate for each pick. Only its blocks mean anything, as the set is already chosen."""
    return Problem(*exact_blocks(job, [pick.member for pick in picks], scale), like.roster)


def _refit(job: Job, candidates: Candidates, problem: Problem, chosen: Indices, scale: Scale, guided: bool) -> Solution:
    picks = picks_of(job, candidates, chosen)
    exact = exact_problem(job, picks, problem.take(chosen), scale)
    exact = with_fixed_factors(job, exact, fixed_factors(job, candidates.take(chosen), picks), scale)
    return solve(exact.guided() if guided else exact, np.arange(chosen.size))


def _suite(job: Job, candidates: Candidates, problem: Problem, chosen: Indices, found: Solution, scale: Scale) -> Suite:
    picks = picks_of(job, candidates, chosen)
    return assemble(job, picks, found.factors, scale, problem.roster.slots, candidates.stages)


def _candidates_of(job: Job, candidates: Candidates, suite: Suite) -> Indices:
    record_ids = job.pool.record_ids[candidates.lines]
    return np.array([np.argmax(record_ids == chosen.record.id) for chosen in suite.records])
