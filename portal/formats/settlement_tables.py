"""The three tables from which a provider checks its note: transactions, metering and prices."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from portal.core.errors import Problem, collecting, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.engine.rulebook import Rulebook
from portal.formats import columns
from portal.formats.folders import named_tables
from portal.formats.layouts import TIME_COLUMNS, Column, Layout, number_column
from portal.formats.tables import Imported, Table, choice, name
from portal.market.notes import Totals, lines_by_party, totals
from portal.market.pricing import ImbalancePrice, PriceMethod
from portal.market.settlement import Metering, Transaction, settle
from portal.market.terms import Purpose

T = TypeVar("T")

TRANSACTIONS = Layout(
    (
        *TIME_COLUMNS,
        columns.PROVIDER,
        columns.UNIT,
        columns.PRODUCT,
        columns.DIRECTION,
        number_column("mwh", "cantitate MWh", "cantitate", "energie", "energie MWh", "energy"),
        columns.PRICE,
        number_column("offer_price", "preț ofertă", "preț ofertat"),
        Column("purpose", ("scop",), required=False),
    )
)
METERING = Layout(
    (
        *TIME_COLUMNS,
        columns.PROVIDER,
        columns.UNIT,
        number_column("notified_mwh", "notificat MWh", "notificat", "notified", "energie notificată"),
        number_column("metered_mwh", "măsurat MWh", "măsurat", "metered", "energie măsurată"),
    )
)
PRICES = Layout(
    (
        *TIME_COLUMNS,
        Column("method", ("metodă",), required=False),
        number_column("deficit_price", "preț deficit", "preț de deficit"),
        number_column("surplus_price", "preț excedent", "preț de excedent"),
    )
)

_FILE_NAMES = {"transactions": "tranzacții", "metering": "măsurare", "prices": "prețuri"}
_purpose = choice(
    {
        Purpose.BALANCING: ("echilibrare",),
        Purpose.CONGESTION: ("congestie",),
        Purpose.REPLACING: ("înlocuire",),
    }
)
_method = choice({PriceMethod.SINGLE: ("unic",), PriceMethod.DUAL: (), PriceMethod.UNPRICED: ("fără preț",)})


@dataclass(frozen=True)
class SettlementTables:
    transactions: list[Transaction]
    metering: list[Metering]
    prices: list[ImbalancePrice]
    warnings: list[Text]

    def totals(self, rules: Rulebook) -> dict[str, Totals]:
        """For every provider that the tables name."""
        lines = settle(rules, self.transactions, self.metering, self.prices)
        grouped = lines_by_party(lines, (reading.provider for reading in self.metering))
        return {provider: totals(own) for provider, own in grouped.items()}


def read_settlement_folder(folder: Path | str, rules: Rulebook) -> SettlementTables:
    """`folder` may also be a zip archive."""
    transactions, metering, prices = named_tables(Path(folder), _FILE_NAMES)
    return read_settlement_tables(transactions, metering, prices, rules)


def read_settlement_tables(
    transactions: File, metering: File, prices: File, rules: Rulebook
) -> SettlementTables:
    """Refuses with the faults of all three files."""
    problems: list[Problem] = []
    warnings: list[Text] = []

    def rows(read: Callable[[File, Rulebook], Imported[T]], file: File) -> list[T]:
        with collecting(problems):
            imported = read(file, rules)
            warnings.extend(imported.warnings)
            return imported.rows
        return []

    tables = SettlementTables(
        rows(read_transactions, transactions),
        rows(read_metering, metering),
        rows(read_prices, prices),
        warnings,
    )
    refuse_if_any(problems)
    return tables


def read_transactions(file: File, rules: Rulebook) -> Imported[Transaction]:
    table = Table(file, TRANSACTIONS)
    cells = zip(
        table.row_numbers,
        table.required("provider", name),
        table.required("unit", name),
        table.starts(rules),
        table.required("product", columns.energy_product),
        table.required("direction", columns.direction),
        table.required("mwh", table.numbers.unsigned),
        table.required("price", table.numbers.signed),
        table.required("offer_price", table.numbers.signed),
        table.optional("purpose", _purpose),
        strict=True,
    )
    table.refuse_if_faulty()
    rows = [
        Transaction(
            id=str(row),
            provider=provider,
            unit=unit,
            start=start,
            product=product,
            direction=direction,
            mwh=mwh,
            price=price,
            offer_price=offer_price,
            purpose=purpose or Purpose.BALANCING,
        )
        for row, provider, unit, start, product, direction, mwh, price, offer_price, purpose in cells
    ]
    return Imported(rows, table.warnings)


def read_metering(file: File, rules: Rulebook) -> Imported[Metering]:
    table = Table(file, METERING)
    cells = zip(
        table.required("provider", name),
        table.required("unit", name),
        table.starts(rules),
        table.required("notified_mwh", table.numbers.signed),
        table.required("metered_mwh", table.numbers.signed),
        strict=True,
    )
    table.refuse_if_faulty()
    rows = [
        Metering(provider=provider, unit=unit, start=start, notified_mwh=notified, metered_mwh=metered)
        for provider, unit, start, notified, metered in cells
    ]
    table.require_unique(((row.provider, row.unit, row.start) for row in rows), "start")
    table.refuse_if_faulty()
    return Imported(rows, table.warnings, table.row_numbers)


def read_prices(file: File, rules: Rulebook) -> Imported[ImbalancePrice]:
    table = Table(file, PRICES)
    cells = zip(
        table.row_numbers,
        table.starts(rules),
        table.optional("method", _method),
        table.optional("deficit_price", table.numbers.signed),
        table.optional("surplus_price", table.numbers.signed),
        strict=True,
    )
    table.refuse_if_faulty()
    rows = []
    for row, start, method, deficit, surplus in cells:
        if method is PriceMethod.UNPRICED:
            rows.append(ImbalancePrice(start, method, None, None))
            continue
        if deficit is None or surplus is None:
            table.complain(
                row, "deficit_price" if deficit is None else "surplus_price", msg("This cannot be empty.")
            )
        elif method is PriceMethod.SINGLE and deficit != surplus:
            table.complain(row, "surplus_price", msg("Under a single price, the two prices are equal."))
        rows.append(
            ImbalancePrice(start, method, deficit, surplus)
            if method
            else ImbalancePrice.of(start, deficit, surplus)
        )
    table.require_unique((price.start for price in rows), "start")
    table.refuse_if_faulty()
    return Imported(rows, table.warnings, table.row_numbers)
