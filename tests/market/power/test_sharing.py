from decimal import Decimal

from portal.market.base.terms import Direction
from portal.market.power.sharing import Room, Sharing

TEN = Decimal(10)


def test_an_earlier_claim_moves_to_another_unit_to_make_room_but_does_not_shrink():
    sharing = Sharing(dict.fromkeys((1, 2), Room(TEN, TEN, 2 * TEN)))
    assert sharing.place("fast", Direction.UP, Decimal(14), {1: TEN, 2: TEN}) == 14
    assert sharing.place("slow", Direction.UP, TEN, {1: TEN}) == 6
    assert [sharing.share("fast", Direction.UP, unit) for unit in (1, 2)] == [4, 10]


def test_both_directions_share_a_units_range():
    sharing = Sharing({1: Room(TEN, TEN, TEN)})
    assert [sharing.place("mFRR", way, Decimal(7), {1: TEN}) for way in Direction] == [7, 3]
