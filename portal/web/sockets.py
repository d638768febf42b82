"""Subscriptions over a WebSocket. Strawberry speaks the protocol; this adds sign-in and our errors."""

import asyncio
import json
import logging
from collections.abc import Mapping, Sequence
from contextlib import aclosing, suppress
from datetime import timedelta
from typing import Any

from graphql import GraphQLError
from pydantic import SecretStr
from starlette.websockets import WebSocket, WebSocketDisconnect
from strawberry.asgi import ASGIWebSocketAdapter, GraphQL
from strawberry.http.exceptions import WebSocketDisconnected
from strawberry.subscriptions import GRAPHQL_TRANSPORT_WS_PROTOCOL
from strawberry.subscriptions.protocols.graphql_transport_ws.handlers import BaseGraphQLTransportWSHandler, Operation

from portal.core.errors import Code, Refusal, refusal
from portal.core.i18n import Language, msg, negotiate
from portal.resolvers.root import schema
from portal.schema import errors
from portal.schema.live import LiveContext
from portal.services.access import Caller
from portal.services.keys import authenticate
from portal.services.running import Portal

MOST_SUBSCRIPTIONS = 10
LONGEST_MESSAGE = 100_000
SIGN_IN_WITHIN = timedelta(seconds=10)

_BAD_REQUEST, _FORBIDDEN, _BAD_PROTOCOL, _TRY_LATER = 4400, 4403, 4406, 1013
_LONGEST_REASON = 123
_PARTS = {"query": str, "variables": dict | None, "operationName": str | None}

_log = logging.getLogger("portal")


async def serve_socket(portal: Portal, socket: WebSocket) -> None:
    if GRAPHQL_TRANSPORT_WS_PROTOCOL not in socket.scope.get("subprotocols", ()):
        await socket.accept()
        await socket.close(_BAD_PROTOCOL, f"Use the subprotocol {GRAPHQL_TRANSPORT_WS_PROTOCOL}")
        return
    await socket.accept(GRAPHQL_TRANSPORT_WS_PROTOCOL)
    await _Connection(portal, socket).handle()


class _View(GraphQL[None, None]):
    def decode_json(self, data: str | bytes) -> object:
        """Null for what cannot be a message."""
        with suppress(ValueError, RecursionError):
            return json.loads(data) if len(data) <= LONGEST_MESSAGE else None
        return None


class _Connection(BaseGraphQLTransportWSHandler[None, None]):
    """No cookie counts here, so another site's page gains nothing by connecting."""

    def __init__(self, portal: Portal, socket: WebSocket) -> None:
        view = _View(schema)
        super().__init__(view, ASGIWebSocketAdapter(view, socket, socket), None, None, schema, SIGN_IN_WITHIN, MOST_SUBSCRIPTIONS)
        self._portal, self._headers = portal, dict(socket.headers)
        self._caller: Caller | None = None
        self._secret: SecretStr | None = None

    @property
    def _language(self) -> Language:
        return negotiate(self._headers.get("accept-language", ""))

    async def handle_message(self, message: Any) -> None:
        if _is_well_formed(message):
            await super().handle_message(message)
        else:
            await self._close(_BAD_REQUEST, "The message is malformed or too long")

    async def handle_connection_init(self, message: Any) -> None:
        """A browser cannot set headers on a WebSocket, so the payload can hold them too."""
        payload = message.get("payload") or {}
        if not self.connection_init_received:
            self._headers |= {name.lower(): str(value) for name, value in payload.items()}
            try:
                await self._sign_in()
            except Refusal as refused:
                problem = refused.problems[0]
                code = _FORBIDDEN if problem.code == Code.UNAUTHENTICATED else _TRY_LATER
                await self._close(code, problem.render(self._language))
                return
        await super().handle_connection_init({**message, "payload": payload})

    async def run_operation(self, operation: Operation[None, None]) -> None:
        # The client may leave at any moment.
        with suppress(WebSocketDisconnected):
            found = errors.formatted(await self._stream(operation), self._language)
            await _send(operation, "error", found)
            if ended := [each for each in found if each["extensions"]["code"] == Code.UNAUTHENTICATED and self._secret]:
                await self._close(_FORBIDDEN, ended[0]["message"])

    async def _stream(self, operation: Operation[None, None]) -> Sequence[GraphQLError]:
        """Sends items until something ends the subscription, and returns that."""
        context = LiveContext(self._portal, self._caller, self._language, self._portal.clock(), secret=self._secret)
        try:
            results = await schema.subscribe(operation.query, operation.variables, context, None, operation.operation_name)
            async with aclosing(results):
                async for result in results:
                    if result.data is None:
                        return result.errors or ()
                    faults = {"errors": errors.formatted(result.errors, self._language)} if result.errors else {}
                    await _send(operation, "next", {"data": result.data, **faults})
        except GraphQLError as error:
            return [error]
        except WebSocketDisconnected:
            raise
        except Exception as error:
            _log.exception("A subscription failed")
            return [GraphQLError("", original_error=error)]
        return ()

    async def _sign_in(self) -> None:
        if (header := self._headers.get("authorization")) is not None:
            self._secret = bearer_secret(header)
            self._caller = await asyncio.to_thread(authenticate, self._portal, self._secret)

    async def _close(self, code: int, reason: str) -> None:
        short = reason.encode(errors="replace")[:_LONGEST_REASON].decode(errors="ignore")
        # Another subscription may have closed it first.
        with suppress(RuntimeError, WebSocketDisconnect):
            await self.websocket.close(code, short)


def bearer_secret(header: str) -> SecretStr:
    scheme, _, secret = header.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise refusal(Code.UNAUTHENTICATED, msg("Send your API key in the header Authorization: Bearer KEY."))
    return SecretStr(secret.strip())


async def _send(operation: Operation[None, None], kind: str, payload: object) -> None:
    message: Any = {"id": operation.id, "type": kind, "payload": payload}
    try:
        await operation.send_operation_message(message)
    except RuntimeError as closed:
        raise WebSocketDisconnected from closed


def _is_well_formed(message: object) -> bool:
    match message:
        case {"type": "subscribe", "id": str(), "payload": Mapping() as payload}:
            return all(isinstance(payload.get(name), kind) for name, kind in _PARTS.items())  # type: ignore[arg-type]
        case {"type": "complete", "id": str()} | {"type": "ping" | "pong"}:
            return True
        case {"type": "connection_init"}:
            return isinstance(message.get("payload"), dict | None)
    return False
