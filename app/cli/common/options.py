"""The shared options, and the values they build."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from app.cli.common.console import warn
from app.cli.common.parsing import parse_choices, parse_interval, parse_range
from app.values.site.site import EDITIONS, Site, importance_choices
from app.values.site.structure import Structure
from catalog.model.filters import QUANTITIES, Filters
from catalog.model.metadata import MECHANISMS, ORIGINS, STATUSES
from engine.compliance.criteria import Acceptance, Combination
from engine.errors import InputError
from engine.site.sources import Source
from engine.site.target import TableSpectrum

CatalogFile = Annotated[
    Path | None,
    typer.Option("--catalog", metavar="FILE", help="The catalog; else GIATOC_CATALOG, else in your data folder."),
]
# Scripts pass --catalog to every command alike, so those that need none accept it too.
UnusedCatalog = Annotated[Path | None, typer.Option("--catalog", hidden=True)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]
Unit = Annotated[str | None, typer.Option("--unit", help="g, m/s2, cm/s2, gal or mm/s2, for files that state none.")]
Step = Annotated[float | None, typer.Option("--dt", metavar="S", help="The time step, for files that state none.")]
Seed = Annotated[int, typer.Option("--seed", help="The same seed gives the same result.")]
Periods = Annotated[str | None, typer.Option("--periods", metavar="S,S,...", help="Periods of the spectrum.")]
Damping = Annotated[float, typer.Option("--damping", metavar="PERCENT", help="Damping, in percent of critical.")]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="A new or empty folder for the results.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace an earlier result; your own files are kept.")]


def option(panel: str, name: str, metavar: str | None, description: str) -> Any:
    return typer.Option(name, metavar=metavar, help=description, rich_help_panel=panel, show_default=False)


_IMPORTANCE = "1.0 unless given. " + " ".join(f"{year}: {importance_choices(year)}." for year in reversed(EDITIONS))


def site_options(
    context: typer.Context,
    site: Annotated[str | None, option("Site", "--site", "NAME", "Ward or district, or a whole address.")] = None,
    agr: Annotated[float | None, option("Site", "--agr", "G", "agR in g; overrides the place's.")] = None,
    ground: Annotated[str | None, option("Site", "--ground", "A..E", "Ground type.")] = None,
    importance: Annotated[str, option("Site", "--importance", "FACTOR|CLASS", _IMPORTANCE)] = "1",
    edition: Annotated[int | None, option("Site", "--edition", "2012|2025", "Of TCVN 9386; 2012 unless given.")] = None,
    spectrum_type: Annotated[int | None, option("Site", "--spectrum-type", "1|2", "Overrides the edition's.")] = None,
    target: Annotated[Path | None, option("Site", "--target", "FILE", "A site study's period and Sa.")] = None,
    pga: Annotated[float | None, option("Site", "--pga", "G", "In place of the target's T = 0 row.")] = None,
    target_z: Annotated[Path | None, option("Site", "--target-z", "FILE", "The vertical target.")] = None,
    pga_z: Annotated[float | None, option("Site", "--pga-z", "G", "In place of its T = 0 row.")] = None,
    target_unit: Annotated[str | None, option("Site", "--target-unit", "UNIT", "If Sa's heading has none.")] = None,
    target_as_is: Annotated[bool, option("Site", "--target-as-is", None, "Vouch that it is elastic, at 5 %.")] = False,
) -> Site:
    tables: list[TableSpectrum | None] = []
    for name, file, peak in (("--pga", target, pga), ("--pga-z", target_z, pga_z)):
        if file is None and peak is not None:
            raise InputError(
                "{name} goes with a target file. To filter records by their peak, use --record-pga.",
                "{name} chỉ dùng cùng tệp phổ mục tiêu. Để lọc bản ghi theo gia tốc đỉnh, dùng --record-pga.",
                name=name,
            )
        if file is None:
            tables.append(None)
        else:
            from app.workflows.site.target_sheet import read_target

            tables.append(read_target(file, peak, target_unit, target_as_is))
    if edition is None:
        edition = 2012
        context.with_resource(_then_name_newer_edition())
    return Site(site, agr, ground and ground.strip().upper(), importance, edition, spectrum_type, *tables)


@contextmanager
def _then_name_newer_edition() -> Iterator[None]:
    """After a result, compliant or not. An error stays one line."""
    note = f"{EDITIONS[2012]} was used. {EDITIONS[2025]} replaces it: add --edition 2025, or --edition 2012 to keep it."
    try:
        yield
    except typer.Exit:
        warn(note, "Note")
        raise
    warn(note, "Note")


def structure_options(
    t1: Annotated[float | None, option("Structure", "--t1", "S", "Fundamental period, in X.")] = None,
    t1_y: Annotated[float | None, option("Structure", "--t1-y", "S", "In Y, where it differs.")] = None,
    t90: Annotated[float | None, option("Structure", "--t90", "S", "Where the modes reach 90 % of the mass.")] = None,
    band: Annotated[str | None, option("Structure", "--band", "LO:HI", "In place of 0.2·T1 to 2·T1.")] = None,
    band_z: Annotated[str | None, option("Structure", "--band-z", "LO:HI", "Verticals; 0.05:1 unless given.")] = None,
) -> Structure:
    return Structure(t1, t1_y, t90, parse_interval("--band", band), parse_interval("--band-z", band_z))


def acceptance_options(
    combine: Annotated[str, option("Rules", "--combine", "each|mean|srss|rotd100", "How pairs are judged.")] = "each",
    multiple: Annotated[float | None, option("Rules", "--multiple", "K", "Of the target, for --combine.")] = None,
    max_ratio: Annotated[float | None, option("Rules", "--max-ratio", "R", "Ceiling on mean/target.")] = None,
) -> Acceptance:
    return Acceptance(cast(Combination, combine.lower()), multiple, max_ratio)


def source_options(
    source: Annotated[
        str | None,
        option(
            "Source",
            "--source",
            "SOURCE",
            "M,DEPTH,DISTANCE in km; or a name or `governing`, of --sources.",
        ),
    ] = None,
    sources: Annotated[
        Path | None, option("Source", "--sources", "FILE", "The site's sources; else Ba Đình's.")
    ] = None,
) -> Source | None:
    if source is None and sources is None:
        return None
    from app.workflows.site.sources import find_source

    return find_source(source or "governing", sources)


def _range(name: str) -> Any:
    quantity = QUANTITIES[name]
    return option(
        "Filters", quantity.option, "LO:HI", f"{quantity.label}{', in ' * bool(quantity.unit)}{quantity.unit}."
    )


def _choice(name: str, choices: tuple[str, ...]) -> Any:
    return option("Filters", name, "WORD,...", ", ".join(choices) + ".")


def filter_options(
    magnitude: Annotated[str | None, _range("magnitude")] = None,
    distance_km: Annotated[str | None, _range("distance_km")] = None,
    vs30_m_s: Annotated[str | None, _range("vs30_m_s")] = None,
    pga_g: Annotated[str | None, _range("pga_g")] = None,
    pgv_cm_s: Annotated[str | None, _range("pgv_cm_s")] = None,
    pgd_cm: Annotated[str | None, _range("pgd_cm")] = None,
    arias_m_s: Annotated[str | None, _range("arias_m_s")] = None,
    t5_95_s: Annotated[str | None, _range("t5_95_s")] = None,
    t5_75_s: Annotated[str | None, _range("t5_75_s")] = None,
    a_rms_g: Annotated[str | None, _range("a_rms_g")] = None,
    cav_m_s: Annotated[str | None, _range("cav_m_s")] = None,
    housner_cm: Annotated[str | None, _range("housner_cm")] = None,
    mean_period_s: Annotated[str | None, _range("mean_period_s")] = None,
    stationary_s: Annotated[str | None, _range("stationary_s")] = None,
    search: Annotated[str, option("Filters", "--search", "WORDS", "In names, events, stations and notes.")] = "",
    origins: Annotated[list[str] | None, _choice("--origin", (*ORIGINS, "any"))] = None,
    statuses: Annotated[list[str] | None, _choice("--status", STATUSES)] = None,
    grounds: Annotated[list[str] | None, _choice("--record-ground", ("The station's ground type: A to E",))] = None,
    mechanisms: Annotated[list[str] | None, _choice("--mechanism", MECHANISMS)] = None,
    pulse: Annotated[bool | None, option("Filters", "--pulse/--no-pulse", None, "With a velocity pulse.")] = None,
    tags: Annotated[list[str] | None, option("Filters", "--tag", "TAG", "Any of these; may be repeated.")] = None,
    collections: Annotated[list[str] | None, option("Filters", "--collection", "NAME", "Any of these.")] = None,
    only: Annotated[list[str] | None, option("Filters", "--only", "NAME", "Only these; may be repeated.")] = None,
) -> Filters:
    given = dict(locals())
    ranges = {
        name: parse_range(each.option, given[name]) for name, each in QUANTITIES.items() if given[name] is not None
    }
    return Filters(
        ranges=ranges,
        search=search,
        origins=ORIGINS if "any" in parse_choices(origins) else parse_choices(origins),
        statuses=parse_choices(statuses),
        grounds=tuple(ground.upper() for ground in parse_choices(grounds)),
        mechanisms=tuple(mechanism.lower().replace(" ", "-") for mechanism in parse_choices(mechanisms)),
        pulse=pulse,
        tags=tuple(tags or ()),
        collections=tuple(collections or ()),
        records=tuple(only or ()),
    )
