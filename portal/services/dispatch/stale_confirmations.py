"""Marks the confirmations that no longer say what is stored. The sweep issues them again."""

from collections.abc import Collection, Sequence
from datetime import date
from functools import partial

from sqlmodel import col, func, select

from portal.core.intervals import Month
from portal.services.base.calls import Call, Plan
from portal.services.base.changes import FiguresCorrected
from portal.services.base.tasks import Task
from portal.services.base.tso import tso_id
from portal.services.capacity.confirmations import outdated_confirmations
from portal.services.dispatch.confirmations import plan_confirmations, unconfirmed
from portal.store.base.stale_marks import Figure, StaleMark
from portal.store.dispatch.confirmations import Confirmation, ConfirmationRun


def mark(call: Call, change: FiguresCorrected) -> None:
    if change.figure not in (Figure.TRANSACTION, Figure.UNAVAILABILITY):
        return
    for day in _confirmed_among(call, change.days):
        new = partial(
            StaleMark,
            issuer_id=tso_id(call),
            figure=change.figure,
            first_day=day,
            last_day=day,
            marked_at=call.now,
        )
        if change.figure is Figure.UNAVAILABILITY:
            for each in outdated_confirmations(call, day):
                call.add(new(capacity_confirmation_id=each.id, party_id=each.provider_id))
            continue
        for unit, _ in unconfirmed(call, day):
            if change.party_ids is None or unit.provider_id in change.party_ids:
                current = select(Confirmation.id).filter_by(day=day, unit_id=unit.id, superseded_at=None)
                call.add(new(confirmation_id=call.session.exec(current).first(), party_id=unit.provider_id))


def due_for_reissue(call: Call) -> Sequence[int]:
    """One mark of each day."""
    firsts = select(func.min(StaleMark.id)).filter_by(note_id=None, cleared_at=None)
    return sorted(call.session.exec(firsts.group_by(col(StaleMark.first_day))))


def reissue(call: Call, mark_id: int) -> Plan[ConfirmationRun]:
    return plan_confirmations(call, call.get(StaleMark, mark_id).first_day)


REISSUING = Task.planned(due_for_reissue, reissue)


def due_in(call: Call, month: Month) -> list[int]:
    return [each for each in due_for_reissue(call) if Month.of(call.get(StaleMark, each).first_day) == month]


def reissue_all(call: Call) -> None:
    for mark_id in due_for_reissue(call):
        REISSUING.perform(call, mark_id)


def _confirmed_among(call: Call, days: Collection[date]) -> list[date]:
    query = select(col(ConfirmationRun.day)).where(col(ConfirmationRun.day).in_(days))
    return sorted(call.session.exec(query.distinct()))
