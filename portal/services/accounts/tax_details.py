"""An organisation's postal address and VAT id, which it or an administrator states."""

from collections.abc import Iterator

from sqlmodel import Session, col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.market.base.terms import Role
from portal.market.billing.addresses import COUNTRY, Address, read_address
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.identifiers import read_cui
from portal.store.accounts.parties import Organisation
from portal.store.accounts.tax_details import TaxDetails
from portal.store.base.events import Event


@use_case(Action.STATE_TAX_DETAILS)
def set_tax_details(
    call: Call,
    *,
    address: Address,
    vat_id: str | None = None,
    vat_registered: bool = True,
    organisation_id: str | None = None,
) -> Organisation:
    organisation = _whose(call, organisation_id)
    problems: list[Problem] = []
    with collecting(problems, under="address"):
        address = read_address(address)
    with collecting(problems):
        vat_id = _read_vat_id(organisation, vat_id, vat_registered)
    refuse_if_any(problems)
    current = current_tax_details(call, organisation.id)
    if current is None or (current.address, current.vat_id) != (address, vat_id):
        details = call.add(
            TaxDetails(organisation_id=organisation.id, vat_id=vat_id, stated_at=call.now, **vars(address))
        )
        call.record("tax_details.stated", details, organisation.id, **_as_recorded(details))
    return organisation


def current_tax_details(call: Call, organisation_id: int) -> TaxDetails | None:
    query = select(TaxDetails).filter_by(organisation_id=organisation_id)
    return call.session.exec(query.order_by(col(TaxDetails.id).desc())).first()


def unlike_their_events(session: Session) -> Iterator[str]:
    """Their events are in the hash chain, and so vouch for these rows."""
    events = session.exec(select(Event).filter_by(kind="tax_details.stated"))
    recorded = {each.subject: (each.organisation_id, each.details) for each in events}
    stored = {
        each.public_id: (each.organisation_id, _as_recorded(each))
        for each in session.exec(select(TaxDetails))
    }
    return (name for name in recorded | stored if recorded.get(name) != stored.get(name))


def _as_recorded(details: TaxDetails) -> dict[str, str]:
    values = vars(details.address) | {"vat_id": details.vat_id, "country": details.country}
    return {name: value for name, value in values.items() if value}


def _whose(call: Call, organisation_id: str | None) -> Organisation:
    if organisation_id is None:
        if call.caller.organisation_id is None:
            raise refusal(Code.INVALID, msg("This cannot be empty."), "organisation_id")
        return call.get(Organisation, call.organisation_id)
    organisation = call.find(Organisation, organisation_id, "organisation_id")
    if organisation.id != call.caller.organisation_id and Role.ADMINISTRATOR not in call.caller.roles:
        message = msg("Only the organisation itself or an administrator can state these details.")
        raise refusal(Code.FORBIDDEN, message, "organisation_id")
    return organisation


def _read_vat_id(organisation: Organisation, text: str | None, registered: bool) -> str | None:
    """The tax authority delivers an invoice by this id, so another company's must not get through."""
    if registered != (text is not None):
        message = msg("Either give the VAT id, or say that the organisation is not registered for VAT.")
        raise refusal(Code.INVALID, message, "vat_id")
    if text is None:
        return None
    own = COUNTRY + organisation.cui
    if read_cui(text, "vat_id") != organisation.cui:
        message = msg("A VAT id is RO and the organisation's own tax number: {expected}.", expected=own)
        raise refusal(Code.INVALID, message, "vat_id")
    return own
