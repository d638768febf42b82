import pytest
from starlette.testclient import TestClient

from portal.app import create_app
from portal.web import rate_limits
from portal.web.rate_limits import Allowances, Rate
from tests.support.api import Client


def test_an_allowance_refills_at_its_rate_up_to_its_burst():
    now = [0.0]
    allowances = Allowances(Rate(each_second=2, at_once=3), clock=lambda: now[0])
    assert [allowances.wait_for("a") for _ in range(4)] == [0, 0, 0, 1]
    assert allowances.wait_for("b") == 0
    now[0] = 0.5
    assert [allowances.wait_for("a") for _ in range(2)] == [0, 1]
    now[0] = 100
    assert [allowances.wait_for("a") for _ in range(4)] == [0, 0, 0, 1]


@pytest.fixture
def http(portal, monkeypatch):
    monkeypatch.setattr(rate_limits, "KEY_RATE", Rate(each_second=1, at_once=3))
    monkeypatch.setattr(rate_limits, "VISITOR_RATE", Rate(each_second=1, at_once=2))
    monkeypatch.setattr(Allowances.__init__, "__defaults__", (lambda: 0,))
    with TestClient(create_app(portal)) as http:
        yield http


def statuses(http, *keys):
    return [Client(http, key).post(json={"query": "{ __typename }"}).status_code for key in keys]


def test_each_key_has_an_allowance_that_no_one_else_can_use_up(http):
    assert statuses(http, None, None, None) == [200, 200, 429]
    assert statuses(http, *["provider"] * 4, "rival") == [200, 200, 200, 429, 200]
    assert http.get("/healthz").status_code == 200


def test_made_up_keys_count_as_one_visitor(http):
    assert statuses(http, "a", "b", "c") == [401, 401, 429]


def test_the_refusal_says_when_to_come_back(http):
    statuses(http, None, None)
    refused = http.get("/", headers={"Accept-Language": "ro"})
    assert refused.headers["Retry-After"] == "1"
    assert refused.json()["errors"] == [
        {
            "message": "Prea multe cereri: limita este de 1 pe secundă. Reîncercați peste 1 s.",
            "extensions": {"code": "TOO_MANY_REQUESTS"},
        }
    ]
