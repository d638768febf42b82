"""Section 8.1 of the selection procedure, with articles 80 to 89 of order 61."""

from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.market.dispatch.leeway import secondary_leeway
from portal.market.dispatch.offers import Leeway, marginal_price
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.secondary_reserve import Setpoint, equivalent_pairs, realised_energy, select_band
from tests.support.market import ORDER_231
from tests.support.samples.offers import DAY, DOWN, UP, offers, unit

A, B = {"unit": 1}, {"unit": 2}
UPS = offers((300, 10, A), (340, 10, A), (320, 15, B))
DOWNS = offers((200, 6, A), (150, 20, A), (160, 15, B), first=3)


def band(need, half_bands=None, ups=UPS, downs=DOWNS):
    own = {unit: Leeway(Decimal(mw), Outcome.SECONDARY_BAND) for unit, mw in (half_bands or {}).items()}
    return select_band({UP: ups, DOWN: downs}, {UP: own, DOWN: {}}, Decimal(need))


@pytest.mark.parametrize(
    ("state", "up", "down"),
    [
        (unit(notified_mw=0, secondary_band_mw=40), (0, "not_scheduled"), (0, "not_scheduled")),
        (unit(notified_mw=100, secondary_band_mw=40), (20, "secondary_band"), (20, "secondary_band")),
        (
            unit(available_mw=112, notified_mw=100, technical_minimum_mw=92, secondary_band_mw=40),
            (12, "power_limited"),
            (8, "technical_minimum"),
        ),
    ],
)
def test_steps_8_1_2_and_8_1_3_keep_a_running_unit_within_its_band_power_and_minimum(rules, state, up, down):
    found = (secondary_leeway(rules.edition(ORDER_231), DAY, way, state) for way in (UP, DOWN))
    assert [(each.mw, each.limit.value) for each in found] == [up, down]


@pytest.mark.parametrize(
    ("half_band", "expected"), [(50, [(6, 100), (4, 150), (10, 190)]), (13, [(6, 100), (4, 150), (3, 190)])]
)
def test_step_8_1_4_pairs_the_cheapest_upward_with_the_dearest_downward_power(half_band, expected):
    pairs = equivalent_pairs(UPS[:2], DOWNS[:2], Decimal(half_band))
    assert [(pair.mw, pair.price) for pair in pairs] == expected


def test_steps_8_1_5_to_8_1_7_take_equivalent_pairs_from_the_lowest_price():
    # 6 MW at 100 and 4 at 150 from A, then 8 of B's 15 at 160. A's 10 at 190 stay out.
    selected = band(18)
    assert selected[UP].taken == {0: 10, 2: 8}
    assert selected[DOWN].taken == {3: 6, 4: 4, 5: 8}
    outcomes = {**selected[UP].outcomes, **selected[DOWN].outcomes}
    assert [outcomes[rank].value for rank in range(6)] == [
        *("taken", "out_of_the_money", "need_met"),
        *("taken", "out_of_the_money", "need_met"),
    ]


@pytest.mark.parametrize(("need", "expected"), [(6, [300, 200]), (18, [320, 150]), (26, [340, 150])])
def test_step_8_1_8_has_a_marginal_price_for_each_direction(need, expected):
    selected = band(need)
    assert [
        marginal_price((o.price for o, _ in selected[way].accepted), way) for way in (UP, DOWN)
    ] == expected


def test_a_bid_is_told_whether_the_band_or_the_other_direction_ran_out():
    assert band(99)[DOWN].outcomes[4] is Outcome.NO_COUNTERPART
    assert band(99, {1: 8})[UP].outcomes[0] is Outcome.SECONDARY_BAND
    assert band(99, {1: 8})[UP].shortfall_mw == 99 - 8 - 15


def test_a_bid_with_a_minimum_is_not_taken_below_it():
    selected = band(4, ups=offers((300, 10, 8, A), (340, 10, A), (320, 15, B)))
    assert (selected[UP].taken, selected[UP].outcomes[0]) == ({1: 4}, Outcome.INDIVISIBLE)


_side = st.lists(st.tuples(st.integers(0, 9), st.integers(1, 9), st.sampled_from([A, B])), max_size=5)


@given(st.integers(1, 40), _side, _side, st.integers(0, 20))
def test_step_8_1_9_gives_each_unit_a_symmetric_band_within_its_own(need, ups, downs, half_band):
    selected = band(need, {1: half_band}, offers(*ups), offers(*downs, first=5))
    held = {way: Counter() for way in selected}
    for way, selection in selected.items():
        for offer, mw in selection.accepted:
            assert mw <= offer.mw
            held[way][offer.unit] += mw
    assert held[UP] == held[DOWN]
    assert held[UP][1] <= half_band
    assert held[UP].total() + selected[UP].shortfall_mw == need


RESERVE = offers((300, 10, A), (340, 20, A), (320, 10, B))
# Six minutes at 20 MW, three beyond the reserve, and six the other way.
SIGNAL = [Setpoint(seconds=seconds, mw=Decimal(mw)) for seconds, mw in [(360, 20), (180, 55), (360, -8)]]


def test_step_8_1_10_shares_the_signal_in_proportion_to_the_bands():
    # A holds three quarters: 15 MW for 0.1 h and 30 MW for 0.05 h.
    assert realised_energy(RESERVE, UP, SIGNAL, in_proportion=True) == {0: 1.5, 1: 1.5, 2: 1}


def test_by_direction_the_signal_follows_the_merit_order():
    assert realised_energy(RESERVE, UP, SIGNAL, in_proportion=False) == {0: 1.5, 1: 1, 2: 1.5}
    assert realised_energy(RESERVE, DOWN, SIGNAL, in_proportion=False) == {0: 0, 1: Decimal("0.8"), 2: 0}
