"""Keeps an interval's marginal prices, and its transactions, in step with what was taken in it."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from portal.core.intervals import DAY, MINUTE, day_of
from portal.core.quantities import POWER, ZERO, round_to
from portal.engine.editions import Edition
from portal.market.base.blocks import Block
from portal.market.base.terms import Currency, Direction, Product, Purpose
from portal.market.dispatch.marginal_prices import (
    Pricing,
    ProductDirection,
    Take,
    price_as_if_unrestricted,
    price_as_taken,
)
from portal.market.dispatch.offers import Offer, marginal_price
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.periods import interval_at
from portal.services.dispatch.energy_requests import block_of
from portal.services.dispatch.order_book import offer_of
from portal.services.dispatch.transactions import supersede
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.dispatch.merit_orders import MarginalPrice, MeritOrderEntry

# The last part says whether it is the price of direct activations.
PriceKey = tuple[Product, Direction, bool]


def reprice(
    call: Call, edition: Edition, interval: Block, fresh: Sequence[Transaction] = ()
) -> dict[PriceKey, Decimal]:
    """A stored transaction that changes gets a new version. `fresh` ones, not yet stored, change in place."""
    prices = _reprice(call, edition, interval, fresh)
    if edition.scope({"day": day_of(interval.start)}).holds("direct_priced_by_interval"):
        running_in = select(Activation).filter_by(mode=ActivationMode.DIRECT)
        running_in = running_in.where(
            col(Activation.start).between(interval.start - DAY, interval.start - MINUTE),
            col(Activation.block_end) > interval.start,
        )
        for start, edition_hash in {
            run.start: run.edition_hash for run in call.session.exec(running_in)
        }.items():
            _reprice(call, kept(call, edition_hash), interval_at(call, start), ())
    return prices


def _reprice(
    call: Call, edition: Edition, interval: Block, fresh: Sequence[Transaction]
) -> dict[PriceKey, Decimal]:
    by_interval = edition.scope({"day": day_of(interval.start)}).holds("direct_priced_by_interval")
    runs = _runs(call, interval.start)
    query = select(Transaction).where(col(Transaction.activation_id).in_(runs)).filter_by(superseded_at=None)
    stored = call.session.exec(query.order_by(col(Transaction.id))).all()
    real = [row for row in (*stored, *fresh) if row.status is not TransactionStatus.VIRTUAL and row.mw]

    prices: dict[PriceKey, Decimal] = {}
    virtual: list[Transaction] = []
    for mode in dict.fromkeys(run.mode for run in runs.values()):
        direct = mode is ActivationMode.DIRECT
        counted = [row for row in real if direct or runs[row.activation_id].mode is mode]
        pricing = _pricing(call, edition, interval, runs, counted)
        sides = {(run.product, run.direction) for run in runs.values() if run.mode is mode}
        prices |= {(*side, direct): price for side, price in pricing.prices.items() if side in sides}
        for row, purpose in zip(counted, pricing.purposes, strict=True):
            if runs[row.activation_id].mode is not mode:
                continue
            if by_interval and row.start != interval.start:
                own = [each for each in real if runs[each.activation_id].mode is mode]
                _apply(call, row, purpose, _later_direct_price(call, row, own, runs))
            else:
                _apply(call, row, purpose, pricing.prices.get((row.product, row.direction)))
        virtual += [] if direct else [_virtual(call, runs, take, pricing) for take in pricing.virtual]

    _keep_virtual(call, [row for row in stored if row.status is TransactionStatus.VIRTUAL], virtual)
    currencies = {(run.product, run.direction): run.currency for run in runs.values() if run.currency}
    keep_prices(call, interval.start, currencies, prices)
    return prices


def keep_prices(
    call: Call,
    start: datetime,
    currencies: Mapping[ProductDirection, Currency],
    prices: Mapping[PriceKey, Decimal],
) -> None:
    """Makes these the only current prices of the merit orders in `currencies`."""
    new = dict(prices)
    for old in call.session.exec(select(MarginalPrice).filter_by(start=start, superseded_at=None)).all():
        key = old.product, old.direction, old.direct
        if new.get(key) == old.price:
            del new[key]
        elif (old.product, old.direction) in currencies:
            old.superseded_at = call.now
    call.session.flush()
    call.session.add_all(
        MarginalPrice(
            start=start,
            product=product,
            direction=way,
            direct=direct,
            price=price,
            currency=currencies[product, way],
        )
        for (product, way, direct), price in new.items()
    )


def share_corrected_price(call: Call, wrong: Transaction, price: Decimal) -> None:
    """A marginal price is one for all: whoever else was paid the `wrong` one gets the corrected `price`."""
    run = call.get(Activation, wrong.activation_id)
    side = wrong.model_dump(include={"start", "product", "direction"})
    paid_alike = (
        select(Transaction)
        .filter_by(**side, **wrong.model_dump(include={"price", "currency", "purpose", "status"}))
        .where(col(Transaction.superseded_at).is_(None), col(Transaction.bid_id).is_not(None))
        .join(Activation, col(Activation.id) == Transaction.activation_id)
        .where(Activation.mode == run.mode, Activation.start == run.start)
    )
    for row in call.session.exec(paid_alike.order_by(col(Transaction.id))).all():
        supersede(call, row, "transaction.repriced", price=price, price_set_by_hand=True)
    key: dict[str, Any] = side | {"direct": run.mode is ActivationMode.DIRECT}
    published = select(MarginalPrice).filter_by(**key, price=wrong.price, superseded_at=None)
    if run.start == wrong.start and call.session.exec(published).first():
        call.replace(MarginalPrice(**key, price=price, currency=wrong.currency), *key)


def _has_corrected_marginal(row: Transaction, interval: Block) -> bool:
    return row.price_set_by_hand and row.purpose is Purpose.BALANCING and row.start == interval.start


def _runs(call: Call, start: datetime) -> dict[int, Activation]:
    """Those of the national merit orders. An auction has no entries there, and sets its own prices."""
    entries = select(MeritOrderEntry).where(MeritOrderEntry.activation_id == Activation.id)
    modes = col(Activation.mode).in_([ActivationMode.SCHEDULED, ActivationMode.DIRECT])
    query = select(Activation).where(Activation.start == start, modes, entries.exists())
    return {run.id: run for run in call.session.exec(query.order_by(col(Activation.id)))}


def _pricing(
    call: Call, edition: Edition, interval: Block, runs: Mapping[int, Activation], rows: Sequence[Transaction]
) -> Pricing:
    takes = [
        Take(
            bid=row.bid_id or 0,
            unit=row.unit_id,
            product=row.product,
            direction=row.direction,
            block=block_of(call, row),
            mw=row.mw,
            price=row.price if _has_corrected_marginal(row, interval) else row.offer_price,
            purpose=runs[row.activation_id].purpose,
            cancelled=row.status is TransactionStatus.CANCELLED,
        )
        for row in rows
    ]
    scope = edition.scope({"day": day_of(interval.start)})
    if scope.choice("restriction_pricing") == "as_taken":
        return price_as_taken(
            takes, congestion_can_balance=scope.holds("congestion_within_price_is_balancing")
        )
    restricted = any(take.cancelled or take.purpose is Purpose.CONGESTION for take in takes)
    return price_as_if_unrestricted(interval, takes, _archived(call, runs) if restricted else {})


def _later_direct_price(
    call: Call, row: Transaction, direct: Sequence[Transaction], runs: Mapping[int, Activation]
) -> Decimal | None:
    """In a further interval, the last bid taken directly meets that interval's own scheduled price."""
    scheduled = select(MarginalPrice).filter_by(
        **row.model_dump(include={"start", "product", "direction", "currency"}),
        direct=False,
        superseded_at=None,
    )
    prices = [
        *(each.price for each in call.session.exec(scheduled)),
        *(
            each.offer_price
            for each in direct
            if (each.product, each.direction, each.status)
            == (row.product, row.direction, TransactionStatus.COMMITTED)
            and runs[each.activation_id].purpose is Purpose.BALANCING
        ),
    ]
    return marginal_price(prices, row.direction) if prices else None


def _archived(call: Call, runs: Collection[int]) -> dict[ProductDirection, list[Offer]]:
    """Each bid at the most that any run found it able to give."""
    query = select(MeritOrderEntry, Bid).join(Bid).where(col(MeritOrderEntry.activation_id).in_(runs))
    best: dict[ProductDirection, dict[int, Offer]] = defaultdict(dict)
    for entry, bid in call.session.exec(query):
        offers, mw = best[bid.product, bid.direction], entry.earlier_mw + entry.available_mw
        if bid.id not in offers or mw > offers[bid.id].mw:
            offers[bid.id] = replace(offer_of(bid, mw, entry.min_mw), price=entry.price)
    return {side: list(offers.values()) for side, offers in best.items()}


def _apply(call: Call, row: Transaction, purpose: Purpose, marginal: Decimal | None) -> None:
    price = row.offer_price
    if purpose is Purpose.BALANCING and marginal is not None:
        price = marginal_price([price, marginal], row.direction)
    if row.status is TransactionStatus.CANCELLED or row.price_set_by_hand:
        return
    if row not in call.session:
        row.price, row.purpose = price, purpose
    elif (row.price, row.purpose) != (price, purpose):
        supersede(call, row, "transaction.repriced", price=price, purpose=purpose)


def _virtual(call: Call, runs: Mapping[int, Activation], take: Take, pricing: Pricing) -> Transaction:
    bid = call.get(Bid, take.bid)
    last_run = runs[max(run.id for run in runs.values() if (run.product, run.direction) == take.side)]
    return Transaction(
        activation_id=last_run.id,
        bid_id=bid.id,
        provider_id=bid.provider_id,
        unit_id=bid.unit_id,
        product=take.product,
        direction=take.direction,
        purpose=Purpose.BALANCING,
        status=TransactionStatus.VIRTUAL,
        start=bid.start,
        block_start=take.block.start,
        block_end=take.block.end,
        mw=round_to(take.mw, POWER.step),
        mwh=ZERO,
        price=pricing.prices[take.side],
        offer_price=take.price,
        currency=last_run.currency or bid.currency,
    )


def _keep_virtual(call: Call, old: Sequence[Transaction], new: Sequence[Transaction]) -> None:
    def terms(row: Transaction) -> tuple[object, ...]:
        return row.bid_id, row.block_start, row.block_end, row.mw, row.price

    wanted = {terms(row): row for row in new}
    for row in old:
        if wanted.pop(terms(row), None) is None:
            row.superseded_at = call.now
            call.record("transaction.withdrawn", row, row.provider_id)
    for row in wanted.values():
        call.record("transaction.marked_virtual", call.add(row), row.provider_id)
