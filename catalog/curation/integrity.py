"""Checking what the database itself does not: links, checksums, and that stored numbers still fit their samples."""

import math
from collections.abc import Iterator

import numpy as np
from sqlmodel import Session, select

from catalog.model.metadata import ORIGINS, STATUSES
from catalog.records.loading import load_channels
from catalog.records.saved_suites import saved_suites, suite_archive
from catalog.records.source_files import load_originals
from catalog.store.tables import ComponentRow
from engine.errors import InputError
from engine.periods import STORED_PERIODS
from engine.spectra import psa
from engine.text import Text, text
from engine.units import G

_PROBES = slice(100, None, 50)  # five periods from 0.1 to 10 s


def _orphans(table: str, link: str, other: str, key: str = "id", shown: str = "") -> tuple[Text, str]:
    return (
        text(
            "Rows of {table} without their row in {other}",
            "Các dòng của {table} thiếu dòng ứng với nó trong {other}",
            table=table,
            other=other,
        ),
        f"SELECT {shown or link} FROM {table} WHERE {link} IS NOT NULL AND {link} NOT IN (SELECT {key} FROM {other})",
    )


def _repeated(table: str, key: str) -> tuple[Text, str]:
    return (
        text("Rows that stand twice in {table}", "Các dòng bị lặp trong {table}", table=table),
        f"SELECT {key} FROM {table} GROUP BY ALL HAVING count(*) > 1",
    )


_CHECKS = (
    _orphans("records", "id", "components", "record_id"),
    _orphans("records", "id", "shapes", "record_id"),
    _orphans("records", "event_id", "events", shown="id"),
    _orphans("records", "station_id", "stations", shown="id"),
    _orphans("records", "parent_id", "records", shown="id"),
    _orphans("components", "id", "samples", "component_id"),
    _orphans("samples", "component_id", "components"),
    *(_orphans(table, "record_id", "records") for table in ("components", "pairs", "shapes", "sources")),
    *(_orphans(table, "merged_into", table) for table in ("events", "stations")),
    *(_repeated(table, "id") for table in ("components", "sources", "suites")),
    *(_repeated(table, "record_id") for table in ("pairs", "trash")),
    _repeated("components", "record_id, role"),
    _repeated("samples", "component_id"),
    _repeated("records", "name"),
    (
        Text("Pairs of horizontals without their RotD spectra", "Các cặp thành phần ngang thiếu phổ RotD"),
        "SELECT record_id FROM components WHERE role = 'H2' "
        "AND record_id IN (SELECT record_id FROM components WHERE role = 'H1') AND record_id NOT IN "
        f"(SELECT record_id FROM pairs WHERE len(rotd50) = {STORED_PERIODS.size} AND len(rotd100) = len(rotd50))",
    ),
    (
        Text("Records outside their parent's family", "Các bản ghi không cùng họ với bản ghi gốc"),
        "SELECT child.id FROM records child JOIN records parent ON parent.id = child.parent_id "
        "WHERE parent.family_id != child.family_id",
    ),
    (
        Text("Records of an earthquake that was merged away", "Các bản ghi thuộc trận động đất đã bị gộp"),
        "SELECT id FROM records WHERE event_id IN (SELECT id FROM events WHERE merged_into IS NOT NULL)",
    ),
    (
        Text("Records with an unknown origin or status", "Các bản ghi có nguồn gốc hoặc trạng thái không hợp lệ"),
        f"SELECT id FROM records WHERE origin NOT IN {ORIGINS} OR status NOT IN {STATUSES}",
    ),
    (
        Text("Missing records that a saved suite uses", "Thiếu các bản ghi mà bộ giản đồ đã lưu đang dùng"),
        "SELECT id FROM (SELECT unnest(record_ids) AS id FROM suites) WHERE id NOT IN (SELECT id FROM records)",
    ),
)


def structure_faults(session: Session) -> Iterator[Text]:
    for fault, query in _CHECKS:
        if found := session.connection().exec_driver_sql(f"{query} ORDER BY 1 LIMIT 20").scalars().all():
            yield text("{fault}: {found}.", "{fault}: {found}.", fault=fault, found=", ".join(map(str, found)))
    for suite in saved_suites(session):
        try:
            suite_archive(session, suite)
        except InputError as error:
            yield error.text


def record_faults(session: Session, record_id: int) -> Iterator[Text]:
    try:
        load_originals(session, record_id)
        channels = load_channels(session, [record_id])[record_id]
    except InputError as error:
        yield error.text
        return
    rows = {row.role: row for row in session.exec(select(ComponentRow).where(ComponentRow.record_id == record_id))}
    for role, channel in channels.items():
        row, motion = rows[role], channel.motion
        if not (
            row.npts == motion.npts
            and math.isclose(row.pga_g, motion.pga / G, rel_tol=1e-9)
            and len(row.psa) == STORED_PERIODS.size
            and np.allclose(row.psa[_PROBES], psa(motion, STORED_PERIODS[_PROBES]), rtol=0.01, atol=1e-30)
        ):
            yield text(
                "The stored measures or spectrum of record {id}, {role}, do not fit its samples.",
                "Các đại lượng hoặc phổ đã lưu của bản ghi {id}, {role}, không khớp với số liệu.",
                id=record_id,
                role=role,
            )
