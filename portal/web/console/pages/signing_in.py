"""Signing in with an API key, and out."""

from contextlib import suppress

from starlette.responses import Response

from portal.core.errors import Refusal
from portal.core.i18n import msg
from portal.web.console.navigation import home
from portal.web.console.routing import Pages
from portal.web.console.visits import Visit, found
from portal.web.cookies import Cookie, local_path

pages = Pages()


@pages.at("/sign-in", posts=True)
async def sign_in(visit: Visit) -> Response:
    if visit.posts("key", "demo"):
        key = visit.sent["key"].strip() if visit.posts("key") else visit.demo_keys.get(visit.sent["as"], "")
        try:
            roles = found((await visit.with_key(key)).viewer)["roles"]
        except Refusal as refused:
            visit.sent.refuse("key", refused.problems[0].message)
        else:
            visit.cookies[Cookie.KEY] = key
            return visit.redirect(local_path(visit.param("next") or "") or home(roles))
    people = {}
    for handle, key in visit.demo_keys.items():
        # A visitor may have revoked it.
        with suppress(Refusal):
            people[handle] = (await visit.with_key(key)).viewer
    return visit.page("sign_in.html", people=people)


@pages.at("/sign-out", posts=True)
async def sign_out(visit: Visit) -> Response:
    if not visit.posts("sign-out"):
        return visit.redirect("/")
    visit.cookies[Cookie.KEY] = ""
    return visit.redirect("/", msg("You have signed out."))
