"""An issuer corrects its own note, or a party asks for a correction after the term to contest."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.core.quantities import MONEY
from portal.core.validation import REASON_LENGTH, text_problems, unsigned_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.editions import kept
from portal.services.base.intake.attachments import attach, attachment_problems
from portal.services.base.tso import tso_id
from portal.services.capacity.obligations import Unavailable
from portal.services.dispatch.activations import Correction
from portal.services.dispatch.omissions import Omission
from portal.services.disputes.amendments import Amendments, amend, reissue_note
from portal.services.disputes.contestable import facts_of
from portal.services.disputes.correction_cases import is_run_month, run_month_after
from portal.services.figures.metering import NewReading
from portal.services.settlement.notes import current_version
from portal.services.settlement.reissues import reissue
from portal.services.settlement.stale_notes import correction_due_by
from portal.store.base.stale_marks import StaleMark
from portal.store.disputes.corrections import (
    CorrectionCase,
    CorrectionCost,
    CorrectionGround,
    CorrectionRequest,
    CorrectionRun,
    CorrectionStatus,
    NoteCorrection,
)
from portal.store.settlement.notes import Note

_OVER = (CorrectionStatus.REJECTED, CorrectionStatus.CORRECTED)


@use_case(Action.DECIDE_DISPUTE)
def correct_note(
    call: Call,
    *,
    note_id: str,
    reason: str,
    readings: Sequence[NewReading] = (),
    transactions: Sequence[Correction] = (),
    unavailable_capacity: Sequence[Unavailable] = (),
    omitted_transactions: Sequence[Omission] = (),
) -> NoteCorrection:
    """Past its term it is still made, since the note is wrong, and the regulator sees that it was late."""
    note = call.find(Note, note_id, "note_id")
    if note.issuer_id != call.organisation_id:
        raise refusal(Code.FORBIDDEN, msg("Only its issuer can correct a note."), "note_id")
    replaced = () if _just_resettled(call, note) else _stale(note)
    refuse_if_any([*text_problems("reason", reason, REASON_LENGTH), *replaced])
    amendments = Amendments(readings, transactions, unavailable_capacity, note.party_id, omitted_transactions)
    amend(call, amendments, note.number)
    correction = call.add(
        NoteCorrection(
            issuer_id=note.issuer_id,
            party_id=note.party_id,
            note_id=note.id,
            corrected_note_id=reissue_note(call, note, "note_id").id,
            reason=reason.strip(),
            due_by=correction_due_by(call, note),
            corrected_at=call.now,
        )
    )
    call.record("note_correction.made", correction, note.party_id)
    return correction


@use_case(Action.DISPUTE)
def request_correction(
    call: Call, *, note_id: str, ground: CorrectionGround, arguments: str, evidence: Sequence[File] = ()
) -> CorrectionRequest:
    """It goes to the TSO, whoever issued the note."""
    note = call.find(Note, note_id, "note_id")
    if note.party_id != call.organisation_id:
        raise Refusal(not_found(note_id, "note_id"))
    scope = kept(call, note.edition_hash).scope(
        facts_of(note) | {"requested_at": call.now, "correction_ground": ground}
    )
    refuse_if_any(
        [
            *text_problems("arguments", arguments, REASON_LENGTH),
            *attachment_problems("evidence", evidence),
            *_stale(note),
            *_repeats(call, note),
            *scope.violations("correction_request"),
        ]
    )
    request = call.add(
        CorrectionRequest(
            party_id=note.party_id,
            tso_id=tso_id(call),
            note_id=note.id,
            ground=ground,
            arguments=arguments.strip(),
            requested_at=call.now,
            publish_by=scope.instant("correction_publish_by"),
        )
    )
    attach(call, evidence, note.party_id, correction_request_id=request.id, recipient_id=note.issuer_id)
    for side in (request.party_id, request.tso_id):
        call.record("correction.requested", request, side)
    return request


@use_case(Action.SETTLE)
def run_corrections(
    call: Call,
    *,
    month: Month,
    readings: Sequence[NewReading] = (),
    transactions: Sequence[Correction] = (),
    omitted_transactions: Sequence[Omission] = (),
) -> CorrectionRun:
    """Settles one delivery month again for its cases. A case whose note does not change stays due."""
    cases = _due_cases(call, month)
    amend(
        call,
        Amendments(readings, transactions, omitted_transactions=omitted_transactions),
        cases[0].public_id,
    )
    requests = [
        call.session.exec(select(CorrectionRequest).filter_by(case_id=case.id)).one() for case in cases
    ]
    notes = [call.get(Note, request.note_id) for request in requests]
    settlement = reissue(call, month, notes)
    run = call.add(CorrectionRun(month=month, settlement_id=settlement.id, ran_at=call.now))
    for case, request, note in zip(cases, requests, notes, strict=True):
        if note.superseded_at:
            request.corrected_note_id = current_version(call, note).id
            case.run_id, case.corrected_at = run.id, call.now
            call.record("correction.made", case, request.party_id)
    if not any(case.corrected_at for case in cases):
        message = msg("The note would stay the same. Correct its metering, transactions, prices or rates.")
        raise refusal(Code.CONFLICT, message, "month")
    return run


@use_case(Action.SETTLE)
def publish_cost(call: Call, *, amount: Decimal, explanation: str) -> CorrectionCost:
    refuse_if_any(
        [
            *unsigned_problems("amount", amount, MONEY),
            *text_problems("explanation", explanation, REASON_LENGTH),
        ]
    )
    cost = call.add(
        CorrectionCost(
            operator_id=call.organisation_id,
            amount=amount,
            explanation=explanation.strip(),
            published_at=call.now,
        )
    )
    call.record("correction_cost.published", cost, call.organisation_id)
    return cost


def _due_cases(call: Call, month: Month) -> list[CorrectionCase]:
    this_month = Month.of(call.today)
    of_month = select(CorrectionCase).filter_by(month=month).order_by(col(CorrectionCase.id))
    waiting = [
        case
        for case in call.session.exec(of_month)
        if case.status_at(call.now) is CorrectionStatus.AWAITING_RUN
    ]
    if not waiting:
        message = msg("No favourable decision on {month} awaits its correction.", month=month)
        raise refusal(Code.CONFLICT, message, "month")
    edition = kept(call, waiting[0].edition_hash)
    due = [case for case in waiting if case.run_month and case.run_month <= this_month]
    if not (due and is_run_month(edition, this_month)):
        rule = edition.rule("corrections_run_in_month")
        message = msg("These corrections are made in {month}.", month=run_month_after(edition, this_month))
        raise Refusal(Problem(Code.CONFLICT, message, "month", rule.id, rule.stated.citation))
    return due


def _just_resettled(call: Call, note: Note) -> bool:
    """A corrected price queues a run, which may replace the note before its issuer has given the reason."""
    unexplained = (
        select(StaleMark)
        .filter_by(note_id=note.id)
        .where(
            col(StaleMark.due_by).is_not(None), col(StaleMark.note_id).not_in(select(NoteCorrection.note_id))
        )
    )
    is_last_but_one = current_version(call, note).supersedes_id == note.id
    return is_last_but_one and call.session.exec(unexplained).first() is not None


def _stale(note: Note) -> Iterator[Problem]:
    if note.superseded_at:
        yield Problem(Code.CONFLICT, msg("A newer version has replaced this one."), "note_id")


def _repeats(call: Call, note: Note) -> Iterator[Problem]:
    on_any_version = col(CorrectionRequest.note_id).in_(note.versions().with_only_columns(col(Note.id)))
    for other in call.session.exec(select(CorrectionRequest).where(on_any_version)).all():
        if not other.case_id or call.get(CorrectionCase, other.case_id).status_at(call.now) not in _OVER:
            message = msg("{id} already asks for this, and awaits a decision.", id=other.public_id)
            yield Problem(Code.DUPLICATE, message, "note_id")
