"""Keep trial writes and the footprints of recent writes, and stop the first release from writing."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _probes()
    _footprints()
    _shut_out_the_first_release()


def _probes() -> None:
    op.create_table(
        "probes",
        sa.Column("id", ID, nullable=False),
        sa.Column("filler", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_probes")),
        # Or the filler would go to every replica and archive.
        prefixes=[] if op.get_bind().dialect.name == "sqlite" else ["UNLOGGED"],
    )


def _footprints() -> None:
    op.create_table(
        "footprints",
        sa.Column("id", ID, nullable=False),
        sa.Column("spans", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_footprints")),
    )


def _shut_out_the_first_release() -> None:
    """It looks at the format only when it starts. Later ones look before each write, and say so.

    Every change to the market adds an event, so that is where it is stopped.
    """
    if op.get_bind().dialect.name == "sqlite":
        op.execute(
            "CREATE TRIGGER events_by_newer_portal BEFORE INSERT ON events BEGIN SELECT newer_portal(); END"
        )
        return
    op.execute(
        "CREATE FUNCTION require_newer_portal() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        "IF current_setting('portal.is_newer', true) IS DISTINCT FROM 'on' THEN "
        "RAISE object_not_in_prerequisite_state USING MESSAGE = 'only a newer portal can write here'; "
        "END IF; RETURN NULL; END $$"
    )
    op.execute(
        "CREATE TRIGGER events_by_newer_portal BEFORE INSERT ON events "
        "EXECUTE FUNCTION require_newer_portal()"
    )
