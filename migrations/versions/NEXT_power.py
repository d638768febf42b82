"""Keep the energy that a unit can store."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("units", sa.Column("storage_mwh", sa.BigInteger(), nullable=True))
    op.add_column("members", sa.Column("storage_mwh", sa.BigInteger(), nullable=True))
    op.add_column("unit_characteristics", sa.Column("storage_mwh", sa.BigInteger(), nullable=True))
