"""One request to the console: who asks, what they sent, and the ways to answer."""

import asyncio
import base64
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any
from urllib.parse import quote, urlencode

from graphql import get_named_type
from pydantic import SecretStr
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from portal.core.errors import Code
from portal.core.i18n import Language, Text, msg
from portal.core.intervals import day_of, format_instant
from portal.resolvers.root import schema
from portal.schema.base import errors
from portal.schema.base.context import Context
from portal.services.accounts.keys import authenticate
from portal.web.console import feedback
from portal.web.console.forms import Data, Fault, Form
from portal.web.console.inputs import Reader
from portal.web.console.navigation import DRAFTERS
from portal.web.console.rendering import render
from portal.web.cookies import Cookie, Cookies

ERRORS = "errors { code field message rule citation line }"
PAGE = "totalCount pageInfo { hasNextPage endCursor }"
"""What the `pager` macro needs of a connection."""
FILE = "name mediaType base64"
NOT_HERE = Fault(msg("There is nothing at this address, or it is not yours."), code=Code.NOT_FOUND)

_VIEWER = "{ viewer { id name roles readOnly organisation { id name } } }"
_OF_THE_PAGE = (Code.UNAUTHENTICATED, Code.INTERNAL)


class Refused(Exception):
    """The page cannot be shown."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__()
        self.faults = faults


def found(value: Data | None) -> Data:
    """Another party's object is null in the API, like one that does not exist."""
    if value is None:
        raise Refused(NOT_HERE)
    return value


@dataclass
class Visit:
    request: Request
    cookies: Cookies
    context: Context
    demo_keys: Mapping[str, str]
    sent: Form = field(default_factory=Form)
    """The body of a POST, or else the address's query."""
    viewer: Data | None = None
    understood: list[feedback.Line] = field(default_factory=list)
    """What the API said of the files that this request sent, and its warnings."""

    @property
    def language(self) -> Language:
        return self.context.language

    @property
    def now(self) -> datetime:
        return self.context.now

    @property
    def instant(self) -> str:
        """Now, as the API writes a moment. To the minute, such texts sort as their moments do."""
        return format_instant(self.now.replace(second=0, microsecond=0))

    @property
    def today(self) -> date:
        return day_of(self.now)

    @property
    def organisation_id(self) -> str | None:
        return self.viewer["organisation"]["id"] if self.viewer and self.viewer["organisation"] else None

    @property
    def reader(self) -> Reader:
        return Reader(self.sent, self.language)

    def param(self, name: str) -> str | None:
        return self.request.query_params.get(name) or None

    def day(self, name: str) -> date | None:
        """A day in the address. One that cannot be read is a fault of the form."""
        asked = Form.of(self.request.query_params.multi_items())
        day = Reader(asked, self.language).scalar("Date", name)
        self.sent.faults += asked.faults
        return date.fromisoformat(str(day)) if day else None

    def here(self, **changes: object) -> str:
        """This page's address, with some parameters changed. None removes one."""
        params = {**self.request.query_params, "lang": None, **changes}
        query = urlencode({name: value for name, value in params.items() if value is not None})
        return "/" + quote(self.request.scope["path"].lstrip("/")) + (f"?{query}" if query else "")

    def form(self, name: str) -> Form:
        """The form of this name: as it was sent, or blank."""
        return self.sent if self.sent.name == name else Form(name)

    def posts(self, *names: str) -> bool:
        return self.request.method == "POST" and self.sent.name in names

    def has_role(self, *roles: str) -> bool:
        return bool(self.viewer and set(roles) & set(self.viewer["roles"]))

    def may_act_as(self, *roles: str) -> bool:
        """Whether a form is worth showing. The API alone decides whether it is allowed."""
        return self.has_role(*roles) and not (self.viewer or {})["readOnly"]

    @property
    def is_offered_drafting(self) -> bool:
        """A visitor with no key is too, and is then asked to sign in."""
        return self.viewer is None or self.may_act_as(*DRAFTERS)

    def require_role(self, *roles: str) -> None:
        """For a page that the API would answer, but that is of no use to others."""
        if not self.has_role(*roles):
            code = Code.FORBIDDEN if self.viewer else Code.UNAUTHENTICATED
            raise Refused(Fault(msg("Your role does not allow this."), code=code))

    def is_own(self, party: Data) -> bool:
        return bool(party["id"] == self.organisation_id)

    async def with_key(self, key: str) -> "Visit":
        """The same visit, made by the key's holder. Raises a `Refusal` if the key does not work."""
        portal = self.context.portal
        caller = await asyncio.to_thread(authenticate, portal, SecretStr(key))
        visit = replace(self, context=Context(portal, caller, self.language, self.now))
        visit.viewer = (await visit.query(_VIEWER))["viewer"]
        return visit

    async def query(self, document: str, /, **variables: object) -> Data:
        """If the API refuses, so does the page."""
        result = await schema.execute(document, variables, self.context)
        if result.errors:
            entries = errors.formatted(result.errors, self.language)
            raise Refused(*(Fault.of(entry | entry["extensions"]) for entry in entries))
        return result.data or {}

    async def attempt(self, document: str, /, **variables: object) -> Data | None:
        """For what a form asks. If the API refuses, the form gets the faults."""
        if self.sent.faults:
            return None
        try:
            return await self.query(document, **variables)
        except Refused as refused:
            self._blame_form(refused.faults)
            return None

    async def optional(self, document: str, /, **variables: object) -> Data | None:
        """For what a page can do without. None if the API refuses."""
        try:
            return await self.query(document, **variables)
        except Refused as refused:
            if refused.faults[0].code in _OF_THE_PAGE:
                raise
            return None

    def input(self, type_name: str, /, **given: object) -> Data:
        """The form as a GraphQL input of this type."""
        type: Any = schema._schema.type_map[type_name]
        return self.reader.input(type, given)

    async def mutate(self, mutation: str, selection: str = "id", /, **given: object) -> Data | None:
        """Runs a mutation with the form as its input, and returns its result unless it is refused."""
        definition = schema._schema.mutation_type.fields[mutation]  # type: ignore[union-attr]
        input_type = get_named_type(definition.args["input"].type).name
        payload = get_named_type(definition.type).fields
        result = next(name for name in payload if name not in feedback.BESIDE_THE_RESULT)
        asked = feedback.SELECTION if "files" in payload else ""
        document = f"""mutation ($input: {input_type}!) {{
            payload: {mutation}(input: $input) {{ {ERRORS} {asked} result: {result} {{ {selection} }} }} }}"""
        if answer := await self.attempt(document, input=self.input(input_type, **given)):
            self._blame_form(map(Fault.of, feedback.errors_in(answer["payload"])))
            self.understood = feedback.lines_of(answer["payload"], self.language) if asked else []
        return answer and answer["payload"]["result"]

    async def perform(self, notices: Mapping[str, Text], /, **given: object) -> Response | None:
        """If the posted form is named after one of these mutations, runs it and shows the page afresh."""
        if self.posts(*notices) and await self.mutate(self.sent.name, "__typename", **given):
            return self.redirect(self.here(), notices[self.sent.name])
        return None

    def page(self, template: str, /, **values: object) -> Response:
        html = render(template, self.language, visit=self, **values)
        return HTMLResponse(html, 422 if self.sent.faults else 200)

    def redirect(self, path: str, notice: Text | None = None) -> Response:
        if notice:
            self.cookies[Cookie.NOTICE] = notice.render(self.language)
        if self.understood:
            self.cookies[Cookie.UNDERSTOOD] = feedback.packed(self.understood, self.language)
        return RedirectResponse(path, 303)

    def take_understood(self) -> list[feedback.Line]:
        carried = feedback.unpacked(self.cookies.take(Cookie.UNDERSTOOD))
        return self.understood or carried

    def take_notice(self) -> str:
        return self.cookies.take(Cookie.NOTICE)

    def download(self, file: Data) -> Response:
        """Always an attachment, so that a user's file never opens as a page of this site."""
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file['name'], safe='')}"}
        return Response(base64.b64decode(file["base64"]), headers=headers, media_type=file["mediaType"])

    def _blame_form(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            if fault.code in _OF_THE_PAGE:
                raise Refused(fault)
            self.sent.faults.append(fault)
