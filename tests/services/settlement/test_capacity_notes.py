import pytest

from portal.core.files import File
from portal.services.sweep import sweep
from tests.support.market import bid
from tests.support.reports import table
from tests.support.topics.capacity import GATE, NEXT, START, Auctions, block, offer
from tests.support.topics.invoices import pay, rows

LINES = "lines { nodes { start kind committedMwh mwh price amount } }"
CONFIRMED = "contestBy dueBy lines { nodes { contractedMw realisedMw } }"
DAY_AFTER = "2025-07-11T06:00Z"


@pytest.fixture
def auctions(market):
    """The provider holds 40 MW in two intervals, at 60 lei."""
    auctions = Auctions(market)
    auctions.announce(block(40), block(40, NEXT))
    auctions.offer(offer(40, 60), offer(40, 60, NEXT))
    auctions.clear()
    return auctions


def cover(auctions, mw, start=START, who="provider"):
    auctions.market.submit(bid(auctions.units[who], start, mw, "100", currency="EUR"), who=who)


def unavailable(market, mw, start=START, who="provider", **changes):
    interval = {"product": "MFRR", "direction": "UP", "start": start, "mw": mw} | changes
    input = {"providerId": market.id_of(who), "intervals": [interval], "reason": "The turbine tripped."}
    return market.tso.do("capacityUnavailabilityRecord", **input)


def note_of(market, selection, who="provider"):
    market.at("2025-08-01T07:00Z").settle("2025-07")
    (note,) = getattr(market, who).nodes("notes(subject: CAPACITY)", selection)
    return note


def money(market, who="provider"):
    return tuple(note_of(market, "totals { receivable payable }", who)["totals"].values())


def confirm(market):
    market.tso.do("confirmationsIssue", day="2025-07-10")
    return market.provider.nodes("capacityConfirmations(withSuperseded: true)", CONFIRMED)


def test_a_revocation_in_an_intervals_last_minute_costs_capacity_only_from_the_next(market, auctions):
    cover(auctions, "40")
    cover(auctions, "40", NEXT)
    market.at(NEXT, minutes=-1).tso.do(
        "registrationRevoke", providerId=market.id_of("provider"), reason="Debts."
    )
    # 40 MW for a quarter of an hour at 60 lei: paid once, and owed once.
    assert money(market) == ("600.00", "600.00")


def test_capacity_that_is_not_bid_is_penalised_and_not_paid(market, auctions):
    cover(auctions, "50")
    cover(auctions, "30", NEXT)
    note = note_of(market, f"kind {LINES}")
    assert note["kind"] == "REGULARISATION"
    # A quarter of an hour of 40 MW, then of 30, with 10 missing.
    assert [list(line.values()) for line in note["lines"]["nodes"]] == [
        [START, "CAPACITY", "10.000", "10.000", "60.000000", "600.00"],
        [NEXT, "CAPACITY", "10.000", "7.500", "60.000000", "450.00"],
        [NEXT, "CAPACITY_PENALTY", None, "2.500", "60.000000", "150.00"],
    ]
    sheets = {
        each["category"]: each["balance"] for each in market.provider.nodes("sheets", "category balance")
    }
    assert (sheets["CAPACITY"], sheets["CAPACITY_PENALTIES"]) == ("1050.00", "-150.00")


def test_after_a_transfer_the_receiver_has_the_payment_and_the_penalty(market, auctions):
    auctions.transfer(block(12))
    cover(auctions, "28")
    cover(auctions, "40", NEXT)
    cover(auctions, "8", who="rival")
    assert money(market) == ("1020.00", "0.00")
    assert money(market, "rival") == ("120.00", "60.00")


def test_what_is_missing_is_shared_among_the_prices_held(market):
    auctions = Auctions(market)
    for mw, price, gate in ((30, 100, "2025-07-09T07:00Z"), (10, 20, "2025-07-09T09:00Z")):
        auctions.announce(block(mw), gate=gate)
        auctions.offer(offer(mw, price))
        auctions.clear(gate)
    cover(auctions, "20")
    # Half of 7.5 × 100 + 2.5 × 20.
    assert money(market) == ("400.00", "400.00")


def test_one_auction_pays_and_penalises_each_offer_at_its_own_price_after_a_transfer(market):
    auctions = Auctions(market)
    auctions.announce(block(40))
    auctions.offer(offer(10, 20), offer(30, 100))
    auctions.clear()
    auctions.transfer(block(20))
    cover(auctions, "20")
    cover(auctions, "15", who="rival")
    # The giver keeps 20 MW at 100. The receiver has 10 at 20 and 10 at 100, worth 300 lei, and bids 3/4.
    assert (money(market), money(market, "rival")) == (("500.00", "0.00"), ("225.00", "75.00"))


def test_capacity_is_confirmed_and_settled_under_the_edition_of_its_auction(market):
    text = """amends: anre-127-2021
rules:
  capacity_needs_energy_bids: {cite: a trial, value: false}
  capacity_penalty_factor: {cite: a trial, value: 3}
  capacity_confirmation_due_by: {cite: a trial, deadline: 4 days after day}
"""
    rules = market.portal.rules
    with market.served_with(rules=rules.pinned_to(rules.draft(File("draft.yaml", text.encode())))) as earlier:
        auctions = Auctions(earlier)
        auctions.announce(block(40))
        auctions.offer(offer(40, 60))
    sweep(market.at(GATE).portal)
    assert market.provider.get('capacityShortfalls(day: "2025-07-10") { start }') == []
    unavailable(market.at(DAY_AFTER), "10")
    (confirmed,) = confirm(market)
    assert confirmed["dueBy"] == "2025-07-14T21:00Z"
    assert confirmed["lines"]["nodes"] == [{"contractedMw": "40.000", "realisedMw": "30.000"}]
    # The law of the day would pay nothing, for want of bids, and charge 600.
    assert money(market) == ("450.00", "450.00")


def test_fcr_needs_no_bids_and_is_penalised_only_where_the_tso_found_it_missing(market):
    auctions = Auctions(market, providers=())
    market.qualify(market.apply(product="FCR", reserve="10"))
    auctions.announce(block(8, direction=None), product="FCR")
    auctions.offer(offer(8, 50, direction=None))
    auctions.clear()
    assert money(market) == ("100.00", "0.00")
    unavailable(market, "2", product="FCR", direction=None)
    assert money(market) == ("75.00", "25.00")
    unavailable(market, "0", product="FCR", direction=None)
    assert money(market) == ("100.00", "0.00")


def test_a_day_is_confirmed_again_only_if_it_has_changed(market, auctions):
    cover(auctions, "40")
    (first,) = confirm(market.at(DAY_AFTER))
    assert (first["dueBy"], first["contestBy"]) == ("2025-07-11T21:00Z", "2025-07-14T21:00Z")
    assert [each["realisedMw"] for each in first["lines"]["nodes"]] == ["40.000", "0.000"]
    assert confirm(market) == [first]
    unavailable(market, "15")
    _, second = confirm(market)
    assert second["lines"]["nodes"][0] == {"contractedMw": "40.000", "realisedMw": "25.000"}
    assert market.provider.nodes("capacityUnavailabilities", "reason") == [{"reason": "The turbine tripped."}]
    assert market.rival.nodes("capacityConfirmations", "id") == []


def test_only_capacity_that_was_held_in_a_past_interval_can_be_missing(market, auctions):
    assert market.at(NEXT, seconds=-1).refuses(unavailable, market, "1").faults == [
        ("INVALID", "intervals.0.start")
    ]
    market.at(NEXT)
    assert market.refuses(unavailable, market, "40.001").faults == [("INVALID", "intervals.0.mw")]
    assert market.refuses(unavailable, market, "1", direction="DOWN").faults == [
        ("INVALID", "intervals.0.start")
    ]
    assert market.refuses(unavailable, market, "1", who="rival").faults == [("INVALID", "intervals.0.start")]


def test_a_penalty_unfolds_into_what_was_bid(market, auctions):
    cover(auctions, "30")
    note = note_of(market, "lines(kind: CAPACITY_PENALTY, first: 1) { nodes { explanation { text } } }")
    text = note["lines"]["nodes"][0]["explanation"]["text"]
    assert "clamp(40 - 0, 0, 30)" in text
    assert "art. 177" in text


def test_capacity_found_missing_after_it_was_paid_is_refunded_and_penalised(market, auctions):
    cover(auctions, "40")
    cover(auctions, "40", NEXT)
    note = note_of(market, "id")
    market.at("2025-08-04T07:00Z").provider.do("noteInvoice", noteId=note["id"])
    pay(market, rows(market, "id")[0][0], "1452", "2025-08-05")
    missing = {"product": "MFRR", "direction": "UP", "start": START, "mw": "10"}
    market.tso.do("noteCorrect", noteId=note["id"], reason="It tripped.", unavailableCapacity=[missing])
    sweep(market.at("2025-08-06T07:00Z").portal)
    # 10 MW for a quarter of an hour at 60, once with 21% VAT and once without, in five calendar days.
    assert rows(market, "category kind total dueOn")[1:] == [
        ("CAPACITY", "CREDIT_NOTE", "-181.50", "2025-08-11"),
        ("CAPACITY_PENALTIES", "REGULARISATION", "150.00", "2025-08-11"),
    ]
    assert table(market.provider, "invoices", "lines")[1][1:] == ["2.500", "150.00"]


def test_before_order_127_an_entry_is_not_cancelled_until_its_capacity_is_settled(market):
    start, gate = "2024-05-15T07:00Z", "2024-05-14T07:00Z"
    auctions = Auctions(market, at="2024-05-13T07:00Z")
    auctions.announce(block(40, start), gate=gate)
    auctions.offer(offer(40, 30, start))
    auctions.clear(gate)
    provider = {"providerId": market.id_of("provider")}
    market.at(start, days=1).tso.do("registrationRevoke", **provider, reason="Licence lost.")
    assert "months to settle: 1" in market.refuses(market.tso.do, "registrationCancel", **provider).message
    market.at("2024-06-03T07:00Z").settle("2024-05")
    assert "months to settle: 0" in market.refuses(market.tso.do, "registrationCancel", **provider).message
