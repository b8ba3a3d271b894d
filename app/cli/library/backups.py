"""giatoc verify, backup, restore and bundle."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.common.console import print_json, progress_bar, say
from app.cli.common.option_groups import with_groups
from app.cli.common.options import AsJson, CatalogFile, filter_options
from app.cli.library.options import Everything, Records, Replace, chosen, opened
from catalog.model.filters import Filters

commands = typer.Typer()


@commands.command()
def verify(as_json: AsJson = False, catalog: CatalogFile = None) -> int:
    """Check the catalog's links, checksums and stored spectra. The exit status is 1 if it has faults."""
    from app.workflows.library import backups

    with progress_bar("Verifying") as progress:
        verdict = backups.verify(opened(catalog), progress)
    if as_json:
        print_json({"sound": not verdict.faults, "records": verdict.records, "faults": list(map(str, verdict.faults))})
    else:
        for fault in verdict.faults:
            say(fault)
        say(f"{verdict.records} record(s), {len(verdict.faults) or 'no'} fault(s).")
    return int(bool(verdict.faults))


@commands.command()
def backup(
    destination: Annotated[Path | None, typer.Argument(help="A file or a folder; else beside the catalog.")] = None,
    overwrite: Replace = False,
    catalog: CatalogFile = None,
) -> None:
    """Write a verified copy of the catalog, even while others use it."""
    from app.workflows.library import backups

    say(f"Backed up to {backups.backup(opened(catalog), destination, overwrite)}")


@commands.command()
def restore(file: Annotated[Path, typer.Argument(help="A backup.")], catalog: CatalogFile = None) -> None:
    """Put a backup in the catalog's place. The present catalog is kept beside it."""
    from app.workflows.library import backups
    from catalog.store.database import Catalog, catalog_path

    kept = backups.restore(Catalog(catalog_path(catalog)), file)
    say(f"Restored {file}." + f" The replaced catalog is kept as {kept}" * bool(kept))


@commands.command()
@with_groups(filters=filter_options)
def bundle(
    out: Annotated[Path, typer.Option("--out", metavar="FILE.zip", help="The bundle to write.")],
    filters: Filters,
    records: Records = None,
    everything: Everything = False,
    overwrite: Replace = False,
    catalog: CatalogFile = None,
) -> None:
    """Pack records with their metadata, source files and history, for `giatoc import` in another office."""
    from app.workflows.library.backups import save_bundle

    store = opened(catalog)
    with progress_bar("Bundling") as progress:
        count = save_bundle(store, chosen(store, records, filters, everything), out, overwrite, progress)
    say(f"Wrote {count} record(s) to {out}.")
