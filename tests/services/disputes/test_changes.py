"""A change reaches all that rests on it: confirmations, notes, invoices and their interest."""

import pytest

from portal.services.settlement import jobs, runs
from portal.services.settlement.jobs import run_settlements
from portal.services.sweep import sweep
from tests.support.market import ORDER_231, UNDER_124, UNDER_231, bid, reading, shifted
from tests.support.remembering import remembered
from tests.support.topics.capacity import START, Auctions, block, offer
from tests.support.topics.dispatch import characterise, notify, tso_asks
from tests.support.topics.disputes import answer, contest, missed
from tests.support.topics.drafts import amending, published
from tests.support.topics.invoices import invoice, pay, rows

DAY = UNDER_124[:10]
# A Thursday. Its notes are invoiced on Friday, to be paid by Tuesday 13 August.
SETTLED = "2024-08-01T07:00Z"


@remembered
def deliver(market, price="2000", currency="RON", mw="80"):
    """The provider bids 40 MW, which is 10 MWh, and the rival the same. The day is confirmed."""
    market.at(UNDER_124, days=-1)
    for who in ("provider", "rival"):
        own = bid(market.ready_unit(who), UNDER_124, "40", price, currency=currency)
        market.submit(own | ({"minMw": "0"} if who == "provider" else {}), who=who)
    market.activate(UNDER_124, mw)
    market.at(UNDER_124, days=1).tso.do("confirmationsIssue", day=DAY)


def first(client, field):
    return client.nodes(field, "id")[0]["id"]


def receivable(client):
    return client.nodes("notes", "totals { receivable }")[-1]["totals"]["receivable"]


def stale(client, field="notes", selection="figure"):
    found = client.nodes(field, f"stale {{ {selection} }}")
    return [tuple(mark.values()) for each in found for mark in each["stale"]]


def correct(market, **changes):
    own = first(market.provider, "transactions")
    market.tso.do("transactionCorrect", transactionId=own, reason="Misread.", **changes)


def interest(market):
    return [net for category, net in rows(market, "category net") if category == "LATE_INTEREST"]


@pytest.mark.parametrize("named", [["provider"], ["provider", "rival"]])
def test_a_marginal_price_corrected_in_one_dispute_is_paid_to_all(market, named):
    deliver(market, "200", "EUR")
    market.rate(DAY, "5")
    market.at(SETTLED).settle("2024-07")
    dispute = contest(market.provider, noteId=first(market.provider, "notes"))
    wrong = [first(getattr(market, who), "transactions") for who in named]
    answer(
        market.tso, "Accept", dispute, transactions=[{"transactionId": id, "price": "300"} for id in wrong]
    )
    assert receivable(market.provider) == receivable(market.rival) == "15000.00"
    assert market.rival.nodes("confirmations", "acceptance") == [{"acceptance": "CONTESTABLE"}]
    assert rows(market, "status", "settlements") == [("DONE",), ("DONE",)]
    assert stale(market.tso) == []


def test_a_run_names_a_working_days_missing_rate_and_the_rate_resettles(market):
    deliver(market, "100", "EUR")
    market.rate("2024-07-03", "4.9")
    (warning,) = market.at(SETTLED).settle("2024-07", "warnings { message }")["warnings"]
    assert "no rate of EUR for the working day 10 July 2024" in warning["message"]
    assert receivable(market.provider) == "4900.00"
    assert stale(market.provider, selection="figure provisional") == [("EXCHANGE_RATE", True)]

    market.rate(DAY, "5")
    assert run_settlements(market.portal) == 1
    assert receivable(market.provider) == receivable(market.rival) == "5000.00"
    assert market.tso.nodes("settlements", "warnings { code }")[-1] == {"warnings": []}
    assert stale(market.tso) == []
    market.rate(DAY, "5")
    assert run_settlements(market.portal) == 0


def test_a_transaction_corrected_months_later_is_confirmed_again_and_its_note_is_late(market):
    deliver(market)
    market.at(SETTLED).settle("2024-07")
    note = first(market.provider, "notes")
    correct(market.at("2024-11-05T08:00Z"), mw="32")
    # Ten working days from the note, with 15 August a holiday.
    due_by = "2024-08-16T21:00Z"
    assert stale(market.provider, "confirmations") == [("TRANSACTION",)]
    assert stale(market.provider, selection="figure firstDay dueBy") == [("TRANSACTION", DAY, due_by)]
    assert stale(market.rival) == stale(market.rival, "confirmations") == []
    assert missed(market.regulator, "OWN_CORRECTION") == [(note, due_by, None)]

    run_settlements(market.portal)
    assert receivable(market.provider) == "16000.00"
    assert stale(market.tso) == stale(market.tso, "confirmations") == []
    assert missed(market.regulator, "OWN_CORRECTION") == [(note, due_by, "2024-11-05T08:00Z")]
    assert contest(market.provider, confirmationId=first(market.provider, "confirmations"))


def hold_capacity(market):
    """40 MW for a quarter of an hour at 100 lei, all bid. The day is confirmed, and the month settled."""
    auctions = Auctions(market, providers=("provider",))
    auctions.announce(block(40))
    auctions.offer(offer(40, 100))
    auctions.clear()
    market.submit(bid(auctions.units["provider"], START, "40"))
    market.at(START, days=1).tso.do("confirmationsIssue", day=START[:10])
    market.at("2025-08-01T07:00Z").settle("2025-07")


def test_unavailability_recorded_weeks_later_is_confirmed_again_and_its_note_is_late(market):
    hold_capacity(market)
    market.at("2025-08-25T07:00Z").tso.do(
        "capacityUnavailabilityRecord",
        providerId=market.id_of("provider"),
        intervals=[block(10, product="MFRR")],
        reason="Tripped.",
    )
    assert stale(market.provider, "capacityConfirmations") == stale(market.provider) == [("UNAVAILABILITY",)]
    sweep(market.portal)
    assert market.provider.nodes("capacityConfirmations", "acceptance lines { nodes { realisedMw } }") == [
        {"acceptance": "CONTESTABLE", "lines": {"nodes": [{"realisedMw": "30.000"}]}}
    ]
    run_settlements(market.portal)
    assert receivable(market.provider) == "750.00"
    assert missed(market.regulator, "OWN_CORRECTION", "dueBy") == [("2025-08-18T21:00Z",)]


def test_unapproved_metering_shows_as_stale_and_waits_for_its_approval(market):
    unit = market.short_delivery()
    market.settle("2024-06")
    market.meter(unit, UNDER_231, "50", "58")
    assert stale(market.tso) == []
    market.meter(unit, UNDER_231, "50", "60")
    marks = [("METERING", True, None)]
    assert stale(market.provider, selection="figure provisional dueBy") == marks
    assert stale(market.tso, selection="figure provisional dueBy") == marks
    assert run_settlements(market.portal) == 0
    market.tso.do("meteringSubmit", readings=[reading(unit, UNDER_231, "50", "60")], approved=True)
    run_settlements(market.portal)
    assert (receivable(market.rival), stale(market.tso)) == ("600.00", [])
    assert receivable(market.provider) == "6000.00"


def test_metering_that_arrives_during_a_run_leaves_the_new_note_stale(market, monkeypatch):
    unit = market.short_delivery()
    market.settle("2024-06")
    market.price(UNDER_231, "800", "800")

    def work_out(*arguments):
        steps = runs.work_out(*arguments)
        market.meter(unit, UNDER_231, "50", "60")
        return steps

    monkeypatch.setattr(jobs, "work_out", work_out)
    run_settlements(market.portal)
    assert market.provider.nodes("notes", "version stale { figure }") == [
        {"version": 2, "stale": [{"figure": "METERING"}]}
    ]


def test_a_corrected_initial_price_resettles_and_only_a_note_that_changes_is_late(market):
    market.short_delivery()
    market.settle("2024-06")
    note = first(market.provider, "notes")
    market.at("2024-09-02T07:00Z").price(UNDER_231, "800", "800")
    run_settlements(market.portal)
    # 2 MWh at 0.1 × (800 + 250).
    penalty = market.provider.nodes("notes", "totals { partialDeliveryPenalty }")
    assert penalty == [{"totals": {"partialDeliveryPenalty": "210.00"}}]
    assert missed(market.regulator, "OWN_CORRECTION", "subject") == [(note,)]
    # The issuer can still give its reason, once.
    correction = market.tso.do("noteCorrect", noteId=note, reason="A wrong price.")
    assert missed(market.regulator, "OWN_CORRECTION", "subject") == [(correction["id"],)]
    assert market.refuses(market.tso.do, "noteCorrect", noteId=note, reason="Again.").codes == ["CONFLICT"]


def test_a_changed_day_ahead_price_resettles_the_markets_month_and_every_operators(market):
    def publish(price):
        hour = {"start": UNDER_124, "end": shifted(UNDER_124, hours=1), "currency": "RON"}
        market.tso.do("dayAheadPricesSubmit", prices=[hour | {"price": price}])
        return run_settlements(market.portal)

    market.at(SETTLED).settle("2024-07")
    market.distributor.do("monthSettle", month="2024-07")
    assert [publish("48"), publish("48"), publish("480")] == [2, 0, 2]


@pytest.mark.parametrize("document", ["noteId", "confirmationId"])
def test_a_dispute_won_on_a_document_that_carries_no_money_bears_interest(market, document):
    deliver(market)
    if document == "confirmationId":
        dispute = contest(market.provider, confirmationId=first(market.provider, "confirmations"))
    market.at(SETTLED).tso.do("monthSettle", month="2024-07")
    if document == "noteId":
        dispute = contest(market.provider, noteId=first(market.provider, "notes"))
    sweep(market.at(SETTLED, days=1).portal)

    correction = {"transactionId": first(market.provider, "transactions"), "price": "12000"}
    answer(market.at("2024-11-14T08:00Z").tso, "Accept", dispute, transactions=[correction])
    run_settlements(market.portal)
    sweep(market.at("2024-11-15T08:00Z").portal)
    added, total = rows(market, "id total", who="provider")[-1]
    assert total == "119000.00"
    # From 14 August to 17 November are 96 days, at 0.01%.
    pay(market, added, total, "2024-11-18")
    assert interest(market) == ["1142.40"]
    assert missed(market.regulator, "OWN_CORRECTION") == []


@pytest.mark.parametrize(("left", "credited"), [([], "-11.90"), (["receivable 2500"], "-8.92")])
def test_interest_is_credited_with_the_amount_that_bore_it(market, left, credited):
    (original,) = invoice(market, "2024-08-01", "receivable 10000", month="2024-07")
    # 11,900 for the ten days from 14 August. A quarter of that bears 2.98.
    pay(market, original, "11900", "2024-08-24")
    invoice(market, "2024-09-02", *left, month="2024-07")
    assert interest(market) == ["11.90", credited]


def test_capacity_paid_late_bears_interest_from_the_first_day_though_it_is_a_sunday(market):
    # Invoiced on Monday 11 August, and due on Saturday 16. Sunday 17 is the first of 40 days.
    (original,) = invoice(market, "2025-08-08", "receivable 10000", month="2025-07", subject="capacity")
    pay(market, original, "12100", "2025-09-26")
    assert interest(market) == ["48.40"]


def test_a_dispute_adds_an_omitted_transaction(market):
    deliver(market, mw="60")
    (taken,) = market.provider.nodes("transactions", "mw")
    dispute = contest(market.provider, confirmationId=first(market.provider, "confirmations"))
    market.at(SETTLED).settle("2024-07")
    omitted = {"bidId": first(market.provider, "bids"), "mw": str(40 - float(taken["mw"]))}
    refused = market.refuses(
        answer, market.tso, "Accept", dispute, omittedTransactions=[omitted | {"mw": "40"}]
    )
    assert refused.faults == [("INVALID", "omittedTransactions.0.mw")]
    selection = "correctedConfirmation { lines { totalCount } }"
    accepted = answer(market.tso, "Accept", dispute, selection, omittedTransactions=[omitted])
    assert accepted["correctedConfirmation"]["lines"]["totalCount"] == 2
    run_settlements(market.portal)
    assert receivable(market.provider) == "20000.00"


def test_an_omitted_transaction_sets_the_price_for_all_and_gets_a_first_confirmation(market):
    market.at(UNDER_124, days=-1)
    market.submit(bid(market.ready_unit(), UNDER_124, "40", "600"))
    market.submit(bid(market.ready_unit("rival"), UNDER_124, "40", "500"), who="rival")
    market.activate(UNDER_124, "40")
    omitted = {"bidId": first(market.provider, "bids"), "mw": "20", "reason": "Ordered by telephone."}
    assert market.refuses(market.tso.do, "transactionAdd", **omitted).faults == [("CONFLICT", "bidId")]
    market.at(UNDER_124, days=1).tso.do("confirmationsIssue", day=DAY)
    assert market.tso.do("transactionAdd", "mwh price", **omitted) == {"mwh": "5.000", "price": "600.00"}
    assert stale(market.rival, "confirmations") == [("TRANSACTION",)]
    sweep(market.portal)
    confirmed = market.tso.nodes("confirmations", "lines { nodes { transaction { price } } }")
    assert confirmed == [{"lines": {"nodes": [{"transaction": {"price": "600.00"}}]}}] * 2
    assert market.provider.nodes("dispatchOrders", "id") == []


def test_an_omitted_transaction_cannot_take_a_unit_past_what_it_declared(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.submit(bid(unit, UNDER_124, "40", "600"))
    outage = {"unitId": unit, "start": UNDER_124, "availableMw": "15", "reason": "A trip."}
    market.provider.do("declarationsSubmit", declarations=[outage | {"dispatcherRequest": "1"}])
    omitted = {"bidId": first(market.provider, "bids"), "reason": "Ordered by telephone."}
    refused = market.at(UNDER_124, days=1).refuses(market.tso.do, "transactionAdd", mw="20", **omitted)
    assert refused.faults == [("CONFLICT", "mw")]
    assert "5 MW past its limits" in refused.message
    assert market.tso.do("transactionAdd", "mwh", mw="15", **omitted) == {"mwh": "3.750"}


def test_after_a_swap_to_hours_an_omitted_transaction_is_for_an_hour(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.submit(*(bid(unit, shifted(UNDER_124, minutes=each), "40") for each in (0, 15)))
    market.start_early(DAY, published(market.regulator, amending("interval_minutes: {value: 60}")))
    on_the_hour, later = (each["id"] for each in market.provider.nodes("bids", "id"))
    omitted = {"mw": "8", "reason": "Ordered by telephone."}
    refused = market.at(UNDER_124, days=1).refuses(market.tso.do, "transactionAdd", bidId=later, **omitted)
    assert refused.faults == [("CONFLICT", "bidId")]
    assert market.tso.do("transactionAdd", "mwh", bidId=on_the_hour, **omitted) == {"mwh": "8.000"}


def test_a_month_settled_with_no_parts_has_its_notes_in_the_order_of_the_text(market):
    deliver(market)
    market.at(SETTLED).tso.do("monthSettle", month="2024-07")
    assert rows(market, "kind", "notes", "provider") == [("REGULARISATION",), ("INFORMATION",)]
    sweep(market.at(SETTLED, days=1).portal)
    assert rows(market, "net note { kind }", who="provider") == [("20000.00", {"kind": "INFORMATION"})]


def test_a_swap_in_mid_month_leaves_earlier_lines_their_own_time_to_contest(market):
    deliver(market)
    market.start_early("2024-07-20", ORDER_231)
    market.at(SETTLED).settle("2024-07")
    # Three working days under order 127, where order 231 gives one.
    (note,) = market.provider.nodes("notes", "id contestBy edition { id }")
    assert (note["contestBy"], note["edition"]["id"]) == ("2024-08-06T21:00Z", ORDER_231)
    late = market.at(note["contestBy"]).refuses(contest, market.provider, noteId=note["id"])
    assert late.codes == ["NOTE_CONTESTED_TOO_LATE"]
    assert contest(market.at(note["contestBy"], seconds=-1).provider, noteId=note["id"])


def test_a_compensation_follows_a_corrected_day_ahead_price_and_its_rate(market):
    def publish(price, currency):
        hour = {"start": UNDER_124, "end": shifted(UNDER_124, hours=1)}
        market.tso.do("dayAheadPricesSubmit", prices=[hour | {"price": price, "currency": currency}])

    def resettled():
        run_settlements(market.portal)
        (confirmed,) = market.provider.nodes("confirmations", "lines { nodes { transaction { price } } }")
        return confirmed["lines"]["nodes"][0]["transaction"]["price"], receivable(market.provider)

    unit = market.at(UNDER_124, hours=-12).ready_unit()
    notify(market, unit, UNDER_124, "10")
    publish("48", "RON")
    tso_asks(market, "outsideMarketActivate", UNDER_124, "40", purpose="BALANCING", reason="No bids.")
    market.at(UNDER_124, days=1).tso.do("confirmationsIssue", day=DAY)
    market.rate(DAY, "5")
    market.at(SETTLED).settle("2024-07")
    assert resettled() == ("48.00", "480.00")
    # Costs that are entered later do not count.
    characterise(market, unit, fuelCost="900")
    publish("96", "EUR")
    assert resettled() == ("480.00", "4800.00")
    market.rate(DAY, "4")
    assert resettled() == ("384.00", "3840.00")
    correct(market, price="400")
    publish("100", "RON")
    assert resettled() == ("400.00", "4000.00")


def test_a_party_designated_for_past_days_resettles_their_months(market):
    def designate(day):
        terms = {"partyId": market.id_of("balance_party"), "kind": "TRANSFER_AGENT"}
        market.tso.do("balancePartyDesignate", firstDay=day, **terms)
        return run_settlements(market.portal)

    market.at(SETTLED).settle("2024-07")
    assert [designate("2024-08-01"), designate("2024-07-31"), designate("2001-01-01")] == [0, 1, 1]
