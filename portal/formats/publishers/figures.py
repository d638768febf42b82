"""What happened in the system, as its publishers report it: a few kinds of figure to a file."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from portal.core.i18n import Text
from portal.formats.publishers.quotes import ROMANIA
from portal.market.base.terms import Currency

SYSTEM_IMBALANCE = "system_imbalance_mwh"
PUBLISHED_PRICE = "published_price"
PRICES_BY_ACTIVATION = ("scheduled_price", "direct_price")
"""Measures of mFRR, which has a marginal price for each way of activating it."""


@dataclass(frozen=True, kw_only=True)
class Figure:
    """Two are equal wherever they were found."""

    start: datetime
    end: datetime
    name: str
    """As the table of activations calls it."""
    value: Decimal
    currency: str = Currency.RON
    area: str = ROMANIA
    place: Text = field(compare=False)
    final: bool | None = field(compare=False, default=None)
