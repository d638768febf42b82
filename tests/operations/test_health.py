import pytest
from sqlalchemy import create_engine, event
from sqlalchemy.exc import OperationalError

from portal.operations.metrics import Backlog
from portal.services.base.health import fitness
from portal.store.base import write_lock
from tests.support.processes import another_process, fault_of
from tests.support.topics.capacity import Auctions, block


def statuses(market):
    return [market.anonymous.download(path).status_code for path in ("/livez", "/readyz", "/healthz")]


def refusal_to_write(market):
    refused = market.refuses(market.provider.do, "apiKeyCreate", name="New")
    assert refused.codes == ["UNAVAILABLE"]
    return refused.message


@pytest.fixture
def fill_disk(market):
    """A quota on SQLite. PostgreSQL has none, so there every insert gives the error of a full disk."""
    database = market.portal.database

    def set_quota(connection, _):
        # It cannot go below the present size.
        connection.execute("PRAGMA max_page_count = 1")

    def fail_inserts(connection, cursor, statement, *_):
        if statement.startswith("INSERT"):
            cursor.execute("DO $$ BEGIN RAISE disk_full USING MESSAGE = 'the disk is full'; END $$")

    hook = ("connect", set_quota) if database.is_sqlite else ("after_cursor_execute", fail_inserts)

    def fill(is_full=True):
        if is_full and database.is_sqlite:
            with database.engine.connect() as connection:
                connection.exec_driver_sql("VACUUM")
        if is_full != event.contains(database.engine, *hook):
            (event.listen if is_full else event.remove)(database.engine, *hook)
        database.engine.dispose()

    yield fill
    fill(False)
    database.storage_fault = None


def test_a_server_stops_writing_and_being_ready_once_a_newer_one_has_migrated_its_database(market):
    assert statuses(market) == [200, 200, 200]
    with market.portal.database.writing() as session:
        session.connection().exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert (statuses(market), fault_of(market)) == ([200, 503, 503], "format")
    assert "format 9999" in refusal_to_write(market)


def test_the_first_release_which_does_not_look_at_the_format_cannot_write_either(market):
    its_engine = create_engine(market.portal.database.engine.url)
    with pytest.raises(OperationalError, match=r"newer[ _]portal"), its_engine.begin() as connection:
        connection.exec_driver_sql(
            "INSERT INTO events (at, kind, subject, details)"
            " VALUES ('2024-06-01', 'key.created', 'key_1', '{}')"
        )
    its_engine.dispose()


def test_a_full_disk_is_found_before_any_request_fails_and_so_is_its_end(market, fill_disk):
    fill_disk()
    assert (statuses(market), fault_of(market)) == ([200, 503, 503], "disk")
    assert {each.labels["fault"] for each in Backlog(market.portal).collect()[1].samples if each.value} == {
        "disk"
    }
    fill_disk(False)
    assert fault_of(market) is None


def test_a_write_that_finds_the_disk_full_says_so_and_ends_readiness_at_once(market, fill_disk):
    assert fault_of(market) is None
    fill_disk()
    draft = "id: long\namends: anre-231-2020\nrules: {partial_delivery_factor: {cite: art. 1, value: 2}}"
    refused = market.refuses(market.provider.do, "draftSave", file={"name": "draft.yaml", "text": draft})
    assert (refused.codes, "disk is full" in refused.message) == (["UNAVAILABLE"], True)
    assert fault_of(market) == "disk"


def test_a_busy_write_lock_leaves_a_server_ready_and_a_stuck_one_does_not(market, monkeypatch):
    with another_process(market) as other, other.portal.database.writing():
        assert [fault_of(market), fault_of(other)] == [None, None]
        monkeypatch.setattr(fitness, "STUCK_SECONDS", 0)
        monkeypatch.setattr(write_lock, "WAIT_SECONDS", 0)
        assert fault_of(market) == "write_lock"
        assert "held the write lock" in refusal_to_write(market)
    assert fault_of(market) is None


def test_the_metrics_show_the_work_that_waits(market):
    auctions = Auctions(market, providers=())
    auctions.announce(block(5))
    market.at("2025-08-02T07:00Z").tso.do("settlementStart", month="2024-06")

    samples = [sample for metric in Backlog(market.portal).collect() for sample in metric.samples]
    assert {(each.name, *each.labels.values()): each.value for each in samples if each.value} == {
        ("portal_database_up",): 1,
        ("portal_jobs_unfinished", "settlement"): 1,
        ("portal_sweep_due", "clear_auction"): 1,
    }
