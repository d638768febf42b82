"""Keep addresses and VAT ids for e-Factura, and bank statements."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "bank_statements",
        sa.Column("id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("last_day", sa.Date(), nullable=False),
        sa.Column("repeated_entries", sa.Integer(), nullable=False),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_bank_statements_operator_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bank_statements")),
    )
    op.create_index("ix_bank_statements_operator_id", "bank_statements", ["operator_id"])
    op.create_table(
        "tax_details",
        sa.Column("id", ID, nullable=False),
        sa.Column("organisation_id", ID, nullable=False),
        sa.Column("street", sa.String(), nullable=False),
        sa.Column("city", sa.String(), nullable=False),
        sa.Column("county", sa.String(), nullable=False),
        sa.Column("postal_code", sa.String(), nullable=True),
        sa.Column("country", sa.String(), nullable=True),
        sa.Column("vat_id", sa.String(), nullable=True),
        sa.Column("stated_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation_id"], ["organisations.id"], name=op.f("fk_tax_details_organisation_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tax_details")),
    )
    op.create_index("ix_tax_details_organisation_id", "tax_details", ["organisation_id"])
    op.create_table(
        "bank_entries",
        sa.Column("id", ID, nullable=False),
        sa.Column("statement_id", ID, nullable=False),
        sa.Column("operator_id", ID, nullable=False),
        sa.Column("identity", sa.String(), nullable=False),
        sa.Column("account", sa.String(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("is_reversal", sa.Boolean(), nullable=False),
        sa.Column("reference", sa.String(), nullable=True),
        sa.Column("details", sa.String(), nullable=False),
        sa.Column("set_aside_because", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["operator_id"], ["organisations.id"], name=op.f("fk_bank_entries_operator_id")
        ),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["bank_statements.id"], name=op.f("fk_bank_entries_statement_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bank_entries")),
        sa.UniqueConstraint("identity", "operator_id", name=op.f("uq_bank_entries_identity_operator_id")),
    )
    op.create_index("ix_bank_entries_statement_id", "bank_entries", ["statement_id"])
    op.create_table(
        "entry_payments",
        sa.Column("id", ID, nullable=False),
        sa.Column("entry_id", ID, nullable=False),
        sa.Column("payment_id", ID, nullable=False),
        sa.ForeignKeyConstraint(["entry_id"], ["bank_entries.id"], name=op.f("fk_entry_payments_entry_id")),
        sa.ForeignKeyConstraint(["payment_id"], ["payments.id"], name=op.f("fk_entry_payments_payment_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_entry_payments")),
        sa.UniqueConstraint("payment_id", name=op.f("uq_entry_payments_payment_id")),
    )
    op.create_index("ix_entry_payments_entry_id", "entry_payments", ["entry_id"])
    op.add_column("invoices", sa.Column("issuer_details_id", sa.BigInteger(), nullable=True))
    op.add_column("invoices", sa.Column("recipient_details_id", sa.BigInteger(), nullable=True))
    _forbid_changes_to_tax_details()


def _forbid_changes_to_tax_details() -> None:
    if op.get_bind().dialect.name != "sqlite":
        op.execute(
            "CREATE TRIGGER tax_details_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON tax_details "
            "EXECUTE FUNCTION forbid_change()"
        )
        return
    for change in ("update", "delete"):
        op.execute(
            f"CREATE TRIGGER tax_details_no_{change} BEFORE {change} ON tax_details "
            "BEGIN SELECT RAISE(ABORT, 'tax_details is append-only'); END"
        )
