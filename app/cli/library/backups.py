"""giatoc verify, backup, restore, bundle and compact."""

from dataclasses import asdict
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
        verdict = backups.verify(opened(catalog, create=False), progress)
    if as_json:
        print_json({"sound": not verdict.faults, "records": verdict.records, "faults": list(map(str, verdict.faults))})
    else:
        for fault in verdict.faults:
            say(fault)
        say(f"{verdict.records} record(s), {len(verdict.faults) or 'no'} fault(s).")
    return int(bool(verdict.faults))


@commands.command()
def backup(
    destination: Annotated[str | None, typer.Argument(help="A file or a folder; else beside the catalog.")] = None,
    overwrite: Replace = False,
    catalog: CatalogFile = None,
) -> None:
    """Write a verified copy of the catalog, even while others use it."""
    from app.workflows.library import backups

    store, path = opened(catalog, create=False), Path(destination) if destination else None
    if path and destination and destination.endswith(("/", "\\")):
        path.mkdir(parents=True, exist_ok=True)
    say(f"Backed up to {backups.backup(store, path, overwrite)}")


@commands.command()
def restore(file: Annotated[Path, typer.Argument(help="A backup.")], catalog: CatalogFile = None) -> None:
    """Put a backup in the catalog's place. The present catalog is kept beside it."""
    from app.workflows.library import backups
    from catalog.store.database import Catalog, catalog_path

    store = Catalog(catalog_path(catalog))
    kept = backups.restore(store, file)
    before = f"The replaced catalog is kept as {kept}" if kept else "There was no catalog there before."
    say(f"Restored {file} to {store.path}. {before}")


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

    store = opened(catalog, create=False)
    with progress_bar("Bundling") as progress:
        count = save_bundle(store, chosen(store, records, filters, everything), out, overwrite, progress)
    say(f"Wrote {count} record(s) to {out}.")


@commands.command()
def compact(
    older_than: Annotated[
        float, typer.Option(metavar="DAYS", help="Keep what was deleted more recently, so that it can be undone.")
    ] = 0,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would go, and change nothing.")] = False,
    as_json: AsJson = False,
    catalog: CatalogFile = None,
) -> None:
    """Give back the space of deleted records. Their deletion can then no longer be undone."""
    from app.workflows.library.compaction import compact_catalog

    done = compact_catalog(opened(catalog, create=False), older_than, dry_run)
    if as_json:
        print_json(asdict(done))
        return
    kept = f" {done.kept} more can still be brought back." * bool(done.kept)
    if done.bytes_after is None:
        say(f"{done.removed} deleted record(s), of {done.removed_bytes / 1e6:.1f} MB, would go for good.{kept}")
    else:
        say(f"{done.removed} deleted record(s) are gone for good.{kept}")
        say(f"The catalog took {done.bytes_before / 1e6:.1f} MB, and now takes {done.bytes_after / 1e6:.1f} MB.")
