"""Scaling every record to the target's PGA, PGV or Sa(T1). Only the choice of records is left to the search."""

from collections.abc import Sequence

import numpy as np

from app.workflows.selection.assembly import Pick
from app.workflows.selection.job import Job
from app.workflows.selection.problem import component_rows, stored_spectra
from app.workflows.selection.screening import Candidates
from engine.motion import Direction, Floats
from engine.selection.problem import Problem
from engine.site.target import Target
from engine.spectra import psa, pseudo_velocity
from engine.text import Text, text
from engine.units import CM_PER_M, G

SIMPLE_METHODS = ("pga", "pgv", "sa-t1")
# The median ratio of the 5 % spectrum's velocity plateau to PGV (Newmark and Hall 1982).
_VELOCITY_AMPLIFICATION = 1.65


def target_pgv_cm_s(target: Target) -> float:
    """The code gives no PGV, so it is inferred from the target's largest pseudo-velocity."""
    corners = np.array(target.corner_periods)
    return float(pseudo_velocity(target.acceleration(corners), corners).max()) / _VELOCITY_AMPLIFICATION * CM_PER_M


def fixed_factors(job: Job, candidates: Candidates, picks: Sequence[Pick] = ()) -> Floats | None:
    """Each candidate's horizontal factor, which brings the weaker of a pair to the target; None for other methods.

    Sa(T1) comes from the samples of `picks` where they are given.
    """
    if job.request.method not in SIMPLE_METHODS:
        return None
    return np.asarray(np.max([_factors(job, candidates, picks, each) for each in job.basis.directions[:2]], axis=0))


def with_fixed_factors(job: Job, problem: Problem, factors: Floats | None) -> Problem:
    """Those whose factor lies outside the range may take no slot. Verticals keep their own free factor."""
    if factors is None:
        return problem
    block = problem.horizontal._replace(low=factors, high=factors)
    if job.request.method == "pga":  # it meets the PGA rule exactly, with no margin to aim for
        block = block._replace(floor=np.where(np.arange(block.floor.size) < block.fitted, block.floor, 0.0))
    eligible = problem.roster.eligible & (factors >= problem.horizontal.low) & (factors <= problem.horizontal.high)
    return Problem(block, problem.vertical, problem.roster._replace(eligible=eligible))


def method_note(job: Job) -> Text:
    target, method = job.hazard.horizontal, job.request.method
    if method == "pgv":
        goal = text(
            "PGV = {pgv:.3g} cm/s (the target's largest pseudo-velocity / 1.65)",
            "PGV = {pgv:.3g} cm/s (giả vận tốc lớn nhất của phổ mục tiêu / 1,65)",
            pgv=target_pgv_cm_s(target),
        )
    elif method == "pga":
        goal = text("PGA = {pga:.4g} g", "PGA = {pga:.4g} g", pga=target.pga / G)
    else:
        goal = Text("the target's Sa(T1)", "Sa(T1) của phổ mục tiêu")
    return text(
        "Every record is scaled to {goal}; a pair by its weaker component.",
        "Mỗi bản ghi được nhân tỷ lệ về {goal}; với một cặp thì theo thành phần yếu hơn.",
        goal=goal,
    )


def _factors(job: Job, candidates: Candidates, picks: Sequence[Pick], direction: Direction) -> Floats:
    target, values, rows = job.hazard.horizontal, job.pool.values, component_rows(job, candidates, direction)
    if job.request.method == "pga":
        return target.pga / G / values["pga_g"][rows]
    if job.request.method == "pgv":
        return target_pgv_cm_s(target) / values["pgv_cm_s"][rows]
    t1 = np.array([job.request.structure.t1(direction)], dtype=float)
    exact = np.array([psa(pick.member.motions[direction], t1) for pick in picks])
    return np.asarray(
        target.acceleration(t1) / (exact if picks else stored_spectra(job, candidates, direction, t1))[:, 0]
    )
