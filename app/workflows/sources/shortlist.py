"""From a flatfile, the recordings that are most worth downloading for a site."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.values.selection.request import Limits
from app.values.site.basis import DIRECTIONS, Basis
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.workflows.record_files import File, as_source
from app.workflows.site.hazard import design_basis
from app.workflows.sources.ranking import USUAL_FACTORS, Ranked, best_of, rank, ranked_band
from catalog.model.filters import Filters
from catalog.sources.flatfiles import read_flatfile
from catalog.sources.listings import Index
from catalog.sources.matching import stored_ids
from catalog.store.database import Catalog
from engine.errors import NotAchievedError, require_within
from engine.text import Text, text

USUAL_COUNT = 40
MOST_COUNT = 100_000


@dataclass(frozen=True)
class Shortlist:
    """`entries` are best first. `database` is "NGA-West2" or "ESM", and `notes` say what was left out."""

    database: str
    entries: Sequence[Ranked]
    notes: tuple[Text, ...]


def shortlist_records(
    catalog: Catalog,
    flatfile: File,
    site: Site,
    structure: Structure,
    filters: Filters | None = None,
    count: int = USUAL_COUNT,
    limits: Limits | None = None,
) -> Shortlist:
    """The recordings of an NGA-West2 or ESM flatfile whose spectra are shaped most like the site's target.

    They are spread over earthquakes, and those that the catalog holds are left out.
    """
    require_within("--count", count, 1, MOST_COUNT)
    limits = limits or Limits()
    filters, basis = filters or Filters(), design_basis(site, structure, DIRECTIONS[:2])
    index = read_flatfile(as_source(flatfile))
    passing = index.passing(filters)
    with catalog.read() as session:
        stored = stored_ids(session, index, or_copies=True)
    new = [listing for listing in passing if listing.id not in stored]
    ranked = rank(index, new, basis, filters, limits.scale)
    counts = text(
        "{database} lists {listed:,} recording(s), and {passing:,} pass the filters. Of these, {stored:,} are stored "
        "already, and {unusable:,} lack a usable spectrum over the band, are flawed, or exceed the scale limits.",
        "{database} có {listed:,} bản ghi, trong đó {passing:,} thỏa bộ lọc. Trong số này, {stored:,} đã có trong thư "
        "viện, và {unusable:,} không có phổ dùng được trên dải chu kỳ hoặc có khiếm khuyết, "
        "hoặc vượt giới hạn hệ số tỷ lệ.",
        database=index.database,
        listed=len(index.listings),
        passing=len(passing),
        stored=len(passing) - len(new),
        unusable=len(new) - len(ranked),
    )
    if not ranked:
        raise NotAchievedError("{counts} None is left.", "{counts} Không còn bản ghi nào.", counts=counts)
    entries = best_of(ranked, count, limits.max_per_event)
    return Shortlist(index.database, entries, (counts, *ranking_notes(index, basis, entries)))


def ranking_notes(index: Index, basis: Basis, chosen: Sequence[Ranked]) -> Iterator[Text]:
    if not chosen:
        return
    low, high = ranked_band(index, basis)
    yield text(
        "They were ranked by the shape of their spectra from {low:.3g} to {high:.3g} s.",
        "Các bản ghi được xếp hạng theo hình dạng phổ từ {low:.3g} đến {high:.3g} s.",
        low=low,
        high=high,
    )
    if unsuited := sum(not each.suits for each in chosen):
        yield text(
            "{count} of them have an unsuited magnitude, or need a scale factor outside {low}–{high}, which selection "
            "avoids. {--magnitude} and {--scale} leave such records out.",
            "{count} bản ghi có độ lớn không phù hợp, hoặc cần hệ số tỷ lệ ngoài khoảng {low}–{high} mà bước chọn bản "
            "ghi vẫn tránh. Dùng {--magnitude} và {--scale} để loại các bản ghi này.",
            count=unsuited,
            low=USUAL_FACTORS[0],
            high=USUAL_FACTORS[1],
        )
