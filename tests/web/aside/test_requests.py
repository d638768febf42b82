"""A server with real processes for heavy requests, and a clock that is set by hand."""

from functools import partial

import pytest
from starlette.testclient import TestClient

from benchmarks import loads
from portal.app import create_app
from portal.web.aside import places, requests
from portal.web.aside.processes import Cap, Processes
from tests.support.api import refusal
from tests.support.console import Visitor
from tests.support.market import UNDER_231, Market, bid, shifted
from tests.support.servers import reopened
from tests.support.topics.drafts import least_bid


@pytest.fixture(scope="module")
def served(new_portal):
    with new_portal() as portal:
        with Market(portal, None).served_with() as market:
            unit = market.short_delivery()
            market.settle("2024-06")
        reopen = partial(reopened, portal.database.engine.url, market.at(UNDER_231).portal.clock())
        with TestClient(create_app(portal, reopen=reopen)) as http:
            market = Market(portal, http)
            market.unit, market.http = unit, http
            yield market


@pytest.fixture
def moved(monkeypatch):
    """The cap of each request that has gone to another process."""
    caps, task = [], Processes.task
    monkeypatch.setattr(Processes, "task", lambda self, cap: caps.append(cap) or task(self, cap))
    return caps


def later(market, **delta):
    return shifted(market.portal.clock().isoformat(), **delta)


def many_bids(market):
    """More than a light request holds. The clock moves on first, as such a server's never goes back."""
    market.at(later(market, days=2))
    return [bid(market.unit, later(market, days=2, minutes=15 * n), "1", product="RR") for n in range(150)]


def test_everyday_requests_stay_in_the_server(served, moved):
    served.submit(many_bids(served)[0])
    served.provider.nodes("bids", "id mw unit { code }")
    assert served.http.get("/sign-in").status_code == 200
    assert moved == []


@pytest.mark.parametrize(
    "selection",
    [
        'ruleEvaluate(rule: "minimum_reserve_mw") { text }',
        'template(kind: "metering") { name }',
        'fileReading(file: {name: "a.csv", text: "node,effect\\nN1,0.5\\n"}) { kind }',
        "bids(first: 1000) { nodes { unit { provider { id } } } }",
        "viewer { " + "id " * 130 + "}",
        "viewer { id }" + " " * 4000,
    ],
    ids=["explanation", "download", "file", "many objects", "many fields", "long text"],
)
def test_a_heavy_query_gets_the_same_answer_from_another_process(served, moved, selection):
    with served.served_with() as alone:
        assert served.provider.speaking("ro").get(selection) == alone.provider.speaking("ro").get(selection)
    assert moved == [places.PARTICIPANT.cap]


def test_names_for_unknown_fields_are_suggested_by_another_process(served, moved):
    refused = refusal(served.anonymous.query, "{ editionz { id } labelz { label } }")
    assert (refused.message.count("Did you mean"), moved) == (2, [places.VISITOR.cap])


def test_an_export_comes_from_another_process(served, moved):
    (note,) = served.provider.nodes("notes", "id")
    answer = served.provider.download(f"/downloads/{note['id']}.csv")
    assert (answer.headers["Content-Type"], len(moved)) == ("text/csv; charset=utf-8", 1)
    assert "4800" in answer.text


def test_a_large_submission_is_judged_by_the_servers_stamp(served, moved):
    receipt = served.submit(*many_bids(served), selection="count receivedAt")
    assert (receipt, len(moved)) == ({"count": 150, "receivedAt": later(served)}, 1)


def test_one_that_gates_have_stopped_waiting_for_counts_as_received_when_it_is_stored(served, monkeypatch):
    bids, task = many_bids(served), Processes.task
    an_hour_on = later(served, hours=1)
    monkeypatch.setattr(requests, "LONGEST_HOLD_SECONDS", 0)
    monkeypatch.setattr(Processes, "task", lambda self, cap: served.at(an_hour_on) and task(self, cap))
    assert served.submit(*bids, selection="receivedAt") == {"receivedAt": an_hour_on}


def test_a_form_that_proves_heavy_is_performed_once(served, moved):
    provider = Visitor(served.portal)
    provider.http = served.http
    served.http.cookies.set("portal_key", "provider")
    try:
        saved = provider.open("/drafts/new").submit(
            "upload", files={"upload": ("a.yaml", least_bid(5).encode())}
        )
    finally:
        served.http.cookies.clear()
    assert saved.path == "/drafts/draft_version_1"
    assert len(served.provider.nodes("drafts", "id")) == 1
    assert moved


def test_a_request_that_passes_its_cap_is_refused_in_the_callers_language(served, monkeypatch):
    monkeypatch.setattr(places, "VISITOR", places.Share(Cap(0.01, 512), 1, 8))
    headers = {"Content-Type": "application/json"}
    answer = served.anonymous.speaking("ro").post(content=loads.slow_check(2000), headers=headers)
    assert (answer.status_code, answer.json()["errors"][0]["extensions"]["code"]) == (413, "TOO_LARGE")
    assert "Cererea a fost oprită" in answer.json()["errors"][0]["message"]
    assert served.provider.get('template(kind: "metering") { name }')
