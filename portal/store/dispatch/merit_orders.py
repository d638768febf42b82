"""The archive of merit orders, and the marginal prices that come of them."""

from datetime import datetime
from decimal import Decimal

from portal.core.quantities import POWER, PRICE
from portal.market.base.terms import Currency, Direction, Product
from portal.market.dispatch.outcomes import Outcome
from portal.store.base.rows import Row, Versioned, choice, instant, link, one_current, scaled


class MeritOrderEntry(Row, table=True):
    """Entries are numbered by arrival and not by price, so that a gap in the ids says nothing of rivals."""

    __tablename__ = "merit_order_entries"
    PREFIX = "merit"

    activation_id: int = link("activations")
    bid_id: int | None = link("bids")
    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    price: Decimal = scaled(PRICE)
    min_mw: Decimal = scaled(POWER)
    earlier_mw: Decimal = scaled(POWER)
    available_mw: Decimal = scaled(POWER)
    taken_mw: Decimal = scaled(POWER)
    outcome: Outcome = choice(Outcome)


class MarginalPrice(Versioned, table=True):
    __tablename__ = "marginal_prices"
    __table_args__ = (one_current("marginal_prices", "start", "product", "direction", "direct"),)
    PREFIX = "marginal"

    start: datetime = instant()
    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    direct: bool
    price: Decimal = scaled(PRICE)
    currency: Currency = choice(Currency)
