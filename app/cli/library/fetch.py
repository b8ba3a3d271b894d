"""giatoc fetch and giatoc shortlist."""

import functools
import inspect
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from app.cli.common.console import print_json, print_table, progress_bar, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile, filter_options, option, site_options, structure_options
from app.cli.common.parsing import parse_interval
from app.cli.library.importing import summary_document
from app.cli.library.options import Who
from app.values.selection.request import Limits
from app.values.site.site import Site
from app.values.site.structure import Structure
from catalog.model.filters import Filters

if TYPE_CHECKING:
    from app.workflows.library.importing import Summary
    from app.workflows.sources.fetching import FetchRequest
    from app.workflows.sources.ranking import Ranked
    from catalog.sources.listings import Listing

commands = typer.Typer()
fetch = typer.Typer(help="Download an open collection of recordings into the catalog.", no_args_is_help=True)
commands.add_typer(fetch, name="fetch")

Value = TypeVar("Value")
Address = Annotated[str | None, typer.Option("--from", metavar="URL", help="A mirror, for the source's own address.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would be downloaded, and stop.")]

_OF_AN_INDEX = ("magnitude", "distance_km", "vs30_m_s", "search", "grounds", "mechanisms")
_OF_A_FLATFILE = (*_OF_AN_INDEX, "pga_g", "pgv_cm_s", "pgd_cm", "t5_95_s", "arias_m_s", "cav_m_s")
_MOST_NAMED = 20
_PEER_LIST_LENGTH = 100


def _filters(names: tuple[str, ...]) -> Callable[..., Filters]:
    """The filter options of these names alone."""
    whole = inspect.signature(filter_options)
    builder = functools.partial(filter_options)
    vars(builder)["__signature__"] = whole.replace(parameters=[whole.parameters[name] for name in names])
    return builder


def _limits(
    scale: Annotated[str | None, option("Limits", "--scale", "LO:HI", "Only records whose factor is within.")] = None,
    max_per_event: Annotated[int | None, option("Limits", "--max-per-event", "N", "Of any one earthquake.")] = None,
) -> Limits:
    return Limits(parse_interval("--scale", scale), max_per_event)


def _optional(builder: Callable[..., Value]) -> Callable[..., Value | None]:
    """A group of options that builds nothing where none of them is given."""
    defaults = {name: each.default for name, each in inspect.signature(builder).parameters.items() if name != "context"}

    @functools.wraps(builder)
    def build(**given: Any) -> Value | None:
        return None if all(given[name] == default for name, default in defaults.items()) else builder(**given)

    return build


@fetch.command()
@with_groups(filters=_filters(_OF_AN_INDEX))
def slammer(
    filters: Filters,
    address: Address = None,
    dry_run: DryRun = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> int:
    """Download the USGS's SLAMMER collection: about 1,060 pairs, or those that pass the filters."""
    from app.workflows.sources.fetching import FetchRequest

    return _fetch(FetchRequest("slammer", filters, address=address), dry_run, who, as_json, catalog)


@fetch.command()
@with_groups(
    filters=_filters(_OF_A_FLATFILE),
    site=_optional(site_options),
    structure=_optional(structure_options),
    limits=_limits,
)
def esm(
    filters: Filters,
    site: Site | None,
    structure: Structure | None,
    limits: Limits,
    count: Annotated[int | None, typer.Option(metavar="N", help="How many; with a site, 40 unless given.")] = None,
    address: Address = None,
    dry_run: DryRun = False,
    who: Who = None,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> int:
    """Download from the European ESM database; with a site and a structure, the recordings that fit best."""
    from app.workflows.sources.fetching import FetchRequest

    return _fetch(FetchRequest("esm", filters, site, structure, count, address, limits), dry_run, who, as_json, catalog)


@commands.command()
@with_groups(site=site_options, structure=structure_options, filters=_filters(_OF_A_FLATFILE), limits=_limits)
def shortlist(
    flatfile: Annotated[Path, typer.Argument(help="Of NGA-West2 or ESM, as CSV or xlsx.")],
    site: Site,
    structure: Structure,
    filters: Filters,
    limits: Limits,
    count: Annotated[int, typer.Option(metavar="N", help="How many.")] = 40,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """List the recordings of a flatfile that are most worth downloading for a site."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.sources.shortlist import shortlist_records
    from catalog.sources.flatfiles import NGA_WEST2

    found = shortlist_records(open_catalog(catalog), flatfile, site, structure, filters, count, limits)
    is_peer = found.database == NGA_WEST2
    entries = [_entry(each, is_peer) for each in found.entries]
    if as_json:
        print_json(entries)
        for note in found.notes:
            warn(note, "Note")
        return
    columns = {"id": "RSN" if is_peer else "Event.network.station"}
    columns |= {"event": "Earthquake", "year": "Year", "station": "Station"} if is_peer else {"year": "Year"}
    columns |= {
        "magnitude": "M",
        "distance_km": "R km",
        "vs30_m_s": "Vs30",
        "scale_factor": "Factor",
        "misfit": "Misfit",
    }
    print_table(list(columns.values()), ([entry[key] for key in columns] for entry in entries))
    say("\n" + " ".join(map(str, found.notes)))
    if is_peer:
        say("Paste into “RSN(s)” in the search form of PEER's NGA-West2 site, one line at a time:")
        for start in range(0, len(entries), _PEER_LIST_LENGTH):
            say(",".join(str(entry["id"]) for entry in entries[start : start + _PEER_LIST_LENGTH]))
    else:
        say("`giatoc fetch esm` ranks ESM's whole flatfile in the same way, and downloads the best.")


def _fetch(request: "FetchRequest", dry_run: bool, who: str | None, as_json: bool, path: Path | None) -> int:
    from app.workflows.catalogs import open_catalog
    from app.workflows.library.importing import Summary
    from app.workflows.sources.fetching import fetch_records, plan_fetch

    catalog = open_catalog(path)
    with progress_bar("Reading the index"):
        plan = plan_fetch(catalog, request)
    for line in plan.summary:
        warn(line, "Note") if as_json else say(line)
    summary = Summary()
    if plan.offers and not dry_run:
        with progress_bar("Fetching") as progress:
            summary = fetch_records(catalog, plan, who=who, progress=progress)
    if as_json:
        planned = [_described(listing) for listing in plan.offers]
        print_json(summary_document(summary, dry_run) | {"planned": planned, "stored_before": plan.stored})
    elif dry_run:
        say("This was a dry run: only the index was downloaded.")
    elif plan.offers:
        _print_outcome(summary)
    return 1 if summary.refused or not (plan.offers or plan.stored) else 0


def _print_outcome(summary: "Summary") -> None:
    from catalog.model.flags import FLAG_LABELS

    for warning in summary.warnings:
        warn(warning)
    for record in summary.records:
        if record.same_as:
            say(f"{record.name} is the same motion as {record.same_as}: no suite takes both.")
    by_cause = defaultdict(list)
    for refusal in summary.refused:
        by_cause[str(refusal.reason)].append(refusal.file)
    for cause, names in by_cause.items():
        more = f" and {len(names) - _MOST_NAMED} more, which --json lists" * (len(names) > _MOST_NAMED)
        say(f"Not fetched: {'; '.join(names[:_MOST_NAMED])}{more}. {cause}")
    present, failed = len(summary.having("present")), len(summary.refused)
    say(f"\n{len(summary.records) - present} recording(s) added, {present} already there, {failed} failed.")
    flags = Counter(flag for record in summary.records if record.outcome != "present" for flag in record.flags)
    for flag, count in flags.most_common():
        say(f"  {count} flagged {flag}: {FLAG_LABELS[flag]}")
    if summary.action:
        say(f"`giatoc undo {summary.action}` takes this fetch back.")
    if summary.refused:
        say("Run the command again to try those that failed. Nothing is downloaded twice.")


def _described(listing: "Listing") -> dict[str, Any]:
    known = listing.metadata
    return {
        "id": listing.id,
        "event_id": listing.event_id,
        **{key: getattr(known, key) for key in ("event", "year", "network", "magnitude", "mechanism", "vs30_m_s")},
        "station": known.station or known.station_code,
        "distance_km": known.distance[0] if known.distance else None,
        "usable_period_s": known.usable_period_s,
    }


def _entry(ranked: "Ranked", is_peer: bool) -> dict[str, Any]:
    fit = {"scale_factor": ranked.scale_factor, "misfit": ranked.misfit, "suits": ranked.suits}
    return _described(ranked.listing) | fit | ({"id": int(ranked.listing.id)} if is_peer else {})
