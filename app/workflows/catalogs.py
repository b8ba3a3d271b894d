"""Opening a catalog, and putting finished records into it."""

import getpass
from collections.abc import Sequence
from pathlib import Path

from catalog.intake.new_records import Analysed, add_records, analyse
from catalog.model.record import Record
from catalog.records.starter import starter_records
from catalog.store.database import Catalog, catalog_path
from engine.parallel import map_in_threads


def open_catalog(path: Path | str | None = None, *, empty: bool = False) -> Catalog:
    """The catalog at `path`, else GIATOC_CATALOG, else in the user's data folder.

    A missing one is created, with the starter records unless `empty`. An older one is backed up and upgraded.
    """
    catalog = Catalog(catalog_path(path))
    if not catalog.exists():
        starters = [] if empty else _analysed(starter_records())
        catalog.create(lambda session: add_records(session, starters, "giatoc"))
    catalog.upgrade()
    return catalog


def store_records(catalog: Catalog, records: Sequence[Record], who: str | None = None) -> list[Record]:
    """Store records made here; return them with their ids and final names. The same samples are stored once."""
    batch = _analysed(records)
    with catalog.write() as session:
        return [added.record for added in add_records(session, batch, who or current_user())]


def current_user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


def _analysed(records: Sequence[Record]) -> list[Analysed]:
    return list(map_in_threads(analyse, records))
