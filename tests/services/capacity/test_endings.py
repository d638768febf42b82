"""Every auction can end, and leaves no one holding what it could not win or cannot bid."""

import pytest

from tests.support.market import bid, shifted
from tests.support.topics.capacity import GATE, NEXT, START, Auctions, block, offer
from tests.support.topics.disputes import answer, contest
from tests.support.topics.drafts import amending, published

# 25 minutes before the interval.
BIDDING_CLOSES = "2025-07-10T06:35Z"


@pytest.fixture
def auctions(market):
    return Auctions(market)


def cancel(auctions, who="tso"):
    client = getattr(auctions.market, who)
    return client.do("capacityAuctionCancel", "status", auctionId=auctions.id, reason="Announced in error.")


def disputed(auctions):
    """Of 50 MW, the rival wins 20 at 50, and the provider 30 at 60. Its 20 at 80 lose."""
    auctions.announce(block(50))
    auctions.offer(offer(30, 60), offer(20, 80))
    auctions.offer(offer(20, 50), who="rival")
    auctions.clear()
    dispute = contest(auctions.market.provider, auctionId=auctions.id)
    first = auctions.market.rival.nodes("capacityOffers", "id")[0]["id"]
    return lambda: answer(auctions.market.tso, "Accept", dispute, "status", excludedOfferIds=[first])


def test_an_indivisible_offer_that_completes_the_need_is_taken_whole(auctions):
    auctions.announce(block(50))
    auctions.offer(offer(30, 10), offer(20, 500))
    auctions.offer(offer(30, 20, indivisible=True), who="rival")
    auctions.clear()
    assert auctions.results() == [("60.000", "20.00")]


def test_an_auction_must_close_before_its_winners_have_to_bid(market, auctions):
    market.at(GATE)
    for gate in (shifted(START, minutes=-10), BIDDING_CLOSES):
        refused = market.refuses(auctions.announce, block(10), gate=gate)
        assert refused.faults == [("CAPACITY_GATE_AFTER_BIDDING", "gateClosesAt")]
    assert auctions.announce(block(10), gate=shifted(BIDDING_CLOSES, minutes=-1))


def test_a_late_clearing_awards_only_the_intervals_that_can_still_be_bid(auctions):
    auctions.announce(block(10), block(20, NEXT))
    auctions.offer(offer(10, 100), offer(20, 100, NEXT))
    auctions.clear(BIDDING_CLOSES)
    assert auctions.results() == [("0.000", None), ("20.000", "100.00")]


def test_a_cancelled_auction_awards_nothing_frees_its_offers_and_keeps_them_sealed(market, auctions):
    cancelled = auctions.announce(block(100))
    auctions.offer(offer(100, 60))
    assert market.refuses(cancel, auctions, "provider").codes == ["FORBIDDEN"]
    assert cancel(auctions) == {"status": "CANCELLED"}
    for step in (
        lambda: cancel(auctions),
        lambda: auctions.offer(offer(1, 60)),
        lambda: contest(market.provider, auctionId=cancelled),
        lambda: market.provider.get(f'capacityResultDocument(auctionId: "{cancelled}") {{ text }}'),
    ):
        assert market.refuses(step).message == "This auction has been cancelled."
    auctions.announce(block(100))
    auctions.offer(offer(100, 70))
    auctions.clear()
    assert auctions.annexes("provider") == [("WON", [("100.000", "70.00")])]
    assert market.tso.nodes("capacityOffers(withSuperseded: true)", "price") == [{"price": "70.00"}]
    assert [
        market.rival.nodes(f"capacityAuctions(status: {each})", "id") for each in ("CANCELLED", "CLOSED")
    ] == [
        [{"id": cancelled}],
        [],
    ]
    assert "its contracts stand" in market.refuses(cancel, auctions).message


def test_a_cancelled_further_round_can_be_followed_by_another(market, auctions):
    def further():
        terms = {"auctionId": auctions.id, "gateClosesAt": shifted(GATE, hours=1)}
        announced = market.tso.do("capacityRoundAnnounce", "id needs { nodes { mw } }", **terms)
        auctions.id = announced["id"]
        return announced["needs"]["nodes"]

    auctions.announce(block(50))
    auctions.offer(offer(20, 60))
    auctions.clear()
    further()
    cancel(auctions)
    assert further() == [{"mw": "30.000"}]


def test_a_transfer_falls_with_the_award_that_it_handed_on(auctions):
    accept = disputed(auctions)
    auctions.transfer(block(15), who="rival", to="provider")
    assert accept() == {"status": "ACCEPTED"}
    assert (auctions.held("provider"), auctions.held("rival")) == (["50.000"], [])
    assert auctions.annexes("provider")[-1] == ("CORRECTED", [("20.000", "80.00"), ("-15.000", "50.00")])


def test_a_transfer_of_an_award_that_stays_is_untouched_by_a_correction(auctions):
    accept = disputed(auctions)
    auctions.transfer(block(5))
    accept()
    assert (auctions.held("provider"), auctions.held("rival")) == (["45.000"], ["5.000"])


def test_transferred_capacity_follows_a_corrected_marginal_price(market):
    with market.under("anre-127-2021") as earlier:
        auctions = Auctions(earlier)
        accept = disputed(auctions)
        auctions.transfer(block(5))
        accept()
        assert auctions.annexes("rival")[-1] == (
            "CORRECTED",
            [("-20.000", "60.00"), ("-5.000", "60.00"), ("5.000", "80.00")],
        )


def test_a_correction_ends_only_the_pending_transfers_that_it_leaves_without_capacity(market, auctions):
    accept = disputed(auctions)
    auctions.propose(block(15), who="rival", to="provider")
    sound = auctions.propose(block(5))
    accept()
    auctions.step("rival", "Accept", sound)
    auctions.step("tso", "Approve", sound)
    assert market.tso.nodes("capacityTransfers", "status") == [{"status": "REFUSED"}, {"status": "APPROVED"}]


def test_a_dispute_accepted_once_bidding_has_closed_leaves_the_result_as_it_is(market, auctions):
    accept = disputed(auctions)
    market.at(BIDDING_CLOSES)
    assert accept() == {"status": "ACCEPTED"}
    assert (auctions.held("provider"), auctions.held("rival")) == (["30.000"], ["20.000"])


def test_an_auction_keeps_its_quarter_hours_through_a_swap_to_hours(market, auctions):
    end = shifted(START, hours=1)
    auctions.announce(block(40, end=end))
    auctions.offer(offer(40, 100, end=end))
    hourly = published(
        market.regulator, amending("interval_minutes: {cite: art. 1, value: 60}", amends="2025-07-10")
    )
    swap = market.tso.do("editionSwapPropose", edition=hourly, startsOn="2025-07-10", reason="Ordered.")
    market.regulator.do("editionSwapApprove", swapId=swap["id"])
    auctions.clear()
    market.submit(bid(auctions.units["provider"], START, "40"))
    market.at("2025-08-01T07:00Z").settle("2025-07", parts=["CAPACITY"])
    assert market.provider.nodes("notes", "totals { receivable payable }") == [
        {"totals": {"receivable": "4000.00", "payable": "0.00"}}
    ]
