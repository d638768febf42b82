"""Markets that real processes share with the test. The test's own clock is set by hand; theirs is real."""

from contextlib import ExitStack

import pytest

from benchmarks import harness
from tests.support.databases import PostgresqlServer, SqliteFiles, url_of
from tests.support.servers import shared_market


@pytest.fixture(scope="session")
def postgresql():
    if not (programs := harness.postgresql_programs()):
        pytest.skip("PostgreSQL is not installed.")
    with harness.postgresql(programs) as server:
        yield server


@pytest.fixture
def new_market(request, rules, tmp_path):
    def new(kind="postgresql"):
        if kind == "sqlite":
            source = SqliteFiles(tmp_path)
        else:
            source = PostgresqlServer(request.getfixturevalue("postgresql").url)
        return stack.enter_context(shared_market(source.create(), rules))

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
