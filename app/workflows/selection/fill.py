"""Filling a suite with artificial records: by choosing among simulated ones, or by closing a gap.

A gap is closed with as many candidates as the limits allow, then matched records, then generated ones. The search
first runs with stand-ins that fit the target perfectly, to find how few are needed. Real artificial records then take
their places, and all factors are fitted again on the samples.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from app.values.suites.suite import Suite
from app.workflows.artificial.simulation import site_warnings
from app.workflows.selection.acceptance import accepts, aimed_delta, fits_closely, persisting
from app.workflows.selection.assembly import Pick, assemble, picks_of, with_notes
from app.workflows.selection.attempt import attempt, misfit
from app.workflows.selection.diagnosis import diagnose
from app.workflows.selection.fill_records import Makers, simulated_recipe, with_simulated
from app.workflows.selection.job import Job, Scale
from app.workflows.selection.optimal import exact_problem, posed
from app.workflows.selection.problem import estimated_delta
from app.workflows.selection.screening import Candidates, screen
from engine.parallel import Progress
from engine.selection.problem import Block, Indices, Mask, Problem, Roster
from engine.selection.proofs import prove_impossible
from engine.selection.search import search, solve
from engine.text import Text, join_texts, text

# Artificial records already fit, and below 1 they would lose the target's PGA.
_ARTIFICIAL_SCALE = (1.0, 1.25)
_EFFORT = 0.3
_STAND_IN_MARGIN = 0.96  # of δ, for what the real records miss
# The pair's spectrum over one component's, where both fit the target.
_COMBINED_LEVEL = {"each": 1.0, "mean": 1.0, "srss": 2**0.5, "rotd100": 1.15}


def simulated_suite(job: Job, progress: Progress, avoid: Sequence[Suite] = ()) -> Suite | None:
    """Chosen among the recordings and a batch of simulated motions; or two batches, where one gives no close fit."""
    found = []
    for batches in (1, 2):
        wider = with_simulated(job, batches, progress)
        if suite := attempt(wider, avoid):
            found.append((suite, wider))
            if job.request.method != "optimal" or fits_closely(job, suite):
                break
    if not found:
        return None
    suite, wider = min(found, key=lambda pair: misfit(pair[0]))
    unused = Text(
        "Motions were simulated, but the catalog's records fit better.",
        "Đã mô phỏng chuyển động, nhưng các bản ghi trong thư viện khớp tốt hơn.",
    )
    scenario = wider.simulated[0].scenario
    return with_notes(suite, *simulation_notes(wider, suite) or [unused if _simulated_count(wider) else scenario])


def simulation_notes(job: Job, suite: Suite) -> list[Text]:
    """What to say of the suite's simulated records and simulated seeds, if it has any."""
    recipes = [recipe for chosen in suite.records if (recipe := simulated_recipe(chosen.record))]
    if not recipes:
        return []
    scenarios = [batch.scenario for batch in job.simulated if batch.pool.record_ids.size]
    seeds = len(recipes) - sum(chosen.record.origin == "simulated" for chosen in suite.records)
    chosen = text(
        "Of {count} simulated candidates, picked for their spectral shape, the suite takes {scaled}, only scaled.",
        "Trong {count} giản đồ mô phỏng được chọn sơ bộ theo dạng phổ, {scaled} giản đồ được dùng và chỉ nhân tỷ lệ.",
        count=_simulated_count(job),
        scaled=len(recipes) - seeds,
    )
    matched = text(
        "{count} of the matched records come from simulated motions, not from recordings.",
        "{count} giản đồ khớp phổ có gốc là chuyển động mô phỏng, không phải bản ghi thực.",
        count=seeds,
    )
    doubts = [*(warning for recipe in recipes for warning in recipe.warnings), *site_warnings(job.basis)]
    return [*dict.fromkeys([*scenarios, *[chosen] * bool(scenarios), *[matched] * bool(seeds), *doubts])]


def _simulated_count(job: Job) -> int:
    return sum(batch.pool.record_ids.size for batch in job.simulated)


def suite_without_gap(job: Job, progress: Progress, avoid: Sequence[Suite] = ()) -> Suite | None:
    """Of the catalog's records if they can give one, and else filled."""
    if (suite := attempt(job, avoid)) or avoid:
        return suite
    suite = filled_suite(job, Makers(job, progress))
    return suite and with_notes(suite, _account(job, suite))


def filled_suite(job: Job, makers: Makers) -> Suite | None:
    """With the fewest matched or generated records."""

    def find() -> Suite | None:
        candidates, widest = screen(job), job.scale_ranges[-1]
        problems = {scale: posed(job, candidates, scale) for scale in job.scale_ranges}
        for gap in _gaps(job, problems[widest], widest, job.request.count - len(job.pins)):
            for scale, problem in problems.items():
                if suite := _filled(job, candidates, problem, scale, gap, makers):
                    return with_notes(suite, *makers.notes)
        return None

    return persisting(find)


def obstacle(job: Job) -> Text:
    """Why a fill gave no suite."""
    failed = Text(
        "Artificial records did not close the gap under these limits.",
        "Các giản đồ do chương trình tạo ra cũng không đáp ứng được các giới hạn này.",
    )
    if job.simulated and not _simulated_count(job):
        return job.simulated[0].scenario
    if job.request.fill != "match":
        return failed
    seeds = Text(
        "A seed must pass the filters, counts under the cap per earthquake, and never joins its own child.",
        "Bản ghi gốc phải thỏa mãn bộ lọc, được tính vào giới hạn mỗi trận động đất và không dùng chung với bản "
        "khớp phổ của chính nó.",
    )
    too_few = Text("Too few recordings can be matched.", "Không đủ bản ghi để khớp phổ.")
    roster = posed(job, screen(job, as_seeds=True), (1e-9, 1e9)).roster
    return join_texts([too_few if roster.capacity(roster.wanted) < job.request.count else failed, seeds])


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
    aim = _STAND_IN_MARGIN * aimed_delta(job) if job.close_fit else np.inf
    for guided in (True,) if job.close_fit and not job.pins else (True, False):
        for found in search(wider.guided() if guided else wider, job.request.seed, _EFFORT * job.effort):
            if found.feasible and estimated_delta(job, wider, found) <= aim:
                return found.chosen, guided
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
    return suite if solution.feasible and accepts(job, suite) else None


def _bounded(block: Block, rows: Mask, bounds: Scale) -> Block:
    return block._replace(low=np.where(rows, bounds[0], block.low), high=np.where(rows, bounds[1], block.high))


def _account(job: Job, suite: Suite) -> Text:
    origins = ["kept" if job.id_of(chosen.record) else chosen.record.origin for chosen in suite.records]
    return text(
        "The gap was filled: {kept} from the catalog, {matched} matched and {generated} generated. "
        "Why there was a gap: {reason}",
        "Đã bổ sung cho đủ bộ: {kept} bản ghi từ thư viện, {matched} khớp phổ và {generated} nhân tạo. "
        "Lý do thiếu: {reason}",
        reason=diagnose(job, None).reason,
        **{origin: origins.count(origin) for origin in ("kept", "matched", "generated")},
    )
