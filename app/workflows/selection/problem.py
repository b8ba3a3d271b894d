"""Turning candidates into the engine's problem: from stored spectra for the search, from samples for finalists."""

from collections.abc import Callable, Sequence

import numpy as np

from app.values.selection.request import LOW_SCALE
from app.workflows.selection.acceptance import CLOSE_CEILING
from app.workflows.selection.job import Job, Scale
from app.workflows.selection.screening import Candidates, within
from engine.compliance.criteria import CUSTOMARY_CEILING, LOWEST_RECORD_LEVEL, WEAK_RECORD_LEVEL, Requirement
from engine.compliance.verdict import Member, fit
from engine.motion import Floats
from engine.periods import STORED_PERIODS
from engine.selection.problem import GUIDE, Block, Indices, Mask, Problem, Ratios, Roster
from engine.selection.search import Solution
from engine.units import G

_LEVEL_MARGIN = 1.01

_Ratios = Callable[[Requirement], tuple[Ratios, Floats]]
"""For each candidate: its spectrum over the requirement's, and its PGA over the target's."""


def search_periods(requirement: Requirement) -> Floats:
    low, high = requirement.band
    return np.concatenate([[low], STORED_PERIODS[(low < STORED_PERIODS) & (high > STORED_PERIODS)], [high]])


def component_rows(job: Job, candidates: Candidates, direction: str) -> Indices:
    roles: dict[str, Indices | int] = {"X": candidates.x_roles, "Y": 1 - candidates.x_roles, "Z": 2}
    return np.asarray(job.pool.rows[candidates.lines, roles[direction]])


def stored_spectra(job: Job, candidates: Candidates, direction: str, periods: Floats) -> Ratios:
    return _at_periods(job, job.pool.spectra, component_rows(job, candidates, direction), periods)


def stored_problem(job: Job, candidates: Candidates, scale: Scale) -> Problem:
    def ratios(requirement: Requirement) -> tuple[Ratios, Floats]:
        periods, combination = search_periods(requirement), job.basis.acceptance.combination
        if requirement.direction == "XY" and combination == "rotd100":
            spectra = _at_periods(job, job.pool.rotd100, candidates.lines, periods)
        else:
            spectra, *other = (stored_spectra(job, candidates, each, periods) for each in requirement.direction)
            if other:
                spectra = np.hypot(spectra, other[0]) if combination == "srss" else (spectra + other[0]) / 2
        peaks = [job.pool.values["pga_g"][component_rows(job, candidates, each)] for each in requirement.direction]
        spectra /= requirement.spectrum(periods)
        return spectra, np.mean(peaks, axis=0) * G / requirement.target.pga

    excused = np.isin(job.pool.record_ids[candidates.lines], job.excused)
    horizontal, vertical, scalable = _blocks(job, ratios, scale, excused)
    roster = roster_of(job, candidates)
    return Problem(horizontal, vertical, roster._replace(eligible=roster.eligible & scalable))


def estimated_delta(job: Job, problem: Problem, solution: Solution) -> float:
    """δ of the mean in the worse horizontal direction, on the stored spectra."""
    mean = (problem.horizontal.ratios[solution.chosen] * solution.factors[0][:, None]).mean(axis=0)
    widths = [search_periods(each).size for each in job.basis.criteria.requirements if each.direction != "Z"]
    return max(float(np.sqrt(np.mean((part - 1) ** 2))) for part in np.split(mean, np.cumsum(widths))[:-1])


def exact_blocks(job: Job, members: Sequence[Member], scale: Scale) -> tuple[Block, Block]:
    """The unscaled members on the periods that the check will use."""

    def ratios(requirement: Requirement) -> tuple[Ratios, Floats]:
        found = fit(members, requirement, job.basis.acceptance.combination)
        return (found.spectra / found.target).astype(np.float32), found.pgas / requirement.target.pga

    excused = {record.name for record in job.records(job.excused)}
    return _blocks(job, ratios, scale, np.array([member.name in excused for member in members]))[:2]


def roster_of(job: Job, candidates: Candidates) -> Roster:
    """The kinds of slot are the scenarios (or just one), then one for each pinned record."""
    pool, request = job.pool, job.request
    families = pool.of_records("family")[candidates.lines]
    events = pool.of_records("event")[candidates.lines]
    # A record of an unknown earthquake counts as an earthquake of its own.
    events = np.where(np.isnan(events), -families, events)
    if job.most_simulated is not None:
        events[pool.of_records("simulated")[candidates.lines] == 1] = np.inf
    event_ids, event_numbers = np.unique(events, return_inverse=True)
    magnitudes, distances = (pool.of_records(name)[candidates.lines] for name in ("magnitude", "distance_km"))
    kinds = [within(magnitudes, each.magnitude) & within(distances, each.distance_km) for each in request.scenarios]
    kinds = kinds or [np.ones(families.size, dtype=bool)]
    counts = [scenario.count for scenario in request.scenarios] or [request.count]
    pins = [pool.record_ids[candidates.lines] == record_id for record_id in job.pins]
    for pin in pins:
        # A pinned record takes a slot of its own scenario, or else of the one with the most left.
        counts[max(range(len(kinds)), key=lambda k: (counts[k] > 0 and kinds[k][pin].any(), counts[k]))] -= 1
    return Roster(
        np.unique(families, return_inverse=True)[1].astype(np.int64),
        event_numbers.astype(np.int64),
        np.where(np.isinf(event_ids), job.most_simulated or 0, request.max_per_event).astype(np.int64),
        np.array(kinds + pins),
        np.repeat(np.arange(len(kinds) + len(pins), dtype=np.int64), counts + [1] * len(pins)),
    )


def _blocks(job: Job, ratios: _Ratios, scale: Scale, excused: Mask) -> tuple[Block, Block, Mask]:
    """The horizontals and the verticals, and who can be brought to a fit level within the range."""
    criteria = job.basis.criteria
    found = {each.direction: ratios(each) for each in dict.fromkeys((*criteria.requirements, *criteria.directions))}
    blocks, scalable = [], np.ones(excused.size, dtype=bool)
    for vertical in (False, True):
        judged, alone = (
            [found[each.direction] for each in asked if (each.direction == "Z") == vertical]
            for asked in (criteria.requirements, criteria.directions)
        )
        if not judged:
            blocks.append(Block.absent(excused.size))
            continue
        spectra, peaks = zip(*judged, strict=True)
        block = Block.of(np.hstack(spectra), np.column_stack(peaks), scale, _ceiling(job, vertical))
        low = _lowest_factors(job, block, alone, excused)
        scalable &= low <= block.high
        if job.close_fit:
            # Else a record far too strong could be kept, and weak ones be set against it.
            scalable &= excused | ((block.best_fit * GUIDE >= block.low) & (block.best_fit / GUIDE <= block.high))
        blocks.append(block._replace(low=np.minimum(low, block.high)))
    return blocks[0], blocks[1], scalable


def _ceiling(job: Job, vertical: bool) -> float | None:
    given = job.basis.acceptance.max_ratio
    return min(given or np.inf, CUSTOMARY_CEILING if vertical else CLOSE_CEILING) if job.close_fit else given


def _lowest_factors(job: Job, block: Block, alone: Sequence[tuple[Ratios, Floats]], excused: Mask) -> Floats:
    """No component may fall under a tenth of the target, in spectrum or in PGA; in a suited suite, under half."""
    level = np.maximum(np.min([spectra.mean(axis=1, dtype=np.float64) for spectra, _ in alone], axis=0), 1e-30)
    peak = np.maximum(np.min([peaks for _, peaks in alone], axis=0), 1e-30)
    low = block.low
    if "scale" in job.forbidden:
        too_strong = excused & (block.best_fit * GUIDE < low)
        low = np.where(too_strong, (job.request.limits.scale or LOW_SCALE)[0], low)
    low = np.maximum(low, _LEVEL_MARGIN * LOWEST_RECORD_LEVEL / np.minimum(level, peak))
    if "weak_record" not in job.forbidden:
        return np.asarray(low)
    half = _LEVEL_MARGIN * WEAK_RECORD_LEVEL / level
    return np.asarray(np.where(excused & (half > block.high), low, np.maximum(low, half)))


def _at_periods(job: Job, spectra: Ratios, rows: Indices, periods: Floats) -> Ratios:
    place = np.interp(periods, job.pool.periods, np.arange(job.pool.periods.size))
    before = place.astype(int)
    found = spectra[rows][:, before]
    between = np.flatnonzero(place != before)
    after = spectra[:, before[between] + 1][rows]
    found[:, between] += (after - found[:, between]) * (place - before)[between]
    return found
