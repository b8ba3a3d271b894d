"""Fetching an open collection: first a plan from its index, then the downloads, which are stored as an import is."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace

from app.values.selection.request import Limits
from app.values.site.basis import DIRECTIONS, Basis
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.workflows.library.importing import Summary, import_found
from app.workflows.library.recordings import Candidate, Refusal
from app.workflows.site.hazard import design_basis
from app.workflows.sources.collections import SOURCES, OpenCollection
from app.workflows.sources.ranking import best_of, rank, spread, suited_magnitudes
from app.workflows.sources.shortlist import MOST_COUNT, USUAL_COUNT, ranking_notes
from catalog.formats.common.reading import naming
from catalog.intake.analysis import Provenance
from catalog.model.filters import Filters
from catalog.records.source_files import Original
from catalog.sources import esm, slammer
from catalog.sources.downloads import Downloader, shown_address
from catalog.sources.listings import Index, Listing
from catalog.sources.matching import stored_ids
from catalog.store.database import Catalog
from engine.errors import InputError, require_one_of, require_within
from engine.parallel import Progress, map_in_threads, no_progress
from engine.text import Text, text

__all__ = ["SOURCES", "FetchPlan", "FetchRequest", "fetch_records", "plan_fetch"]

SMALLEST_MAGNITUDE = 4.0
"""What ESM is asked for, where no magnitudes are given."""
MOST_WITHOUT_A_COUNT = 2000


@dataclass(frozen=True)
class FetchRequest:
    """Which recordings of a `source`, "slammer" or "esm", to download. `address` replaces the source's own.

    With a `site` and a `structure`, ESM's are ranked by spectral shape, and the best `count` are taken (40 unless
    given), within the `limits`. With a `count` alone, the strongest are.
    """

    source: str
    filters: Filters = field(default_factory=Filters)
    site: Site | None = None
    structure: Structure | None = None
    count: int | None = None
    address: str | None = None
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        require_one_of("source", self.source, tuple(SOURCES))
        shown_address(self.base_address)
        if self.count is not None:
            require_within("--count", self.count, 1, MOST_COUNT)
        if self.source == "slammer" and (self.site or self.structure or self.count):
            raise InputError(
                "SLAMMER's index has no spectra to rank: choose its records with filters.",
                "Danh mục của SLAMMER không có phổ để xếp hạng: hãy chọn bản ghi bằng bộ lọc.",
            )
        if (self.site is None) != (self.structure is None) or (self.site is None and self.limits != Limits()):
            raise InputError(
                "To rank the recordings, give both the site and the structure ({--t1}).",
                "Để xếp hạng bản ghi, hãy nhập cả địa điểm và chu kỳ của công trình ({--t1}).",
            )

    @property
    def collection(self) -> OpenCollection:
        return SOURCES[self.source]

    @property
    def base_address(self) -> str:
        if self.address is not None:
            return self.address
        return os.environ.get(self.collection.variable) or self.collection.address


@dataclass(frozen=True)
class FetchPlan:
    """`offers` are the recordings to download, and `stored` counts the chosen ones that the catalog holds already.

    `summary` says what will be downloaded, from where and under whose terms.
    """

    request: FetchRequest
    offers: Sequence[Listing]
    stored: int
    summary: tuple[Text, ...]


def plan_fetch(catalog: Catalog, request: FetchRequest) -> FetchPlan:
    """Download the source's index alone, and choose from it. Stored records count among the chosen ones."""
    collection, address = request.collection, shown_address(request.base_address)
    basis = None
    if request.site and request.structure:
        basis = design_basis(request.site, request.structure, DIRECTIONS[:2])
    with closing(_downloader(catalog, request)) as downloader:
        index, chosen, notes = _choose(downloader, request, basis)
    with catalog.read() as session:
        stored = stored_ids(session, index)
    offers = [listing for listing in chosen if listing.id not in stored]
    what = text(
        "{title}: {count:,} recording(s) of {events:,} earthquake(s) to download from {address}. "
        "{stored:,} more are stored already.",
        "{title}: sẽ tải {count:,} bản ghi của {events:,} trận động đất từ {address}. "
        "{stored:,} bản ghi khác đã có trong thư viện.",
        title=collection.title,
        count=len(offers),
        events=len({listing.event_id for listing in offers}),
        address=address,
        stored=len(chosen) - len(offers),
    )
    if not chosen:
        what = text(
            "{title}: none of the {count:,} recording(s) that {address} lists passes the filters and is usable.",
            "{title}: trong {count:,} bản ghi mà {address} liệt kê, không có bản ghi dùng được nào thỏa bộ lọc.",
            title=collection.title,
            count=len(index.listings),
            address=address,
        )
    return FetchPlan(request, offers, len(chosen) - len(offers), (what, *notes, collection.terms))


def fetch_records(
    catalog: Catalog, plan: FetchPlan, *, who: str | None = None, progress: Progress = no_progress
) -> Summary:
    """Download and store a plan's recordings. One that fails is refused alone. `progress` counts recordings.

    Files wait beside the catalog until their record is stored, so that an interrupted fetch loses none.
    """
    collection = plan.request.collection

    def found() -> Iterator[Candidate | Refusal]:
        progress(0, len(plan.offers))
        for done, each in enumerate(map_in_threads(lambda one: _fetched(downloader, collection, one), plan.offers), 1):
            yield each
            progress(done, len(plan.offers))

    with closing(_downloader(catalog, plan.request)) as downloader:
        summary = import_found(catalog, found(), who)
        # What was stored under another name keeps its files, as the next plan will ask for them again.
        with catalog.read() as session:
            stored = stored_ids(session, Index(collection.title, plan.offers))
        for listing in plan.offers:
            for path in collection.paths_of(listing) if listing.id in stored else ():
                downloader.discard(path)
    return summary


def _choose(
    downloader: Downloader, request: FetchRequest, basis: Basis | None
) -> tuple[Index, list[Listing], list[Text]]:
    filters, address = request.filters, shown_address(request.base_address)
    if request.source == "slammer":
        with naming(address):
            index = slammer.read_index(downloader)
        return index, index.passing(filters), []
    widest = filters.ranges.get("magnitude", (SMALLEST_MAGNITUDE, None))
    farthest = filters.ranges.get("distance_km", (None, None))[1]
    if basis is None:
        with naming(address):
            index = esm.read_index(downloader, widest, farthest, with_spectra=False)
        return index, _strongest(index.passing(filters), request.count), []
    count, suited = request.count or USUAL_COUNT, suited_magnitudes(basis, filters)
    # The whole flatfile is hundreds of megabytes, so the magnitudes that suit are asked for first.
    for magnitudes in dict.fromkeys((suited if any(suited) else widest, widest)):
        with naming(address):
            index = esm.read_index(downloader, magnitudes, farthest, with_spectra=True)
        ranked = rank(index, index.passing(filters), basis, filters, request.limits.scale)
        if len(best := best_of(ranked, count, request.limits.max_per_event)) == count:
            break
    return index, [each.listing for each in best], list(ranking_notes(index, basis, best))


def _strongest(listings: Sequence[Listing], count: int | None) -> list[Listing]:
    once = list({listing.id: listing for listing in listings}.values())
    if count is not None:
        once.sort(key=lambda listing: -listing.measures.get("pga_g", 0))
        return [once[place] for place in spread(once, count)]
    if len(once) > MOST_WITHOUT_A_COUNT:
        raise InputError(
            "{count:,} recordings pass the filters. Narrow them, give a site, or say how many with {--count}.",
            "Có {count:,} bản ghi thỏa bộ lọc. Hãy thu hẹp bộ lọc, nhập địa điểm, hoặc nêu số lượng ở {--count}.",
            count=len(once),
        )
    return once


def _fetched(downloader: Downloader, collection: OpenCollection, listing: Listing) -> Candidate | Refusal:
    if downloader.has_given_up:
        return Refusal(
            listing.id,
            Text(
                "It was not tried, as the server had stopped answering.",
                "Chưa thử tải, vì máy chủ đã ngừng trả lời.",
            ),
        )
    try:
        recording = collection.download(downloader, listing)
    except InputError as error:
        return Refusal(listing.id, error.text)
    originals = [Original(reading.source, reading.format, reading.unit) for reading in recording.readings]
    record = replace(recording.record, collections=(collection.title,))
    return Candidate(listing.id, tuple(each.file.name for each in originals), record, Provenance(originals))


def _downloader(catalog: Catalog, request: FetchRequest) -> Downloader:
    return Downloader(request.base_address, catalog.path.with_name(f"{catalog.path.name}.downloads"))
