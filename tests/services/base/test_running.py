"""Idempotency, the audit trail, and writes that race."""

import asyncio
from contextlib import closing
from dataclasses import replace

import httpx

from portal.app import create_app
from portal.store.base.database import Database
from tests.support.databases import contents
from tests.support.market import UNDER_231, bid

SUBMIT = (
    """mutation ($input: BidsSubmitInput!) { bidsSubmit(input: $input) { errors { code } receipt { id } } }"""
)


def test_a_repeated_request_returns_its_first_result_even_after_the_gate(market):
    offer = bid(market.ready_unit(), UNDER_231)
    first = market.submit(offer, idempotencyKey="k", selection="number receivedAt")
    before = contents(market.portal.database)
    assert market.at(UNDER_231).submit(offer, idempotencyKey="k", selection="number receivedAt") == first
    assert contents(market.portal.database) == before


def test_a_retry_may_spell_its_numbers_differently(market):
    unit = market.ready_unit()
    first = market.submit(bid(unit, UNDER_231, "10", "500.5"), idempotencyKey="k")
    assert market.submit(bid(unit, UNDER_231, "10.0", "500.50"), idempotencyKey="k") == first


def test_a_key_belongs_to_one_request_of_one_user(market):
    unit, rivals = market.ready_unit(), market.ready_unit("rival")
    first = market.submit(bid(unit, UNDER_231), idempotencyKey="k")
    refused = market.refuses(market.submit, bid(unit, UNDER_231, "11"), idempotencyKey="k")
    assert refused.faults == [("IDEMPOTENCY_KEY_REUSED", "idempotencyKey")]
    assert market.submit(bid(rivals, UNDER_231), who="rival", idempotencyKey="k") != first


def test_a_refused_request_does_not_use_up_its_key(market):
    unit = market.ready_unit()
    market.refuses(market.submit, bid(unit, UNDER_231, "999"), idempotencyKey="k")
    assert market.submit(bid(unit, UNDER_231), idempotencyKey="k", selection="count") == {"count": 1}


def test_every_write_leaves_its_event(market):
    application = market.apply()
    market.qualify(application)
    query = f'events(subject: "{application["id"]}")'
    assert market.regulator.nodes(query, "kind user { name }") == [
        {"kind": "application.submitted", "user": {"name": "provider"}},
        {"kind": "application.qualified", "user": {"name": "tso"}},
    ]
    assert market.provider.nodes(query, "user { name }") == [{"user": {"name": "provider"}}, {"user": None}]
    assert market.rival.nodes(query, "id") == []


async def test_bids_that_race_on_two_servers_never_exceed_the_unit(market):
    unit = market.ready_unit()

    async def submit(portal, price):
        async with httpx.AsyncClient(
            transport=httpx.ASGITransport(create_app(portal)), base_url="http://portal"
        ) as http:
            request = {
                "query": SUBMIT,
                "variables": {"input": {"bids": [bid(unit, UNDER_231, "60", str(price))]}},
            }
            response = await http.post("/graphql", json=request, headers={"Authorization": "Bearer provider"})
        return [error["code"] for error in response.json()["data"]["bidsSubmit"]["errors"]]

    with closing(Database(market.portal.database.engine.url)) as second:
        servers = [market.portal, replace(market.portal, database=second)]
        answers = await asyncio.gather(*(submit(servers[price % 2], price) for price in range(10)))

    assert sorted(answers) == [[]] * 3 + [["BIDS_EXCEED_AVAILABILITY"]] * 7
