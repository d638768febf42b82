"""Keep the price of a need, and the rate at which a run converted bids."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("activations", sa.Column("need_price", sa.BigInteger(), nullable=True))
    op.add_column("activations", sa.Column("exchange_rate", sa.BigInteger(), nullable=True))
