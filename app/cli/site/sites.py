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
from catalog.reference.districts import search_districts
from engine.units import CM_PER_M, G

commands = typer.Typer()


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
            }
        )
        return
    print_hazard(hazard)
    say(f"\n{'Vertical' if vertical else 'Horizontal'} spectrum at {damping:g} % damping")
    print_table(["T s", "Sa g"], zip(periods_s, sa_g, strict=True))


@commands.command()
def sites(
    words: Annotated[list[str] | None, typer.Argument(help="Of a district or province, old or new.")] = None,
    as_json: AsJson = False,
    catalog: UnusedCatalog = None,
) -> None:
    """Search the districts and their agR."""
    found = search_districts(" ".join(words or ()))
    if as_json:
        print_json([asdict(district) for district in found])
        return
    headings = ["District", "Province", "Since 2025", "agR QCVN 02:2022", "agR Annex H", "Type (2025)"]
    print_table(headings, (list(vars(district).values()) for district in found))
    say(f"{len(found)} district(s); agR is in g.")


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
