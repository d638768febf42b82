"""The figures that settlement needs: metering, prices and rates."""

from datetime import date
from typing import Annotated

from portal.resolvers.base.filters import ForUnit, of_unit
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.receipts import ReceiptPayload
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Since,
    Until,
    WithSuperseded,
    between,
    current,
    root_page,
)
from portal.schema.figures.metering import MeteringSubmitInput, MeterReading
from portal.schema.figures.prices import (
    ExchangeRate,
    ExchangeRatesSubmitInput,
    InitialPrice,
    InitialPricesSubmitInput,
)
from portal.services.figures import metering, prices


@output
class MeteringQueries:
    """Figures for settlement."""

    @resolver
    async def meter_readings(
        self,
        info: Info,
        unit_id: ForUnit = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[MeterReading]:
        """Notified and metered energy."""
        filters = of_unit(unit_id) + between(since, until) + current(with_superseded)
        return await root_page(info, MeterReading, first, after, *filters)

    @resolver
    async def initial_prices(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[InitialPrice]:
        """Initial imbalance prices."""
        return await root_page(info, InitialPrice, first, after, *between(since, until), *current())

    @resolver
    async def exchange_rates(
        self,
        info: Info,
        since: Annotated[date | None, argument("Only this day or later.")] = None,
        until: Annotated[date | None, argument("Only before this day.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[ExchangeRate]:
        """The National Bank's rates."""
        return await root_page(info, ExchangeRate, first, after, *between(since, until, "day"), *current())


@output
class MeteringMutations:
    """Figures for settlement."""

    @resolver
    async def metering_submit(self, info: Info, input: Input[MeteringSubmitInput]) -> ReceiptPayload:
        """TSO: enters or corrects metering."""
        return await mutate(info, metering.submit_metering, input, ReceiptPayload)

    @resolver
    async def initial_prices_submit(
        self, info: Info, input: Input[InitialPricesSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: enters or corrects initial imbalance prices."""
        return await mutate(info, prices.submit_initial_prices, input, ReceiptPayload)

    @resolver
    async def exchange_rates_submit(
        self, info: Info, input: Input[ExchangeRatesSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: enters or corrects exchange rates."""
        return await mutate(info, prices.submit_exchange_rates, input, ReceiptPayload)
