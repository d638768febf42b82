"""The TSO enters a qualified provider in the register of the balancing market."""

from datetime import date

from sqlmodel import select

from portal.core.errors import Code, Problem, collecting, refuse_if_any
from portal.core.i18n import msg
from portal.market.terms import Role
from portal.services import ledger
from portal.services.access import Action
from portal.services.calls import Call, use_case
from portal.services.identifiers import read_code
from portal.services.parties import party_with_role, taken
from portal.store.parties import Organisation
from portal.store.prequalification import Qualification
from portal.store.registration import Registration


@use_case(Action.REGISTER)
def register_provider(
    call: Call, *, provider_id: str, market_code: str, balance_party_id: str | None = None
) -> Registration:
    """With no other party named, the provider answers for its own balance."""
    provider = call.get(Organisation, party_with_role(call, provider_id, Role.PROVIDER, "provider_id").id)
    problems = []
    if is_registered(call, provider.id):
        problems.append(Problem(Code.CONFLICT, msg("The provider is already registered."), "provider_id"))
    if not call.session.exec(select(Qualification).filter_by(provider_id=provider.id)).first():
        problems.append(Problem(Code.CONFLICT, msg("The provider has no qualified unit yet."), "provider_id"))
    if provider.iban is None:
        problems.append(Problem(Code.CONFLICT, msg("The provider has no bank account yet."), "provider_id"))
    with collecting(problems):
        market_code = read_code(market_code, "market_code")
        problems += taken(call, Registration, "market_code", market_code)
    with collecting(problems):
        responsible = provider_id if balance_party_id is None else balance_party_id
        balance_party = party_with_role(call, responsible, Role.BALANCE_RESPONSIBLE_PARTY, "balance_party_id")
    refuse_if_any(problems)
    registration = call.add(
        Registration(
            provider_id=provider.id,
            balance_party_id=balance_party.id,
            market_code=market_code,
            registered_at=call.now,
        )
    )
    ledger.open_sheets(call, provider.id, call.organisation_id)
    call.record("provider.registered", registration, provider.id)
    return registration


def is_registered(call: Call, provider_id: int, day: date | None = None) -> bool:
    return call.session.exec(select(Registration).filter_by(provider_id=provider_id)).first() is not None
