from datetime import date
from decimal import Decimal

import pytest

from portal import ActivatedEnergy, Direction, Product, Stage, SystemInterval, price_interval
from portal.core.intervals import parse_instant

O61, O213, O231, O124, OBSERVED = (
    "anre-61-2020",
    "anre-213-2020",
    "anre-231-2020",
    "anre-124-2022",
    "observed-2025",
)
UP = ["aFRR up 30 800", "mFRR up 10 1000"]
BOTH = [*UP, "aFRR down 10 100"]
NATION = {"consumption_mwh": 1600, "frequency_exchange_mwh": 0, "unintended_exchange_mwh": 0}


@pytest.fixture
def price(rules):
    def priced(edition, stage, activations, imbalance=-30, **figures):
        """`edition` may also be a day, for the law then."""
        law = rules.on(date.fromisoformat(edition)) if edition[0].isdigit() else rules.edition(edition)
        energies = [
            ActivatedEnergy(
                Product(product), Direction(direction), Decimal(mwh), Decimal(price[0]) if price else None
            )
            for product, direction, mwh, *price in map(str.split, activations)
        ]
        figures = {
            name: Decimal(value) for name, value in {"system_imbalance_mwh": imbalance, **figures}.items()
        }
        interval = SystemInterval(
            start=parse_instant("2024-06-12T07:00Z"), activations=tuple(energies), figures=figures
        )
        found = price_interval(law, interval, Stage(stage))
        return (
            f"{found.method} {found.problem.field}"
            if found.problem
            else f"{found.method} {found.deficit_price} {found.surplus_price}"
        )

    return priced


def parties(surplus, deficit, cost=33000, penalties=0):
    return {
        "brp_surplus_mwh": surplus,
        "brp_deficit_mwh": deficit,
        "balancing_cost": cost,
        "penalties": penalties,
    }


@pytest.mark.parametrize(
    ("stage", "activations", "figures", "expected"),
    [
        ("estimated", BOTH, {}, "single 1100.00 1100.00"),
        ("estimated", [*UP, "aFRR down 30 100"], {}, "dual 850.00 100.00"),
        ("final", BOTH, parties(20, 50, penalties=300), "single 1090.00 1090.00"),
        ("final", BOTH, parties(20, 70), "single 850.00 850.00"),
        ("final", BOTH, parties(45, 55, penalties=300), "dual 850.00 312.22"),
        ("final", BOTH, parties(20, 30), "dual 1040.00 -90.00"),
    ],
)
def test_the_worked_examples_of_order_231(price, stage, activations, figures, expected):
    assert price(O231, stage, activations, **figures) == expected


@pytest.mark.parametrize(
    ("cost", "expected"),
    [("41999.70", "single 1399.99 1399.99"), (42000, "single 1400.00 1400.00"), ("42000.30", "dual")],
)
def test_the_switch_just_below_at_and_above_its_limit(price, cost, expected):
    assert price(O231, "final", BOTH, **parties(20, 50, cost)).startswith(expected)


def test_a_zero_denominator_means_two_prices_but_not_under_order_213(price):
    level = [*UP, "aFRR down 40 100"]
    assert price(O231, "estimated", level) == "dual 850.00 100.00"
    assert price(O213, "estimated", level) == "single 850.00 850.00"


def test_a_direction_with_no_activation_takes_the_others_mean_and_sets_no_limit(price):
    assert price(O231, "initial", UP, **parties(30, 30)) == "dual 850.00 850.00"
    assert price(O231, "final", UP, imbalance=5, **parties(20, 50)) == "single 1100.00 1100.00"


def test_a_balanced_system_counts_as_in_surplus_and_caps_the_price(price):
    assert price(O231, "final", BOTH, imbalance=0, **parties(20, 50)) == "single 100.00 100.00"


def test_in_surplus_the_excess_lowers_the_deficit_price(price):
    # (55 × 850 − 45 × 100 − 33,000) / 55 = 168.18…
    assert price(O231, "final", BOTH, imbalance=10, **parties(45, 55)) == "dual 681.82 100.00"


def test_penalties_at_the_dual_prices_replace_those_that_tested_the_switch(price):
    assert (
        price(O231, "final", BOTH, **parties(45, 55, penalties=300), dual_penalties=200)
        == "dual 850.00 310.00"
    )


@pytest.mark.parametrize("edition", [O213, O231, O124, OBSERVED])
@pytest.mark.parametrize("stage", Stage)
def test_an_idle_interval_takes_the_mean_of_the_best_offers(price, edition, stage):
    assert price(edition, stage, [], best_up_offer=500, best_down_offer=-101) == "single 300.50 300.50"


def test_initial_prices_take_the_method_of_the_final_ones(price):
    assert price(O231, "initial", BOTH, **parties(20, 50)) == "single 850.00 850.00"
    assert price(O231, "initial", BOTH, **parties(20, 30)) == "dual 850.00 100.00"


def test_order_213_has_one_price_however_high(price):
    assert price(O213, "final", BOTH, **parties(45, 55, penalties=300)) == "single 3270.00 3270.00"


@pytest.mark.parametrize("edition", ["tso-proposal", O61])
def test_order_61_has_two_prices_and_falls_back_on_the_day_ahead_one(price, edition):
    assert price(edition, "final", BOTH) == "dual 850.00 100.00"
    assert price(edition, "estimated", UP, day_ahead_price=310) == "dual 850.00 310.00"


@pytest.mark.parametrize(
    ("imbalance", "method"), [("-12.499", "dual"), ("-12.5", "single"), ("-12.501", "single")]
)
def test_order_127_has_two_prices_when_the_energy_is_over_four_times_the_imbalance(price, imbalance, method):
    assert price(O124, "estimated", BOTH, imbalance, **NATION).split()[0] == method
    assert price(OBSERVED, "estimated", BOTH, imbalance) == "single 850.00 850.00"


def test_order_127_leaves_penalties_out_of_its_final_prices(price):
    assert price(O124, "final", BOTH, **parties(20, 50, penalties=300), **NATION) == "single 1100.00 1100.00"
    assert price(O124, "final", BOTH, -10, **parties(45, 55, penalties=300), **NATION) == "dual 850.00 305.56"
    assert price(O124, "final", BOTH, -10, **parties(20, 30), **NATION) == "dual 1040.00 -90.00"


def test_a_missing_input_leaves_the_interval_unpriced_and_is_named(price):
    assert price(O124, "estimated", BOTH) == "unpriced consumption_mwh"
    assert price(O61, "estimated", UP) == "unpriced day_ahead_price"
    assert price(O231, "estimated", [*UP, "RR down 3"]) == "unpriced rr_down_price"


def test_a_direction_and_a_stage_given_as_text_price_like_their_enums(rules):
    interval = SystemInterval(
        start=parse_instant("2024-06-12T07:00Z"),
        activations=(ActivatedEnergy("aFRR", "up", Decimal(30), Decimal(800)),),
        figures={"system_imbalance_mwh": Decimal(-30)},
    )
    assert price_interval(rules.edition(O231), interval, "estimated").deficit_price == 800


@pytest.mark.parametrize("law", ["2024-07-01", "2025-04-01", "2027-01-01", OBSERVED])
@pytest.mark.parametrize(
    ("imbalance", "deficit", "consumption", "method"),
    [
        ("-12.5", 120, 12_500, "single"),
        ("-12.5", 120, 12_501, "dual"),  # The imbalance is under 0.1% of consumption.
        ("-12.499", 120, 1600, "dual"),  # The 50 MWh activated are over four times the imbalance.
        (-30, 28, 1600, "single"),
        (-30, "27.999", 1600, "dual"),  # The parties' net imbalance is under 0.5% of consumption.
    ],
)
def test_one_final_price_needs_three_conditions(price, law, imbalance, deficit, consumption, method):
    figures = NATION | {"consumption_mwh": consumption} | parties(20, deficit)
    assert price(law, "final", BOTH, imbalance, **figures).split()[0] == method


def test_from_april_2025_energy_in_one_direction_no_longer_means_one_price(price):
    figures = NATION | parties(20, "20.05", 35_000)
    assert price("2025-03-31", "final", UP, **figures) == "single 700000.00 700000.00"
    # At 850 and 0 the parties pay 17,042.50. The other 17,957.50 are spread over 40.05 MWh.
    for law in ("2025-04-01", "2027-01-01", OBSERVED):
        assert price(law, "final", UP, **figures) == "dual 1298.38 -448.38"


def test_from_april_2025_a_direction_with_no_activation_caps_the_price_at_zero(price):
    figures = NATION | parties(50, 20, -3000)
    assert price("2025-03-31", "final", UP, 30, **figures) == "single 100.00 100.00"
    assert price("2025-04-01", "final", UP, 30, **figures) == "single 0.00 0.00"


def test_from_april_2025_plants_on_trial_count_in_the_second_condition(price):
    figures = NATION | parties(20, 50)
    assert price("2025-03-31", "final", BOTH, -10, trial_mwh="2.5", **figures).startswith("dual")
    assert price("2025-04-01", "final", BOTH, -10, trial_mwh="2.5", **figures).startswith("single")
    assert price("2025-04-01", "final", BOTH, -10, **figures).startswith("dual")
    assert price("2025-04-01", "final", BOTH, -10, trial_cost=1000, **figures) == "unpriced trial_mwh"


def test_from_may_2025_the_estimate_is_always_single(price):
    assert price("2025-04-30", "estimated", BOTH, -1, **NATION) == "dual 850.00 100.00"
    assert price("2025-05-01", "estimated", BOTH, -1) == "single 850.00 850.00"


def test_an_input_that_no_condition_reaches_is_not_demanded(price):
    assert price("2025-03-31", "final", UP, **parties(20, 50)) == "single 1100.00 1100.00"
    assert price("2025-04-01", "final", UP, **parties(20, 50)) == "unpriced consumption_mwh"
    assert (
        price("2025-04-01", "initial", BOTH, -1, consumption_mwh=1600, trial_cost=1) == "dual 850.00 100.00"
    )
    assert price("2025-04-01", "initial", BOTH, -10, **NATION) == "dual 850.00 100.00"


@pytest.mark.parametrize(
    ("rule", "before", "first_day"),
    [
        ("revision_is_small", "2025-03-26", "2025-03-27"),
        ("initial_single_price", "2025-03-31", "2025-04-01"),
        ("final_method", "2025-03-31", "2025-04-01"),
        ("estimated_method", "2025-04-30", "2025-05-01"),
        ("unit_delivered_mwh", "2026-12-31", "2027-01-01"),
    ],
)
def test_each_provision_of_order_9_starts_on_its_own_day(rules, rule, before, first_day):
    old, new = (rules.on(date.fromisoformat(day)).rules.get(rule) for day in (before, first_day))
    assert new.stated.stated_in == "anre-9-2025"
    assert old is None or old.stated.stated_in == "anre-127-2021"


def test_congestion_energy_leaves_the_delivered_volume_only_with_order_124(rules):
    unit = {"balancing_net_mwh": 10, "congestion_net_mwh": 2, "notified_mwh": 50, "metered_mwh": 58}
    days = date(2026, 12, 31), date(2027, 1, 1)
    assert [rules.on(day).evaluate("unit_delivered_mwh", **unit) for day in days] == [8, 6]
