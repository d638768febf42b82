"""The TSO adds a transaction that it ordered and did not record."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, ZERO
from portal.core.validation import REASON_LENGTH, positive_problems, text_problems
from portal.market.base.calendar import interval_starts
from portal.market.base.terms import Currency, Purpose
from portal.market.dispatch.offers import marginal_price
from portal.market.dispatch.outcomes import Outcome
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import as_one
from portal.services.base.editions import keep, kept
from portal.services.base.periods import interval_at
from portal.services.dispatch.conversion import Quotations
from portal.services.dispatch.marginal_prices import reprice
from portal.services.dispatch.transactions import announce_change
from portal.services.power.corrections import within_limits
from portal.store.bidding.bids import Bid, BidRestriction, RestrictionKind
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction, TransactionStatus
from portal.store.dispatch.merit_orders import MeritOrderEntry

_SIDE = {"start", "product", "direction"}


@dataclass(frozen=True, kw_only=True)
class Omission:
    bid_id: str
    mw: Decimal


@use_case(Action.ACTIVATE)
def add_transaction(call: Call, *, bid_id: str, mw: Decimal, reason: str) -> Transaction:
    """For balancing, over the bid's whole interval. No order goes out, since that interval is over."""
    bid = call.find(Bid, bid_id, "bid_id")
    side = bid.model_dump(include=_SIDE)
    of_side = select(Activation).filter_by(**side).where(Activation.mode != ActivationMode.OUTSIDE_MARKET)
    runs = call.session.exec(of_side.order_by(col(Activation.id))).all()
    of_bid = select(col(Transaction.mw)).filter_by(bid_id=bid.id, start=bid.start, superseded_at=None)
    taken = sum(call.session.exec(of_bid.filter_by(status=TransactionStatus.COMMITTED)), ZERO)
    price, currency = Quotations(call, bid.start, bid.start).price(
        **side, price=bid.price, currency=bid.currency
    )
    refuse_if_any(
        [
            *text_problems("reason", reason, REASON_LENGTH),
            *positive_problems("mw", mw, POWER),
            *_problems(call, bid, runs, currency),
            *_size_problems(bid, mw, taken),
        ]
    )
    edition = kept(call, runs[-1].edition_hash) if runs else call.rules.on(day_of(bid.start))
    interval = interval_at(call, bid.start)
    transaction = Transaction(
        **side,
        **bid.model_dump(include={"provider_id", "unit_id"}),
        bid_id=bid.id,
        purpose=Purpose.BALANCING,
        mw=mw,
        mwh=interval.energy(edition, mw),
        price=price,
        offer_price=price,
        currency=currency,
        correction_reason=reason.strip(),
    )
    with as_one(call), within_limits(call, bid.unit_id, interval, "mw"):
        if peer := _auctioned(call, runs):
            # The platform's price stands, whatever is added to its result.
            cleared = call.get(Activation, peer.activation_id).marginal_price
            transaction.activation_id, transaction.rr_auction_id = peer.activation_id, peer.rr_auction_id
            transaction.price = marginal_price([price, price if cleared is None else cleared], bid.direction)
        else:
            run = _archive(call, bid, transaction, taken, keep(call, edition))
            transaction.activation_id = run.id
            run.marginal_price = reprice(call, edition, interval, [transaction]).get(
                (bid.product, bid.direction, False)
            )
        call.record("transaction.committed", call.add(transaction), bid.provider_id)
        announce_change(call, transaction)
    return transaction


def _problems(call: Call, bid: Bid, runs: Sequence[Activation], currency: Currency) -> Iterator[Problem]:
    void = select(BidRestriction).filter_by(bid_id=bid.id, kind=RestrictionKind.VOID)
    day = day_of(bid.start)
    if call.now < interval_at(call, bid.start).end:
        yield Problem(Code.CONFLICT, msg("This interval has not ended yet."), "bid_id")
    # After a swap to longer intervals, a bid may start where none does.
    astray = bid.start not in interval_starts(call.rules.on(day), day)
    if bid.superseded_at or astray or call.session.exec(void).first():
        yield Problem(Code.CONFLICT, msg("This bid did not stand at delivery."), "bid_id")
    if any(run.mode is ActivationMode.RESERVE for run in runs):
        message = msg("This interval has a secondary reserve. Its energy comes from secondarySignalRecord.")
        yield Problem(Code.CONFLICT, message, "bid_id")
    elif (paid_in := {run.currency for run in runs if run.currency}) and currency not in paid_in:
        yield Problem(Code.CONFLICT, msg("This bid's merit order was run in another currency."), "bid_id")


def _size_problems(bid: Bid, mw: Decimal, taken: Decimal) -> Iterator[Problem]:
    if mw > 0 and not bid.min_mw <= taken + mw <= bid.mw:
        message = msg(
            "The bid offered from {least} to {most} MW, and {taken} MW of it are already committed.",
            least=bid.min_mw,
            most=bid.mw,
            taken=taken,
        )
        yield Problem(Code.INVALID, message, "mw")


def _auctioned(call: Call, runs: Sequence[Activation]) -> Transaction | None:
    query = select(Transaction).where(col(Transaction.activation_id).in_([run.id for run in runs]))
    return call.session.exec(query.where(col(Transaction.rr_auction_id).is_not(None))).first()


def _archive(call: Call, bid: Bid, added: Transaction, taken: Decimal, edition_hash: str) -> Activation:
    """As a further run of the merit order, which takes this bid alone."""
    run = call.add(
        Activation(
            **added.model_dump(include={*_SIDE, "currency"}),
            reason=added.correction_reason,
            need_mw=added.mw,
            shortfall_mw=ZERO,
            marginal_price=None,
            selected_at=call.now,
            edition_hash=edition_hash,
        )
    )
    call.record("activation.run", run, call.organisation_id)
    call.add(
        MeritOrderEntry(
            **added.model_dump(include={"bid_id", "provider_id", "unit_id", "price"}),
            activation_id=run.id,
            min_mw=bid.min_mw,
            earlier_mw=taken,
            available_mw=added.mw,
            taken_mw=added.mw,
            outcome=Outcome.TAKEN,
        )
    )
    return run
