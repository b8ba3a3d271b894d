"""Processing a record into its next version. The original stays."""

import re
from dataclasses import asdict, replace

from sqlmodel import col, func, select

from app.workflows.catalogs import current_user
from app.workflows.library.browsing import get_records
from catalog.intake.analysis import analyse
from catalog.intake.new_records import Added, add_records
from catalog.model.flags import flagged
from catalog.model.record import Derivation, Record
from catalog.records.loading import describe_records
from catalog.store.database import Catalog
from catalog.store.tables import RecordRow
from engine.signals.processing import Processing, process

DEFAULT_HIGHPASS_HZ = 0.1


def preview_processing(record: Record, steps: Processing) -> Record:
    """The new version, with its flags. Nothing is stored.

    Only a high-pass filter corrects raw data, so an uncorrected record gets one where the steps have none.
    """
    if record.metadata.corrected is False and steps.highpass_hz is None:
        steps = replace(steps, highpass_hz=DEFAULT_HIGHPASS_HZ)
    periods = [period for period in (record.metadata.usable_period_s, steps.usable_period_s) if period]
    metadata = replace(
        record.metadata,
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
        flags=tuple(flag for flag in record.flags if flag in ("clipped", "late-trigger")),
        id=None,
        revision=1,
    )
    return flagged(_numbered(version, record.version + 1))


def process_record(catalog: Catalog, reference: str | int, steps: Processing, who: str | None = None) -> Added:
    """Correct a record, given by id or name, into its next version. The original stays.

    The stored version. Its outcome is "present" if the same steps were taken before.
    """
    [record] = get_records(catalog, [reference])
    analysed = analyse(preview_processing(record, steps))
    with catalog.write() as session:
        [parent] = describe_records(session, [record.id or 0])  # it may have been deleted meanwhile
        versions = select(func.max(RecordRow.version)).where(col(RecordRow.family_id) == parent.family_id)
        version = replace(_numbered(analysed.record, session.exec(versions).one() + 1), family_id=parent.family_id)
        return add_records(session, [replace(analysed, record=version)], who or current_user(), "process")[0]


def _numbered(record: Record, version: int) -> Record:
    stem = re.sub(r"_v\d+$", "", record.name) if record.version > 1 else record.name
    return replace(record, version=version, metadata=replace(record.metadata, name=f"{stem}_v{version}"))
