"""The one organisation that runs the market."""

from sqlmodel import select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.market.base.terms import Role
from portal.services.base.calls import Call
from portal.store.accounts.parties import Organisation


def the_tso(call: Call) -> Organisation | None:
    return call.session.exec(select(Organisation).filter_by(roles=(Role.TSO,))).first()


def tso_id(call: Call) -> int:
    if (tso := the_tso(call)) is None:
        raise refusal(Code.CONFLICT, msg("The market has no TSO yet."))
    return tso.id
