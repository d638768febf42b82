"""The TSO's watch over qualification: its own terms, and new checks of units."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlmodel import col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.quantities import ZERO
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.duties import Duty, Source
from portal.services.joining.dossiers import add_step
from portal.services.joining.qualifications import QualifiedPower
from portal.services.joining.sanctions import lower
from portal.store.joining.prequalification import (
    Application,
    DossierStep,
    Qualification,
    StepKind,
)
from portal.store.joining.units import Unit

_RECHECK_BY = "qualification_recheck_by"


@use_case(Action.QUALIFY)
def recheck(call: Call, *, application_id: str, passed: bool, text: str) -> Application:
    """A pass starts the term for the next check. A failure withdraws the qualification from today."""
    application = call.find(Application, application_id, "application_id")
    call.rules.on(call.today).rule(_RECHECK_BY)
    standing = [each for each in _standing(call, [application]) if each.application_id == application.id]
    if not standing:
        raise refusal(Code.CONFLICT, msg("No qualification from this application stands."), "application_id")
    add_step(call, application, StepKind.RECHECKED, text, passed=passed)
    if not passed:
        unit = call.get(Unit, application.unit_id)
        lower(call, unit, standing, ZERO, call.today, text.strip(), "qualification.reduced")
    return application


def next_rechecks(call: Call, application_ids: Sequence[int]) -> list[datetime | None]:
    """For applications that the caller may see. None where no qualification of theirs stands."""
    applications = call.session.exec(
        select(Application).where(col(Application.id).in_(application_ids))
    ).all()
    due = {each.id: duty.due_by for each, duty in _rechecks(call, applications) if duty.met_at is None}
    return [due.get(number) for number in application_ids]


def recheck_duties(call: Call) -> Iterator[Duty]:
    decided = call.session.exec(select(Application).where(col(Application.decided_at).is_not(None))).all()
    return (duty for _, duty in _rechecks(call, decided))


def answers(due: str, met: str = "decided_at") -> Source:
    """A term of an application. Its end, whoever brings that about, ends the duty too."""

    def source(call: Call) -> Iterator[Duty]:
        for each in call.session.exec(select(Application).where(getattr(Application, due) <= call.now)):
            lapsed_at = None if each.is_pending(call.now) else each.information_due_by
            yield Duty(
                subject=each.public_id,
                party_id=each.provider_id,
                due_by=getattr(each, due),
                met_at=getattr(each, met) or each.decided_at or lapsed_at,
            )

    return source


def _standing(call: Call, applications: Sequence[Application]) -> list[Qualification]:
    return QualifiedPower(call, (each.unit_id for each in applications)).from_day(call.today)


def _rechecks(call: Call, applications: Sequence[Application]) -> Iterator[tuple[Application, Duty]]:
    """The duty lasts as long as the qualification, so it follows today's law, not the application's."""
    edition = call.rules.governing(call.today)
    if edition is None or _RECHECK_BY not in edition.rules:
        return
    standing = {each.application_id for each in _standing(call, applications)}
    steps = select(DossierStep).filter_by(kind=StepKind.RECHECKED).order_by(col(DossierStep.id))
    checks: dict[int, list[DossierStep]] = {}
    for step in call.session.exec(steps):
        checks.setdefault(step.application_id, []).append(step)
    for each in applications:
        since = each.decided_at
        for check in [*checks.get(each.id, ()), *([None] if each.id in standing else [])]:
            due_by = edition.scope({"day": call.today, "last_checked_at": since}).instant(_RECHECK_BY)
            subject, since = (check.public_id, check.at) if check else (each.public_id, None)
            yield each, Duty(subject=subject, party_id=each.provider_id, due_by=due_by, met_at=since)
