"""A request, made ready to be worked on."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

from app.values.selection.request import DEFAULT_SCALE, LOW_SCALE, SelectionRequest
from app.values.site.basis import DIRECTIONS, Basis
from app.values.site.site import Hazard
from app.values.suites.review import RECORD_KEYS
from app.workflows.site.hazard import resolve_site
from catalog.model.filters import Filters
from catalog.model.flags import flagged
from catalog.model.record import Record
from catalog.records.loading import describe_records, load_records
from catalog.records.pool import Pool, load_pool, pool_of
from catalog.records.queries import find_record_ids
from catalog.store.database import Catalog
from engine.compliance.criteria import CUSTOMARY_CEILING
from engine.errors import InputError
from engine.text import Text

Scale = tuple[float, float]

_FIRST_UNSTORED_ID = 10**12  # above any catalog's, and exact as a float
_MADE_NAME = re.compile(r"(Fourier|Wavelet|Simulated)_\S+|.+_matched")


@dataclass(frozen=True)
class Simulated:
    """A batch of simulated candidates, and what to say of their scenario."""

    pool: Pool
    scenario: Text


@dataclass(eq=False)
class Memory:
    """What all variants of one request have loaded, made and found out.

    `unstored` records have ids of their own in the pool. `unfit` gives each record whose samples failed the key of
    the finding, or "fault". `refused` holds the marks of the records that a fill must not make.
    """

    loaded: dict[int, Record] = field(default_factory=dict)
    unstored: dict[int, Record] = field(default_factory=dict)
    unfit: dict[int, str] = field(default_factory=dict)
    refused: set[str] = field(default_factory=set)
    batches: dict[str, Simulated] = field(default_factory=dict)
    ids: Iterator[int] = field(default_factory=lambda: count(_FIRST_UNSTORED_ID))

    def keep(self, records: Sequence[Record]) -> dict[int, Record]:
        numbered = {next(self.ids): record for record in records}
        self.unstored |= numbered
        return numbered

    def refuses(self, record: Record) -> bool:
        return not self.refused.isdisjoint(marks(record))


@dataclass(frozen=True, eq=False)
class Job:
    """`pins` gives each pinned record's id the role that must act in X, if any. `effort` below 1 shortens the search.

    `close_fit` asks for the fit of the best fill. `most_simulated` caps the newly simulated records of a suite, and
    the findings in `waived` are let pass, to learn which of them binds.
    """

    request: SelectionRequest
    hazard: Hazard
    catalog: Catalog
    stored: Pool
    pins: dict[int, str | None]
    excluded_ids: tuple[int, ...]
    memory: Memory
    effort: float = 1.0
    simulated: tuple[Simulated, ...] = ()
    close_fit: bool = False
    most_simulated: int | None = None
    waived: frozenset[str] = frozenset()

    @cached_property
    def basis(self) -> Basis:
        return _basis(self.request, self.hazard)

    @cached_property
    def filters(self) -> Filters:
        return _with_source(self.request)

    @cached_property
    def pool(self) -> Pool:
        return self.stored.joined([batch.pool for batch in self.simulated])

    @property
    def longest_period_s(self) -> float:
        return max(requirement.band[1] for requirement in self.basis.criteria.directions)

    @cached_property
    def forbidden(self) -> frozenset[str]:
        """The findings that must draw no caution. The best fill yields to a range of factors that leaves no choice."""
        request = self.request
        if not request.suited and request.fill != "best":
            return frozenset()
        yielded = set() if request.suited or self.suited_scale else {"scale"}
        return frozenset(RECORD_KEYS) - self.waived - yielded

    @property
    def excused(self) -> list[int]:
        """The best fill takes pinned records as they are, unless the suite must be suited."""
        return [] if self.request.suited else list(self.pins)

    @property
    def suited_scale(self) -> Scale | None:
        """The part of the user's range that draws no caution."""
        low, high = self.request.limits.scale or DEFAULT_SCALE
        low, high = max(low, DEFAULT_SCALE[0]), min(high, DEFAULT_SCALE[1])
        return (low, high) if low <= high else None

    @property
    def scale_ranges(self) -> tuple[Scale, ...]:
        """The ranges to try, the widest last."""
        if "scale" in self.forbidden and self.suited_scale:
            return (self.suited_scale,)
        return (self.request.limits.scale,) if self.request.limits.scale else (DEFAULT_SCALE, LOW_SCALE)

    def varied(self, request: SelectionRequest, effort: float = 1.0) -> "Job":
        """For a request that differs in its limits, or by wider or fewer filters."""
        pins, excluded = self.pins if request.pinned else {}, self.excluded_ids if request.excluded else ()
        return replace(self, request=request, effort=effort, pins=pins, excluded_ids=excluded)

    def without(self, record: Record) -> "Job":
        """With one more record excluded, which a fill will not make again."""
        self.memory.refused |= marks(record)
        record_id = self.id_of(record)
        return replace(self, excluded_ids=(*self.excluded_ids, record_id)) if record_id else self

    def records(self, record_ids: Iterable[int]) -> list[Record]:
        wanted, loaded, unstored = [int(each) for each in record_ids], self.memory.loaded, self.memory.unstored
        loaded |= {each: flagged(unstored[each]) for each in wanted if each in unstored and each not in loaded}
        if missing := sorted(set(wanted) - loaded.keys()):
            with self.catalog.read() as session:
                loaded.update(zip(missing, load_records(session, missing), strict=True))
        return [loaded[record_id] for record_id in wanted]

    def id_of(self, record: Record) -> int | None:
        """Its id in the pool; None for one that was just matched or generated."""
        return record.id or next((key for key, each in self.memory.loaded.items() if each is record), None)


def marks(record: Record) -> set[str]:
    """What an artificial record shares with any that a fill would make of the same random numbers."""
    derivation = record.derivation
    if derivation is None:
        return {record.name}
    if origin := derivation.parameters.get("simulated_seed"):
        return {record.name, draw_mark("stochastic", origin["seed"], origin["index"])}
    index = derivation.parameters.get("index")
    return {record.name} if index is None else {record.name, draw_mark(derivation.method, derivation.seed, index)}


def draw_mark(method: str, seed: int | None, index: int) -> str:
    return f"{method} {seed} {index}"


def prepare(catalog: Catalog, request: SelectionRequest, unstored: Sequence[Record] = ()) -> Job:
    """The request may pin and exclude the `unstored` records by name, as if they were in the catalog."""
    hazard, memory = resolve_site(request.site), Memory()
    bands = [requirement.band for requirement in _basis(request, hazard).criteria.directions]
    band = (min(low for low, _ in bands), max(high for _, high in bands))
    pinned, filters = [_split_role(reference) for reference in request.pinned], _with_source(request)
    named: dict[int | str, int] = {record.name: key for key, record in memory.keep(unstored).items()}
    with catalog.read() as session:

        def find(reference: int | str) -> int:
            return named.get(reference) or find_record_ids(session, [reference])[0]

        pin_ids, excluded = [find(reference) for reference, _ in pinned], []
        for reference in request.excluded:
            is_made = request.fill != "none" and _MADE_NAME.fullmatch(str(reference))
            memory.refused |= {str(reference)} if is_made else set()
            try:
                excluded.append(find(reference))
            except InputError:
                if not is_made:  # a fill's record need not have been stored
                    raise
        pool = load_pool(session, filters, band, request.acceptance.combination == "rotd100")
        if request.fill != "none":
            rejected = (pool.of_records("selectable") != 1) & (pool.of_records("recorded") != 1)
            for record in describe_records(session, pool.record_ids[rejected].tolist()):
                memory.refused |= marks(record)
    if len(set(pin_ids)) < len(pin_ids) or set(pin_ids) & set(excluded) or len(pin_ids) > request.count:
        raise InputError(
            "{--pin} takes at most {--count} different records, none of them excluded.",
            "Số bản ghi được ghim không được vượt số bản ghi của bộ, không trùng nhau và không bị loại trừ.",
        )
    pins = {record_id: role for record_id, (_, role) in zip(pin_ids, pinned, strict=True)}
    pool = pool.joined([pool_of(memory.unstored, pool, filters, simulated=False)] if unstored else [])
    job = Job(request, hazard, catalog, pool, pins, tuple(excluded), memory)
    if request.fill != "none":
        for record in job.records([*pins, *excluded]):
            memory.refused |= marks(record) if record.is_artificial else set()
    return job


def _basis(request: SelectionRequest, hazard: Hazard) -> Basis:
    acceptance = request.acceptance
    if request.fill in ("match", "generate", "auto") and acceptance.max_ratio is None:
        acceptance = replace(acceptance, max_ratio=CUSTOMARY_CEILING)
    return Basis(hazard, request.structure, DIRECTIONS[: request.components], acceptance)


def _with_source(request: SelectionRequest) -> Filters:
    source, filters = request.source, request.filters
    if source is None or request.scenarios:
        return filters
    like_source = {"magnitude": source.like_magnitudes, "distance_km": source.like_distances_km}
    return replace(filters, ranges={**like_source, **filters.ranges})


def _split_role(reference: int | str) -> tuple[int | str, str | None]:
    named = re.fullmatch(r"(.+):(H[12])", str(reference), re.IGNORECASE)
    return (named[1], named[2].upper()) if named else (reference, None)
