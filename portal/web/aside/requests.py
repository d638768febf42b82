"""A request that proves heavy starts again in another process, which has the same routes.

The server keeps its stamp, and its place among the arrivals. Both ends of their talk are here.
"""

import asyncio
import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from functools import cached_property
from multiprocessing.connection import Connection
from typing import cast

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.operations.logs import request_id
from portal.schema.base import errors
from portal.services.base.intake.arrivals import PATIENCE_SECONDS, Arrival, MovesAside
from portal.services.base.running import Portal
from portal.store.base.presence import LAPSE_SECONDS
from portal.web.aside.places import MOST_PROCESSES, Places
from portal.web.aside.processes import Cap, Died, Processes
from portal.web.reception import Received

# Or one caller's slow requests could make every activation give up waiting for them.
LONGEST_HOLD_SECONDS = PATIENCE_SECONDS - 10

_CARRIED = ("type", "method", "scheme", "path", "root_path", "query_string", "headers", "client", "server")

_log = logging.getLogger("portal")


@dataclass(frozen=True)
class _Request:
    """Its chunks follow it one by one, so that the server never copies a whole body."""

    scope: Scope
    id: str | None
    at: datetime
    chunk_count: int


class _Asks(Enum):
    LET_GO = auto()
    MOMENT_TO_JUDGE = auto()


_Answer = list[Message] | Problem


class Aside:
    """The server's end."""

    def __init__(self, app: ASGIApp, portal: Portal, processes: Processes) -> None:
        self._app, self._portal, self._processes = app, portal, processes
        self._places = Places()
        self._threads = ThreadPoolExecutor(MOST_PROCESSES, thread_name_prefix="aside")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        received = Received.of(scope)
        carried = {name: scope[name] for name in _CARRIED if name in scope}
        received.arrival.may_move = True
        try:
            return await self._app(scope, receive, send)
        except MovesAside:
            received.arrival.may_move = False
        answer = await self._answer(carried, received)
        received.arrival.let_go()
        if isinstance(answer, Problem):
            received.problem = answer
            return await received.hand_to(self._app, scope, send)
        for message in answer:
            await send(message)
        return None

    async def _answer(self, scope: Scope, received: Received) -> _Answer:
        loop, address = asyncio.get_running_loop(), (scope.get("client") or [""])[0]
        letting_go = loop.call_later(LONGEST_HOLD_SECONDS, received.arrival.let_go)
        try:
            async with self._places.taken(received.caller, address, received.size) as cap:
                return await loop.run_in_executor(
                    self._threads, copy_context().run, self._talk, scope, received, cap
                )
        except Refusal as refused:
            return refused.problems[0]
        finally:
            letting_go.cancel()

    def _talk(self, scope: Scope, received: Received, cap: Cap) -> _Answer:
        arrival, has_gate, may_have_written = received.arrival, True, False
        try:
            with self._processes.task(cap) as line, ExitStack() as renewals:
                line.send(_Request(scope, request_id.get(), arrival.at, len(received.chunks)))
                for chunk in received.chunks:
                    line.send_bytes(chunk)
                while isinstance(said := line.recv(), _Asks):
                    if said is _Asks.LET_GO:
                        has_gate = False
                        arrival.let_go()
                    else:
                        may_have_written = True
                        if has_gate and not arrival.may_write:
                            arrival = renewals.enter_context(self._received_again())
                        judge = self._portal.arrivals.moment_to_judge
                        line.send(judge(arrival.at) if has_gate else arrival.at)
                return cast(_Answer, said)
        except Died:
            return _stopped(cap, may_have_written)

    @contextmanager
    def _received_again(self) -> Iterator[Arrival]:
        """Once gates have stopped waiting for it, it counts as received now, in its next turns too."""
        with self._portal.arrivals.receiving() as arrival:
            letting_go = threading.Timer(LONGEST_HOLD_SECONDS, arrival.let_go)
            letting_go.start()
            try:
                yield arrival
            finally:
                letting_go.cancel()


def _stopped(cap: Cap, may_have_written: bool) -> Problem:
    if may_have_written:
        message = msg(
            "The request was stopped while it was being stored. Send it again, with the same idempotency key."
        )
        return Problem(Code.UNAVAILABLE, message)
    message = msg(
        "The request was stopped, and nothing has changed. It may use {seconds} s and {megabytes} MB: "
        "send it in smaller parts.",
        seconds=cap.seconds,
        megabytes=cap.megabytes,
    )
    return Problem(Code.TOO_LARGE, message)


class Answerer:
    """The other process's end: the `Work` of answering one request."""

    def __init__(self, app: ASGIApp, portal: Portal) -> None:
        self._app, self._portal = app, portal
        # A connection must not cross a fork.
        portal.database.close()

    @cached_property
    def _runner(self) -> asyncio.Runner:
        return asyncio.Runner()

    def __call__(self, line: Connection) -> None:
        request: _Request = line.recv()
        chunks = [line.recv_bytes() for _ in range(request.chunk_count)]

        def moment_to_judge(received_at: datetime) -> datetime:
            line.send(_Asks.MOMENT_TO_JUDGE)
            # This is a turn to write, which a frozen server must not keep.
            if not line.poll(LAPSE_SECONDS):
                raise SystemExit
            return max(received_at, cast(datetime, line.recv()))

        arrival = _KeptByServer(request.at, lambda: line.send(_Asks.LET_GO))
        with self._portal.arrivals.judged_by(moment_to_judge):
            answer = self._runner.run(self._answer(request, Received(arrival, chunks)))
        line.send(answer)
        # Or idle processes would use up the connections that PostgreSQL allows.
        self._portal.database.close()

    async def _answer(self, request: _Request, received: Received) -> _Answer:
        messages: list[Message] = []

        async def send(message: Message) -> None:
            messages.append(message)

        token = request_id.set(request.id)
        try:
            await received.hand_to(self._app, request.scope, send)
        except Exception as error:
            _log.exception("The request failed")
            return errors.masked(error)
        finally:
            request_id.reset(token)
        return messages


class _KeptByServer(Arrival):
    def __init__(self, at: datetime, tell_server: Callable[[], None]) -> None:
        super().__init__(at, may_write=True)
        self._tell_server = tell_server

    def let_go(self) -> None:
        self._tell_server()
