"""Let a large submission be stored by short turns, and taken out again if it is never finished."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "stagings",
        sa.Column("id", ID, nullable=False),
        sa.Column("token", sa.String(), nullable=False),
        sa.Column("receipt_id", ID, nullable=False),
        sa.Column("table_name", sa.String(), nullable=False),
        sa.Column("provider_id", ID, nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("replaced_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("alive_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("is_abandoned", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["receipt_id"], ["receipts.id"], name=op.f("fk_stagings_receipt_id")),
        sa.ForeignKeyConstraint(["provider_id"], ["organisations.id"], name=op.f("fk_stagings_provider_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stagings")),
    )
    # Before it deletes a receipt or a bid, the database looks for rows that refer to it.
    for table, column in (
        ("block_exchanges", "receipt_id"),
        ("border_exchanges", "receipt_id"),
        ("declarations", "receipt_id"),
        ("notifications", "receipt_id"),
        ("replay_refusals", "bid_id"),
        ("rr_bid_ties", "first_bid_id"),
        ("swap_conflicts", "bid_id"),
    ):
        op.create_index(op.f(f"ix_{table}_{column}"), table, [column])
