"""The monthly report on the cost of balancing: published, sent to ANRE, and timed against its deadlines."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from sqlmodel import col, func, select

from portal.core.intervals import MINUTE, Month, format_instant
from portal.engine.editions import Edition
from portal.market.base.terms import Role
from portal.market.settlement.imbalances import SettledMonth
from portal.market.settlement.notes import NO_MONEY, NoteSubject
from portal.market.settlement.positions import net_payment
from portal.services.accounts.parties import directory
from portal.services.base import periods
from portal.services.base.calls import Call, Step
from portal.services.base.duties import Duty
from portal.services.settlement.parts import MonthRun
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.figures.positions import MeasuredPosition
from portal.store.settlement.imbalances import ImbalanceReport
from portal.store.settlement.notes import Note

_REPORT_DEADLINE = "residue_report_due_by"
_SUMMED = ("balancing_cost", "congestion_cost", "net_payment", "penalties", "residue")


def issuer_of(call: Call, month: Month) -> int | None:
    """The settlement operator, or else the TSO. Whoever began a month's series of notes keeps it."""
    earlier = select(Note.issuer_id).filter_by(month=month, subject=NoteSubject.IMBALANCE)
    parties = directory(call)
    operators = (
        each.id for role in (Role.SETTLEMENT_OPERATOR, Role.TSO) for each in parties if role in each.roles
    )
    return call.session.exec(earlier).first() or next(operators, None)


def report_step(call: Call, run: MonthRun, month: SettledMonth, issuer_id: int) -> Step:
    start = col(MeasuredPosition.start)
    used = select(col(MeasuredPosition.receipt_id)).where(start >= run.month.start, start < run.month.end)
    latest = select(func.max(Receipt.received_at)).where(
        col(Receipt.id).in_(used.filter_by(superseded_at=None))
    )
    return partial(_issue, run, month, issuer_id, call.session.exec(latest).one())


def _issue(
    run: MonthRun, month: SettledMonth, issuer_id: int, received_at: datetime | None, call: Call
) -> None:
    current = call.session.exec(
        select(ImbalanceReport).filter_by(month=run.month, superseded_at=None)
    ).first()
    sums: dict[str, Any] = {name: month.total(name) for name in _SUMMED}
    # A run that starts again may find that its figures have changed meanwhile.
    same = {**sums, "settlement_id": run.settlement_id, "positions_received_at": received_at}
    if current and current.model_dump(include=set(same)) == same:
        return
    edition = run.last_edition
    deadline = edition.scope(
        {"day": run.month.days[-1], "last_day_of_calculation_month": Month.of(call.today).days[-1]}
    )
    report = call.replace(
        ImbalanceReport(
            **sums,
            month=run.month,
            settlement_id=run.settlement_id,
            issuer_id=issuer_id,
            price_limit_residue=sum(
                (each.residue for each in month.intervals if each.price_limited), NO_MONEY
            ),
            recovery=month.recovery,
            redistributed=net_payment(month.shares),
            positions_received_at=received_at,
            notes_due_by=received_at and _notes_due_by(edition, run.month, received_at),
            issued_at=call.now,
            report_due_by=deadline.instant(_REPORT_DEADLINE) if _REPORT_DEADLINE in edition.rules else None,
            edition_hash=edition.hash,
        ),
        "month",
    )
    for party in directory(call):
        if not {Role.REGULATOR, Role.TSO}.isdisjoint(party.roles):
            call.record("imbalance_report.issued", report, party.id, month=run.month, residue=report.residue)


def _notes_due_by(edition: Edition, month: Month, received_at: datetime) -> datetime:
    facts = {"day": month.days[-1], "positions_received_at": max(received_at, month.end - MINUTE)}
    return edition.scope(facts).instant("imbalance_notes_due_by")


def reports_of(call: Call, month: Month) -> Sequence[ImbalanceReport]:
    """These are public, so no caller's filter applies."""
    return call.session.exec(
        select(ImbalanceReport).filter_by(month=month).order_by(col(ImbalanceReport.id))
    ).all()


def note_duties(call: Call) -> Iterator[Duty]:
    """Measured positions call for notes. Only the first run on the same positions has that deadline."""
    reports = call.session.exec(select(ImbalanceReport).order_by(col(ImbalanceReport.id))).all()
    answered = set()
    for each in reports:
        key = each.month, each.positions_received_at
        if each.positions_received_at and each.notes_due_by and key not in answered:
            answered.add(key)
            subject = _subject(each.month, each.positions_received_at)
            yield Duty(
                subject=subject, operator_id=each.issuer_id, due_by=each.notes_due_by, met_at=each.issued_at
            )
    for month, received_at in _last_received(call).items():
        if (month, received_at) not in answered:
            due_by = _notes_due_by(call.rules.on(month.days[-1]), month, received_at)
            yield Duty(
                subject=_subject(month, received_at),
                operator_id=issuer_of(call, month),
                due_by=due_by,
                met_at=None,
            )


def _subject(month: Month, received_at: datetime) -> str:
    return f"{month}/{format_instant(received_at)}"


def _last_received(call: Call) -> dict[Month, datetime]:
    table, kind = MeasuredPosition, ReceiptKind.MEASURED_POSITIONS
    current = col(table.superseded_at).is_(None)
    return {
        month: received_at
        for month in periods.months(call, table)
        if (received_at := periods.last_received(call, kind, table, *periods.during(table, month), current))
    }
