"""Saved suites. The catalog keeps each as an archive, and knows which records it uses."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime

import sqlalchemy as sa
from sqlmodel import Session, col, select

from catalog.store.arrow import new_ids
from catalog.store.backups import note_deleted_suite
from catalog.store.change_log import now
from catalog.store.database import CatalogError
from catalog.store.tables import ComponentRow, SuiteRow
from engine.errors import InputError
from engine.text import fold

LONGEST_NAME = 120


@dataclass(frozen=True)
class SavedSuite:
    id: int
    project: str
    name: str
    compliant: bool
    record_count: int
    record_ids: list[int]
    created_at: datetime
    created_by: str

    @property
    def reference(self) -> str:
        return f"{self.project}/{self.name}"


def saved_suites(session: Session) -> list[SavedSuite]:
    columns = [getattr(SuiteRow, field.name) for field in fields(SavedSuite)]
    return [SavedSuite(*row) for row in session.connection().execute(sa.select(*columns).order_by(col(SuiteRow.id)))]


def find_suite(session: Session, reference: str) -> SavedSuite:
    """By PROJECT/NAME, or by a name that only one project uses."""
    saved = saved_suites(session)
    found = [suite for suite in saved if _key(suite.reference) == _key(reference)]
    found = found or [suite for suite in saved if _key(suite.name) == _key(reference)]
    if len(found) > 1:
        raise InputError(
            "Several projects have a suite “{reference}”; give one of: {found}.",
            "Nhiều dự án có bộ giản đồ “{reference}”; hãy chọn một trong: {found}.",
            reference=reference,
            found=", ".join(suite.reference for suite in found),
        )
    if not found:
        raise InputError(
            "“{reference}” is neither a suite's folder nor a saved suite; {giatoc suites list} shows those.",
            "“{reference}” không phải là thư mục bộ giản đồ hay bộ đã lưu.",
            reference=reference,
        )
    return found[0]


def require_free_name(session: Session, project: str, name: str) -> None:
    for part in (project, name):
        if not fold(part) or "/" in part or len(part) > LONGEST_NAME or not part.isprintable():
            raise InputError(
                "A project and a suite each need a name of at most {most} characters, without “/”; not “{part}”.",
                "Tên dự án và tên bộ giản đồ phải có tối đa {most} ký tự và không chứa “/”; không thể là “{part}”.",
                most=LONGEST_NAME,
                part=part[:200],
            )
    if any(_key(suite.reference) == _key(f"{project}/{name}") for suite in saved_suites(session)):
        raise InputError(
            "{project}/{name} is saved already, and is never overwritten: choose another name.",
            "{project}/{name} đã được lưu và không bị ghi đè: hãy chọn tên khác.",
            project=project,
            name=name,
        )


def add_suite(
    session: Session,
    project: str,
    name: str,
    archive: bytes,
    compliant: bool,
    records: Sequence[Sequence[str]],
    who: str,
) -> SavedSuite:
    """`records` holds the checksums of each record's unscaled components."""
    require_free_name(session, project, name)
    [suite_id] = new_ids(session, SuiteRow, 1)
    used = sorted(set(records_holding(session, [checksum for record in records for checksum in record]).values()))
    saved = SavedSuite(suite_id, project, name, compliant, len(records), used, now(), who)
    session.add(SuiteRow(**vars(saved), archive=archive, sha256=hashlib.sha256(archive).hexdigest()))
    return saved


def suite_archive(session: Session, saved: SavedSuite) -> bytes:
    archive, sha256 = session.exec(select(SuiteRow.archive, SuiteRow.sha256).where(SuiteRow.id == saved.id)).one()
    if hashlib.sha256(archive).hexdigest() != sha256:
        raise CatalogError(
            "The saved suite {name} is damaged: restore a backup.",
            "Bộ giản đồ đã lưu {name} bị hỏng: hãy khôi phục từ bản sao lưu.",
            name=saved.reference,
        )
    return archive


def remove_suite(session: Session, saved: SavedSuite) -> None:
    note_deleted_suite(session, saved.id)
    session.connection().execute(sa.delete(SuiteRow).where(col(SuiteRow.id) == saved.id))


def records_holding(session: Session, checksums: Sequence[str]) -> dict[str, int]:
    """The record that holds each checksum's samples. Unlike ids, checksums mean the same in every catalog."""
    holding = select(ComponentRow.checksum, ComponentRow.record_id).where(col(ComponentRow.checksum).in_(checksums))
    return dict(session.exec(holding.order_by(col(ComponentRow.record_id).desc())).all())


def _key(reference: str) -> tuple[str, ...]:
    return tuple(fold(part) for part in reference.split("/"))
