"""What the TSO does on the market about network restrictions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, ZERO
from portal.core.validation import (
    REASON_LENGTH,
    list_problems,
    positive_problems,
    text_problems,
)
from portal.market.base.blocks import minutes_between
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.dispatch.outside_market import return_to_notification
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.editions import kept
from portal.services.base.intake.receipts import MOST_ITEMS, repeat_problems, start_problems
from portal.services.base.periods import interval_at
from portal.services.dispatch.energy_requests import (
    Need,
    Output,
    block_of,
    checked_need,
    measured,
    over_problems,
    unit_numbers,
)
from portal.services.dispatch.merit_orders import activate, select_bids
from portal.services.dispatch.order_book import OrderBook
from portal.services.dispatch.orders import Instruction, issue_order
from portal.services.dispatch.transactions import changeable, supersede
from portal.services.joining.composition import members_on
from portal.services.power.corrections import within_limits
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, Transaction, TransactionStatus
from portal.store.dispatch.orders import DispatchOrder, OrderKind
from portal.store.joining.units import Member, Unit

TERTIARY = (Product.MFRR, Product.RR, Product.SPECIFIC)


@use_case(Action.ACTIVATE)
def cancel_transaction(
    call: Call, *, transaction_id: str, reason: str, excluded_unit_ids: Sequence[str] = ()
) -> Activation:
    """Returns the run that replaces the power. The unit gives no more in that direction and block."""
    problems = list(text_problems("reason", reason, REASON_LENGTH))
    excluded = unit_numbers(call, "excluded_unit_ids", excluded_unit_ids, problems)
    named = changeable(call, transaction_id, problems)
    run = call.get(Activation, named.activation_id)
    edition, block = kept(call, run.edition_hash), block_of(call, run)
    if (
        named.bid_id is None
        or named.product not in TERTIARY
        or run.purpose is Purpose.CONGESTION
        or not named.mw
    ):
        message = msg("Only tertiary energy that was taken from a bid for balancing can be cancelled.")
        problems.append(Problem(Code.INVALID, message, "transaction_id"))
    scope = edition.scope(
        {"day": day_of(run.start), "notice_minutes": minutes_between(call.now, block.start)}
    )
    refuse_if_any([*problems, *scope.violations("cancellation_of_transaction")])

    changes = {"status": TransactionStatus.CANCELLED, "mwh": ZERO, "correction_reason": reason.strip()}
    with within_limits(call, named.unit_id, block, "transaction_id"):
        cancelled = [
            supersede(call, row, "transaction.cancelled", **changes) for row in _bound_to(call, named)
        ]
    lost = {row.bid_id: row.mw for row in cancelled if row.bid_id}
    issue_order(
        call,
        call.get(Unit, named.unit_id),
        OrderKind.CANCELLATION,
        block,
        [Instruction(run.direction, mw, bid=call.get(Bid, bid_id)) for bid_id, mw in lost.items()],
        activation=run,
        reason=reason.strip(),
        cancels_id=named.order_id,
    )
    need = Need(
        edition=edition,
        product=run.product,
        direction=run.direction,
        interval=interval_at(call, run.start),
        block=block,
        mw=sum(lost.values(), ZERO),
        price=run.need_price,
        mode=run.mode,
        purpose=Purpose.REPLACING,
        reason=reason.strip(),
        excluded=excluded,
    )
    replacement = activate(call, select_bids(OrderBook(call, need)))
    for row in cancelled:
        row.replacement_id = replacement.id
    return replacement


def congestion_need(
    call: Call,
    product: Product,
    direction: Direction,
    start: datetime,
    mw: Decimal,
    unit_ids: Sequence[str],
    reason: str,
    block: tuple[datetime | None, datetime | None],
    outputs: Sequence[Output],
) -> Need:
    problems = [*request_problems(product, reason), *list_problems("unit_ids", unit_ids, MOST_ITEMS)]
    zone, levels = unit_numbers(call, "unit_ids", unit_ids, problems), measured(call, outputs, problems)
    need = checked_need(
        call, product, direction, start, mw, block_start=block[0], block_end=block[1], problems=problems
    )
    return replace(need, purpose=Purpose.CONGESTION, reason=reason.strip(), zone=zone, outputs=levels)


def relieve_with_bids(call: Call, need: Need) -> Activation:
    """When downward bids run out, renewables that run above their notification are sent back to it."""
    direction, start, zone = need.direction, need.interval.start, need.zone or ()
    book = OrderBook(call, need)
    activation = activate(call, select_bids(book))
    if direction is Direction.DOWN:
        states = {unit: book.state(unit) for unit in sorted(zone)}
        returns = return_to_notification(need.edition, day_of(start), activation.shortfall_mw, states)
        for unit, excess in returns.items():
            kind, lines = OrderKind.RETURN_TO_NOTIFICATION, [Instruction(direction, excess)]
            issue_order(call, book.units[unit], kind, need.block, lines, activation=activation)
            activation.shortfall_mw -= excess
    return activation


@dataclass(frozen=True, kw_only=True)
class Shift:
    member_id: str
    direction: Direction
    mw: Decimal


@use_case(Action.ACTIVATE)
def redistribute_group(
    call: Call, *, unit_id: str, start: datetime, shifts: Sequence[Shift], reason: str
) -> DispatchOrder:
    """Moves power between a group's members. Its total stays the same, so there is no transaction."""
    unit = call.find(Unit, unit_id, "unit_id")
    members = {each.public_id: each for each in members_on(call, day_of(start), unit.id)}
    refuse_if_any(
        [
            *(start_problems(call, start) or over_problems(call, interval_at(call, start))),
            *text_problems("reason", reason, REASON_LENGTH),
            *list_problems("shifts", shifts, MOST_ITEMS),
            *repeat_problems("shifts", (shift.member_id for shift in shifts)),
            *_shift_problems(shifts, members),
        ]
    )
    lines = [Instruction(each.direction, each.mw, member=members[each.member_id]) for each in shifts]
    return issue_order(
        call, unit, OrderKind.REDISTRIBUTION, interval_at(call, start), lines, reason=reason.strip()
    )


def request_problems(product: Product, reason: str) -> Iterator[Problem]:
    yield from text_problems("reason", reason, REASON_LENGTH)
    if product not in TERTIARY:
        yield Problem(Code.INVALID, msg("Network restrictions are met with tertiary products."), "product")


def _shift_problems(shifts: Sequence[Shift], members: dict[str, Member]) -> Iterator[Problem]:
    for index, shift in enumerate(shifts):
        yield from positive_problems(f"shifts.{index}.mw", shift.mw, POWER)
        if (member := members.get(shift.member_id)) is None:
            yield not_found(shift.member_id, f"shifts.{index}.member_id")
        elif shift.mw > member.installed_mw:
            message = msg("This is more than the {mw} MW installed.", mw=member.installed_mw)
            yield Problem(Code.INVALID, message, f"shifts.{index}.mw")
    if net := sum(shift.direction.sign * shift.mw for shift in shifts):
        yield Problem(
            Code.INVALID, msg("The shifts must cancel out, but they add up to {mw} MW.", mw=net), "shifts"
        )


def _bound_to(call: Call, named: Transaction) -> list[Transaction]:
    """With it goes what its run could not have taken without it, and its own part in the next interval."""
    own = call.get(Bid, named.bid_id or 0)

    def is_bound(bid: Bid) -> bool:
        later = own.direction.sign * (bid.price - own.price) > 0
        return bool(
            bid is own
            or (own.inclusive_group and bid.inclusive_group == own.inclusive_group)
            or (own.multipart_group and bid.multipart_group == own.multipart_group and later)
        )

    query = select(Transaction).filter_by(
        activation_id=named.activation_id,
        unit_id=named.unit_id,
        status=TransactionStatus.COMMITTED,
        superseded_at=None,
    )
    rows = call.session.exec(query.order_by(col(Transaction.id)))
    return [row for row in rows.all() if row.mw and row.bid_id and is_bound(call.get(Bid, row.bid_id))]
