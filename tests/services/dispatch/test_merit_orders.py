"""Stored bids meet their units' limits, their own terms and each other. Each is told why it was not taken."""

import pytest

from tests.support.market import UNDER_124, UNDER_231, bid, shifted
from tests.support.topics.dispatch import characterise, notify, reasons, rows, table, three_units, tso_asks

NEXT = shifted(UNDER_124, minutes=15)


@pytest.fixture
def unit(market):
    """Ready to bid under order 124."""
    return market.at(UNDER_124, days=-1).ready_unit()


def euro_bid(unit, start=UNDER_124, mw="10", price="100", **further):
    return bid(unit, start, mw, price, currency="EUR", **further)


def run(market, start, mw, **further):
    return tso_asks(market, "activationRun", start, mw, "shortfallMw", **further)["shortfallMw"]


def test_the_ramp_limits_a_unit_across_runs_and_the_archive_shows_it(market):
    first, _, _ = three_units(market)
    characterise(market, first, rampUpMwPerMinute="0.8")
    archive = tso_asks(market, "activationRun", UNDER_231, "25", "meritOrderFile { text }")
    assert table(archive["meritOrderFile"]) == [
        ["unit", "bid", "price", "min_mw", "earlier_mw", "available_mw", "taken_mw", "outcome"],
        ["U1", "U1-up", "500.00", "0.000", "0.000", "12.000", "12.000", "ramp_limited"],
        ["U2", "U2-up", "600.00", "0.000", "0.000", "20.000", "13.000", "need_met"],
        ["U3", "U3-up", "700.00", "0.000", "0.000", "20.000", "0.000", "out_of_the_money"],
    ]
    assert run(market, UNDER_231, "40") == "13.000"


def test_a_provider_learns_why_in_its_language_and_sees_nothing_of_a_rivals_bid(market):
    first, _, _ = three_units(market)
    characterise(market, first, rampUpMwPerMinute="0.8")
    assert reasons(market.provider) == ["PENDING", "PENDING"]
    market.activate(UNDER_231, "25")
    selection = "outcome { explanation takenMw } meritOrderEntries { nodes { price activation { id } } }"
    limited, unneeded = market.provider.speaking("ro").nodes("bids", selection)
    assert limited["outcome"] == {
        "explanation": "Unitatea nu își poate varia sarcina mai mult în timpul permis.",
        "takenMw": "12.000",
    }
    assert unneeded["meritOrderEntries"]["nodes"] == [{"price": "700.00", "activation": None}]
    assert reasons(market.provider) == ["RAMP_LIMITED", "OUT_OF_THE_MONEY"]


def test_a_bid_that_no_run_weighed_says_so_once_its_interval_is_over(market):
    three_units(market)
    assert reasons(market.at(UNDER_231, minutes=15).rival) == ["NOT_NEEDED"]


def test_equal_prices_share_the_need_after_priority_dispatch(market):
    units = [market.ready_unit(code=code) for code in "ABC"]
    characterise(market, units[2], priorityCategory="RENEWABLE")
    market.submit(*(bid(unit, UNDER_231, mw) for unit, mw in zip(units, ("10", "30", "5"), strict=True)))
    market.activate(UNDER_231, "25")
    assert rows(market.provider, "transactions", "mw") == [("5.000",), ("15.000",), ("5.000",)]
    assert reasons(market.provider) == ["LOST_TIE", "LOST_TIE", "TAKEN"]


@pytest.mark.parametrize(
    ("technology", "shortfall", "reason"),
    [("CONSUMER", "6.000", "INDIVISIBLE"), ("PUMPED_STORAGE", "0.000", "NEED_MET")],
)
def test_step_8_3_1_takes_a_consumer_only_whole_unless_it_is_pumped_storage(
    market, technology, shortfall, reason
):
    market.submit(bid(market.ready_unit(technology=technology), UNDER_231, "10", product="RR"))
    assert (run(market, UNDER_231, "6", product="RR"), reasons(market.provider)) == (shortfall, [reason])


def test_a_stopped_unit_must_start_in_time_and_a_running_one_reach_its_next_schedule(market):
    stopped, _, running = three_units(market, product="RR")
    characterise(market, stopped, startUpMinutes=11)
    characterise(market, running, rampDownMwPerMinute="1")
    notify(market, stopped, UNDER_231, "0")
    notify(market, running, UNDER_231, "100")
    notify(market, running, shifted(UNDER_231, minutes=15), "75")
    assert run(market, UNDER_231, "60", product="RR") == "35.000"
    assert reasons(market.provider) == ["START_UP_TOO_SLOW", "NEXT_SCHEDULE"]


def test_five_minute_blocks_have_their_own_energy_and_share_one_price(market):
    three_units(market)
    five, ten = (shifted(UNDER_231, minutes=minutes) for minutes in (5, 10))
    run(market, UNDER_231, "16", blockEnd=five)
    run(market, UNDER_231, "24", blockStart=five)
    run(market, UNDER_231, "3", blockStart=ten)
    assert sorted(rows(market.tso, "transactions", "offerPrice mw mwh price")) == [
        ("500.00", "16.000", "1.333", "600.00"),
        ("500.00", "20.000", "3.333", "600.00"),
        ("600.00", "3.000", "0.250", "600.00"),
        ("600.00", "4.000", "0.667", "600.00"),
    ]


@pytest.mark.parametrize(
    ("start", "further", "codes"),
    [
        (UNDER_231, {"blockStart": shifted(UNDER_231, minutes=3)}, ["BLOCK_OFF_STEP"]),
        (UNDER_231, {"blockStart": shifted(UNDER_231, minutes=5), "product": "RR"}, ["BLOCK_OFF_STEP"]),
        (UNDER_231, {"blockEnd": shifted(UNDER_231, minutes=20)}, ["INVALID"]),
        (UNDER_231, {"direct": True}, ["NO_DIRECT_ACTIVATION"]),
        (UNDER_231, {"product": "AFRR"}, ["UNSUPPORTED"]),
        (
            UNDER_231,
            {"nearCongestionUnitIds": ["unit_9"], "direct": True},
            ["NO_DIRECT_ACTIVATION", "NOT_FOUND"],
        ),
        (UNDER_124, {"blockEnd": shifted(UNDER_124, minutes=5)}, ["BLOCK_OFF_STEP"]),
        (UNDER_124, {"direct": True, "product": "RR"}, ["NO_DIRECT_ACTIVATION"]),
        (UNDER_124, {"direct": True, "blockEnd": shifted(UNDER_124, minutes=5)}, ["INVALID"]),
    ],
)
def test_a_block_that_the_edition_does_not_know_is_refused(market, start, further, codes):
    assert market.refuses(run, market, start, "5", **further).codes == codes


def test_a_direct_activation_lasts_through_the_next_interval_and_has_its_own_price(market, unit):
    market.submit(
        euro_bid(unit, price="90"),
        euro_bid(unit, price="95"),
        euro_bid(unit, mw="12", price="120", directActivation=True, technicalLink="turbine"),
        euro_bid(unit, NEXT, technicalLink="turbine"),
    )
    run(market, UNDER_124, "10")
    need = {"product": "MFRR", "direction": "UP", "start": UNDER_124, "mw": "12", "direct": True}
    market.at(UNDER_124, minutes=3, seconds=20).tso.do("activationRun", **need)
    assert rows(market.provider, "transactions", "start mwh price") == [
        (UNDER_124, "2.500", "90.00"),
        (UNDER_124, "2.200", "120.00"),
        (NEXT, "3.000", "120.00"),
    ]
    assert run(market, NEXT, "5") == "5.000"
    assert reasons(market.provider) == ["TAKEN", "SCHEDULED_ONLY", "TAKEN", "LINKED_BID"]


def test_an_exclusive_group_holds_across_runs_and_directions(market, unit):
    market.submit(euro_bid(unit, exclusiveGroup="g"), euro_bid(unit, direction="DOWN", exclusiveGroup="g"))
    assert [run(market, UNDER_124, "4", direction=way) for way in ("UP", "DOWN", "UP")] == [
        "0.000",
        "4.000",
        "0.000",
    ]
    assert reasons(market.provider) == ["NEED_MET", "EXCLUDED_BY_GROUP"]


@pytest.mark.parametrize(("first_is_taken", "reason"), [(True, "LINKED_BID"), (False, "TAKEN")])
def test_a_conditional_link_follows_the_earlier_bid(market, unit, first_is_taken, reason):
    links = [{"reference": "first", "condition": "UNAVAILABLE_IF_ACTIVATED"}]
    market.submit(euro_bid(unit, reference="first"), euro_bid(unit, NEXT, links=links))
    if first_is_taken:
        run(market, UNDER_124, "10")
    run(market, NEXT, "10")
    assert reasons(market.provider)[1] == reason


def test_an_asset_stops_at_its_maximum_duration_and_then_rests(market, unit):
    starts = [shifted(UNDER_124, minutes=15 * number) for number in range(5)]
    terms = {"technicalLink": "pump", "maxDurationMinutes": 30, "restingMinutes": 30}
    market.submit(*(euro_bid(unit, start, **terms) for start in starts))
    for start in starts:
        run(market, start, "10")
    assert reasons(market.provider) == ["TAKEN", "TAKEN", "DURATION_EXCEEDED", "RESTING", "TAKEN"]


def test_bids_reported_or_marked_unavailable_are_passed_over(market):
    three_units(market)
    reported, marked, _ = (each["id"] for each in market.tso.nodes("bids", "id"))
    market.at(UNDER_231, minutes=-20).provider.do(
        "bidsReportUnavailable", bidIds=[reported], reason="Tripped."
    )
    market.tso.do("bidsMark", bidIds=[marked], reason="Line out.")
    market.activate(UNDER_231, "20")
    assert reasons(market.tso) == ["REPORTED_UNAVAILABLE", "MARKED_UNAVAILABLE", "TAKEN"]


def test_characteristics_are_checked_together_and_replace_the_earlier_ones(market):
    unit = market.ready_unit()
    wrong = {"rampUpMwPerMinute": "0", "technicalMinimumMw": "201", "startUpMinutes": -1}
    assert market.refuses(characterise, market, unit, **wrong).faults == [
        ("INVALID", f"characteristics.{name}")
        for name in ("rampUpMwPerMinute", "startUpMinutes", "technicalMinimumMw")
    ]
    characterise(market, unit, startUpMinutes=5, fuelCost="300")
    characterise(market, unit, startUpMinutes=7)
    assert rows(market.provider, "unitCharacteristics", "startUpMinutes fuelCost") == [(7, None)]


def test_a_correction_cannot_take_more_than_was_bid(market):
    market.short_delivery()
    (transaction,) = market.provider.nodes("transactions", "id")
    correction = {"transactionId": transaction["id"], "mw": "40.001", "reason": "A slip."}
    assert market.refuses(market.tso.do, "transactionCorrect", **correction).faults == [("INVALID", "mw")]


def test_an_outage_stops_a_bid_even_if_the_unit_has_no_notification(market):
    unit = market.ready_unit()
    market.submit(bid(unit, UNDER_231, "50"))
    outage = {
        "unitId": unit,
        "start": UNDER_231,
        "availableMw": "20",
        "reason": "Tripped.",
        "dispatcherRequest": "7",
    }
    market.at(UNDER_231, minutes=-30).provider.do("declarationsSubmit", declarations=[outage])
    assert market.activate(UNDER_231, "50", selection="shortfallMw") == {"shortfallMw": "30.000"}
    assert reasons(market.provider) == ["POWER_LIMITED"]


def test_the_same_megawatts_are_not_activated_in_two_products(market):
    unit = market.at(UNDER_124, days=-1).ready_unit(installedMw="100")
    market.submit(bid(unit, UNDER_124, "100", currency="EUR"), bid(unit, UNDER_124, "100", product="RR"))
    market.activate(UNDER_124, "70", "RR")
    assert market.activate(UNDER_124, "100", selection="shortfallMw") == {"shortfallMw": "70.000"}
