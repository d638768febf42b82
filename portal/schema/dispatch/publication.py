"""What anyone may read of a delivery day."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import partial

from portal.market.base.terms import Currency, Direction, Product
from portal.schema.base.context import Info
from portal.schema.base.fields import View, field, output, resolver
from portal.schema.base.files import Download, download
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, N, sorted_page
from portal.services.base.access import ANYONE
from portal.services.dispatch import publication


@output
class MarginalPrice(View[publication.PublicPrice]):
    """The price of balancing energy in one interval."""

    start: datetime = field("The start of the interval.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    cross_zonal: bool = field("Whether the RR auction set it, and not a national merit order.")
    direct: bool = field("Whether it is the price of direct activations.")
    price: Decimal = field("The price of one MWh.")
    currency: Currency = field("Its currency.")


@output
class OfferedPrice(View[publication.OfferedPrice]):
    """A price at which a provider bid."""

    start: datetime = field("The start of the interval.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    provider: str = field("The provider's name.")
    price: Decimal = field("The price of one MWh, converted if the bid was in another currency.")
    currency: Currency = field("Its currency.")


@output
class Purchase(View[publication.Purchase]):
    """The balancing energy that the TSO committed at one price."""

    start: datetime = field("The start of the interval.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    price: Decimal = field("The price of one MWh.")
    currency: Currency = field("Its currency.")
    mwh: Decimal = field("The energy.")


def _page(items: Sequence[N], first: int, after: str | None) -> Connection[N]:
    return sorted_page({f"{place:09}": each for place, each in enumerate(items, 1)}, first, after)


@output
class Publication(View[publication.Publication]):
    """A day's prices, bids and transactions, as far as they are public by now."""

    day: date = field("The delivery day.")
    anonymous: bool = field("Whether providers and units are left out of the bids and transactions.")
    trades_until: datetime = field("The bids and transactions of intervals before this moment are public.")
    complete_at: datetime = field("When those of the whole day are.")
    offered_prices_at: datetime | None = field(
        "When `offeredPrices` and `purchases` become public. Null if the day's rules do not publish them."
    )

    @resolver
    async def marginal_prices(self, info: Info) -> list[MarginalPrice]:
        """Those of the national merit orders, and of the RR auction where it took Romanian bids."""
        reader = partial(publication.marginal_prices, publication=self.source)
        return MarginalPrice.each(await info.context.read_as(ANYONE, reader))

    @resolver
    async def bids_file(self, info: Info) -> Download:
        """The bids that stood at the gate, as CSV."""
        return await download(
            info.context.read_as(ANYONE, partial(publication.bids_file, publication=self.source))
        )

    @resolver
    async def transactions_file(self, info: Info) -> Download:
        """The transactions as CSV, with their definitive energy once the month is settled."""
        reader = partial(publication.transactions_file, publication=self.source)
        return await download(info.context.read_as(ANYONE, reader))

    @resolver
    async def offered_prices(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[OfferedPrice]:
        """Each provider's prices, by interval, product and direction. Empty until `offeredPricesAt`."""
        reader = partial(publication.offered_prices, publication=self.source)
        return _page(OfferedPrice.each(await info.context.read_as(ANYONE, reader)), first, after)

    @resolver
    async def offered_prices_file(self, info: Info) -> Download:
        """The same as CSV."""
        reader = partial(publication.offered_prices_file, publication=self.source)
        return await download(info.context.read_as(ANYONE, reader))

    @resolver
    async def purchases(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Purchase]:
        """The quantity and price of the balancing energy bought. Empty until `offeredPricesAt`."""
        reader = partial(publication.purchases, publication=self.source)
        return _page(Purchase.each(await info.context.read_as(ANYONE, reader)), first, after)

    @resolver
    async def purchases_file(self, info: Info) -> Download:
        """The same as CSV."""
        reader = partial(publication.purchases_file, publication=self.source)
        return await download(info.context.read_as(ANYONE, reader))
