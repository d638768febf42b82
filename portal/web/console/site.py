"""What happens around every page: language, sign-in, the check on forms, errors and headers."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pkgutil import iter_modules
from urllib.parse import urlencode

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from portal.core.errors import Code, Refusal, refusal
from portal.core.i18n import Language, msg, negotiate
from portal.schema.base.context import Context
from portal.services.base.running import Portal
from portal.web.callers import status_of
from portal.web.console import pages
from portal.web.console.forms import Fault, Form
from portal.web.console.rendering import STATIC
from portal.web.console.routing import Page
from portal.web.console.visits import NOT_HERE, Refused, Visit
from portal.web.cookies import Cookie, Cookies
from portal.web.reception import Received

# Those with fewer parameters go first, or `/replays/{id}` would answer for `/replays/new`.
PAGES: list[Page] = sorted(
    (
        page
        for module in iter_modules(pages.__path__, f"{pages.__name__}.")
        for page in import_module(module.name).pages.declared
    ),
    key=lambda page: page.path.count("{"),
)

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def console_routes(portal: Portal, demo_keys: Mapping[str, str]) -> list[BaseRoute]:
    """They answer every path, so they go last. Anyone can sign in with one of `demo_keys` at a click."""
    site = _Site(portal, demo_keys)
    return [
        Mount("/static", StaticFiles(directory=STATIC)),
        *(
            Route(page.path, partial(site.answer, page), methods=["GET", *["POST"] * page.takes_posts])
            for page in [*PAGES, Page("/{path:path}", _nowhere, takes_posts=False)]
        ),
    ]


@dataclass(frozen=True)
class _Site:
    portal: Portal
    demo_keys: Mapping[str, str]

    async def answer(self, page: Page, request: Request) -> Response:
        cookies = Cookies(request)
        context = Context(self.portal, None, _language(request, cookies), self.portal.clock())
        visit = Visit(request, cookies, context, self.demo_keys)
        try:
            visit = await _recognised(visit)
            caller, is_post = visit.context.caller, request.method == "POST"
            arrival = Received.of(request.scope).admit(caller)
            visit.sent = await _form(visit)
            visit.context = Context(self.portal, caller, visit.language, arrival.at, arrival, is_post)
            response = await page.handler(visit, **request.path_params)
        except Refusal as refused:
            response = _refused(visit, *(Fault(each.message, code=each.code) for each in refused.problems))
        except Refused as refused:
            response = _refused(visit, *refused.faults)
        cookies.save(response)
        response.headers.update({**HEADERS, "Content-Language": visit.language})
        return response


async def _recognised(visit: Visit) -> Visit:
    try:
        return await visit.with_key(key) if (key := visit.cookies[Cookie.KEY]) else visit
    except Refusal as refused:
        visit.cookies[Cookie.KEY] = ""
        visit.cookies[Cookie.NOTICE] = refused.problems[0].render(visit.language)
        return visit


def _language(request: Request, cookies: Cookies) -> Language:
    if (chosen := request.query_params.get("lang", "")) in list(Language):
        cookies[Cookie.LANGUAGE] = chosen
    return negotiate(cookies[Cookie.LANGUAGE] or request.headers.get("Accept-Language", ""))


async def _form(visit: Visit) -> Form:
    request = visit.request
    if request.method != "POST":
        return Form.of(request.query_params.multi_items())
    try:
        async with request.form() as data:
            form = await Form.posted(data)
    except HTTPException as error:
        raise refusal(Code.INVALID, msg("The request is not valid: {cause}", cause=error.detail)) from None
    is_from_here = request.headers.get("Sec-Fetch-Site", "none") in ("same-origin", "none")
    if not (is_from_here and visit.cookies.vouch_for(form["token"])):
        message = msg(
            "This form is out of date or came from another site. Open the page again and resend it."
        )
        raise refusal(Code.FORBIDDEN, message)
    return form


def _refused(visit: Visit, *faults: Fault) -> Response:
    if faults[0].code == Code.UNAUTHENTICATED:
        return visit.redirect(f"/sign-in?{urlencode({'next': visit.here()})}")
    status, visit.sent = status_of(faults[0].code), Form()
    response = visit.page("refused.html", status=status, faults=faults)
    response.status_code = status
    return response


async def _nowhere(visit: Visit, path: str) -> Response:
    raise Refused(NOT_HERE)
