"""What happens to a request before its work begins."""

import asyncio

import pytest

from portal.core.clock import system_clock
from portal.resolvers.root import schema
from portal.schema.base import long_lists
from portal.schema.base.weights import AWAITED_BY_NOTHING, LONG_FIELDS
from portal.services.base.intake import arrivals
from portal.services.review import drafts
from portal.web import callers, reception
from tests.support.api import refusal
from tests.support.market import UNDER_231, bid, shifted
from tests.support.topics.drafts import least_bid, save


def test_a_bid_is_in_time_however_long_its_key_takes_to_check(market, monkeypatch):
    unit, authenticate = market.ready_unit(), callers.authenticate
    closes = market.provider.get(f'gate(product: MFRR, start: "{UNDER_231}") {{ closesAt }}')["closesAt"]

    def until_after_the_gate(portal, key):
        market.at(closes, minutes=1)
        return authenticate(portal, key)

    monkeypatch.setattr(callers, "authenticate", until_after_the_gate)
    # A new server, whose rate limit checks the key too.
    with market.at(closes, seconds=-5).served_with() as fresh:
        receipt = fresh.submit(bid(unit, UNDER_231), selection="receivedAt")
    assert receipt == {"receivedAt": shifted(closes, seconds=-5)}


def test_no_activation_waits_for_a_draft_that_is_being_checked(market, monkeypatch):
    market.submit(bid(market.ready_unit(), UNDER_231))
    check, activations = drafts.check_draft, []

    def while_the_tso_activates(call, file):
        activations.append(market.activate(UNDER_231, "10"))
        return check(call, file)

    monkeypatch.setattr(arrivals, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(drafts, "check_draft", while_the_tso_activates)
    save(market.rival, least_bid(5))
    assert len(activations) == 1


def test_a_list_is_counted_before_its_items_are_looked_at(market, monkeypatch):
    monkeypatch.setattr(long_lists, "MOST_ITEMS", 2)
    check = "query ($b: [BidInput!]) { bidsCheck(input: {bids: $b}) { valid errors { code field } } }"
    too_long = [{"code": "TOO_LARGE", "field": "bids"}]
    assert market.provider.query(check, b=["no bid"] * 3) == {
        "bidsCheck": {"valid": False, "errors": too_long}
    }
    twice = """mutation ($long: [BidInput!]!, $sound: BidsSubmitInput!) {
        long: bidsSubmit(input: {bids: $long}) { errors { code field } }
        sound: bidsSubmit(input: $sound) { errors { code field } } }"""
    sound = bid(market.ready_unit(), UNDER_231)
    answer = market.provider.query(twice, long=["no bid"] * 3, sound={"bids": [sound]})
    assert answer == {"long": {"errors": too_long}, "sound": {"errors": []}}
    assert refusal(market.submit, sound | {"links": [{}] * 3}).faults == [("TOO_LARGE", "bids.0.links")]
    assert refusal(market.submit, *["no bid"] * 3, who="regulator").codes == ["FORBIDDEN"]
    assert set(refusal(market.submit, *["no bid"] * 2).codes) == {"INVALID"}


@pytest.mark.parametrize(
    ("key", "megabytes", "status"), [("provider", 1, 200), ("provider", 2, 413), ("made-up", 1, 401)]
)
def test_only_a_working_key_allows_a_large_body(market, monkeypatch, key, megabytes, status):
    monkeypatch.setattr(reception, "MOST_BODY_MEGABYTES", 2)
    request = {"query": "{ __typename }", "variables": {"padding": " " * megabytes * 2**20}}
    assert market.anonymous.with_key(key).post(json=request).status_code == status


def test_headers_are_bounded_too(public):
    def status(length):
        headers = {"Accept-Language": "a" * length + "!"}
        return public.post(json={"query": "{ __typename }"}, headers=headers).status_code

    assert (status(30_000), status(40_000)) == (200, 431)


def test_a_day_of_the_whole_country_is_heavy_but_one_providers_is_not(market, monkeypatch):
    moves = []
    monkeypatch.setattr(arrivals.Arrival, "move_aside", lambda arrival: moves.append(arrival))
    positions = 'capacityShortfalls(day: "2024-06-12") { heldMw }'
    market.provider.get(positions)
    assert not moves
    for client, query in (
        (market.tso, positions),
        (market.anonymous, 'publication(day: "2024-06-10") { offeredPrices { totalCount } }'),
    ):
        client.get(query)
        assert moves.pop()


def test_the_fields_that_are_treated_apart_exist():
    for coordinate in (*LONG_FIELDS, *(f"Mutation.{name}" for name in AWAITED_BY_NOTHING)):
        parent, name = coordinate.split(".")
        assert name in schema._schema.type_map[parent].fields


async def test_a_response_that_listens_for_a_hang_up_waits_once_the_body_is_read():
    async def listening(scope, receive, send):
        assert await receive() == {"type": "http.request", "body": b"all", "more_body": False}
        await asyncio.wait_for(receive(), 0.01)

    received = reception.Received(arrivals.Arrival(system_clock(), may_write=False), [b"all"])
    with pytest.raises(TimeoutError):
        await received.hand_to(listening, {}, None)
