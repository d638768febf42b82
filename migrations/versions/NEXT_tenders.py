"""Cancel a capacity auction, and change a running contract from a moment on."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("capacity_auctions", sa.Column("cancelled_at", sa.DateTime(timezone=True), nullable=True))
    op.add_column("capacity_auctions", sa.Column("cancellation_reason", sa.String(), nullable=True))
    op.add_column("contracts", sa.Column("applies_from", sa.DateTime(timezone=True), nullable=True))
