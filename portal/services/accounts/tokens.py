"""Checks the bearer tokens of one OpenID Connect issuer."""

import logging
import threading
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, get_args

import httpx
import jwt

from portal.core.errors import Code, Refusal, refusal
from portal.core.i18n import Text, msg
from portal.services.base.settings import Algorithm, Settings
from portal.services.base.webhook_targets import is_protected

# For an issuer whose clock runs ahead. Expiry gets none.
_LEEWAY_SECONDS = 60
_FRESH = timedelta(minutes=5)
_USABLE = timedelta(hours=1)
# Or tokens that name made-up keys would each cost the issuer a request.
_PAUSE = timedelta(seconds=10)
_WAIT_SECONDS = 5
_PATIENCE_SECONDS = 2

# By the key's id, and then by algorithm.
_Keys = dict[str | None, dict[str, jwt.PyJWK]]

_log = logging.getLogger("portal")


class Issuer:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._keys: _Keys = {}
        self._fetched_at: datetime | None = None
        self._asked_at: datetime | None = None
        self._is_failing = False
        self._asking = threading.Lock()

    def subject_of(self, token: str, now: datetime) -> str:
        try:
            header = jwt.get_unverified_header(token.encode(errors="replace"))
            if header.get("alg") not in self._settings.oidc_algorithms:
                raise _refused(msg("This token is signed with an algorithm that is not allowed."))
            claims = jwt.decode(
                token,
                self._key(header.get("kid"), header["alg"], now),
                algorithms=self._settings.oidc_algorithms,
                audience=self._settings.oidc_audience,
                issuer=self._settings.oidc_issuer,
                # PyJWT would judge the times by the system's clock, not the portal's.
                options={
                    "require": ["exp", "sub"],
                    "verify_exp": False,
                    "verify_nbf": False,
                    "verify_iat": False,
                },
            )
        except jwt.InvalidIssuerError:
            raise _refused(msg("This token is from another issuer.")) from None
        except jwt.InvalidAudienceError:
            raise _refused(msg("This token is meant for another audience.")) from None
        except jwt.MissingRequiredClaimError as error:
            raise _refused(msg("This token lacks the claim {claim}.", claim=error.claim)) from None
        except (jwt.PyJWTError, ValueError):
            raise _refused(msg("This token is malformed, or its signature is wrong.")) from None
        _check_times(claims, now)
        return str(claims["sub"])

    def _key(self, key_id: str | None, algorithm: str, now: datetime) -> jwt.PyJWK:
        is_usable = key_id in self._keys and _is_within(_USABLE, self._fetched_at, now)
        is_fresh = is_usable and _is_within(_FRESH, self._fetched_at, now)
        # While one thread asks, the others wait only if that may help, so a slow issuer holds up no bid.
        patience = 0 if is_usable or self._is_failing else _PATIENCE_SECONDS
        if not is_fresh and self._asking.acquire(timeout=patience):
            try:
                self._refresh(now)
            finally:
                self._asking.release()
        if not _is_within(_USABLE, self._fetched_at, now):
            raise refusal(Code.UNAVAILABLE, msg("The issuer's keys cannot be fetched. API keys still work."))
        if (uses := self._keys.get(key_id)) is None:
            raise _refused(msg("This token is signed with a key that its issuer does not publish."))
        if algorithm not in uses:
            raise jwt.InvalidAlgorithmError
        return uses[algorithm]

    def _refresh(self, now: datetime) -> None:
        if _is_within(_PAUSE, self._asked_at, now):
            return
        self._asked_at = now
        try:
            keys = _signing_keys(self._published())
        except (
            httpx.HTTPError,
            httpx.InvalidURL,
            jwt.PyJWTError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
        ) as error:
            _log.warning("The keys of %s could not be fetched: %r", self._settings.oidc_issuer, error)
            self._is_failing = True
            return
        # A token need not name the key if there is only one.
        self._keys = keys | {None: next(iter(keys.values()))} if len(keys) == 1 else keys
        self._fetched_at, self._is_failing = now, False

    def _published(self) -> list[Any]:
        issuer = str(self._settings.oidc_issuer)
        with httpx.Client(timeout=_WAIT_SECONDS, transport=httpx.HTTPTransport()) as http:
            discovery = http.get(f"{issuer.rstrip('/')}/.well-known/openid-configuration")
            described = discovery.raise_for_status().json()
            if described["issuer"] != issuer or not is_protected(described["jwks_uri"]):
                raise ValueError("the configuration names another issuer, or keys that are not behind https")
            return list(http.get(described["jwks_uri"]).raise_for_status().json()["keys"])


def _signing_keys(published: list[Any]) -> _Keys:
    """A key that names no algorithm serves all that suit its type. PyJWT would guess at one."""
    keys: _Keys = {}
    for key in published:
        if isinstance(key, dict) and key.get("use") in (None, "sig"):
            for algorithm in get_args(Algorithm):
                if key.get("alg") in (None, algorithm):
                    with suppress(jwt.PyJWTError):
                        usable = jwt.PyJWK(key, algorithm)
                        keys.setdefault(usable.key_id, {})[algorithm] = usable
    if not keys:
        raise ValueError("none of the keys can check a signature")
    return keys


def _check_times(claims: dict[str, Any], now: datetime) -> None:
    ends, starts = claims["exp"], claims.get("nbf", 0)
    if not (isinstance(ends, int | float) and isinstance(starts, int | float)):
        raise _refused(msg("This token is malformed, or its signature is wrong."))
    if not now.timestamp() < ends:
        raise _refused(msg("This token has expired."))
    if not starts <= now.timestamp() + _LEEWAY_SECONDS:
        raise _refused(msg("This token is not valid yet."))


def _is_within(span: timedelta, moment: datetime | None, now: datetime) -> bool:
    return moment is not None and abs(now - moment) < span


def _refused(message: Text) -> Refusal:
    return refusal(Code.UNAUTHENTICATED, message)
