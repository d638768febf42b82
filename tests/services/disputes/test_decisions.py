"""Disputes on confirmations and auction results, and what accepting them corrects."""

import pytest

from tests.support.api import refusal
from tests.support.market import UNDER_124, UNDER_231, bid
from tests.support.topics.capacity import GATE, NEXT, START, Auctions, block, offer
from tests.support.topics.disputes import answer, contest


def confirm(market, start, at):
    """10 MWh upward at 550 lei."""
    market.at(start, days=-1)
    market.submit(bid(market.ready_unit(), start, "40", "550", product="RR"))
    market.activate(start, "40", product="RR")
    market.at(at).tso.do("confirmationsIssue", day=start[:10])
    return market.provider.nodes("confirmations", "id lines { nodes { id transaction { id } } }")[0]


@pytest.mark.parametrize(
    ("start", "issued", "contest_by", "answer_by"),
    [
        # Order 61 counts working days, and the answer from the end of the provider's term.
        (UNDER_231, "2024-06-13T07:00Z", "2024-06-17T21:00Z", "2024-06-19T21:00Z"),
        ("2024-04-29T07:00Z", "2024-04-30T07:00Z", "2024-05-07T21:00Z", "2024-05-09T21:00Z"),
        # Order 127 counts calendar days, Easter or not, and the answer from the dispute.
        ("2025-04-17T07:00Z", "2025-04-18T07:00Z", "2025-04-20T21:00Z", "2025-04-23T21:00Z"),
        ("2025-02-26T07:00Z", "2025-02-27T07:00Z", "2025-03-01T22:00Z", "2025-03-04T22:00Z"),
    ],
)
def test_a_confirmations_terms(market, start, issued, contest_by, answer_by):
    document = {"confirmationId": confirm(market, start, issued)["id"]}
    refused = refusal(contest, market.at(contest_by).provider, **document)
    assert refused.faults == [("CONFIRMATION_CONTESTED_TOO_LATE", "confirmationId")]
    assert market.provider.nodes("confirmations", "acceptance") == [{"acceptance": "DEEMED_ACCEPTED"}]
    market.at(contest_by, microseconds=-1)
    assert contest(market.provider, "answerBy", **document) == {"answerBy": answer_by}


def test_under_order_61_an_early_dispute_does_not_bring_the_answer_forward(market):
    confirmation = confirm(market, UNDER_231, "2024-06-13T07:00Z")
    assert (
        contest(market.provider, "answerBy", confirmationId=confirmation["id"])["answerBy"]
        == "2024-06-19T21:00Z"
    )


def test_accepting_issues_a_corrected_confirmation(market):
    confirmation = confirm(market, UNDER_124, "2024-07-11T07:00Z")
    (line,) = confirmation["lines"]["nodes"]
    assert market.refuses(contest, market.rival, confirmationId=confirmation["id"]).codes == ["NOT_FOUND"]
    dispute = contest(market.provider, confirmationId=confirmation["id"], lineId=line["id"])
    assert "would stay the same" in market.refuses(answer, market.tso, "Accept", dispute).message
    selection = (
        "confirmation { acceptance } correctedConfirmation { lines { nodes { transaction { mwh } } } }"
    )
    correction = {"transactionId": line["transaction"]["id"], "mw": "32"}
    assert answer(market.tso, "Accept", dispute, selection, transactions=[correction]) == {
        "confirmation": {"acceptance": "SUPERSEDED"},
        "correctedConfirmation": {"lines": {"nodes": [{"transaction": {"mwh": "8.000"}}]}},
    }


def test_a_confirmation_corrected_after_the_month_was_settled_queues_another_run(market):
    confirmation = confirm(market, "2024-07-31T07:00Z", "2024-08-01T07:00Z")
    dispute = contest(market.provider, confirmationId=confirmation["id"])
    market.settle("2024-07")
    correction = {"transactionId": confirmation["lines"]["nodes"][0]["transaction"]["id"], "mw": "32"}
    answer(market.tso, "Accept", dispute, transactions=[correction])
    assert market.tso.nodes("settlements", "status") == [{"status": "DONE"}, {"status": "QUEUED"}]


def test_a_transaction_corrected_for_a_note_is_confirmed_anew(market):
    (line,) = confirm(market, UNDER_124, "2024-07-11T07:00Z")["lines"]["nodes"]
    market.at("2024-08-01T07:00Z").settle("2024-07")
    dispute = contest(market.provider, noteId=market.provider.nodes("notes", "id")[0]["id"])
    correction = {"transactionId": line["transaction"]["id"], "mw": "36"}
    accepted = answer(
        market.tso, "Accept", dispute, "correctedNote { totals { receivable } }", transactions=[correction]
    )
    assert accepted["correctedNote"]["totals"] == {"receivable": "4950.00"}
    assert market.provider.nodes("confirmations", "madeAvailableAt") == [
        {"madeAvailableAt": "2024-08-01T07:00Z"}
    ]


@pytest.fixture
def auctions(market):
    """Of 50 MW, the rival wins 20 at 50 lei and the provider 30 at 60. The provider's 80 lei lose."""
    auctions = Auctions(market)
    auctions.announce(block(50), block(10, NEXT))
    auctions.offer(offer(30, 60), offer(20, 80), offer(10, 40, NEXT))
    auctions.offer(offer(20, 50), who="rival")
    return auctions


def rivals_offer(market):
    return market.rival.nodes("capacityOffers", "id")[0]["id"]


def test_a_result_is_contested_within_an_hour_and_answered_within_three(market, auctions):
    document = {"auctionId": auctions.id}
    assert "not been cleared" in market.refuses(contest, market.provider, **document).message
    auctions.clear()
    assert refusal(contest, market.balance_party, **document).codes == ["FORBIDDEN"]
    assert refusal(contest, market.at(GATE, hours=1).provider, **document).codes == [
        "AUCTION_CONTESTED_TOO_LATE"
    ]
    market.at(GATE, hours=1, seconds=-1)
    assert contest(market.provider, "answerBy", **document) == {"answerBy": "2025-07-09T10:59:59Z"}
    market.at(GATE, hours=1)
    seen = [who.nodes("capacityAuctions", "contestBy acceptance") for who in (market.provider, market.rival)]
    assert seen == [
        [{"contestBy": "2025-07-09T08:00Z", "acceptance": each}] for each in ("CONTESTED", "DEEMED_ACCEPTED")
    ]


def test_accepting_clears_the_auction_again_and_corrects_the_contracts(market, auctions):
    auctions.clear()
    dispute, excluded = contest(market.provider, auctionId=auctions.id), rivals_offer(market)
    assert "would stay the same" in market.refuses(answer, market.tso, "Accept", dispute).message
    market.at(GATE, hours=2)
    accepted = answer(market.tso, "Accept", dispute, "auction { contestBy }", excludedOfferIds=[excluded])
    assert accepted["auction"] == {"contestBy": "2025-07-09T10:00Z"}
    assert auctions.results() == [("50.000", "80.00"), ("10.000", "40.00")]
    assert auctions.annexes("provider")[1:] == [("CORRECTED", [("20.000", "80.00")])]
    # (30 × 60 + 20 × 80) / 50
    assert market.rival.nodes("capacityAuctions", "needs(first: 1) { nodes { meanPrice } }") == [
        {"needs": {"nodes": [{"meanPrice": "68.000000"}]}}
    ]
    assert auctions.annexes("rival")[1:] == [("CORRECTED", [("-20.000", "50.00")])]
    assert (auctions.held("provider"), auctions.held("rival")) == (["50.000", "10.000"], [])
    assert market.rival.nodes("capacityOffers(withSuperseded: true)", "award { mw }") == [{"award": None}]
    result = market.provider.get(f'capacityResultDocument(auctionId: "{auctions.id}") {{ text }}')["text"]
    assert result.count("capacity_offer_") == 3


def test_under_a_marginal_price_a_correction_reprices_the_awards_that_stay(market):
    with market.under("anre-127-2021") as earlier:
        auctions = Auctions(earlier)
        auctions.announce(block(50))
        auctions.offer(offer(30, 60), offer(25, 80))
        auctions.offer(offer(20, 50), who="rival")
        auctions.clear()
        dispute = contest(market.provider, auctionId=auctions.id)
        answer(market.tso, "Accept", dispute, excludedOfferIds=[rivals_offer(market)])
        assert auctions.annexes("provider")[1:] == [
            ("CORRECTED", [("-30.000", "60.00"), ("30.000", "80.00"), ("20.000", "80.00")])
        ]


def test_a_result_can_be_corrected_after_a_further_round_is_announced(market):
    auctions = Auctions(market)
    auctions.announce(block(50))
    auctions.offer(offer(20, 50), who="rival")
    auctions.clear()
    dispute = contest(market.provider, auctionId=auctions.id)
    market.tso.do("capacityRoundAnnounce", auctionId=auctions.id, gateClosesAt="2025-07-09T12:00Z")
    refused = market.refuses(answer, market.tso, "Accept", dispute, excludedOfferIds=["capacity_offer_1"])
    assert refused.faults == [("NOT_FOUND", "excludedOfferIds.0")]
    answer(market.tso, "Accept", dispute, excludedOfferIds=[rivals_offer(market)])
    assert auctions.held("rival") == []


def test_a_corrected_result_gives_no_one_more_than_it_is_qualified_for(market, auctions):
    auctions.clear()
    dispute, excluded = contest(market.provider, auctionId=auctions.id), rivals_offer(market)
    auctions.announce(block(70), gate="2025-07-09T08:00Z")
    auctions.offer(offer(70, 90))
    auctions.clear("2025-07-09T08:00Z")
    refused = market.refuses(answer, market.tso, "Accept", dispute, excludedOfferIds=[excluded])
    assert "more than it is qualified for" in refused.message


def test_accepting_issues_a_corrected_confirmation_of_capacity(market, auctions):
    auctions.clear()
    market.submit(bid(auctions.units["provider"], START, "30", "100", currency="EUR"))
    missing = {"product": "MFRR", "direction": "UP", "start": START}
    market.at("2025-07-11T07:00Z").tso.do(
        "capacityUnavailabilityRecord",
        providerId="org_1",
        intervals=[missing | {"mw": "12"}],
        reason="Tripped.",
    )
    market.tso.do("confirmationsIssue", day="2025-07-10")
    document = {"capacityConfirmationId": market.provider.nodes("capacityConfirmations", "id")[0]["id"]}
    # Issued on a Friday.
    refused = refusal(contest, market.at("2025-07-14T21:00Z").provider, **document)
    assert refused.codes == ["CAPACITY_CONFIRMATION_CONTESTED_TOO_LATE"]
    dispute = contest(market.at("2025-07-14T21:00Z", microseconds=-1).provider, "id answerBy", **document)
    assert dispute["answerBy"] == "2025-07-15T21:00Z"

    assert "would stay the same" in market.refuses(answer, market.tso, "Accept", dispute).message
    refused = market.refuses(
        answer, market.tso, "Accept", dispute, unavailableCapacity=[missing | {"mw": "31"}]
    )
    assert refused.faults == [("INVALID", "unavailableCapacity.0.mw")]
    selection = "capacityConfirmation { acceptance } correctedCapacityConfirmation { lines(first: 1) { nodes { realisedMw } } }"
    assert answer(market.tso, "Accept", dispute, selection, unavailableCapacity=[missing | {"mw": "2"}]) == {
        "capacityConfirmation": {"acceptance": "SUPERSEDED"},
        "correctedCapacityConfirmation": {"lines": {"nodes": [{"realisedMw": "28.000"}]}},
    }
