"""Processing records into their next versions. The originals stay."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Literal

from sqlmodel import Session, col, func, select

from app.workflows.catalogs import current_user
from app.workflows.library.browsing import get_records, list_records
from catalog.curation.corners import Corners, choose_corners
from catalog.intake.analysis import Analysed, analyse
from catalog.intake.new_records import Added, Intake, add_records
from catalog.intake.stored_index import StoredIndex
from catalog.model.filters import Filters
from catalog.model.flags import flagged
from catalog.model.metadata import SELECTABLE_STATUSES
from catalog.model.record import Derivation, Record
from catalog.records.loading import describe_records
from catalog.records.queries import find_record_ids, replaced_raw_records
from catalog.store.change_log import Journal
from catalog.store.database import Catalog
from catalog.store.tables import RecordRow
from engine.errors import GiatocError
from engine.motion import Role
from engine.parallel import Progress, map_in_threads, no_progress
from engine.signals.measures import Measures, measure
from engine.signals.processing import Processing, process

DEFAULT_HIGHPASS_HZ = 0.1
_RECORDS_PER_TURN = 20  # others may use the catalog in between


@dataclass(frozen=True)
class Processed:
    """What became of one record. `version` is without its samples; `measures` are each component's before and after.

    `corners` says why they were chosen, where giatoc chose them. A refused record has only its `error`.
    """

    parent: str
    outcome: Literal["added", "completed", "present", "not stored", "refused"]
    version: Record | None = None
    measures: dict[Role, tuple[Measures, Measures]] | None = None
    corners: Corners | None = None
    error: GiatocError | None = None


def preview_processing(record: Record, steps: Processing) -> Record:
    """The new version, with its flags. Nothing is stored.

    Only a high-pass filter corrects raw data, so an uncorrected record gets one where the steps have none.
    """
    if record.metadata.corrected is False and steps.highpass_hz is None:
        steps = replace(steps, highpass_hz=DEFAULT_HIGHPASS_HZ)
    periods = [period for period in (record.metadata.usable_period_s, steps.usable_period_s) if period]
    metadata = replace(
        record.metadata.without_computed_pulse(),
        usable_period_s=min(periods, default=None),
        corrected=True if steps.highpass_hz else record.metadata.corrected,
    )
    version = replace(
        record,
        metadata=metadata,
        channels={role: replace(each, motion=process(each.motion, steps)) for role, each in record.channels.items()},
        derivation=Derivation("processing", asdict(steps), None, record.id, record.name),
        status="unreviewed",
        # No filter brings back what was never recorded, though it hides the signs.
        flags=tuple(flag for flag in record.flags if flag != "drift"),
        id=None,
        revision=1,
    )
    return flagged(_numbered(version, record.version + 1))


def process_record(catalog: Catalog, reference: str | int, steps: Processing, who: str | None = None) -> Added:
    """Process a record and store the result as its next version, which is returned.

    Its outcome is "present" if the same steps were taken before.
    """
    [record] = get_records(catalog, [reference])
    analysed = analyse(preview_processing(record, steps))
    with catalog.write() as session:
        return add_records(session, _next_versions(session, [analysed]), who or current_user(), "process")[0]


def raw_records(catalog: Catalog, filters: Filters | None = None) -> list[int]:
    """The ids of the uncorrected or drifting recordings that still await a corrected version."""
    with catalog.read() as session:
        replaced = replaced_raw_records(session)
    return [
        row["id"]
        for row in list_records(catalog, filters or Filters()).to_pylist()
        if (
            row["corrected"] is False
            or ("drift" in row["flags"] and row["origin"] == "recorded" and row["version"] == 1)
        )
        and row["status"] in SELECTABLE_STATUSES
        and row["id"] not in replaced
    ]


def process_records(
    catalog: Catalog,
    records: Sequence[str | int],
    steps: Processing | None = None,
    *,
    auto: bool = False,
    dry_run: bool = False,
    who: str | None = None,
    progress: Progress = no_progress,
) -> list[Processed]:
    """Process many records, as one action of the history. One that is refused does not stop the others.

    With `auto`, each record's own noise sets the corners that `steps` leaves open.
    """
    with catalog.read() as session:
        ids = list(dict.fromkeys(find_record_ids(session, records)))
    done: list[Processed] = []
    action = None
    for start in range(0, len(ids), _RECORDS_PER_TURN):
        turn = get_records(catalog, ids[start : start + _RECORDS_PER_TURN])
        made = list(map_in_threads(lambda record: _prepared(record, steps or Processing(), auto, dry_run), turn))
        stored: list[Added] = []
        if batch := [analysed for _, analysed in made if analysed]:
            with catalog.write() as session:
                index = StoredIndex(Journal(session, who or current_user(), "process", action))
                stored = Intake(index, _next_versions(session, batch)).store()
                action = index.close()
        for each, analysed in made:
            added = stored.pop(0) if analysed else None
            done.append(
                replace(each, outcome=added.outcome, version=replace(added.record, channels={})) if added else each
            )
        progress(len(done), len(ids))
    return done


def _prepared(record: Record, steps: Processing, auto: bool, dry_run: bool) -> tuple[Processed, Analysed | None]:
    try:
        corners = choose_corners(record, steps) if auto else None
        version = preview_processing(record, corners.steps if corners else steps)
    except GiatocError as error:
        return Processed(record.name, "refused", error=error), None
    if corners and version.derivation:
        parameters = version.derivation.parameters | {"why": " ".join(map(str, corners.reasons))}
        version = replace(version, derivation=replace(version.derivation, parameters=parameters))
    measures = {
        role: (measure(each.motion), measure(version.channels[role].motion)) for role, each in record.channels.items()
    }
    preview = Processed(record.name, "not stored", replace(version, channels={}), measures, corners)
    return preview, None if dry_run else analyse(version)


def _next_versions(session: Session, batch: Sequence[Analysed]) -> list[Analysed]:
    """Numbered under the lock, as others may have added versions or deleted a parent meanwhile."""
    latest: dict[int | None, int] = {}
    numbered = []
    for analysed in batch:
        assert analysed.record.derivation is not None
        [parent] = describe_records(session, [analysed.record.derivation.parent_id or 0])
        versions = select(func.max(RecordRow.version)).where(col(RecordRow.family_id) == parent.family_id)
        number = latest[parent.family_id] = (latest.get(parent.family_id) or session.exec(versions).one()) + 1
        numbered.append(
            replace(analysed, record=replace(_numbered(analysed.record, number), family_id=parent.family_id))
        )
    return numbered


def _numbered(record: Record, version: int) -> Record:
    stem = re.sub(r"_v\d+$", "", record.name) if record.version > 1 else record.name
    return replace(record, version=version, metadata=replace(record.metadata, name=f"{stem}_v{version}"))
