"""How often a caller may ask. Each process counts by itself, and forgets its counts when it stops."""

import hashlib
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from time import monotonic

from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Receive, Scope, Send

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.operations.health import PROBES
from portal.services.base.running import Portal
from portal.web.callers import holder_if_any, language_of, offered_key, refused


@dataclass(frozen=True)
class Rate:
    each_second: int
    at_once: int


KEY_RATE = Rate(each_second=100, at_once=1000)
VISITOR_RATE = Rate(each_second=20, at_once=200)

_MOST_CALLERS = 50_000
# A balancer's probes come from one address, and must never be turned away.
_FREE = (*PROBES, "/static/")
_POLICY_VIOLATION = 1008


class Allowances:
    """A token bucket for each caller. Those silent the longest are forgotten first."""

    def __init__(self, rate: Rate, clock: Callable[[], float] = monotonic) -> None:
        self.rate, self._clock = rate, clock
        self._left: OrderedDict[str, tuple[float, float]] = OrderedDict()

    def __contains__(self, caller: str) -> bool:
        return caller in self._left

    def wait_for(self, caller: str) -> int:
        """0 if the request is allowed, and now counted; otherwise the seconds until one will be."""
        now, rate = self._clock(), self.rate
        left, then = self._left.pop(caller, (rate.at_once, now))
        left = min(left + (now - then) * rate.each_second, rate.at_once)
        self._left[caller] = (left - 1 if left >= 1 else left, now)
        if len(self._left) > _MOST_CALLERS:
            self._left.popitem(last=False)
        return 0 if left >= 1 else ceil((1 - left) / rate.each_second)


class RateLimit:
    """A key that does not work counts as a visitor at its address."""

    def __init__(self, app: ASGIApp, portal: Portal) -> None:
        self._app, self._portal = app, portal
        self._keys, self._visitors = Allowances(KEY_RATE), Allowances(VISITOR_RATE)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or scope["path"].startswith(_FREE):
            return await self._app(scope, receive, send)
        connection = HTTPConnection(scope)
        allowances, caller = await self._account(connection)
        if not (seconds := allowances.wait_for(caller)):
            return await self._app(scope, receive, send)
        if scope["type"] == "websocket":
            return await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
        message = msg(
            "Too many requests: the limit is {rate} a second. Try again in {seconds} s.",
            rate=allowances.rate.each_second,
            seconds=seconds,
        )
        response = refused(Problem(Code.TOO_MANY_REQUESTS, message), language_of(connection))
        response.headers["Retry-After"] = str(seconds)
        return await response(scope, receive, send)

    async def _account(self, connection: HTTPConnection) -> tuple[Allowances, str]:
        if secret := offered_key(connection):
            digest = hashlib.sha256(secret.encode(errors="replace")).hexdigest()
            if digest in self._keys or await holder_if_any(self._portal, secret):
                return self._keys, digest
        return self._visitors, connection.client.host if connection.client else ""
