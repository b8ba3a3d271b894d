"""Making the artificial records of a fill."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.values.artificial.recipes import FourierRecipe, Recipe, StochasticRecipe, WaveletRecipe
from app.values.selection.request import DEFAULT_SCALE
from app.workflows.artificial.candidates import promising_draws, scenario_note
from app.workflows.artificial.generation import generate_record, recipe_notes
from app.workflows.artificial.matching import match_record
from app.workflows.artificial.simulation import simulated_record
from app.workflows.selection.acceptance import CLOSE_CEILING
from app.workflows.selection.assembly import Pick, picks_of
from app.workflows.selection.job import Job, Simulated, draw_mark
from app.workflows.selection.problem import roster_of, stored_problem
from app.workflows.selection.screening import Candidates, screen, within
from catalog.model.flags import flagged
from catalog.model.record import Record
from catalog.records.pool import pool_of
from engine.errors import NotAchievedError
from engine.parallel import Progress, map_in_threads
from engine.selection.problem import Indices
from engine.site.sources import Source
from engine.text import Text

_ROUNDS = 4  # of making, each replacing those that missed their tolerance
_SCENARIO_DEPTH_KM = 15.0  # that of the sources around Hanoi
# The best fill stops at a close fit, so it tries a small batch first.
_BATCH_SIZES = {"simulate": (200, 200), "best": (100, 200)}
_CANDIDATES_FOR_A_SLOT = 8

_Order = tuple[int, int | None, int]
"""The kind of slot, then a seed to match or None to generate, then the generated record's number."""


def with_simulated(job: Job, batches: int, progress: Progress) -> Job:
    """With one or two batches of simulated candidates in its pool. Each is made once for all variants of the job."""
    request, known = job.request, job.memory.batches
    keys = [repr((batch, request.filters, request.scenarios, job.scale_ranges)) for batch in range(batches)]
    for batch, key in enumerate(keys):
        if key not in known:
            known[key] = _simulated(job, batch, progress)
    return replace(job, simulated=tuple(known[key] for key in keys))


def _simulated(job: Job, batch: int, progress: Progress) -> Simulated:
    request = job.request
    count = max(_BATCH_SIZES[request.fill][batch], _CANDIDATES_FOR_A_SLOT * request.count)
    draws, records = promising_draws(request, job.basis, job.scale_ranges[0], count, batch), []
    # In one thread: the arrays are too small for more to gain anything.
    for done, (recipe, index) in enumerate(draws, 1):
        record = simulated_record(recipe, request.seed, index, request.components)
        records += [] if job.memory.refuses(record) else [record]
        progress(done, len(draws))
    pool = pool_of(job.memory.keep(records), job.stored, job.filters, simulated=True, measured=request.method == "pgv")
    return Simulated(pool, scenario_note(request, job.basis, batch))


def simulated_recipe(record: Record) -> StochasticRecipe | None:
    """That of a simulated record, or of the simulated seed of a matched one."""
    derivation = record.derivation
    if derivation is None:
        return None
    facts = derivation.parameters if derivation.method == "stochastic" else derivation.parameters.get("simulated_seed")
    return StochasticRecipe(facts["magnitude"], facts["rrup_km"], facts["vs30_m_s"]) if facts else None


class Makers:
    """Matches the best-shaped seeds that the limits allow, then generates. What it made is kept for later tries."""

    def __init__(self, job: Job, progress: Progress) -> None:
        self._job, self._progress = job, progress
        self._seeds = screen(job, as_seeds=True)
        block = stored_problem(job, self._seeds, (1, 1)).horizontal
        self._eligible = roster_of(job, self._seeds).eligible
        # A seed filtered short of the band would get its long periods from wavelets alone, so it comes last.
        short = job.pool.of_records("usable_period_s")[self._seeds.lines] < job.longest_period_s
        simulated = job.pool.of_records("simulated")[self._seeds.lines]
        self._ranking = block.misfits(block.best_fit) + short + simulated
        if "scale" in job.forbidden:
            # Matching must not hide a factor that would draw a caution, or make up periods that a seed lacks.
            self._eligible &= within(block.best_fit, DEFAULT_SCALE) & ~short
        self._made: dict[_Order, Pick | None] = {}
        self.notes: list[Text] = []

    def make(self, kept: Candidates, kinds: Indices) -> list[Pick] | None:
        """One record for each kind of slot, to stand beside the kept ones."""
        rounds = 0
        while rounds < _ROUNDS and self._refusals() <= _ROUNDS * self._job.request.count:
            orders = list(self._orders(kept, kinds))
            if len(orders) < kinds.size:
                return None
            new = [order for order in orders if order not in self._made]
            picks_of(self._job, self._seeds, np.array([seed for _, seed, _ in new if seed is not None], dtype=int))
            for done, (order, pick) in enumerate(zip(new, map_in_threads(self._carry_out, new), strict=True), 1):
                self._made[order] = pick
                self._progress(done, len(new))
            if len(picks := [pick for order in orders if (pick := self._usable(order))]) == kinds.size:
                recipes = [self._recipe(kind) for kind, seed, _ in orders if seed is None]
                self.notes = [note for recipe in recipes for note in recipe_notes(recipe, self._job.basis)]
                return picks
            rounds += any(self._made[order] is None for order in orders)
        return None

    def _refusals(self) -> int:
        return sum(pick is not None and self._usable(order) is None for order, pick in self._made.items())

    def _usable(self, order: _Order) -> Pick | None:
        """None where it missed its tolerance, or is one that is pinned, excluded or was found unfit."""
        pick = self._made[order]
        return None if pick is None or self._job.memory.refuses(pick.record) else pick

    def _orders(self, kept: Candidates, kinds: Indices) -> Iterator[_Order]:
        fill, pool, seeds = self._job.request.fill, self._job.pool, self._seeds
        failed = [order for order in self._made if not self._usable(order)]
        families, events = pool.of_records("family"), pool.of_records("event")
        lines = kept.lines.tolist()
        numbers = (number for number in range(10_000) if self._is_free(number, failed))
        for kind in kinds.tolist():
            full = [event for event, n in Counter(events[lines]).items() if n >= self._job.request.max_per_event]
            usable = ~np.isin(families[seeds.lines], families[lines]) & ~np.isin(events[seeds.lines], full)
            usable &= self._eligible[kind] & (fill != "generate")
            usable[[seed for _, seed, _ in failed if seed is not None]] = False
            if usable.any():
                seed = int(np.flatnonzero(usable)[self._ranking[usable].argmin()])
                lines.append(seeds.lines[seed])
                yield kind, seed, 0
            elif fill != "match":
                yield kind, None, next(numbers)

    def _is_free(self, number: int, failed: list[_Order]) -> bool:
        job = self._job
        taken = {draw_mark(method, job.request.seed, number) for method in ("fourier", "wavelet")}
        return taken.isdisjoint(job.memory.refused) and all(order[1:] != (None, number) for order in failed)

    def _carry_out(self, order: _Order) -> Pick | None:
        kind, seed, number = order
        job, parent = self._job, None
        try:
            if seed is None:
                made = generate_record(job.basis, self._recipe(kind), job.request.seed, number)
            else:
                [pick] = picks_of(job, self._seeds, np.array([seed]))
                parent = pick.record
                made = match_record(parent, pick.roles, job.basis, closely=self._needs_close_match())
        except NotAchievedError:
            return None
        roles = {series.direction: series.role for series in made.chosen.series}
        record = flagged(made.chosen.record)
        if parent and parent.derivation and record.derivation and parent.origin == "simulated":
            origin = {"simulated_seed": parent.derivation.parameters | {"seed": parent.derivation.seed}}
            record = replace(
                record, derivation=replace(record.derivation, parameters=record.derivation.parameters | origin)
            )
        return None if made.faults else Pick(record, roles, parent)

    def _needs_close_match(self) -> bool:
        """The best fill needs only the mean to be close, unless the user's ceiling leaves no room."""
        request = self._job.request
        return request.fill != "best" or (request.acceptance.max_ratio or CLOSE_CEILING) < CLOSE_CEILING

    def _recipe(self, kind: int) -> Recipe:
        """A scenario earthquake is simulated where one is known; otherwise only the target speaks."""
        request = self._job.request
        source = request.source
        if request.scenarios:
            scenario = request.scenarios[kind]
            ends = np.array([scenario.magnitude, scenario.distance_km], dtype=float)
            if not np.isnan(ends).any():
                magnitude, distance = ends.mean(axis=1).tolist()
                source = Source(str(scenario), magnitude, _SCENARIO_DEPTH_KM, distance)
        if source is None or request.site.ground is None:
            return FourierRecipe()
        return WaveletRecipe.for_source(source, request.site.ground)
