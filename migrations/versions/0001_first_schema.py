"""The first schema. The tables of samples, spectra and files declare no key: see `catalog.tables`."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "events",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("year", sa.Integer),
        sa.Column("time", sa.DateTime),
        sa.Column("latitude", sa.Double),
        sa.Column("longitude", sa.Double),
        sa.Column("depth_km", sa.Double),
        sa.Column("merged_into", sa.BigInteger),
    )
    op.create_table(
        "stations",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("code", sa.String),
        sa.Column("network", sa.String),
        sa.Column("latitude", sa.Double),
        sa.Column("longitude", sa.Double),
        sa.Column("merged_into", sa.BigInteger),
    )
    op.create_table(
        "records",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("origin", sa.String, nullable=False),
        sa.Column("status", sa.String, nullable=False),
        sa.Column("family_id", sa.BigInteger, nullable=False),
        sa.Column("external_id", sa.String),
        sa.Column("event_id", sa.BigInteger),
        sa.Column("station_id", sa.BigInteger),
        sa.Column("magnitude", sa.Double),
        sa.Column("magnitude_scale", sa.String),
        sa.Column("mechanism", sa.String),
        sa.Column("rrup_km", sa.Double),
        sa.Column("rjb_km", sa.Double),
        sa.Column("rhyp_km", sa.Double),
        sa.Column("repi_km", sa.Double),
        sa.Column("vs30_m_s", sa.Double),
        sa.Column("ground_type", sa.String),
        sa.Column("pulse", sa.Boolean),
        sa.Column("usable_period_s", sa.Double),
        sa.Column("corrected", sa.Boolean),
        sa.Column("flags", sa.ARRAY(sa.String), nullable=False),
        sa.Column("tags", sa.ARRAY(sa.String), nullable=False),
        sa.Column("collections", sa.ARRAY(sa.String), nullable=False),
        sa.Column("notes", sa.String),
        sa.Column("citation", sa.String),
        sa.Column("licence", sa.String),
        sa.Column("parent_id", sa.BigInteger),
        sa.Column("method", sa.String),
        sa.Column("parameters", sa.String),
        sa.Column("seed", sa.BigInteger),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("created_by", sa.String, nullable=False),
        sa.Column("file_group", sa.String),
    )
    op.create_table(
        "components",
        sa.Column("id", sa.BigInteger, nullable=False),
        sa.Column("record_id", sa.BigInteger, nullable=False),
        sa.Column("role", sa.String, nullable=False),
        sa.Column("label", sa.String, nullable=False),
        sa.Column("dt_s", sa.Double, nullable=False),
        sa.Column("npts", sa.Integer, nullable=False),
        sa.Column("checksum", sa.String, nullable=False),
        sa.Column("pga_g", sa.Double, nullable=False),
        sa.Column("pgv_cm_s", sa.Double, nullable=False),
        sa.Column("pgd_cm", sa.Double, nullable=False),
        sa.Column("arias_m_s", sa.Double, nullable=False),
        sa.Column("t5_95_s", sa.Double, nullable=False),
        sa.Column("t5_75_s", sa.Double, nullable=False),
        sa.Column("a_rms_g", sa.Double, nullable=False),
        sa.Column("cav_m_s", sa.Double, nullable=False),
        sa.Column("housner_cm", sa.Double, nullable=False),
        sa.Column("mean_period_s", sa.Double, nullable=False),
        sa.Column("stationary_s", sa.Double, nullable=False),
        sa.Column("psa", sa.ARRAY(sa.REAL), nullable=False),
    )
    op.create_table(
        "samples",
        sa.Column("component_id", sa.BigInteger, nullable=False),
        sa.Column("acceleration", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "pairs",
        sa.Column("record_id", sa.BigInteger, nullable=False),
        sa.Column("correlation", sa.Double, nullable=False),
        sa.Column("rotd50", sa.ARRAY(sa.REAL), nullable=False),
        sa.Column("rotd100", sa.ARRAY(sa.REAL), nullable=False),
    )
    op.create_table(
        "shapes",
        sa.Column("record_id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("shapes", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "sources",
        sa.Column("id", sa.BigInteger, nullable=False),
        sa.Column("record_id", sa.BigInteger, nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("format", sa.String, nullable=False),
        sa.Column("unit", sa.String, nullable=False),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("sha256", sa.String, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "suites",
        sa.Column("id", sa.BigInteger, nullable=False),
        sa.Column("project", sa.String, nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("compliant", sa.Boolean, nullable=False),
        sa.Column("record_count", sa.Integer, nullable=False),
        sa.Column("record_ids", sa.ARRAY(sa.BigInteger), nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("created_by", sa.String, nullable=False),
        sa.Column("sha256", sa.String, nullable=False),
        sa.Column("archive", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "changes",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("batch", sa.BigInteger, nullable=False),
        sa.Column("changed_at", sa.DateTime, nullable=False),
        sa.Column("changed_by", sa.String, nullable=False),
        sa.Column("action", sa.String, nullable=False),
        sa.Column("table_name", sa.String, nullable=False),
        sa.Column("row_id", sa.BigInteger, nullable=False),
        sa.Column("field", sa.String),
        sa.Column("old_value", sa.String),
        sa.Column("new_value", sa.String),
        sa.Column("undone_by", sa.BigInteger),
    )
    op.create_table(
        "trash",
        sa.Column("record_id", sa.BigInteger, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "settings",
        sa.Column("name", sa.String, primary_key=True, autoincrement=False),
        sa.Column("value", sa.String, nullable=False),
    )
    for table in ("events", "stations", "records", "components", "sources", "suites", "changes"):
        op.execute(f"CREATE SEQUENCE {table}_ids")
