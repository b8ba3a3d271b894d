"""Compacting a catalog: its deleted records go for good, and the file shrinks."""

from dataclasses import dataclass
from datetime import timedelta

from catalog.curation.integrity import structure_faults
from catalog.store.change_log import now
from catalog.store.compaction import deleted_records, rewrite
from catalog.store.database import Catalog
from engine.errors import NotAchievedError, require_within


@dataclass(frozen=True)
class Compaction:
    """`removed` and `kept` count deleted records. `bytes_after` is None for a dry run."""

    removed: int
    removed_bytes: int
    kept: int
    bytes_before: int
    bytes_after: int | None


def compact_catalog(catalog: Catalog, older_than_days: float = 0, dry_run: bool = False) -> Compaction:
    """Remove for good the records that were deleted at least so many days ago, and give their space back.

    Records, saved suites and the history stay as they are. It needs room for a second copy while it runs.
    """
    require_within("--older-than", older_than_days, 0, 36500, "days")
    with catalog.read() as session:
        deleted = deleted_records(session)
        fault = next(structure_faults(session), None)
    if fault:
        raise NotAchievedError(
            "Nothing was compacted, as the catalog is damaged: {fault}",
            "Không thu gọn vì thư viện bị hỏng: {fault}",
            fault=fault,
        )
    # Another computer's clock may be ahead of this one's.
    going = [row for row in deleted if min(row.deleted_at, now()) <= now() - timedelta(days=older_than_days)]
    before = catalog.path.stat().st_size
    if not dry_run:
        rewrite(catalog, [row.record_id for row in going])
    after = None if dry_run else catalog.path.stat().st_size
    return Compaction(len(going), sum(row.size for row in going), len(deleted) - len(going), before, after)
