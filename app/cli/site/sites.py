"""giatoc target, sites and sources."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from app.cli.common.console import print_json, print_table, say
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, Damping, Periods, UnusedCatalog, site_options
from app.cli.common.parsing import parse_damping, parse_periods
from app.cli.common.suite_printing import print_hazard
from app.values.site.site import Site
from app.workflows.site.hazard import resolve_site, tabulate_target
from catalog.reference.places import Place, search_places
from engine.units import CM_PER_M, G

commands = typer.Typer()
_MOST_ROWS = 40


@commands.command()
@with_groups(site=site_options)
def target(
    site: Site,
    periods: Periods = None,
    damping: Damping = 5,
    vertical: Annotated[bool, typer.Option("--vertical", help="The vertical spectrum.")] = False,
    as_json: AsJson = False,
    catalog: UnusedCatalog = None,
) -> None:
    """Print a site's elastic spectrum."""
    hazard = resolve_site(site)
    spectrum = hazard.target_of("Z" if vertical else "X")
    periods_s, sa_g = tabulate_target(spectrum, parse_periods(periods), parse_damping(damping))
    if as_json:
        print_json(
            {
                "periods_s": periods_s,
                "sa_g": sa_g,
                "pga_g": spectrum.pga / G,
                "damping_percent": damping,
                "standard": hazard.standard,
                "district": hazard.district,
                "agr_g": hazard.agr_g,
                "agr_source": hazard.source,
                "other_agr_g": hazard.other_agr_g,
                "other_agr_source": hazard.other_source,
                "importance_factor": hazard.importance_factor,
                "spectrum": asdict(spectrum),
                "notes": hazard.notes,
                "agr_in_force_g": hazard.agr_in_force_g,
                "code_spectrum_type": hazard.code_spectrum_type,
            }
        )
        return
    print_hazard(hazard)
    say(f"\n{'Vertical' if vertical else 'Horizontal'} spectrum at {damping:g} % damping")
    print_table(["T s", "Sa g"], zip(periods_s, sa_g, strict=True))


@commands.command()
def sites(
    words: Annotated[list[str] | None, typer.Argument(help="Of a ward, district or province; or an address.")] = None,
    wards: Annotated[bool, typer.Option("--wards", help="Only wards, and all that fit.")] = False,
    as_json: AsJson = False,
    catalog: UnusedCatalog = None,
) -> None:
    """Search the wards and districts, and their agR."""
    found = search_places(" ".join(words or ()))
    if wards:
        found = [place for place in found if place.kind == "ward"]
    elif not words or (as_json and found and found[0].is_listed):
        # Programs that ask for districts get districts alone.
        found = [place for place in found if place.is_listed]
    if as_json:
        print_json([_described(place) for place in found])
        return
    shown = [place for rank, place in enumerate(found) if wards or rank < _MOST_ROWS or place.is_listed]
    headings = ["Place", "Province", "Since 2025", "agR QCVN 02:2022", "agR Annex H", "Type (2025)", "Lies in"]
    print_table(headings, ([*list(_described(place).values())[:6], _lies_in(place)] for place in shown))
    count = sum(place.kind == "ward" for place in found)
    hidden = f" {len(found) - len(shown)} are not shown: add a word, or --wards." if len(shown) < len(found) else ""
    say(f"{len(found) - count} district(s) and {count} ward(s); agR is in g.{hidden}")


def _described(place: Place) -> dict[str, object]:
    return {
        "name": place.name,
        "province": place.province,
        "province_2025": place.province_2025,
        "agr_qcvn_g": place.agr_qcvn_g,
        "agr_annex_h_g": place.districts[0].agr_annex_h_g if len(place.districts) == 1 else None,
        "spectrum_type_2025": place.spectrum_type_2025,
        "kind": place.kind,
        "districts": [asdict(district) for district in place.districts],
    }


def _lies_in(place: Place) -> str:
    return "" if place.is_listed else ", ".join(f"{each.name} {each.agr_qcvn_g:g}" for each in place.districts)


@commands.command()
def sources(
    file: Annotated[Path | None, typer.Argument(help="Name, magnitude, depth and distance; else Ba Đình's.")] = None,
    as_json: AsJson = False,
    catalog: UnusedCatalog = None,
) -> None:
    """Rank earthquake sources by Campbell's PGA."""
    from app.workflows.site.sources import rank_sources

    ranked = rank_sources(file)
    rows = [
        asdict(each) | {"rhyp_km": each.hypocentral_km, "pga_g": each.pga_g, "pga_cm_s2": each.pga_g * G * CM_PER_M}
        for each in ranked
    ]
    if as_json:
        print_json(rows)
        return
    print_table(
        ["Source", "M", "Depth km", "Repi km", "Rhyp km", "PGA g", "PGA cm/s²"], (list(r.values()) for r in rows)
    )
    say(f"\n{ranked[0].name} governs. `--source governing` makes it the scenario of select and generate.")
