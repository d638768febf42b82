"""Keep the country of an address."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("tax_details", sa.Column("country", sa.String(), nullable=True))
