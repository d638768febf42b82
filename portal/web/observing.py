"""Gives each request an id, a line in the log and a place in the metrics."""

import logging
import re
from time import perf_counter
from uuid import uuid4

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from portal.operations.health import PROBES
from portal.operations.logs import request_id
from portal.operations.metrics import REQUESTS, SECONDS
from portal.schema.base import errors
from portal.web.callers import language_of, refused

HEADER = "X-Request-Id"
# The forms that proxies make. Anything else could be a key, sent by mistake.
_PROXYS_ID = re.compile(r"[0-9a-fA-F-]{16,36}")
# As nginx reports it.
_CLIENT_LEFT = 499

_log = logging.getLogger("portal")


class Observed:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        given = Headers(scope=scope).get(HEADER, "")
        own_id = given if _PROXYS_ID.fullmatch(given) else uuid4().hex
        token, began, status = request_id.set(own_id), perf_counter(), 0

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message)[HEADER] = own_id
            await send(message)

        try:
            await self._app(scope, receive, send_with_id)
        except ClientDisconnect:
            status = _CLIENT_LEFT
        except Exception as error:
            _log.exception("The request failed")
            if not status:
                failure = refused(errors.masked(error), language_of(HTTPConnection(scope)))
                await failure(scope, receive, send_with_id)
        finally:
            _record(scope, status, perf_counter() - began)
            request_id.reset(token)


def _record(scope: Scope, status: int, seconds: float) -> None:
    # The route's pattern, since a path and its query are the caller's own text.
    route = getattr(scope.get("route"), "path", "other")
    REQUESTS.labels(route, status).inc()
    SECONDS.labels(route).observe(seconds)
    facts = {"method": scope["method"], "route": route, "status": status, "ms": round(seconds * 1000)}
    _log.log(logging.DEBUG if route in PROBES else logging.INFO, "Answered", extra={"facts": facts})
