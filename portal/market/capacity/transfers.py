"""Divides a holding for a transfer."""

from collections.abc import Mapping
from decimal import Decimal


def cheapest_first(mw: Decimal, held_by_price: Mapping[Decimal, Decimal]) -> dict[Decimal, Decimal]:
    """Which MW leave a holding that has several prices, as one won pay-as-bid can."""
    parts = {}
    for price in sorted(held_by_price):
        if (part := min(mw, held_by_price[price])) > 0:
            parts[price] = part
            mw -= part
    return parts
