import shutil
from contextlib import closing

import pytest
from sqlalchemy.exc import DBAPIError
from starlette.testclient import TestClient

from portal.app import create_app
from portal.services.base.running import Portal
from portal.store.base.database import Database
from tests.support.api import Client
from tests.support.commands import portal
from tests.support.databases import contents, url_of


@pytest.fixture
def backup(settled, tmp_path):
    if not (settled.portal.database.is_sqlite or shutil.which("pg_dump")):
        pytest.skip("PostgreSQL's client programs are not installed.")
    file = tmp_path / "market.backup"
    assert portal("backup", file, "--database", url_of(settled)).exit_code == 0
    return file


def test_a_restored_market_has_every_row_and_goes_on_working(settled, backup, empty_database_url):
    assert portal("restore", backup, "--database", empty_database_url, "--keep-numbering").exit_code == 0

    with closing(Database(empty_database_url)) as restored:
        restored.migrate()
        assert contents(restored) == contents(settled.portal.database)
        with TestClient(create_app(Portal(restored, settled.portal.rules, settled.portal.clock))) as http:
            # The old key works, and new ids follow the old ones.
            again = Client(http, settled.provider.key).do("apiKeyCreate", name="After")
        assert again == settled.provider.do("apiKeyCreate", name="After")
        with pytest.raises(DBAPIError, match="append-only"), restored.writing() as session:
            session.connection().exec_driver_sql("DELETE FROM ledger_entries")


def test_a_backup_is_private_and_neither_command_overwrites_anything(settled, backup):
    assert backup.stat().st_mode & 0o077 == 0
    assert "exists already" in portal("backup", backup, "--database", url_of(settled)).stderr
    assert "is not empty" in portal("restore", backup, "--database", url_of(settled)).stderr


@pytest.mark.parametrize("share", [0, 0.9])
def test_a_backup_that_was_cut_short_restores_nothing(backup, empty_database_url, tmp_path, share):
    cut, content = tmp_path / "cut.backup", backup.read_bytes()
    cut.write_bytes(content[: int(len(content) * share)])
    assert portal("restore", cut, "--database", empty_database_url).exit_code == 1
    assert portal("restore", backup, "--database", empty_database_url).exit_code == 0


def test_a_mistyped_database_gives_no_empty_backup(empty_database_url, tmp_path):
    assert "holds no market" in portal("backup", tmp_path / "a", "--database", empty_database_url).stderr
    assert list(tmp_path.iterdir()) == []
