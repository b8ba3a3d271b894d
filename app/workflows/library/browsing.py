"""Looking at the catalog's records."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa
from sqlmodel import select

from catalog.model.filters import Filters
from catalog.model.record import Record
from catalog.records import queries
from catalog.records.loading import load_records
from catalog.records.saved_suites import SavedSuite, saved_suites
from catalog.store.database import Catalog
from catalog.store.tables import RecordRow, SourceRow


@dataclass(frozen=True)
class RecordView:
    """`relatives` names the other records of its family: copies, versions and matched children."""

    record: Record
    relatives: tuple[str, ...]
    source_files: tuple[str, ...]
    suites: tuple[SavedSuite, ...]


def list_records(catalog: Catalog, filters: Filters | None = None) -> pa.Table:
    """One row for each record with a horizontal that passes the filters, and the strongest such one's measures."""
    with catalog.read() as session:
        return queries.list_records(session, filters or Filters())


def records_csv(records: pa.Table) -> bytes:
    """Rows of `list_records` as a sheet for Excel."""
    from catalog.formats.sheets.sheet import write_sheet

    columns = [column.to_pylist() for column in records.columns]
    rows = ([", ".join(cell) if isinstance(cell, list) else cell for cell in row] for row in zip(*columns, strict=True))
    return write_sheet(records.column_names, rows, "csv")


def tags_and_collections(catalog: Catalog) -> tuple[list[str], list[str]]:
    with catalog.read() as session:
        return queries.words_in_use(session, "tags"), queries.words_in_use(session, "collections")


def get_records(catalog: Catalog, references: Sequence[str | int]) -> list[Record]:
    """Records by id or by name, with their samples in m/s²."""
    with catalog.read() as session:
        return load_records(session, queries.find_record_ids(session, references))


def view_record(catalog: Catalog, reference: str | int) -> RecordView:
    with catalog.read() as session:
        [record] = load_records(session, queries.find_record_ids(session, [reference]))
        family = select(RecordRow.name).where(RecordRow.family_id == record.family_id, RecordRow.id != record.id)
        files = select(SourceRow.name).where(SourceRow.record_id == record.id)
        suites = tuple(suite for suite in saved_suites(session) if record.id in suite.record_ids)
        return RecordView(record, tuple(sorted(session.exec(family))), tuple(sorted(session.exec(files))), suites)
