"""Editing many records in a spreadsheet."""

from collections import defaultdict
from collections.abc import Sequence

from sqlmodel import Session, select

from app.workflows.library.curation import References, action
from app.workflows.library.metadata import described, stated_values
from app.workflows.library.sidecars import path_parts
from app.workflows.record_files import File, as_source
from catalog.curation.editing import Edit, apply_edits, field_values
from catalog.curation.history import Change
from catalog.formats.common.components import file_stem
from catalog.formats.sheets.metadata import SheetKind, Statement, read_statements, write_statements
from catalog.records.loading import describe_records
from catalog.records.queries import find_record_ids
from catalog.store.database import Catalog
from catalog.store.tables import RecordRow, SourceRow
from engine.errors import InputError
from engine.text import Language, Text


def export_sheet(catalog: Catalog, records: References, kind: SheetKind = "xlsx", language: Language = "en") -> bytes:
    """Every field of these records, with the id and revision by which `edit_from_sheet` knows each again."""
    with catalog.read() as session:
        found = describe_records(session, find_record_ids(session, records))
    rows = [{"id": record.id, "revision": record.revision} | field_values(record) for record in found]
    return write_statements(("id", "revision"), rows, kind, language)


def edit_from_sheet(catalog: Catalog, file: File, who: str | None = None) -> tuple[list[Change], list[Text]]:
    """The changes, and warnings. One bad row saves nothing.

    In an exported sheet an emptied cell clears its field. In an import's sheet, whose rows name files or records,
    an empty cell says nothing.
    """
    statements, warnings = read_statements(as_source(file))
    if error := next((row.error for row in statements if row.error), None):
        raise InputError(error)
    edits = [Edit(row.record_id, row.values, row.revision) for row in statements if row.record_id is not None]
    with action(catalog, "edit by sheet", who) as (journal, changes):
        edits += _edits_by_name(journal.session, [row for row in statements if row.record_id is None])
        apply_edits(journal, edits)
    return changes, warnings


def _edits_by_name(session: Session, statements: Sequence[Statement]) -> list[Edit]:
    known: defaultdict[str, set[int]] = defaultdict(set)
    for name, record_id in session.exec(select(SourceRow.name, SourceRow.record_id)):
        for key in (name, file_stem(name)):
            known[key.casefold()].add(record_id)
    names = {name.casefold(): {record_id} for name, record_id in session.exec(select(RecordRow.name, RecordRow.id))}
    rows: defaultdict[int, list[Statement]] = defaultdict(list)
    for row in statements:
        written = row.file or row.values.get("name") or ""
        key = "".join(path_parts(written)[-1:]) if row.file else written.casefold()
        found = (known.get(key) if row.file else None) or names.get(key, set())
        if len(found) != 1:
            raise InputError(
                "{sheet}: Line {line}: “{written}” fits {count} records of the catalog, not one.",
                "{sheet}: Dòng {line}: “{written}” ứng với {count} bản ghi của thư viện, không phải một.",
                sheet=row.sheet,
                line=row.line,
                written=written,
                count=len(found),
            )
        rows[min(found)].append(row)
    return [
        Edit(record_id, field_values(described(record, stated_values(rows[record_id]))))
        for record_id, record in zip(rows, describe_records(session, list(rows)), strict=True)
    ]
