"""Sections 8.4 and 8.5 of the selection procedure."""

from decimal import Decimal

import pytest

from portal.market.dispatch.outside_market import return_to_notification, select_outside_market
from tests.support.market import ORDER_231
from tests.support.samples.offers import DAY, DOWN, UP, leeway, unit


@pytest.fixture
def ordered(rules):
    """The (unit, MW, price) of what is ordered, with the day-ahead price at 400."""

    def order(direction, need, *states):
        edition = rules.edition(ORDER_231)
        units = {number: (state, leeway(edition, state, direction)) for number, state in enumerate(states)}
        _, selection = select_outside_market(edition, DAY, direction, Decimal(need), units, Decimal(400))
        return [(offer.unit, mw, offer.price) for offer, mw in selection.accepted]

    return order


def test_step_8_4_1_takes_spare_capacity_from_the_lowest_compensation(ordered):
    dear, cheap = (unit(available_mw=100, notified_mw=80, fuel_cost=cost) for cost in (520, 450))
    consumer = unit("consumer", notified_mw=-5)
    assert ordered(UP, 30, dear, cheap, consumer) == [(2, 5, 0), (1, 20, 450), (0, 5, 520)]


def test_step_8_4_1_gives_a_downward_compensation_a_negative_sign(ordered):
    dear, cheap = (unit("wind", notified_mw=20, curtailment_cost=cost) for cost in (580, 435))
    assert ordered(DOWN, 25, dear, cheap) == [(1, 20, -435), (0, 5, -580)]


def test_step_8_4_2_pays_the_day_ahead_price_where_no_costs_were_sent(ordered):
    assert ordered(UP, 5, unit(notified_mw=80)) == [(0, 5, 400)]
    assert ordered(DOWN, 5, unit("wind", notified_mw=80)) == [(0, 5, -400)]


def test_step_8_4_5_reduces_cogeneration_and_renewables_last_whatever_they_cost(ordered):
    states = (
        unit("solar", notified_mw=10, curtailment_cost=0, self_supply=True),
        unit("wind", notified_mw=10, curtailment_cost=0),
        unit("cogeneration", notified_mw=10, high_efficiency_mw=10, curtailment_cost=900),
        unit("consumer", available_mw=15, notified_mw=-5),
    )
    assert ordered(DOWN, 35, *states) == [(3, 10, -400), (2, 10, -900), (1, 10, 0), (0, 5, 0)]


def test_a_unit_with_no_notification_has_no_known_spare_capacity(ordered):
    assert ordered(UP, 5, unit()) == []


@pytest.mark.parametrize(("need", "expected"), [(8, {0: 6, 1: 2}), (50, {0: 10, 1: 4})])
def test_step_8_5_5_sends_renewables_back_no_further_than_their_notification(rules, need, expected):
    units = {
        0: unit("wind", notified_mw=60, output_mw=70),
        1: unit("mixed", notified_mw=20, output_mw=24),
        2: unit("thermal", notified_mw=20, output_mw=30),
        3: unit("solar", notified_mw=20, output_mw=18),
    }
    assert return_to_notification(rules.edition(ORDER_231), DAY, Decimal(need), units) == expected
