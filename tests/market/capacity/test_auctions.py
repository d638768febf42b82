from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from portal.market.capacity.auctions import LastOffer, Pricing, clear


@dataclass
class Offer:
    id: int
    mw: Decimal
    price: Decimal
    indivisible: bool
    received_at: datetime


def book(*rows):
    """Each row is MW, price, whether it is indivisible, and the second at which it arrived."""
    opened = datetime(2024, 7, 9, tzinfo=UTC)
    return [
        Offer(number, Decimal(mw), Decimal(price), indivisible, opened + timedelta(seconds=second))
        for number, (mw, price, indivisible, second) in enumerate(rows)
    ]


def awards(need, offers, pricing=Pricing.MARGINAL, last=LastOffer.IN_PART):
    return [
        (each.offer_id, each.mw, each.price) for each in clear(Decimal(need), offers, pricing, last).awards
    ]


THREE = book((30, 50, False, 2), (30, 50, False, 1), (20, 40, False, 3))


def test_offers_go_by_price_then_time_and_the_last_is_cut():
    assert awards(60, THREE) == [(2, 20, 50), (1, 30, 50), (0, 10, 50)]


def test_pay_as_bid_changes_only_the_prices():
    assert awards(60, THREE, Pricing.PAY_AS_BID) == [(2, 20, 40), (1, 30, 50), (0, 10, 50)]


def test_a_last_offer_taken_whole_passes_the_need_but_none_follows_it():
    assert awards(21, THREE, last=LastOffer.WHOLE) == [(2, 20, 50), (1, 30, 50)]
    assert awards(20, THREE, last=LastOffer.WHOLE) == [(2, 20, 40)]


def test_an_indivisible_offer_that_does_not_fit_is_passed_over_and_sets_no_price():
    assert awards(25, book((20, 10, True, 0), (10, 20, True, 0), (9, 30, False, 0))) == [
        (0, 20, 30),
        (2, 5, 30),
    ]
    assert awards(25, book((20, 10, True, 0), (10, 20, True, 0))) == [(0, 20, 10)]


def test_with_nothing_accepted_there_is_no_price():
    assert (
        clear(Decimal(5), book((0, 10, False, 0)), Pricing.MARGINAL, LastOffer.WHOLE).marginal_price is None
    )


needs = st.integers(1, 200).map(Decimal)
books = st.lists(
    st.tuples(st.integers(0, 60), st.integers(0, 5), st.booleans(), st.integers(0, 3)), max_size=12
)


@given(needs, books, st.sampled_from(Pricing))
def test_an_auction_never_awards_more_than_was_asked_or_offered(need, rows, pricing):
    offers = book(*rows)
    outcome = clear(need, offers, pricing, LastOffer.IN_PART)
    won = {award.offer_id: award for award in outcome.awards}
    assert len(won) == len(outcome.awards)
    assert outcome.mw <= need
    assert outcome == clear(need, offers[::-1], pricing, LastOffer.IN_PART)
    for offer in offers:
        mw = won[offer.id].mw if offer.id in won else 0
        assert mw in (0, offer.mw) if offer.indivisible else 0 <= mw <= offer.mw
        assert not mw or offer.price <= won[offer.id].price <= outcome.marginal_price
        if mw < offer.mw and not offer.indivisible:
            assert outcome.mw == need
            assert offer.price >= outcome.marginal_price


@given(needs, books)
def test_whole_offers_pass_the_need_only_by_part_of_the_last(need, rows):
    offers = book(*rows)
    outcome = clear(need, offers, Pricing.MARGINAL, LastOffer.WHOLE)
    assert all(award.mw == offers[award.offer_id].mw for award in outcome.awards)
    assert sum(award.mw for award in outcome.awards[:-1]) < need
    assert outcome.mw >= min(need, sum(offer.mw for offer in offers))
