"""Looking at the catalog's records."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import sqlalchemy as sa
from sqlmodel import col, select

from app.values.suites.suite_files import safe_name
from app.workflows.output_folder import zipped
from catalog.formats.common.provenance import origin_remark
from catalog.model.filters import Filters
from catalog.model.record import Record
from catalog.records import queries
from catalog.records.loading import load_records
from catalog.records.saved_suites import SavedSuite, saved_suites
from catalog.store.database import Catalog
from catalog.store.tables import RecordRow, SourceRow
from engine.units import G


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
    from catalog.formats.sheets.writing import write_sheet

    columns = [column.to_pylist() for column in records.columns]
    rows = ([", ".join(cell) if isinstance(cell, list) else cell for cell in row] for row in zip(*columns, strict=True))
    return write_sheet(records.column_names, rows, "csv")


def record_zip(record: Record) -> bytes:
    """Each component, unscaled, as two columns that giatoc reads back: time in s and acceleration in g."""
    files, known = {}, record.metadata
    for role, channel in record.channels.items():
        motion, written = channel.motion, io.BytesIO()
        heading = "\n".join(filter(None, (origin_remark(record), "time (s)  acceleration (g)")))
        columns = np.c_[np.arange(motion.npts) * motion.dt, motion.acceleration / G]
        np.savetxt(written, columns, ("%.10g", "%.8e"), header=heading)
        files[f"{safe_name(record.name)}_{role}.txt"] = written.getvalue()
    if credit := "\n".join(filter(None, (known.citation, known.licence))):
        files["README.txt"] = credit.encode("utf-8-sig")
    return zipped(files)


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


def records_state(catalog: Catalog, ids: Sequence[int] | None = None) -> tuple[int, ...]:
    """Figures that change whenever one of these records, or of all, is added, edited or deleted."""
    figures = sa.select(sa.func.count(), sa.func.sum(RecordRow.id), sa.func.sum(RecordRow.revision))
    with catalog.read() as session:
        found = session.connection().execute(figures if ids is None else figures.where(col(RecordRow.id).in_(ids)))
        return tuple(int(each or 0) for each in found.one())
