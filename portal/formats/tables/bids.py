"""Energy bids as a table, one row a bid."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.quantities import ZERO
from portal.engine.rulebook import Rulebook
from portal.formats.tables import columns
from portal.formats.tables.layouts import TIME_COLUMNS, Column, Layout, number_column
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
        number_column("mw", "putere", "cantitate", "quantity"),
        number_column("price", "preț"),
        Column("currency", ("monedă",)),
        number_column("min_mw", "putere minimă", "minim", required=False),
        Column("reference", ("referință",), required=False),
        Column("direct_activation", ("activare directă",), required=False),
        Column("exclusive_group", ("grup exclusiv",), required=False),
        Column("multipart_group", ("grup multipart",), required=False),
        Column("inclusive_group", ("grup inclusiv",), required=False),
        Column("technical_link", ("legătură tehnică",), required=False),
        number_column("max_duration_minutes", "durată maximă", required=False),
        number_column("resting_minutes", "timp de repaus", required=False),
        Column("links", ("legături",), required=False),
    )
)

_currency = choice({Currency.RON: ("lei",), Currency.EUR: ("euro",)})
_condition = choice({condition: (condition.name,) for condition in LinkCondition})


@dataclass(frozen=True)
class BidTable:
    rows: list[int]
    units: list[str]
    _columns: list[Sequence[Any]]
    warnings: list[Text]

    def bids(self, unit_ids: Sequence[str]) -> list[NewBid]:
        return list(map(NewBid._make, zip(unit_ids, *self._columns, strict=True)))


def read_bid_table(file: File, rules: Rulebook) -> BidTable:
    table = Table(file, LAYOUT)
    units = table.required("unit", name)
    fields: dict[str, Sequence[Any]] = {
        "product": table.required("product", columns.energy_product),
        "direction": table.required("direction", columns.direction),
        "start": table.starts(rules),
        "mw": table.required("mw", table.numbers.unsigned),
        "price": table.required("price", table.numbers.signed),
        "currency": table.required("currency", _currency),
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
    return BidTable(table.row_numbers, units, [fields[each] for each in NewBid._fields[1:]], table.warnings)


def _links(cell: str) -> tuple[Link, ...]:
    parts = [part.rpartition(":") for part in cell.split()]
    if not all(reference for reference, _, _ in parts):
        raise BadCell(msg("Write “{value}” as reference:condition, such as bid-1:A55.", value=quoted(cell)))
    return tuple(Link(name(reference), _condition(condition)) for reference, _, condition in parts)
