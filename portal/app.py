"""The HTTP application: /graphql, /downloads, /healthz and the console."""

import asyncio
import json
import re
from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from cross_web import AsyncHTTPRequestAdapter, HTTPException
from pydantic import SecretStr
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route
from starlette.types import Receive, Scope, Send
from strawberry.asgi import GraphQL
from strawberry.http import GraphQLHTTPResponse, GraphQLRequestData
from strawberry.types import ExecutionResult

from portal.core.errors import Code, Problem, Refusal, refusal
from portal.core.i18n import Language, msg, negotiate
from portal.exports.downloads import download, headers_of
from portal.resolvers.root import schema
from portal.schema import errors
from portal.schema.context import Context
from portal.schema.exports import DOWNLOADS
from portal.services.access import Caller, signed_in
from portal.services.keys import authenticate
from portal.services.running import Portal
from portal.web.bodies import limited
from portal.web.cookies import Cookie, Cookies
from portal.web.rates import RateLimit
from portal.web.site import console_routes

# The others wait, so that exports never hold the threads and connections that bids need.
MOST_EXPORTS_AT_ONCE = 2

_STATUSES: dict[str, int] = {
    Code.UNAUTHENTICATED: 401,
    Code.FORBIDDEN: 403,
    Code.NOT_FOUND: 404,
    Code.TOO_LARGE: 413,
    Code.UNSUPPORTED: 501,
}


def create_app(
    portal: Portal, *, with_explorer: bool = False, demo_keys: Mapping[str, str] | None = None
) -> Starlette:
    """The explorer, GraphiQL, loads its scripts from elsewhere, so it is off unless asked for."""

    async def health(request: Request) -> Response:
        is_ready = await asyncio.to_thread(portal.database.is_reachable)
        return JSONResponse({"status": "ok" if is_ready else "unavailable"}, 200 if is_ready else 503)

    downloads = partial(_download, portal, asyncio.Semaphore(MOST_EXPORTS_AT_ONCE))
    return Starlette(
        routes=[
            Route("/graphql", _Endpoint(portal, with_explorer)),
            Route(f"{DOWNLOADS}/{{name}}", downloads),
            Route("/healthz", health),
            *console_routes(portal, demo_keys or {}),
        ],
        middleware=[Middleware(RateLimit, portal=portal)],
    )


class _Endpoint(GraphQL[Context, None]):
    def __init__(self, portal: Portal, with_explorer: bool) -> None:
        super().__init__(schema, graphql_ide="graphiql" if with_explorer else None, subscription_protocols=())
        self._portal = portal

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        language = _language(Request(scope))
        try:
            caller = await _caller(self._portal, Request(scope))
            request = Request(scope, limited(receive, is_signed_in=bool(caller)))
            await request.body()
            # The clock is read once the whole body is in, or a slow upload could outlast a gate.
            response = await self.run(request, Context(self._portal, caller, language, self._portal.clock()))
        except Refusal as refused:
            response = _refused(refused.problems[0], language, _STATUSES.get(refused.problems[0].code, 400))
        except HTTPException as error:
            problem = Problem(Code.INVALID, msg("The request is not valid: {cause}", cause=error.reason))
            response = _refused(problem, language, error.status_code)
        _in_wanted_format(Request(scope), response)
        response.headers.update({"Content-Language": language, "Cache-Control": "no-store"})
        await response(scope, receive, send)

    def decode_json(self, data: str | bytes) -> object:
        try:
            # A JSON number never becomes a float.
            decoded = json.loads(data, parse_float=Decimal, parse_constant=str)
        except (ValueError, ArithmeticError, RecursionError):
            decoded = None
        if not isinstance(decoded, dict):
            raise refusal(Code.INVALID, msg("The request is not a JSON object."))
        return decoded

    async def parse_http_body(self, request: AsyncHTTPRequestAdapter) -> Any:
        parsed = await super().parse_http_body(request)
        if isinstance(parsed, GraphQLRequestData) and not isinstance(parsed.operation_name, str | None):
            raise refusal(Code.INVALID, msg("The request is not valid: {cause}", cause="operationName"))
        return parsed

    def create_response(self, response_data: Any, sub_response: Response) -> Response:
        response = super().create_response(response_data, sub_response)
        return _Unexecuted(response.body) if "data" not in response_data else response

    async def process_result(self, request: Request, result: ExecutionResult) -> GraphQLHTTPResponse:
        # A request that was refused before it ran has no data at all, not null.
        has_run = result.data is not None or any(error.path for error in result.errors or ())
        response: Any = {"data": result.data} if has_run else {}
        if result.errors:
            response["errors"] = errors.formatted(result.errors, _language(request))
        return response  # type: ignore[no-any-return]


class _Unexecuted(Response):
    """Its status is 200 for plain JSON, as older clients expect, and otherwise 400."""

    media_type = "application/json"


def _in_wanted_format(request: Request, response: Response) -> None:
    """As the GraphQL over HTTP specification asks."""
    wishes = re.findall(r"application/(graphql-response\+)?json", request.headers.get("Accept", "").lower())
    if response.media_type == "application/json" and wishes and wishes[0]:
        response.headers["Content-Type"] = "application/graphql-response+json; charset=utf-8"
        response.status_code = 400 if isinstance(response, _Unexecuted) else response.status_code


async def _download(portal: Portal, turns: asyncio.Semaphore, request: Request) -> Response:
    options = request.query_params
    language = Language(options["lang"]) if options.get("lang") in list(Language) else _language(request)
    try:
        # The console links here too, and a download changes nothing, so its cookie will do.
        caller = await _caller(portal, request) or await _holder(portal, Cookies(request)[Cookie.KEY])
        context = Context(portal, signed_in(caller), language, portal.clock())
        async with turns:
            file = await context.read(download, request.path_params["name"], options, language)
        response = Response(file.content, headers=headers_of(file))
    except Refusal as refused:
        response = _refused(refused.problems[0], language, _STATUSES.get(refused.problems[0].code, 400))
    response.headers.update({"Content-Language": language, "Cache-Control": "no-store"})
    return response


async def _caller(portal: Portal, request: Request) -> Caller | None:
    if (header := request.headers.get("Authorization")) is None:
        return None
    scheme, _, secret = header.strip().partition(" ")
    if scheme.lower() != "bearer":
        raise refusal(Code.UNAUTHENTICATED, msg("Send your API key in the header Authorization: Bearer KEY."))
    return await asyncio.to_thread(authenticate, portal, SecretStr(secret.strip()))


async def _holder(portal: Portal, key: str) -> Caller | None:
    return await asyncio.to_thread(authenticate, portal, SecretStr(key)) if key else None


def _language(request: Request) -> Language:
    return negotiate(request.headers.get("Accept-Language", ""))


def _refused(problem: Problem, language: Language, status: int) -> Response:
    headers = {"WWW-Authenticate": "Bearer"} if problem.code == Code.UNAUTHENTICATED else None
    content = json.dumps({"errors": [errors.entry(problem, language)]})
    return Response(content, status, headers, media_type="application/json")
