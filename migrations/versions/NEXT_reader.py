"""Keep the moment at which a qualification or a limit was set."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    for table in ("qualifications", "power_limits"):
        op.add_column(table, sa.Column("set_at", sa.DateTime(timezone=True), nullable=True))
