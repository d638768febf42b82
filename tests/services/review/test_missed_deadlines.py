from tests.support.api import refusal
from tests.support.market import UNDER_231, bid, shifted
from tests.support.topics.capacity import TRANSFER_BY, Auctions, block, offer
from tests.support.topics.disputes import Notes, answer, contest, missed

CONFIRM_BY = "2024-06-13T21:00Z"


def trade(market):
    market.submit(bid(market.ready_unit(products=["MFRR"]), UNDER_231))
    market.activate(UNDER_231, "10")


def test_a_days_confirmations_are_outstanding_and_then_late(market):
    trade(market)
    assert missed(market.at(CONFIRM_BY, microseconds=-1).regulator, "CONFIRMATIONS") == []
    assert missed(market.at(CONFIRM_BY).regulator, "CONFIRMATIONS") == [("2024-06-12", CONFIRM_BY, None)]
    market.tso.do("confirmationsIssue", day="2024-06-12")
    assert missed(market.regulator, "CONFIRMATIONS") == [("2024-06-12", CONFIRM_BY, CONFIRM_BY)]


def test_a_correction_does_not_make_a_timely_confirmation_late(market):
    trade(market)
    market.at(CONFIRM_BY, microseconds=-1).tso.do("confirmationsIssue", day="2024-06-12")
    market.at("2024-07-01T07:00Z").tso.do("confirmationsIssue", day="2024-06-12")
    assert missed(market.regulator, "CONFIRMATIONS") == []


def test_days_that_were_missed_are_found_among_days_confirmed_in_time_and_days_with_no_trade(market):
    unit = market.ready_unit(products=["MFRR"])
    for days in (0, 1, 2, 3, 4, 7, 8):
        start = shifted(UNDER_231, days=days)
        market.at(start, days=-1).submit(bid(unit, start))
        market.activate(start, "10")
        if days in (0, 2, 3, 8):
            market.at(start, days=1).tso.do("confirmationsIssue", day=start[:10])
    market.at("2024-06-28T07:00Z").tso.do("confirmationsIssue", day="2024-06-16")
    assert missed(market.regulator, "CONFIRMATIONS", "subject metAt") == [
        ("2024-06-13", None),
        ("2024-06-16", "2024-06-28T07:00Z"),
        ("2024-06-19", None),
    ]


def test_a_note_is_missed_two_working_days_after_the_metering(market):
    market.short_delivery()
    assert missed(market.at("2024-07-04T21:00Z", microseconds=-1).regulator, "NOTES") == []
    assert missed(market.at("2024-07-04T21:00Z").regulator, "NOTES") == [
        ("2024-06/energy/regularisation", "2024-07-04T21:00Z", None)
    ]


def test_capacity_that_is_not_confirmed_and_a_transfer_that_the_tso_let_lapse(market):
    auctions = Auctions(market)
    auctions.announce(block(40))
    auctions.offer(offer(40, 60))
    auctions.clear()
    accepted, _never_accepted = auctions.propose(block(5)), auctions.propose(block(6))
    auctions.step("rival", "Accept", accepted)
    assert missed(market.at(TRANSFER_BY, microseconds=-1).regulator, "TRANSFER_DECISION") == []
    assert missed(market.at(TRANSFER_BY).regulator, "TRANSFER_DECISION") == [(accepted, TRANSFER_BY, None)]

    due = "2025-07-11T21:00Z"
    assert missed(market.at(due, microseconds=-1).regulator, "CAPACITY_CONFIRMATION") == []
    assert missed(market.at(due).regulator, "CAPACITY_CONFIRMATION") == [("2025-07-10/org_1", due, None)]
    market.tso.do("confirmationsIssue", day="2025-07-10")
    assert missed(market.regulator, "CAPACITY_CONFIRMATION", "metAt") == [(due,)]


def test_the_regulator_gets_every_operators_and_an_operator_its_own(market, monkeypatch):
    market.short_delivery()
    note = Notes(market, monkeypatch).issue("2024-05", "2024-07-02T07:00Z")
    dispute = contest(market.balance_party, noteId=note["id"])
    answer(market.at("2024-07-11T07:00Z").settler, "Reject", dispute)

    def kinds(client, arguments="first: 50"):
        return [each["kind"] for each in client.nodes(f"missedDeadlines({arguments})", "kind")]

    assert kinds(market.regulator) == ["CONFIRMATIONS", "NOTES", "DISPUTE_ANSWER"]
    assert kinds(market.tso) == kinds(market.regulator, "outstanding: true") == ["CONFIRMATIONS", "NOTES"]
    assert kinds(market.settler) == kinds(market.regulator, 'operatorId: "org_6"') == ["DISPUTE_ANSWER"]
    assert kinds(market.distributor) == kinds(market.tso, 'operatorId: "org_6"') == []
    assert kinds(market.regulator, 'since: "2024-07-04", through: "2024-07-04"') == ["NOTES"]
    first = market.regulator.get(
        "missedDeadlines(first: 2) { totalCount pageInfo { hasNextPage endCursor } }"
    )
    assert (first["totalCount"], first["pageInfo"]["hasNextPage"]) == (3, True)
    assert kinds(market.regulator, f'after: "{first["pageInfo"]["endCursor"]}"') == ["DISPUTE_ANSWER"]
    assert "DISPUTE_ANSWER" in refusal(kinds, market.regulator, 'kind: "ANSWER"').message
    assert missed(market.regulator.speaking("ro"), "DISPUTE_ANSWER", "title party { name }") == [
        ("răspunsul la o contestație", {"name": "Balance SRL"})
    ]
