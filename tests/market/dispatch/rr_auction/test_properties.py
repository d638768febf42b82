"""What holds for every case, and on small ones, that nothing better exists."""

import random
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from itertools import permutations, product
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.market.dispatch.rr_auction import focus
from portal.market.dispatch.rr_auction.clearing import clear
from tests.support.samples import rr_brute_force as brute
from tests.support.samples.rr_cases import (
    accepted,
    amended,
    bid,
    border,
    case,
    desired,
    flows,
    need,
    prices,
    satisfied,
)

KILOWATT = Decimal("0.001")
seeds = st.integers(0, 2**32).map(random.Random)


@pytest.fixture(scope="module")
def editions(rules):
    """By whether counter-activation is minimised."""
    return {
        False: rules.edition("anre-124-2022"),
        True: amended(rules, rr_counter_activation="method: minimised"),
    }


def grouped(draw, bids, *, whole_links):
    """Makes a group of each kind from some of the bids."""
    free, done = list(bids), []
    for number, kind in enumerate(
        draw.sample(["exclusive", "multipart", "linked"], 3) * (1 + len(bids) // 20)
    ):
        size = draw.choice([2, 3])
        if len(free) >= size and draw.random() < 0.5:
            members, free = free[:size], free[size:]
            shared = {
                "exclusive": ["zone"],
                "multipart": ["zone", "direction", "quarter"],
                "linked": ["zone", "direction"],
            }[kind]
            if kind == "linked" and whole_links:
                members = [replace(member, min_mw=member.mw) for member in members]
            same = {name: getattr(members[0], name) for name in shared}
            done += [replace(member, **same, **{kind: f"g{number}"}) for member in members]
    return done + free


def small_case(draw):
    """Lossless, and with indivisible linked bids, so that the best solution is in whole MW."""
    zones, quarters = draw.choice(
        [(["A"], 1), (["A"], 2), (["A", "B"], 1), (["A", "B"], 2), (["A", "B", "C"], 1)]
    )
    nodes = list(product(zones, range(1, quarters + 1)))
    bids = []
    for number in range(draw.randint(2, 5)):
        mw = draw.randint(1, 4)
        least = draw.choice([0, mw, draw.randint(1, mw)])
        bids.append(
            bid(
                f"b{number}",
                draw.choice([mw, mw, -mw]),
                draw.choice([-10, 0, 10, 20, 30, 45]),
                *draw.choice(nodes),
                least,
            )
        )
    needs = [
        need(
            f"n{number}",
            draw.choice([1, 2, 3, 4, -1, -3]),
            draw.choice([None, None, 15, 30]),
            *node,
            draw.choice([0, 0, 1]),
        )
        for number, node in enumerate(draw.sample(nodes, min(len(nodes), 2)))
    ]
    borders = [border(*ends, draw.choice([0, 1, 2])) for ends in permutations(zones, 2)]
    return replace(
        case(*needs, *grouped(draw, bids, whole_links=True), *borders, zones=zones), quarters=quarters
    )


def wide_case(draw, most_bids=40):
    """With losses, fractions and every kind of order."""
    zones, quarters = ["A", "B", "C", "D"][: draw.randint(2, 4)], draw.randint(1, 2)
    nodes = list(product(zones, range(1, quarters + 1)))
    bids = []
    for number in range(draw.randint(0, most_bids)):
        mw, price = (
            Decimal(draw.randint(1, 400)) / draw.choice([10, 8]),
            Decimal(draw.randint(-3000, 12000)) / 100,
        )
        bids.append(
            bid(
                f"b{number}",
                draw.choice([mw, -mw]),
                price,
                *draw.choice(nodes),
                draw.choice([0, 0, mw, int(mw / 2)]),
            )
        )
    needs = [
        need(
            f"n{number}",
            draw.choice([1, -1]) * draw.randint(1, 60),
            draw.choice([None, None, 60]),
            *draw.choice(nodes),
            draw.choice([0, 5]),
        )
        for number in range(draw.randint(1, 4))
    ]
    if draw.random() < 0.3:
        needs += [
            need(f"linked{quarter}", 7 * quarter, None, "A", quarter, linked="hour")
            for quarter in range(1, quarters + 1)
        ]
    borders = [
        border(*ends, draw.randint(0, 40), loss=draw.choice([0, 0, 0, "0.03"]))
        for ends in permutations(zones, 2)
    ]
    return replace(
        case(*needs, *grouped(draw, bids, whole_links=False), *borders, zones=zones), quarters=quarters
    )


def volumes(result):
    return defaultdict(int, accepted(result) | satisfied(result))


def assert_physical(given, result):
    mw, balance, positions = volumes(result), Counter(), Counter()
    assert result.status == "cleared"
    assert all(not mw[each.id] or each.min_mw <= mw[each.id] <= each.mw for each in given.bids)
    assert all(0 <= mw[each.id] <= each.mw + each.tolerance_mw for each in given.needs)
    assert brute.groups_hold(given, mw, KILOWATT)
    for order in (*given.bids, *given.needs):
        balance[order.zone, order.quarter] += brute.side(order) * mw[order.id]
    for flow in result.flows:
        [line] = [
            each for each in given.borders if (each.from_zone, each.to_zone) == (flow.from_zone, flow.to_zone)
        ]
        assert 0 < flow.mw <= line.limit_in(flow.quarter)
        assert abs(flow.mw * (1 - line.loss) - flow.received_mw) < 2 * KILOWATT
        assert (flow.to_zone, flow.from_zone, flow.quarter) not in flows(result)
        positions[flow.from_zone, flow.quarter] += flow.mw
        positions[flow.to_zone, flow.quarter] -= flow.received_mw
    assert (
        balance
        == positions
        == Counter({(each.zone, each.quarter): each.net_position_mw for each in result.zones})
    )
    assert sum(each.total_amount for each in result.zones) == 0


@given(seeds, st.booleans())
@settings(max_examples=150)
def test_no_solution_under_the_same_price_rules_is_better(editions, draw, minimised):
    given = small_case(draw)
    result = clear(given, editions[minimised])
    assured = brute.assured_alone(given, minimised)
    assert_physical(given, result)
    expected = brute.score(given, *brute.best(given, assured, minimised), assured, minimised)
    assert brute.score(given, volumes(result), flows(result), assured, minimised) == expected


@given(seeds, st.booleans())
@settings(max_examples=40)
def test_balance_limits_minimums_groups_and_price_rules_hold(editions, draw, minimised):
    given = wide_case(draw)
    result = clear(given, editions[minimised])
    assert_physical(given, result)
    for quarter in range(1, given.quarters + 1):
        known = prices(result, quarter)
        priced = replace(
            given, borders=[each for each in given.borders if {each.from_zone, each.to_zone} <= set(known)]
        )
        assert brute.price_rules_hold(priced, quarter, volumes(result), flows(result), known)


@given(seeds)
@settings(max_examples=15)
def test_the_order_of_the_lists_changes_nothing(editions, draw):
    given = wide_case(draw)
    shuffled = replace(
        given,
        **{
            name: draw.sample(items, len(items))
            for name in ("bids", "needs", "borders")
            for items in [getattr(given, name)]
        },
    )
    one, other = clear(given, editions[False]), clear(shuffled, editions[False])
    assert (volumes(one), one.flows, one.zones) == (volumes(other), other.flows, other.zones)


@given(seeds)
@settings(max_examples=15)
def test_a_desired_flow_moves_no_price_and_no_bid_loses(editions, draw):
    given = wide_case(draw, most_bids=20)
    wish = desired("A", "B", "A", min_mw=draw.randint(0, 30))
    free, steered = (
        clear(given, editions[False]),
        clear(replace(given, desired_flows=[wish]), editions[False]),
    )
    assert_physical(given, steered)
    assert prices(free).items() <= prices(steered).items()
    assert all(
        brute.side(each.bid) * (each.price - each.bid.price) >= 0 for each in steered.bids if each.accepted_mw
    )
    net = flows(free).get(("A", "B", 1), 0) - flows(free).get(("B", "A", 1), 0)
    assert steered.desired_flows[0].missed_mw <= wish.missed_by(net) + KILOWATT


@given(seeds)
@settings(max_examples=10)
def test_merging_the_bids_far_from_the_margin_loses_no_welfare(editions, draw):
    given = wide_case(draw, most_bids=80)
    scores = []
    for reach in (1, 1000):
        with patch.object(focus, "_FIRST_REACH", reach):
            result = clear(given, editions[False])
        scores.append(brute.score(given, volumes(result), flows(result), {}, False))
    assert scores[0] == pytest.approx(scores[1], abs=Decimal("0.5"))
