"""The catalog's tables.

No foreign keys are declared, as DuckDB then refuses many updates of the parent. Transactions keep the links whole,
and `giatoc verify` checks them. Magnitude and Vs30 belong to the record, as its own source states them: sources
disagree, and one import must not change what another record says.

The tables of samples, spectra and files have their primary keys only here, not in the database. At each commit DuckDB
rewrites the last 122,880 rows of an indexed table, so time and memory would grow with the catalog. Keys rise with
time, which lets DuckDB find one without an index.
"""

from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlmodel import Field, SQLModel


def _key() -> Any:
    """Filled from the table's sequence by `catalog.store.arrow.new_ids`, so that no id is ever used twice."""
    return Field(primary_key=True, sa_type=sa.BigInteger, sa_column_kwargs={"autoincrement": False})


def _of(column_type: Any, **options: Any) -> Any:
    return Field(sa_type=column_type, **options)


def _number() -> Any:
    return _of(sa.Double, default=None)


def _link() -> Any:
    return _of(sa.BigInteger, default=None)


def _words() -> Any:
    return _of(sa.ARRAY(sa.String), default_factory=list)


class EventRow(SQLModel, table=True):
    """An earthquake. A merged one stays as another spelling of the one it was merged into."""

    __tablename__ = "events"
    id: int = _key()
    name: str
    year: int | None = None
    time: datetime | None = _of(sa.DateTime, default=None)
    latitude: float | None = _number()
    longitude: float | None = _number()
    depth_km: float | None = _number()
    merged_into: int | None = _link()


class StationRow(SQLModel, table=True):
    __tablename__ = "stations"
    id: int = _key()
    name: str
    code: str | None = None
    network: str | None = None
    latitude: float | None = _number()
    longitude: float | None = _number()
    merged_into: int | None = _link()


class RecordRow(SQLModel, table=True):
    """One recording. Copies, versions and matched children of one motion share a family, and never a suite."""

    __tablename__ = "records"
    id: int = _key()
    name: str
    origin: str
    status: str
    family_id: int = _of(sa.BigInteger)
    external_id: str | None = None
    event_id: int | None = _link()
    station_id: int | None = _link()
    magnitude: float | None = _number()
    magnitude_scale: str | None = None
    mechanism: str | None = None
    rrup_km: float | None = _number()
    rjb_km: float | None = _number()
    rhyp_km: float | None = _number()
    repi_km: float | None = _number()
    vs30_m_s: float | None = _number()
    ground_type: str | None = None  # as stated; where NULL it follows from Vs30
    pulse: bool | None = None
    usable_period_s: float | None = _number()
    corrected: bool | None = None
    flags: list[str] = _words()
    tags: list[str] = _words()
    collections: list[str] = _words()
    notes: str | None = None
    citation: str | None = None
    licence: str | None = None
    parent_id: int | None = _link()
    method: str | None = None
    parameters: str | None = None  # JSON
    seed: int | None = _link()
    version: int = 1  # processing makes the next version, as a new record
    revision: int = 1  # rises with every edit, so that a stale edit can be refused
    created_at: datetime = _of(sa.DateTime)
    created_by: str
    file_group: str | None = None  # what its files have in common, so that a component imported later finds it
    pulse_period_s: float | None = _number()
    pulse_computed: bool | None = None


class ComponentRow(SQLModel, table=True):
    """Measures as in `engine.signals.measures.Measures`, and the 5 % spectrum in m/s² on STORED_PERIODS."""

    __tablename__ = "components"
    id: int = _key()
    record_id: int = _of(sa.BigInteger)
    role: str
    label: str
    dt_s: float = _of(sa.Double)
    npts: int
    checksum: str
    pga_g: float = _of(sa.Double)
    pgv_cm_s: float = _of(sa.Double)
    pgd_cm: float = _of(sa.Double)
    arias_m_s: float = _of(sa.Double)
    t5_95_s: float = _of(sa.Double)
    t5_75_s: float = _of(sa.Double)
    a_rms_g: float = _of(sa.Double)
    cav_m_s: float = _of(sa.Double)
    housner_cm: float = _of(sa.Double)
    mean_period_s: float = _of(sa.Double)
    stationary_s: float = _of(sa.Double)
    psa: list[float] = _of(sa.ARRAY(sa.REAL))


class SamplesRow(SQLModel, table=True):
    """A component's acceleration in m/s², as little-endian doubles. It never changes once stored."""

    __tablename__ = "samples"
    component_id: int = _key()
    acceleration: bytes


class PairRow(SQLModel, table=True):
    """What a record's two horizontals have together. Spectra are in m/s² on STORED_PERIODS."""

    __tablename__ = "pairs"
    record_id: int = _key()
    correlation: float = _of(sa.Double)
    rotd50: list[float] = _of(sa.ARRAY(sa.REAL))
    rotd100: list[float] = _of(sa.ARRAY(sa.REAL))


class ShapeRow(SQLModel, table=True):
    """A record's spectral shapes, as `catalog.identity.shapes` gives them. Small, so that all can be searched."""

    __tablename__ = "shapes"
    record_id: int = _key()
    shapes: bytes


class SourceRow(SQLModel, table=True):
    """A file that a record was read from, compressed with Zstandard."""

    __tablename__ = "sources"
    id: int = _key()
    record_id: int = _of(sa.BigInteger)
    name: str
    format: str
    unit: str
    size: int = _of(sa.BigInteger)
    sha256: str
    content: bytes


class SuiteRow(SQLModel, table=True):
    """A saved suite. `archive` is its whole folder as a zip, so no later edit of a record can change it."""

    __tablename__ = "suites"
    id: int = _key()
    project: str
    name: str
    compliant: bool
    record_count: int
    record_ids: list[int] = _of(sa.ARRAY(sa.BigInteger))  # the catalog's records that it uses
    created_at: datetime = _of(sa.DateTime)
    created_by: str
    sha256: str
    archive: bytes


class ChangeRow(SQLModel, table=True):
    """One changed value, as JSON. The rows of one action share a batch, and are undone together."""

    __tablename__ = "changes"
    id: int = _key()
    batch: int = _of(sa.BigInteger)
    changed_at: datetime = _of(sa.DateTime)
    changed_by: str
    action: str
    table_name: str
    row_id: int = _of(sa.BigInteger)
    field: str | None = None
    old_value: str | None = None
    new_value: str | None = None
    undone_by: int | None = _link()


class TrashRow(SQLModel, table=True):
    """All the rows of a deleted record, kept so that the deletion can be undone."""

    __tablename__ = "trash"
    record_id: int = _key()
    content: bytes


class SettingRow(SQLModel, table=True):
    __tablename__ = "settings"
    name: str = Field(primary_key=True)
    value: str
