from decimal import Decimal

from portal.market.capacity.transfers import cheapest_first


def test_the_cheapest_part_of_a_holding_is_transferred_first():
    held = {
        Decimal(50): Decimal(10),
        Decimal(30): Decimal(0),
        Decimal(40): Decimal(5),
        Decimal(60): Decimal(9),
    }
    assert cheapest_first(Decimal(8), held) == {40: 5, 50: 3}
