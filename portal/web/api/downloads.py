"""Exports over HTTP."""

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from portal.core.errors import Refusal
from portal.core.i18n import Language
from portal.exports.downloads import download, headers_of
from portal.schema.base.context import Context
from portal.schema.base.exports import DOWNLOADS
from portal.services.base.access import Caller, signed_in
from portal.services.base.running import Portal
from portal.web.callers import bearer_of, holder_of, language_of, refused
from portal.web.cookies import Cookie, Cookies
from portal.web.reception import Received


def download_route(portal: Portal) -> Route:
    async def answer(request: Request) -> Response:
        options = request.query_params
        language = (
            Language(options["lang"]) if options.get("lang") in list(Language) else language_of(request)
        )
        try:
            caller = signed_in(await _caller(portal, request))
            arrival = Received.of(request.scope).admit(caller)
            arrival.move_aside()
            context = Context(portal, caller, language, arrival.at)
            file = await context.read(download, request.path_params["name"], options, language)
            response = Response(file.content, headers=headers_of(file))
        except Refusal as error:
            response = refused(error.problems[0], language)
        response.headers.update({"Content-Language": language, "Cache-Control": "no-store"})
        return response

    return Route(f"{DOWNLOADS}/{{name}}", answer)


async def _caller(portal: Portal, request: Request) -> Caller | None:
    """The console links here too, and a download changes nothing, so its cookie will do."""
    if caller := await bearer_of(portal, request):
        return caller
    key = Cookies(request)[Cookie.KEY]
    return await holder_of(portal, key) if key else None
