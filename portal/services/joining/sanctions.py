"""Qualifications that shrink or end: after failures to deliver, or when a provider retires a unit."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of, start_of
from portal.core.quantities import POWER, ZERO
from portal.core.validation import REASON_LENGTH, text_problems, unsigned_problems
from portal.engine.editions import Edition
from portal.engine.values import Facts
from portal.market.base.terms import Direction, Product
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import QualificationChanged, announce
from portal.services.joining.composition import members_of
from portal.services.joining.qualifications import QualifiedPower
from portal.services.joining.units import own_unit
from portal.store.joining.prequalification import Failure, Qualification
from portal.store.joining.units import Member, Unit
from portal.store.tenders.resources import Resource


@use_case(Action.QUALIFY)
def record_failure(
    call: Call, *, unit_id: str, product: Product, occurred_at: datetime, description: str
) -> Failure:
    unit = call.find(Unit, unit_id, "unit_id")
    problems = list(text_problems("description", description, REASON_LENGTH))
    power = QualifiedPower(call, [unit.id])
    if occurred_at > call.now:
        problems.append(Problem(Code.INVALID, msg("{day} is in the future.", day=occurred_at), "occurred_at"))
    elif not any(power.on(day_of(occurred_at), unit.id, product, direction) for direction in Direction):
        problems.append(
            Problem(Code.CONFLICT, msg("The unit was not qualified for this product then."), "product")
        )
    if any(each.occurred_at == occurred_at for each in _failures(call, unit, product)):
        problems.append(Problem(Code.DUPLICATE, msg("This is given twice."), "occurred_at"))
    refuse_if_any(problems)
    failure = Failure(
        provider_id=unit.provider_id,
        unit_id=unit.id,
        product=product,
        occurred_at=occurred_at,
        description=description.strip(),
    )
    call.record("failure.recorded", call.add(failure), unit.provider_id)
    return failure


@use_case(Action.APPLY)
def explain_failure(call: Call, *, failure_id: str, explanation: str) -> Failure:
    failure = call.find(Failure, failure_id, "failure_id")
    refuse_if_any(text_problems("explanation", explanation, REASON_LENGTH))
    if failure.explanation or failure.sanctioned_at:
        raise refusal(
            Code.CONFLICT, msg("This failure has already been explained or acted on."), "failure_id"
        )
    failure.explanation = explanation.strip()
    call.record("failure.explained", failure, failure.provider_id)
    return failure


@use_case(Action.QUALIFY)
def reduce_qualification(call: Call, *, unit_id: str, product: Product, mw: Decimal, reason: str) -> Unit:
    """From the end of any notice; 0 MW withdraws it. The failures that it rests on cannot count again."""
    unit, edition = call.find(Unit, unit_id, "unit_id"), call.rules.on(call.today)
    refuse_if_any([*unsigned_problems("mw", mw, POWER), *text_problems("reason", reason, REASON_LENGTH)])
    edition.rule("too_few_failures")
    failures = [each for each in _failures(call, unit, product) if each.sanctioned_at is None]
    first_day = _first_reduced_day(call, edition, product)
    standing = QualifiedPower(call, [unit.id]).from_day(first_day)
    higher = [each for each in standing if each.product is product and each.mw > mw]
    facts: Facts = {
        "day": call.today,
        "failure_count": Decimal(_most_in_a_period(edition, failures)),
        "product": product,
        "reserve_mw": mw,
    }
    problems = edition.scope(facts).violations("reduction")
    if not higher:
        problems.append(Problem(Code.INVALID, msg("This changes nothing."), "mw"))
    refuse_if_any(problems)
    for failure in failures:
        failure.sanctioned_at = call.now
    return lower(call, unit, higher, mw, first_day, reason.strip(), "qualification.reduced")


@use_case(Action.APPLY)
def retire_unit(call: Call, *, unit_id: str, last_day: date, reason: str) -> Unit:
    """Ends all its qualifications, after which its assets can join another unit."""
    unit = own_unit(call, unit_id)
    problems = list(text_problems("reason", reason, REASON_LENGTH))
    standing = QualifiedPower(call, [unit.id]).from_day(last_day + DAY)
    if last_day < call.today:
        problems.append(Problem(Code.INVALID, msg("{day} is in the past.", day=last_day), "last_day"))
    elif not standing:
        problems.append(Problem(Code.INVALID, msg("This changes nothing."), "last_day"))
    refuse_if_any(problems)
    return lower(call, unit, standing, ZERO, last_day + DAY, reason.strip(), "unit.retired")


def end_unit(call: Call, unit: Unit, last_day: date, reason: str, event: str) -> None:
    """It passes out of its provider's hands, with its members and its places in networks' registers."""
    resources = call.session.exec(select(Resource).filter_by(unit_id=unit.id))
    parts: list[Unit | Member | Resource] = [unit, *resources, *members_of(call, unit.id)]
    for each in parts:
        each.last_day = min(each.last_day or last_day, last_day)
    standing = QualifiedPower(call, [unit.id]).from_day(last_day + DAY)
    lower(call, unit, standing, ZERO, last_day + DAY, reason, event)


def _failures(call: Call, unit: Unit, product: Product) -> Sequence[Failure]:
    query = select(Failure).filter_by(unit_id=unit.id, product=product)
    return call.session.exec(query.order_by(col(Failure.occurred_at))).all()


def _first_reduced_day(call: Call, edition: Edition, product: Product) -> date:
    if "reduction_starts_at" not in edition.rules:
        return call.today
    scope = edition.scope({"day": call.today, "product": product, "notified_at": call.now})
    return day_of(scope.instant("reduction_starts_at"))


def _most_in_a_period(edition: Edition, failures: Sequence[Failure]) -> int:
    def from_(first: Failure) -> int:
        scope = edition.scope({"failed_at": first.occurred_at})
        end = scope.instant("failure_period_ends_at")
        if scope.holds("failure_period_counts_first_day"):
            end = start_of(day_of(end) - DAY)
        return sum(first.occurred_at <= each.occurred_at < end for each in failures)

    return max(map(from_, failures), default=0)


def lower(
    call: Call,
    unit: Unit,
    qualifications: Sequence[Qualification],
    mw: Decimal,
    day: date,
    reason: str,
    event: str,
) -> Unit:
    """The newest row counts, so what was to follow a lowered one is entered again after it."""
    to_lower, overlaid = {each.id for each in qualifications}, set()
    for old in QualifiedPower(call, [unit.id]).course_from(day):
        same = old.model_dump(exclude={"id", "set_at"})
        if old.id in to_lower:
            overlaid.add((old.product, old.direction))
            same.update(mw=mw, valid_from=max(day, old.valid_from), reason=reason)
        if (old.product, old.direction) in overlaid:
            call.add(Qualification(**same, set_at=call.now))
    announce(call, QualificationChanged(unit.id, reason))
    call.record(event, unit, unit.provider_id, mw=mw, valid_from=day)
    return unit
