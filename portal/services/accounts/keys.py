"""API keys. Only a digest is stored, so a key is shown once."""

import hashlib
import secrets
from datetime import datetime, timedelta
from decimal import Decimal

from pydantic import SecretStr
from sqlalchemy import bindparam
from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.validation import text_problems
from portal.market.base.terms import Role
from portal.services.accounts.identities import holder_of
from portal.services.accounts.parties import create_user
from portal.services.accounts.tokens import Issuer
from portal.services.base.access import Action, Caller
from portal.services.base.calls import Call, use_case
from portal.services.base.identifiers import read_email
from portal.services.base.running import Portal
from portal.store.accounts.parties import ApiKey, User

USUAL_LIFE = timedelta(days=365)
LONGEST_LIFE = timedelta(days=731)
_PREFIX = "bmp_"
_HINT_LENGTH = 4
# Built once, because every request runs it.
_KEY_AND_USER = select(ApiKey, User).join(User).where(col(ApiKey.digest) == bindparam("digest"))


def new_secret() -> SecretStr:
    return SecretStr(_PREFIX + secrets.token_hex(24))


def digest_of(secret: SecretStr) -> str:
    # A secret is random and long, so a fast hash gives nothing away.
    return hashlib.sha256(secret.get_secret_value().encode(errors="replace")).hexdigest()


def authenticate(portal: Portal, secret: SecretStr) -> Caller:
    """By an API key or, where an issuer is set, by one of its tokens, which have three parts."""
    if (issuer := portal.settings.oidc_issuer) and secret.get_secret_value().count(".") == 2:
        subject = portal.configured(Issuer).subject_of(secret.get_secret_value(), portal.clock())
        with portal.database.reading() as session:
            return holder_of(session, issuer, subject)
    with portal.database.reading() as session:
        found = session.exec(_KEY_AND_USER, params={"digest": digest_of(secret)}).first()
    if found is None:
        raise refusal(Code.UNAUTHENTICATED, msg("This API key is not known."))
    key, user = found
    if key.revoked_at or user.deactivated_at:
        raise refusal(Code.UNAUTHENTICATED, msg("This API key has been revoked."))
    if portal.clock() >= key.expires_at:
        raise refusal(Code.UNAUTHENTICATED, msg("This API key expired on {moment}.", moment=key.expires_at))
    return Caller.of(user)


@use_case(Action.CREATE_KEY)
def create_key(
    call: Call,
    *,
    name: str,
    secret: SecretStr,
    user_id: str | None = None,
    expires_at: datetime | None = None,
) -> ApiKey:
    """For oneself or, as an administrator, for anyone."""
    user = call.find(User, User.public_id_of(call.user_id) if user_id is None else user_id, "user_id")
    if user.id != call.caller.user_id and Role.ADMINISTRATOR not in call.caller.roles:
        raise refusal(
            Code.FORBIDDEN, msg("Only an administrator can make a key for another user."), "user_id"
        )
    expires_at = expires_at or call.now + USUAL_LIFE
    problems = list(text_problems("name", name))
    if user.deactivated_at:
        problems.append(Problem(Code.CONFLICT, msg("This user has been deactivated."), "user_id"))
    if not call.now < expires_at <= call.now + LONGEST_LIFE:
        message = msg("A key must expire in the future, within {days} days.", days=Decimal(LONGEST_LIFE.days))
        problems.append(Problem(Code.INVALID, message, "expires_at"))
    refuse_if_any(problems)
    key = call.add(
        ApiKey(
            user_id=user.id,
            name=name.strip(),
            digest=digest_of(secret),
            hint=secret.get_secret_value()[-_HINT_LENGTH:],
            created_at=call.now,
            expires_at=expires_at,
        )
    )
    call.record("key.created", key, user.organisation_id, user=user.public_id)
    return key


@use_case(Action.REVOKE_KEY)
def revoke_key(call: Call, *, api_key_id: str) -> ApiKey:
    key = call.find(ApiKey, api_key_id, "api_key_id")
    if call.caller.read_only and key.user_id != call.caller.user_id:
        raise refusal(Code.FORBIDDEN, msg("You can read, but not make changes."))
    if key.revoked_at is None:
        key.revoked_at = call.now
        call.record("key.revoked", key, call.get(User, key.user_id).organisation_id)
    return key


@use_case(Action.MANAGE_PARTIES)
def create_administrator(call: Call, *, name: str, email: str, secret: SecretStr) -> ApiKey:
    """An administrator and a key. For one who exists already, only a new key."""
    known = select(User).filter_by(email=read_email(email), roles=(Role.ADMINISTRATOR,))
    user = call.session.exec(known).first() or create_user.perform(
        call, name=name, email=email, roles=[Role.ADMINISTRATOR]
    )
    return create_key.perform(call, name=name, secret=secret, user_id=user.public_id)
