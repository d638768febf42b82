"""A provider answers for its own balance, or delegates it: the party accepts, and the TSO approves."""

from datetime import date

from sqlalchemy import update
from sqlmodel import col, select

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import start_of
from portal.core.validation import REASON_LENGTH, text_problems
from portal.market.base.terms import Product, Role
from portal.services.accounts.parties import party_with_role
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.periods import onward
from portal.services.joining.register import Responsibility, latest_registration
from portal.store.accounts.parties import Organisation
from portal.store.dispatch.secondary_reserve import FcrEnergy
from portal.store.joining.prequalification import Qualification
from portal.store.joining.registration import RegistrationStatus
from portal.store.joining.responsibility import AssignmentStatus, BalanceAssignment
from portal.store.power.declarations import Declaration, Notification

_OPEN = (AssignmentStatus.PROPOSED, AssignmentStatus.ACCEPTED)


@use_case(Action.SEEK_REGISTRATION)
def propose_assignment(
    call: Call, *, first_day: date | None = None, balance_party_id: str | None = None, mandated: bool = False
) -> BalanceAssignment:
    """Replaces any open proposal. Before registration, it starts with the registration."""
    registration = latest_registration(call, call.organisation_id)
    is_applying = registration is not None and registration.status is RegistrationStatus.APPLIED
    if not (is_applying or _takes_part(call, call.organisation_id)):
        raise refusal(Code.CONFLICT, msg("The provider has not applied for registration."))
    if not is_applying and _is_too_late(call, call.organisation_id, first_day or call.today):
        raise refusal(Code.INVALID, msg("Give a day after today."), "first_day")
    own = Organisation.public_id_of(call.organisation_id)
    party = party_with_role(call, balance_party_id or own, Role.BALANCE_RESPONSIBLE_PARTY, "balance_party_id")
    if earlier := open_assignment(call, call.organisation_id):
        _move(call, earlier, AssignmentStatus.REFUSED)
    assignment = call.add(
        BalanceAssignment(
            provider_id=call.organisation_id,
            balance_party_id=party.id,
            first_day=first_day or call.today,
            mandated=mandated,
            status=AssignmentStatus.PROPOSED,
            proposed_at=call.now,
        )
    )
    is_own = party.id == call.organisation_id
    return _move(call, assignment, AssignmentStatus.ACCEPTED if is_own else AssignmentStatus.PROPOSED)


@use_case(Action.TAKE_RESPONSIBILITY)
def accept_assignment(call: Call, *, assignment_id: str) -> BalanceAssignment:
    return _move(call, _awaiting(call, assignment_id, AssignmentStatus.PROPOSED), AssignmentStatus.ACCEPTED)


@use_case(Action.REGISTER)
def approve_assignment(call: Call, *, assignment_id: str) -> BalanceAssignment:
    assignment = _awaiting(call, assignment_id, AssignmentStatus.ACCEPTED)
    if not _takes_part(call, assignment.provider_id):
        raise refusal(Code.CONFLICT, msg("The provider is not registered."), "assignment_id")
    if _is_too_late(call, assignment.provider_id, assignment.first_day):
        raise refusal(
            Code.CONFLICT,
            msg("Its first day has begun. The provider must propose it again."),
            "assignment_id",
        )
    return approve(call, assignment)


@use_case(Action.REFUSE_RESPONSIBILITY)
def refuse_assignment(call: Call, *, assignment_id: str, reason: str) -> BalanceAssignment:
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    assignment = _awaiting(call, assignment_id, *_OPEN)
    assignment.refusal_reason = reason.strip()
    return _move(call, assignment, AssignmentStatus.REFUSED)


def open_assignment(call: Call, provider_id: int) -> BalanceAssignment | None:
    query = select(BalanceAssignment).filter_by(provider_id=provider_id)
    return call.session.exec(query.where(col(BalanceAssignment.status).in_(_OPEN))).first()


def approve(call: Call, assignment: BalanceAssignment) -> BalanceAssignment:
    _move(call, assignment, AssignmentStatus.APPROVED)
    # What has already been sent for those days passes to the new party's sight, and out of the old one's.
    later = select(col(BalanceAssignment.first_day)).filter_by(
        provider_id=assignment.provider_id, status=AssignmentStatus.APPROVED
    )
    following = min((day for day in call.session.exec(later) if day > assignment.first_day), default=None)
    for table in (Declaration, Notification):
        change = update(table).filter_by(provider_id=assignment.provider_id)
        change = change.where(onward(table.start, start_of(assignment.first_day)))
        change = change.where(col(table.start) < start_of(following)) if following else change
        call.session.exec(change.values(balance_party_id=assignment.balance_party_id))
    return assignment


def _takes_part(call: Call, provider_id: int) -> bool:
    """A provider of FCR need not register, but its energy still counts in a party's position."""
    registration = latest_registration(call, provider_id)
    return bool(registration and registration.covers(call.now)) or _provides_fcr(call, provider_id)


def _provides_fcr(call: Call, provider_id: int) -> bool:
    qualified = select(Qualification.id).filter_by(provider_id=provider_id, product=Product.FCR)
    realised = select(FcrEnergy.id).filter_by(provider_id=provider_id)
    return any(call.session.exec(each.limit(1)).first() for each in (qualified, realised))


def _is_too_late(call: Call, provider_id: int, first_day: date) -> bool:
    """A day that has begun keeps its party. One with none can get one, or its FCR energy is never settled."""
    return first_day <= call.today and (
        Role.BALANCE_RESPONSIBLE_PARTY in call.get(Organisation, provider_id).roles
        or Responsibility(call, [provider_id]).on(first_day, provider_id) is not None
        or not _provides_fcr(call, provider_id)
    )


def _awaiting(call: Call, assignment_id: str, *statuses: AssignmentStatus) -> BalanceAssignment:
    assignment = call.find(BalanceAssignment, assignment_id, "assignment_id")
    if Role.TSO not in call.caller.roles and assignment.balance_party_id != call.organisation_id:
        raise refusal(Code.FORBIDDEN, msg("Only the party that is asked can answer."), "assignment_id")
    if assignment.status is AssignmentStatus.PROPOSED and assignment.status not in statuses:
        raise refusal(
            Code.CONFLICT, msg("The balance responsible party has not accepted yet."), "assignment_id"
        )
    if assignment.status not in statuses:
        raise refusal(Code.CONFLICT, msg("This has already been decided."), "assignment_id")
    return assignment


def _move(call: Call, assignment: BalanceAssignment, status: AssignmentStatus) -> BalanceAssignment:
    assignment.status = status
    for party in {assignment.provider_id, assignment.balance_party_id}:
        call.record(f"assignment.{status}", assignment, party)
    return assignment
