"""Making the artificial records of a fill."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from app.values.artificial.recipes import FourierRecipe, Recipe, WaveletRecipe
from app.workflows.artificial.generation import generate_record, recipe_notes
from app.workflows.artificial.matching import match_record
from app.workflows.selection.assembly import Pick, picks_of
from app.workflows.selection.job import Job
from app.workflows.selection.problem import stored_problem
from app.workflows.selection.screening import Candidates, screen
from engine.errors import NotAchievedError
from engine.parallel import Progress, map_in_threads
from engine.selection.problem import Indices
from engine.site.sources import Source
from engine.text import Text

_ROUNDS = 4  # of making, each replacing those that missed their tolerance
_SCENARIO_DEPTH_KM = 15.0  # that of the sources around Hanoi

_Order = tuple[int, int | None, int]
"""The kind of slot, then a seed to match or None to generate, then the generated record's number."""


class Makers:
    """Matches the best-shaped seeds that the limits allow, then generates. What it made is kept for later tries."""

    def __init__(self, job: Job, progress: Progress) -> None:
        self._job, self._progress = job, progress
        self._seeds = screen(job, as_seeds=True)
        block, _, self._roster = stored_problem(job, self._seeds, (1, 1))
        # A seed filtered short of the band would get its long periods from wavelets alone, so it comes last.
        longest = max(requirement.band[1] for requirement in job.basis.criteria.directions)
        short = job.pool.of_records("usable_period_s")[self._seeds.lines] < longest
        self._ranking = block.misfits(block.best_fit) + short
        self._made: dict[_Order, Pick | None] = {}
        self.notes: list[Text] = []
        self.obstacle = Text(
            "Artificial records did not close the gap under these limits.",
            "Các giản đồ nhân tạo cũng không đáp ứng được các giới hạn này.",
        )

    def make(self, kept: Candidates, kinds: Indices) -> list[Pick] | None:
        """One record for each kind of slot, to stand beside the kept recordings."""
        for _ in range(_ROUNDS):
            orders = list(self._orders(kept, kinds))
            if len(orders) < kinds.size:
                self.obstacle = Text(
                    "Too few recordings can be matched: a seed must pass the filters, counts under the cap per "
                    "earthquake, and never joins its own child.",
                    "Không đủ bản ghi để khớp phổ: bản ghi gốc phải thỏa mãn bộ lọc, được tính vào giới hạn mỗi trận "
                    "động đất và không dùng chung với bản khớp phổ của chính nó.",
                )
                return None
            new = [order for order in orders if order not in self._made]
            picks_of(self._job, self._seeds, np.array([seed for _, seed, _ in new if seed is not None], dtype=int))
            for done, (order, pick) in enumerate(zip(new, map_in_threads(self._carry_out, new), strict=True), 1):
                self._made[order] = pick
                self._progress(done, len(new))
            if len(picks := [pick for order in orders if (pick := self._made[order])]) == kinds.size:
                recipes = [self._recipe(kind) for kind, seed, _ in orders if seed is None]
                self.notes = [note for recipe in recipes for note in recipe_notes(recipe, self._job.basis)]
                return picks
        return None

    def _orders(self, kept: Candidates, kinds: Indices) -> Iterator[_Order]:
        fill, pool, seeds = self._job.request.fill, self._job.pool, self._seeds
        failed = [order for order, pick in self._made.items() if pick is None]
        families, events = pool.of_records("family"), pool.of_records("event")
        lines = kept.lines.tolist()
        numbers = (number for number in range(10_000) if all(order[1:] != (None, number) for order in failed))
        for kind in kinds.tolist():
            full = [event for event, n in Counter(events[lines]).items() if n >= self._job.request.max_per_event]
            usable = ~np.isin(families[seeds.lines], families[lines]) & ~np.isin(events[seeds.lines], full)
            usable &= self._roster.eligible[kind] & (fill != "generate")
            usable[[seed for _, seed, _ in failed if seed is not None]] = False
            if usable.any():
                seed = int(np.flatnonzero(usable)[self._ranking[usable].argmin()])
                lines.append(seeds.lines[seed])
                yield kind, seed, 0
            elif fill != "match":
                yield kind, None, next(numbers)

    def _carry_out(self, order: _Order) -> Pick | None:
        kind, seed, number = order
        job, parent = self._job, None
        try:
            if seed is None:
                made = generate_record(job.basis, self._recipe(kind), job.request.seed, number)
            else:
                [pick] = picks_of(job, self._seeds, np.array([seed]))
                parent = pick.record
                made = match_record(parent, pick.roles, job.basis)
        except NotAchievedError:
            return None
        roles = {series.direction: series.role for series in made.chosen.series}
        return None if made.faults else Pick(made.chosen.record, roles, parent)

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
