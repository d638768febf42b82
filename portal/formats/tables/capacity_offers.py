"""A table of capacity offers, one row an offer."""

from dataclasses import dataclass

from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import msg
from portal.engine.rulebook import Rulebook
from portal.formats.tables import columns
from portal.formats.tables.layouts import TIME_COLUMNS, Column, Layout, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.reading import Table, name
from portal.market.capacity.auctions import NewOffer

LAYOUT = Layout(
    (
        Column("auction", ("licitație", "licitația", "auction id")),
        *TIME_COLUMNS,
        Column("direction", columns.DIRECTION.other_names, required=False),
        number_column("mw", "putere", "capacitate", "cantitate", "capacity", measure=measures.POWER),
        number_column("price", "preț", "preț ofertă", measure=measures.CAPACITY_PRICE),
        Column("indivisible", ("indivizibil", "indivizibilă"), required=False),
        Column("reference", ("referință",), required=False),
        number_column("rest_minutes", "minute de repaus", required=False, measure=measures.MINUTES),
    ),
    repeats=True,
)


@dataclass(frozen=True)
class OfferTable:
    auction_id: str
    offers: list[NewOffer]
    source: Table


def read_capacity_offers(file: File, rules: Rulebook) -> OfferTable:
    table = Table(file, LAYOUT)
    auctions = table.required("auction", lambda cell: name(cell).lower())
    cells = zip(
        *table.timeline(rules).periods(),
        table.optional("direction", columns.direction),
        table.required("mw", table.numbers.unsigned),
        table.required("price", table.numbers.signed),
        table.optional("indivisible", columns.yes_or_no),
        table.optional("reference", name),
        table.optional("rest_minutes", table.numbers.whole),
        strict=True,
    )
    first = next(filter(None, auctions), "")
    for row, auction in zip(table.row_numbers, auctions, strict=True):
        if auction and auction != first:
            cause = msg(
                "A file holds offers for one auction, and this one began with {id}.", id=quoted(first)
            )
            table.complain(row, "auction", cause)
    table.refuse_if_faulty()
    offers = [
        NewOffer(
            start=start,
            end=end,
            direction=direction,
            mw=mw,
            price=price,
            indivisible=bool(indivisible),
            reference=reference,
            rest_minutes=rest_minutes,
        )
        for start, end, direction, mw, price, indivisible, reference, rest_minutes in cells
    ]
    return OfferTable(first, offers, table)
