"""Exact numbers. Money, energy and prices are never floats."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property

ZERO = Decimal(0)
ONE = Decimal(1)

# Stricter than Decimal(), which also takes NaN, underscores and exponents of any size.
_NUMBER = re.compile(r"[+-]?(\d{1,18}(\.\d{0,24})?|\.\d{1,24})([eE][+-]?[012]?\d)?", re.ASCII)


@dataclass(frozen=True)
class Scale:
    """How a quantity is stored: its decimals, and a bound that keeps sums within 64 bits."""

    places: int
    limit: int
    usual_places: int | None = None
    """A value that needs no more than these is read back with just these."""

    @cached_property
    def step(self) -> Decimal:
        return ONE.scaleb(-self.places)


POWER = Scale(places=3, limit=10**6)
# A member of a group may be a rooftop of 5.5 kW.
MEMBER_POWER = Scale(places=6, limit=POWER.limit, usual_places=POWER.places)
ENERGY = Scale(places=3, limit=10**6)
PRICE = Scale(places=2, limit=10**7)
# A price converted from another currency, or a penalty rate, which are not rounded to the ban.
UNIT_PRICE = Scale(places=6, limit=10**11)
RATE = Scale(places=6, limit=10**3)
MONEY = Scale(places=2, limit=10**15)


def parse_decimal(text: str) -> Decimal:
    if not _NUMBER.fullmatch(text):
        raise ValueError(text)
    return Decimal(text)


def round_to(value: Decimal, step: Decimal) -> Decimal:
    """Halves go away from zero. `step` is a power of ten."""
    rounded = value.quantize(step, ROUND_HALF_UP)
    return rounded or abs(rounded)


def format_decimal(value: Decimal) -> str:
    """Never `1E+2` and never `-0`."""
    return format(value or abs(value), "f")


def trimmed(value: Decimal) -> Decimal:
    """The same number without trailing zeros."""
    return Decimal(format_decimal(value.normalize()))
