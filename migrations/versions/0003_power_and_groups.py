"""Keep stored energy, cancelled auctions, marks of stale documents, and groups by day."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _storage()
    _endings()
    _stale_marks()
    _groups()
    for table in ("qualifications", "power_limits"):
        op.add_column(table, sa.Column("set_at", sa.DateTime(timezone=True), nullable=True))


def _storage() -> None:
    op.add_column("units", sa.Column("storage_mwh", sa.BigInteger(), nullable=True))
    op.add_column("members", sa.Column("storage_mwh", sa.BigInteger(), nullable=True))
    op.add_column("unit_characteristics", sa.Column("storage_mwh", sa.BigInteger(), nullable=True))


def _endings() -> None:
    op.add_column("capacity_auctions", sa.Column("cancelled_at", sa.DateTime(timezone=True), nullable=True))
    op.add_column("capacity_auctions", sa.Column("cancellation_reason", sa.String(), nullable=True))
    op.add_column("contracts", sa.Column("applies_from", sa.DateTime(timezone=True), nullable=True))


def _stale_marks() -> None:
    op.add_column("settlements", sa.Column("warnings", sa.JSON(), nullable=True))
    op.create_table(
        "stale_marks",
        sa.Column("id", ID, nullable=False),
        sa.Column("note_id", ID, nullable=True),
        sa.Column("confirmation_id", ID, nullable=True),
        sa.Column("capacity_confirmation_id", ID, nullable=True),
        sa.Column("party_id", ID, nullable=False),
        sa.Column("issuer_id", ID, nullable=False),
        sa.Column("figure", sa.String(), nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("last_day", sa.Date(), nullable=False),
        sa.Column("provisional", sa.Boolean(), nullable=False),
        sa.Column("marked_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("due_by", sa.DateTime(timezone=True), nullable=True),
        sa.Column("cleared_at", sa.DateTime(timezone=True), nullable=True),
        sa.ForeignKeyConstraint(["note_id"], ["notes.id"], name=op.f("fk_stale_marks_note_id")),
        sa.ForeignKeyConstraint(
            ["confirmation_id"], ["confirmations.id"], name=op.f("fk_stale_marks_confirmation_id")
        ),
        sa.ForeignKeyConstraint(
            ["capacity_confirmation_id"],
            ["capacity_confirmations.id"],
            name=op.f("fk_stale_marks_capacity_confirmation_id"),
        ),
        sa.ForeignKeyConstraint(["party_id"], ["organisations.id"], name=op.f("fk_stale_marks_party_id")),
        sa.ForeignKeyConstraint(["issuer_id"], ["organisations.id"], name=op.f("fk_stale_marks_issuer_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stale_marks")),
    )
    op.create_index("ix_stale_marks_note_id", "stale_marks", ["note_id"])
    op.create_index("ix_stale_marks_confirmation_id", "stale_marks", ["confirmation_id"])
    op.create_index("ix_stale_marks_capacity_confirmation_id", "stale_marks", ["capacity_confirmation_id"])
    op.create_index("ix_stale_marks_cleared_at", "stale_marks", ["cleared_at"])


def _groups() -> None:
    op.add_column("units", sa.Column("first_day", sa.Date(), nullable=True))
    op.add_column("units", sa.Column("last_day", sa.Date(), nullable=True))
    op.add_column("resources", sa.Column("last_day", sa.Date(), nullable=True))
    op.add_column("members", sa.Column("first_day", sa.Date(), nullable=True))
    op.add_column("members", sa.Column("last_day", sa.Date(), nullable=True))
    op.add_column("members", sa.Column("admitted", sa.Boolean(), nullable=False, server_default=sa.true()))
    op.execute("UPDATE members SET installed_mw = installed_mw * 1000")
    op.create_table(
        "power_limits",
        sa.Column("id", ID, nullable=False),
        sa.Column("first_day", sa.Date(), nullable=True),
        sa.Column("last_day", sa.Date(), nullable=True),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("member_id", ID, nullable=True),
        sa.Column("product", sa.String(), nullable=True),
        sa.Column("mw", sa.BigInteger(), nullable=True),
        sa.Column("reason", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_power_limits_provider_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_power_limits_unit_id")),
        sa.ForeignKeyConstraint(["member_id"], ["members.id"], name=op.f("fk_power_limits_member_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_power_limits")),
    )
    op.create_index(op.f("ix_power_limits_unit_id"), "power_limits", ["unit_id"])
    op.create_table(
        "unit_changes",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("unit_id", ID, nullable=False),
        sa.Column("unit_name", sa.String(), nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("proposed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("edition_hash", sa.String(), nullable=False),
        sa.Column("receiver_id", ID, nullable=True),
        sa.Column("new_code", sa.String(), nullable=True),
        sa.Column("new_unit_id", ID, nullable=True),
        sa.Column("decided_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("decision_reason", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_unit_changes_provider_id")
        ),
        sa.ForeignKeyConstraint(["unit_id"], ["units.id"], name=op.f("fk_unit_changes_unit_id")),
        sa.ForeignKeyConstraint(
            ["edition_hash"], ["editions.hash"], name=op.f("fk_unit_changes_edition_hash")
        ),
        sa.ForeignKeyConstraint(
            ["receiver_id"], ["organisations.id"], name=op.f("fk_unit_changes_receiver_id")
        ),
        sa.ForeignKeyConstraint(["new_unit_id"], ["units.id"], name=op.f("fk_unit_changes_new_unit_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_unit_changes")),
    )
    op.create_index(op.f("ix_unit_changes_provider_id"), "unit_changes", ["provider_id"])
    op.create_index(op.f("ix_unit_changes_unit_id"), "unit_changes", ["unit_id"])
    op.create_index(op.f("ix_unit_changes_receiver_id"), "unit_changes", ["receiver_id"])
    op.create_table(
        "unit_change_lines",
        sa.Column("id", ID, nullable=False),
        sa.Column("provider_id", ID, nullable=False),
        sa.Column("change_id", ID, nullable=False),
        sa.Column("member_id", ID, nullable=False),
        sa.Column("joins", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["provider_id"], ["organisations.id"], name=op.f("fk_unit_change_lines_provider_id")
        ),
        sa.ForeignKeyConstraint(
            ["change_id"], ["unit_changes.id"], name=op.f("fk_unit_change_lines_change_id")
        ),
        sa.ForeignKeyConstraint(["member_id"], ["members.id"], name=op.f("fk_unit_change_lines_member_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_unit_change_lines")),
    )
    op.create_index(op.f("ix_unit_change_lines_change_id"), "unit_change_lines", ["change_id"])
