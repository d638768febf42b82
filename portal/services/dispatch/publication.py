"""What anyone may read of a delivery day, once the edition says so. It follows from the clock alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, and_, func, select
from sqlmodel import col
from sqlmodel import select as select_objects

from portal.core.files import File
from portal.core.intervals import Month, end_of, start_of
from portal.core.quantities import ZERO
from portal.engine.rulebook import Rulebook
from portal.formats.tables.writing import csv_file
from portal.market.base.calendar import interval_length, interval_starts
from portal.market.base.terms import Currency, Direction, Product, Purpose
from portal.services.base.calls import Call
from portal.services.dispatch.conversion import Quotations
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import select_rows
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, Transaction
from portal.store.dispatch.merit_orders import MarginalPrice
from portal.store.joining.units import Unit
from portal.store.settlement.notes import Note, NoteLine

_BID_COLUMNS = ("start", "product", "direction", "price", "currency", "mw", "min_mw")
_TRANSACTION_COLUMNS = (
    "start",
    "product",
    "direction",
    "price",
    "currency",
    "mw",
    "mwh",
    "purpose",
    "status",
)


@dataclass(frozen=True)
class Publication:
    """Intervals that start before `trades_until` and `prices_until` are public."""

    day: date
    anonymous: bool
    trades_until: datetime
    prices_until: datetime
    complete_at: datetime
    offered_prices_at: datetime | None
    offered_prices_public: bool


def publication_of(rules: Rulebook, day: date, now: datetime) -> Publication:
    edition = rules.on(day)
    facts = {"day": day, "first_delivery_day": Month.of(day).first_day}
    ends = [start + interval_length(edition, day) for start in interval_starts(edition, day)]
    scopes = {end: edition.scope({**facts, "interval_end": end}) for end in ends}

    def public_until(rule: str) -> datetime:
        return max((end for end in ends if scopes[end].instant(rule) <= now), default=start_of(day))

    named = "offered_prices_published_at" in edition.rules
    named_at = scopes[ends[-1]].instant("offered_prices_published_at") if named else None
    return Publication(
        day=day,
        anonymous=scopes[ends[-1]]["trades_published_anonymously"],
        trades_until=public_until("trades_published_at"),
        prices_until=public_until("marginal_prices_published_at"),
        complete_at=scopes[ends[-1]].instant("trades_published_at"),
        offered_prices_at=named_at,
        offered_prices_public=named_at is not None and named_at <= now,
    )


@dataclass(frozen=True, order=True, kw_only=True)
class PublicPrice:
    start: datetime
    product: Product
    direction: Direction
    cross_zonal: bool = False
    direct: bool = False
    price: Decimal
    currency: Currency


def marginal_prices(call: Call, publication: Publication) -> list[PublicPrice]:
    query = select_objects(MarginalPrice).where(
        _public(MarginalPrice, publication.day, publication.prices_until)
    )
    national = [
        PublicPrice(
            **row.model_dump(include={"start", "product", "direction", "direct", "price", "currency"})
        )
        for row in call.session.exec(query)
    ]
    return sorted([*national, *_auction_prices(call, publication)])


def _auction_prices(call: Call, publication: Publication) -> Iterator[PublicPrice]:
    """The home zone's, as its transactions were priced."""
    auctioned = select_objects(Transaction.activation_id).where(
        _public(Transaction, publication.day, publication.prices_until),
        col(Transaction.rr_auction_id).is_not(None),
    )
    for run in call.session.exec(select_objects(Activation).where(col(Activation.id).in_(auctioned))):
        terms = run.model_dump(include={"start", "product", "direction", "currency"})
        yield PublicPrice(**terms, cross_zonal=True, price=run.marginal_price or ZERO)


def bids_file(call: Call, publication: Publication) -> File:
    """Prices are those of the merit order, so that a currency gives nobody away."""
    quotations = Quotations(call, start_of(publication.day), publication.trades_until)
    rows = [
        (*row[1:4], *quotations.price(*row[1:6]), *row[6:])
        for row in _rows(call, publication, Bid, _BID_COLUMNS)
    ]
    return _file(publication, "bids", _BID_COLUMNS, sorted(rows))


class OfferedPrice(NamedTuple):
    start: datetime
    product: Product
    direction: Direction
    provider: str
    price: Decimal
    currency: Currency


def offered_prices(call: Call, publication: Publication) -> list[OfferedPrice]:
    """Each provider's distinct prices, with no unit and no quantity."""
    if not publication.offered_prices_public:
        return []
    day = publication.day
    quotations = Quotations(call, start_of(day), end_of(day))
    query: Any = (
        select(col(Organisation.name), *(getattr(Bid, name) for name in _BID_COLUMNS[:5]))
        .join(Organisation, col(Organisation.id) == Bid.provider_id)
        .where(_public(Bid, day, end_of(day)), col(Bid.mw) > 0)
    )
    rows = select_rows(call.session, query)
    return sorted({OfferedPrice._make((*bid[:3], name, *quotations.price(*bid))) for name, *bid in rows})


class Purchase(NamedTuple):
    start: datetime
    product: Product
    direction: Direction
    price: Decimal
    currency: Currency
    mwh: Decimal


def purchases(call: Call, publication: Publication) -> list[Purchase]:
    """The balancing energy committed at each price. What relieved a congestion is not that."""
    if not publication.offered_prices_public:
        return []
    terms = [getattr(Transaction, name) for name in Purchase._fields[:-1]]
    query = select(*terms, func.sum(Transaction.mwh)).where(
        _public(Transaction, publication.day, end_of(publication.day)),
        col(Transaction.purpose) != Purpose.CONGESTION,
        col(Transaction.mwh) > 0,
    )
    return sorted(map(Purchase._make, call.session.connection().execute(query.group_by(*terms))))


def offered_prices_file(call: Call, publication: Publication) -> File:
    return csv_file(
        f"offered-prices-{publication.day}.csv", OfferedPrice._fields, offered_prices(call, publication)
    )


def purchases_file(call: Call, publication: Publication) -> File:
    return csv_file(f"purchases-{publication.day}.csv", Purchase._fields, purchases(call, publication))


def transactions_file(call: Call, publication: Publication) -> File:
    """`definitive_mwh` is empty until the month is settled."""
    settled = (
        select_objects(col(NoteLine.transaction_id), col(NoteLine.mwh))
        .join(Note)
        .where(Note.month == Month.of(publication.day), col(Note.superseded_at).is_(None))
    )
    on_the_day = settled.where(
        col(NoteLine.start).between(start_of(publication.day), publication.trades_until)
    )
    definitive: dict[int | None, Decimal] = dict(call.session.exec(on_the_day).all())
    width = len(_TRANSACTION_COLUMNS) + 1
    rows = [
        (*row[1:width], definitive.get(row[0]), *row[width:])
        for row in _rows(call, publication, Transaction, _TRANSACTION_COLUMNS)
    ]
    return _file(publication, "transactions", (*_TRANSACTION_COLUMNS, "definitive_mwh"), rows)


def _public(
    table: type[Bid | Transaction | MarginalPrice], day: date, until: datetime
) -> ColumnElement[bool]:
    return and_(
        col(table.start) >= start_of(day), col(table.start) < until, col(table.superseded_at).is_(None)
    )


def _rows(
    call: Call, publication: Publication, table: type[Bid | Transaction], names: Sequence[str]
) -> Sequence[Any]:
    """Each starts with its id. They are sorted by what is shown, so their order tells nothing more."""
    columns = [getattr(table, name) for name in names]
    query: Any = select(col(table.id), *columns)
    if not publication.anonymous:
        query = query.add_columns(col(Organisation.name), col(Unit.code))
        query = query.join(Unit, col(Unit.id) == table.unit_id).join(
            Organisation, col(Organisation.id) == table.provider_id
        )
    query = query.where(_public(table, publication.day, publication.trades_until), col(table.mw) > 0)
    return list(select_rows(call.session, query.order_by(*columns)))


def _file(
    publication: Publication, name: str, columns: Sequence[str], rows: Sequence[Sequence[object]]
) -> File:
    names = () if publication.anonymous else ("provider", "unit")
    return csv_file(f"{name}-{publication.day}.csv", (*columns, *names), rows)
