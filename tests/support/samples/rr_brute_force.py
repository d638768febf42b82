"""The RR auction by trying every whole number of MW and every price. It shares no code with the auction."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import permutations, product

from portal.market.dispatch.rr_auction.case import Bid


def side(order):
    return order.direction.sign * (1 if isinstance(order, Bid) else -1)


def groups(orders, kind):
    found = defaultdict(list)
    for order in orders:
        if getattr(order, kind):
            found[getattr(order, kind)].append(order)
    return found.values()


def groups_hold(case, mw, slack=0):
    pairs = [
        pair
        for orders in (case.bids, case.needs)
        for group in groups(orders, "linked")
        for pair in permutations(group, 2)
    ]
    parts = [pair for group in groups(case.bids, "multipart") for pair in permutations(group, 2)]
    return (
        all(sum(mw[bid.id] > 0 for bid in group) <= 1 for group in groups(case.bids, "exclusive"))
        and all(
            (min(mw[a.id], a.mw) - slack) * b.mw <= (min(mw[b.id], b.mw) + slack) * a.mw for a, b in pairs
        )
        and all(
            mw[a.id] == a.mw or not mw[b.id]
            for a, b in parts
            if (side(a) * a.price, a.id) < (side(b) * b.price, b.id)
        )
    )


def price_rules_hold(case, quarter, mw, sent, price):
    for order in (*case.bids, *case.needs):
        is_bound = order.quarter == quarter and mw[order.id] and order.price is not None
        if is_bound and side(order) * (price[order.zone] - order.price) < 0:
            return False
    for border in case.borders:
        flow, source, target = (
            sent.get((border.from_zone, border.to_zone, quarter), 0),
            price[border.from_zone],
            price[border.to_zone],
        )
        if not border.loss and (
            (flow and source > target) or (flow < border.limit_in(quarter) and target > source)
        ):
            return False
    return True


def score(case, mw, sent, assured, least_counter_activation):
    """What the auction maximises, most important first."""
    orders = (*case.bids, *case.needs)
    served = {order.id: min(mw[order.id], order.mw) for order in orders}
    excess = {need: mw[need.id] - served[need.id] for need in case.needs}
    counter = Counter()
    for order in orders:
        if order.direction == "down":
            counter[order.quarter] -= side(order) * mw[order.id]

    def excess_cost(need):
        opposite = [each for each in orders if each.quarter == need.quarter and side(each) != side(need)]
        return max([0, *(side(need) * each.price for each in opposite if each.price is not None)])

    return (
        sum(min(served[id], least) for id, least in assured.items()),
        sum(served[need.id] for need in case.needs if need.price is None),
        -sum((+counter).values()) if least_counter_activation else 0,
        -sum(side(order) * (order.price or 0) * served[order.id] for order in orders)
        - sum(excess_cost(need) * extra for need, extra in excess.items()),
        -sum(sent.values()),
        -sum(excess.values()),
        sum(mw[bid.id] for bid in case.bids),
    )


def solutions(case):
    quarters = range(1, case.quarters + 1)
    lines = {
        (each.from_zone, each.to_zone, quarter): each.limit_in(quarter)
        for each in case.borders
        for quarter in quarters
    }
    by_exports = defaultdict(list)
    for amounts in product(*(range(int(limit) + 1) for limit in lines.values())):
        exports = dict.fromkeys(case.nodes, 0)
        for (source, target, quarter), flow in zip(lines, amounts, strict=True):
            exports[source, quarter] += flow
            exports[target, quarter] -= flow
        by_exports[tuple(exports.values())].append(dict(zip(lines, amounts, strict=True)))
    choices = {bid: [0, *range(max(int(bid.min_mw), 1), int(bid.mw) + 1)] for bid in case.bids}
    choices |= {need: range(int(need.mw + need.tolerance_mw) + 1) for need in case.needs}
    places = [(case.nodes.index((order.zone, order.quarter)), side(order)) for order in choices]
    nothing = [0] * len(case.nodes)
    for amounts in product(*choices.values()):
        exports = nothing.copy()
        for (place, sign), amount in zip(places, amounts, strict=True):
            exports[place] += sign * amount
        if routes := by_exports.get(tuple(exports)):
            mw = {order.id: amount for order, amount in zip(choices, amounts, strict=True)}
            if groups_hold(case, mw):
                yield from ((mw, sent) for sent in routes)


def best(case, assured, least_counter_activation):
    candidates = {0, *(order.price for order in (*case.bids, *case.needs) if order.price is not None)}
    tables = [
        dict(zip(case.zones, each, strict=True)) for each in product(candidates, repeat=len(case.zones))
    ]
    ranked = sorted(
        solutions(case), key=lambda each: score(case, *each, assured, least_counter_activation), reverse=True
    )
    return next(
        (mw, sent)
        for mw, sent in ranked
        if all(
            any(price_rules_hold(case, quarter, mw, sent, table) for table in tables)
            for quarter in range(1, case.quarters + 1)
        )
    )


def assured_alone(case, least_counter_activation):
    mw, _ = best(replace(case, borders=[]), {}, least_counter_activation)
    return {need.id: min(mw[need.id], need.mw) for need in case.needs if need.price is None}
