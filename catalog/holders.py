"""Finding records by their very samples."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from sqlmodel import Session, col, select

from catalog.tables import ComponentRow


class Holders:
    """Which records hold the samples that have these checksums."""

    def __init__(self, session: Session, checksums: Iterable[str]) -> None:
        self._holders: defaultdict[str, set[int]] = defaultdict(set)
        wanted = col(ComponentRow.checksum).in_(list(checksums))
        for checksum, record_id in session.exec(select(ComponentRow.checksum, ComponentRow.record_id).where(wanted)):
            self.add(checksum, record_id)

    def add(self, checksum: str, record_id: int) -> None:
        self._holders[checksum].add(record_id)

    def remove(self, record_id: int) -> None:
        for holders in self._holders.values():
            holders.discard(record_id)

    def of(self, checksums: Sequence[str]) -> int | None:
        """The oldest record that holds them all."""
        return min(set.intersection(*(self._holders[each] for each in checksums)), default=None) if checksums else None
