"""Deadlines that the system's figures set running."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlalchemy import union
from sqlmodel import col, func, select

from portal.core.intervals import Month, day_of
from portal.market.base.terms import Purpose
from portal.services.base import periods
from portal.services.base.calls import Call
from portal.services.base.duties import Duty
from portal.services.settlement.imbalance_reports import issuer_of
from portal.store.base.receipts import Receipt
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.figures.positions import MeasuredPosition, SystemFigures
from portal.store.settlement.imbalances import ImbalanceReport


def idle_bids(call: Call) -> Iterator[Duty]:
    """The best bids price an interval with no activation. A month's duty is met with the last of them."""
    for month in {*periods.months(call, MeasuredPosition), *periods.months(call, SystemFigures)}:
        edition = call.rules.on(day := month.days[-1])
        if "idle_bids_due_by" not in edition.rules:
            continue
        due_by = edition.scope({"day": day, "last_delivery_day": day}).instant("idle_bids_due_by")
        if due_by <= call.now and (idle := _idle_intervals(call, month)):
            sent = _best_bids_sent(call, idle)
            met_at = max(sent.values()) if len(sent) == len(idle) else None
            yield Duty(subject=str(month), due_by=due_by, met_at=met_at)


def yearly_settlements(call: Call) -> Iterator[Duty]:
    """A revision that has waited is settled within the month that it waited for."""
    waiting = select(col(SystemFigures.start), col(SystemFigures.deferred_to)).filter_by(superseded_at=None)
    rows = call.session.exec(waiting.where(col(SystemFigures.deferred_to).is_not(None)))
    for month, due_in in {(Month.of(day_of(start)), due_in) for start, due_in in rows if due_in}:
        runs = select(func.min(ImbalanceReport.issued_at)).filter_by(month=month)
        yield Duty(
            subject=f"{month}/{due_in}",
            operator_id=issuer_of(call, month),
            due_by=due_in.end,
            met_at=call.session.exec(runs.where(ImbalanceReport.issued_at >= due_in.start)).one(),
        )


def _idle_intervals(call: Call, month: Month) -> list[datetime]:
    position = MeasuredPosition
    in_use = periods.distinct_starts(
        position,
        col(position.start) < month.end,
        col(position.superseded_at).is_(None),
        (col(position.production_mwh) > 0) | (col(position.consumption_mwh) > 0),
        since=month.start,
    )
    reported = select(SystemFigures.start).where(*periods.during(SystemFigures, month))
    start = union(in_use, reported).subquery().c.start
    is_busy = periods.has_row(
        Transaction,
        col(Transaction.start) == start,
        col(Transaction.status) == TransactionStatus.COMMITTED,
        col(Transaction.superseded_at).is_(None),
        col(Transaction.purpose) != Purpose.CONGESTION,
        col(Transaction.mwh) > 0,
    )
    return list(call.session.exec(select(start).where(~is_busy)))


def _best_bids_sent(call: Call, starts: Sequence[datetime]) -> dict[datetime, datetime]:
    start = col(SystemFigures.start)
    first = select(start, func.min(Receipt.received_at)).join(Receipt).group_by(start)
    both = col(SystemFigures.best_up_offer).is_not(None), col(SystemFigures.best_down_offer).is_not(None)
    return dict(call.session.exec(first.where(start.in_(starts), *both)).all())
