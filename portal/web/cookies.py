"""What a browser keeps between pages. The server keeps nothing, so any process can answer."""

import hmac
import re
import secrets
from enum import StrEnum
from urllib.parse import quote, unquote

from starlette.requests import HTTPConnection
from starlette.responses import Response

_YEAR_SECONDS = 365 * 24 * 3600
_LOCAL_PATH = re.compile(r"/(?![/\\])[!-\[\]-~]*")


class Cookie(StrEnum):
    KEY = "portal_key"
    """The API key. It is checked on every request, so revoking it signs its holder out."""
    VISITOR = "portal_visitor"
    """A random value that stands in for the key in the sign-in form's token."""
    LANGUAGE = "portal_language"
    NOTICE = "portal_notice"
    UNDERSTOOD = "portal_understood"
    """What was read in a file, on its way to the next page."""


class Cookies:
    def __init__(self, request: HTTPConnection) -> None:
        self._is_secure = request.url.scheme == "https"
        self._values = {each: unquote(request.cookies.get(self._name(each), "")) for each in Cookie}
        self._changed: set[Cookie] = set()

    def __getitem__(self, cookie: Cookie) -> str:
        return self._values[cookie]

    def __setitem__(self, cookie: Cookie, value: str) -> None:
        if value != self._values[cookie]:
            self._values[cookie] = value
            self._changed.add(cookie)

    def take(self, cookie: Cookie) -> str:
        value, self[cookie] = self[cookie], ""
        return value

    def form_token(self) -> str:
        """Against forged requests: only a page that was sent to this browser can hold it."""
        if not (self[Cookie.KEY] or self[Cookie.VISITOR]):
            self[Cookie.VISITOR] = secrets.token_hex(16)
        return hmac.new((self[Cookie.KEY] or self[Cookie.VISITOR]).encode(), b"form", "sha256").hexdigest()

    def vouch_for(self, token: str) -> bool:
        return hmac.compare_digest(token.encode(errors="replace"), self.form_token().encode())

    def save(self, response: Response) -> None:
        for cookie in self._changed:
            lifetime = _YEAR_SECONDS if cookie is Cookie.LANGUAGE else None
            response.set_cookie(
                self._name(cookie),
                quote(self[cookie], safe=""),
                max_age=lifetime if self[cookie] else 0,
                secure=self._is_secure,
                httponly=True,
                samesite="lax",
            )

    def _name(self, cookie: Cookie) -> str:
        # The prefix keeps a sibling domain from setting it.
        return f"__Host-{cookie}" if self._is_secure else cookie.value


def local_path(wanted: str) -> str | None:
    """Only a path of this site is worth following after sign-in."""
    return wanted if _LOCAL_PATH.fullmatch(wanted) else None
