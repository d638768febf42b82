from decimal import Decimal

import pytest

from portal.core.errors import Refusal
from portal.market.dispatch.rr_auction.clearing import clear
from tests.support.samples.rr_cases import (
    accepted,
    amended,
    bid,
    border,
    both_ways,
    case,
    desired,
    flows,
    limit,
    need,
    prices,
    satisfied,
)


@pytest.fixture
def run(rules):
    return lambda *items, **versions: clear(
        case(*items), amended(rules, **versions) if versions else rules.edition("anre-124-2022")
    )


def passed_over(result):
    return [each.bid.id for each in result.bids if each.rejected_in_the_money]


def accounts(result):
    return {
        each.zone: (each.exchange_amount, each.congestion_rent, each.desired_flow_amount)
        for each in result.zones
        if each.total_amount
    }


IMPORT = need("n", 100), bid("a", 80, 90), bid("b", 80, 50, "HU", min_mw=10)


def test_a_congested_border_splits_the_price_and_its_rent_is_halved(run):
    result = run(*IMPORT, *both_ways("RO", "HU", 30))
    assert (accepted(result), flows(result)) == ({"a": 70, "b": 30}, {("HU", "RO", 1): 30})
    assert prices(result) == {"RO": 90, "HU": 50}
    # 7.5 MWh leave at 50 and arrive at 90.
    assert accounts(result) == {"RO": (-675, 150, 0), "HU": (375, 150, 0)}
    assert result.welfare == -(70 * 90 + 30 * 50) / 4


def test_an_uncongested_border_gives_one_price(run):
    result = run(*IMPORT, *both_ways("RO", "HU", 100))
    assert (accepted(result), prices(result)) == ({"a": 20, "b": 80}, {"RO": 90, "HU": 90})


def test_a_border_is_one_direction_with_a_limit_for_each_quarter(run):
    later = need("m", 10, quarter=2), bid("c", 80, 90, quarter=2), bid("d", 80, 50, "HU", 2)
    assert flows(run(*IMPORT, *later, border("HU", "RO", 25, 4))) == {("HU", "RO", 1): 25, ("HU", "RO", 2): 4}
    assert not flows(run(*IMPORT, border("RO", "HU", 30)))


def test_an_indivisible_bid_pushes_a_cheaper_one_aside_which_is_reported(run):
    result = run(need("n", 50), bid("a", 40, 10), bid("b", 20, 30, min_mw=20))
    assert (accepted(result), prices(result), passed_over(result)) == ({"a": 30, "b": 20}, {"RO": 30}, ["a"])


@pytest.mark.parametrize(("mw", "price"), [(40, "20.01"), (39, 10), (41, "30.01"), (80, "30.01")])
def test_where_a_range_of_prices_fits_its_middle_is_taken(run, mw, price):
    assert prices(run(need("n", mw), bid("a", 40, 10), bid("b", 40, "30.01"))) == {"RO": Decimal(price)}


def test_no_bid_is_taken_at_a_loss_even_to_meet_a_need(run):
    # The 10 MW too many could only go to a buyer at 5, while the seller asks 30.
    result = run(need("n", 50), bid("a", 60, 30, min_mw=60), bid("b", -10, 5))
    assert (accepted(result), result.needs[0].shortfall_mw) == ({}, 50)
    assert accepted(run(need("n", 50), bid("a", 60, 30, min_mw=60), bid("b", -10, 30))) == {"a": 60, "b": 10}


def test_inelastic_needs_come_before_welfare(run):
    result = run(need("firm", 30), need("elastic", 30, 9000), bid("a", 40, 5000))
    assert (satisfied(result), prices(result)) == ({"firm": 30, "elastic": 10}, {"RO": 9000})


def test_an_elastic_need_stops_at_its_price(run):
    result = run(need("n", 50, 25), bid("a", 40, 10), bid("b", 40, 30))
    assert (satisfied(result), prices(result)) == ({"n": 40}, {"RO": 25})


def test_a_zone_is_not_left_short_of_what_its_own_bids_could_give(run):
    # Sent abroad, the block of 60 would meet more need in all than the 50 at home.
    offers = bid("small", 50, 10, exclusive="x"), bid("large", 60, 10, "HU", min_mw=60, exclusive="x")
    result = run(need("home", 50), need("abroad", 60, zone="BG"), *offers, border("HU", "BG", 60))
    assert satisfied(result) == {"home": 50, "abroad": 0}


def test_opposite_needs_are_netted_before_any_bid(run):
    result = run(
        need("n", 30),
        need("m", -30, zone="HU"),
        bid("a", 50, 80),
        bid("b", -50, 20, "HU"),
        *both_ways("RO", "HU", 50),
    )
    assert (accepted(result), flows(result), prices(result)) == (
        {},
        {("HU", "RO", 1): 30},
        {"RO": 50, "HU": 50},
    )


def test_netting_with_no_bid_to_price_it_is_free(run):
    assert prices(run(need("n", 30), need("m", -30, zone="HU"), border("HU", "RO", 50))) == {"RO": 0, "HU": 0}


def test_equal_welfare_goes_to_least_exchange_then_most_volume_then_the_first_id(run):
    assert accepted(
        run(need("n", 10), bid("a", 10, 50, "HU"), bid("b", 10, 50), *both_ways("RO", "HU", 50))
    ) == {"b": 10}
    assert accepted(run(need("n", 10), bid("a", 30, 50), bid("b", -15, 50))) == {"a": 25, "b": 15}
    assert accepted(run(need("n", 15), bid("b", 10, 50), bid("a", 10, 50))) == {"a": 10, "b": 5}


def test_one_bid_of_an_exclusive_group_is_taken(run):
    result = run(
        need("n", 50), bid("a", 20, 10, exclusive="x"), bid("b", 40, 20, exclusive="x"), bid("c", 50, 60)
    )
    assert (accepted(result), passed_over(result)) == ({"b": 40, "c": 10}, [])


def test_a_dearer_part_waits_for_the_cheaper_one(run):
    parts = bid("a", 30, 10, min_mw=30, multipart="m"), bid("b", 20, 20, multipart="m")
    assert accepted(run(need("n", 20), *parts, bid("c", 50, 60))) == {"c": 20}
    assert accepted(run(need("n", 35), *parts, bid("c", 50, 60))) == {"a": 30, "b": 5}


def test_linked_bids_are_taken_in_one_share_and_still_balance_exactly(run):
    legs = bid("a", 30, 10, linked="l"), bid("b", 10, 10, quarter=2, linked="l")
    result = run(need("n", 10), need("m", 10, quarter=2), *legs, bid("c", 50, 60, quarter=2))
    assert accepted(result) == {"a": 10, "b": Decimal("3.333"), "c": Decimal("6.667")}


def test_linked_needs_are_met_in_one_share(run):
    needs = need("n", 40, linked="l"), need("m", 20, quarter=2, linked="l")
    assert satisfied(run(*needs, bid("a", 10, 10), bid("b", 50, 10, quarter=2))) == {"n": 10, "m": 5}


def test_a_tolerance_band_lets_a_block_fit(run):
    result = run(need("n", 50, tolerance_mw=10), bid("a", 55, 10, min_mw=55), bid("b", 50, 30))
    assert (accepted(result), satisfied(result), result.needs[0].tolerance_used_mw) == (
        {"a": 55},
        {"n": 55},
        5,
    )


@pytest.mark.parametrize(("sign", "price"), [(1, 40), (1, -40), (-1, 40), (-1, -40)])
def test_a_tolerance_band_is_not_filled_for_gain(run, sign, price):
    assert accepted(run(need("n", sign * 50, tolerance_mw=10), bid("a", sign * 100, price))) == {"a": 50}


def test_a_cable_loses_energy_and_prices_differ_by_the_loss(run):
    result = run(need("n", 49), bid("a", 100, 49, "HU"), *both_ways("RO", "HU", 100, loss="0.02"))
    assert (accepted(result), result.flows[0].received_mw, prices(result)) == (
        {"a": 50},
        49,
        {"RO": 50, "HU": 49},
    )
    assert result.flows[0].congestion_rent == 0


def test_a_cable_does_not_run_both_ways_to_burn_energy(run):
    result = run(need("n", 10), bid("a", 100, -50), *both_ways("RO", "HU", 100, loss="0.1"))
    assert (accepted(result), flows(result)) == ({"a": 10}, {})


def test_counter_activation_is_allowed_or_minimised_by_rule(run):
    items = need("n", 10), bid("a", 50, 20), bid("b", -30, 45)
    assert accepted(run(*items)) == {"a": 40, "b": 30}
    minimised = run(*items, rr_counter_activation="method: minimised")
    assert (accepted(minimised), prices(minimised)) == ({"a": 10}, {"RO": 20})


def test_a_desired_flow_keeps_the_prices_and_its_extra_bids_are_paid_as_bid_by_who_asked(run):
    items = need("n", 40), bid("a", 100, 50), bid("b", 100, 80, "HU"), *both_ways("RO", "HU", 100)
    result = run(*items, desired("HU", "RO", "RO", min_mw=20))
    assert prices(result) == prices(run(*items)) == {"RO": 50, "HU": 50}
    assert [(each.accepted_mw, each.price, each.paid_as_bid) for each in result.bids] == [
        (20, 50, False),
        (20, 80, True),
    ]
    # 5 MWh change hands at 50, and cost 30 more each.
    assert accounts(result) == {"RO": (-250, 0, -150), "HU": (250, 0, 150)}


def test_a_desired_flow_against_the_prices_pays_its_negative_rent(run):
    items = (
        need("n", 40),
        bid("a", 100, 90),
        bid("b", 100, 50, "HU"),
        bid("c", -100, 50, "HU"),
        *both_ways("RO", "HU", 10),
    )
    result = run(*items, desired("RO", "HU", "BG", min_mw=4))
    assert accounts(result) == {"RO": (90, 0, 0), "HU": (-50, 0, 0), "BG": (0, 0, -40)}


def test_a_desired_flow_is_kept_as_far_as_it_can_be(run):
    result = run(
        need("n", 40),
        bid("a", 100, 50),
        bid("b", 15, 80, "HU"),
        *both_ways("RO", "HU", 100),
        desired("HU", "RO", "RO", min_mw=20),
    )
    assert (result.desired_flows[0].net_mw, result.desired_flows[0].missed_mw) == (15, 5)


def test_with_no_needs_nothing_runs(run):
    result = run(bid("a", 50, 20), bid("b", -30, 45))
    assert (result.status, accepted(result), prices(result)) == ("no_needs", {}, {})


def test_past_the_time_limit_the_borders_are_closed(run):
    result = run(*IMPORT, *both_ways("RO", "HU", 30), rr_time_limit_seconds="value: 0")
    assert (result.status, accepted(result), flows(result), result.needs[0].shortfall_mw) == (
        "fallback",
        {"a": 80},
        {},
        20,
    )


def test_where_the_fallback_fails_too_there_is_no_result(run):
    with pytest.raises(Refusal, match="national merit order"):
        run(*IMPORT, rr_time_limit_seconds="value: 0", rr_fallback_time_limit_seconds="value: 0")


def test_extreme_prices_and_sizes_are_told_apart_to_the_cent_and_the_kilowatt(run):
    offers = (
        bid("a", 900_000, "9999999.99"),
        bid("b", 900_000, "9999999.98", min_mw=900_000),
        bid("c", 1, "9999999.97"),
    )
    assert accepted(run(need("n", 900_000.001), *offers)) == {"b": 900_000, "c": Decimal("0.001")}


@pytest.mark.parametrize(
    ("items", "words"),
    [
        ([bid("a", 1, 1, "XX")], "a: There is no zone “XX”"),
        ([border("RO", "XX", 1)], "There is no zone “XX”"),
        ([border("RO", "RO", 1)], "two different zones"),
        ([border("RO", "HU", 1), border("RO", "HU", 2)], "“RO → HU” appears twice"),
        ([border("RO", "HU", 1, 2)], "one for each quarter"),
        ([border("RO", "HU", 1, loss=1)], "fraction below 1"),
        ([bid("a", 1, 1), bid("a", 2, 2)], "“a” appears twice"),
        ([bid("a", 1, 1, min_mw=-1)], "a: -1 is negative"),
        ([bid("a", 1, 1, min_mw=2)], "a: The minimum, 2, is above 1"),
        ([bid("a", 1, "1.001")], "more than 2 decimals"),
        ([bid("a", 1, 1, exclusive="x", linked="y")], "a: A linked bid can be in one group only"),
        ([limit("RO")], "RO: Give a limit on exports"),
        (
            [bid("a", 1, 1, multipart="m"), bid("b", -1, 1, multipart="m")],
            "“a” and “b” are in the group “m”, so their direction",
        ),
        ([bid("a", 1, 1, linked="l"), bid("b", 1, 1, "HU", linked="l")], "group “l”, so their zone"),
        ([desired("RO", "HU", "RO", min_mw=1)], "No border joins"),
        ([border("RO", "HU", 1), desired("RO", "HU", "RO")], "Give a least flow"),
    ],
)
def test_a_case_that_makes_no_sense_is_refused_by_name(run, items, words):
    with pytest.raises(Refusal, match=words):
        run(need("n", 1), *items)


def test_a_zones_limit_holds_for_all_its_borders_together_and_parts_the_prices(run):
    result = run(
        *both_ways("HU", "RO", 40),
        *both_ways("BG", "RO", 40),
        need("n", 100),
        bid("ro", 100, 90),
        bid("hu", 20, 50, "HU"),
        bid("bg", 100, 60, "BG"),
        limit("RO", import_mw=70),
        limit("RO", import_mw=50),
    )
    assert accepted(result) == {"ro": 50, "hu": 20, "bg": 30}
    assert flows(result) == {("HU", "RO", 1): 20, ("BG", "RO", 1): 30}
    assert prices(result) == {"RO": 90, "HU": 60, "BG": 60}
    # 12.5 MWh are bought abroad at 60 and are worth 90 at home.
    assert accounts(result) == {"RO": (-1125, 375, 0), "HU": (300, 0, 0), "BG": (450, 0, 0)}


def test_a_zones_limit_does_not_hinder_transit(run):
    result = run(
        border("HU", "RO", 40),
        border("RO", "BG", 40),
        need("n", 30, zone="BG"),
        bid("ro", 100, 10),
        bid("hu", 100, 50, "HU"),
        limit("RO", export_mw=0, import_mw=0),
    )
    assert (accepted(result), flows(result)) == ({"hu": 30}, {("HU", "RO", 1): 30, ("RO", "BG", 1): 30})


def test_a_desired_flow_cannot_break_a_zones_limit(run):
    result = run(
        *both_ways("HU", "RO", 40),
        need("n", 30),
        bid("ro", 100, 50),
        bid("hu", 100, 90, "HU"),
        desired("HU", "RO", "HU", min_mw=20),
        limit("RO", import_mw=5),
    )
    assert (accepted(result), result.desired_flows[0].missed_mw) == ({"ro": 25, "hu": 5}, 15)
    assert sum(each.total_amount for each in result.zones) == 0


@pytest.mark.parametrize(("rival", "expected"), [(14, {"whole": 20}), (16, {"low": 10, "high": 10})])
def test_a_multipart_bid_can_be_one_alternative_of_an_exclusive_group(run, rival, expected):
    parts = {"multipart": "m", "exclusive": "x"}
    result = run(
        need("n", 20),
        bid("low", 10, 10, **parts),
        bid("high", 10, 20, **parts),
        bid("whole", 20, rival, exclusive="x"),
    )
    assert (accepted(result), passed_over(result)) == (expected, [])
