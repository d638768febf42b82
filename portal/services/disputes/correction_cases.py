"""The public course of a late correction: opinions, a decision, objections, and the final decision."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from sqlmodel import select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import Text, msg
from portal.core.intervals import Month, add_months, day_of, format_instant, last_moment_before
from portal.core.validation import REASON_LENGTH, list_problems, text_problems
from portal.engine.editions import Edition, Scope
from portal.market.base.terms import Role
from portal.services.accounts.parties import party_with_role
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.editions import kept
from portal.store.accounts.parties import Organisation
from portal.store.disputes.corrections import (
    CorrectionCase,
    CorrectionOpinion,
    CorrectionRequest,
    CorrectionStatement,
    CorrectionStatus,
    StatementKind,
)
from portal.store.settlement.notes import Note

_MOST_CONSULTED = 100
_MONTHS_IN_A_YEAR = 12


@use_case(Action.LEAD_CORRECTION)
def publish_request(call: Call, *, request_id: str, consulted_ids: Sequence[str]) -> CorrectionCase:
    """An issuer other than the TSO is always consulted."""
    request = call.find(CorrectionRequest, request_id, "request_id")
    consulted = call.find_all(Organisation, consulted_ids)
    problems = [
        *list_problems("consulted_ids", consulted_ids, _MOST_CONSULTED),
        *(not_found(each, "consulted_ids") for each in consulted_ids if each not in consulted),
    ]
    if any(Role.REGULATOR in each.roles for each in consulted.values()):
        message = msg("Ask the regulator apart, with correctionRegulatorConsult.")
        problems.append(Problem(Code.INVALID, message, "consulted_ids"))
    if request.case_id:
        problems.append(Problem(Code.CONFLICT, msg("This request has been published."), "request_id"))
    refuse_if_any(problems)

    note = call.get(Note, request.note_id)
    opinions_by = _scope(call, note, correction_published_at=call.now).instant("correction_opinions_by")
    case = call.add(
        CorrectionCase(
            requester_id=request.party_id,
            tso_id=request.tso_id,
            month=note.month,
            ground=request.ground,
            arguments=request.arguments,
            edition_hash=note.edition_hash,
            published_at=call.now,
            opinions_by=opinions_by,
            decide_by=_decide_by(call, note, last_moment_before(opinions_by)),
        )
    )
    request.case_id, request.published_at = case.id, call.now
    call.record("correction.published", case, request.party_id)
    for author_id in sorted({each.id for each in consulted.values()} | ({note.issuer_id} - {case.tso_id})):
        _ask(call, case, author_id, due_by=opinions_by)
    return case


@use_case(Action.LEAD_CORRECTION)
def consult_regulator(call: Call, *, case_id: str, regulator_id: str, question: str) -> CorrectionCase:
    """For an unusual case. No term waits for the answer."""
    case = call.find(CorrectionCase, case_id, "case_id")
    problems = list(text_problems("question", question, REASON_LENGTH))
    with collecting(problems):
        regulator = party_with_role(call, regulator_id, Role.REGULATOR, "regulator_id")
        if any(each.author_id == regulator.id for each in _awaited(call, case)):
            problems.append(Problem(Code.DUPLICATE, msg("This opinion is already awaited."), "regulator_id"))
    refuse_if_any(problems)
    _ask(call, case, regulator.id, due_by=None, question=question.strip())
    return case


@use_case(Action.GIVE_OPINION)
def give_opinion(call: Call, *, case_id: str, text: str) -> CorrectionCase:
    """A late one is still taken, and shows as late."""
    case = call.find(CorrectionCase, case_id, "case_id")
    awaited = _awaited(call, case)
    own = [each for each in awaited if each.author_id == call.organisation_id]
    refuse_if_any(
        [
            *text_problems("text", text, REASON_LENGTH),
            *_conflict_unless(bool(own), msg("No opinion of yours is awaited in this case.")),
        ]
    )
    (opinion,) = own
    opinion.given_at, opinion.text = call.now, text.strip()
    if opinion.due_by and not case.decided_at and all(each.given_at for each in awaited if each.due_by):
        case.decide_by = min(case.decide_by, _decide_by(call, case, call.now))
    call.record("correction.opinion_given", case, case.tso_id)
    return case


@use_case(Action.LEAD_CORRECTION)
def decide_case(call: Call, *, case_id: str, favourable: bool, reason: str) -> CorrectionCase:
    """The TSO records what it has decided together with the settlement operator."""
    case = call.find(CorrectionCase, case_id, "case_id")
    all_heard = call.now >= case.opinions_by or not any(each.due_by for each in _awaited(call, case))
    too_early = msg("Opinions are awaited until {moment}.", moment=format_instant(case.opinions_by))
    refuse_if_any(
        [
            *text_problems("reason", reason, REASON_LENGTH),
            *_conflict_unless(case.decided_at is None, msg("This has already been decided.")),
            *_conflict_unless(all_heard, too_early),
        ]
    )
    objections_by = _scope(call, case, correction_decided_at=call.now).instant("correction_objections_by")
    case.decided_at, case.objections_by = call.now, objections_by
    _set_outcome(call, case, favourable, final_at=last_moment_before(objections_by))
    return _publish(call, case, StatementKind.DECISION, reason, favourable)


@use_case(Action.OBJECT_TO_CORRECTION)
def object_to_decision(call: Call, *, case_id: str, text: str) -> CorrectionCase:
    """Published at once, and so within the day that the rules allow."""
    case = call.find(CorrectionCase, case_id, "case_id")
    if not (case.decided_at and case.objections_by):
        raise refusal(Code.CONFLICT, msg("There is no decision to object to yet."), "case_id")
    scope = _scope(
        call,
        case,
        received_at=call.now,
        correction_decided_at=case.decided_at,
        correction_objections_in_at=last_moment_before(case.objections_by),
    )
    refuse_if_any([*text_problems("text", text, REASON_LENGTH), *scope.violations("correction_objection")])
    # It arrived in time, but the final decision was stored first.
    refuse_if_any(_conflict_unless(not case.concluded_at, msg("This has already been decided.")))
    case.conclude_by, case.run_month = scope.instant("correction_conclude_by"), None
    return _publish(call, case, StatementKind.OBJECTION, text)


@use_case(Action.LEAD_CORRECTION)
def conclude_case(call: Call, *, case_id: str, favourable: bool, reason: str) -> CorrectionCase:
    case = call.find(CorrectionCase, case_id, "case_id")
    is_due = case.status_at(call.now) is CorrectionStatus.AWAITING_FINAL_DECISION
    not_due = msg("A final decision is taken once, if there are objections, after their term has ended.")
    refuse_if_any([*text_problems("reason", reason, REASON_LENGTH), *_conflict_unless(is_due, not_due)])
    case.concluded_at = call.now
    _set_outcome(call, case, favourable, final_at=call.now)
    return _publish(call, case, StatementKind.FINAL_DECISION, reason, favourable)


def is_run_month(edition: Edition, month: Month) -> bool:
    scope = edition.scope({"day": month.first_day, "month_number": Decimal(month.number)})
    return bool(scope["corrections_run_in_month"])


def run_month_after(edition: Edition, month: Month) -> Month:
    for ahead in range(1, _MONTHS_IN_A_YEAR + 1):
        if is_run_month(edition, later := Month.of(add_months(month.first_day, ahead))):
            return later
    raise refusal(Code.UNDEFINED_RESULT, msg("These rules name no month for corrections."))


def _set_outcome(call: Call, case: CorrectionCase, favourable: bool, final_at: datetime) -> None:
    edition, month = kept(call, case.edition_hash), Month.of(day_of(final_at))
    case.favourable, case.run_month = favourable, run_month_after(edition, month) if favourable else None


def _scope(call: Call, under: Note | CorrectionCase, **moments: datetime) -> Scope:
    return kept(call, under.edition_hash).scope({"day": under.month.days[-1], **moments})


def _decide_by(call: Call, under: Note | CorrectionCase, opinions_in_at: datetime) -> datetime:
    return _scope(call, under, correction_opinions_in_at=opinions_in_at).instant("correction_decide_by")


def _awaited(call: Call, case: CorrectionCase) -> Sequence[CorrectionOpinion]:
    return call.session.exec(select(CorrectionOpinion).filter_by(case_id=case.id, given_at=None)).all()


def _conflict_unless(condition: bool, message: Text) -> Iterator[Problem]:
    if not condition:
        yield Problem(Code.CONFLICT, message, "case_id")


def _ask(
    call: Call, case: CorrectionCase, author_id: int, due_by: datetime | None, question: str | None = None
) -> None:
    call.add(
        CorrectionOpinion(
            case_id=case.id, author_id=author_id, question=question, asked_at=call.now, due_by=due_by
        )
    )
    call.record("correction.opinion_asked", case, author_id)


def _publish(
    call: Call, case: CorrectionCase, kind: StatementKind, text: str, favourable: bool | None = None
) -> CorrectionCase:
    call.add(
        CorrectionStatement(
            case_id=case.id,
            author_id=call.organisation_id,
            kind=kind,
            favourable=favourable,
            at=call.now,
            text=text.strip(),
        )
    )
    call.record(
        f"correction.{kind}", case, case.tso_id if kind is StatementKind.OBJECTION else case.requester_id
    )
    return case
