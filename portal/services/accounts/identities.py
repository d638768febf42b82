"""Which user a token stands for. Only an administrator's link decides: no claim grants anything."""

from sqlmodel import Session, select

from portal.core.errors import Code, Problem, quoted, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.validation import is_storable, text_problems
from portal.services.base.access import Action, Caller
from portal.services.base.calls import Call, use_case
from portal.store.accounts.identities import Identity
from portal.store.accounts.parties import User

# As in OpenID Connect Core, section 2.
_LONGEST_SUBJECT = 255


def holder_of(session: Session, issuer: str, subject: str) -> Caller:
    identity = _linked(session, issuer, subject)
    if identity is None:
        message = msg("No user is linked to the subject “{subject}”.", subject=quoted(subject))
        raise refusal(Code.UNAUTHENTICATED, message)
    user = session.get_one(User, identity.user_id)
    if user.deactivated_at:
        raise refusal(Code.UNAUTHENTICATED, msg("This user has been deactivated."))
    return Caller.of(user)


@use_case(Action.MANAGE_PARTIES)
def link_identity(call: Call, *, user_id: str, subject: str, issuer: str | None) -> Identity:
    if issuer is None:
        raise refusal(Code.UNSUPPORTED, msg("This server has no OpenID Connect issuer."))
    user = call.find(User, user_id, "user_id")
    problems = list(text_problems("subject", subject, _LONGEST_SUBJECT))
    if user.deactivated_at:
        problems.append(Problem(Code.CONFLICT, msg("This user has been deactivated."), "user_id"))
    if _linked(call.session, issuer, subject):
        problems.append(
            Problem(Code.DUPLICATE, msg("“{value}” is already in use.", value=quoted(subject)), "subject")
        )
    refuse_if_any(problems)
    identity = call.add(Identity(user_id=user.id, issuer=issuer, subject=subject, linked_at=call.now))
    call.record("identity.linked", identity, user.organisation_id, user=user.public_id, sub=subject)
    return identity


@use_case(Action.MANAGE_PARTIES)
def unlink_identity(call: Call, *, identity_id: str) -> Identity:
    identity = call.find(Identity, identity_id, "identity_id")
    if identity.unlinked_at is None:
        identity.unlinked_at = call.now
        call.record("identity.unlinked", identity, call.get(User, identity.user_id).organisation_id)
    return identity


def _linked(session: Session, issuer: str, subject: str) -> Identity | None:
    query = select(Identity).filter_by(issuer=issuer, subject=subject, unlinked_at=None)
    return session.exec(query).first() if is_storable(subject) else None
