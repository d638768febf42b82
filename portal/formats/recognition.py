"""Tells which kind of file this is, and shows what the portal would take from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal

from portal.core.files import File
from portal.core.i18n import Language, Text, msg
from portal.core.intervals import day_of, format_instant
from portal.core.quantities import format_decimal
from portal.engine.rulebook import Rulebook
from portal.formats import activation_documents, activations, reserve_bids, settlement_tables
from portal.formats.containers import Container, container_of
from portal.formats.grids import grids_of
from portal.formats.layouts import Layout
from portal.formats.xml_documents import parse_xml, wrong_document
from portal.market.calendar import interval_length
from portal.market.pricing import activation_column
from portal.market.settlement import Metering, Transaction
from portal.market.terms import Currency

Row = Mapping[str, object]


@dataclass(frozen=True)
class Reading:
    kind: str
    rows: list[Row]
    warnings: list[Text]

    def plain_rows(self, language: Language) -> list[dict[str, object]]:
        """Ready for JSON: decimals and times as text."""
        return [{name: _plain(value, language) for name, value in row.items()} for row in self.rows]


def read_any(file: File, rules: Rulebook) -> Reading:
    if container_of(file) is Container.XML:
        root = parse_xml(file)
        if root.name == activation_documents.ROOT:
            return Reading(*activation_documents.rows_of(activation_documents.activation_document(root)), [])
        if root.name != reserve_bids.ROOT:
            raise wrong_document(root, msg("a document that the portal imports"))
        return Reading("bids", [_fields(bid) for bid in reserve_bids.bid_document(root).bids], [])
    grids = grids_of(file)

    def fit(layout: Layout) -> int:
        return max((len(header.known) for header in layout.headers(grids)), default=0)

    layout = max(_TABLES, key=fit)
    if fit(layout) < 2:
        raise file.refusal(msg("This is not a file that the portal imports: no known header row was found."))
    return _TABLES[layout](file, rules)


def _activations(file: File, rules: Rulebook) -> Reading:
    imported = activations.read_activations(file, rules)
    rows: list[Row] = [
        {
            "start": row.interval.start,
            **{
                activation_column(energy.product, energy.direction, measure): getattr(energy, measure)
                for energy in row.interval.activations
                for measure in ("mwh", "price")
            },
            **row.interval.figures,
            "published_price": row.published_price,
        }
        for row in imported.rows
    ]
    return Reading("activations", rows, imported.warnings)


def _transactions(file: File, rules: Rulebook) -> Reading:
    imported = settlement_tables.read_transactions(file, rules)
    return Reading(
        "transactions", [_fields(row, "id", "exchange_rate") for row in imported.rows], imported.warnings
    )


def _metering(file: File, rules: Rulebook) -> Reading:
    imported = settlement_tables.read_metering(file, rules)
    return Reading("metering", [_fields(row) for row in imported.rows], imported.warnings)


def _prices(file: File, rules: Rulebook) -> Reading:
    imported = settlement_tables.read_prices(file, rules)
    rows: list[Row] = [
        {
            "start": price.start,
            "end": price.start + interval_length(rules.on(day_of(price.start)), day_of(price.start)),
            "method": price.method,
            "deficit_price": price.deficit_price,
            "surplus_price": price.surplus_price,
            "currency": Currency.RON,
        }
        for price in imported.rows
    ]
    return Reading("imbalance-prices", rows, imported.warnings)


_TABLES: dict[Layout, Callable[[File, Rulebook], Reading]] = {
    settlement_tables.METERING: _metering,
    settlement_tables.TRANSACTIONS: _transactions,
    settlement_tables.PRICES: _prices,
    activations.LAYOUT: _activations,
}


def _fields(record: reserve_bids.DocumentBid | Transaction | Metering, *left_out: str) -> Row:
    names = [field.name for field in fields(record) if field.name not in ("line", *left_out)]
    return {name: getattr(record, name) for name in names}


def _plain(value: object, language: Language) -> object:
    match value:
        case Decimal():
            return format_decimal(value)
        case datetime():
            return format_instant(value)
        case date():
            return value.isoformat()
        case tuple():
            return [_plain(item, language) for item in value]
        case reserve_bids.Link():
            return {"bid": value.bid, "status": value.status}
        case Text():
            return value.render(language)
    return value
