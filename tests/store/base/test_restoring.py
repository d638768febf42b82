"""What a restore must not repeat, and the move from SQLite to PostgreSQL."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from alembic import command as alembic
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy.exc import DBAPIError

from portal.core.intervals import parse_instant
from portal.demo.story import play
from portal.services.base.health.logbook import enter_restore
from portal.services.base.settings import Settings
from portal.store.base.database import Database
from tests.release.releases import FIRST
from tests.support import neighbours
from tests.support.commands import portal as command
from tests.support.databases import contents, throwaway, url_of
from tests.support.neighbours import LOOPBACK, deliver
from tests.support.processes import another_process
from tests.support.topics.invoices import invoice, rows

NOW = "2026-03-11T08:00Z"


@pytest.fixture
def back_up(market, tmp_path):
    if not (market.portal.database.is_sqlite or shutil.which("pg_dump")):
        pytest.skip("PostgreSQL's client programs are not installed.")

    def back_up():
        assert command("backup", tmp_path / "backup", "--database", url_of(market)).exit_code == 0
        return tmp_path / "backup"

    return back_up


@pytest.fixture
def postgresql_url(empty_database_url):
    if empty_database_url.startswith("sqlite"):
        pytest.skip("It needs PostgreSQL.")
    return empty_database_url


@pytest.fixture
def released_backup(tmp_path):
    """Of a busy market, on SQLite and in the first release's format."""
    (tmp_path / "released").write_bytes(FIRST.unpacked("sqlite"))
    return tmp_path / "released"


def restore(file, url, *options):
    result = command("restore", file, "--database", url, *options)
    assert result.exit_code == 0, result.stderr
    return result.stdout.strip()


def issue_numbers(market, receiver):
    """The same work gives the same numbers, wherever they only count."""
    rate = {"day": "2024-06-03", "currency": "EUR", "rate": "5"}
    receipt = market.settler.do("exchangeRatesSubmit", "id number", rates=[rate])
    draft = "id: mine\namends: anre-231-2020\nrules: {partial_delivery_factor: {cite: art. 1, value: 2}}"
    version = market.provider.do("draftSave", file={"name": "draft.yaml", "text": draft})
    invoice(market, "2024-07-02", "receivable 100")
    deliver(market.portal)
    return {
        *receipt.values(),
        version["id"],
        *rows(market, "id number", "notes")[-1],
        *rows(market, "id number")[-1],
        receiver.requests[-1].headers["Webhook-Id"],
        market.provider.get("feed(topics: [NOTES]) { cursor }")["cursor"],
    }


def test_no_number_is_issued_twice_however_often_a_backup_is_restored(
    market, back_up, databases, monkeypatch
):
    allowing = Settings(webhook_networks=LOOPBACK)
    with neighbours.receiver() as receiver, market.served_with(settings=allowing) as first:
        first.provider.do("webhookCreate", url=receiver.url, topics=["NOTES"])
        backup, issued = back_up(), [issue_numbers(first, receiver)]
        for moment in ("2026-03-11T08:00:00Z", "2026-03-11T08:00:01Z"):
            monkeypatch.setattr("portal.cli.backups.system_clock", lambda at=moment: parse_instant(at))
            restore(backup, url := databases.create())
            with another_process(first, url) as restored:
                issued.append(issue_numbers(restored, receiver))
                assert restored.regulator.get("verification { intact }") == {"intact": True}
            databases.drop(url)
    assert len(set().union(*issued)) == 3 * 9
    assert {"PE1-000001", "PE1-260311080000-000001", "PE1-260311080001-000001"} <= set().union(*issued)


def test_a_cursor_from_the_lost_hours_gets_all_that_follows_the_restore(market, back_up, empty_database_url):
    backup = back_up()
    invoice(market, "2024-07-02", "receivable 100")
    cursor = market.provider.get("feed(topics: [NOTES]) { cursor }")["cursor"]
    restore(backup, empty_database_url)

    with another_process(market, empty_database_url) as restored:
        feed = f'feed(topics: [NOTES, INVOICES], after: "{cursor}")'
        assert restored.provider.nodes(feed, "kind") == []
        for month in ("2024-05", "2024-06"):
            invoice(restored, "2024-07-02", "receivable 7", month=month)
        assert [each["kind"] for each in restored.provider.nodes(feed, "kind")] == [
            "note.issued",
            "invoice.issued",
        ] * 2


def test_a_database_that_was_set_back_by_other_means_is_renumbered_by_a_command(market):
    assert command("accept", "restore", "--database", url_of(market)).exit_code == 0
    assert int(market.provider.do("apiKeyCreate", name="After")["id"].removeprefix("key_")) > 10**15


def test_the_whole_demo_runs_on_the_long_ids_of_a_restored_market(empty_database_url, rules):
    with closing(throwaway(empty_database_url)) as database:
        with database.migrating() as session:
            enter_restore(session, parse_instant(NOW))
        play(database, rules, parse_instant(NOW))
        firsts = {
            name: found[0].id for name, found in contents(database).items() if found and name != "editions"
        }
    assert len(firsts) > 100
    assert [name for name, first in firsts.items() if first < 10**15] == []


def test_a_migration_that_rebuilds_a_sqlite_table_keeps_its_ids_above_a_restore(tmp_path, monkeypatch):
    def upgrade(config, _):
        connection = config.attributes["connection"]
        with Operations(MigrationContext.configure(connection)).batch_alter_table(
            "probes", recreate="always"
        ):
            pass
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = 'next'")

    with closing(Database.in_file(tmp_path / "market")) as database:
        with database.migrating() as session:
            enter_restore(session, parse_instant(NOW))
        monkeypatch.setattr(alembic, "upgrade", upgrade)
        with database.migrating() as session:
            added = session.connection().exec_driver_sql("INSERT INTO probes (filler) VALUES (x'00')")
            assert added.lastrowid == parse_instant(NOW).timestamp() * 10**6 + 1


def test_a_market_moves_from_sqlite_to_postgresql_with_every_row_and_its_head(
    released_backup, postgresql_url, tmp_path
):
    shutil.copy(released_backup, tmp_path / "market")
    head = command("verify", "--database", on_sqlite := f"sqlite:///{tmp_path}/market").stdout.strip()

    assert restore(released_backup, postgresql_url, "--keep-numbering", "--head", head) == head

    assert released_backup.read_bytes() == FIRST.unpacked("sqlite")
    with closing(Database(on_sqlite)) as source, closing(Database(postgresql_url)) as moved:
        source.migrate()
        found = contents(moved)
        assert found == contents(source)
        del found["editions"]
        with moved.writing() as session:
            run = session.connection().exec_driver_sql
            following = {
                name: run(f"SELECT nextval(pg_get_serial_sequence('{name}', 'id'))").scalar()
                for name in found
            }
        assert following == {name: own[-1].id + 1 if own else 1 for name, own in found.items()}
        with pytest.raises(DBAPIError, match="append-only"), moved.writing() as session:
            session.connection().exec_driver_sql("DELETE FROM ledger_entries")


def test_a_move_renumbers_as_any_restore_does(released_backup, postgresql_url):
    restore(released_backup, postgresql_url)
    with closing(Database(postgresql_url)) as moved, moved.reading() as session:
        run = session.connection().exec_driver_sql
        assert run("SELECT min(last_value) FROM pg_sequences").scalar() > 10**15


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE users SET name = 'a' || char(0)",
        "UPDATE users SET organisation_id = 999",
        "UPDATE users SET read_only = 'no'",
    ],
)
def test_a_row_that_postgresql_cannot_hold_as_it_is_moves_nothing(released_backup, postgresql_url, damage):
    with closing(sqlite3.connect(released_backup)) as connection, connection:
        connection.execute(damage)
    assert (
        "The table users cannot be copied"
        in command("restore", released_backup, "--database", postgresql_url).stderr
    )
    assert "holds no market" in command("accept", "restore", "--database", postgresql_url).stderr


def test_a_backup_whose_books_were_altered_is_restored_and_reported(released_backup, empty_database_url):
    with closing(sqlite3.connect(released_backup)) as connection:
        connection.executescript(
            "DROP TRIGGER events_no_update; UPDATE events SET kind = 'other' WHERE id = 1"
        )
    result = command("restore", released_backup, "--database", empty_database_url)
    assert result.exit_code == 1
    assert "has been restored" in result.stderr
    assert "A row from event_1 to" in result.stderr
