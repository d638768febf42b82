from contextlib import closing
from decimal import Decimal

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy.exc import DBAPIError, IntegrityError, StatementError

from portal.market.base.terms import Technology, UnitKind
from portal.store.base.database import Database
from portal.store.base.tables import metadata
from portal.store.joining.units import Unit
from tests.support.databases import contents
from tests.support.files import complaint


def unit(**changes):
    return Unit(
        **{"provider_id": 1, "code": "U", "name": "U", "kind": UnitKind.UFR, "installed_mw": Decimal(1)}
        | {"technology": Technology.HYDRO, "metering_point": "M"}
        | changes
    )


def test_the_migrations_make_the_tables_that_the_models_describe(portal):
    with portal.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata()) == []


def test_migrating_again_changes_nothing(demo_portal):
    before = contents(demo_portal.database)
    demo_portal.database.migrate()
    assert contents(demo_portal.database) == before


def test_a_database_newer_than_the_code_is_refused(empty_database_url):
    with closing(Database(empty_database_url)) as database:
        database.migrate()
        with database.writing() as session:
            session.connection().exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
        assert "format 9999" in complaint(database.migrate)


def test_a_decimal_comes_back_exact(portal):
    with portal.database.writing() as session:
        session.add(unit(installed_mw=Decimal("999999.001")))
    with portal.database.reading() as session:
        assert str(session.get_one(Unit, 1).installed_mw) == "999999.001"


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"installed_mw": Decimal("1.0001")}, StatementError),
        ({"installed_mw": Decimal(0)}, IntegrityError),
        ({"provider_id": 99}, IntegrityError),
    ],
)
def test_a_bad_row_fails_its_whole_transaction(portal, changes, error):
    def write():
        with portal.database.writing() as session:
            session.add(unit(code="GOOD"))
            session.flush()
            session.add(unit(**changes))

    with pytest.raises(error):
        write()
    assert contents(portal.database)["units"] == []


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE ledger_entries SET amount = 0",
        "DELETE FROM note_lines",
        "DELETE FROM events",
        "DELETE FROM checkpoints",
        "DELETE FROM receipts",
    ],
)
def test_the_ledger_and_the_audit_trail_only_grow(demo_portal, statement):
    with pytest.raises(DBAPIError, match="append-only"), demo_portal.database.writing() as session:
        session.connection().exec_driver_sql(statement)
