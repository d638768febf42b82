"""What a unit can give, what it has promised, and what is free."""

from datetime import datetime
from decimal import Decimal

from portal.market.base.terms import Direction, Product
from portal.schema.base.fields import View, field, output, resolver
from portal.services.power import statements


@output
class ProductPower(View[statements.ProductPower]):
    """A unit's power in one product."""

    product: Product = field("The product.")
    qualified_mw: Decimal = field("What the unit is qualified for.")
    bid_mw: Decimal = field("Its standing energy bids.")
    held_mw: Decimal = field("The part of the provider's capacity that rests on this unit.")


@output
class IntervalPower(View[statements.IntervalPower]):
    """A unit's account of power for one interval and direction."""

    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    direction: Direction = field("The direction.")
    available_mw: Decimal = field("What it has declared; by default, all that is installed.")
    notified_mw: Decimal | None = field("What it plans to run at. Consumption is negative.")
    room_mw: Decimal = field("How far it can move from its notification; with none, all that is available.")
    energy_lasts_for_mw: Decimal | None = field(
        "The further power that a store's energy keeps up. Null if its MWh are not known."
    )
    band_mw: Decimal = field("Selected as secondary reserve.")
    activated_mw: Decimal = field("Ordered by the TSO, from bids or outside the market.")
    reserved_mw: Decimal = field("Reserved by network operators.")
    tender_offered_mw: Decimal = field("Offered in tenders that are not decided yet.")
    contracted_mw: Decimal = field("Sold in tenders against congestion.")
    redispatched_mw: Decimal = field("Ordered by network operators for a compensation.")
    free_mw: Decimal = field("What is promised and offered to no one.")

    @resolver
    def products(self) -> list[ProductPower]:
        """Those that it is qualified for or has bid."""
        return ProductPower.each(self.source.products)
