from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.market.dispatch.sharing import Claim, pro_rata


def shared(total, *claims):
    claims = [Claim(*map(Decimal, each if isinstance(each, tuple) else [each])) for each in claims]
    return pro_rata(Decimal(total), claims, Decimal(1))


@pytest.mark.parametrize(
    ("total", "claims", "expected"),
    [
        # 16.67, 8.33 and 5: the largest remainder gets the spare MW.
        (30, [100, 50, 30], [17, 8, 5]),
        # Rounding each 3.33 would lose 1 MW, and rounding each 6.67 would add one.
        (10, [10, 10, 10], [4, 3, 3]),
        (20, [10, 10, 10], [7, 7, 6]),
        ("10.5", [10, 10], [Decimal("5.5"), 5]),
        (50, [10, 20], [10, 20]),
    ],
)
def test_shares_are_whole_megawatts_that_add_up_exactly(total, claims, expected):
    assert shared(total, *claims) == expected


def test_a_quota_below_one_megawatt_yields_to_the_larger_ones():
    assert shared(10, 46, 46, 8) == [5, 5, 0]


def test_an_indivisible_claim_is_served_only_when_the_others_do_not_suffice():
    assert shared(10, (10, 10), 12) == [0, 10]
    assert shared(15, (10, 10), 12) == [10, 5]


def test_what_a_claim_cannot_hold_goes_to_the_others():
    assert shared(12, (2, 0, 50), (20, 0, 30), (20, 0, 20)) == [2, 6, 4]


_mw = st.decimals("0.1", 40, places=1)


@given(_mw, st.lists(st.tuples(_mw, st.just(0), _mw), max_size=7))
def test_divisible_claims_get_the_whole_total_and_none_more_than_it_asked(total, claims):
    shares = shared(total, *claims)
    assert sum(shares) == min(total, sum(mw for mw, _, _ in claims))
    assert all(0 <= share <= mw for share, (mw, _, _) in zip(shares, claims, strict=True))
