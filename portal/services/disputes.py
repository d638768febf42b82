"""A provider contests a note, and the TSO answers."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from decimal import Decimal

from sqlmodel import select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import MONEY
from portal.core.validation import REASON_LENGTH, text_problems, unsigned_problems
from portal.services.access import Action
from portal.services.activations import Correction, correct_transaction
from portal.services.calls import Call, use_case
from portal.services.editions import kept
from portal.services.metering import NewReading, submit_metering
from portal.services.settlement import settle_month
from portal.store.disputes import Dispute, DisputeStatus
from portal.store.notes import Note, NoteLine


@use_case(Action.DISPUTE)
def open_dispute(
    call: Call,
    *,
    note_id: str,
    reason: str,
    line_id: str | None = None,
    claimed_amount: Decimal | None = None,
) -> Dispute:
    """Judged by the edition of the delivery, not of the day of the dispute."""
    note = call.find(Note, note_id, "note_id")
    line = None if line_id is None else call.find(NoteLine, line_id, "line_id")
    edition = kept(call, (line or note).edition_hash)
    scope = edition.scope(
        {
            "day": day_of(line.start) if line else note.month.days[-1],
            "note_kind": note.kind,
            "note_subject": note.subject,
            "made_available_at": note.made_available_at,
            "opened_at": call.now,
        }
    )
    refuse_if_any(
        [
            *text_problems("reason", reason, REASON_LENGTH),
            *(() if claimed_amount is None else unsigned_problems("claimed_amount", claimed_amount, MONEY)),
            *_item_problems(call, note, line),
            *scope.violations("note_dispute"),
        ]
    )
    dispute = call.add(
        Dispute(
            party_id=note.party_id,
            note_id=note.id,
            line_id=line.id if line else None,
            reason=reason.strip(),
            claimed_amount=claimed_amount,
            status=DisputeStatus.OPEN,
            opened_at=call.now,
            answer_by=scope.instant("dispute_answer_by"),
            edition_hash=edition.hash,
        )
    )
    call.record("dispute.opened", dispute, dispute.party_id)
    return dispute


@use_case(Action.DECIDE_DISPUTE)
def accept_dispute(
    call: Call,
    *,
    dispute_id: str,
    reason: str,
    readings: Sequence[NewReading] = (),
    transactions: Sequence[Correction] = (),
) -> Dispute:
    """Corrects the data and settles the month again. No amount is set by hand, so each stays explained."""
    dispute = _open_one(call, dispute_id, reason)
    problems: list[Problem] = []
    if readings:
        with collecting(problems):
            submit_metering.perform(call, readings=readings)
    for index, correction in enumerate(transactions):
        with collecting(problems, under=f"transactions.{index}"):
            # Not the decision's words: the transaction may be another provider's.
            correct_transaction.perform(call, reason=dispute.public_id, **asdict(correction))
    refuse_if_any(problems)

    contested = call.get(Note, dispute.note_id)
    settle_month.perform(call, month=contested.month)
    if contested.superseded_at is None:
        message = msg("The note would stay the same. Correct its metering, transactions, prices or rates.")
        raise refusal(Code.CONFLICT, message, "dispute_id")
    current = select(Note).filter_by(
        month=contested.month, party_id=dispute.party_id, subject=contested.subject, kind=contested.kind
    )
    dispute.corrected_note_id = call.session.exec(current.filter_by(superseded_at=None)).one().id
    return _decide(call, dispute, DisputeStatus.ACCEPTED, reason)


@use_case(Action.DECIDE_DISPUTE)
def reject_dispute(call: Call, *, dispute_id: str, reason: str) -> Dispute:
    return _decide(call, _open_one(call, dispute_id, reason), DisputeStatus.REJECTED, reason)


def _item_problems(call: Call, note: Note, line: NoteLine | None) -> Iterator[Problem]:
    if line and line.note_id != note.id:
        yield Problem(Code.INVALID, msg("This line is on another note."), "line_id")
    if note.superseded_at:
        yield Problem(Code.CONFLICT, msg("A newer version has replaced this one."), "note_id")
    same = select(Dispute).filter_by(
        note_id=note.id, line_id=line.id if line else None, status=DisputeStatus.OPEN
    )
    if other := call.session.exec(same).first():
        message = msg("{id} already asks for this, and awaits a decision.", id=other.public_id)
        yield Problem(Code.DUPLICATE, message, "line_id" if line else "note_id")


def _open_one(call: Call, dispute_id: str, reason: str) -> Dispute:
    dispute = call.find(Dispute, dispute_id, "dispute_id")
    problems = list(text_problems("reason", reason, REASON_LENGTH))
    if dispute.status is not DisputeStatus.OPEN:
        problems.append(Problem(Code.CONFLICT, msg("This has already been decided."), "dispute_id"))
    refuse_if_any(problems)
    return dispute


def _decide(call: Call, dispute: Dispute, status: DisputeStatus, reason: str) -> Dispute:
    dispute.status, dispute.decided_at, dispute.decision_reason = status, call.now, reason.strip()
    call.record(f"dispute.{status}", dispute, dispute.party_id)
    return dispute
