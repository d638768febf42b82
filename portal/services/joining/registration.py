"""Into the register: the provider applies and signs, and the TSO registers it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import select

from portal.core.errors import Code, Problem, collecting, quoted, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.validation import (
    REASON_LENGTH,
    list_problems,
    text_problems,
)
from portal.engine.values import Facts
from portal.market.base.terms import Role
from portal.services.accounts.parties import party_with_role, taken
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.identifiers import read_code, read_email, read_iban
from portal.services.base.intake.attachments import attach, attachment_problems
from portal.services.billing import ledger
from portal.services.billing.credit_status import standing
from portal.services.joining import responsibility
from portal.services.joining.qualifications import qualified_units
from portal.services.joining.register import latest_registration
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import supersede
from portal.store.joining.registration import Contact, ContactRole, Registration, RegistrationStatus
from portal.store.joining.responsibility import AssignmentStatus

MOST_CONTACTS = 50
_PHONE = re.compile(r"\+?[\d ().-]{6,30}", re.ASCII)
_CLOSED = (RegistrationStatus.REJECTED, RegistrationStatus.CANCELLED)


@dataclass(frozen=True, kw_only=True)
class NewContact:
    role: ContactRole
    name: str
    email: str
    phone: str


@use_case(Action.SEEK_REGISTRATION)
def apply(
    call: Call,
    *,
    iban: str,
    contacts: Sequence[NewContact],
    balance_party_id: str | None = None,
    mandated: bool = False,
    documents: Sequence[File] = (),
) -> Registration:
    earlier = latest_registration(call, call.organisation_id)
    if earlier and earlier.status not in _CLOSED:
        raise refusal(Code.CONFLICT, msg("You already have the registration {id}.", id=earlier.public_id))
    problems = [*_contact_problems(call, contacts), *attachment_problems("documents", documents)]
    with collecting(problems):
        iban = read_iban(iban)
    registration = call.add(
        Registration(
            provider_id=call.organisation_id, status=RegistrationStatus.APPLIED, applied_at=call.now, iban=""
        )
    )
    with collecting(problems):
        responsibility.propose_assignment.perform(call, balance_party_id=balance_party_id, mandated=mandated)
    refuse_if_any(
        [
            *problems,
            *_violations(call, "registration_application", call.today, _unit_facts(call, registration)),
        ]
    )
    registration.iban = iban
    _store_contacts(call, registration, contacts)
    attach(call, documents, registration.provider_id, registration_id=registration.id)
    call.record("registration.applied", registration, registration.provider_id)
    return registration


@use_case(Action.SEEK_REGISTRATION)
def update_contacts(call: Call, *, contacts: Sequence[NewContact]) -> Registration:
    registration = live_registration(call, call.organisation_id)
    refuse_if_any(_contact_problems(call, contacts))
    _store_contacts(call, registration, contacts)
    call.record("contacts.updated", registration, registration.provider_id)
    return registration


@use_case(Action.SEEK_REGISTRATION)
def sign_convention(call: Call, *, file: File) -> Registration:
    registration = _applied(call, call.organisation_id)
    refuse_if_any(attachment_problems("file", [file]))
    attach(call, [file], registration.provider_id, registration_id=registration.id)
    registration.convention_signed_at = call.now
    call.record("convention.signed", registration, registration.provider_id)
    return registration


@use_case(Action.REGISTER)
def register_provider(call: Call, *, provider_id: str, market_code: str) -> Registration:
    """Judged by the edition of the day of the application. It also approves the balance responsibility."""
    registration = _applied(call, named_provider(call, provider_id))
    assignment = responsibility.open_assignment(call, registration.provider_id)
    secured = standing(call, registration.provider_id)
    facts: Facts = {
        **_unit_facts(call, registration),
        "convention_signed": registration.convention_signed_at is not None,
        "balance_party_agreed": assignment is not None and assignment.status is AssignmentStatus.ACCEPTED,
        "guarantee_required": secured.guarantee_required,
        "guarantee_held": secured.guarantee_held,
    }
    day = day_of(registration.applied_at)
    problems = _violations(call, "registration_application", day, facts) + _violations(
        call, "registration", day, facts
    )
    with collecting(problems):
        market_code = read_code(market_code, "market_code")
        problems += taken(call, Registration, "market_code", market_code)
    refuse_if_any(problems)

    registration.status, registration.registered_at = RegistrationStatus.REGISTERED, call.now
    registration.market_code = market_code
    call.get(Organisation, registration.provider_id).iban = registration.iban
    if assignment:
        assignment.first_day = call.today
        responsibility.approve(call, assignment)
    ledger.open_sheets(call, registration.provider_id, call.organisation_id)
    call.record("provider.registered", registration, registration.provider_id)
    return registration


@use_case(Action.REGISTER)
def reject(call: Call, *, provider_id: str, reason: str) -> Registration:
    registration = _applied(call, named_provider(call, provider_id))
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    registration.status, registration.reason = RegistrationStatus.REJECTED, reason.strip()
    if assignment := responsibility.open_assignment(call, registration.provider_id):
        responsibility.refuse_assignment.perform(call, assignment_id=assignment.public_id, reason=reason)
    call.record("registration.rejected", registration, registration.provider_id)
    return registration


def named_provider(call: Call, provider_id: str) -> int:
    return party_with_role(call, provider_id, Role.PROVIDER, "provider_id").id


def live_registration(call: Call, provider_id: int) -> Registration:
    registration = latest_registration(call, provider_id)
    if registration is None or registration.status in _CLOSED:
        raise refusal(Code.CONFLICT, msg("The provider has not applied for registration."))
    return registration


def _applied(call: Call, provider_id: int) -> Registration:
    registration = live_registration(call, provider_id)
    if registration.status is not RegistrationStatus.APPLIED:
        raise refusal(Code.CONFLICT, msg("The provider is already registered."))
    return registration


def _unit_facts(call: Call, registration: Registration) -> Facts:
    return {"qualified_unit_count": Decimal(len(qualified_units(call, registration.provider_id, call.today)))}


def _violations(call: Call, occasion: str, day: date, facts: Facts) -> list[Problem]:
    return call.rules.on(day).scope({"day": day, **facts}).violations(occasion)


def _contact_problems(call: Call, contacts: Sequence[NewContact]) -> Iterator[Problem]:
    problems = list(list_problems("contacts", contacts, MOST_CONTACTS)) if contacts else []
    for index, contact in enumerate(contacts[:MOST_CONTACTS]):
        own = list(text_problems("name", contact.name))
        with collecting(own):
            read_email(contact.email)
        if not _PHONE.fullmatch(contact.phone.strip()):
            own.append(
                Problem(
                    Code.INVALID,
                    msg("“{value}” is not a telephone number.", value=quoted(contact.phone)),
                    "phone",
                )
            )
        problems += (problem.under(f"contacts.{index}") for problem in own)
    yield from problems
    counts: Facts = {
        f"{role}_contact_count": Decimal(sum(contact.role is role for contact in contacts))
        for role in ContactRole
    }
    yield from _violations(call, "contacts", call.today, counts)


def _store_contacts(call: Call, registration: Registration, contacts: Sequence[NewContact]) -> None:
    current = select(Contact.id).filter_by(registration_id=registration.id, superseded_at=None)
    supersede(call.session, Contact, call.session.exec(current).all(), call.now)
    call.session.add_all(
        Contact(
            provider_id=registration.provider_id,
            registration_id=registration.id,
            role=contact.role,
            name=contact.name.strip(),
            email=read_email(contact.email),
            phone=contact.phone.strip(),
        )
        for contact in contacts
    )
