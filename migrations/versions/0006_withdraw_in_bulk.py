"""Keep the extent of bids withdrawn in bulk, and the feedback that a retry must get again."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("answered_requests", sa.Column("feedback", sa.JSON(), nullable=True))
    op.create_table(
        "bid_withdrawals",
        sa.Column("id", ID, nullable=False),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=True),
        sa.Column("product", sa.String(), nullable=True),
        sa.Column("direction", sa.String(), nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_bid_withdrawals_provider_id")
        ),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_bid_withdrawals_receipt_id")),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_bid_withdrawals_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bid_withdrawals")),
    )
    op.create_index(
        op.f("ix_bid_withdrawals_provider_id_received_at"), "bid_withdrawals", ["provider_id", "received_at"]
    )
