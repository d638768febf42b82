"""Keep whether a published price is final."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    for table in ("day_ahead_prices", "published_prices"):
        op.add_column(table, sa.Column("final", sa.Boolean(), nullable=True))
