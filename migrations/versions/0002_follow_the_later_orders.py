"""Keep what the orders of 2021 to 2025 and Transelectrica's procedures need."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("system_figures", sa.Column("trial_mwh", sa.BigInteger(), nullable=True))
    op.add_column("system_figures", sa.Column("deferred_to", sa.String(), nullable=True))
    op.add_column("measured_positions", sa.Column("approved", sa.Boolean(), nullable=True))
    op.add_column("activations", sa.Column("need_price", sa.BigInteger(), nullable=True))
    op.add_column("activations", sa.Column("exchange_rate", sa.BigInteger(), nullable=True))
    op.add_column("applications", sa.Column("review_by", sa.DateTime(timezone=True), nullable=True))
    op.add_column("applications", sa.Column("reviewed_at", sa.DateTime(timezone=True), nullable=True))
    op.add_column("applications", sa.Column("confirmed_at", sa.DateTime(timezone=True), nullable=True))
    op.add_column("applications", sa.Column("decide_by", sa.DateTime(timezone=True), nullable=True))
    op.add_column("tenders", sa.Column("tso_may_activate", sa.Boolean(), nullable=True))
    op.add_column("contracts", sa.Column("activated_by_tso", sa.Boolean(), nullable=True))
    op.create_table(
        "rr_bid_ties",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("bid_id", ID, nullable=False),
        sa.Column("first_bid_id", ID, nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_rr_bid_ties_provider_id")
        ),
        sa.ForeignKeyConstraint(["bid_id"], ["bids.id"], name=op.f("fk_rr_bid_ties_bid_id")),
        sa.ForeignKeyConstraint(["first_bid_id"], ["bids.id"], name=op.f("fk_rr_bid_ties_first_bid_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rr_bid_ties")),
        sa.UniqueConstraint("bid_id", name=op.f("uq_rr_bid_ties_bid_id")),
    )
    op.create_index("ix_rr_bid_ties_start", "rr_bid_ties", ["start"])
