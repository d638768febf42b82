"""Final prices since order 9/2025: how far they can go, and whether the published ones have their form."""

import csv
from dataclasses import replace
from datetime import date
from decimal import Decimal
from random import Random

import pytest

from portal import ActivatedEnergy, Direction, Product, Stage, SystemInterval, price_interval
from portal.core.files import File
from portal.core.intervals import parse_instant
from portal.formats.tables.activations import read_activations
from portal.market.settlement.pricing import pricing_facts

BEFORE, IN_FORCE = date(2025, 3, 31), date(2025, 9, 12)
START = parse_instant("2025-09-12T07:00Z")
# The published marginal prices and volumes are rounded, and so is the result.
TOLERANCE = Decimal("0.015")


def final(edition, interval, **figures):
    interval = replace(interval, figures={name: Decimal(value) for name, value in figures.items()})
    return price_interval(edition, interval, Stage.FINAL)


def plausible_intervals(count):
    """Up to 60 MWh each way at up to 1,500 lei. Each side of the parties has at least 10 MWh, and they often cancel."""
    dice = Random(9)

    def between(low, high):
        return Decimal(dice.randint(low * 1000, high * 1000)) / 1000

    for _ in range(count):
        directions = dice.choice([[Direction.UP], [Direction.DOWN], list(Direction)])
        energies = [
            ActivatedEnergy(Product.AFRR, way, between(1, 60), between(-500, 1500)) for way in directions
        ]
        surplus = between(10, 100)
        figures = {
            "system_imbalance_mwh": between(-60, 60),
            "consumption_mwh": between(1000, 2200),
            "frequency_exchange_mwh": between(-3, 3),
            "unintended_exchange_mwh": between(-10, 10),
            "brp_surplus_mwh": surplus,
            "brp_deficit_mwh": dice.choice([between(10, 100), surplus + between(0, 1)]),
            "balancing_cost": sum(each.direction.sign * each.mwh * each.price for each in energies),
        }
        yield SystemInterval(start=START, activations=tuple(energies), figures=figures)


def beyond_the_bound(edition, interval):
    """One price spreads the cost over at least 0.5% of consumption. Two spread what their means leave over a side."""
    price, figures = price_interval(edition, interval, Stage.FINAL), interval.figures
    highest, cost = max(abs(each.price) for each in interval.activations), abs(figures["balancing_cost"])
    sides = figures["brp_surplus_mwh"], figures["brp_deficit_mwh"]
    if price.method == "single":
        bound = max(highest, cost / (figures["consumption_mwh"] * Decimal("0.005")))
    else:
        bound = highest + (cost + highest * sum(sides)) / min(sides)
    return max(abs(price.deficit_price), abs(price.surplus_price)) > bound + TOLERANCE


def test_imbalances_that_cancel_out_no_longer_make_the_price_explode(rules):
    intervals = list(plausible_intervals(3000))
    assert not [each for each in intervals if beyond_the_bound(rules.on(IN_FORCE), each)]
    assert any(beyond_the_bound(rules.on(BEFORE), each) for each in intervals)


def test_a_refund_to_a_side_with_almost_no_imbalance_still_has_no_limit(rules):
    interval = SystemInterval(
        start=START, activations=(ActivatedEnergy(Product.AFRR, Direction.UP, Decimal(5), Decimal(1000)),)
    )
    figures = {"brp_surplus_mwh": "0.001", "brp_deficit_mwh": 5, "balancing_cost": 4300}
    price = final(rules.on(IN_FORCE), interval, system_imbalance_mwh=-1, consumption_mwh=1600, **figures)
    # Art. 195(5)(c)(i) gives all 700 lei that are left over to that one kWh.
    assert (price.deficit_price, price.surplus_price) == (1000, 700_000)


@pytest.fixture
def published(rules, shared_data):
    """Each interval's activations, with its system imbalance, method, deficit price and surplus price."""
    table = read_activations(File.read(shared_data / "activations" / "2025-09.csv"), rules)
    intervals = {row.interval.start: row.interval for row in table.rows}
    with (shared_data / "final-prices" / "2025-09-12.csv").open() as file:
        return [
            (
                intervals[parse_instant(row["start_utc"])],
                Decimal(row["system_imbalance_mwh"]),
                "single" if row["single"] else "dual",
                Decimal(row["single"] or row["deficit"]),
                Decimal(row["single"] or row["surplus"]),
            )
            for row in csv.DictReader(file)
        ]


def can_give(edition, interval, imbalance, method, deficit_price, surplus_price):
    """Supplies what is not published, with a cost that the published prices would just cover.

    A floor or cap still moves a price that breaks it, and a pair of the wrong form comes back as another pair.
    """
    surplus, deficit = (50, 50) if method == "dual" else (20, 50)
    price = final(
        edition,
        interval,
        system_imbalance_mwh=imbalance,
        consumption_mwh=1000,
        frequency_exchange_mwh=0,
        unintended_exchange_mwh=0,
        trial_mwh=100,
        brp_surplus_mwh=surplus,
        brp_deficit_mwh=deficit,
        balancing_cost=deficit * deficit_price - surplus * surplus_price,
    )
    gaps = price.deficit_price - deficit_price, price.surplus_price - surplus_price
    return price.method == method and max(map(abs, gaps)) <= TOLERANCE


def test_every_published_final_price_is_one_that_the_rules_can_give(rules, published):
    assert len(published) == 96
    for edition in (rules.on(IN_FORCE), rules.edition("observed-2025")):
        assert [each[0].start for each in published if not can_give(edition, *each)] == []


def test_the_rules_before_order_9_give_no_published_dual_price_with_energy_in_one_direction(rules, published):
    def is_one_way(interval):
        facts = pricing_facts(interval)
        return not (facts["up_mwh"] and facts["down_mwh"])

    one_way = [each for each in published if each[2] == "dual" and is_one_way(each[0])]
    assert len(one_way) == 8
    assert not any(can_give(rules.on(BEFORE), *each) for each in one_way)


def test_a_price_past_its_floor_or_cap_and_a_pair_of_another_form_are_noticed(rules, published):
    for interval, imbalance, method, deficit_price, surplus_price in published:
        shift = 1 if method == "dual" else 50_000 * Decimal(1).copy_sign(imbalance)
        wrong = deficit_price + shift, surplus_price + shift
        assert not can_give(rules.on(IN_FORCE), interval, imbalance, method, *wrong)
