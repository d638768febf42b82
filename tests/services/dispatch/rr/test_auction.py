import json

import pytest

from tests.support.commands import portal
from tests.support.market import UNDER_124 as START
from tests.support.market import bid, shifted
from tests.support.topics.dispatch import characterise, notify, reasons

RESULT = """id status eurRate case
    result { zones { zone quarter price netPositionMw exchangeAmount congestionRent totalAmount } needs { id shortfallMw } }
    transactions { nodes { start mw mwh price offerPrice currency } }"""
BORDER = {"fromZone": "HU", "toZone": "RO", "mw": "10"}


def order(id, mw, price=None, quarter=1, direction="UP", **further):
    return {"id": id, "quarter": quarter, "direction": direction, "mw": mw, "price": price} | further


class Hour:
    """Two providers offer 40 MW at 500 lei and 20 MW at 600 lei, and the euro is at 5."""

    def __init__(self, market):
        self.market = market.at(START, days=-1)
        self.unit, self.rivals = market.ready_unit(), market.ready_unit("rival")
        market.rate("2024-07-09", "5")
        self.offer("40", "500", reference="first")
        market.submit(bid(self.rivals, START, "20", "600", product="RR"), who="rival")

    def offer(self, mw, price, start=START, **further):
        return self.market.submit(bid(self.unit, start, mw, price, product="RR", **further))

    def send(self, minutes=-45, **input):
        return self.market.at(START, minutes=minutes).tso.do("rrZoneSubmit", **{"start": START} | input)

    def run(self, minutes=-35, **input):
        return self.market.at(START, minutes=minutes).tso.do(
            "rrAuctionRun", RESULT, **{"start": START} | input
        )

    def taken(self):
        return [(each["mw"], each["price"]) for each in self.run()["transactions"]["nodes"]]

    def with_imports(self):
        self.send(needs=[order("n", "60")], borders=[BORDER])
        self.send(zone="HU", bids=[order("h", "30", "80")])
        return self.run()


@pytest.fixture
def hour(market):
    return Hour(market)


def test_accepted_romanian_bids_become_transactions_in_lei_at_the_cross_zonal_price(hour):
    auction = hour.with_imports()
    assert auction["transactions"]["nodes"] == [
        {
            "start": START,
            "mw": "40.000",
            "mwh": "10.000",
            "price": "600.00",
            "offerPrice": "500.00",
            "currency": "RON",
        },
        {
            "start": START,
            "mw": "10.000",
            "mwh": "2.500",
            "price": "600.00",
            "offerPrice": "600.00",
            "currency": "RON",
        },
    ]
    # 2.5 MWh leave Hungary at 80 and reach Romania at 120.
    assert [list(each.values()) for each in auction["result"]["zones"][:2]] == [
        ["HU", 1, "80.00", "10.000", "200.00", "50.00", "250.00"],
        ["RO", 1, "120.00", "-10.000", "-300.00", "50.00", "-250.00"],
    ]


def test_all_get_the_last_bids_price_where_converting_it_twice_loses_a_ban(hour):
    # 500 lei are 97.59 euro, and those are 499.99 lei.
    hour.market.rate("2024-07-09", "5.1234")
    hour.offer("10", "450", reference="cheaper")
    hour.send(needs=[order("n", "30")])
    assert sorted(hour.taken()) == [("10.000", "500.00"), ("20.000", "500.00")]


def test_the_monthly_settlement_pays_them(hour, market):
    hour.with_imports()
    market.at("2024-08-02T07:00Z").meter(hour.unit, START, "0", "10")
    market.meter(hour.rivals, START, "0", "2.5")
    market.settle("2024-07")
    paid = [
        {each["totals"]["receivable"] for each in who.nodes("notes", "totals { receivable }")}
        for who in (market.provider, market.rival)
    ]
    assert paid == [{"6000.00"}, {"1500.00"}]


def test_a_provider_sees_prices_and_its_own_outcome_and_the_platform_sees_no_names(hour, market):
    auction = hour.with_imports()
    assert market.rival.nodes("rrBidOutcomes", "alias priceEur acceptedMw") == [
        {"alias": "RO/000002", "priceEur": "120.00", "acceptedMw": "10.000"}
    ]
    assert market.rival.nodes('rrPrices(zone: "RO")', "start price")[0] == {"start": START, "price": "120.00"}
    assert market.refuses(market.rival.nodes, "rrAuctions", "case").codes == ["FORBIDDEN"]
    assert auction["case"]["bids"][0] == {
        "id": "RO/000001",
        "zone": "RO",
        "quarter": 1,
        "direction": "up",
        "mw": "40",
        "price": "100",
        "min_mw": "0",
        "step_mw": "1",
    }


def test_romanian_bids_are_ordered_in_whole_megawatts_though_a_cable_loses_a_fraction(hour):
    # 20 MW in Hungary would take 20.619 from here. 20 give 19.4, and Hungary's own dear bid gives the rest.
    cable = {"fromZone": "RO", "toZone": "HU", "mw": "50", "loss": "0.03"}
    hour.send(zone="HU", needs=[order("n", "20")], bids=[order("h", "30", "300")], borders=[cable])
    assert [mw for mw, _ in hour.taken()] == ["20.000"]


def test_the_stored_case_repeats_the_run(hour, tmp_path):
    (path := tmp_path / "case.json").write_text(json.dumps(hour.with_imports()["case"]))
    assert json.loads(portal("clear", str(path)).stdout)["accepted"] == {
        "RO/000001": "40",
        "RO/000002": "10",
        "HU/h": "10",
    }


def test_conversion_never_pays_a_bid_less_than_it_asked(hour):
    # 450.02 lei are 90.00 EUR, which are 450.00 lei.
    hour.offer("5", "450.02")
    hour.send(needs=[order("n", "4")])
    assert hour.taken() == [("4.000", "450.02")]


def test_a_downward_bid_in_a_later_quarter_is_taken_at_the_marginal_price(hour):
    hour.offer("5", "200", shifted(START, minutes=45), direction="DOWN")
    hour.offer("5", "150", shifted(START, minutes=45), direction="DOWN")
    hour.send(needs=[order("n", "7", quarter=4, direction="DOWN")])
    assert hour.taken() == [("5.000", "150.00"), ("2.000", "150.00")]


def test_what_a_national_run_took_is_not_taken_again(hour, market):
    hour.send(needs=[order("n", "20")])
    market.at(START, minutes=-44).tso.do("activationRun", product="RR", direction="UP", start=START, mw="35")
    assert hour.taken() == [("5.000", "600.00"), ("15.000", "600.00")]


def test_a_bid_that_the_auction_took_cannot_be_changed_though_its_gate_is_open(hour, market):
    last = shifted(START, minutes=45)
    hour.offer("5", "200", last, reference="taken")
    hour.offer("5", "900", last, reference="left")
    hour.send(needs=[order("n", "4", quarter=4)])
    hour.run()
    assert market.refuses(hour.offer, "0", "200", last, reference="taken").codes == ["CONFLICT"]
    assert hour.offer("0", "900", last, reference="left")


def test_a_later_submission_replaces_the_zones_own_and_the_stricter_border_holds(hour, market):
    hour.send(needs=[order("n", "60")], borders=[BORDER])
    hour.send(needs=[order("n", "20")], borders=[BORDER])
    hour.send(zone="HU", bids=[order("n", "30", "80")], borders=[BORDER | {"mw": ["4", "50", "50", "50"]}])
    assert len(market.tso.nodes("rrSubmissions", "id")) == 2
    assert hour.taken() == [("16.000", "500.00")]


def test_a_bid_taken_for_a_desired_flow_is_paid_as_bid(hour, market):
    borders = [{"fromZone": "RO", "toZone": "HU", "mw": "50"}, BORDER]
    wish = {"fromZone": "RO", "toZone": "HU", "quarter": 1, "minMw": "5"}
    hour.send(
        zone="HU",
        needs=[order("n", "20")],
        bids=[order("h", "30", "80")],
        borders=borders,
        desiredFlows=[wish],
    )
    assert hour.taken() == [("5.000", "500.00")]
    assert market.provider.nodes("rrBidOutcomes", "paidAsBid") == [{"paidAsBid": True}]
    assert market.provider.nodes('rrPrices(zone: "RO")', "price")[0] == {"price": "80.00"}


def test_a_submission_at_the_gate_is_refused_and_so_is_a_run_before_it(hour, market):
    assert market.refuses(hour.send, minutes=-40, needs=[order("n", "5")]).codes == ["RR_TSO_GATE_CLOSED"]
    assert market.refuses(hour.run, minutes=-41).codes == ["RR_RUN_BEFORE_GATE"]
    assert market.refuses(hour.run, minutes=0).codes == ["CONFLICT"]


def test_needs_above_the_zones_offers_take_an_exemption_and_the_shortfall_is_shown(hour, market):
    needs = [order("n", "41"), order("m", "20", "900")]
    assert market.refuses(hour.send, needs=needs).faults == [
        ("RR_NEED_ABOVE_OFFERS", f"needs.{index}.mw") for index in (0, 1)
    ]
    assert market.refuses(hour.send, zone="HU", needs=[order("n", "1")]).codes == ["RR_NEED_ABOVE_OFFERS"]
    hour.send(needs=needs, exemptionReason="A reactor has tripped.")
    assert [each["shortfallMw"] for each in hour.run()["result"]["needs"]] == ["0.000", "1.000"]


@pytest.mark.parametrize(
    ("input", "fault"),
    [
        ({"start": shifted(START, minutes=15)}, ("INVALID", "start")),
        ({"zone": "hu"}, ("INVALID", "zone")),
        ({"bids": [order("b", "1", "1")]}, ("INVALID", "bids")),
        ({"borders": [BORDER | {"toZone": "BG"}]}, ("INVALID", "borders.0")),
        ({"needs": [order("n", "1", quarter=5)]}, ("INVALID", "needs.0.quarter")),
        ({"needs": [order("n", "-1")]}, ("INVALID", "needs.0.mw")),
        ({"needs": [order("n", "1"), order("n", "2")]}, ("DUPLICATE", "needs.1.id")),
        ({"needs": [order("n", "1.5")]}, ("RR_NEED_OFF_STEP", "needs.0.mw")),
        ({"needs": [order("n", "1", toleranceMw="0.5")]}, ("RR_TOLERANCE_OFF_STEP", "needs.0.toleranceMw")),
        ({"exemptionReason": " "}, ("INVALID", "exemptionReason")),
    ],
)
def test_a_bad_submission_is_refused_at_its_field(hour, market, input, fault):
    assert market.refuses(hour.send, **input).faults == [fault]


def test_an_hour_is_run_once_and_with_no_needs_takes_nothing(hour, market):
    first = hour.run(idempotencyKey="k")
    assert (first["status"], first["transactions"]["nodes"]) == ("NO_NEEDS", [])
    assert hour.run(idempotencyKey="k") == first
    assert market.refuses(hour.run).codes == ["CONFLICT"]


def test_bids_in_lei_need_a_rate(market):
    market.submit(bid(market.at(START, days=-1).ready_unit(), START, product="RR"))
    refused = market.refuses(market.at(START, minutes=-35).tso.do, "rrAuctionRun", start=START)
    assert refused.codes == ["MISSING_INPUT"]


def offered(hour, market):
    """The references of the provider's bids that reach the platform."""
    hour.run()
    outcomes = market.provider.nodes("rrBidOutcomes", "offeredMw bid { reference }")
    return {each["bid"]["reference"] for each in outcomes if each["offeredMw"] != "0.000"} - {"first"}


def stored(hour, reference, price="300", minutes=0, mw="10", **further):
    return bid(
        hour.unit, shifted(START, minutes=minutes), mw, price, product="RR", reference=reference, **further
    )


@pytest.mark.parametrize(
    ("group", "prices", "expected"),
    [
        ("exclusiveGroup", ("300", "350"), [("2.000", "500.00"), ("10.000", "500.00")]),
        ("inclusiveGroup", ("300", "300"), [("6.000", "300.00"), ("6.000", "300.00")]),
    ],
)
def test_a_providers_groups_are_honoured(hour, market, group, prices, expected):
    market.submit(
        *(stored(hour, name, price, **{group: "g"}) for name, price in zip("ab", prices, strict=True))
    )
    hour.send(needs=[order("n", "12")])
    assert hour.taken() == expected


def test_a_marked_bid_stays_out_with_those_that_cannot_go_without_it(hour, market):
    parts = [
        stored(hour, f"part{price}", price, mw="5", multipartGroup="m") for price in ("100", "200", "300")
    ]
    market.submit(*parts, stored(hour, "a", inclusiveGroup="i"), stored(hour, "b", inclusiveGroup="i"))
    ids = {each["reference"]: each["id"] for each in market.provider.nodes("bids", "id reference")}
    market.at(START, minutes=-45).tso.do(
        "bidsMark", bidIds=[ids["part200"], ids["b"]], reason="A line is out."
    )
    assert offered(hour, market) == {"part100"}
    assert reasons(market.provider)[2:] == [
        "MARKED_UNAVAILABLE",
        *["EXCLUDED_BY_GROUP"] * 2,
        "MARKED_UNAVAILABLE",
    ]


def test_an_exclusive_group_that_a_national_run_used_offers_only_the_rest_of_that_bid(hour, market):
    market.submit(stored(hour, "a", "300", exclusiveGroup="x"), stored(hour, "b", "350", exclusiveGroup="x"))
    market.at(START, minutes=-44).tso.do("activationRun", product="RR", direction="UP", start=START, mw="4")
    assert offered(hour, market) == {"a"}


def test_a_linked_bid_takes_part_only_if_its_link_is_sure_to_allow_it(hour, market):
    conditions = {
        "A55": "UNAVAILABLE_IF_ACTIVATED",
        "A56": "UNAVAILABLE_IF_REJECTED",
        "A67": "AVAILABLE_IF_ACTIVATED",
        "A68": "AVAILABLE_IF_REJECTED",
    }

    def linked(code, to="earlier", minutes=0):
        return stored(
            hour,
            f"{code}-{to}",
            minutes=minutes,
            mw="1",
            links=[{"reference": to, "condition": conditions[code]}],
        )

    market.submit(
        stored(hour, "earlier", minutes=-15),
        stored(hour, "idle", "900", minutes=-15),
        *(linked(code, to) for code in ("A55", "A56", "A67", "A68") for to in ("earlier", "idle")),
        *(linked(code, "first", 15) for code in ("A55", "A67")),
        stored(hour, "resting", technicalLink="t", restingMinutes=15),
    )
    market.at(START, minutes=-44).tso.do(
        "activationRun", product="RR", direction="UP", start=shifted(START, minutes=-15), mw="4"
    )
    assert offered(hour, market) == {"A55-idle", "A56-earlier", "A67-earlier", "A68-idle"}
    assert reasons(market.provider)[-3:] == ["LINKED_BID", "LINKED_BID", "NATIONAL_ONLY"]


def test_providers_get_dispatch_orders_and_learn_what_became_of_each_bid(hour):
    hour.offer("5", "900")
    hour.offer("30", "550", minMw="30")
    hour.send(needs=[order("n", "45")])
    hour.market.at(START, minutes=-35).tso.do("rrAuctionRun", start=START)
    # 15 MW at 500 and 30 at 550 cost 24,000; 40 at 500 and 5 at 600 cost 23,000.
    reasons = [each["outcome"]["reason"] for each in hour.market.provider.nodes("bids", "outcome { reason }")]
    assert reasons == ["TAKEN", "OUT_OF_THE_MONEY", "REJECTED_IN_THE_MONEY"]
    assert hour.market.rival.nodes("bids", "outcome { reason }") == [{"outcome": {"reason": "NEED_MET"}}]
    orders = hour.market.rival.nodes("dispatchOrders", "start lines { nodes { mw } }")
    assert orders == [{"start": START, "lines": {"nodes": [{"mw": "5.000"}]}}]


def test_a_unit_offers_only_what_its_ramp_allows(hour, market):
    characterise(market, hour.unit, rampUpMwPerMinute="1")
    hour.send(needs=[order("n", "45")])
    assert hour.taken() == [("30.000", "600.00"), ("15.000", "600.00")]
    assert reasons(market.provider) == ["RAMP_LIMITED"]


def test_an_outage_declared_after_the_bid_cuts_what_the_platform_gets(hour, market):
    notify(market, hour.unit, START, "100")
    outage = {"availableMw": "110", "reason": "A turbine tripped.", "dispatcherRequest": "7"}
    market.provider.do("declarationsSubmit", declarations=[{"unitId": hour.unit, "start": START} | outage])
    assert market.refuses(hour.send, needs=[order("n", "31")]).codes == ["RR_NEED_ABOVE_OFFERS"]
    hour.send(needs=[order("n", "25")])
    assert hour.taken() == [("10.000", "600.00"), ("15.000", "600.00")]
    assert market.provider.nodes("rrBidOutcomes", "offeredMw heldBackBy") == [
        {"offeredMw": "10.000", "heldBackBy": "POWER_LIMITED"}
    ]


def test_a_bid_cancelled_for_a_network_restriction_is_not_taken_again(hour, market):
    market.at(START, minutes=-48).tso.do("activationRun", product="RR", direction="UP", start=START, mw="5")
    (transaction,) = market.provider.nodes("transactions", "id")
    market.tso.do("transactionCancel", transactionId=transaction["id"], reason="A line is out.")
    hour.send(needs=[order("n", "10")])
    assert hour.taken() == [("10.000", "600.00")]


@pytest.mark.parametrize(
    ("group", "bids", "expected"),
    [
        ("multipartGroup", [("100", "10"), ("200", "10"), ("300", "0")], {"0"}),
        ("inclusiveGroup", [("100", "0"), ("100", "0")], set()),
    ],
)
def test_a_group_reaches_the_platform_only_as_far_as_15_mw_of_ramp_honour_it(
    hour, market, group, bids, expected
):
    characterise(market, hour.unit, rampUpMwPerMinute="0.5")
    market.submit(
        *(stored(hour, str(n), price, minMw=least, **{group: "g"}) for n, (price, least) in enumerate(bids))
    )
    assert offered(hour, market) == expected


def test_the_auctions_price_is_public_once_its_quarter_has_ended(hour):
    def published(minutes):
        selection = "marginalPrices { start product direction crossZonal price currency }"
        found = hour.market.at(START, minutes=minutes).anonymous.get(
            f'publication(day: "2024-07-10") {{ {selection} }}'
        )
        return [tuple(each.values()) for each in found["marginalPrices"]]

    hour.with_imports()
    assert (published(14), published(15)) == ([], [(START, "RR", "UP", True, "600.00", "RON")])


def test_a_neighbour_can_limit_what_romania_imports(hour):
    hour.send(needs=[order("n", "60")], borders=[BORDER])
    limits = [{"zone": "RO", "quarter": 1, "importMw": "4"}]
    hour.send(zone="HU", bids=[order("h", "30", "80")], borders=[BORDER], zoneLimits=limits)
    assert hour.taken() == [("40.000", "600.00"), ("16.000", "600.00")]


def tie(hour, kind, *references, who="provider"):
    ids = {each["reference"]: each["id"] for each in hour.market.provider.nodes("bids", "id reference")}
    bids = [ids[each] for each in references]
    return getattr(hour.market, who).do("rrBidsTie", start=START, kind=kind, bidIds=bids)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        # The second quarter has no other bid but a dear one, and so gains more.
        ("EXCLUSIVE", [("10.000", "500.00"), ("4.000", "300.00")]),
        # The second quarter takes 40% of its bid, and so the first does too.
        ("LINKED", [("6.000", "500.00"), ("4.000", "300.00"), ("4.000", "300.00")]),
    ],
)
def test_a_provider_ties_its_bids_across_the_quarters_of_an_hour(hour, market, kind, expected):
    market.submit(stored(hour, "a"), stored(hour, "b", minutes=15), stored(hour, "dear", "2000", minutes=15))
    tie(hour, kind, "a", "b")
    assert [len(each.nodes("rrBidTies", "kind")) for each in (market.provider, market.rival)] == [2, 0]
    hour.send(needs=[order("n", "10"), order("m", "4", quarter=2)])
    taken = hour.run()["transactions"]["nodes"]
    assert sorted((each["mw"], each["offerPrice"]) for each in taken) == sorted(expected)


@pytest.mark.parametrize(("kind", "left"), [("EXCLUSIVE", {"a"}), ("LINKED", set())])
def test_a_national_run_that_takes_from_a_tied_bid_keeps_the_others_out(hour, market, kind, left):
    market.submit(stored(hour, "a"), stored(hour, "b", minutes=15))
    tie(hour, kind, "a", "b")
    market.at(START, minutes=-44).tso.do("activationRun", product="RR", direction="UP", start=START, mw="4")
    assert offered(hour, market) == left


def test_only_ones_own_free_bids_of_the_hour_are_tied_and_only_before_the_gate(hour, market):
    market.submit(stored(hour, "a"), stored(hour, "b", minutes=15), stored(hour, "next", minutes=60))
    assert market.refuses(tie, hour, "LINKED", "a", "b", who="rival").codes == ["NOT_FOUND"] * 2
    assert market.refuses(tie, hour, "LINKED", "a", "next").faults == [("INVALID", "bidIds.1")]
    assert market.refuses(tie, hour, "LINKED", "a").faults == [("INVALID", "bidIds")]
    tie(hour, "LINKED", "a", "b")
    assert market.refuses(tie, hour, "LINKED", "first", "b").faults == [("CONFLICT", "bidIds.1")]
    assert market.at(START, minutes=-50).refuses(tie, hour, "LINKED", "a", "b").faults == [
        ("CONFLICT", "start")
    ]
