import gc
from contextlib import closing, contextmanager

import pytest
from hypothesis import settings
from starlette.testclient import TestClient

from portal.app import create_app
from portal.core.clock import ManualClock
from portal.core.intervals import parse_instant
from portal.core.memory import collect_seldom
from portal.demo.story import play
from portal.engine.loading import load_rules
from portal.services.base.running import Portal
from portal.services.base.settings import Settings
from portal.store.base.database import Database
from portal.web import rate_limits
from tests.support.api import Client
from tests.support.databases import database_source, throwaway
from tests.support.demo import Demo
from tests.support.files import ROOT
from tests.support.market import UNDER_231, Market, enter_parties
from tests.support.topics.tenders import Grid

SHARED_DATA = ROOT.parent / "shared" / "data"
DEMO_DAY = "2026-03-11T08:00Z"

collect_seldom()
_idle = []
# Tests ask faster than any user.
rate_limits.KEY_RATE = rate_limits.VISITOR_RATE = rate_limits.Rate(each_second=10**6, at_once=10**6)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "databases" in item.fixturenames:
            item.add_marker(pytest.mark.database)


def pytest_collection_finish():
    # Or each full collection would walk the whole schema again.
    gc.freeze()


@pytest.fixture(autouse=True)
def _no_settings_from_outside(monkeypatch):
    for name in ("DATABASE_URL", "RULES_DIR", "LANG", *Settings.model_fields):
        monkeypatch.delenv(f"PORTAL_{name.upper()}", raising=False)


@pytest.fixture(scope="session")
def rules():
    return load_rules()


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("The published files in ../shared/data are not here.")
    return SHARED_DATA


@pytest.fixture(scope="session")
def databases(tmp_path_factory):
    return database_source(tmp_path_factory.mktemp("databases"))


@contextmanager
def _template(databases, fill):
    url = databases.create()
    with closing(throwaway(url)) as database:
        database.migrate()
        fill(database)
    yield url
    databases.drop(url)


@contextmanager
def _copy(databases, template, rules, now):
    # An engine compiles each statement once, so it is kept, and finds a fresh database at its address.
    database = _idle.pop() if _idle else None
    url = databases.create(template, database and database.engine.url)
    with closing(database or throwaway(url)) as database:
        yield Portal(database, rules, ManualClock(parse_instant(now)))
    databases.drop(url)
    _idle.append(database)


@pytest.fixture(scope="session")
def _with_parties(databases, rules):
    with _template(databases, lambda database: enter_parties(Portal(database, rules))) as url:
        yield url


@pytest.fixture(scope="session")
def _with_history(databases, rules):
    with _template(databases, lambda database: play(database, rules, parse_instant(DEMO_DAY))) as url:
        yield url


@pytest.fixture
def empty_database_url(databases):
    url = databases.create()
    yield url
    databases.drop(url)


@pytest.fixture
def portal(databases, _with_parties, rules):
    """A party of each role, and nothing else yet."""
    with _copy(databases, _with_parties, rules, UNDER_231) as portal:
        yield portal


@pytest.fixture(scope="session")
def new_portal(databases, _with_parties, rules):
    """For property tests, which need one for each example."""
    return lambda template=_with_parties: _copy(databases, template, rules, UNDER_231)


@pytest.fixture
def demo_portal(databases, _with_history, rules):
    with _copy(databases, _with_history, rules, DEMO_DAY) as portal:
        yield portal


@pytest.fixture
def market(portal):
    with TestClient(create_app(portal)) as http:
        yield Market(portal, http).at(UNDER_231, days=-1)


@pytest.fixture(scope="session")
def _with_june_settled(databases, _with_parties, rules):
    url = databases.create(_with_parties)
    with closing(throwaway(url)) as database:
        portal = Portal(database, rules, ManualClock(parse_instant(UNDER_231)))
        with TestClient(create_app(portal)) as http:
            market = Market(portal, http)
            market.short_delivery()
            market.settle("2024-06")
    yield url
    databases.drop(url)


@pytest.fixture
def settled(databases, _with_june_settled, rules):
    """A market with `short_delivery` settled: 4,800 less 170 for the provider, and 600 for its rival."""
    with (
        _copy(databases, _with_june_settled, rules, "2024-07-02T07:00Z") as portal,
        TestClient(create_app(portal)) as http,
    ):
        yield Market(portal, http)


@pytest.fixture
def other_market(databases, _with_parties, rules):
    """A second market, in a database of its own."""
    with _copy(databases, _with_parties, rules, UNDER_231) as portal, TestClient(create_app(portal)) as http:
        yield Market(portal, http).at(UNDER_231, days=-1)


@pytest.fixture(scope="session")
def public(rules, tmp_path_factory):
    """A visitor with no key. The database is empty, so nothing public can depend on its rows."""
    database = Database.in_file(tmp_path_factory.mktemp("public") / "empty.sqlite3")
    database.migrate()
    with TestClient(create_app(Portal(database, rules, ManualClock(parse_instant(DEMO_DAY))))) as http:
        yield Client(http)


@pytest.fixture
def grid(market):
    return Grid(market)


@pytest.fixture
def demo(demo_portal):
    with TestClient(create_app(demo_portal)) as http:
        yield Demo(demo_portal, http)
