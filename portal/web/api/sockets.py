"""Subscriptions over a WebSocket. Strawberry speaks the protocol; this adds sign-in, limits and errors."""

import json
import logging
from collections.abc import Mapping, Sequence
from contextlib import aclosing, suppress
from datetime import timedelta
from typing import Any

from graphql import GraphQLError
from pydantic import SecretStr
from starlette.types import Receive, Scope, Send
from starlette.websockets import WebSocket, WebSocketDisconnect
from strawberry.asgi import ASGIWebSocketAdapter, GraphQL
from strawberry.http.exceptions import WebSocketDisconnected
from strawberry.subscriptions import GRAPHQL_TRANSPORT_WS_PROTOCOL as PROTOCOL
from strawberry.subscriptions.protocols.graphql_transport_ws.handlers import (
    BaseGraphQLTransportWSHandler,
    Operation,
)

from portal.core.errors import Code, Problem, Refusal, refusal
from portal.core.i18n import Language, msg, negotiate
from portal.resolvers.root import schema
from portal.schema.base import errors
from portal.schema.events.live import Heartbeat, LiveContext
from portal.services.base.running import Portal
from portal.web.callers import holder_of, key_in
from portal.web.rate_limits import Allowances, Rate

MOST_SOCKETS = 20
MOST_SUBSCRIPTIONS = 10
MESSAGE_RATE = Rate(each_second=5, at_once=100)
SIGN_IN_WITHIN = timedelta(seconds=10)

_BAD_PROTOCOL, _TRY_LATER = 4406, 1013
_CLOSINGS: dict[str, int] = {Code.INVALID: 4400, Code.UNAUTHENTICATED: 4403, Code.TOO_MANY_REQUESTS: 4429}
_LONGEST_REASON = 123

_log = logging.getLogger("portal")


class Sockets(GraphQL[None, None]):
    """No cookie counts here, so another site's page gains nothing by connecting."""

    def __init__(self, portal: Portal) -> None:
        super().__init__(schema)
        self.portal, self.heartbeat = portal, Heartbeat(portal.pulse)
        self.users: dict[_Connection, int | None] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        socket = WebSocket(scope, receive, send)
        if PROTOCOL not in scope.get("subprotocols", ()):
            await socket.accept()
            return await socket.close(_BAD_PROTOCOL, f"Use the subprotocol {PROTOCOL}")
        await socket.accept(PROTOCOL)
        connection = _Connection(self, socket)
        try:
            return await connection.handle()
        finally:
            self.users.pop(connection, None)

    def decode_json(self, data: str | bytes) -> object:
        with suppress(ValueError, RecursionError):
            return json.loads(data)
        return None


class _Connection(BaseGraphQLTransportWSHandler[None, None]):
    def __init__(self, sockets: Sockets, socket: WebSocket) -> None:
        adapter = ASGIWebSocketAdapter(sockets, socket, socket)
        super().__init__(sockets, adapter, None, None, schema, SIGN_IN_WITHIN)
        self._sockets, self._headers = sockets, dict(socket.headers)
        self._allowances = Allowances(MESSAGE_RATE)

    @property
    def _language(self) -> Language:
        return negotiate(self._headers.get("accept-language", ""))

    @property
    def _key(self) -> str:
        return key_in(self._headers.get("authorization", ""))

    async def handle_message(self, message: Any) -> None:
        try:
            if self._allowances.wait_for("this socket"):
                too_many = msg(
                    "Too many messages: the limit is {rate} a second.", rate=MESSAGE_RATE.each_second
                )
                raise refusal(Code.TOO_MANY_REQUESTS, too_many)
            if not _is_well_formed(message):
                raise refusal(Code.INVALID, msg("This is not a message of {protocol}.", protocol=PROTOCOL))
            await super().handle_message(message)
        except Refusal as refused:
            await self._close(refused.problems[0].code, refused.problems[0].render(self._language))
        except WebSocketDisconnected:
            raise
        except Exception as error:
            _log.exception("A socket failed")
            await self._close(Code.INTERNAL, errors.masked(error).render(self._language))

    async def handle_connection_init(self, message: Any) -> None:
        payload, users = message.get("payload") or {}, self._sockets.users
        if not self.connection_init_received:
            # A browser cannot set headers on a WebSocket, so the payload can hold them too.
            self._headers |= {name.lower(): str(value) for name, value in payload.items()}
            user_id = (await holder_of(self._sockets.portal, self._key)).user_id
            if list(users.values()).count(user_id) >= MOST_SOCKETS:
                too_many = msg("You have as many sockets open as you may: {limit}.", limit=MOST_SOCKETS)
                raise refusal(Code.TOO_MANY_REQUESTS, too_many)
            users[self] = user_id
            _log.info("A socket was opened", extra={"facts": {"user": user_id}})
        await super().handle_connection_init({"type": "connection_init", "payload": payload})

    async def handle_subscribe(self, message: Any) -> None:
        if len(self.operations) < MOST_SUBSCRIPTIONS or message["id"] in self.operations:
            return await super().handle_subscribe(message)
        too_many = msg("This socket has as many subscriptions as it may: {limit}.", limit=MOST_SUBSCRIPTIONS)
        entry: Any = errors.entry(Problem(Code.TOO_LARGE, too_many), self._language)
        return await self.send_message({"id": message["id"], "type": "error", "payload": [entry]})

    async def run_operation(self, operation: Operation[None, None]) -> None:
        # The client may leave at any moment.
        with suppress(WebSocketDisconnected):
            entries = errors.formatted(await self._stream(operation), self._language)
            await _send(operation, "error", entries)
            for entry in entries:
                if entry["extensions"]["code"] == Code.UNAUTHENTICATED:
                    await self._close(Code.UNAUTHENTICATED, entry["message"])

    async def _stream(self, operation: Operation[None, None]) -> Sequence[GraphQLError]:
        """Sends items until something ends the subscription, and returns that."""
        portal, heartbeat = self._sockets.portal, self._sockets.heartbeat
        context = LiveContext(
            portal, None, self._language, portal.clock(), secret=SecretStr(self._key), heartbeat=heartbeat
        )
        try:
            results: Any = await schema.stream(
                operation.query, operation.variables, context, None, operation.operation_name
            )
            async with aclosing(results):
                async for result in results:
                    if result.data is None:
                        return result.errors or ()
                    faults = (
                        {"errors": errors.formatted(result.errors, self._language)} if result.errors else {}
                    )
                    await _send(operation, "next", {"data": result.data, **faults})
        except GraphQLError as error:
            return [error]
        except WebSocketDisconnected:
            raise
        except Exception as error:
            _log.exception("A subscription failed")
            return [GraphQLError("", original_error=error)]
        return ()

    async def _close(self, code: str, reason: str) -> None:
        short = reason.encode(errors="replace")[:_LONGEST_REASON].decode(errors="ignore")
        # Another subscription may have closed it first.
        with suppress(RuntimeError, WebSocketDisconnect):
            await self.websocket.close(_CLOSINGS.get(code, _TRY_LATER), short)


async def _send(operation: Operation[None, None], kind: str, payload: object) -> None:
    message: Any = {"id": operation.id, "type": kind, "payload": payload}
    try:
        await operation.send_operation_message(message)
    except RuntimeError as closed:
        raise WebSocketDisconnected from closed


def _is_well_formed(message: object) -> bool:
    match message:
        case {"type": "subscribe", "id": str(), "payload": {"query": str(query)} as payload}:
            variables, name = payload.get("variables"), payload.get("operationName")
            return bool(query) and isinstance(variables, Mapping | None) and isinstance(name, str | None)
        case {"type": "complete", "id": str()} | {"type": "ping" | "pong"}:
            return True
        case {"type": "connection_init", **rest}:
            return isinstance(rest.get("payload"), Mapping | None)
    return False
