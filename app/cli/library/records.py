"""giatoc init, list, show and inspect."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.common.console import print_facts, print_json, print_table, say, warn
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile, Damping, Periods, Step, Unit, UnusedCatalog, filter_options
from app.cli.common.parsing import parse_damping, parse_periods
from catalog.model.filters import MEASURES, Filters

commands = typer.Typer()

_LIST_COLUMNS = {
    "id": "Id",
    "name": "Name",
    "origin": "Origin",
    "status": "Status",
    "event": "Event",
    "station": "Station",
    "magnitude": "M",
    "distance_km": "R km",
    "distance_kind": "Kind",
    "vs30_m_s": "Vs30",
    "pga_g": "PGA g",
    "t5_95_s": "t5-95 s",
    "components": "Components",
}


@commands.command()
def init(
    empty: Annotated[bool, typer.Option("--empty", help="Leave out the starter records.")] = False,
    catalog: CatalogFile = None,
) -> None:
    """Create the catalog. One that exists is left as it is."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.library.browsing import list_records
    from catalog.store.database import Catalog, catalog_path

    existed = Catalog(catalog_path(catalog)).exists()
    store = open_catalog(catalog, empty=empty)
    say(f"{'Already there' if existed else 'Created'}: {store.path}, with {len(list_records(store))} records.")


@commands.command("list")
@with_groups(filters=filter_options)
def list_(filters: Filters, as_json: AsJson = False, catalog: CatalogFile = None) -> None:
    """List the catalog's records."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.library.browsing import list_records

    table = list_records(open_catalog(catalog), filters)
    if as_json:
        print_json(table.to_pylist())
        return
    print_table(list(_LIST_COLUMNS.values()), (list(row.values()) for row in table.select(_LIST_COLUMNS).to_pylist()))
    say(f"{len(table)} record(s).")


@commands.command()
def show(
    record: Annotated[str, typer.Argument(help="Its id or name.")],
    periods: Periods = None,
    damping: Damping = 5,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Show one record: metadata, provenance, measures and spectra."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.library.browsing import view_record
    from app.workflows.library.inspection import describe_component

    wanted, fraction = parse_periods(periods), parse_damping(damping)
    view = view_record(open_catalog(catalog), record)
    found = view.record
    facts = {
        "id": found.id,
        **asdict(found.metadata),
        **{name: getattr(found, name) for name in ("status", "flags", "tags", "collections", "version", "revision")},
        "derivation": found.derivation and asdict(found.derivation),
        "same_motion_as": view.relatives,
        "source_files": view.source_files,
        "suites": [suite.reference for suite in view.suites],
    }
    components = [describe_component(role, channel, wanted, fraction) for role, channel in found.channels.items()]
    if as_json:
        print_json(facts | {"components": components})
    else:
        print_facts(facts.items())
        _print_components(components)


@commands.command()
def inspect(
    file: Annotated[Path, typer.Argument(help="A record in any format that import reads.")],
    unit: Unit = None,
    dt: Step = None,
    periods: Periods = None,
    damping: Damping = 5,
    as_json: AsJson = False,
    catalog: UnusedCatalog = None,
) -> None:
    """Show what a file holds. Nothing is stored."""
    from app.workflows.library.inspection import inspect_file

    found = inspect_file(file, unit, dt, parse_periods(periods), parse_damping(damping))
    for warning in found["warnings"]:
        warn(warning)
    if as_json:
        print_json(found)
    else:
        print_facts([("format", found["format"]), ("unit", found["unit"]), *found["metadata"].items()])
        _print_components(found["components"])


def _print_components(components: Sequence[dict[str, Any]]) -> None:
    roles = [component["role"] for component in components]
    say()
    names = ("label", "npts", "dt_s", *MEASURES)
    print_table(["", *roles], ([name, *(component[name] for component in components)] for name in names))
    say(f"\nPSA in g, at {components[0]['damping_percent']:g} % damping")
    spectra = (component["psa_g"] for component in components)
    print_table(["T s", *roles], zip(components[0]["periods_s"], *spectra, strict=True))
