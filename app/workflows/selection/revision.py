"""Changing a suite. Every change makes a new suite, which is checked afresh."""

from dataclasses import replace

from app.values.selection.request import SCALE_BOUNDS, SelectionRequest
from app.values.suites.suite import Suite
from app.workflows.selection import select_suite
from catalog.records.saved_suites import records_holding
from catalog.store.database import Catalog
from engine.errors import InputError, require_within
from engine.motion import Direction
from engine.text import text


def stored_ids(catalog: Catalog, suite: Suite) -> list[int | None]:
    """Each record's id in this catalog, found by its samples; None where they are not there."""
    checksums = [record.series[0].source_checksum for record in suite.records]
    with catalog.read() as session:
        holders = records_holding(session, checksums)
    return [
        record.record.id or holders.get(checksum) for record, checksum in zip(suite.records, checksums, strict=True)
    ]


def replace_record(catalog: Catalog, suite: Suite, number: int, replacement: int | str | None = None) -> Suite:
    """Put `replacement`, or the best other record, in place of the suite's nth (from 1), and fit all factors again."""
    return select_suite(catalog, replacement_request(catalog, suite, number, replacement))


def replacement_request(
    catalog: Catalog, suite: Suite, number: int, replacement: int | str | None = None
) -> SelectionRequest:
    request = suite.request
    if request is None:
        raise InputError(
            "Only a selected suite can be re-fitted.", "Chỉ hiệu chỉnh lại được bộ giản đồ do chương trình chọn."
        )
    require_within("the record's number", number, 1, len(suite.records))
    record_ids = stored_ids(catalog, suite)
    for record, record_id in zip(suite.records, record_ids, strict=True):
        # A fill makes its own records again.
        if record_id is None and not (record.record.is_artificial and request.fill != "none"):
            raise InputError("{name} is not in this catalog.", "{name} không có trong thư viện.", name=record.name)
    kept = [
        f"{record_id}:{record.series[0].role}"
        for place, (record, record_id) in enumerate(zip(suite.records, record_ids, strict=True), 1)
        if place != number and record_id is not None
    ]
    if replacement is not None:
        return replace(request, pinned=(*kept, replacement), excluded=())
    if (leaving := record_ids[number - 1]) is None:
        return replace(request, pinned=tuple(kept), seed=request.seed + 1)
    return replace(request, pinned=tuple(kept), excluded=(*request.excluded, leaving))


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
