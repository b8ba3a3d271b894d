"""Filling a gap: as many recordings as the limits allow, then matched records, then generated ones.

The search first runs with stand-ins that fit the target perfectly, to find how few are needed. Real artificial
records then take their places, and all factors are fitted again on the samples.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.values.suites.suite import Suite
from app.workflows.selection.assembly import Pick, assemble, picks_of
from app.workflows.selection.attempt import scale_ranges
from app.workflows.selection.diagnosis import NoSuiteError, diagnose
from app.workflows.selection.fill_records import Makers
from app.workflows.selection.job import Job
from app.workflows.selection.optimal import exact_problem, posed
from app.workflows.selection.problem import Scale
from app.workflows.selection.screening import Candidates, screen
from engine.parallel import Progress
from engine.selection.problem import Block, Indices, Mask, Problem, Roster
from engine.selection.proofs import prove_impossible
from engine.selection.search import search, solve
from engine.text import Text, join_texts, text

# Artificial records already fit, and below 1 they would lose the target's PGA.
_ARTIFICIAL_SCALE = (1.0, 1.25)
_EFFORT = 0.3
# The pair's spectrum over one component's, where both fit the target.
_COMBINED_LEVEL = {"each": 1.0, "mean": 1.0, "srss": 2**0.5, "rotd100": 1.15}


def filled_suite(job: Job, progress: Progress) -> Suite:
    """For a job that recordings alone cannot satisfy."""
    candidates, makers = screen(job), Makers(job, progress)
    problems = {scale: posed(job, candidates, scale) for scale in scale_ranges(job)}
    free_slots = job.request.count - len(job.pins)
    for gap in _gaps(job, problems[scale_ranges(job)[-1]], scale_ranges(job)[-1], free_slots):
        for scale, problem in problems.items():
            if suite := _filled(job, candidates, problem, scale, gap, makers):
                notes = (_account(job, suite), *makers.notes, *suite.notes)
                return replace(suite, notes=tuple(dict.fromkeys(notes)))
    plain = diagnose(job)
    raise NoSuiteError(replace(plain, proved=False, reason=join_texts([plain.reason, makers.obstacle])))


def _gaps(job: Job, problem: Problem, scale: Scale, most: int) -> Iterator[int]:
    """The fewest stand-ins that give a suite, then ever more in case the real records fall short of them."""
    low, high = 1, most + 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if _with_stand_ins(job, problem, scale, middle) else (middle + 1, high)
    yield from dict.fromkeys(min(low + more, most) for more in (0, 1, 2, 4, 8, most) if low <= most)


def _with_stand_ins(job: Job, problem: Problem, scale: Scale, gap: int) -> tuple[Indices, bool] | None:
    """A feasible set, in which numbers beyond the candidates' are stand-ins; and whether the guide held."""
    acceptance, bounds = job.basis.acceptance, _artificial_scale(job, scale)
    level = _COMBINED_LEVEL[acceptance.combination] / (acceptance.multiple or 1)
    roster, real = problem.roster, problem.roster.families.size
    open_kinds = np.arange(roster.eligible.shape[0]) < roster.eligible.shape[0] - len(job.pins)
    roster = Roster(
        np.r_[roster.families, real + np.arange(gap)],
        np.r_[roster.events, np.full(gap, roster.caps.size)],
        np.r_[roster.caps, gap],
        np.hstack([roster.eligible, np.tile(open_kinds[:, None], gap)]),
        roster.slots,
    )
    wider = Problem(
        _extended(problem.horizontal, gap, level, bounds), _extended(problem.vertical, gap, 1, bounds), roster
    )
    if prove_impossible(wider):
        return None
    for guided in (True, False):
        found = search(wider.guided() if guided else wider, job.request.seed, _EFFORT)
        if found and found[0].feasible:
            return found[0].chosen, guided
    return None


def _extended(block: Block, gap: int, level: float, bounds: Scale) -> Block:
    peaks = np.full((gap, block.floor.size - block.fitted), 1.01)
    ideal = Block.of(np.full((gap, block.fitted), level), peaks, bounds, None)
    joined = {
        name: np.concatenate([getattr(block, name), getattr(ideal, name)])
        for name in ("ratios", "low", "high", "mean", "mean_square")
    }
    return Block(fitted=block.fitted, floor=block.floor, ceiling=block.ceiling, **joined)


def _artificial_scale(job: Job, scale: Scale) -> Scale:
    """Within the user's range where that leaves any choice: it is meant for recordings."""
    low, high = _ARTIFICIAL_SCALE[0], _ARTIFICIAL_SCALE[1] * (job.basis.acceptance.multiple or 1)
    return (max(low, scale[0]), min(high, scale[1])) if scale[0] <= high and scale[1] >= low else (low, high)


def _filled(job: Job, candidates: Candidates, problem: Problem, scale: Scale, gap: int, makers: Makers) -> Suite | None:
    found = _with_stand_ins(job, problem, scale, gap)
    if found is None:
        return None
    chosen, guided = found
    is_real, kinds = chosen < candidates.lines.size, problem.roster.slots
    made = makers.make(candidates.take(chosen[is_real]), kinds[~is_real])
    if made is None:
        return None
    picks: Sequence[Pick] = [*picks_of(job, candidates, chosen[is_real]), *made]
    exact = exact_problem(job, picks, problem, scale)
    exact = exact.guided() if guided else exact
    is_made, bounds = np.arange(len(picks)) >= is_real.sum(), _artificial_scale(job, scale)
    exact = Problem(
        _bounded(exact.horizontal, is_made, bounds), _bounded(exact.vertical, is_made, bounds), exact.roster
    )
    solution = solve(exact, np.arange(len(picks)))
    suite = assemble(job, picks, solution.factors, scale, np.r_[kinds[is_real], kinds[~is_real]], candidates.stages)
    return suite if solution.feasible and suite.compliant else None


def _bounded(block: Block, rows: Mask, bounds: Scale) -> Block:
    return block._replace(low=np.where(rows, bounds[0], block.low), high=np.where(rows, bounds[1], block.high))


def _account(job: Job, suite: Suite) -> Text:
    origins = [chosen.record.origin if chosen.record.id is None else "kept" for chosen in suite.records]
    return text(
        "The gap was filled: {kept} from the catalog, {matched} matched and {generated} generated. "
        "Why there was a gap: {reason}",
        "Đã bổ sung cho đủ bộ: {kept} bản ghi từ thư viện, {matched} khớp phổ và {generated} tạo nhân tạo. "
        "Lý do thiếu: {reason}",
        reason=diagnose(job, with_relaxations=False).reason,
        **{origin: origins.count(origin) for origin in ("kept", "matched", "generated")},
    )
