"""Runs a merit order on the stored bids, archives it, and commits and orders what it takes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, select

from portal.core.files import File
from portal.core.intervals import day_of
from portal.core.quantities import ZERO
from portal.formats.tables.writing import csv_file
from portal.market.base.blocks import Block
from portal.market.base.terms import Currency
from portal.market.dispatch import merit_order
from portal.market.dispatch.offers import Leeway, Offer, Selection
from portal.services.base.calls import Call
from portal.services.base.editions import keep
from portal.services.base.periods import interval_at
from portal.services.base.visibility import visible
from portal.services.dispatch.energy_requests import Need
from portal.services.dispatch.marginal_prices import reprice
from portal.services.dispatch.order_book import OrderBook
from portal.services.dispatch.orders import Instruction, issue_order
from portal.store.base.bulk import insert_all
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, Transaction
from portal.store.dispatch.merit_orders import MeritOrderEntry
from portal.store.dispatch.orders import OrderKind
from portal.store.joining.units import Unit

_ARCHIVE_COLUMNS = ("unit", "bid", "price", "min_mw", "earlier_mw", "available_mw", "taken_mw", "outcome")


@dataclass(frozen=True)
class Run:
    """A selection that is not stored yet. `available` is what each offer could give, the network aside."""

    book: OrderBook
    offers: list[Offer]
    available: Mapping[int, Decimal]
    selection: Selection

    def bid(self, offer: Offer) -> Bid | None:
        return None if self.book.outside_market else self.book.bids[offer.rank]


def select_bids(book: OrderBook, leeways: Mapping[int, Leeway] | None = None) -> Run:
    need, offers = book.need, book.offers()
    if leeways is None:
        leeways = {unit: book.leeway(unit) for unit in {offer.unit for offer in offers}}
    scope = need.edition.scope({"day": day_of(need.interval.start)})
    step = scope.number("tie_share_step_mw") if scope.choice("tie_sharing") == "pro_rata" else None
    selection = merit_order.select(map(book.restricted, offers), need.direction, need.mw, leeways, step)
    return Run(book, offers, merit_order.within_leeway(offers, need.direction, leeways), selection)


def activate(call: Call, run: Run) -> Activation:
    activation = archive(call, run)
    need = run.book.need
    by_unit: dict[int, list[tuple[Offer, Decimal]]] = defaultdict(list)
    for offer, mw in run.selection.accepted:
        by_unit[offer.unit].append((offer, mw))
    fresh = []
    for unit_id, accepted in by_unit.items():
        order = issue_order(
            call,
            call.get(Unit, unit_id),
            OrderKind(need.mode.value),
            need.block,
            [Instruction(need.direction, mw, bid=run.bid(offer)) for offer, mw in accepted],
            activation=activation,
            starts_unit=run.book.would_start(unit_id),
        )
        fresh += [
            Transaction(
                activation_id=activation.id,
                bid_id=bid.id if (bid := run.bid(offer)) else None,
                provider_id=order.provider_id,
                unit_id=unit_id,
                product=need.product,
                direction=need.direction,
                purpose=need.purpose,
                start=interval.start,
                block_start=block.start,
                block_end=block.end,
                mw=mw,
                mwh=block.energy(need.edition, mw),
                price=offer.price,
                offer_price=offer.price,
                currency=run.book.currency or Currency.RON,
                order_id=order.id,
            )
            for offer, mw in accepted
            for interval, block in _by_interval(call, need)
        ]
    if not run.book.outside_market:
        prices = reprice(call, need.edition, need.interval, fresh)
        activation.marginal_price = prices.get((need.product, need.direction, need.direct))
    for transaction in fresh:
        call.record("transaction.committed", call.add(transaction), transaction.provider_id)
    return activation


def archive(call: Call, run: Run) -> Activation:
    need, taken = run.book.need, run.selection.taken
    activation = call.add(
        Activation(
            product=need.product,
            direction=need.direction,
            mode=need.mode,
            purpose=need.purpose,
            reason=need.reason,
            start=need.interval.start,
            block_start=need.block.start,
            block_end=need.block.end,
            need_mw=need.mw,
            need_price=need.price,
            shortfall_mw=run.selection.shortfall_mw,
            marginal_price=None,
            currency=run.book.currency,
            exchange_rate=run.book.quotation.rate if run.book.quotation else None,
            selected_at=call.now,
            edition_hash=keep(call, need.edition),
        )
    )
    call.record("activation.run", activation, call.organisation_id)
    entries = [
        {
            "activation_id": activation.id,
            "bid_id": bid.id if (bid := run.bid(offer)) else None,
            "provider_id": run.book.units[offer.unit].provider_id,
            "unit_id": offer.unit,
            "price": offer.price,
            "min_mw": offer.min_mw,
            "earlier_mw": bid.mw - offer.mw if bid else ZERO,
            "available_mw": max(run.available[offer.rank], taken.get(offer.rank, ZERO)),
            "taken_mw": taken.get(offer.rank, ZERO),
            "outcome": run.selection.outcomes[offer.rank],
        }
        for offer in sorted(run.offers, key=lambda offer: offer.rank)
    ]
    insert_all(call.session, MeritOrderEntry, entries)
    return activation


def archived_files(call: Call, activation_ids: Sequence[int]) -> list[File]:
    """Only what the caller may see of each merit order, best price first."""
    query = (
        select(MeritOrderEntry, Unit.code, Bid.reference, Activation)
        .join(Activation, col(Activation.id) == MeritOrderEntry.activation_id)
        .join(Unit, col(Unit.id) == MeritOrderEntry.unit_id)
        .outerjoin(Bid, col(Bid.id) == MeritOrderEntry.bid_id)
        .where(col(Activation.id).in_(activation_ids), visible(call.caller, MeritOrderEntry))
    )
    rows = defaultdict(list)
    for entry, code, bid, _ in sorted(
        call.session.exec(query), key=lambda row: (row[3].direction.sign * row[0].price, row[0].id)
    ):
        rows[entry.activation_id].append(
            (code, bid, *(getattr(entry, name) for name in _ARCHIVE_COLUMNS[2:]))
        )
    return [csv_file(f"merit-order-{each}.csv", _ARCHIVE_COLUMNS, rows[each]) for each in activation_ids]


def _by_interval(call: Call, need: Need) -> Iterator[tuple[Block, Block]]:
    """A transaction belongs to one interval, so a direct activation makes more than one."""
    interval = need.interval
    while interval.start < need.block.end:
        yield interval, Block(max(interval.start, need.block.start), min(interval.end, need.block.end))
        interval = interval_at(call, interval.end)
