"""Each provision on capacity, on the day before it starts or ends and on that day."""

import pytest

from tests.support.api import Refused
from tests.support.market import shifted
from tests.support.topics.capacity import Auctions, block, offer
from tests.support.topics.drafts import amending, published
from tests.support.topics.invoices import invoice, rows

LAST_OLD_DAY, CHAPTER_DAY = "2024-08-31", "2024-09-01"


def announced(market, day, product="MFRR", direction="UP"):
    """An auction of 20 MW for one interval of the day, with its start and its gate."""
    start = f"{day}T07:00Z"
    opens, gate = shifted(start, days=-4), shifted(start, days=-3)
    market.at(opens).ready_unit(products=(product,))
    auctions = Auctions(market, at=opens, providers=())
    auctions.announce(block(20, start, direction), product=product, gate=gate)
    return auctions, start, gate


def codes(action, *args):
    try:
        action(*args)
    except Refused as refused:
        return sorted(set(refused.codes))
    return []


@pytest.mark.parametrize(
    ("day", "capped"),
    [("2024-05-31", False), ("2024-06-01", True), (LAST_OLD_DAY, True), (CHAPTER_DAY, False)],
)
def test_prices_are_capped_for_the_summer_of_2024(market, day, capped):
    auctions, start, _ = announced(market, day)
    assert codes(auctions.offer, offer(5, "37.95", start)) == ["CAPACITY_PRICE_ABOVE_CAP"] * capped


@pytest.mark.parametrize(
    ("product", "direction", "cap", "above"),
    [
        ("AFRR", "DOWN", "82.30", "82.31"),
        ("MFRR", "UP", "37.94", "37.95"),
        ("MFRR", "DOWN", "16.38", "16.39"),
    ],
)
def test_each_reserve_has_its_own_cap(market, product, direction, cap, above):
    auctions, start, _ = announced(market, "2024-07-10", product, direction)
    refused = market.refuses(auctions.offer, offer(5, above, start, direction=direction))
    assert cap in refused.message
    assert refused.errors[0]["citation"] == "ANRE Order 18/2024, art. II"
    assert auctions.offer(offer(5, cap, start, direction=direction))


@pytest.mark.parametrize(("day", "cheaper_gets"), [(LAST_OLD_DAY, "30.00"), (CHAPTER_DAY, "10.00")])
def test_capacity_is_paid_as_bid_from_september_2024(market, day, cheaper_gets):
    auctions, start, gate = announced(market, day)
    auctions.offer(offer(5, 10, start), offer(5, 30, start))
    auctions.clear(gate)
    assert auctions.annexes("provider") == [("WON", [("5.000", cheaper_gets), ("5.000", "30.00")])]


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        (LAST_OLD_DAY, []),
        (CHAPTER_DAY, ["CAPACITY_OFFERS_EXCEED_NEED", "CAPACITY_OFFER_OFF_STEP", "CAPACITY_TOO_MANY_PAIRS"]),
    ],
)
def test_the_chapter_and_its_procedure_limit_offers_from_september_2024(market, day, expected):
    auctions, start, _ = announced(market, day)
    assert codes(auctions.offer, *[offer("2.5", 10, start)] * 11) == expected


@pytest.mark.parametrize(("month", "due_on"), [("2024-08", "2024-11-07"), ("2024-09", "2024-10-13")])
def test_capacity_is_paid_in_5_days_instead_of_30_from_september_2024(market, month, due_on):
    invoice(market, "2024-10-07", "receivable 100", month=month, subject="capacity")
    assert rows(market, "issuedOn dueOn") == [("2024-10-08", due_on)]


def test_fcr_is_bought_from_june_2025_from_providers_that_qualified_long_before(market):
    market.at("2024-09-02T07:00Z").qualify(market.apply(product="FCR", reserve="20"))
    auctions = Auctions(market, at="2025-05-30T07:00Z", providers=())

    def announce(start):
        return auctions.announce(block(10, start, None), product="FCR", gate="2025-05-30T09:00Z")

    for early in ("2024-08-31T23:45+03:00", "2025-05-31T23:45+03:00"):
        refused = market.refuses(announce, early)
        assert refused.faults == [("CAPACITY_PRODUCT_NOT_TRADED", "product")]
        assert "ANRE Order 18/2024, art. I(2)" in refused.message
    announce(first := "2025-06-01T00:00+03:00")
    auctions.offer(offer(4, 5, first, direction=None), offer(6, 9, first, direction=None))
    auctions.clear("2025-05-30T09:00Z")
    assert auctions.annexes("provider") == [("WON", [("4.000", "5.00"), ("6.000", "9.00")])]


def test_everyone_reads_how_much_fcr_is_qualified(market):
    market.at("2025-05-05T07:00Z").qualify(market.apply(product="FCR", reserve="20"))
    market.qualify(market.apply("rival", product="FCR", reserve="7.5"))
    market.qualify(market.apply(code="U2"))
    totals = [market.distributor.get(f'fcrQualifiedMw(day: "{day}")') for day in ("2025-05-04", "2025-06-01")]
    assert totals == ["0.000", "27.500"]


@pytest.mark.parametrize(
    ("day", "product", "first_day"),
    [
        (LAST_OLD_DAY, "RR", LAST_OLD_DAY),
        (CHAPTER_DAY, "RR", "2024-09-16"),
        (CHAPTER_DAY, "FCR", CHAPTER_DAY),
    ],
)
def test_a_reduction_has_two_weeks_of_notice_from_september_2024(market, day, product, first_day):
    unit = {"unitId": market.at("2024-08-20T07:00Z").ready_unit(products=(product,)), "product": product}
    for moment in ("2024-08-28T08:00Z", "2024-08-29T08:00Z"):
        market.at(f"{day}T07:00Z").tso.do("failureRecord", **unit, occurredAt=moment, description="Late.")
    market.tso.do("qualificationReduce", **unit, mw="50", reason="Twice late.")
    event = market.provider.nodes("events", "kind details { name value }")[-1]
    assert event["kind"] == "qualification.reduced"
    assert {"name": "valid_from", "value": first_day} in event["details"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [("minimum_bid_mw: {value: 2}", []), ("capacity_penalty_factor: {value: 2}", ["INVALID"])],
)
def test_an_auction_spans_two_editions_unless_a_rule_that_bears_on_it_differs(market, change, expected):
    auctions = Auctions(market, at="2024-06-03T07:00Z", providers=())
    edition = published(market.tso, amending(change, amends="law-2024-06-12"))
    swap = market.tso.do("editionSwapPropose", edition=edition, startsOn="2024-06-12", reason="A trial.")
    market.regulator.do("editionSwapApprove", swapId=swap["id"])
    week = block(5, "2024-06-10T07:00Z", end="2024-06-16T07:00Z")
    assert codes(lambda: auctions.announce(week, gate="2024-06-07T07:00Z", regulatorApproval="1")) == expected
