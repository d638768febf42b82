"""The menu. It only points the way: the API decides what a page may show."""

from collections.abc import Collection
from dataclasses import dataclass

from portal.core.i18n import Text, msg


@dataclass(frozen=True)
class Link:
    path: str
    title: Text
    roles: tuple[str, ...] = ()
    """None for a public page."""


_WORK: tuple[Link, ...] = ()
_RULES = (Link("/", msg("Editions")),)
_MARKET: tuple[Link, ...] = ()


def menu(roles: Collection[str]) -> list[tuple[Text, list[Link]]]:
    sections = [(msg("Your work"), _WORK), (msg("Regulation"), _RULES), (msg("Market"), _MARKET)]
    shown = [
        (title, [link for link in links if not link.roles or set(link.roles) & set(roles)])
        for title, links in sections
    ]
    return [(title, links) for title, links in shown if links]


def home(roles: Collection[str]) -> str:
    _, links = menu(roles)[0]
    return links[0].path
