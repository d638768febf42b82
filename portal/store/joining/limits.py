"""What the TSO holds back, for a time or until further notice."""

from datetime import datetime
from decimal import Decimal

from portal.core.quantities import POWER
from portal.market.base.terms import Product
from portal.store.base.rows import choice, instant, link, scaled
from portal.store.joining.units import Dated


class PowerLimit(Dated, table=True):
    """Of several for one unit or member, the newest that covers the day and the product counts."""

    __tablename__ = "power_limits"
    PREFIX = "limit"

    provider_id: int = link("organisations", index=False)
    unit_id: int = link("units")
    member_id: int | None = link("members", index=False)
    """None for the whole unit."""
    product: Product | None = choice(Product)
    """None for all."""
    mw: Decimal | None = scaled(POWER)
    """None lifts the limit."""
    reason: str
    set_at: datetime | None = instant(default=None)
