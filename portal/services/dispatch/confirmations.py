"""After each delivery day, the TSO confirms each unit's transactions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime

from sqlmodel import col, select, update

from portal.core.errors import Code, refusal
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.core.intervals import end_of, start_of
from portal.core.memory import collector_paused
from portal.core.quantities import ONE, ZERO
from portal.engine.definitions import Words
from portal.engine.editions import Scope
from portal.formats.tables.confirmations import START_UP, Confirmed, write_confirmation
from portal.market.base.blocks import Block
from portal.market.base.calendar import interval_length
from portal.market.base.terms import Purpose
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, planned_use_case
from portal.services.base.editions import keep, kept
from portal.services.base.tso import tso_id
from portal.services.capacity.confirmations import unconfirmed_capacity
from portal.store.base.bulk import insert_all
from portal.store.base.stale_marks import StaleMark
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.dispatch.confirmations import Confirmation, ConfirmationLine, ConfirmationRun
from portal.store.dispatch.orders import DispatchOrder
from portal.store.joining.registration import Registration
from portal.store.joining.units import Unit

_Trade = tuple[int, Transaction, str | None, DispatchOrder | None]
"""With the number of its interval, its bid's reference and its order."""


@planned_use_case(Action.ACTIVATE)
def issue_confirmations(call: Call, *, day: date) -> Plan[ConfirmationRun]:
    """A further run replaces only the confirmations whose transactions or capacity have changed."""
    if call.now < end_of(day):
        raise refusal(Code.CONFLICT, msg("{day} has not ended yet.", day=day), "day")
    return plan_confirmations(call, day)


@collector_paused()
def plan_confirmations(call: Call, day: date) -> Plan[ConfirmationRun]:
    period, edition = Block(start_of(day), end_of(day)), call.rules.on(day)
    registered = select(Registration).where(col(Registration.registered_at) < period.end)
    codes = {
        each.provider_id: each.market_code
        for each in call.session.exec(registered.order_by(col(Registration.id)))
    }
    units, capacity = unconfirmed(call, day), unconfirmed_capacity(call, day)
    length = interval_length(edition, day)

    def store(call: Call) -> ConfirmationRun:
        scope = edition.scope({"day": day, "made_available_at": call.now})
        run = ConfirmationRun(day=day, issued_at=call.now, due_by=scope.instant("confirmation_due_by"))
        call.record("day.confirmed", call.add(run), tso_id(call), day=day)
        earlier = update(Confirmation).filter_by(day=day, superseded_at=None).values(superseded_at=call.now)
        call.session.exec(earlier.where(col(Confirmation.unit_id).in_([unit.id for unit, _ in units])))
        edition_hash = keep(call, edition) if units else ""
        confirmations = [
            Confirmation(
                run_id=run.id,
                provider_id=unit.provider_id,
                unit_id=unit.id,
                day=day,
                market_code=codes.get(unit.provider_id),
                made_available_at=call.now,
                contest_by=scope.instant("confirmation_contest_by"),
                edition_hash=edition_hash,
            )
            for unit, _ in units
        ]
        call.session.add_all(confirmations)
        call.session.flush()
        lines = []
        for confirmation, (_, starts) in zip(confirmations, units, strict=True):
            call.record("confirmation.issued", confirmation, confirmation.provider_id)
            shared = {"confirmation_id": confirmation.id, "provider_id": confirmation.provider_id}
            lines += [
                shared | {"transaction_id": number, "interval": (start - period.start) // length + 1}
                for number, start in starts.items()
            ]
        insert_all(call.session, ConfirmationLine, lines)
        for each in capacity:
            each.issue(call, run.id)
        answered = update(StaleMark).filter_by(note_id=None, first_day=day, cleared_at=None)
        call.session.exec(answered.values(cleared_at=call.now))
        return run

    return Plan(period, store)


def unconfirmed(call: Call, day: date) -> list[tuple[Unit, dict[int, datetime]]]:
    """The units whose transactions are not those last confirmed, with the start of each present one."""
    confirmed = _confirmed(call, day)
    by_unit: dict[int, dict[int, datetime]] = defaultdict(dict, {unit: {} for unit in confirmed})
    for unit_id, number, start in _transactions(call, day):
        by_unit[unit_id][number] = start
    changed = [unit_id for unit_id, own in by_unit.items() if own.keys() != confirmed[unit_id]]
    units = call.session.exec(select(Unit).where(col(Unit.id).in_(changed)).order_by(col(Unit.id)))
    return [(unit, by_unit[unit.id]) for unit in units]


def confirmation_files(call: Call, confirmation_ids: Sequence[int]) -> list[File]:
    query = (
        select(ConfirmationLine, Transaction, Bid.reference, DispatchOrder)
        .join(Transaction, col(Transaction.id) == ConfirmationLine.transaction_id)
        .outerjoin(Bid, col(Bid.id) == Transaction.bid_id)
        .outerjoin(DispatchOrder, col(DispatchOrder.id) == Transaction.order_id)
        .where(col(ConfirmationLine.confirmation_id).in_(confirmation_ids))
    )
    trades: dict[int, list[_Trade]] = defaultdict(list)
    for line, transaction, bid, order in call.session.exec(query.order_by(col(ConfirmationLine.id))):
        trades[line.confirmation_id].append((line.interval, transaction, bid, order))
    asked = select(Confirmation, Unit).join(Unit).where(col(Confirmation.id).in_(confirmation_ids))
    files = {
        each.id: write_confirmation(
            f"{each.public_id}.csv", each.day, unit.code, unit.name, _lines(call, each, trades[each.id])
        )
        for each, unit in call.session.exec(asked).all()
    }
    return [files[number] for number in confirmation_ids]


def _transactions(call: Call, day: date) -> Sequence[tuple[int, int, datetime]]:
    query = select(Transaction.unit_id, Transaction.id, Transaction.start).where(
        col(Transaction.start) >= start_of(day),
        col(Transaction.start) < end_of(day),
        col(Transaction.status) != TransactionStatus.VIRTUAL,
    )
    ordered = query.filter_by(superseded_at=None).order_by(col(Transaction.start), col(Transaction.id))
    return call.session.exec(ordered).all()


def _confirmed(call: Call, day: date) -> dict[int, set[int]]:
    query = select(Confirmation.unit_id, ConfirmationLine.transaction_id).filter_by(
        day=day, superseded_at=None
    )
    confirmed = defaultdict(set)
    for unit_id, transaction_id in call.session.exec(query.join(ConfirmationLine)):
        confirmed[unit_id].add(transaction_id)
    return confirmed


def _lines(call: Call, confirmation: Confirmation, trades: Sequence[_Trade]) -> Iterator[Confirmed]:
    edition = kept(call, confirmation.edition_hash)
    started = set()
    for interval, transaction, bid, order in trades:
        order_id = order.public_id if order else None
        if order and order.starts_unit and transaction.mwh and order.id not in started:
            started.add(order.id)
            yield Confirmed(interval, START_UP, ZERO, ONE, None, order_id)
        scope = edition.scope({"day": confirmation.day, "product": transaction.product})
        name = scope.choice("product_name")
        label = edition.label("product_name", name)
        service = label.render(Language.EN) if isinstance(label, Words) else name
        quantity = transaction.direction.sign * transaction.mwh
        marks = tuple(_marks(transaction, scope))
        yield Confirmed(interval, service, transaction.price, quantity, bid, order_id, marks)


def _marks(transaction: Transaction, scope: Scope) -> Iterator[str]:
    # The annex has no column for the currency, which is the product's own unless there was no rate.
    if scope.holds("euro_bids_converted") and transaction.currency != scope["bid_currency"]:
        yield transaction.currency
    if transaction.purpose is not Purpose.BALANCING:
        yield transaction.purpose
    if transaction.bid_id is None:
        yield "compensation"
    if transaction.status is TransactionStatus.CANCELLED:
        yield transaction.status
