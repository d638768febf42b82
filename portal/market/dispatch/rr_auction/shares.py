"""Dividing money so that no cent is lost."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor

from portal.core.quantities import MONEY


def apportion(amount: Decimal, weights: Sequence[Decimal | int]) -> list[Decimal]:
    """In proportion to the weights. The cents left over go to the largest remainders."""
    cents, total = int(amount / MONEY.step), sum(map(Fraction, weights))
    exact = [cents * Fraction(weight) / total for weight in weights]
    shares = [floor(share) for share in exact]
    by_remainder = sorted(range(len(shares)), key=lambda index: shares[index] - exact[index])
    for index in by_remainder[: cents - sum(shares)]:
        shares[index] += 1
    return [share * MONEY.step for share in shares]
