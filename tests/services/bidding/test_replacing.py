"""Replacing a unit's day, and withdrawing bids in bulk."""

import pytest

from tests.support.market import UNDER_124, UNDER_231, bid, shifted
from tests.support.samples.documents import document, series
from tests.support.topics import capacity

NOON, NEXT_DAY = shifted(UNDER_231, hours=2), shifted(UNDER_231, days=1)
DAY = {"since": "2024-06-11T21:00Z", "until": "2024-06-12T21:00Z"}
TOLD = "errors { code field message } warnings { code message } receipt { id count withdrawnBidCount }"


@pytest.fixture
def unit(market):
    return market.ready_unit()


def send(market, *bids, **further):
    return market.provider.answer("bidsSubmit", TOLD, bids=list(bids), **further)


def replace(market, *bids, extent="UNIT_DAY"):
    return send(market, *bids, replace=extent)


def withdraw(market, **input):
    return market.provider.answer("bidsWithdraw", TOLD, **input)


def outcome(answer):
    """The bids counted and withdrawn, and the warnings."""
    assert answer["errors"] == []
    receipt = answer["receipt"]
    return receipt["count"], receipt["withdrawnBidCount"], [each["code"] for each in answer["warnings"]]


def prices(market, who="provider"):
    """Of the bids that can be activated."""
    found = getattr(market, who).nodes("bids", "mw price")
    return sorted(int(float(each["price"])) for each in found if float(each["mw"]))


def test_bids_with_no_reference_are_added_with_a_warning_where_others_stand(market, unit):
    assert outcome(send(market, bid(unit, UNDER_231, price="1", reference="a"))) == (1, 0, [])
    elsewhere = bid(unit, NOON, price="2"), bid(unit, UNDER_231, price="3", product="RR")
    assert outcome(send(market, *elsewhere)) == (2, 0, [])
    assert outcome(send(market, bid(unit, UNDER_231, price="4"))) == (1, 0, ["OVERLAPS_STANDING_BIDS"])
    assert outcome(send(market, bid(unit, UNDER_231, price="5", reference="a"))) == (1, 0, [])
    assert prices(market) == [2, 3, 4, 5]


def test_only_the_corrected_file_is_activated(market, unit):
    for price in (50, 500):
        text = f"unit,start,product,direction,mw,price,currency\nU1,{UNDER_231},mFRR,up,100,{price},RON\n"
        market.provider.do("bidTableSubmit", file={"name": "b.csv", "text": text}, replace="UNIT_DAY")
    market.activate(UNDER_231, "200")
    assert market.provider.nodes("transactions", "mw price") == [{"mw": "100.000", "price": "500.00"}]


@pytest.mark.parametrize(
    ("extent", "withdrawn", "warnings", "left"),
    [("UNIT_DAY", 2, ["OTHER_PRODUCTS_WITHDRAWN"], [4, 5, 7, 8]), ("PRODUCT_DAY", 1, [], [3, 4, 5, 7, 8])],
)
def test_a_replacement_takes_its_units_day_and_nothing_else(market, unit, extent, withdrawn, warnings, left):
    other, rivals = market.ready_unit(code="U2"), market.ready_unit("rival")
    market.submit(
        bid(unit, UNDER_231, price="1", reference="a"),
        bid(unit, NOON, price="2", direction="DOWN"),
        bid(unit, NOON, price="3", product="RR"),
        bid(unit, NEXT_DAY, price="4"),
        bid(other, NOON, price="5"),
    )
    market.submit(bid(rivals, NOON, price="6"), who="rival")
    new = bid(unit, UNDER_231, price="7", reference="a"), bid(unit, NOON, price="8")
    assert outcome(replace(market, *new, extent=extent)) == (2, withdrawn, warnings)
    assert (prices(market), prices(market, "rival")) == (left, [6])


def test_a_day_in_cet_replaces_neither_the_hour_before_it_nor_the_day_after(market, unit):
    first, last = "2024-06-12T22:00Z", "2024-06-13T21:45Z"
    starts = (shifted(first, minutes=-15), first, last, shifted(last, minutes=15))
    send(market, *(bid(unit, start, price=str(price)) for price, start in enumerate(starts, 1)))
    answer = replace(market, bid(unit, first, price="20"), bid(unit, last, price="30"))
    assert outcome(answer) == (2, 2, ["CET_DAY_REPLACED"])
    assert prices(market) == [1, 4, 20, 30]


def test_a_replacement_may_list_the_intervals_in_which_it_offers_nothing(market, unit):
    send(market, bid(unit, UNDER_231, price="1"), bid(unit, NOON, price="2"))
    assert outcome(replace(market, bid(unit, UNDER_231, mw="0"), bid(unit, NOON, price="3"))) == (2, 2, [])
    assert prices(market) == [3]
    assert replace(market, bid(unit, NOON), bid("unit_99", NOON, mw="0"))["errors"][0]["code"] == "NOT_FOUND"
    assert replace(market, bid(unit, NOON, mw="0"))["errors"] == []
    assert prices(market) == []


def test_a_refused_replacement_withdraws_nothing(market, unit):
    market.submit(bid(unit, UNDER_231))
    new = bid(unit, NOON), bid(unit, NOON, price="1.001")
    assert market.refuses(market.submit, *new, replace="UNIT_DAY").faults == [("INVALID", "bids.1.price")]
    rivals = bid(market.ready_unit("rival"), NOON)
    assert market.refuses(market.submit, rivals, replace="UNIT_DAY").codes == ["NOT_FOUND"]


def test_bids_behind_a_closed_gate_can_be_repeated_but_not_changed(market, unit):
    morning, noon = bid(unit, UNDER_231, price="1"), bid(unit, NOON, price="2")
    market.submit(morning, noon)
    market.at(UNDER_231, minutes=-20)
    assert outcome(replace(market, morning, noon | {"price": "3"})) == (2, 1, [])
    changed = market.refuses(market.submit, morning, noon, morning | {"price": "9"}, replace="UNIT_DAY")
    assert changed.faults == [("GATE_CLOSED", "bids.2.start")]
    assert outcome(replace(market, noon | {"price": "4"})) == (1, 1, ["BIDS_LEFT_STANDING"])
    assert prices(market) == [1, 4]
    assert outcome(replace(market, morning)) == (1, 1, [])
    assert market.refuses(market.submit, morning, replace="UNIT_DAY").codes == ["CONFLICT"]


def test_a_bid_that_the_auction_took_stays_and_gets_no_copy(market, unit):
    taken, later = (bid(unit, shifted(UNDER_124, hours=each), product="RR") for each in (0, 3))
    market.at(UNDER_124, days=-1).rate("2024-07-09", "5")
    market.submit(taken, later | {"price": "2"})
    needs = [{"id": "n", "quarter": 1, "direction": "UP", "mw": "10"}]
    market.at(UNDER_124, minutes=-45).tso.do("rrZoneSubmit", start=UNDER_124, needs=needs)
    market.at(UNDER_124, minutes=-35).tso.do("rrAuctionRun", start=UNDER_124)
    # Received while its gate was open.
    market.at(UNDER_124, minutes=-51)
    refused = market.refuses(market.submit, taken | {"price": "600"}, replace="UNIT_DAY")
    assert refused.message == "The RR auction has taken this bid, so it cannot change."
    assert outcome(replace(market, later | {"price": "3"})) == (1, 1, ["BIDS_LEFT_STANDING"])
    assert prices(market) == [3, 500]


def test_a_document_that_replaces_the_day_can_move_a_bid(market, unit):
    for revision, start in enumerate([UNDER_231, NOON], 1):
        file = {"name": "b.xml", "text": document(series("a", start), revision=revision)}
        market.provider.do("bidDocumentSubmit", file=file, replace="UNIT_DAY")
    assert market.provider.nodes("bids", "start mw") == [
        {"start": NOON, "mw": "10.000"},
        {"start": UNDER_231, "mw": "0.000"},
    ]


def test_a_dry_run_gives_the_warnings_and_withdraws_nothing(market, unit):
    market.submit(bid(unit, UNDER_231, price="1", product="RR"))
    query = "query ($input: BidsCheckInput!) { bidsCheck(input: $input) { valid warnings { code } } }"
    answer = market.provider.query(query, input={"bids": [bid(unit, NOON)], "replace": "UNIT_DAY"})
    assert answer["bidsCheck"] == {"valid": True, "warnings": [{"code": "OTHER_PRODUCTS_WITHDRAWN"}]}
    assert prices(market) == [1]


def test_of_two_requests_about_a_day_the_later_wins_whichever_is_stored_first(market, unit):
    now = market.portal.clock().isoformat()
    replace(market.at(now, seconds=2), bid(unit, NOON, price="2"))
    market.at(now, seconds=1)
    assert market.refuses(market.submit, bid(unit, UNDER_231, price="1")).codes == ["CONFLICT"]
    market.submit(bid(unit, NEXT_DAY, price="3"))
    market.at(now, seconds=4).submit(bid(unit, UNDER_231, price="4"))
    replace(market.at(now, seconds=3), bid(unit, NOON, price="5"))
    assert prices(market) == [3, 4, 5]


def test_a_bid_that_met_its_gate_is_not_overtaken_by_a_withdrawal_that_missed_it(market, unit):
    market.submit(bid(unit, NOON, price="1"))
    withdraw(market.at(UNDER_231, minutes=-50), **DAY)
    market.at(UNDER_231, minutes=-50, seconds=-1).submit(bid(unit, UNDER_231, price="2"))
    assert market.refuses(market.submit, bid(unit, NOON, price="3")).codes == ["CONFLICT"]
    assert prices(market) == [2]


def test_bids_are_withdrawn_by_unit_product_direction_period_or_receipt(market, unit):
    other = market.ready_unit(code="U2")
    market.submit(
        bid(other, NOON, price="1"),
        bid(unit, NOON, price="2", product="RR"),
        bid(unit, NOON, price="3", direction="DOWN"),
        bid(unit, UNDER_231, price="4"),
        bid(unit, NOON, price="5"),
    )
    wrong_day = market.submit(bid(unit, NEXT_DAY, price="6"), bid(unit, NOON, price="7", direction="DOWN"))
    for input, left in [
        ({"receiptId": wrong_day["id"]}, [1, 2, 3, 4, 5]),
        (DAY | {"unitId": other}, [2, 3, 4, 5]),
        (DAY | {"product": "RR"}, [3, 4, 5]),
        (DAY | {"direction": "DOWN"}, [4, 5]),
        (DAY | {"until": NOON}, [5]),
    ]:
        count = len(prices(market)) - len(left)
        assert (outcome(withdraw(market, **input)), prices(market)) == ((count, count, []), left)
    events = market.provider.nodes("events(first: 200)", "kind")
    assert events.count({"kind": "bids.withdrawn"}) == 5


def test_a_withdrawal_leaves_what_is_behind_a_gate_and_is_refused_if_that_is_all(market, unit):
    market.submit(bid(unit, UNDER_231, price="1"), bid(unit, NOON, price="2"))
    answer = withdraw(market.at(UNDER_231, minutes=-20), **DAY)
    assert (outcome(answer), prices(market)) == ((1, 1, ["BIDS_LEFT_STANDING"]), [1])
    assert market.refuses(market.provider.do, "bidsWithdraw", **DAY).codes == ["CONFLICT"]


def test_a_withdrawal_of_nothing_or_of_anothers_bids_is_refused(market, unit):
    rivals = market.ready_unit("rival")
    receipt = market.submit(bid(rivals, NOON), who="rival")["id"]
    for input, fault in [
        (DAY, ("NOT_FOUND", None)),
        (DAY | {"unitId": rivals}, ("NOT_FOUND", "unitId")),
        ({"receiptId": receipt}, ("NOT_FOUND", "receiptId")),
        ({"unitId": unit}, ("INVALID", "since")),
        ({"since": NOON, "until": NOON}, ("INVALID", "until")),
    ]:
        assert market.refuses(market.provider.do, "bidsWithdraw", **input).faults == [fault]


def test_links_and_ties_that_lose_a_bid_are_warned_of(market, unit):
    second = shifted(UNDER_124, minutes=15)
    market.at(UNDER_124, days=-1).submit(
        bid(unit, UNDER_124, reference="a"),
        bid(unit, second, links=[{"reference": "a", "condition": "UNAVAILABLE_IF_ACTIVATED"}]),
        *(bid(unit, start, product="RR") for start in (UNDER_124, second)),
    )
    tied = [each["id"] for each in market.provider.nodes("bids(product: RR)", "id")]
    market.provider.do("rrBidsTie", start=UNDER_124, kind="LINKED", bidIds=tied)
    answer = withdraw(market, since=UNDER_124, until=second)
    assert outcome(answer) == (2, 2, ["LINKED_BID_WITHDRAWN", "TIE_ENDED"])


def test_capacity_that_loses_its_bids_is_warned_of(market):
    auctions = capacity.Auctions(market, providers=("provider",))
    auctions.announce(capacity.block(50))
    auctions.offer(capacity.offer(30, 40))
    auctions.clear()
    unit = auctions.units["provider"]
    market.submit(bid(unit, capacity.START, "30"))
    assert outcome(replace(market, bid(unit, capacity.START, "35"))) == (1, 1, [])
    (warning,) = replace(market, bid(unit, capacity.START, "18"))["warnings"]
    assert warning["code"] == "CAPACITY_NOT_COVERED"
    assert warning["message"].startswith("Up to 12 MW of the mFRR capacity")
