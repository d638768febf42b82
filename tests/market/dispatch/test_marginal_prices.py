"""Step 8.6.1 of the selection procedure."""

from decimal import Decimal

from portal.core.intervals import MINUTE, parse_instant
from portal.market.base.blocks import Block
from portal.market.base.terms import Product, Purpose
from portal.market.dispatch.marginal_prices import Take, price_as_if_unrestricted, price_as_taken
from tests.support.samples.offers import DOWN, UP, offers

MFRR, RR = Product.MFRR, Product.RR
START = parse_instant("2024-06-12T07:00Z")
INTERVAL = Block(START, START + 15 * MINUTE)
BIDS = offers((500, 20), (600, 20), (700, 20), (900, 20), (100, 20))
CONGESTION, REPLACING = {"purpose": Purpose.CONGESTION}, {"purpose": Purpose.REPLACING}


def take(bid, mw, **further):
    usual = {"unit": bid, "product": MFRR, "direction": UP, "block": INTERVAL, "price": BIDS[bid].price}
    return Take(bid=bid, mw=Decimal(mw), **usual | further)


def priced(*takes):
    found = price_as_if_unrestricted(INTERVAL, takes, {(MFRR, UP): BIDS[:4], (MFRR, DOWN): BIDS[4:]})
    virtual = [(each.bid, each.mw, each.block.minutes) for each in found.virtual]
    return found.prices, [each.value for each in found.purposes], virtual


def test_point_1_leaves_out_a_units_energies_that_cancel_at_one_price():
    assert priced(take(0, 20), take(1, 10), take(1, 10, direction=DOWN))[0] == {(MFRR, UP): 500}
    assert priced(take(0, 20), take(1, 10), take(1, 9, direction=DOWN))[0] == {(MFRR, UP): 600}


def test_point_1_counts_a_balance_of_both_kinds_as_slow_regulation():
    assert priced(take(0, 20), take(1, 10), take(1, 5, product=RR))[0] == {(MFRR, UP): 500, (RR, UP): 600}


def test_point_1_counts_congestion_as_balancing_where_a_unit_gave_both_at_one_price():
    assert priced(take(1, 10), take(1, 5, **CONGESTION)) == ({(MFRR, UP): 600}, ["balancing"] * 2, [])


def test_point_3_takes_the_highest_price_upward_and_the_lowest_downward_by_product():
    down = [take(4, 5, direction=DOWN), take(3, 5, direction=DOWN)]
    assert priced(take(0, 20), take(1, 5), take(2, 5, product=RR), *down)[0] == {
        (MFRR, UP): 600,
        (RR, UP): 700,
        (MFRR, DOWN): 100,
    }


def test_point_4_keeps_the_price_of_a_cancelled_bid_and_marks_its_replacement():
    takes = take(0, 20), take(1, 10, cancelled=True), take(2, 10, **REPLACING)
    assert priced(*takes) == ({(MFRR, UP): 600}, ["balancing", "balancing", "replacing"], [])


def test_point_4_pays_a_replacement_as_balancing_if_it_would_have_been_taken_anyway():
    # A second run needs 40 MW more. Without the restriction, the 60 MW would end with the bid at 700.
    takes = take(0, 20, cancelled=True), take(1, 20, **REPLACING), take(2, 20), take(3, 20)
    assert priced(*takes)[:2] == ({(MFRR, UP): 700}, ["balancing", "balancing", "balancing", "replacing"])


def test_point_5_prices_congestion_energy_from_the_merit_order_with_virtual_transactions():
    # 30 MW for balancing and 20 for congestion: the merit order would have given 20 + 20 + 10.
    assert priced(take(0, 20), take(1, 10), take(3, 20, **CONGESTION)) == (
        {(MFRR, UP): 700},
        ["balancing", "balancing", "congestion"],
        [(1, 10, 15), (2, 10, 15)],
    )


def test_point_5_does_not_let_the_energy_that_makes_up_for_a_congestion_raise_the_price():
    takes = take(0, 20), take(1, 15), take(4, 15, direction=DOWN, **CONGESTION)
    assert priced(*takes) == ({(MFRR, UP): 500}, ["balancing", "replacing", "congestion"], [])


def test_point_5_changes_nothing_where_redispatch_up_and_down_cancel():
    takes = take(0, 10), take(3, 15, **CONGESTION), take(4, 15, direction=DOWN, **CONGESTION)
    assert priced(*takes) == ({(MFRR, UP): 500}, ["balancing", "congestion", "congestion"], [])


def test_point_5_goes_by_the_power_of_each_block_and_not_by_its_energy():
    short = Block(START, START + 5 * MINUTE)
    prices, _, virtual = priced(take(0, 20), take(3, 15, block=short, **CONGESTION))
    assert (prices, virtual) == ({(MFRR, UP): 600}, [(1, 15, 5)])


def test_without_the_procedure_only_what_stands_for_balancing_sets_a_price():
    takes = take(0, 20), take(1, 10, cancelled=True), take(2, 10, **REPLACING), take(3, 5, **CONGESTION)
    assert price_as_taken(takes).prices == {(MFRR, UP): 500}
