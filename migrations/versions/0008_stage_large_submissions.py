"""Let a large submission be stored by short turns, and taken out again if it is never finished."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "stagings",
        sa.Column("id", ID, nullable=False),
        sa.Column("token", sa.String(), nullable=False),
        sa.Column("receipt_id", sa.BigInteger(), nullable=False),
        sa.Column("table_name", sa.String(), nullable=False),
        sa.Column("provider_id", ID, nullable=True),
        sa.Column("start", sa.DateTime(timezone=True), nullable=False),
        sa.Column("end", sa.DateTime(timezone=True), nullable=False),
        sa.Column("replaced_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("alive_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("is_abandoned", sa.Boolean(), nullable=False),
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
    _let_abandoned_receipts_go()


def _let_abandoned_receipts_go() -> None:
    """Nobody has ever seen one. Every other receipt stays for good."""
    is_kept = "NOT EXISTS (SELECT 1 FROM stagings WHERE receipt_id = OLD.id AND is_abandoned)"
    if op.get_bind().dialect.name == "sqlite":
        op.execute("DROP TRIGGER receipts_no_delete")
        op.execute(
            f"CREATE TRIGGER receipts_no_delete BEFORE DELETE ON receipts WHEN {is_kept} "
            "BEGIN SELECT RAISE(ABORT, 'receipts is append-only'); END"
        )
        return
    op.execute("DROP TRIGGER receipts_no_change ON receipts")
    op.execute(
        "CREATE TRIGGER receipts_no_change BEFORE UPDATE OR TRUNCATE ON receipts "
        "EXECUTE FUNCTION forbid_change()"
    )
    op.execute(
        "CREATE FUNCTION keep_receipt() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"IF {is_kept} THEN RAISE EXCEPTION USING MESSAGE = 'receipts is append-only'; END IF; "
        "RETURN OLD; END $$"
    )
    op.execute(
        "CREATE TRIGGER receipts_no_delete BEFORE DELETE ON receipts FOR EACH ROW "
        "EXECUTE FUNCTION keep_receipt()"
    )
