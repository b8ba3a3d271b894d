"""A request, made ready to be worked on."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from app.values.selection.request import SelectionRequest
from app.values.site.basis import DIRECTIONS, Basis
from app.values.site.site import Hazard
from app.workflows.site.hazard import resolve_site
from catalog.model.filters import Filters
from catalog.model.record import Record
from catalog.records.loading import load_records
from catalog.records.pool import Pool, load_pool
from catalog.records.queries import find_record_ids
from catalog.store.database import Catalog
from engine.compliance.criteria import CUSTOMARY_CEILING
from engine.errors import InputError


@dataclass(frozen=True, eq=False)
class Job:
    """`pins` gives each pinned record's id the role that must act in X, if any.

    Variants of one request share the pool and the loaded records. `effort` below 1 shortens the search.
    """

    request: SelectionRequest
    hazard: Hazard
    catalog: Catalog
    pool: Pool
    pins: dict[int, str | None]
    excluded_ids: tuple[int, ...]
    effort: float = 1.0
    loaded: dict[int, Record] = field(default_factory=dict)

    @cached_property
    def basis(self) -> Basis:
        return _basis(self.request, self.hazard)

    @cached_property
    def filters(self) -> Filters:
        return _with_source(self.request)

    def varied(self, request: SelectionRequest, effort: float = 1.0) -> "Job":
        """For a request that differs in its limits, or by wider or fewer filters."""
        pins, excluded = self.pins if request.pinned else {}, self.excluded_ids if request.excluded else ()
        return replace(self, request=request, effort=effort, pins=pins, excluded_ids=excluded)

    def records(self, record_ids: Iterable[int]) -> list[Record]:
        wanted = [int(record_id) for record_id in record_ids]
        if missing := sorted(set(wanted) - self.loaded.keys()):
            with self.catalog.read() as session:
                self.loaded.update(zip(missing, load_records(session, missing), strict=True))
        return [self.loaded[record_id] for record_id in wanted]


def prepare(catalog: Catalog, request: SelectionRequest) -> Job:
    hazard = resolve_site(request.site)
    bands = [requirement.band for requirement in _basis(request, hazard).criteria.directions]
    band = (min(low for low, _ in bands), max(high for _, high in bands))
    pinned = [_split_role(reference) for reference in request.pinned]
    with catalog.read() as session:
        pin_ids = find_record_ids(session, [reference for reference, _ in pinned])
        excluded = tuple(find_record_ids(session, request.excluded))
        pool = load_pool(session, _with_source(request), band, request.acceptance.combination == "rotd100")
    if len(set(pin_ids)) < len(pin_ids) or set(pin_ids) & set(excluded) or len(pin_ids) > request.count:
        raise InputError(
            "--pin takes at most --count different records, none of them excluded.",
            "Số bản ghi được ghim không được vượt số bản ghi của bộ, không trùng nhau và không bị loại trừ.",
        )
    pins = {record_id: role for record_id, (_, role) in zip(pin_ids, pinned, strict=True)}
    return Job(request, hazard, catalog, pool, pins, excluded)


def _basis(request: SelectionRequest, hazard: Hazard) -> Basis:
    acceptance = request.acceptance
    if request.fill != "none" and acceptance.max_ratio is None:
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
