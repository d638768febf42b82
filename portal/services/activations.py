"""The TSO activates bids by merit order, and corrects a transaction that was recorded wrongly."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import ENERGY, POWER, PRICE, ZERO, round_to
from portal.core.validation import (
    REASON_LENGTH,
    number_problems,
    positive_problems,
    text_problems,
    unsigned_problems,
)
from portal.engine.editions import Edition
from portal.market.calendar import interval_length
from portal.market.merit_order import select as select_offers
from portal.market.offers import Offer, marginal_price
from portal.market.terms import Direction, Product, Purpose
from portal.services.access import Action
from portal.services.calls import Call, use_case
from portal.services.editions import keep, kept
from portal.services.receipts import start_problems
from portal.store.activations import Activation, Transaction
from portal.store.bids import Bid


@use_case(Action.ACTIVATE)
def run_activation(
    call: Call, *, product: Product, direction: Direction, start: datetime, mw: Decimal
) -> Activation:
    """A further run for the same interval takes what is left, and all runs share one marginal price."""
    refuse_if_any([*start_problems(call, start), *positive_problems("mw", mw, POWER)])
    edition = call.rules.on(day_of(start))
    refuse_if_any(_run_problems(call, edition, product, start, mw))
    where = {"product": product, "direction": direction, "start": start, "superseded_at": None}
    bids = {
        bid.id: bid for bid in call.session.exec(select(Bid).filter_by(**where).where(col(Bid.mw) > ZERO))
    }
    earlier = call.session.exec(select(Transaction).filter_by(**where)).all()
    currencies = {bid.currency for bid in bids.values()}
    if len(currencies) > 1:
        raise refusal(
            Code.CONFLICT, msg("The bids are in different currencies: the rules changed during bidding.")
        )

    selection = select_offers(_what_is_left(list(bids.values()), earlier), direction, mw)
    prices = [offer.price for offer, _ in selection.accepted] + [
        each.offer_price for each in earlier if each.mw
    ]
    price = marginal_price(prices, direction) if prices else None
    activation = call.add(
        Activation(
            product=product,
            direction=direction,
            start=start,
            need_mw=mw,
            shortfall_mw=selection.shortfall_mw,
            marginal_price=price,
            currency=next(iter(currencies), None),
            selected_at=call.now,
            edition_hash=keep(call, edition),
        )
    )
    call.record("activation.run", activation, call.organisation_id)
    for transaction in earlier:
        if selection.accepted and transaction.price != price:
            _supersede(call, transaction, "transaction.repriced", price=price)
    for offer, taken in selection.accepted:
        _commit(call, activation, bids[offer.rank], taken, _energy(edition, start, taken))
    return activation


@dataclass(frozen=True, kw_only=True)
class Correction:
    transaction_id: str
    mw: Decimal | None = None
    price: Decimal | None = None


@use_case(Action.ACTIVATE)
def correct_transaction(
    call: Call, *, transaction_id: str, reason: str, mw: Decimal | None = None, price: Decimal | None = None
) -> Transaction:
    old = call.find(Transaction, transaction_id, "transaction_id")
    mw = old.mw if mw is None else mw
    price = old.price if price is None else price
    problems = [
        *text_problems("reason", reason, REASON_LENGTH),
        *unsigned_problems("mw", mw, POWER),
        *number_problems("price", price, PRICE),
    ]
    if old.superseded_at:
        problems.append(
            Problem(Code.CONFLICT, msg("A newer version has replaced this one."), "transaction_id")
        )
    elif (mw, price) == (old.mw, old.price):
        problems.append(Problem(Code.INVALID, msg("This changes nothing."), "mw"))
    refuse_if_any(problems)
    edition = kept(call, call.get(Activation, old.activation_id).edition_hash)
    mwh = _energy(edition, old.start, mw)
    return _supersede(
        call, old, "transaction.corrected", mw=mw, mwh=mwh, price=price, correction_reason=reason.strip()
    )


def _run_problems(
    call: Call, edition: Edition, product: Product, start: datetime, mw: Decimal
) -> Iterator[Problem]:
    day = day_of(start)
    scope = edition.scope(
        {"day": day, "start": start, "product": product, "need_mw": mw, "selected_at": call.now}
    )
    yield from scope.violations("activation")
    if call.now >= start + interval_length(edition, day):
        yield Problem(Code.CONFLICT, msg("This interval is over."), "start")
    if product is Product.AFRR and (method := scope.choice("afrr_selection")) != "by_direction":
        rule = edition.rule("afrr_selection")
        message = msg(
            "These rules select aFRR as {method}, which the portal cannot do.",
            method=edition.label(rule.id, method),
        )
        yield Problem(Code.UNSUPPORTED, message, "product", rule.id, rule.stated.citation)


def _what_is_left(bids: Sequence[Bid], earlier: Sequence[Transaction]) -> list[Offer]:
    taken: dict[int, Decimal] = defaultdict(Decimal)
    for transaction in earlier:
        taken[transaction.bid_id] += transaction.mw
    return [Offer(bid.id, bid.price, bid.mw - taken[bid.id], bid.min_mw - taken[bid.id]) for bid in bids]


def _energy(edition: Edition, start: datetime, mw: Decimal) -> Decimal:
    return round_to(
        edition.scope({"day": day_of(start), "activated_mw": mw}).number("activated_mwh"), ENERGY.step
    )


def _commit(call: Call, activation: Activation, bid: Bid, mw: Decimal, mwh: Decimal) -> None:
    transaction = Transaction(
        activation_id=activation.id,
        bid_id=bid.id,
        provider_id=bid.provider_id,
        unit_id=bid.unit_id,
        product=bid.product,
        direction=bid.direction,
        purpose=Purpose.BALANCING,
        start=bid.start,
        mw=mw,
        mwh=mwh,
        price=activation.marginal_price or ZERO,
        offer_price=bid.price,
        currency=bid.currency,
    )
    call.record("transaction.committed", call.add(transaction), bid.provider_id)


def _supersede(call: Call, old: Transaction, event: str, **changes: Any) -> Transaction:
    content = old.model_dump(exclude={"id", "superseded_at", "supersedes_id", "correction_reason"})
    old.superseded_at = call.now
    new = call.add(Transaction(**content | changes, supersedes_id=old.id))
    call.record(event, new, new.provider_id, supersedes=old.public_id)
    return new
