"""Who is asking and in which language, and how a refusal answers a program."""

import asyncio
import json
from contextlib import suppress

from pydantic import SecretStr
from starlette.requests import HTTPConnection
from starlette.responses import Response

from portal.core.errors import Code, Problem, Refusal, refusal
from portal.core.i18n import Language, msg, negotiate
from portal.schema.base import errors
from portal.services.accounts.keys import authenticate
from portal.services.base.access import Caller
from portal.services.base.running import Portal
from portal.web.cookies import Cookie, Cookies

_STATUSES: dict[str, int] = {
    Code.UNAUTHENTICATED: 401,
    Code.FORBIDDEN: 403,
    Code.NOT_FOUND: 404,
    Code.TOO_LARGE: 413,
    Code.TOO_MANY_REQUESTS: 429,
    Code.INTERNAL: 500,
    Code.UNSUPPORTED: 501,
    Code.UNAVAILABLE: 503,
}


async def bearer_of(portal: Portal, connection: HTTPConnection) -> Caller | None:
    if (header := connection.headers.get("Authorization")) is None:
        return None
    return await holder_of(portal, key_in(header))


def key_in(authorization: str) -> str:
    scheme, _, secret = authorization.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise refusal(Code.UNAUTHENTICATED, msg("Send your API key in the header Authorization: Bearer KEY."))
    return secret.strip()


async def holder_of(portal: Portal, key: str) -> Caller:
    return await asyncio.to_thread(authenticate, portal, SecretStr(key))


def offered_key(connection: HTTPConnection) -> str:
    """That of a program or of a browser, unchecked. Empty if there is none."""
    header = connection.headers.get("Authorization", "").strip().partition(" ")[2].strip()
    return header or Cookies(connection)[Cookie.KEY]


async def holder_if_any(portal: Portal, key: str) -> Caller | None:
    with suppress(Refusal):
        return await holder_of(portal, key)
    return None


def language_of(connection: HTTPConnection) -> Language:
    return negotiate(connection.headers.get("Accept-Language", ""))


def status_of(code: str | None) -> int:
    return _STATUSES.get(code or "", 400)


def refused(problem: Problem, language: Language, status: int | None = None) -> Response:
    headers = {"WWW-Authenticate": "Bearer"} if problem.code == Code.UNAUTHENTICATED else None
    content = json.dumps({"errors": [errors.entry(problem, language)]})
    return Response(content, status or status_of(problem.code), headers, media_type="application/json")
