"""The whole journey over HTTP, against a running server."""

import re
from dataclasses import replace

import pytest

from tests.support.files import EXAMPLES
from tests.support.market import COMPANIES, UNDER_124, UNDER_231, Market, bid, reading
from tests.support.servers import serving

TOTALS = "totals { receivable payable partialDeliveryPenalty notificationPenalty }"
EXPLANATION = "explanation { value steps { formula filledIn rule { id citation } } inputs { name value } }"


@pytest.fixture
def live(portal):
    with serving(portal) as http:
        yield Market(portal, http)


def totals(receivable, payable="0.00", penalty="0.00"):
    return {
        "receivable": receivable,
        "payable": payable,
        "partialDeliveryPenalty": penalty,
        "notificationPenalty": "0.00",
    }


def sheets(client):
    found = client.nodes("sheets", "category balance entries { nodes { amount note { version } } }")
    return {
        sheet["category"]: (
            sheet["balance"],
            [(e["note"]["version"], e["amount"]) for e in sheet["entries"]["nodes"]],
        )
        for sheet in found
    }


def deliver_the_first_worked_example(market, start, mfrr_currency, mfrr_offer, mfrr_marginal):
    """mFRR up 10 MWh at 600 (550) and RR up 5 MWh at 500 (480). A rival's dearer bids set both prices."""
    market.at(start, days=-2)
    too_small = market.refuses(market.apply, product="AFRR", installedMw="4.9", reserve="0.5")
    assert too_small.codes == ["AFRR_UNIT_TOO_SMALL", "RESERVE_TOO_SMALL"]
    unit, rivals = market.ready_unit(), market.ready_unit("rival")

    market.at(start, hours=-3)
    receipt = market.submit(
        bid(unit, start, "40", mfrr_offer, currency=mfrr_currency),
        bid(unit, start, "20", "480", product="RR"),
        selection="number receivedAt count",
    )
    assert receipt == {"number": "R-00000001", "receivedAt": f"{start[:11]}04:00Z", "count": 2}
    market.submit(
        bid(rivals, start, "40", mfrr_marginal, currency=mfrr_currency),
        bid(rivals, start, "40", "500", product="RR"),
        who="rival",
    )
    market.activate(start, "44")
    market.activate(start, "24", product="RR")

    market.at(start, days=23)
    market.meter(unit, start, "50", "58")
    market.meter(rivals, start, "10", "12")
    market.price(start, "700", "700")
    return unit


def test_the_journey_under_order_231(live):
    unit = deliver_the_first_worked_example(live, UNDER_231, "RON", "550", "600")
    live.settle("2024-06")

    (note,) = live.provider.nodes("notes", f"id edition {{ id }} madeAvailableAt contestBy {TOTALS}")
    assert note["edition"] == live.anonymous.get('editionOn(day: "2024-06-30") { id }')
    assert note["totals"] == totals("4300.00", penalty="595.00")
    # Issued on a Friday, so the one working day is Monday.
    assert (note["madeAvailableAt"], note["contestBy"]) == ("2024-07-05T07:00Z", "2024-07-08T21:00Z")

    lines = live.provider.get(
        f'note(id: "{note["id"]}") {{ lines(kind: PARTIAL_DELIVERY_PENALTY) {{ nodes {{ id {EXPLANATION} }} }} }}'
    )
    (penalty,) = lines["lines"]["nodes"]
    steps = {step["rule"]["id"]: step for step in penalty["explanation"]["steps"]}
    assert penalty["explanation"]["value"] == "595.00"
    assert steps["partial_delivery_rate_up"]["filledIn"] == "0.1 * abs(700.00 + abs(700.00 - 550.00))"
    assert steps["partial_delivery_rate_up"]["rule"]["citation"] == "ANRE Order 231/2020, art. II"
    assert {"name": "metered_mwh", "value": "58.000"} in penalty["explanation"]["inputs"]

    dispute = live.provider.do(
        "disputeOpen",
        noteId=note["id"],
        lineId=penalty["id"],
        reason="The meter read 63.",
        claimedAmount="170",
    )
    accepted = live.tso.do(
        "disputeAccept",
        f"status correctedNote {{ version {TOTALS} }}",
        disputeId=dispute["id"],
        reason="So it did.",
        readings=[reading(unit, UNDER_231, "50", "63")],
    )

    # 13 MWh came: 5 at 500 and 8 at 600. The other 2 cost 85 each.
    assert accepted == {
        "status": "ACCEPTED",
        "correctedNote": {"version": 2, "totals": totals("7300.00", penalty="170.00")},
    }
    assert sheets(live.provider) == {
        "BALANCING": ("7300.00", [(1, "4300.00"), (2, "3000.00")]),
        "PARTIAL_DELIVERY_PENALTIES": ("-170.00", [(1, "-595.00"), (2, "425.00")]),
        "NOTIFICATION_IMBALANCES": ("0.00", []),
    }
    assert live.provider.get(f'note(id: "{note["id"]}") {{ {TOTALS} }}')["totals"] == note["totals"]


def test_the_journey_under_order_124(live):
    deliver_the_first_worked_example(live, UNDER_124, "EUR", "110", "120")
    assert live.refuses(live.settle, "2024-07").message == "There is no rate of EUR for 10 July 2024."
    live.rate("2024-07-10", "5")
    live.settle("2024-07")

    (note,) = live.provider.nodes(
        "notes",
        f"id edition {{ id }} contestBy {TOTALS} lines {{ nodes {{ id transaction {{ id }} {EXPLANATION} }} }}",
    )
    assert note["edition"] == live.anonymous.get('editionOn(day: "2024-07-31") { id }')
    # Paid on what was contracted, with no penalty, and three working days to contest.
    assert note["totals"] == totals("8500.00")
    assert note["contestBy"] == "2024-08-07T21:00Z"
    _, mfrr = note["lines"]["nodes"]
    steps = {step["rule"]["id"]: step for step in mfrr["explanation"]["steps"]}
    assert steps["paid_mwh"]["formula"] == "committed_mwh"
    assert steps["paid_mwh"]["rule"]["citation"] == "ANRE Order 127/2021, FSE, art. 90–91"
    assert steps["energy_price"]["filledIn"] == "120.00 * 5"

    live.at("2024-08-07T20:59Z")
    dispute = live.provider.do(
        "disputeOpen", noteId=note["id"], lineId=mfrr["id"], reason="The price was 121."
    )
    accepted = live.tso.do(
        "disputeAccept",
        f"correctedNote {{ {TOTALS} }}",
        disputeId=dispute["id"],
        reason="So it was.",
        transactions=[{"transactionId": mfrr["transaction"]["id"], "price": "121"}],
    )

    assert accepted["correctedNote"]["totals"] == totals("8550.00")
    assert sheets(live.provider)["BALANCING"] == ("8550.00", [(1, "8500.00"), (2, "50.00")])
    assert sheets(live.provider)["PARTIAL_DELIVERY_PENALTIES"] == ("0.00", [])


def test_a_published_bid_document_is_submitted_and_settled(live, shared_data):
    text = (shared_data / "bids" / "SN_Simple_ReserveBid_MarketDocument.xml").read_text()
    text = text.replace("9999909919920", COMPANIES["provider"].eic).replace("NOKG90901", "U1")
    text = re.sub(r"2021-09-(0[34])", r"2024-09-\1", text)
    live.at("2024-09-03T08:00Z").ready_unit()

    receipt = live.provider.do(
        "bidDocumentSubmit", "count documentId", file={"name": "bids.xml", "text": text}
    )
    assert receipt == {"count": 4, "documentId": "36247cbe-6a29-462d-8ef1-1695edbe0863"}
    live.activate("2024-09-04T09:00Z", "27", direction="DOWN")
    live.activate("2024-09-04T09:45Z", "20")
    live.at("2024-10-01T07:00Z").rate("2024-09-04", "4.9750")
    live.settle("2024-09")

    # Down 6.75 MWh × 5.39 × 4.975 = 181.0029…; up 5 MWh × 25.39 × 4.975 = 631.57625.
    assert live.provider.nodes("notes", TOTALS) == [{"totals": totals("631.58", payable="181.00")}]


def test_a_draft_changes_the_outcomes_of_a_server_with_no_change_to_python(portal, rules):
    draft = rules.choose(str(EXAMPLES / "draft.yaml"))
    with serving(replace(portal, rules=rules.pinned_to(draft))) as http:
        market = Market(portal, http)
        market.apply(code="SMALL", product="AFRR", installedMw="3", reserve="1")
        market.short_delivery()
        market.settle("2024-06")

        # 2 MWh at 0.2 × |700 + |700 − 550||.
        assert market.provider.nodes("notes", TOTALS) == [{"totals": totals("4800.00", penalty="340.00")}]
