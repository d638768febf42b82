"""Deadlines that the system's figures set running."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from sqlmodel import col, func, select

from portal.core.intervals import Month, day_of
from portal.market.base.terms import Purpose
from portal.services.base.calls import Call
from portal.services.base.duties import Duty
from portal.services.settlement.imbalance_reports import issuer_of
from portal.store.base.receipts import Receipt
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.figures.positions import MeasuredPosition, SystemFigures
from portal.store.settlement.imbalances import ImbalanceReport


def idle_bids(call: Call) -> Iterator[Duty]:
    """The best bids price an interval with no activation. A month's duty is met with the last of them."""
    start = col(SystemFigures.start)
    with_bids = select(start, func.min(Receipt.received_at)).join(Receipt).group_by(start)
    both = col(SystemFigures.best_up_offer).is_not(None), col(SystemFigures.best_down_offer).is_not(None)
    sent = dict(call.session.exec(with_bids.where(*both)).all())
    months: dict[Month, list[datetime]] = defaultdict(list)
    for idle in _idle_intervals(call):
        months[Month.of(day_of(idle))].append(idle)
    for month, own in months.items():
        edition = call.rules.on(day := month.days[-1])
        if "idle_bids_due_by" in edition.rules:
            yield Duty(
                subject=str(month),
                due_by=edition.scope({"day": day, "last_delivery_day": day}).instant("idle_bids_due_by"),
                met_at=max(sent[each] for each in own) if sent.keys() >= set(own) else None,
            )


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


def _idle_intervals(call: Call) -> set[datetime]:
    measured = select(MeasuredPosition.start).where(
        (col(MeasuredPosition.production_mwh) > 0) | (col(MeasuredPosition.consumption_mwh) > 0)
    )
    activated = (
        select(Transaction.start)
        .filter_by(status=TransactionStatus.COMMITTED, superseded_at=None)
        .where(Transaction.purpose != Purpose.CONGESTION, col(Transaction.mwh) > 0)
    )
    in_use, reported, busy = (
        set(call.session.exec(query.distinct()))
        for query in (measured.filter_by(superseded_at=None), select(SystemFigures.start), activated)
    )
    return (in_use | reported) - busy
