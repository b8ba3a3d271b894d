"""Changing a suite. Every change makes a new suite, which is checked afresh."""

from contextlib import suppress
from dataclasses import dataclass, replace

from app.values.selection.request import SCALE_BOUNDS, SelectionRequest
from app.values.suites.review import cautions_of
from app.values.suites.suite import Suite, SuiteRecord
from app.workflows.artificial.candidates import scenario_note
from app.workflows.selection import MOST_ALTERNATIVES, find_suite, required_suite
from app.workflows.selection.assembly import with_notes
from app.workflows.selection.attempt import misfit
from app.workflows.selection.fill_records import simulated_recipe
from app.workflows.selection.job import Job, prepare
from app.workflows.suites.earlier_delivery import retimed_as_before
from catalog.model.channel import Channel
from catalog.model.metadata import ORIGINS
from catalog.model.record import Record
from catalog.records.queries import find_record_ids
from catalog.records.saved_suites import records_holding
from catalog.store.database import Catalog
from engine.errors import InputError, require_within
from engine.motion import Direction
from engine.parallel import Progress, no_progress
from engine.text import text


@dataclass(frozen=True)
class Replacement:
    """A record that can take another's place, and the `suite` that results, with its δ and its number of cautions."""

    record: Record
    suite: Suite
    delta: float
    cautions: int


def stored_ids(catalog: Catalog, suite: Suite) -> list[int | None]:
    """Each record's id in this catalog, found by its samples; None where they are not all there."""
    with catalog.read() as session:
        holders = records_holding(session, [one.source_checksum for each in suite.records for one in each.series])
    held = [[holders.get(series.source_checksum, 0) for series in each.series] for each in suite.records]
    # A later record may hold the same samples with more components.
    return [each.record.id or (max(ids) if all(ids) else None) for each, ids in zip(suite.records, held, strict=True)]


def replace_record(
    catalog: Catalog, suite: Suite, number: int, replacement: int | str | None = None, progress: Progress = no_progress
) -> Suite:
    """Put `replacement`, or the best other record, in place of the suite's nth (from 1), and fit all factors again.

    A suite that was put on one time step or length stays so.
    """
    return retimed_as_before(refitted(catalog, suite, number, replacement, progress), suite)


def refitted(catalog: Catalog, suite: Suite, number: int, replacement: int | str | None, progress: Progress) -> Suite:
    """As `replace_record`, with every record on its own time step."""
    return _with_scenario(required_suite(_job(catalog, suite, number, replacement), progress), suite)


def replacements(
    catalog: Catalog, suite: Suite, number: int, count: int = 5, progress: Progress = no_progress
) -> list[Replacement]:
    """Up to `count` records that can take the place of the suite's nth (from 1), among those that its request admits.

    Those with the fewest cautions come first, then the least altered, then the closest.
    """
    require_within("count", count, 1, MOST_ALTERNATIVES)
    job, found = _job(catalog, suite, number, None), list[Replacement]()
    while len(found) < count and (other := find_suite(job, progress)):
        [new] = (each.record for each in other.records if job.id_of(each.record) not in job.pins)
        other = retimed_as_before(_with_scenario(other, suite), suite)
        found.append(Replacement(new, other, misfit(other), len(cautions_of(other))))
        progress(len(found), count)
        job = job.without(new)
    compliant = (each for each in found if each.suite.compliant)
    return sorted(compliant, key=lambda each: (each.cautions, ORIGINS.index(each.record.origin), each.delta))


def _job(catalog: Catalog, suite: Suite, number: int, replacement: int | str | None) -> Job:
    """With the others pinned. Artificial records that the catalog lacks are taken from the suite itself."""
    request = _request_of(suite)
    require_within("the record's number", number, 1, len(suite.records))
    record_ids = stored_ids(catalog, suite)
    pairs = list(zip(suite.records, record_ids, strict=True))
    unstored = [_whole(catalog, chosen) for chosen, record_id in pairs if record_id is None]
    kept = [f"{record_id or chosen.name}:{chosen.series[0].role}" for chosen, record_id in pairs]
    del kept[number - 1]
    if replacement is not None:
        return prepare(catalog, replace(request, pinned=(*kept, replacement), excluded=()), unstored)
    leaving = record_ids[number - 1] or suite.records[number - 1].name
    return prepare(catalog, replace(request, pinned=tuple(kept), excluded=(*request.excluded, leaving)), unstored)


def _with_scenario(suite: Suite, before: Suite) -> Suite:
    """The simulated records that stay still rest on what was assumed for them."""
    if not any(simulated_recipe(chosen.record) for chosen in suite.records):
        return suite
    stated = [scenario_note(_request_of(before), before.basis, batch) for batch in (0, 1)]
    return with_notes(suite, *suite.notes, *(note for note in stated if note in before.notes))


def _request_of(suite: Suite) -> SelectionRequest:
    if suite.request is None:
        raise InputError(
            "Only a selected suite can be re-fitted.",
            "Chỉ tính lại được hệ số tỷ lệ cho bộ giản đồ do chương trình chọn.",
        )
    return suite.request


def _whole(catalog: Catalog, chosen: SuiteRecord) -> Record:
    """With its unscaled samples, and with its parent's id in this catalog."""
    record = chosen.record
    if not record.is_artificial or record.derivation is None:
        raise InputError("{name} is not in this catalog.", "{name} không có trong thư viện.", name=chosen.name)
    if record.channels:
        return record
    channels = {
        each.role: Channel(each.motion.scaled(1 / each.scale_factor), each.role, each.label) for each in chosen.series
    }
    parent_id, parent_name = None, record.derivation.parent_id and record.derivation.parent_name
    with catalog.read() as session, suppress(InputError):
        parent_id = find_record_ids(session, [parent_name])[0] if parent_name else None
    return replace(record, channels=channels, derivation=replace(record.derivation, parent_id=parent_id))


def set_factor(suite: Suite, number: int, factor: float, vertical: bool = False) -> Suite:
    """Give the nth record (from 1) this horizontal or vertical factor, and leave the others."""
    require_within("the record's number", number, 1, len(suite.records))
    require_within("the factor", factor, *SCALE_BOUNDS)
    directions: tuple[Direction, ...] = ("Z",) if vertical else ("X", "Y")
    records = list(suite.records)
    records[number - 1] = records[number - 1].rescaled(factor, directions)
    note = text(
        "Factors were edited by hand: the command reproduces the suite as it was before.",
        "Hệ số đã được sửa thủ công: lệnh kèm theo chỉ tái tạo bộ giản đồ trước khi sửa.",
    )
    return replace(suite, records=tuple(records), notes=tuple(dict.fromkeys((*suite.notes, note))))
