from portal.services.review.replays import admission
from tests.support.market import ORDER_124, UNDER_124, UNDER_231, bid
from tests.support.topics.capacity import Auctions, block, offer
from tests.support.topics.replays import replay

JULY = {"edition": ORDER_124, "month": "2024-07"}
AUCTIONED = {"edition": "law-2025-07-10", "month": "2025-07"}
MARGINAL = "capacity_pricing: {method: marginal}"
NOT_ABOVE_25 = "capacity_price_negative: {refuse_when: capacity_price > 25}"
AWARD = "party { name } beforeMw afterMw beforeValue afterValue"


def settle(market, month):
    market.at("2024-08-02T07:00Z").settle(month, parts=["REGULARISATION"])


def test_a_threshold_lets_a_small_unit_in_or_shuts_a_qualified_one_out(market):
    market.apply(code="SMALL", installedMw="4", reserve="3")
    market.apply(code="LARGE", installedMw="50", reserve="20", product="AFRR")
    settle(market, "2024-06")
    selection = "unit { code } product gains applied"
    lower = replay(market, "afrr_minimum_installed_mw: {value: 3}")
    assert lower.rows("eligibility", selection) == [("SMALL", "AFRR", True, False)]
    higher = replay(market, "afrr_minimum_installed_mw: {value: 60}")
    assert higher.rows("eligibility", selection + " problems { code }") == [
        ("LARGE", "AFRR", False, True, "AFRR_UNIT_TOO_SMALL")
    ]


def test_an_earlier_gate_refuses_only_the_bid_that_came_after_it(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    for reference, hours in (("early", -5), ("late", -2)):
        market.at(UNDER_124, hours=hours).submit(bid(unit, UNDER_124, currency="EUR", reference=reference))
    settle(market, "2024-07")
    done = replay(market, "frr_gate_closes_at: {deadline: 3 hours before start}", **JULY)
    assert done.rows("refusals", "bid { reference } problems { code }") == [("late", "GATE_CLOSED")]


def test_a_bid_is_judged_beside_those_that_stood_when_it_came(market):
    unit = market.ready_unit()
    sent = [("a", "10", "500"), ("b", "10", "510"), ("a", "0", "500"), ("b", "0", "510"), ("c", "10", "520")]
    for reference, mw, price in sent:
        market.submit(bid(unit, UNDER_231, mw, price, reference=reference))
    settle(market, "2024-06")
    done = replay(market, "most_pairs: {value: 1}")
    assert done.rows("refusals", "bid { reference } problems { code }") == [("b", "TOO_MANY_PAIRS")]


def test_a_replacement_is_not_judged_beside_the_bids_that_it_withdrew(market):
    unit = market.ready_unit()
    for price, replace in (("500", None), ("510", "UNIT_DAY"), ("520", None)):
        market.submit(bid(unit, UNDER_231, price=price), replace=replace)
    settle(market, "2024-06")
    done = replay(market, "most_pairs: {value: 1}")
    assert done.rows("refusals", "bid { price } problems { code }") == [("520.00", "TOO_MANY_PAIRS")]


def test_refused_bids_beyond_the_bound_are_counted(settled, monkeypatch):
    monkeypatch.setattr(admission, "MOST_REFUSED_BIDS", 1)
    done = replay(settled, edition="anre-127-2021")
    assert done.rows("refusals", "problems { code }") == [("WRONG_CURRENCY",)]
    assert "Bids that would be refused: 2." in done.limits()["BIDS"]


def test_a_bid_that_lacks_a_figure_for_a_new_check_is_not_called_refused(settled):
    done = replay(settled, "too_many_pairs: {refuse_when: price > day_ahead_price_eur}")
    assert done.rows("refusals", "id") == []
    assert "day_ahead_price_eur" in done.limits()["BIDS"]


def auctioned(market):
    """For a quarter-hour, 60 MW at 20 and 20 of 60 MW at 30, each paid as bid."""
    auctions = Auctions(market)
    auctions.announce(block(80))
    auctions.offer(offer(60, 20))
    auctions.offer(offer(60, 30), who="rival")
    auctions.clear()
    market.at("2025-08-02T07:00Z").settle("2025-07")


def test_a_marginal_price_raises_the_cheaper_offers_award(market):
    auctioned(market)
    done = replay(market, MARGINAL, **AUCTIONED)
    assert done.rows("awards", AWARD) == [("Provider SRL", "60.000", "60.000", "300.00", "450.00")]
    assert done.rows("awardTotals", "party { name } difference") == [("Provider SRL", "150.00")]
    assert done.rows("refusals", "id") == []


def test_an_auction_is_cleared_without_the_offers_that_would_be_refused(market):
    auctioned(market)
    done = replay(market, NOT_ABOVE_25, **AUCTIONED)
    assert done.rows("refusals", "party { name } offer { price }") == [("Rival SRL", "30.00")]
    assert done.rows("awards", AWARD) == [("Rival SRL", "20.000", "0.000", "150.00", "0.00")]


def test_a_draft_changes_the_money_for_capacity_that_was_not_bid(market):
    auctioned(market)
    done = replay(market, "capacity_penalty: {formula: '7'}", who="provider", **AUCTIONED)
    assert done.rows("money(category: CAPACITY_PENALTY)", "party { name } after") == [
        ("Provider SRL", "-7.00")
    ]


def test_a_provider_cannot_probe_a_rivals_offer(market):
    auctioned(market)
    done = replay(market, NOT_ABOVE_25, MARGINAL, who="provider", **AUCTIONED)
    assert done.rows("refusals", "id") == done.rows("awards", "id") == []
    assert "other providers' offers" in done.limits()["AUCTIONS"]
    assert replay(market, NOT_ABOVE_25, who="rival", **AUCTIONED).rows("refusals", "offer { price }") == [
        ("30.00",)
    ]
