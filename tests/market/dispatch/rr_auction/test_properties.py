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
                draw.choice([None, None, 2 - mw % 2]),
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
    assert all(brute.can_give(each, mw[each.id]) for each in given.bids)
    assert all(
        brute.side(each.bid) * (each.price - each.bid.price) >= 0 for each in result.bids if each.accepted_mw
    )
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
def test_the_promise_is_kept_and_no_solution_under_the_price_rules_is_better(editions, draw, minimised):
    given = small_case(draw)
    result, promise = clear(given, editions[minimised]), brute.promised(given)
    assert_physical(given, result)
    assert brute.keeps(given, volumes(result), promise)
    if best := brute.best(given, promise, minimised):
        assert not any(each.paid_as_bid for each in result.bids)
        assert brute.score(given, volumes(result), flows(result), minimised) == brute.score(
            given, *best, minimised
        )


@given(seeds, st.booleans())
@settings(max_examples=40)
def test_balance_limits_minimums_groups_and_price_rules_hold(editions, draw, minimised):
    given = wide_case(draw)
    result = clear(given, editions[minimised])
    assert_physical(given, result)
    uniform = volumes(result) | {each.bid.id: 0 for each in result.bids if each.for_own_need}
    # An elastic need too may take up what a block gives beyond an inelastic need of its zone.
    promised = {each.zone for each in given.needs if each.price is None}
    uniform |= {each.id: 0 for each in given.needs if each.zone in promised}
    for quarter in range(1, given.quarters + 1):
        known = prices(result, quarter)
        priced = replace(
            given, borders=[each for each in given.borders if {each.from_zone, each.to_zone} <= set(known)]
        )
        assert brute.price_rules_hold(priced, quarter, uniform, flows(result), known)


@pytest.mark.parametrize("seed", range(30))
def test_no_inelastic_need_gets_less_than_with_no_borders(editions, seed):
    given = wide_case(random.Random(seed), most_bids=10)
    joined, alone = (satisfied(clear(each, editions[False])) for each in (given, replace(given, borders=[])))
    for each in given.needs:
        assert each.price is not None or joined[each.id] >= min(alone[each.id], each.mw) - KILOWATT


@pytest.mark.parametrize("seed", range(20))
def test_a_zone_with_no_connection_changes_nothing_elsewhere(editions, seed):
    given = wide_case(random.Random(seed), most_bids=12)
    island = [bid("x", -1, 500, "X"), bid("y", 9, -500, "X", min_mw=9), bid("z", -9, -900, "X")]
    wider = replace(
        given,
        zones=[*given.zones, "X"],
        bids=[*given.bids, *island],
        needs=[*given.needs, need("x", 4, zone="X")],
    )
    one, other = clear(given, editions[False]), clear(wider, editions[False])
    assert (one.bids, one.needs, one.flows) == (other.bids[:-3], other.needs[:-1], other.flows)
    assert one.zones == [each for each in other.zones if each.zone != "X"]


@pytest.mark.parametrize("seed", range(20))
def test_whoever_asks_for_a_flow_bears_just_its_cost(editions, seed):
    """Two pairs of zones, P and Q, R and S, hang on a random market by narrow borders."""
    draw = random.Random(seed)
    given = wide_case(draw, most_bids=12)
    items, wishes, asked = [], [], {}
    for dear, cheap in ("PQ", "RS"):
        mw, premium = draw.randint(1, 9), draw.randint(1, 50)
        items += [
            need(cheap, 20, zone=cheap),
            bid(cheap, 99, -100, cheap),
            bid(dear, 99, premium - 100, dear),
        ]
        items += [border(dear, cheap, 50), border(cheap, dear, 50), border(cheap, "A", "0.001")]
        wishes.append(desired(dear, cheap, cheap, min_mw=mw))
        asked[dear, cheap] = mw, premium - 100
    free = replace(
        case(*given.bids, *given.needs, *given.borders, *items, zones=[*given.zones, *"PQRS"]),
        quarters=given.quarters,
    )
    before, after = clear(free, editions[False]), clear(replace(free, desired_flows=wishes), editions[False])
    assert after.bids[: len(given.bids)] == before.bids[: len(given.bids)]
    costs = Counter()
    for (dear, cheap), (mw, price) in asked.items():
        cost = mw * max(price - prices(before)[dear], Decimal(0)) / 4
        costs.update({dear: cost, cheap: -cost})
    assert (
        Counter({each.zone: each.desired_flow_amount for each in after.zones if each.quarter == 1}) == costs
    )


@pytest.mark.parametrize("seed", range(20))
def test_bids_with_a_step_are_taken_in_whole_steps(editions, seed):
    given = wide_case(random.Random(seed), most_bids=20)
    given = replace(
        given,
        bids=[
            replace(each, step_mw=Decimal(1))
            if each.zone == "A" and not (each.linked or each.multipart)
            else each
            for each in given.bids
        ],
    )
    assert_physical(given, clear(given, editions[False]))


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
        scores.append(brute.score(given, volumes(result), flows(result), False))
    assert scores[0] == pytest.approx(scores[1], abs=Decimal("0.5"))
