from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from portal.market.merit_order import Offer, select
from portal.market.terms import Direction


def taken(direction, need, *offers):
    selection = select(
        [Offer(rank, *map(Decimal, offer)) for rank, offer in enumerate(offers)], direction, Decimal(need)
    )
    return [(offer.rank, mw) for offer, mw in selection.accepted], selection.shortfall_mw


def test_upward_the_cheapest_goes_first_and_the_last_is_taken_in_part():
    assert taken(Direction.UP, 15, (600, 10), (500, 10), (700, 10)) == ([(1, 10), (0, 5)], 0)


def test_downward_the_dearest_goes_first():
    assert taken(Direction.DOWN, 15, (-20, 10), (100, 10), (40, 10)) == ([(1, 10), (2, 5)], 0)


def test_an_offer_whose_minimum_does_not_fit_is_passed_over():
    assert taken(Direction.UP, 15, (500, 10), (510, 8, 8), (520, 3)) == ([(0, 10), (2, 3)], 2)


@given(
    st.integers(1, 60),
    st.lists(st.tuples(st.integers(-5, 5), st.integers(5, 20), st.integers(0, 5)), max_size=8),
)
def test_what_is_taken_and_the_shortfall_make_up_the_need(need, offers):
    accepted, shortfall = taken(Direction.UP, need, *offers)
    assert sum(mw for _, mw in accepted) + shortfall == need
    assert shortfall >= 0
    assert all(offers[rank][2] <= mw <= offers[rank][1] for rank, mw in accepted)
