"""Turning candidates into the engine's problem: from stored spectra for the search, from samples for finalists."""

from collections.abc import Callable, Sequence

import numpy as np

from app.workflows.selection.job import Job
from app.workflows.selection.screening import Candidates, within
from engine.compliance.criteria import Requirement
from engine.compliance.verdict import Member, fit
from engine.motion import Floats
from engine.periods import STORED_PERIODS
from engine.selection.problem import Block, Indices, Problem, Ratios, Roster
from engine.units import G

Scale = tuple[float, float]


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

    return Problem(*_blocks(job, ratios, scale), roster_of(job, candidates))


def exact_blocks(job: Job, members: Sequence[Member], scale: Scale) -> tuple[Block, Block]:
    """The unscaled members on the periods that the check will use."""

    def ratios(requirement: Requirement) -> tuple[Ratios, Floats]:
        found = fit(members, requirement, job.basis.acceptance.combination)
        return (found.spectra / found.target).astype(np.float32), found.pgas / requirement.target.pga

    return _blocks(job, ratios, scale)


def roster_of(job: Job, candidates: Candidates) -> Roster:
    """The kinds of slot are the scenarios (or just one), then one for each pinned record."""
    pool, request = job.pool, job.request
    families = pool.of_records("family")[candidates.lines]
    events = pool.of_records("event")[candidates.lines]
    # A record of an unknown earthquake counts as an earthquake of its own.
    event_ids, event_numbers = np.unique(np.where(np.isnan(events), -families, events), return_inverse=True)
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
        np.full(event_ids.size, request.max_per_event, dtype=np.int64),
        np.array(kinds + pins),
        np.repeat(np.arange(len(kinds) + len(pins), dtype=np.int64), counts + [1] * len(pins)),
    )


def _blocks(job: Job, ratios: Callable[[Requirement], tuple[Ratios, Floats]], scale: Scale) -> tuple[Block, Block]:
    def block(requirements: list[Requirement]) -> Block:
        spectra, peaks = zip(*map(ratios, requirements), strict=True)
        return Block.of(np.hstack(spectra), np.column_stack(peaks), scale, job.basis.acceptance.max_ratio)

    requirements = job.basis.criteria.requirements
    horizontal = block([each for each in requirements if each.direction != "Z"])
    vertical = [each for each in requirements if each.direction == "Z"]
    return horizontal, block(vertical) if vertical else Block.absent(horizontal.low.size)


def _at_periods(job: Job, spectra: Ratios, rows: Indices, periods: Floats) -> Ratios:
    place = np.interp(periods, job.pool.periods, np.arange(job.pool.periods.size))
    before = place.astype(int)
    found = spectra[rows][:, before]
    between = np.flatnonzero(place != before)
    after = spectra[:, before[between] + 1][rows]
    found[:, between] += (after - found[:, between]) * (place - before)[between]
    return found
