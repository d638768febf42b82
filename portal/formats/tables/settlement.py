"""The three tables from which a provider checks its note: transactions, metering and prices."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import compress, groupby, repeat
from operator import attrgetter, contains
from pathlib import Path
from typing import TypeVar

from portal.core.errors import Problem, collecting, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.memory import collector_paused
from portal.core.quantities import ONE
from portal.engine.rulebook import Rulebook
from portal.formats.tables import columns
from portal.formats.tables.cells import chosen
from portal.formats.tables.folders import named_tables
from portal.formats.tables.layouts import TIME_COLUMNS, Column, Layout, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.reading import Imported, Table, choice, name
from portal.market.base.terms import Purpose
from portal.market.settlement.energy import Metering, Transaction, each_line
from portal.market.settlement.energy_rules import needs_idle_metering
from portal.market.settlement.notes import Totals, totals
from portal.market.settlement.pricing import ImbalancePrice, PriceMethod

T = TypeVar("T")

TRANSACTIONS = Layout(
    (
        *TIME_COLUMNS,
        columns.PROVIDER,
        columns.UNIT,
        columns.PRODUCT,
        columns.DIRECTION,
        number_column(
            "mwh", "cantitate MWh", "cantitate", "energie", "energie MWh", "energy", measure=measures.ENERGY
        ),
        columns.PRICE,
        number_column("offer_price", "preț ofertă", "preț ofertat", measure=measures.PRICE),
        Column("purpose", ("scop",), required=False),
    ),
    repeats=True,
    is_sparse=True,
)
METERING = Layout(
    (
        *TIME_COLUMNS,
        columns.PROVIDER,
        columns.UNIT,
        number_column(
            "notified_mwh",
            "notificat MWh",
            "notificat",
            "notified",
            "energie notificată",
            measure=measures.ENERGY,
        ),
        number_column(
            "metered_mwh", "măsurat MWh", "măsurat", "metered", "energie măsurată", measure=measures.ENERGY
        ),
    )
)
PRICES = Layout(
    (
        *TIME_COLUMNS,
        Column("method", ("metodă",), required=False),
        number_column("deficit_price", "preț deficit", "preț de deficit", measure=measures.PRICE),
        number_column("surplus_price", "preț excedent", "preț de excedent", measure=measures.PRICE),
    )
)

_FILE_NAMES = {"transactions": "tranzacții", "metering": "măsurare", "prices": "prețuri"}
# What a table calls energy ordered outside the market, and the purpose that it was ordered for.
_COMPENSATIONS = {"compensation": Purpose.BALANCING, "congestion_compensation": Purpose.CONGESTION}
_purpose: Callable[[str], str] = choice(
    {
        Purpose.BALANCING: ("echilibrare",),
        Purpose.CONGESTION: ("congestie",),
        Purpose.REPLACING: ("înlocuire",),
        "compensation": ("compensație",),
        "congestion_compensation": ("compensație congestie",),
    }
)
_method = choice({PriceMethod.SINGLE: ("unic",), PriceMethod.DUAL: (), PriceMethod.UNPRICED: ("fără preț",)})


@dataclass(frozen=True)
class MeteringColumns:
    """Readings that are made as they are gone through, since settlement keeps few of them."""

    providers: Sequence[str] = ()
    units: Sequence[str] = ()
    starts: Sequence[datetime] = ()
    notified: Iterable[Decimal] = ()
    metered: Iterable[Decimal] = ()

    def __iter__(self) -> Iterator[Metering]:
        return map(Metering, self.providers, self.units, self.starts, self.notified, self.metered)

    def beside(self, transactions: Iterable[Transaction]) -> Iterator[Metering]:
        """Only those of a unit and interval with a transaction."""
        activated = defaultdict(set)
        for each in transactions:
            activated[each.start].add(each.unit)
        wanted = list(map(contains, map(activated.__getitem__, self.starts), self.units))
        keys = (compress(column, wanted) for column in (self.providers, self.units, self.starts))
        yield from map(Metering, *keys, chosen(self.notified, wanted), chosen(self.metered, wanted))


@dataclass(frozen=True)
class SettlementTables:
    transactions: list[Transaction]
    metering: MeteringColumns
    prices: list[ImbalancePrice]
    warnings: list[Text]

    @collector_paused()
    def totals(self, rules: Rulebook) -> dict[str, Totals]:
        """For every provider that the tables name."""
        readings = (
            self.metering if needs_idle_metering(rules, True) else self.metering.beside(self.transactions)
        )
        lines = each_line(rules, self.transactions, readings, self.prices)
        idle = dict.fromkeys(set(self.metering.providers), Totals())
        settled = {provider: totals(own) for provider, own in groupby(lines, attrgetter("party"))}
        return dict(sorted((idle | settled).items()))


def written_purpose(purpose: Purpose, *, outside_market: bool) -> str:
    """The cell from which `read_transactions` settles a transaction in the same way."""
    if not outside_market:
        return purpose
    return "compensation" if purpose is Purpose.BALANCING else "congestion_compensation"


def read_settlement_folder(folder: Path | str, rules: Rulebook) -> SettlementTables:
    """`folder` may also be a zip archive."""
    transactions, metering, prices = named_tables(Path(folder), _FILE_NAMES)
    return read_settlement_tables(transactions, metering, prices, rules)


@collector_paused()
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

    committed, readings = rows(read_transactions, transactions), MeteringColumns()
    with collecting(problems):
        table = Table(metering, METERING)
        readings = _metering_columns(table, rules)
        warnings += table.warnings
    tables = SettlementTables(committed, readings, rows(read_prices, prices), warnings)
    refuse_if_any(problems)
    return tables


@collector_paused()
def read_transactions(file: File, rules: Rulebook) -> Imported[Transaction]:
    table = Table(file, TRANSACTIONS)
    purposes = table.optional("purpose", _purpose)
    fields = (
        table.required("provider", name),
        table.required("unit", name),
        table.starts(rules),
        table.required("product", columns.energy_product),
        table.required("direction", columns.direction),
        table.decimals("mwh", signed=False),
        table.decimals("price"),
        table.decimals("offer_price"),
        [_COMPENSATIONS.get(each, each) if each else Purpose.BALANCING for each in purposes],
        repeat(ONE),
        map(str, table.row_numbers),
        [each in _COMPENSATIONS for each in purposes],
    )
    table.refuse_if_faulty()
    rows = list(map(Transaction, *fields))
    return Imported(rows, table.warnings)


@collector_paused()
def read_metering(file: File, rules: Rulebook) -> Imported[Metering]:
    table = Table(file, METERING)
    return Imported(list(_metering_columns(table, rules)), table.warnings, table.row_numbers, table.headings)


def _metering_columns(table: Table, rules: Rulebook) -> MeteringColumns:
    keys = table.required("provider", name), table.required("unit", name), table.starts(rules)
    notified = table.decimals("notified_mwh")
    metered = table.decimals("metered_mwh")
    table.refuse_if_faulty()
    # A key for each of a million rows is made only if some unit comes twice in an interval.
    units_at = defaultdict(list)
    for unit, start in zip(*keys[1:], strict=True):
        units_at[start].append(unit)
    if any(len(set(own)) < len(own) for own in units_at.values()):
        table.require_unique(zip(*keys, strict=True), "start")
    table.refuse_if_faulty()
    return MeteringColumns(*keys, notified, metered)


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
    return Imported(rows, table.warnings, table.row_numbers, table.headings)
