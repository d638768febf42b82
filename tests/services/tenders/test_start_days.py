"""When each of order 124's markets starts, and what becomes of tenders that began under other rules."""

import pytest

from tests.support.market import ORDER_124, bid
from tests.support.topics.tenders import BEFORE, CLOSES, LONG_CLOSES, OPENS, START, Grid

ADVENT, GATE = "2026-12-01T07:00Z", "2026-12-28T07:00Z"
ANNOUNCEMENTS = {
    "short_term": lambda day: {"start": f"{day}T07:00Z"},
    "reservation": lambda day: {"firstDay": day, "lastDay": "2027-03-01", "closesAt": GATE},
    "reactive": lambda day: {"firstDay": day, "lastDay": "2027-03-01", "closesAt": GATE},
}


def amounts(market):
    notes = market.provider.nodes("notes", "lines(first: 100) { nodes { kind amount } }")
    return [tuple(line.values()) for note in notes for line in note["lines"]["nodes"]]


@pytest.mark.parametrize("kind", ANNOUNCEMENTS)
def test_a_distributors_tenders_are_for_days_from_2027_and_are_announced_beforehand(market, kind):
    announce, terms = getattr(Grid(market, at=ADVENT), kind), ANNOUNCEMENTS[kind]
    (error,) = market.refuses(announce, **terms("2026-12-31")).errors
    assert (error["code"], error["citation"]) == ("NOT_IN_FORCE", "ANRE Order 14/2025, art. I(2)")
    assert "ANRE Order 14/2025 deferred them" in error["message"]
    assert announce(**terms("2027-01-01"))["status"] in ("ANNOUNCED", "OPEN")


def test_the_register_opens_with_the_orders_publication(market):
    zone = {"code": "Z", "name": "Zone", "nodes": [{"code": "N1"}]}
    describe = market.distributor.do
    assert market.at("2022-10-18T07:00Z").refuses(describe, "networkZoneDescribe", **zone).codes == [
        "NOT_IN_FORCE"
    ]
    grid = Grid(market, at="2022-10-19T07:00Z")
    grid.resource()
    assert grid.congestion(selection="relievedBy { relief }")["relievedBy"]


def test_costs_for_january_2027_are_sent_by_5_december(market):
    costs = {"resourceId": Grid(market, at=ADVENT).resource(), "month": "2027-01", "fuelCost": "350"}
    market.at("2026-12-05T21:59Z").provider.do("resourceCostsSubmit", **costs)
    late = market.at("2026-12-05T22:00Z").refuses(market.provider.do, "resourceCostsSubmit", **costs)
    assert late.codes == ["COST_DATA_TOO_LATE"]


def test_the_tso_buys_reactive_energy_from_the_orders_publication_and_nothing_else_until_2027(market):
    grid = Grid(market, "tso", at="2022-10-19T07:00Z")
    closes = "2022-10-20T07:00Z"
    early = market.refuses(grid.reactive, firstDay="2022-10-18", lastDay="2022-10-22", closesAt=closes)
    assert early.errors[0]["citation"] == "ANRE Order 124/2022, art. 2, 8(1)"
    today = market.refuses(grid.reactive, firstDay="2022-10-19", lastDay="2022-10-22", closesAt=closes)
    assert today.codes == ["TENDER_CLOSES_TOO_LATE"]
    assert market.refuses(grid.short_term, start="2022-10-21T07:00Z").codes == ["NOT_IN_FORCE"]

    resource = grid.resource(inductiveMvar="7")
    grid.reactive(firstDay="2022-10-21", lastDay="2022-10-21", closesAt=closes)
    assert market.refuses(grid.offer, resource, "8", "-1").codes == [
        "REACTIVE_OFFER_TOO_LARGE",
        "RESOURCE_OVERSOLD",
        "TENDER_PRICE_NEGATIVE",
    ]
    grid.offer(resource, "2", "10")
    assert market.refuses(grid.preview).codes == ["TENDER_STILL_OPEN"]
    grid.select(closes)
    reading = {"start": "2022-10-20T21:00Z", "end": "2022-10-21T21:00Z", "mvarh": "50"}
    market.at("2022-11-01T07:00Z").tso.do(
        "reactiveMeteringSubmit", contractId=grid.contracts("id")[0][0], readings=[reading]
    )
    market.settle("2022-10", parts=["NETWORK_SERVICES"])
    assert amounts(market) == [("REACTIVE_ENERGY", "480.00")]


@pytest.fixture
def older(market):
    """A network whose tenders began under order 124, on days whose law has no such markets."""
    with market.under(ORDER_124) as then:
        yield Grid(then, at=BEFORE)


def test_a_tender_runs_to_its_end_under_the_edition_that_it_began_under(market, older):
    resource, spare = older.resource(), older.resource()
    older.reservation()
    older.offer(resource, "1", "20")
    older.select(LONG_CLOSES)
    older.short_term()
    older.market, older.operator = market.at(OPENS), market.distributor
    assert market.refuses(older.short_term).codes == ["NOT_IN_FORCE"]

    older.offer(resource, "10", "400")
    older.select(CLOSES)
    older.operator.do("redispatchOrder", lotId=older.lots[0], dayAheadPrice="480")
    activation = older.contracts("id")[1][0]
    older.operator.do("contractCorrect", contractId=activation, quantity="8", reason="A slip.")
    assert older.contracts("resource { id } quantity")[1] == ({"id": spare}, "2.000")
    assert sorted(each["mwh"] for each in market.tso.nodes("blockExchanges", "mwh")) == ["0.500", "2.000"]

    market.at("2024-08-01T07:00Z").distributor.do("monthSettle", month="2024-07")
    # 22 days of July, each with 1 MW for two hours at 20.
    assert sorted(amounts(market)) == [
        ("CONGESTION_ENERGY", "800.00"),
        ("REDISPATCH", "240.00"),
        *[("RESERVATION", "40.00")] * 22,
    ]
    note = market.provider.nodes("notes", "id")[0]["id"]
    assert market.provider.do("disputeOpen", "status", noteId=note, reason="Too little.") == {
        "status": "OPEN"
    }
    assert market.distributor.get("redispatchYears(year: 2024) { redispatchedMwh }") == [
        {"redispatchedMwh": "0"}
    ]


def test_power_in_such_a_tender_cannot_be_bid_for_balancing_too(market, older):
    unit = market.ready_unit(installedMw="10", reserve="10")
    resource = older.resource(unitId=unit)
    older.short_term()
    older.market = market.at(OPENS)
    older.offer(resource, "10", "400")
    market.at(START, hours=-3)
    assert market.refuses(market.submit, bid(unit, START, "1", product="RR")).codes == [
        "ALREADY_AGAINST_CONGESTION"
    ]
