"""Energy bids as a table, one row a bid."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.quantities import ZERO
from portal.engine.rulebook import Rulebook
from portal.formats.tables import columns
from portal.formats.tables.layouts import TIME_COLUMNS, Column, Layout, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.meaning.claims import disagreement
from portal.formats.tables.meaning.statements import Statement
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.reading import Table, choice, name
from portal.market.base.terms import Currency, LinkCondition
from portal.market.bidding.bids import GROUPS, Link, NewBid

LAYOUT = Layout(
    (
        *TIME_COLUMNS,
        columns.UNIT,
        columns.PRODUCT,
        columns.DIRECTION,
        number_column("mw", "putere", "cantitate", "quantity", measure=measures.POWER),
        number_column("price", "preț", measure=measures.BID_PRICE),
        Column("currency", ("monedă", "valută")),
        number_column("min_mw", "putere minimă", "minim", required=False, measure=measures.POWER),
        Column("reference", ("referință",), required=False),
        Column("direct_activation", ("activare directă",), required=False),
        Column("exclusive_group", ("grup exclusiv",), required=False),
        Column("multipart_group", ("grup multipart",), required=False),
        Column("inclusive_group", ("grup inclusiv",), required=False),
        Column("technical_link", ("legătură tehnică",), required=False),
        number_column("max_duration_minutes", "durată maximă", required=False, measure=measures.MINUTES),
        number_column("resting_minutes", "timp de repaus", required=False, measure=measures.MINUTES),
        Column("links", ("legături",), required=False),
    ),
    repeats=True,
)

_currency = choice({Currency.RON: ("lei",), Currency.EUR: ("euro",)})
_condition = choice({condition: (condition.name,) for condition in LinkCondition})


@dataclass(frozen=True)
class BidTable:
    rows: list[int]
    units: list[str]
    _columns: list[Sequence[Any]]
    warnings: list[Text]
    headings: Mapping[str, str]

    def bids(self, unit_ids: Sequence[str]) -> list[NewBid]:
        return list(map(NewBid._make, zip(unit_ids, *self._columns, strict=True)))


def read_bid_table(file: File, rules: Rulebook) -> BidTable:
    table = Table(file, LAYOUT)
    units = table.required("unit", name)
    spread = table.timeline(rules).spread()
    fields: dict[str, list[Any]] = {
        "product": table.required("product", columns.energy_product),
        "direction": table.required("direction", columns.direction),
        "mw": table.required("mw", table.numbers.unsigned),
        "price": table.required("price", table.numbers.signed),
        "currency": _currencies(table),
        "min_mw": [mw or ZERO for mw in table.optional("min_mw", table.numbers.unsigned)],
        "direct_activation": list(map(bool, table.optional("direct_activation", columns.yes_or_no))),
        **{each: table.optional(each, name) for each in ("reference", *GROUPS, "technical_link")},
        **{
            each: table.optional(each, table.numbers.whole)
            for each in ("max_duration_minutes", "resting_minutes")
        },
        "links": table.optional("links", _links),
    }
    table.refuse_if_faulty()
    own = [spread.starts if each == "start" else spread(fields[each]) for each in NewBid._fields[1:]]
    return BidTable(spread(table.row_numbers), spread(units), list(own), table.warnings, table.headings)


def _currencies(table: Table) -> list[Currency | None]:
    """Each row's own must agree with the heading and the title, which can also stand in for it."""
    places: dict[tuple[int, str | None], list[Statement]] = defaultdict(list)
    for claim in table.claims:
        if claim.column in (None, "price"):
            places[claim.row, claim.column].append(claim.statement)
    general = [found for stated in places.values() if (found := _named_currencies(stated))]
    given = table.optional("currency", _currency)
    if not general and not table.remarks:
        return list(table.required("currency", _currency)) if None in given else given
    remarks = [map(found.get, table.cells(column)) for column, found in table.remarks.items()]
    currencies: list[Currency | None] = []
    for row, cell, currency, *stated in zip(
        table.row_numbers, table.cells("currency"), given, *remarks, strict=True
    ):
        own = [{currency: cell}] if currency else []
        sources = [*own, *filter(None, (_named_currencies(each or ()) for each in stated)), *general]
        agreed = [each for each in Currency if sources and all(each in source for source in sources)]
        currencies.append(agreed[0] if len(agreed) == 1 else None)
        if sources and not agreed:
            first = next(iter(sources[0].items()))
            other = next((source for source in sources if first[0] not in source), sources[-1])
            table.complain(row, "currency", disagreement(first[1], next(iter(other.values()))))
        elif len(agreed) != 1 and not cell:
            table.complain(row, "currency", msg("This cannot be empty."))
    return currencies


def _named_currencies(stated: Iterable[Statement]) -> dict[Currency, str]:
    """With the words for each. One place may name both, as `Prețuri în lei sau EUR` does."""
    return {currency: each.words for each in stated for currency in Currency if each.value == currency}


def _links(cell: str) -> tuple[Link, ...]:
    parts = [part.rpartition(":") for part in cell.split()]
    if not all(reference for reference, _, _ in parts):
        raise BadCell(msg("Write “{value}” as reference:condition, such as bid-1:A55.", value=quoted(cell)))
    return tuple(Link(name(reference), _condition(condition)) for reference, _, condition in parts)
