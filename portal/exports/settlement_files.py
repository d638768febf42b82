"""The figures behind a provider's note, as the three tables that `portal settle` reads.

They are those of the note's own version, whatever has been corrected since. Each line keeps the inputs
that it used. The rest of the month is added as it stood then, so that another edition can be tried on it.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import Select, or_, select
from sqlmodel import col

from portal.core.errors import Code, refusal
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.quantities import trimmed
from portal.exports.note_tables import unit_codes
from portal.exports.parts import in_batches, party
from portal.formats.archives import packed
from portal.formats.tables.settlement import written_purpose
from portal.formats.tables.writing import csv_file
from portal.services.base.calls import Call
from portal.services.base.visibility import authorise_listing
from portal.store.accounts.parties import Organisation
from portal.store.base.receipts import Receipt
from portal.store.dispatch.activations import Transaction
from portal.store.figures.metering import MeterReading
from portal.store.figures.prices import InitialPrice
from portal.store.settlement.notes import Note, NoteLine

_TRANSACTION = ("product", "direction", "mwh", "price", "offer_price", "purpose")
_METERING = ("notified_mwh", "metered_mwh")
_PRICES = ("deficit_price", "surplus_price")

_Figures = dict[str, Decimal]


def settlement_files(call: Call, note: Note) -> File:
    if not note.has_settlement_files:
        raise refusal(Code.NOT_FOUND, msg("Only an information note for energy has these files."))
    for table in (Transaction, MeterReading):
        authorise_listing(call.caller, table)
    # The id, because a name would have to be altered if it looked like a formula.
    provider, codes = Organisation.public_id_of(note.party_id), unit_codes(call, note)
    metering, prices = _inputs(call, note)
    tables = [
        csv_file(
            "transactions.csv",
            ("provider", "unit", "start", *_TRANSACTION),
            ((provider, codes[row.unit_id], row.start, *_in_lei(row)) for row in _transactions(call, note)),
        ),
        csv_file(
            "metering.csv",
            ("provider", "unit", "start", *_METERING),
            (
                (provider, codes[unit], start, *map(metering[start, unit].get, _METERING))
                for start, unit in sorted(metering)
            ),
        ),
        csv_file(
            "prices.csv",
            ("start", *_PRICES),
            ((start, *map(prices[start].get, _PRICES)) for start in sorted(prices)),
        ),
    ]
    return packed(f"{note.number} {note.month} {party(call, note.party_id).name}.zip", tables)


def _transactions(call: Call, note: Note) -> Iterator[Any]:
    own = [getattr(Transaction, name) for name in ("unit_id", "bid_id", "start", *_TRANSACTION)]
    query = select(col(NoteLine.inputs), *own).join(
        Transaction, col(Transaction.id) == NoteLine.transaction_id
    )
    return in_batches(call, NoteLine, query.where(col(NoteLine.note_id) == note.id))


def _in_lei(row: Any) -> tuple[object, ...]:
    """With every decimal of the product: only amounts are rounded."""
    rate = Decimal(row.inputs.get("exchange_rate", 1))
    return (
        row.product,
        row.direction,
        row.mwh,
        trimmed(row.price * rate),
        trimmed(row.offer_price * rate),
        written_purpose(row.purpose, outside_market=row.bid_id is None),
    )


def _inputs(call: Call, note: Note) -> tuple[dict[tuple[datetime, int], _Figures], dict[datetime, _Figures]]:
    metering: dict[tuple[datetime, int], _Figures] = defaultdict(dict)
    prices: dict[datetime, _Figures] = defaultdict(dict)
    readings = (
        _not_yet_replaced(note, MeterReading, "unit_id", *_METERING)
        .join(Receipt, col(Receipt.id) == MeterReading.receipt_id)
        .where(
            col(MeterReading.provider_id) == note.party_id, col(Receipt.received_at) <= note.made_available_at
        )
    )
    for row in in_batches(call, MeterReading, readings):
        metering[row.start, row.unit_id] = {name: getattr(row, name) for name in _METERING}
    for row in in_batches(call, InitialPrice, _not_yet_replaced(note, InitialPrice, *_PRICES)):
        # The oldest is the one of that time. One that first came later changes none of the amounts.
        prices.setdefault(row.start, {name: getattr(row, name) for name in _PRICES})
    # A figure may have been replaced while the note was being worked out.
    lines = select(col(NoteLine.start), col(NoteLine.unit_id), col(NoteLine.inputs))
    for line in in_batches(call, NoteLine, lines.where(col(NoteLine.note_id) == note.id)):
        for name, value in line.inputs.items():
            if name in _METERING:
                metering[line.start, line.unit_id][name] = Decimal(value)
            elif name in _PRICES:
                prices[line.start][name] = Decimal(value)
    return metering, prices


def _not_yet_replaced(
    note: Note, table: type[MeterReading] | type[InitialPrice], *columns: str
) -> Select[*tuple[Any, ...]]:
    start, superseded_at = col(table.start), col(table.superseded_at)
    return (
        select(start, *(getattr(table, name) for name in columns))
        .where(start >= note.month.start, start < note.month.end)
        .where(or_(superseded_at.is_(None), superseded_at > note.made_available_at))
    )
