"""How a module declares its pages."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field

from starlette.responses import Response

Handler = Callable[..., Awaitable[Response]]
"""Takes the `Visit`, and the path's parameters by name."""


@dataclass(frozen=True)
class Page:
    path: str
    handler: Handler
    takes_posts: bool


@dataclass
class Pages:
    declared: list[Page] = field(default_factory=list)

    def at(self, path: str, *, posts: bool = False) -> Callable[[Handler], Handler]:
        def declare(handler: Handler) -> Handler:
            self.declared.append(Page(path, handler, posts))
            return handler

        return declare
