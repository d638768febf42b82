"""Our imbalance prices beside those that were published."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from portal.core.quantities import PRICE
from portal.market.settlement.pricing import ImbalancePrice, SystemInterval

TOLERANCE = PRICE.step


@dataclass(frozen=True)
class Mismatch:
    price: ImbalancePrice
    published_price: Decimal


@dataclass(frozen=True)
class PriceComparison:
    matched: int
    mismatches: tuple[Mismatch, ...]
    left_out: int
    """Intervals with no published price, or with neither an activation nor the bids to price them by."""

    @property
    def compared(self) -> int:
        return self.matched + len(self.mismatches)


def compare_prices(rows: Iterable[tuple[SystemInterval, ImbalancePrice, Decimal | None]]) -> PriceComparison:
    """Under two prices, both must be the published one."""
    matched = left_out = 0
    mismatches = []
    for interval, price, published in rows:
        ours = (price.deficit_price, price.surplus_price)
        if published is None or (price.problem and not interval.activations):
            left_out += 1
        elif all(own is not None and abs(own - published) <= TOLERANCE for own in ours):
            matched += 1
        else:
            mismatches.append(Mismatch(price, published))
    return PriceComparison(matched, tuple(mismatches), left_out)
