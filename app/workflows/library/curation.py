"""Editing, reviewing, deleting, merging and undoing. Each call is one action in the history, done whole or not at all.

Each returns the changes that it made, which are none where everything was so already.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Literal

from app.workflows.catalogs import current_user
from app.workflows.library.browsing import get_records, list_records
from catalog.curation import history, merging
from catalog.curation.editing import Edit, apply_edits
from catalog.curation.history import Action, Change
from catalog.curation.merging import Kind
from catalog.formats.sheets.fields import parse_value, parse_values
from catalog.model.filters import Filters
from catalog.model.pulses import computed_pulse
from catalog.records import trash
from catalog.records.loading import describe_records
from catalog.records.queries import find_record_ids, replaced_raw_records
from catalog.store.change_log import Journal
from catalog.store.database import Catalog
from catalog.store.tables import RecordRow
from engine.errors import InputError
from engine.parallel import Progress, no_progress
from engine.text import fold

References = Sequence[str | int]

_RECORDS_PER_TURN = 50  # others may use the catalog in between


@contextmanager
def action(catalog: Catalog, what: str, who: str | None) -> Iterator[tuple[Journal, list[Change]]]:
    """A transaction with its journal, and a list that holds the changes once it has ended."""
    changes: list[Change] = []
    with catalog.write() as session:
        journal = Journal(session, who or current_user(), what)
        yield journal, changes
        if number := journal.close():
            changes += history.changes_in(session, number)


def edit_records(catalog: Catalog, edits: Sequence[Edit], who: str | None = None) -> list[Change]:
    """Values may be text as typed. Raises StaleEditError if a record is no longer at its edit's `revision`."""
    checked = [replace(edit, values=parse_values(edit.values)) for edit in edits]
    with action(catalog, "edit", who) as (journal, changes):
        apply_edits(journal, checked)
    return changes


def set_fields(
    catalog: Catalog,
    records: References,
    values: Mapping[str, object],
    revision: int | None = None,
    who: str | None = None,
) -> list[Change]:
    """Give records the same metadata, such as {"status": "approved"}.

    Keys and units are the headings of `giatoc sheet`.
    """
    checked = parse_values(values)
    with action(catalog, "edit", who) as (journal, changes):
        apply_edits(journal, [Edit(each, checked, revision) for each in find_record_ids(journal.session, records)])
    return changes


def label_records(
    catalog: Catalog,
    records: References,
    field: Literal["tags", "collections"],
    add: Sequence[str] = (),
    remove: Sequence[str] = (),
    who: str | None = None,
) -> list[Change]:
    """Add and remove tags or collections, and leave each record's others."""
    added, removed = parse_value(field, list(add)), {fold(word) or word for word in parse_value(field, list(remove))}
    with action(catalog, field, who) as (journal, changes):
        edits = []
        for record in describe_records(journal.session, find_record_ids(journal.session, records)):
            assert record.id is not None
            words = parse_value(field, [*getattr(record, field), *added])
            edits.append(Edit(record.id, {field: [word for word in words if (fold(word) or word) not in removed]}))
        apply_edits(journal, edits)
    return changes


def delete_records(catalog: Catalog, records: References, who: str | None = None) -> list[Change]:
    """Refused where a saved suite uses one of them, or another record was made from it. `undo` brings them back."""
    with action(catalog, "delete", who) as (journal, changes):
        trash.discard(journal, sorted(set(find_record_ids(journal.session, records))))
    return changes


def classify_pulses(
    catalog: Catalog, records: References, who: str | None = None, progress: Progress = no_progress
) -> list[Change]:
    """Compute whether these recordings are pulse-like, as import does. What a source or a librarian states stays."""
    with catalog.read() as session:
        described = describe_records(session, find_record_ids(session, records))
    ids = [record.id or 0 for record in described if record.metadata.without_computed_pulse().pulse is None]
    edits = []
    for start in range(0, len(ids), _RECORDS_PER_TURN):
        for record in get_records(catalog, ids[start : start + _RECORDS_PER_TURN]):
            edits.append((record.id or 0, computed_pulse(record, record.flags)))
            progress(len(edits), len(ids))
    with action(catalog, "pulses", who) as (journal, changes):
        for record_id, values in edits:
            row = journal.session.get(RecordRow, record_id)
            if row and (row.pulse is None or row.pulse_computed):  # as it may have been edited meanwhile
                journal.change(row, values)
    return changes


def review_queue(catalog: Catalog) -> list[dict[str, Any]]:
    """The unreviewed records, as rows of `list_records`. Doubts about the samples come before missing metadata.

    A raw record is not listed while a corrected version of it, which is not rejected, stands in for it.
    """
    with catalog.read() as session:
        replaced = replaced_raw_records(session)

    def urgency(row: dict[str, Any]) -> tuple[int, int]:
        return -sum(not flag.startswith("missing-") for flag in row["flags"]), -len(row["flags"])

    unreviewed = list_records(catalog, Filters(statuses=("unreviewed",))).to_pylist()
    return sorted((row for row in unreviewed if row["id"] not in replaced), key=urgency)


def list_entries(catalog: Catalog, kind: Kind) -> list[dict[str, Any]]:
    """The earthquakes or the stations."""
    with catalog.read() as session:
        return merging.list_entries(session, kind)


def merge_entries(
    catalog: Catalog, kind: Kind, kept: str | int, others: References, who: str | None = None
) -> list[Change]:
    with action(catalog, f"merge {kind}", who) as (journal, changes):
        kept_id, *other_ids = (merging.find_entry(journal.session, kind, each) for each in (kept, *others))
        merging.merge(journal, kind, kept_id, other_ids)
    return changes


def split_entry(catalog: Catalog, kind: Kind, records: References, name: str, who: str | None = None) -> list[Change]:
    if not (name := parse_value("name", name)):
        raise InputError("{--name} cannot be empty.", "Không được để trống {--name}.")
    with action(catalog, f"split {kind}", who) as (journal, changes):
        merging.split(journal, kind, find_record_ids(journal.session, records), name)
    return changes


def list_actions(catalog: Catalog, limit: int = 50) -> list[Action]:
    """The latest first."""
    with catalog.read() as session:
        return history.actions(session, limit)


def action_changes(catalog: Catalog, number: int) -> list[Change]:
    with catalog.read() as session:
        return history.changes_in(session, history.existing_action(session, number))


def record_history(catalog: Catalog, record: str | int) -> list[Change]:
    with catalog.read() as session:
        return history.changes_of(session, *find_record_ids(session, [record]))


def undo(catalog: Catalog, number: int | None = None, who: str | None = None) -> list[Change]:
    """Take back that action; else this person's latest. Undoing an undo does the action again."""
    who = who or current_user()
    with catalog.write() as session:
        wanted = history.last_action(session, who) if number is None else history.existing_action(session, number)
        return history.changes_in(session, history.undo(session, wanted, who))
