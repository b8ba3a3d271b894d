"""The change log. Curation changes rows only through a Journal, so that nothing changes unlogged."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from sqlmodel import Session, col

from catalog.store.arrow import insert_rows, new_ids
from catalog.store.tables import ChangeRow, EventRow, RecordRow, StationRow

Curated = RecordRow | EventRow | StationRow

# Stands in the log's `field` where a whole record came or went. Its values are the record's name, or null.
WHOLE_RECORD = "record"
# Stands in the log's `table_name` for what happened to a record in the catalog that it was bundled from.
ELSEWHERE = "elsewhere"


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def encoded(value: object) -> str:
    return json.dumps(value, default=datetime.isoformat, ensure_ascii=False)


class Journal:
    """The changes of one action, within one transaction. Pass `batch` to continue an action begun in another."""

    def __init__(self, session: Session, who: str, action: str, batch: int | None = None) -> None:
        self.session = session
        self.who = who
        self.action = action
        self.batch = batch
        self._changed: dict[type[Curated], set[int]] = {RecordRow: set(), EventRow: set(), StationRow: set()}
        self._entries: list[dict[str, Any]] = []

    def change(self, row: Curated, values: Mapping[str, object]) -> None:
        """Set and log the values that differ."""
        for field, value in values.items():
            if getattr(row, field) != value:
                self.note(str(row.__tablename__), row.id, field, getattr(row, field), value)
                setattr(row, field, value)
                self._changed[type(row)].add(row.id)

    def note(self, table: str, row_id: int, field: str, old: object, new: object) -> None:
        where = {"table_name": table, "row_id": row_id, "field": field}
        self._entries.append(where | {"old_value": encoded(old), "new_value": encoded(new)})

    def recall(self, record_id: int, entry: Mapping[str, Any]) -> None:
        self._entries.append({**entry, "table_name": ELSEWHERE, "row_id": record_id})

    def touched(self) -> sa.ColumnElement[bool]:
        """Picks the records that have changed, or whose event or station has."""
        return sa.or_(
            col(RecordRow.id).in_(self._changed[RecordRow]),
            col(RecordRow.event_id).in_(self._changed[EventRow]),
            col(RecordRow.station_id).in_(self._changed[StationRow]),
        )

    def close(self) -> int | None:
        """Write the entries and raise revisions; return the action's number, or None if it has changed nothing."""
        self.session.flush()
        if any(self._changed.values()):
            raised = sa.update(RecordRow).where(self.touched()).values(revision=RecordRow.revision + 1)
            self.session.connection().execute(raised)
        if self._entries:
            ids = new_ids(self.session, ChangeRow, len(self._entries))
            self.batch = self.batch or ids[0]
            common = {"batch": self.batch, "changed_at": now(), "changed_by": self.who, "action": self.action}
            rows = [common | entry | {"id": number} for number, entry in zip(ids, self._entries, strict=True)]
            insert_rows(self.session, ChangeRow, rows)
            self._entries = []
        return self.batch
