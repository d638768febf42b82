"""Markets that real processes share with the test. The test's own clock is set by hand; theirs is real."""

from contextlib import ExitStack, closing, contextmanager

import pytest
from starlette.testclient import TestClient

from benchmarks import harness
from portal.app import create_app
from portal.core.clock import ManualClock, system_clock
from portal.core.intervals import DAY
from portal.services.base.running import Portal
from portal.store.base.database import Database
from tests.support.databases import PostgresqlServer, SqliteFiles, url_of
from tests.support.market import Market, enter_parties


@pytest.fixture(scope="session")
def postgresql():
    if not (programs := harness.postgresql_programs()):
        pytest.skip("PostgreSQL is not installed.")
    with harness.postgresql(programs) as server:
        yield server


@contextmanager
def _market(url, rules):
    with closing(Database(url)) as database:
        database.migrate()
        enter_parties(Portal(database, rules))
        portal = Portal(database, rules, ManualClock(system_clock() - 2 * DAY))
        with TestClient(create_app(portal)) as http:
            yield Market(portal, http)


@pytest.fixture
def new_market(request, rules, tmp_path):
    def new(kind="postgresql"):
        if kind == "sqlite":
            source = SqliteFiles(tmp_path)
        else:
            source = PostgresqlServer(request.getfixturevalue("postgresql").url)
        return stack.enter_context(_market(source.create(), rules))

    with ExitStack() as stack:
        yield new


@pytest.fixture
def start():
    """Starts a command of the portal on a market's database. It is killed when the test ends."""

    def start(market, command, *options, program=None):
        port = ["--port", "0"] if command == "serve" else []
        return stack.enter_context(harness.node(url_of(market), command, *port, *options, program=program))

    with ExitStack() as stack:
        yield start
