"""The search and its factors, against enumeration and SciPy's own optimisers."""

from itertools import combinations

import numpy as np
import pytest
from scipy import optimize

from engine.selection.problem import AIM, RECORD_WEIGHT, Block, Problem, Roster
from engine.selection.proofs import prove_impossible
from engine.selection.search import search, solve


def made_up(seed, size, count, scale=(0.2, 5), ceiling=None, cap=2):
    """Ragged spectra of varied strength. Two candidates share a family, and four an earthquake."""
    random = np.random.default_rng(seed)
    shapes = np.exp(0.1 * np.cumsum(random.standard_normal((size, 25)), axis=1) + random.normal(0, 0.7, (size, 1)))
    block = Block.of(shapes, shapes[:, :1] * random.uniform(0.8, 1.3, (size, 1)), scale, ceiling)
    numbers = np.arange(size)
    roster = Roster(numbers // 2, numbers // 4, np.full(size, cap), np.ones((1, size), bool), np.zeros(count, int))
    return Problem(block, Block.absent(size), roster)


def allowed_sets(problem):
    roster = problem.roster
    for chosen in map(np.array, combinations(range(roster.families.size), roster.slots.size)):
        if (
            len(set(roster.families[chosen])) == chosen.size
            and np.bincount(roster.events[chosen]).max() <= roster.caps[0]
        ):
            yield chosen


def by_scipy(block, chosen):
    """The least objective of this set, or infinity where no factors meet the rules."""
    shares = block.ratios[chosen].astype(float).T / chosen.size
    spectra, floor = shares[:-1], AIM * np.r_[np.full(block.fitted, 0.9), 1]
    rows, limits = np.vstack([-shares, spectra]), np.r_[-floor, np.full(block.fitted, block.ceiling)]
    bounds = list(zip(block.low[chosen], block.high[chosen], strict=True))
    start = optimize.linprog(np.ones(chosen.size), rows, limits, bounds=bounds)
    if not start.success:
        return np.inf

    def objective(factors):
        return np.mean((spectra @ factors - 1) ** 2) + RECORD_WEIGHT * np.mean(
            (spectra * factors * chosen.size - 1) ** 2
        )

    inside = {"type": "ineq", "fun": lambda factors: limits - rows @ factors, "jac": lambda _: -rows}
    return optimize.minimize(objective, start.x, method="SLSQP", bounds=bounds, constraints=inside, tol=1e-12).fun


@pytest.mark.parametrize(("seed", "limits"), [(0, {}), (1, {"scale": (0.8, 1.3)}), (2, {"ceiling": 1.15, "cap": 1})])
def test_every_set_scores_as_with_scipy_and_the_search_finds_the_best(seed, limits):
    problem = made_up(seed, 12, 3, **limits)
    sets = list(allowed_sets(problem))
    expected = [by_scipy(problem.horizontal, chosen) for chosen in sets]
    ours = [solution.score if solution.feasible else np.inf for solution in (solve(problem, each) for each in sets)]
    assert ours == pytest.approx(expected, rel=1e-3)
    assert np.isfinite(min(expected))
    assert sorted(search(problem)[0].chosen) == sets[np.argmin(expected)].tolist()


@pytest.mark.parametrize("seed", range(12))
def test_on_small_pools_the_search_equals_enumeration(seed):
    problem = made_up(seed, 16, 4 + seed % 2, scale=(0.5, 2) if seed % 3 else (0.2, 5), ceiling=(None, 1.2)[seed > 7])
    best = min((solve(problem, chosen) for chosen in allowed_sets(problem)), key=lambda solution: solution.score)
    found = search(problem)[0]
    assert found.feasible == best.feasible
    assert not best.feasible or sorted(found.chosen) == best.chosen.tolist()


def test_no_proof_of_impossibility_is_wrong():
    causes = set()
    for seed in range(60):
        scale, ceiling = [((0.1, 0.5), None), ((1.2, 3), 1.3), ((0.7, 1), 1.4)][seed % 3]
        problem = made_up(seed, 8, 3 + (seed % 10 == 0) * 2, scale, ceiling, cap=1 if seed % 7 == 0 else 2)
        if proof := prove_impossible(problem):
            causes.add(proof.cause)
            assert not any(solve(problem, chosen).feasible for chosen in allowed_sets(problem))
    assert causes == {"weak", "strong", "cap", "count"}
