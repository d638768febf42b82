from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.market.dispatch.merit_order import select, within_leeway
from portal.market.dispatch.offers import Leeway, merit_order
from portal.market.dispatch.outcomes import Outcome
from tests.support.samples.offers import DOWN, UP, offers

ONE_UNIT = {"unit": 7}


def run(direction, need, *terms, leeways=None, step=Decimal(1)):
    """The MW taken of each offer, each one's outcome, and the shortfall."""
    selection = select(offers(*terms), direction, Decimal(need), leeways, step)
    ranks = range(len(terms))
    taken = [selection.taken.get(rank, 0) for rank in ranks]
    return taken, [selection.outcomes[rank].value for rank in ranks], selection.shortfall_mw


def test_steps_8_2_6_and_8_3_7_sort_upward_by_rising_and_downward_by_falling_price():
    listed = offers((600, 1), (-20, 1), (100, 1))
    assert [each.price for each in merit_order(listed, UP)] == [-20, 100, 600]
    assert [each.price for each in merit_order(listed, DOWN)] == [600, 100, -20]


def test_step_8_2_7_b_and_e_take_the_cheapest_whole_and_the_last_in_part():
    assert run(UP, 15, (600, 10), (500, 10), (700, 10)) == (
        [5, 10, 0],
        ["need_met", "taken", "out_of_the_money"],
        0,
    )


def test_step_8_2_7_c_and_f_take_the_dearest_first_downward():
    assert run(DOWN, 15, (-20, 10), (100, 10), (40, 10))[0] == [0, 10, 5]


def test_step_8_2_7_d_ends_with_the_merit_order_and_reports_the_rest():
    assert run(UP, 25, (500, 10), (600, 10)) == ([10, 10], ["taken", "taken"], 5)


def test_step_8_2_5_gives_a_units_leeway_to_its_best_pairs():
    terms = [(520, 20, ONE_UNIT), (500, 20, ONE_UNIT), (540, 20, ONE_UNIT), (600, 50)]
    leeways = {7: Leeway(Decimal(30), Outcome.RAMP_LIMITED)}
    assert within_leeway(offers(*terms), UP, leeways) == {0: 10, 1: 20, 2: 0, 3: 50}
    assert run(UP, 45, *terms, leeways=leeways)[:2] == (
        [10, 20, 0, 15],
        ["ramp_limited", "taken", "ramp_limited", "need_met"],
    )


def test_an_offer_whose_minimum_does_not_fit_is_passed_over():
    assert run(UP, 15, (500, 10), (510, 8, 8), (520, 3)) == ([10, 0, 3], ["taken", "indivisible", "taken"], 2)


def test_a_tie_is_shared_pro_rata_or_goes_by_arrival():
    assert run(UP, 20, (500, 10), (500, 30))[:2] == ([5, 15], ["lost_tie", "lost_tie"])
    assert run(UP, 20, (500, 10), (500, 30), step=None)[:2] == ([10, 10], ["taken", "lost_tie"])


def test_splitting_an_offer_does_not_change_its_units_share():
    assert run(UP, 20, (500, 10, ONE_UNIT), (500, 10, ONE_UNIT), (500, 20))[0] == [5, 5, 10]


@pytest.mark.parametrize("second_price", [500, 510])
def test_only_one_offer_of_an_exclusive_group_is_taken(second_price):
    group = ONE_UNIT | {"exclusive_group": "either"}
    assert run(UP, 25, (500, 10, group), (second_price, 20, group), (600, 30))[:2] == (
        [10, 0, 15],
        ["taken", "excluded_by_group", "need_met"],
    )


def test_an_exclusive_offer_that_does_not_fit_leaves_the_way_to_another():
    group = ONE_UNIT | {"exclusive_group": "either"}
    assert run(UP, 10, (500, 20, 20, group), (510, 10, 10, group))[0] == [0, 10]
    assert within_leeway(offers((500, 20, group), (510, 25, group)), UP, {7: Leeway(Decimal(22))}) == {
        0: 20,
        1: 22,
    }


def test_a_later_part_needs_all_of_the_earlier_ones():
    group = ONE_UNIT | {"multipart_group": "steps"}
    terms = (500, 20, 20, group), (510, 10, group), (600, 30)
    assert run(UP, 25, *terms)[0] == [20, 5, 0]
    assert run(UP, 15, *terms)[:2] == ([0, 0, 15], ["indivisible", "excluded_by_group", "need_met"])


def test_an_inclusive_group_is_taken_together_or_not_at_all():
    group = ONE_UNIT | {"inclusive_group": "both"}
    assert run(UP, 20, (500, 10, group), (500, 30, group))[0] == [5, 15]
    assert run(UP, 15, (500, 10, 10, group), (500, 10, 10, group), (600, 30))[0] == [0, 0, 15]
    barred = group | {"barred": Outcome.MARKED_UNAVAILABLE}
    assert run(UP, 5, (500, 10, group), (500, 10, barred))[1:] == (
        ["excluded_by_group", "marked_unavailable"],
        5,
    )


@pytest.mark.parametrize(("need", "expected"), [(25, [25, 0]), (45, [30, 15]), (70, [70, 0])])
def test_a_unit_stays_above_its_technical_minimum_or_stops(need, expected):
    at_70_with_a_minimum_of_40 = Leeway(Decimal(70), gap=(Decimal(30), Decimal(70)))
    assert run(DOWN, need, (100, 70), (50, 70), leeways={0: at_70_with_a_minimum_of_40})[0] == expected


def test_of_two_idle_units_one_starts_when_half_the_need_is_below_their_minimum():
    idle = Leeway(gap=(Decimal(0), Decimal(30)))
    assert run(UP, 40, (500, 50), (500, 50), leeways={0: idle, 1: idle})[:2] == (
        [40, 0],
        ["need_met", "technical_minimum"],
    )


_groups = st.dictionaries(
    st.sampled_from(["exclusive_group", "multipart_group", "inclusive_group"]), st.just("g"), max_size=1
)
_terms = st.tuples(
    st.integers(-2, 2),
    st.integers(5, 20),
    st.integers(0, 5),
    st.builds(lambda unit, group: {"unit": unit} | group, st.integers(0, 2), _groups),
)


@given(
    st.integers(1, 80),
    st.lists(_terms, max_size=9),
    st.lists(st.tuples(st.integers(0, 50), st.integers(0, 10), st.integers(0, 10)), min_size=3, max_size=3),
    st.sampled_from([None, Decimal(1)]),
)
def test_a_selection_keeps_the_need_the_limits_the_minimums_and_the_groups(need, terms, limits, step):
    leeways = {
        unit: Leeway(Decimal(mw), gap=(Decimal(low), Decimal(low + width)))
        for unit, (mw, low, width) in enumerate(limits)
    }
    listed = merit_order(offers(*terms), UP)
    selection = select(listed, UP, Decimal(need), leeways, step)
    taken = {offer: selection.taken.get(offer.rank, 0) for offer in listed}
    assert sum(taken.values()) + selection.shortfall_mw == need
    assert selection.shortfall_mw >= 0
    assert all(not mw or (offer.min_mw <= mw <= offer.mw and mw % 1 == 0) for offer, mw in taken.items())
    for unit, leeway in leeways.items():
        own = {offer: mw for offer, mw in taken.items() if offer.unit == unit}
        moved = sum(own.values())
        assert moved <= leeway.mw
        assert not leeway.gap[0] < moved < leeway.gap[1]
        assert sum(1 for offer, mw in own.items() if mw and offer.exclusive_group) <= 1
        assert len({bool(mw) for offer, mw in own.items() if offer.inclusive_group}) <= 1
        parts = [(offer, mw) for offer, mw in own.items() if offer.multipart_group]
        for index, (_, mw) in enumerate(parts):
            assert not mw or all(part.mw == earlier for part, earlier in parts[:index])


@given(st.integers(1, 80), st.lists(st.tuples(st.integers(-3, 3), st.integers(1, 20)), max_size=8))
def test_divisible_offers_cost_what_the_cheapest_megawatts_cost(need, terms):
    taken, _, _ = run(UP, need, *terms)
    megawatts = sorted(price for price, mw in terms for _ in range(mw))
    assert sum(mw * price for mw, (price, _) in zip(taken, terms, strict=True)) == sum(megawatts[:need])
