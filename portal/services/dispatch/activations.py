"""The TSO activates bids by merit order, and corrects a transaction that was recorded wrongly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from sqlmodel import select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, PRICE
from portal.core.validation import REASON_LENGTH, number_problems, text_problems, unsigned_problems
from portal.market.base.terms import Direction, Product, Purpose
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import as_one
from portal.services.base.editions import kept
from portal.services.base.periods import interval_at
from portal.services.dispatch.energy_requests import (
    Need,
    Output,
    block_of,
    checked_need,
    measured,
    unit_numbers,
)
from portal.services.dispatch.marginal_prices import reprice, share_corrected_price
from portal.services.dispatch.merit_orders import activate, select_bids
from portal.services.dispatch.order_book import OrderBook
from portal.services.dispatch.priced_needs import priced_need_problems
from portal.services.dispatch.transactions import changeable, supersede
from portal.services.power.corrections import within_limits
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, Transaction
from portal.store.dispatch.secondary_reserve import SecondaryReserve


@use_case(Action.ACTIVATE)
def run_activation(
    call: Call,
    *,
    product: Product,
    direction: Direction,
    start: datetime,
    mw: Decimal,
    price: Decimal | None = None,
    direct: bool = False,
    block_start: datetime | None = None,
    block_end: datetime | None = None,
    near_congestion_unit_ids: Sequence[str] = (),
    outputs: Sequence[Output] = (),
) -> Activation:
    """A further run for the same interval takes what is left, and all runs share one marginal price."""
    problems = [] if price is None else list(number_problems("price", price, PRICE))
    near_congestion = unit_numbers(call, "near_congestion_unit_ids", near_congestion_unit_ids, problems)
    levels = measured(call, outputs, problems)
    need = checked_need(
        call,
        product,
        direction,
        start,
        mw,
        direct=direct,
        block_start=block_start,
        block_end=block_end,
        problems=problems,
    )
    refuse_if_any(_afrr_problems(call, need))
    book = OrderBook(call, replace(need, price=price, near_congestion=near_congestion, outputs=levels))
    refuse_if_any(priced_need_problems(call, book))
    return activate(call, select_bids(book))


@dataclass(frozen=True, kw_only=True)
class Correction:
    transaction_id: str
    mw: Decimal | None = None
    price: Decimal | None = None


@use_case(Action.ACTIVATE)
def correct_transaction(
    call: Call, *, transaction_id: str, reason: str, mw: Decimal | None = None, price: Decimal | None = None
) -> Transaction:
    """The interval's marginal prices are worked out again. A price given here stays whatever they become."""
    problems: list[Problem] = []
    old = changeable(call, transaction_id, problems)
    mw = old.mw if mw is None else mw
    price = old.price if price is None else price
    # The version that is named may have had its price corrected since, along with another's.
    named = call.find(Transaction, transaction_id, "transaction_id")
    if not problems and (mw, price) == (old.mw, old.price) and (old is named or not old.price_set_by_hand):
        problems.append(Problem(Code.INVALID, msg("This changes nothing."), "mw"))
    if old.bid_id and mw > (offered := call.get(Bid, old.bid_id).mw):
        problems.append(Problem(Code.INVALID, msg("The bid offered only {mw} MW.", mw=offered), "mw"))
    refuse_if_any(
        [
            *text_problems("reason", reason, REASON_LENGTH),
            *unsigned_problems("mw", mw, POWER),
            *number_problems("price", price, PRICE),
            *problems,
        ]
    )
    activation = call.get(Activation, old.activation_id)
    edition = kept(call, activation.edition_hash)
    paid_as_bid = old.bid_id is None or old.purpose is not Purpose.BALANCING
    with as_one(call), within_limits(call, old.unit_id, block_of(call, old), "mw"):
        new = supersede(
            call,
            old,
            "transaction.corrected",
            mw=mw,
            mwh=old.mwh if mw == old.mw else block_of(call, old).energy(edition, mw),
            price=price,
            offer_price=price if paid_as_bid and price != old.price else old.offer_price,
            price_set_by_hand=old.price_set_by_hand or price != old.price,
            correction_reason=reason.strip(),
        )
        if not paid_as_bid and price != old.price:
            share_corrected_price(call, old, price)
        reprice(call, edition, interval_at(call, activation.start))
    return changeable(call, new.public_id, [])


def _afrr_problems(call: Call, need: Need) -> Iterator[Problem]:
    """aFRR energy comes either from a run or from the signal to a selected reserve, never from both."""
    if need.product is not Product.AFRR:
        return
    start, rule = need.interval.start, need.edition.rule("afrr_selection")
    if (method := need.edition.scope({"day": day_of(start)}).choice(rule.id)) != "by_direction":
        message = msg(
            "These rules select aFRR as {method}. Use secondaryReserveSelect.",
            method=need.edition.label(rule.id, method),
        )
        yield Problem(Code.UNSUPPORTED, message, "product", rule.id, rule.stated.citation)
    elif call.session.exec(select(SecondaryReserve).filter_by(start=start)).first():
        message = msg("This interval has a secondary reserve. Its energy comes from secondarySignalRecord.")
        yield Problem(Code.CONFLICT, message, "product")
