"""The first thing that happens to a request: its body is read, and it is stamped.

Nothing comes between the last byte and the stamp: no thread, no database and no other request's work.
"""

import asyncio
from dataclasses import dataclass
from typing import cast

from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.services.base.access import Caller
from portal.services.base.intake.arrivals import Arrival
from portal.services.base.running import Portal
from portal.web.callers import holder_if_any, language_of, offered_key, refused

MOST_BODY_MEGABYTES = 64
MOST_ANONYMOUS_BODY_MEGABYTES = 1
MOST_HEADER_KILOBYTES = 32
LONGEST_SOCKET_MESSAGE = 100_000
# About a hundred bids, which take the event loop 10 ms.
LARGEST_LIGHT_BODY = 16_000

_IN_SCOPE = "portal.received"


@dataclass
class Received:
    """A request that is in whole, and so can be answered here or in another process."""

    arrival: Arrival
    chunks: list[bytes]
    address_size: int = 0
    """An address can carry a query and its variables too."""
    problem: Problem | None = None
    """Why it is refused. The route says so, as JSON or as a page."""
    caller: Caller | None = None

    @staticmethod
    def of(scope: Scope) -> "Received":
        return cast(Received, scope[_IN_SCOPE])

    @property
    def size(self) -> int:
        return self.address_size + sum(map(len, self.chunks))

    def admit(self, caller: Caller | None) -> Arrival:
        """A route calls this once it knows the caller, and before it looks at the body."""
        self.caller = caller
        if self.problem:
            raise Refusal(self.problem)
        if caller is None:
            if self.size > MOST_ANONYMOUS_BODY_MEGABYTES * 2**20:
                raise Refusal(_larger_than(MOST_ANONYMOUS_BODY_MEGABYTES))
            self.arrival.let_go()
        if self.size > LARGEST_LIGHT_BODY:
            self.arrival.move_aside()
        return self.arrival

    async def hand_to(self, app: ASGIApp, scope: Scope, send: Send) -> None:
        left = list(reversed(self.chunks)) or [b""]

        async def receive() -> Message:
            if not left:
                # A response that listens for a hang-up asks again and again, until it has been sent.
                await asyncio.Event().wait()
            return {"type": "http.request", "body": left.pop(), "more_body": bool(left)}

        scope[_IN_SCOPE] = self
        await app(scope, receive, send)


class Reception:
    def __init__(self, app: ASGIApp, portal: Portal) -> None:
        self._app, self._portal = app, portal

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        if sum(len(name) + len(value) for name, value in scope["headers"]) > MOST_HEADER_KILOBYTES * 2**10:
            message = msg(
                "The request's headers are larger than {kilobytes} kB.", kilobytes=MOST_HEADER_KILOBYTES
            )
            return await refused(Problem(Code.TOO_LARGE, message), language_of(Request(scope)), 431)(
                scope, receive, send
            )
        request = Request(scope, receive)
        key = offered_key(request)
        chunks, problem = await self._body(request, key)
        # Not before the whole body is in, or a slow upload could outlast a gate.
        with self._portal.arrivals.receiving(may_write=bool(key) and request.method == "POST") as arrival:
            received = Received(arrival, chunks, len(scope["query_string"]), problem)
            return await received.hand_to(self._app, scope, send)

    async def _body(self, request: Request, key: str) -> tuple[list[bytes], Problem | None]:
        """Only a key allows a large body. It is checked beside the reading, which does not wait for it."""
        chunks, size = [], 0
        holder: asyncio.Task[Caller | None] | None = None
        try:
            async for chunk in request.stream():
                chunks.append(chunk)
                size += len(chunk)
                if size > MOST_ANONYMOUS_BODY_MEGABYTES * 2**20:
                    holder = holder or asyncio.create_task(holder_if_any(self._portal, key))
                    if not key or (holder.done() and not holder.result()):
                        return [], _larger_than(MOST_ANONYMOUS_BODY_MEGABYTES)
                    if size > MOST_BODY_MEGABYTES * 2**20:
                        return [], _larger_than(MOST_BODY_MEGABYTES)
        finally:
            if holder:
                holder.cancel()
        return chunks, None


def _larger_than(megabytes: int) -> Problem:
    return Problem(Code.TOO_LARGE, msg("The request is larger than {megabytes} MB.", megabytes=megabytes))
