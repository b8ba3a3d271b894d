"""A pulse's period, and whether giatoc computed the pulse or a source stated it."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("records", sa.Column("pulse_period_s", sa.Double))
    op.add_column("records", sa.Column("pulse_computed", sa.Boolean))
