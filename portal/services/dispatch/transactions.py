"""Versions of transactions."""

from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.core.intervals import DAY
from portal.services.base.calls import Call
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.periods import interval_at
from portal.services.power.shortfalls import announce_changed_cover
from portal.store.base.stale_marks import Figure
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.dispatch.orders import DispatchOrder, OrderStatus


def supersede(call: Call, old: Transaction, event: str, **changes: Any) -> Transaction:
    content = old.model_dump(exclude={"id", "superseded_at", "supersedes_id", "correction_reason"})
    old.superseded_at = call.now
    new = call.add(Transaction(**content | changes, supersedes_id=old.id))
    call.record(event, new, new.provider_id, supersedes=old.public_id)
    announce_change(call, new)
    return new


def announce_change(call: Call, transaction: Transaction) -> None:
    """For one that changes, comes or goes after it was first selected."""
    owner = {transaction.provider_id}
    announce(call, FiguresCorrected({transaction.start}, figure=Figure.TRANSACTION, party_ids=owner))
    interval = interval_at(call, transaction.start)
    refused = select(DispatchOrder.id).filter_by(unit_id=transaction.unit_id, status=OrderStatus.UNAVAILABLE)
    refused = refused.where(
        col(DispatchOrder.start) > transaction.start - DAY,
        col(DispatchOrder.start) < interval.end,
        col(DispatchOrder.end) > transaction.start,
    )
    # Orders that a unit followed make up for one that it refused, so its cover may have changed.
    if call.session.exec(refused).first():
        announce_changed_cover(call, transaction.provider_id, interval)


def changeable(call: Call, transaction_id: str, problems: list[Problem]) -> Transaction:
    """The transaction to change. A new marginal price alone does not make its id stale."""
    row = call.find(Transaction, transaction_id, "transaction_id")
    while row.superseded_at:
        newer = call.session.exec(select(Transaction).filter_by(supersedes_id=row.id)).first()
        if newer is None or newer.correction_reason:
            problems.append(
                Problem(Code.CONFLICT, msg("A newer version has replaced this one."), "transaction_id")
            )
            return row
        row = newer
    if row.status is not TransactionStatus.COMMITTED:
        message = msg("A cancelled or virtual transaction cannot be changed.")
        problems.append(Problem(Code.CONFLICT, message, "transaction_id"))
    return row
