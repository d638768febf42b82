"""GraphQL over HTTP."""

import json
import re
from decimal import Decimal
from typing import Any

from cross_web import AsyncHTTPRequestAdapter, HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import Receive, Scope, Send
from strawberry.asgi import GraphQL
from strawberry.http import GraphQLHTTPResponse, GraphQLRequestData
from strawberry.types import ExecutionResult

from portal.core.errors import Code, Problem, Refusal, refusal
from portal.core.i18n import msg
from portal.resolvers.root import schema
from portal.schema.base import errors
from portal.schema.base.context import Context
from portal.services.base.running import Portal
from portal.web.callers import bearer_of, language_of, refused
from portal.web.reception import Received


class Endpoint(GraphQL[Context, None]):
    def __init__(self, portal: Portal, with_explorer: bool) -> None:
        super().__init__(schema, graphql_ide="graphiql" if with_explorer else None, subscription_protocols=())
        self._portal = portal

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope, receive)
        language = language_of(request)
        try:
            caller = await bearer_of(self._portal, request)
            arrival = Received.of(scope).admit(caller)
            response = await self.run(request, Context(self._portal, caller, language, arrival.at, arrival))
        except Refusal as error:
            response = refused(error.problems[0], language)
        except HTTPException as error:
            problem = Problem(Code.INVALID, msg("The request is not valid: {cause}", cause=error.reason))
            response = refused(problem, language, error.status_code)
        _in_wanted_format(request, response)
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
            response["errors"] = errors.formatted(result.errors, language_of(request))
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
