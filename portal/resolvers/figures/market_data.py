"""Prices that others publish, figures that arrive as files, and templates for those files."""

import asyncio
from typing import Annotated

from portal.formats.tables.templates import TEMPLATES, TableFormat, template
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.files import Download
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
from portal.schema.figures.market_prices import (
    DayAheadPrice,
    DayAheadPriceFileSubmitInput,
    DayAheadPricesSubmitInput,
    FigureFileSubmitInput,
    PublishedPrice,
)
from portal.schema.figures.metering import LoadCurveSubmitInput, MeteringFileSubmitInput
from portal.services.figures import files, load_curves, market_prices

FigureFile = Input[FigureFileSubmitInput]


@output
class MarketDataQueries:
    """Published prices, and templates."""

    @resolver
    async def day_ahead_prices(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[DayAheadPrice]:
        """Day-ahead prices."""
        filters = between(since, until) + current(with_superseded)
        return await root_page(info, DayAheadPrice, first, after, *filters)

    @resolver
    async def published_prices(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[PublishedPrice]:
        """Imbalance prices as ENTSO-E publishes them."""
        filters = between(since, until) + current(with_superseded)
        return await root_page(info, PublishedPrice, first, after, *filters)

    @resolver
    async def template(
        self,
        info: Info,
        kind: Annotated[str, argument(f"One of {', '.join(sorted(TEMPLATES))}.")],
        format: Annotated[TableFormat, argument("The type of file.")] = TableFormat.CSV,
    ) -> Download:
        """An empty table to fill in, headed in the request's language. Needs no key."""
        return Download.of(await asyncio.to_thread(template, kind, format, info.context.language))


@output
class MarketDataMutations:
    """Figures from their publishers' files."""

    @resolver
    async def day_ahead_prices_submit(
        self, info: Info, input: Input[DayAheadPricesSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: enters or corrects day-ahead prices."""
        return await mutate(info, market_prices.submit_day_ahead_prices, input, ReceiptPayload)

    @resolver
    async def day_ahead_price_file_submit(
        self, info: Info, input: Input[DayAheadPriceFileSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: day-ahead prices, from OPCOM's or ENTSO-E's file."""
        return await mutate(info, files.submit_day_ahead_price_file, input, ReceiptPayload)

    @resolver
    async def published_price_file_submit(self, info: Info, input: FigureFile) -> ReceiptPayload:
        """TSO or settlement operator: published imbalance prices, from ENTSO-E's A85 or CSV."""
        return await mutate(info, files.submit_published_price_file, input, ReceiptPayload)

    @resolver
    async def exchange_rate_file_submit(self, info: Info, input: FigureFile) -> ReceiptPayload:
        """TSO or settlement operator: the euro's rates, from the National Bank's XML."""
        return await mutate(info, files.submit_exchange_rate_file, input, ReceiptPayload)

    @resolver
    async def initial_price_file_submit(self, info: Info, input: FigureFile) -> ReceiptPayload:
        """TSO or settlement operator: initial imbalance prices, from a table in CSV or .xlsx."""
        return await mutate(info, files.submit_initial_price_file, input, ReceiptPayload)

    @resolver
    async def metering_file_submit(self, info: Info, input: Input[MeteringFileSubmitInput]) -> ReceiptPayload:
        """TSO: metering, from a table in CSV or .xlsx."""
        return await mutate(info, files.submit_metering_file, input, ReceiptPayload)

    @resolver
    async def load_curve_submit(self, info: Info, input: Input[LoadCurveSubmitInput]) -> ReceiptPayload:
        """TSO: a unit's metering, from its distributor's load curve."""
        return await mutate(info, load_curves.submit_load_curve, input, ReceiptPayload)
