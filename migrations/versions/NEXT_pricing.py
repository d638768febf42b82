"""Keep the energy of plants on trial, revisions that wait, and which measured positions were approved."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("system_figures", sa.Column("trial_mwh", sa.BigInteger(), nullable=True))
    op.add_column("system_figures", sa.Column("deferred_to", sa.String(), nullable=True))
    op.add_column("measured_positions", sa.Column("approved", sa.Boolean(), nullable=True))
