import json
import logging

import pytest

from portal.operations.logs import JsonLines
from portal.services.base import listing
from tests.support.market import UNDER_231, bid


@pytest.fixture
def log(caplog, monkeypatch):
    caplog.set_level(logging.INFO, "portal")
    monkeypatch.setattr(caplog.handler, "formatter", JsonLines())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_the_lines_of_a_request_share_its_id_and_hold_nothing_that_it_carried(market, log, caplog):
    offer = bid(market.ready_unit(), UNDER_231, "10", "987.65")
    caplog.clear()
    query = "mutation ($bids: [BidInput!]!) { bidsSubmit(input: {bids: $bids}) { receipt { id } } }"
    response = market.provider.post(
        json={"query": query, "variables": {"bids": [offer]}}, params={"x": "private"}
    )

    stored, answered = (line for line in log() if line["logger"] == "portal")
    assert stored["request_id"] == answered["request_id"] == response.headers["X-Request-Id"]
    assert stored["result"] == response.json()["data"]["bidsSubmit"]["receipt"]["id"]
    assert (answered["route"], answered["status"]) == ("/graphql", 200)
    assert not [text for text in ("Bearer", "987.65", "private") if text in json.dumps([stored, answered])]


@pytest.mark.parametrize(
    ("given", "is_kept"), [("0123456789abcdef0123", True), ("bmp_a_key_by_mistake", False)]
)
def test_a_proxys_request_id_is_kept(public, given, is_kept):
    response = public.post(json={"query": "{ editions { id } }"}, headers={"X-Request-Id": given})
    assert (response.headers["X-Request-Id"] == given) is is_kept


def test_an_error_is_logged_with_its_place_but_not_its_text(market, log, caplog, monkeypatch):
    def fail(*arguments):
        raise RuntimeError("a bid at 987.65")

    monkeypatch.setattr(listing, "rows", fail)
    market.provider.post(json={"query": "{ units { nodes { id } } }"})

    (error,) = [line["error"] for line in log() if line["level"] == "error"]
    assert "RuntimeError" in json.dumps(error)
    assert "test_logs.py" in json.dumps(error)
    assert "987.65" not in caplog.text
