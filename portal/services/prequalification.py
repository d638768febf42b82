"""A provider applies with a unit or group, and the TSO decides."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, ZERO
from portal.core.validation import REASON_LENGTH, positive_problems, text_problems
from portal.engine.editions import Edition
from portal.market.prequalification import Candidate, violations
from portal.market.terms import Direction, Product
from portal.services.access import Action
from portal.services.calls import Call, use_case
from portal.services.editions import keep, kept
from portal.services.units import NewUnit, describe_unit
from portal.store.prequalification import Application, ApplicationStatus, Qualification
from portal.store.units import Member, Unit


@use_case(Action.APPLY)
def submit_application(
    call: Call,
    *,
    product: Product,
    reserve_mw: Decimal,
    directions: Sequence[Direction] = tuple(Direction),
    unit: NewUnit | None = None,
    unit_id: str | None = None,
) -> Application:
    """Judged by the edition of the day of the application."""
    if (unit is None) == (unit_id is None):
        raise refusal(Code.INVALID, msg("Give either a new unit or the id of an existing one."), "unit")
    edition = call.rules.on(call.today)
    problems = list(positive_problems("reserve_mw", reserve_mw, POWER))
    if not directions:
        problems.append(Problem(Code.INVALID, msg("This cannot be empty."), "directions"))
    with collecting(problems, under="unit" if unit else None):
        stored = describe_unit(call, unit) if unit else call.find(Unit, unit_id or "", "unit_id")
    refuse_if_any(problems)

    for problem in _violations(call, edition, stored, product, reserve_mw, call.today):
        is_about_unit = problem.field in ("installed_mw", "members")
        problems.append(problem.under("unit") if is_about_unit and unit else problem)
    refuse_if_any([*problems, *_pending_problems(call, stored, product, directions)])
    application = call.add(
        Application(
            provider_id=stored.provider_id,
            unit_id=stored.id,
            product=product,
            directions=tuple(direction for direction in Direction if direction in directions),
            reserve_mw=reserve_mw,
            status=ApplicationStatus.SUBMITTED,
            submitted_at=call.now,
            edition_hash=keep(call, edition),
        )
    )
    call.record("application.submitted", application, application.provider_id)
    return application


@use_case(Action.QUALIFY)
def qualify(
    call: Call, *, application_id: str, mw: Decimal | None = None, valid_until: date | None = None
) -> Application:
    application = _undecided(call, application_id)
    mw = application.reserve_mw if mw is None else mw
    refuse_if_any(_grant_problems(call, application, mw, valid_until))
    call.session.add_all(
        Qualification(
            provider_id=application.provider_id,
            unit_id=application.unit_id,
            application_id=application.id,
            product=application.product,
            direction=direction,
            mw=mw,
            valid_from=call.today,
            valid_until=valid_until,
        )
        for direction in application.directions
    )
    return _decide(call, application, ApplicationStatus.QUALIFIED, None)


@use_case(Action.QUALIFY)
def reject(call: Call, *, application_id: str, reason: str) -> Application:
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    return _decide(call, _undecided(call, application_id), ApplicationStatus.REJECTED, reason.strip())


class QualifiedPower:
    """What some units are qualified for, on any day."""

    def __init__(self, call: Call, unit_ids: Iterable[int]) -> None:
        query = select(Qualification).where(col(Qualification.unit_id).in_(set(unit_ids)))
        self._newest_first: dict[tuple[int, Product, Direction], list[Qualification]] = {}
        for each in call.session.exec(query.order_by(col(Qualification.id).desc())):
            self._newest_first.setdefault((each.unit_id, each.product, each.direction), []).append(each)

    def on(self, day: date, unit_id: int, product: Product, direction: Direction) -> Decimal:
        for each in self._newest_first.get((unit_id, product, direction), ()):
            if each.valid_from <= day:
                return each.mw if day <= (each.valid_until or day) else ZERO
        return ZERO


def _violations(
    call: Call, edition: Edition, unit: Unit, product: Product, reserve_mw: Decimal, day: date
) -> list[Problem]:
    members = call.session.exec(select(Member).filter_by(unit_id=unit.id)).all()
    candidate = Candidate(
        kind=unit.kind,
        product=product,
        installed_mw=unit.installed_mw,
        reserve_mw=reserve_mw,
        balance_party_count=len({member.balance_party_id for member in members}),
        dispatch_centre_count=len({member.dispatch_centre.casefold() for member in members}),
    )
    return violations(edition, candidate, day)


def _pending_problems(
    call: Call, unit: Unit, product: Product, directions: Sequence[Direction]
) -> Iterator[Problem]:
    pending = select(Application).filter_by(
        unit_id=unit.id, product=product, status=ApplicationStatus.SUBMITTED
    )
    for other in call.session.exec(pending):
        if set(other.directions) & set(directions):
            message = msg("{id} already asks for this, and awaits a decision.", id=other.public_id)
            yield Problem(Code.DUPLICATE, message, "product")


def _grant_problems(
    call: Call, application: Application, mw: Decimal, valid_until: date | None
) -> Iterator[Problem]:
    if valid_until and valid_until < call.today:
        yield Problem(Code.INVALID, msg("{day} is in the past.", day=valid_until), "valid_until")
    if malformed := list(positive_problems("mw", mw, POWER)):
        yield from malformed
    elif mw > application.reserve_mw:
        yield Problem(
            Code.INVALID, msg("The provider applied for only {mw} MW.", mw=application.reserve_mw), "mw"
        )
    else:
        edition, unit = kept(call, application.edition_hash), call.get(Unit, application.unit_id)
        for problem in _violations(
            call, edition, unit, application.product, mw, day_of(application.submitted_at)
        ):
            yield replace(problem, field="mw")


def _undecided(call: Call, application_id: str) -> Application:
    application = call.find(Application, application_id, "application_id")
    if application.status is not ApplicationStatus.SUBMITTED:
        raise refusal(Code.CONFLICT, msg("This has already been decided."), "application_id")
    return application


def _decide(
    call: Call, application: Application, status: ApplicationStatus, reason: str | None
) -> Application:
    application.status, application.decided_at, application.decision_reason = status, call.now, reason
    call.record(f"application.{status}", application, application.provider_id)
    return application
