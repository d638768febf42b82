"""Let the index of bids by time hold their sizes, so that they are added up without reading their rows."""

from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.drop_index("ix_bids_start_unit_id", "bids")
    op.create_index(
        "ix_bids_start_unit_id_and_sizes",
        "bids",
        ["start", "unit_id", "product", "direction", "mw", "min_mw", "exclusive_group", "superseded_at"],
    )
