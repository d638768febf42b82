"""Withdrawing many bids at once, without naming each."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from sqlmodel import func, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.market.base.terms import Direction, Product
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, not_found, planned_use_case
from portal.services.base.intake.precedence import NothingToChange
from portal.services.bidding.bids import Submission, accept
from portal.services.bidding.standing import Withdrawal, at_standing_bid, cancellation
from portal.store.base.receipts import Receipt
from portal.store.base.rows import Row
from portal.store.bidding.bids import Bid, BidWithdrawal
from portal.store.joining.units import Unit

_LONGEST_PERIOD = timedelta(days=31)
_NONE_STANDS = msg("You have no such standing bid.")


@planned_use_case(Action.BID)
def withdraw_bids(
    call: Call,
    *,
    since: datetime | None = None,
    until: datetime | None = None,
    unit_id: str | None = None,
    product: Product | None = None,
    direction: Direction | None = None,
    receipt_id: str | None = None,
) -> Plan[Receipt]:
    """Those that meet every condition, and can still change."""
    unit = _own(call, Unit, unit_id, "unit_id", "provider_id")
    receipt = _own(call, Receipt, receipt_id, "receipt_id", "sender_id")
    if receipt:
        period = select(func.min(Bid.start), func.max(Bid.end)).filter_by(receipt_id=receipt)
        first, last = call.session.exec(period).one()
        if first is None:
            raise refusal(Code.NOT_FOUND, _NONE_STANDS, "receipt_id")
        since, until = since or first, until or last
    if since is None or until is None:
        raise refusal(Code.INVALID, msg("Give a period or a receipt."), "until" if since else "since")
    refuse_if_any(_period_problems(since, until))
    extent = BidWithdrawal(
        provider_id=call.organisation_id,
        unit_id=unit,
        product=product,
        direction=direction,
        start=since,
        end=until,
        received_at=call.now,
    )
    withdrawal = Withdrawal(call, [extent], receipt)
    if not withdrawal.free:
        if withdrawal.fixed:
            message = msg("None of these bids can be withdrawn: their gates have closed, or they are taken.")
            raise NothingToChange(Problem(Code.CONFLICT, message))
        raise refusal(Code.NOT_FOUND, _NONE_STANDS)
    gone = [each.bid for each in withdrawal.free]
    withdrawal.warn_of_effects(gone, withdrawal.fixed)
    cancellations = list(map(cancellation, gone))
    return accept(
        call,
        Submission(
            cancellations, lambda index, problem: at_standing_bid(gone[index], problem), withdrawal=withdrawal
        ),
    )


def _own(call: Call, table: type[Row], public_id: str | None, field: str, owner: str) -> int | None:
    if public_id is None:
        return None
    found = call.find_all(table, [public_id], **{owner: call.organisation_id})
    refuse_if_any([] if found else [not_found(public_id, field)])
    return found[public_id].id


def _period_problems(since: datetime, until: datetime) -> Iterator[Problem]:
    if not since < until <= since + _LONGEST_PERIOD:
        message = msg("The end must be after the start, by at most {days} days.", days=_LONGEST_PERIOD.days)
        yield Problem(Code.INVALID, message, "until")
