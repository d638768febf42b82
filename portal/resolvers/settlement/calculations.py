"""What `portal prices`, `portal settle` and `portal read` do, for any signed-in user."""

import asyncio
from datetime import date
from typing import Annotated

from strawberry.scalars import JSON

from portal.core.intervals import day_of
from portal.formats.load_curves import EnergyUnit
from portal.formats.recognition import read_any
from portal.formats.system_reports import read_system_intervals
from portal.formats.tables.settlement import read_settlement_tables
from portal.market.base.terms import Currency
from portal.market.settlement.pricing import Stage, price_intervals
from portal.resolvers.review.rules import DraftText, chosen_rules
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import FileInput
from portal.schema.settlement.calculations import (
    CalculatedPrice,
    FileReading,
    PriceCalculation,
    Priced,
    ProviderTotals,
    SettlementCalculation,
)
from portal.schema.settlement.notes import Totals
from portal.services.base.access import signed_in

Table = Annotated[FileInput, argument("A table in CSV or .xlsx.")]
AnyEdition = Annotated[
    str | None, argument("An edition's id. By default, the draft or else each day's own edition.")
]


@output
class CalculationQueries:
    """Calculations on files."""

    @resolver
    async def price_calculation(
        self,
        info: Info,
        file: Annotated[FileInput, argument("A table of activations, a report, or a zip of several.")],
        stage: Annotated[Stage, argument("Which prices.")] = Stage.ESTIMATED,
        edition: AnyEdition = None,
        draft: DraftText = None,
        more_files: Annotated[list[FileInput] | None, argument("Further reports, to join with it.")] = None,
    ) -> PriceCalculation:
        """Imbalance prices from a table of activations, or from the reports of DAMAS and ENTSO-E."""
        signed_in(info.context.caller)
        rules = await chosen_rules(info, edition, draft)
        others = (each.file(f"more_files.{index}") for index, each in enumerate(more_files or ()))
        imported = await asyncio.to_thread(read_system_intervals, [file.file(), *others], rules)
        intervals = [row.interval for row in imported.rows]
        prices = await asyncio.to_thread(price_intervals, rules, intervals, stage)
        return PriceCalculation(
            prices=CalculatedPrice.each(
                Priced(rules.on(day_of(interval.start)), interval, stage, price)
                for interval, price in zip(intervals, prices, strict=True)
            ),
            warnings=[info.context.say(warning) for warning in imported.warnings],
        )

    @resolver
    async def settlement_calculation(
        self,
        info: Info,
        transactions: Table,
        metering: Table,
        prices: Table,
        edition: AnyEdition = None,
        draft: DraftText = None,
    ) -> SettlementCalculation:
        """What each provider is owed and owes, from its own tables."""
        signed_in(info.context.caller)
        rules = await chosen_rules(info, edition, draft)
        files = transactions.file("transactions"), metering.file("metering"), prices.file("prices")
        tables = await asyncio.to_thread(read_settlement_tables, *files, rules)
        totals = await asyncio.to_thread(tables.totals, rules)
        return SettlementCalculation(
            providers=[
                ProviderTotals(provider=name, totals=Totals.of(sums)) for name, sums in totals.items()
            ],
            warnings=[info.context.say(warning) for warning in tables.warnings],
        )

    @resolver
    async def file_reading(
        self,
        info: Info,
        file: Annotated[FileInput, argument("Any file that the portal imports.")],
        auction: Annotated[
            int | None, argument("Which auction to take, where day-ahead prices hold several.")
        ] = None,
        day: Annotated[date | None, argument("The delivery day, for a file that names none.")] = None,
        currency: Annotated[Currency | None, argument("The currency, for a file that names none.")] = None,
        energy_unit: Annotated[EnergyUnit | None, argument("What a load curve's values are in.")] = None,
    ) -> FileReading:
        """What the portal would take from a file. Nothing is stored."""
        signed_in(info.context.caller)
        reading = await asyncio.to_thread(
            read_any,
            file.file(),
            info.context.rules,
            auction,
            day=day,
            currency=currency,
            energy_unit=energy_unit,
        )
        return FileReading(
            kind=reading.kind,
            rows=JSON(await asyncio.to_thread(reading.plain_rows, info.context.language)),
            warnings=[info.context.say(warning) for warning in reading.warnings],
        )
