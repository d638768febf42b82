"""Of two requests about one bid or offer, the later wins. Setting the clock back stores the earlier last."""

import pytest

from portal.services.base.intake.arrivals import Arrivals
from tests.support.market import UNDER_231, bid, shifted
from tests.support.topics import capacity, tenders


def energy(market):
    unit = market.ready_unit()
    return (lambda mw: market.submit(bid(unit, UNDER_231, mw, reference="A"))), "bids", "mw"


def reserve(market):
    auctions = capacity.Auctions(market, providers=("provider",))
    auctions.announce(capacity.block(50))
    return (lambda mw: auctions.offer(capacity.offer(mw, 40, reference="A"))), "capacityOffers", "mw"


def tender(market):
    grid = tenders.Grid(market)
    resource = grid.resource()
    grid.short_term()
    market.at(tenders.OPENS, minutes=1)
    return (lambda mw: grid.offer(resource, mw, "400")), "tenderOffers", "quantity"


@pytest.fixture(params=[energy, reserve, tender])
def offering(request, market):
    """How to offer so many MW, so many seconds from now, and how to see the MW that stand."""
    send, listed, size = request.param(market)
    now = market.portal.clock().isoformat()
    return (
        lambda mw, second: market.at(now, seconds=second) and send(mw),
        lambda: sum(float(each[size]) for each in market.provider.nodes(listed, size)),
    )


def test_an_earlier_request_does_not_undo_a_later_cancellation(market, offering):
    send, standing = offering
    send("5", second=0)
    send("0", second=2)
    refused = market.refuses(send, "7", second=1)
    assert (refused.codes, standing()) == (["CONFLICT"], 0)
    assert refused.errors[0]["field"].endswith(".0.reference")
    send("6", second=3)
    assert standing() == 6


def test_a_cancellation_waits_for_the_earlier_request_that_places_its_offer(market, offering, monkeypatch):
    send, standing = offering
    monkeypatch.setattr(Arrivals, "wait_for_those_before", lambda *_: send("5", second=0))
    send("0", second=1)
    assert standing() == 0


@pytest.mark.parametrize("replacing", [False, True])
def test_a_withdrawal_that_finds_only_closed_gates_waits_too(market, monkeypatch, replacing):
    unit, noon = market.ready_unit(), shifted(UNDER_231, hours=2)
    market.submit(closed := bid(unit, UNDER_231, "5"))
    market.at(UNDER_231, minutes=-20)
    monkeypatch.setattr(Arrivals, "wait_for_those_before", lambda *_: market.submit(bid(unit, noon, "7")))
    if replacing:
        market.submit(closed, replace="UNIT_DAY")
    else:
        market.provider.do("bidsWithdraw", since=UNDER_231, until=shifted(noon, hours=1))
    assert market.provider.nodes("bids", "mw") == [{"mw": "5.000"}, {"mw": "0.000"}]


def test_a_withdrawal_of_all_offers_takes_those_of_an_earlier_request_too(market, monkeypatch):
    auctions = capacity.Auctions(market, providers=("provider",))
    auctions.announce(capacity.block(50))
    auctions.offer(capacity.offer(5, 40, reference="stored"))
    on_its_way = capacity.offer(7, 40, reference="on its way")
    monkeypatch.setattr(Arrivals, "wait_for_those_before", lambda *_: auctions.offer(on_its_way))
    market.provider.do("capacityOffersWithdraw", auctionId=auctions.id)
    standing = market.provider.nodes("capacityOffers", "reference mw")
    assert {(each["reference"], float(each["mw"])) for each in standing} == {("stored", 0), ("on its way", 0)}
