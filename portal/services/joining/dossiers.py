"""An application between its arrival and the decision: documents, questions and tests."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER
from portal.core.validation import REASON_LENGTH, list_problems, text_problems, unsigned_problems
from portal.engine.editions import Scope
from portal.engine.values import Value
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import kept
from portal.services.base.intake.attachments import MOST_FILES, attach, attachment_problems
from portal.store.joining.prequalification import Application, ApplicationStatus, DossierStep, StepKind


@use_case(Action.APPLY)
def attach_documents(call: Call, *, application_id: str, documents: Sequence[File]) -> Application:
    application = pending(call, application_id)
    refuse_if_any(
        attachment_problems("documents", documents)
        if documents
        else list_problems("documents", (), MOST_FILES)
    )
    attach(call, documents, application.provider_id, application_id=application.id)
    return application


@use_case(Action.QUALIFY)
def request_information(call: Call, *, application_id: str, text: str) -> Application:
    application = pending(call, application_id)
    if application.information_due_by:
        raise refusal(Code.CONFLICT, msg("An earlier request still awaits its answer."), "application_id")
    add_step(call, application, StepKind.INFORMATION_REQUESTED, text)
    application.status = ApplicationStatus.INFORMATION_REQUESTED
    application.reviewed_at = application.reviewed_at or call.now
    application.information_due_by = scope_of(call, application, requested_at=call.now).instant(
        "information_due_by"
    )
    return application


@use_case(Action.QUALIFY)
def confirm_dossier(call: Call, *, application_id: str, text: str) -> Application:
    """Starts the term for the decision, where the application's edition has one."""
    application = pending(call, application_id)
    if application.information_due_by:
        raise refusal(Code.CONFLICT, msg("An earlier request still awaits its answer."), "application_id")
    if application.confirmed_at:
        raise refusal(Code.CONFLICT, msg("The dossier is already confirmed as complete."), "application_id")
    add_step(call, application, StepKind.CONFIRMED_COMPLETE, text)
    application.confirmed_at, application.reviewed_at = call.now, application.reviewed_at or call.now
    application.decide_by = term(
        scope_of(call, application, dossier_confirmed_at=call.now), "qualification_decide_by"
    )
    return application


@use_case(Action.APPLY)
def provide_information(
    call: Call, *, application_id: str, text: str, documents: Sequence[File] = ()
) -> Application:
    application = pending(call, application_id)
    if application.information_due_by is None:
        raise refusal(Code.CONFLICT, msg("The TSO has not asked for information."), "application_id")
    add_step(call, application, StepKind.INFORMATION_PROVIDED, text, documents)
    application.status, application.information_due_by = ApplicationStatus.SUBMITTED, None
    return application


@use_case(Action.APPLY)
def schedule_preliminary_test(
    call: Call, *, application_id: str, starts_at: datetime, text: str
) -> Application:
    return _schedule(
        call, pending(call, application_id), StepKind.PRELIMINARY_TEST_SCHEDULED, starts_at, text
    )


@use_case(Action.APPLY)
def report_preliminary_test(
    call: Call,
    *,
    application_id: str,
    passed: bool,
    measured_mw: Decimal,
    text: str,
    documents: Sequence[File] = (),
) -> Application:
    stages = StepKind.PRELIMINARY_TEST_SCHEDULED, StepKind.PRELIMINARY_TEST_REPORTED
    return _report(call, pending(call, application_id), *stages, passed, measured_mw, text, documents)


@use_case(Action.QUALIFY)
def schedule_final_test(call: Call, *, application_id: str, starts_at: datetime, text: str) -> Application:
    application = pending(call, application_id)
    preliminary = last_step(call, application, StepKind.PRELIMINARY_TEST_REPORTED)
    scope = scope_of(call, application, preliminary_test_passed=bool(preliminary and preliminary.passed))
    refuse_if_any(scope.violations("final_test"))
    return _schedule(call, application, StepKind.FINAL_TEST_SCHEDULED, starts_at, text)


@use_case(Action.QUALIFY)
def report_final_test(
    call: Call,
    *,
    application_id: str,
    passed: bool,
    measured_mw: Decimal,
    text: str,
    documents: Sequence[File] = (),
) -> Application:
    stages = StepKind.FINAL_TEST_SCHEDULED, StepKind.FINAL_TEST_REPORTED
    return _report(call, pending(call, application_id), *stages, passed, measured_mw, text, documents)


def pending(call: Call, application_id: str) -> Application:
    application = call.find(Application, application_id, "application_id")
    if application.status_at(call.now) is ApplicationStatus.DEEMED_WITHDRAWN:
        rule = kept(call, application.edition_hash).rule("information_due_by")
        message = msg(
            "The information did not come by {deadline}, so the application counts as withdrawn.",
            deadline=application.information_due_by,
        )
        raise Refusal(Problem(Code.CONFLICT, message, "application_id", rule.id, rule.stated.citation))
    if not application.is_pending(call.now):
        raise refusal(Code.CONFLICT, msg("This has already been decided."), "application_id")
    return application


def scope_of(call: Call, application: Application, **facts: Value | None) -> Scope:
    """An application stays under the edition of its day."""
    return kept(call, application.edition_hash).scope({"day": day_of(application.submitted_at), **facts})


def term(scope: Scope, rule: str) -> datetime | None:
    """None under an edition that sets no such term."""
    return scope.instant(rule) if rule in scope.edition.rules else None


def last_step(call: Call, application: Application, *kinds: StepKind) -> DossierStep | None:
    query = (
        select(DossierStep).filter_by(application_id=application.id).where(col(DossierStep.kind).in_(kinds))
    )
    return call.session.exec(query.order_by(col(DossierStep.id).desc())).first()


def _schedule(
    call: Call, application: Application, kind: StepKind, starts_at: datetime, text: str
) -> Application:
    refuse_if_any(
        scope_of(call, application, test_starts_at=starts_at, notified_at=call.now).violations(
            "test_schedule"
        )
    )
    add_step(call, application, kind, text, test_starts_at=starts_at)
    return application


def _report(
    call: Call,
    application: Application,
    scheduled: StepKind,
    reported: StepKind,
    passed: bool,
    measured_mw: Decimal,
    text: str,
    documents: Sequence[File],
) -> Application:
    last = last_step(call, application, scheduled, reported)
    problems = list(unsigned_problems("measured_mw", measured_mw, POWER))
    if last is None or last.test_starts_at is None:
        problems.append(Problem(Code.CONFLICT, msg("No such test is scheduled."), "application_id"))
    elif call.now < last.test_starts_at:
        message = msg("The test starts only on {moment}.", moment=last.test_starts_at)
        problems.append(Problem(Code.CONFLICT, message, "application_id"))
    refuse_if_any(problems)
    add_step(call, application, reported, text, documents, passed=passed, measured_mw=measured_mw)
    return application


def add_step(
    call: Call,
    application: Application,
    kind: StepKind,
    text: str,
    documents: Sequence[File] = (),
    **details: Any,
) -> None:
    refuse_if_any([*text_problems("text", text, REASON_LENGTH), *attachment_problems("documents", documents)])
    owner: dict[str, Any] = {"provider_id": application.provider_id, "application_id": application.id}
    call.add(DossierStep(kind=kind, at=call.now, text=text.strip(), **owner, **details))
    attach(call, documents, application.provider_id, application_id=application.id)
    call.record(f"application.{kind}", application, application.provider_id)
