"""Tells which kind of file this is, and shows what the portal would take from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from portal.core.files import File
from portal.core.i18n import Language, Text, msg
from portal.core.intervals import day_of, format_instant
from portal.core.quantities import format_decimal
from portal.engine.rulebook import Rulebook
from portal.formats import load_curves, system_reports
from portal.formats.archives import unpacked
from portal.formats.billing import bank_statements
from portal.formats.containers import ZIPPED, Container, container_of, is_json
from portal.formats.damas import capacity_offers as offer_documents
from portal.formats.damas import reports
from portal.formats.entsoe import activations as activation_documents
from portal.formats.entsoe import reserve_bids, schedules
from portal.formats.load_curves import EnergyUnit
from portal.formats.publishers import balancing, exchange_rates, opcom, transparency, website
from portal.formats.publishers.documents import BALANCING_ROOT, DAY_AHEAD_ROOT
from portal.formats.publishers.quotes import ImbalanceQuote, Quote, foreign_areas
from portal.formats.tables import (
    activations,
    bids,
    capacity_offers,
    declarations,
    members,
    node_effects,
    positions,
    settlement,
)
from portal.formats.tables.grids import grids_of
from portal.formats.tables.layouts import Layout
from portal.formats.tables.reading import Imported
from portal.formats.xml_documents import Node, parse_xml, wrong_document
from portal.market.base.calendar import interval_length
from portal.market.base.terms import Currency
from portal.market.bidding.bids import Link

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Row = Mapping[str, object]


@dataclass(frozen=True)
class Reading:
    kind: str
    rows: list[Row]
    warnings: list[Text]

    def plain_rows(self, language: Language) -> list[dict[str, object]]:
        """Ready for JSON: decimals and times as text."""
        return [{name: _plain(value, language) for name, value in row.items()} for row in self.rows]


_TableReader = Callable[[File, Rulebook], Reading]


def read_any(
    file: File,
    rules: Rulebook,
    auction: int | None = None,
    *,
    day: date | None = None,
    currency: Currency | None = None,
    energy_unit: EnergyUnit | None = None,
) -> Reading:
    """`auction` chooses among those of day-ahead prices. The other options are for files that name none."""
    # Only what is published comes zipped, and an archive's first file says what.
    [first, *others] = unpacked(file)
    if first is file and bank_statements.recognises(file):
        entries = bank_statements.read_bank_statement(file)
        return Reading(
            "bank-statement", [_fields(each, "identity") for each in entries.rows], entries.warnings
        )
    root = parse_xml(first) if container_of(first) is Container.XML else None
    if is_json(first):
        return _reports(file, rules)
    grids = [] if root else grids_of(first)
    if balancing.recognises(root) if root else reports.header_in(grids):
        return _reports(file, rules)
    if (
        root.name in (DAY_AHEAD_ROOT, opcom.ROOT)
        if root
        else opcom.recognises(grids) or website.day_ahead_header(grids)
    ):
        prices = transparency.read_day_ahead_prices(file, auction, day=day, currency=currency)
        return _quotes("day-ahead-prices", prices)
    if root.name == BALANCING_ROOT if root else website.imbalance_header(grids):
        return _quotes("imbalance-prices", transparency.read_imbalance_prices(file))
    if first is not file:
        if any(map(system_reports.is_report, others)):
            return _reports(file, rules)
        expected = msg("published prices or reports, which alone can be zipped")
        raise wrong_document(root, expected) if root else file.refusal(ZIPPED)
    if load_curves.header_in(grids):
        curve = load_curves.read_load_curve(file, rules, energy_unit)
        return Reading("load-curve", [_fields(row, "place") for row in curve.rows], curve.warnings)
    if root:
        if root.name in _DOCUMENTS:
            return _DOCUMENTS[root.name](root)
        if root.name != reserve_bids.ROOT:
            raise wrong_document(root, msg("a document that the portal imports"))
        return Reading("bids", [_fields(bid) for bid in reserve_bids.bid_document(root).bids], [])

    def fit(layout: Layout) -> tuple[int, int]:
        """The most columns found, and then the fewest missing."""
        found = [(len(each.known), -len(layout.missing(each.known))) for each in layout.headers(grids)]
        return max(found, default=(0, 0))

    layout = max(_TABLES, key=fit)
    if fit(layout)[0] < 2:
        raise file.refusal(msg("This is not a file that the portal imports: no known header row was found."))
    return _TABLES[layout](file, rules)


def _quotes(kind: str, imported: Imported[Quote] | Imported[ImbalanceQuote]) -> Reading:
    rows = [_fields(quote, "place", "final") for quote in imported.rows]
    return Reading(kind, rows, imported.warnings + foreign_areas(imported.rows))


def _reports(file: File, rules: Rulebook) -> Reading:
    imported = system_reports.read_figures([file], rules)
    rows: dict[tuple[datetime, datetime], dict[str, object]] = {}
    for figure in imported.rows:
        row = rows.setdefault((figure.start, figure.end), {"start": figure.start, "end": figure.end})
        row[figure.name] = figure.value
        if figure.name.endswith("price"):
            row["currency"] = figure.currency
    warnings = [*imported.warnings, *system_reports.foreign_figures(imported.rows)]
    return Reading("activations", list(rows.values()), warnings)


def _offer_document(root: Node) -> Reading:
    document = offer_documents.offer_document(root)
    rows: list[Row] = [
        {"auction": document.auction_id, "product": each.product, **vars(each.offer)}
        for each in document.offers
    ]
    return Reading("capacity-offers", rows, [])


def _exchange_rates(root: Node) -> Reading:
    imported = exchange_rates.exchange_rates(root)
    return Reading("exchange-rates", [_fields(rate, "place") for rate in imported.rows], imported.warnings)


def _schedule(root: Node) -> Reading:
    return Reading(
        "notifications", [_fields(point) for point in schedules.schedule_document(root).points], []
    )


def _activation_document(root: Node) -> Reading:
    document = activation_documents.activation_document(root)
    is_response = document.type is activation_documents.DocumentType.RESPONSE
    rows: list[Row] = [
        {"order": document.order, **_fields(each), "status": each.status.name.lower()}
        for each in document.series
    ]
    return Reading("activation-response" if is_response else "activation-order", rows, [])


_DOCUMENTS: dict[str, Callable[[Node], Reading]] = {
    activation_documents.ROOT: _activation_document,
    exchange_rates.ROOT: _exchange_rates,
    offer_documents.ROOT: _offer_document,
    schedules.ROOT: _schedule,
}


def _activations(file: File, rules: Rulebook) -> Reading:
    imported = activations.read_activations(file, rules)
    rows: list[Row] = [
        {"start": row.interval.start, **system_reports.columns_of(row)} for row in imported.rows
    ]
    return Reading("activations", rows, imported.warnings)


def _prices(file: File, rules: Rulebook) -> Reading:
    imported = settlement.read_prices(file, rules)
    rows: list[Row] = [
        {
            "start": price.start,
            "end": _end_of_interval(price.start, rules),
            "method": price.method,
            "deficit_price": price.deficit_price,
            "surplus_price": price.surplus_price,
            "currency": Currency.RON,
        }
        for price in imported.rows
    ]
    return Reading("imbalance-prices", rows, imported.warnings)


def _capacity_offers(file: File, rules: Rulebook) -> Reading:
    table = capacity_offers.read_capacity_offers(file, rules)
    rows: list[Row] = [{"auction": table.auction_id, **vars(offer)} for offer in table.offers]
    return Reading("capacity-offers", rows, table.source.warnings)


def _bids(file: File, rules: Rulebook) -> Reading:
    table = bids.read_bid_table(file, rules)
    rows: list[Row] = []
    for bid in table.bids(table.units):
        fields = bid._asdict()
        named = {"id": fields.pop("reference"), "unit": fields.pop("unit_id"), "start": bid.start}
        rows.append({**named, "end": _end_of_interval(bid.start, rules), **fields})
    return Reading("bids", rows, table.warnings)


def _notifications(file: File, rules: Rulebook) -> Reading:
    imported = declarations.read_notification_table(file, rules)
    rows: list[Row] = [
        {**_fields(row, "row"), "end": _end_of_interval(row.start, rules)} for row in imported.rows
    ]
    return Reading("notifications", rows, imported.warnings)


def _members(file: File, rules: Rulebook) -> Reading:
    imported = members.read_members(file)
    rows: list[Row] = [
        {
            "action": row.action,
            "metering_point": row.metering_point,
            **(_fields(row.details) if row.details else {}),
        }
        for row in imported.rows
    ]
    return Reading("members", rows, imported.warnings)


def _node_effects(file: File, rules: Rulebook) -> Reading:
    imported = node_effects.read_node_effects(file)
    return Reading("node-effects", [_fields(row) for row in imported.rows], imported.warnings)


def _records(kind: str, read: Callable[[File, Rulebook], Imported[Any]], *left_out: str) -> _TableReader:
    """For a table whose records are shown field by field."""

    def reading(file: File, rules: Rulebook) -> Reading:
        imported = read(file, rules)
        rows: list[Row] = [
            {name.removesuffix("_id"): value for name, value in _fields(row, *left_out).items()}
            for row in imported.rows
        ]
        return Reading(kind, rows, imported.warnings)

    return reading


def _end_of_interval(start: datetime, rules: Rulebook) -> datetime:
    return start + interval_length(rules.on(day_of(start)), day_of(start))


_TABLES: dict[Layout, _TableReader] = {
    settlement.METERING: _records("metering", settlement.read_metering),
    settlement.TRANSACTIONS: _records("transactions", settlement.read_transactions, "id", "exchange_rate"),
    settlement.PRICES: _prices,
    activations.LAYOUT: _activations,
    capacity_offers.LAYOUT: _capacity_offers,
    declarations.NOTIFICATIONS: _notifications,
    declarations.DECLARATIONS: _records("declarations", declarations.read_declaration_table, "row"),
    bids.LAYOUT: _bids,
    members.LAYOUT: _members,
    node_effects.LAYOUT: _node_effects,
    positions.BLOCK_EXCHANGES: _records("block-exchanges", positions.read_block_exchanges),
    positions.BORDER_EXCHANGES: _records("border-exchanges", positions.read_border_exchanges),
    positions.MEASURED_POSITIONS: _records("measured-positions", positions.read_measured_positions),
    positions.SYSTEM: _records("system-figures", positions.read_system_figures),
}


def _fields(record: "DataclassInstance", *left_out: str) -> Row:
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
        case Link():
            return {"bid": value.reference, "status": value.condition}
        case tuple():
            return [_plain(item, language) for item in value]
        case reserve_bids.Link():
            return {"bid": value.bid, "status": value.status}
        case Text():
            return value.render(language)
    return value
