"""Mark the documents whose figures have changed, and keep a settlement's warnings."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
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
