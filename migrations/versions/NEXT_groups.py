"""Keep units, members and limits by day, and members' power to the watt."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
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
    op.execute(
        "INSERT INTO power_limits (first_day, provider_id, unit_id, member_id, product, mw, reason) "
        "SELECT valid_from, provider_id, unit_id, member_id, product, mw, reason "
        "FROM member_limits ORDER BY id"
    )
    op.drop_table("member_limits")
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
