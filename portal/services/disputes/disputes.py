"""A party contests a document, and talks to its issuer. Nothing here changes what is owed meanwhile."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlmodel import col, func, select

from portal.core.errors import Code, Problem, Refusal, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.quantities import MONEY
from portal.core.validation import REASON_LENGTH, text_problems, unsigned_problems
from portal.services.base.access import Action, require_role
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.editions import kept
from portal.services.base.intake.attachments import attach, attachment_problems
from portal.services.base.tso import tso_id
from portal.services.disputes.contestable import CONTESTABLE, Document, facts_of
from portal.store.base.receipts import Receipt
from portal.store.base.rows import Row
from portal.store.billing.invoices import Invoice
from portal.store.capacity.auctions import CapacityAuction
from portal.store.disputes.disputes import (
    Dispute,
    DisputeMessage,
    DisputeMessageKind,
    DisputeStatus,
    DisputeSubject,
)
from portal.store.figures.positions import MeasuredPosition
from portal.store.settlement.notes import Note, NoteLine


@use_case(Action.DISPUTE)
def open_dispute(
    call: Call,
    *,
    reason: str,
    confirmation_id: str | None = None,
    auction_id: str | None = None,
    capacity_confirmation_id: str | None = None,
    note_id: str | None = None,
    invoice_id: str | None = None,
    line_id: str | None = None,
    claimed_amount: Decimal | None = None,
    evidence: Sequence[File] = (),
) -> Dispute:
    """Judged by the edition of the delivery, not of the day of the dispute."""
    if invoice_id is not None:
        note_id = _note_behind(call, invoice_id, note_id)
    subject, document = _named_document(
        call,
        {
            DisputeSubject.CONFIRMATION: confirmation_id,
            DisputeSubject.AUCTION: auction_id,
            DisputeSubject.CAPACITY_CONFIRMATION: capacity_confirmation_id,
            DisputeSubject.NOTE: note_id,
        },
    )
    kind = CONTESTABLE[subject]
    item = None if line_id is None else call.find(kind.item_table, line_id, "line_id")
    contested: dict[str, Any] = {f"{subject}_id": document.id, kind.item_column: item.id if item else None}
    scope = kept(call, document.edition_hash).scope(
        facts_of(document) | {"opened_at": call.now} | _earlier_dispute_facts(call, document, item)
    )
    refuse_if_any(
        [
            *text_problems("reason", reason, REASON_LENGTH),
            *(() if claimed_amount is None else unsigned_problems("claimed_amount", claimed_amount, MONEY)),
            *attachment_problems("evidence", evidence),
            *_item_problems(call, subject, document, item, contested),
            *scope.violations(f"{subject}_dispute"),
            *(() if invoice_id is None else scope.violations("invoice_dispute")),
        ]
    )
    dispute = call.add(
        Dispute(
            **contested,
            subject=subject,
            party_id=call.organisation_id,
            issuer_id=document.issuer_id if isinstance(document, Note) else tso_id(call),
            reason=reason.strip(),
            claimed_amount=claimed_amount,
            status=DisputeStatus.OPEN,
            opened_at=call.now,
            answer_by=scope.instant(f"{subject}_answer_by"),
            edition_hash=document.edition_hash,
        )
    )
    _attach(call, dispute, evidence)
    _tell_both(call, dispute, "opened")
    return dispute


@use_case(Action.DECIDE_DISPUTE)
def request_information(call: Call, *, dispute_id: str, text: str) -> Dispute:
    """The term for the answer runs on."""
    dispute = pending(call, dispute_id, "issuer_id", text_problems("text", text, REASON_LENGTH))
    return _write(call, dispute, DisputeMessageKind.INFORMATION_REQUESTED, text)


@use_case(Action.DISPUTE)
def provide_information(call: Call, *, dispute_id: str, text: str, evidence: Sequence[File] = ()) -> Dispute:
    """Asked for or not."""
    problems = [*text_problems("text", text, REASON_LENGTH), *attachment_problems("evidence", evidence)]
    dispute = pending(call, dispute_id, "party_id", problems)
    _attach(call, dispute, evidence)
    return _write(call, dispute, DisputeMessageKind.INFORMATION_PROVIDED, text)


@use_case(Action.DISPUTE)
def withdraw_dispute(call: Call, *, dispute_id: str) -> Dispute:
    return close(call, pending(call, dispute_id, "party_id"), DisputeStatus.WITHDRAWN)


def pending(call: Call, dispute_id: str, side: str, problems: Iterable[Problem] = ()) -> Dispute:
    """An open dispute on which the caller is `side`. A refusal also holds the input's `problems`."""
    dispute, found = call.find(Dispute, dispute_id, "dispute_id"), list(problems)
    if getattr(dispute, side) != call.organisation_id:
        message = msg("Only the party acts for a dispute, and only the document's issuer answers it.")
        raise refusal(Code.FORBIDDEN, message, "dispute_id")
    if dispute.status is not DisputeStatus.OPEN:
        found.append(Problem(Code.CONFLICT, msg("This dispute is closed."), "dispute_id"))
    refuse_if_any(found)
    return dispute


def close(call: Call, dispute: Dispute, status: DisputeStatus, reason: str | None = None) -> Dispute:
    dispute.status, dispute.decided_at, dispute.awaiting_information = status, call.now, False
    dispute.decision_reason = reason and reason.strip()
    _tell_both(call, dispute, status)
    return dispute


def _named_document(call: Call, ids: dict[DisputeSubject, str | None]) -> tuple[DisputeSubject, Document]:
    named = [(subject, public_id) for subject, public_id in ids.items() if public_id is not None]
    if len(named) != 1:
        message = msg("Name exactly one of noteId, confirmationId, capacityConfirmationId and auctionId.")
        raise refusal(Code.INVALID, message)
    ((subject, public_id),) = named
    document: Document = call.find(CONTESTABLE[subject].table, public_id, f"{subject}_id")
    if isinstance(document, CapacityAuction):
        # Everyone sees an auction, but only those who could sell in it have a stake.
        require_role(call.caller, Action.SELL_CAPACITY)
    elif (document.party_id if isinstance(document, Note) else document.provider_id) != call.organisation_id:
        raise Refusal(not_found(public_id, f"{subject}_id"))
    return subject, document


def _item_problems(
    call: Call,
    subject: DisputeSubject,
    document: Document,
    item: Row | None,
    contested: dict[str, int | None],
) -> Iterator[Problem]:
    if item and getattr(item, CONTESTABLE[subject].item_parent) != document.id:
        yield Problem(Code.INVALID, msg("This line is on another document."), "line_id")
    if not isinstance(document, CapacityAuction) and document.superseded_at:
        yield Problem(Code.CONFLICT, msg("A newer version has replaced this one."), f"{subject}_id")
    same = select(Dispute).filter_by(party_id=call.organisation_id, status=DisputeStatus.OPEN, **contested)
    if other := call.session.exec(same).first():
        message = msg("{id} already asks for this, and awaits a decision.", id=other.public_id)
        yield Problem(Code.DUPLICATE, message, "line_id" if item else f"{subject}_id")


def _note_behind(call: Call, invoice_id: str, note_id: str | None) -> str:
    """An invoice only repeats its note's amounts, so an objection to it is a dispute on that note."""
    invoice = call.find(Invoice, invoice_id, "invoice_id")
    if note_id is not None:
        raise refusal(Code.INVALID, msg("Name either the invoice or its note."), "invoice_id")
    if invoice.interest_on_id:
        raise refusal(
            Code.INVALID, msg("Interest follows from the payments, and is on no note."), "invoice_id"
        )
    return Note.public_id_of(invoice.note_id)


def _earlier_dispute_facts(call: Call, document: Document, item: Row | None) -> dict[str, bool]:
    since, approved = None, False
    if isinstance(document, Note) and isinstance(item, NoteLine):
        since = _contested_in_vain_on(call, document, item)
        approved = since is not None and _metering_approved(call, document, since)
    return {"item_contested_before": since is not None, "metering_approved_since": approved}


def _contested_in_vain_on(call: Call, note: Note, line: NoteLine) -> datetime | None:
    """When the first version came out on which a dispute about the same amount was rejected."""
    same_amount = {name: getattr(line, name) for name in ("start", "kind", "side", "mwh", "amount")}
    earlier = note.versions().where(col(Note.id) != note.id).with_only_columns(col(Note.id))
    lines = select(NoteLine.id).filter_by(**same_amount).where(col(NoteLine.note_id).in_(earlier))
    rejected = (
        select(Dispute.note_id)
        .filter_by(status=DisputeStatus.REJECTED)
        .where(col(Dispute.line_id).in_(lines))
    )
    return call.session.exec(select(func.min(Note.made_available_at)).where(col(Note.id).in_(rejected))).one()


def _metering_approved(call: Call, note: Note, since: datetime) -> bool:
    query = select(MeasuredPosition.id).filter_by(approved=True).join(Receipt)
    query = query.where(MeasuredPosition.start >= note.month.start, MeasuredPosition.start < note.month.end)
    query = query.where(Receipt.received_at > since, Receipt.received_at <= note.made_available_at)
    return call.session.exec(query.limit(1)).first() is not None


def _attach(call: Call, dispute: Dispute, evidence: Sequence[File]) -> None:
    attach(call, evidence, dispute.party_id, dispute_id=dispute.id, recipient_id=dispute.issuer_id)


def _write(call: Call, dispute: Dispute, kind: DisputeMessageKind, text: str) -> Dispute:
    sides = {"party_id": dispute.party_id, "issuer_id": dispute.issuer_id}
    call.add(DisputeMessage(dispute_id=dispute.id, kind=kind, at=call.now, text=text.strip(), **sides))
    dispute.awaiting_information = kind is DisputeMessageKind.INFORMATION_REQUESTED
    _tell_both(call, dispute, kind)
    return dispute


def _tell_both(call: Call, dispute: Dispute, what: str) -> None:
    for side in (dispute.party_id, dispute.issuer_id):
        call.record(f"dispute.{what}", dispute, side)
