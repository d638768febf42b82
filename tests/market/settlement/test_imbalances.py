from collections import defaultdict
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.core.errors import Refusal
from portal.core.intervals import Month, parse_instant
from portal.core.quantities import MONEY, ZERO, round_to
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.settlement.energy import Metering, Transaction, settle
from portal.market.settlement.imbalances import MonthFigures, settle_imbalances
from portal.market.settlement.notes import LineKind, Side
from portal.market.settlement.positions import gather_positions, net_payment
from portal.market.settlement.pricing import ImbalancePrice, PriceMethod, Stage
from portal.market.settlement.residue import Recovery
from portal.market.settlement.system_balance import SYSTEM_FIGURES, Energy

UP, DOWN = Direction.UP, Direction.DOWN
STARTS = START, LATER = [parse_instant(f"2024-06-12T0{hour}:00Z") for hour in (7, 8)]
QUIET = dict.fromkeys(SYSTEM_FIGURES, ZERO) | {
    "day_ahead_price": Decimal(310),
    "consumption_mwh": Decimal(1500),
}


def energy(direction, mwh, price, purpose=Purpose.BALANCING, **further):
    usual = {
        "start": START,
        "provider": "P",
        "unit": "U",
        "product": Product.AFRR,
        "committed_mwh": Decimal(mwh),
    }
    return Energy(
        direction=direction, mwh=Decimal(mwh), price=Decimal(price), purpose=purpose, **usual | further
    )


def month_of(energies, imbalances, metering=None, **system):
    """`imbalances` are by interval and party. The parties have no contracts."""
    measured = [
        (start, party, max(mwh, ZERO), max(-mwh, ZERO))
        for start, own in imbalances.items()
        for party, mwh in zip(own, map(Decimal, own.values()), strict=True)
    ]
    figures = QUIET | {name: Decimal(value) for name, value in system.items()}
    return MonthFigures(
        month=Month(2024, 6),
        positions=gather_positions([], [], measured),
        energies=energies,
        system=dict.fromkeys(imbalances, figures),
        metering=metering or {},
    )


def settled(rules, edition, figures, penalties_at=lambda prices: {}):
    return settle_imbalances(rules.pinned_to(rules.edition(edition)), figures, penalties_at)


def final(interval):
    prices = interval.prices[Stage.FINAL]
    return prices.method, str(prices.deficit_price), str(prices.surplus_price)


# The worked example of order 231: its cost is 33,000 lei, and its means are 850 and 100.
BOTH_WAYS = [energy(UP, 30, 800), energy(UP, 10, 1000), energy(DOWN, 10, 100)]


@pytest.mark.parametrize(
    ("surplus", "deficit", "unintended", "expected"),
    [
        (20, 50, 0, ("single", "1066.67", "1066.67")),
        (45, 55, 0, ("dual", "850.00", "312.22")),
        # The export earns 2 × 100 at the dual surplus price, not 2 × 850: 100 + (42,250 + 300 − 32,800) / 45.
        (45, 55, 2, ("dual", "850.00", "316.67")),
        # 32,000 / 23 is within 1.4 × 1000. With the dual penalties it would not be, but they are not asked for.
        (20, 43, 0, ("single", "1391.30", "1391.30")),
    ],
)
def test_the_method_is_chosen_with_penalties_at_the_single_price(
    rules, surplus, deficit, unintended, expected
):
    def penalties_at(prices):
        return {START: Decimal(1000 if prices[START].surplus_price == 850 else 300)}

    figures = month_of(BOTH_WAYS, {START: {"A": surplus, "B": -deficit}}, unintended_exchange_mwh=unintended)
    assert final(settled(rules, "anre-231-2020", figures, penalties_at).intervals[0]) == expected


def test_order_61_takes_each_directions_congestion_off_its_own_price(rules):
    energies = [
        energy(UP, 10, 500),
        energy(UP, 10, 800, Purpose.REPLACING),
        energy(UP, 10, 500, avoided=True),
        energy(DOWN, 5, 20, Purpose.CONGESTION),
        energy(DOWN, 5, 100, avoided=True),
    ]
    figures = month_of(energies, {START: {"A": 5, "B": -20}}, netting_cost=200)
    (interval,) = settled(rules, "anre-61-2020", figures).intervals
    # (13,000 + 200 − 3000) / 20 and (100 + 400) / 5.
    assert final(interval) == ("dual", "510.00", "100.00")
    assert (interval.congestion_cost, interval.balancing_cost, interval.system_imbalance_mwh) == (
        3400,
        9700,
        -15,
    )


def test_order_61_shares_a_cost_among_those_who_worsened_the_system(rules):
    imbalances = {START: {"A": -1, "B": -2, "C": 1}, LATER: {"A": 0, "B": 0, "C": 3}}
    month = settled(rules, "anre-61-2020", month_of([energy(UP, 10, 500)], imbalances))
    # 5000 − 3 × 500 + 4 × 310. In the later hour the system is in balance, so no one worsens it.
    assert month.total("residue") == 4740
    assert [(line.party, line.side, line.amount) for line in month.shares] == [
        ("A", Side.PAYABLE, 1580),
        ("B", Side.PAYABLE, 3160),
    ]


def test_order_61_needs_the_day_ahead_price_for_a_direction_with_no_energy(rules):
    figures = month_of([energy(UP, 10, 500)], {START: {"A": -10}})
    del figures.system[START]["day_ahead_price"]
    with pytest.raises(Refusal, match=r"^There is no day-ahead price in lei at 2024-06-12T07:00Z\.$"):
        settled(rules, "anre-61-2020", figures)


def decimals(low, high, places):
    return st.integers(low * 10**places, high * 10**places).map(lambda steps: Decimal(steps).scaleb(-places))


TRANSACTIONS = st.builds(
    Transaction,
    provider=st.just("P"),
    unit=st.sampled_from("UV"),
    start=st.sampled_from(STARTS),
    product=st.sampled_from([Product.AFRR, Product.MFRR]),
    direction=st.sampled_from(Direction),
    mwh=decimals(1, 40, 3),
    price=decimals(-200, 1500, 2),
    offer_price=decimals(-200, 1500, 2),
)
PARTIES = st.fixed_dictionaries(dict.fromkeys("ABC", decimals(-60, 60, 3)))


@pytest.mark.parametrize("edition", ["anre-61-2020", "anre-213-2020", "anre-231-2020", "anre-124-2022"])
@settings(max_examples=40)
@given(
    transactions=st.lists(TRANSACTIONS, max_size=6),
    responses=st.tuples(*[decimals(-50, 50, 3)] * 4),
    imbalances=st.fixed_dictionaries(dict.fromkeys(STARTS, PARTIES)),
    netting_cost=decimals(0, 500, 2),
)
def test_payments_penalties_and_the_residue_add_up_to_the_balancing_cost(
    rules, edition, transactions, responses, imbalances, netting_cost
):
    pinned, keys = (
        rules.pinned_to(rules.edition(edition)),
        [(start, unit) for start in STARTS for unit in "UV"],
    )
    readings, metering = [], defaultdict(dict)
    for (start, unit), mwh in zip(keys, responses, strict=True):
        metering[start][unit] = {"notified_mwh": ZERO, "metered_mwh": mwh}
        readings.append(Metering(provider="P", unit=unit, start=start, **metering[start][unit]))

    def penalties_at(prices):
        sums = defaultdict(Decimal)
        for line in settle(pinned, transactions, readings, prices.values()):
            sums[line.start] += line.amount if line.kind is LineKind.PARTIAL_DELIVERY_PENALTY else 0
        return sums

    paid = settle(pinned, transactions, readings, penalties=False)
    energies = [
        energy(
            line.direction,
            line.mwh,
            line.price,
            start=line.start,
            unit=line.unit,
            committed_mwh=line.committed_mwh,
        )
        for line in paid
    ]
    figures = month_of(energies, imbalances, metering, netting_cost=netting_cost)
    month = settle_imbalances(pinned, figures, penalties_at)

    # Both sides come from the notes' own lines.
    initial = {
        each.start: ImbalancePrice.of(each.start, prices.deficit_price, prices.surplus_price)
        for each in month.intervals
        for prices in [each.prices[Stage.INITIAL]]
    }
    cost = len(STARTS) * netting_cost - net_payment(paid)
    payments = net_payment(line for each in month.intervals for line in each.lines)
    residue = month.total("residue")
    assert payments + sum(penalties_at(initial).values()) + residue == cost == month.total("balancing_cost")

    if month.recovery is Recovery.TARIFF:
        assert not month.shares
    elif month.shares:
        assert abs(net_payment(month.shares) - residue) <= len(month.shares) * MONEY.step / 2
    for each in month.intervals:
        prices, net_mwh = each.prices[Stage.FINAL], abs(each.deficit_mwh - each.surplus_mwh)
        is_active = prices.facts["up_mwh"] or prices.facts["down_mwh"]
        if prices.method is PriceMethod.SINGLE and is_active and net_mwh and not each.price_limited:
            # A neutral price leaves only its own rounding, and that of three lines.
            assert abs(each.residue) <= round_to((net_mwh + 4) * MONEY.step / 2, MONEY.step)
