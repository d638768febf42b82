"""A provider applies with a unit or group, and the TSO decides."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import takewhile

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import day_of, end_of
from portal.core.quantities import POWER, ZERO, trimmed
from portal.core.validation import REASON_LENGTH, positive_problems, text_problems
from portal.engine.editions import Edition
from portal.market.base.terms import Direction, Product, SpecificProduct
from portal.market.joining.prequalification import Candidate, violations
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import QualificationChanged, announce
from portal.services.base.editions import keep, kept
from portal.services.base.intake.attachments import attach, attachment_problems
from portal.services.joining.composition import members_on, nearest_day
from portal.services.joining.dossiers import last_step, pending, scope_of, term
from portal.services.joining.metering_points import assets_of, double_count_problems, take_over
from portal.services.joining.units import NewUnit, describe_unit, own_unit, period_problems, require_not_gone
from portal.store.joining.prequalification import Application, ApplicationStatus, Qualification, StepKind
from portal.store.joining.units import Member, Unit


@use_case(Action.APPLY)
def submit_application(
    call: Call,
    *,
    product: Product,
    reserve_mw: Decimal,
    directions: Sequence[Direction] = tuple(Direction),
    unit: NewUnit | None = None,
    unit_id: str | None = None,
    specific_product: SpecificProduct | None = None,
    start_up_minutes: int | None = None,
    documents: Sequence[File] = (),
) -> Application:
    """Judged by the edition of the day of the application."""
    if (unit is None) == (unit_id is None):
        raise refusal(Code.INVALID, msg("Give either a new unit or the id of an existing one."), "unit")
    edition = call.rules.on(call.today)
    problems = [
        *positive_problems("reserve_mw", reserve_mw, POWER),
        *attachment_problems("documents", documents),
    ]
    if not directions:
        problems.append(Problem(Code.INVALID, msg("This cannot be empty."), "directions"))
    if (product is Product.SPECIFIC) != (specific_product is not None):
        message = msg("Name the kind of specific product if, and only if, the product is SPECIFIC.")
        problems.append(Problem(Code.INVALID, message, "specific_product"))
    with collecting(problems, under="unit" if unit else None):
        stored = describe_unit(call, unit) if unit else own_unit(call, unit_id or "")
    refuse_if_any(problems)

    application = Application(
        provider_id=stored.provider_id,
        unit_id=stored.id,
        product=product,
        specific_product=specific_product,
        start_up_minutes=start_up_minutes,
        directions=tuple(direction for direction in Direction if direction in directions),
        reserve_mw=reserve_mw,
        status=ApplicationStatus.SUBMITTED,
        submitted_at=call.now,
        review_by=term(edition.scope({"day": call.today, "applied_at": call.now}), "dossier_review_by"),
        edition_hash=keep(call, edition),
    )
    for problem in (
        *_violations(call, edition, application, reserve_mw),
        *double_count_problems(call, assets_of(call, stored), call.today),
    ):
        is_about_unit = (problem.field or "").startswith(("installed_mw", "members", "metering_point"))
        problems.append(problem.under("unit") if is_about_unit and unit else problem)
    refuse_if_any([*problems, *_pending_problems(call, application)])
    call.record("application.submitted", call.add(application), application.provider_id)
    attach(call, documents, application.provider_id, application_id=application.id)
    return application


@use_case(Action.QUALIFY)
def qualify(
    call: Call,
    *,
    application_id: str,
    mw: Decimal | None = None,
    down_mw: Decimal | None = None,
    valid_from: date | None = None,
    valid_until: date | None = None,
    test_waiver: str | None = None,
) -> Application:
    application = pending(call, application_id)
    test = last_step(call, application, StepKind.FINAL_TEST_REPORTED)
    tested = test.measured_mw if test and test.passed else None
    if mw is None:
        mw = application.reserve_mw if tested is None else min(application.reserve_mw, tested)
    granted = {"mw": mw} if down_mw is None else {"mw": mw, "down_mw": down_mw}
    unit = call.get(Unit, application.unit_id)
    require_not_gone(unit, "application_id")
    valid_from, assets = max(valid_from or call.today, unit.since), assets_of(call, unit)
    problems = list(period_problems(call, valid_from, valid_until, ("valid_from", "valid_until")))
    # A former holder may have returned to the register since the application.
    problems += (
        replace(each, field="application_id") for each in double_count_problems(call, assets, valid_from)
    )
    if test_waiver is not None:
        problems += text_problems("test_waiver", test_waiver, REASON_LENGTH)
    for field, power in granted.items():
        problems += (replace(problem, field=field) for problem in _grant_problems(call, application, power))
    scope = scope_of(
        call,
        application,
        product=application.product,
        symmetric=down_mw in (None, mw),
        reserve_mw=trimmed(max(granted.values())),
        final_test_passed=tested is not None,
        tested_mw=tested and trimmed(tested),
        tests_waived=test_waiver is not None,
        qualified_from=valid_from,
        term_limited=valid_until is not None,
        term_ends_at=end_of(valid_until) if valid_until else None,
        earlier_limited_terms=Decimal(_limited_terms_in_a_row(call, application)),
    )
    refuse_if_any([*problems, *scope.violations("qualification")])

    take_over(call, assets, valid_from, application.public_id)
    call.session.add_all(
        Qualification(
            provider_id=application.provider_id,
            unit_id=application.unit_id,
            application_id=application.id,
            product=application.product,
            direction=direction,
            mw=granted.get("down_mw", mw) if direction is Direction.DOWN else mw,
            valid_from=valid_from,
            valid_until=valid_until,
            set_at=call.now,
        )
        for direction in application.directions
    )
    announce(call, QualificationChanged(application.unit_id, application.public_id))
    return _decide(call, application, ApplicationStatus.QUALIFIED, test_waiver)


@use_case(Action.QUALIFY)
def reject(call: Call, *, application_id: str, reason: str) -> Application:
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    return _decide(call, pending(call, application_id), ApplicationStatus.REJECTED, reason)


@use_case(Action.APPLY)
def withdraw(call: Call, *, application_id: str) -> Application:
    return _decide(call, pending(call, application_id), ApplicationStatus.WITHDRAWN, None)


def _violations(call: Call, edition: Edition, application: Application, reserve_mw: Decimal) -> list[Problem]:
    return violations(edition, candidate_of(call, application, reserve_mw), day_of(application.submitted_at))


def candidate_of(
    call: Call, application: Application, reserve_mw: Decimal, members: Sequence[Member] | None = None
) -> Candidate:
    """A group with these members, or else with those of the day of the application."""
    unit = call.get(Unit, application.unit_id)
    if members is None:
        members = members_on(call, nearest_day(unit, day_of(application.submitted_at)), unit.id)
    return Candidate(
        kind=unit.kind,
        product=application.product,
        installed_mw=sum((each.installed_mw for each in members), ZERO) or unit.installed_mw,
        reserve_mw=reserve_mw,
        balance_party_count=len({member.balance_party_id for member in members}),
        dispatch_centre_count=len({member.dispatch_centre.casefold() for member in members}),
        symmetric=len(application.directions) == len(Direction),
        specific_product=application.specific_product,
        start_up_minutes=application.start_up_minutes,
    )


def _pending_problems(call: Call, new: Application) -> Iterator[Problem]:
    for other in call.session.exec(select(Application).filter_by(unit_id=new.unit_id, product=new.product)):
        if other.is_pending(call.now) and set(other.directions) & set(new.directions):
            message = msg("{id} already asks for this, and awaits a decision.", id=other.public_id)
            yield Problem(Code.DUPLICATE, message, "product")


def _limited_terms_in_a_row(call: Call, application: Application) -> int:
    query = select(Qualification).filter_by(unit_id=application.unit_id, product=application.product)
    earlier = call.session.exec(query.order_by(col(Qualification.application_id).desc()))
    same_way = (each for each in earlier if each.direction in application.directions)
    return len({each.application_id for each in takewhile(lambda each: each.valid_until, same_way)})


def _grant_problems(call: Call, application: Application, mw: Decimal) -> Iterator[Problem]:
    if malformed := list(positive_problems("mw", mw, POWER)):
        yield from malformed
    elif mw > application.reserve_mw:
        yield Problem(
            Code.INVALID, msg("The provider applied for only {mw} MW.", mw=trimmed(application.reserve_mw))
        )
    else:
        yield from _violations(call, kept(call, application.edition_hash), application, mw)


def _decide(
    call: Call, application: Application, status: ApplicationStatus, reason: str | None
) -> Application:
    application.status, application.decided_at, application.information_due_by = status, call.now, None
    application.decision_reason = reason and reason.strip()
    call.record(f"application.{status}", application, application.provider_id)
    return application
