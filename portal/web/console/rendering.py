"""The templates: one environment for each language, escaping everything."""

import re
import secrets
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Undefined
from markupsafe import Markup, escape

from portal.core.i18n import Language, Message, Text
from portal.web.console import navigation
from portal.web.console.differences import marked
from portal.web.console.wording import Wording, as_typed

TEMPLATES = Path(__file__).parent / "templates"
STATIC = Path(__file__).parent / "static"


def render(template: str, language: Language, /, **values: object) -> str:
    return _environment(language).get_template(template).render(values)


@cache
def _environment(language: Language) -> Environment:
    def shown(value: object) -> object:
        if isinstance(value, str | Undefined):
            return value
        return "" if value is None else value.render(language) if isinstance(value, Text) else value

    def say(text: str, /, **params: object) -> str:
        return Message(text, params).render(language)

    def say_count(singular: str, plural: str, count: int, /, **params: object) -> str:
        return Message(singular, {"count": wording.number(count), **params}, plural, count).render(language)

    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    wording = Wording(language)
    environment.filters |= {name: getattr(wording, name) for name in vars(Wording) if name[0] != "_"}
    environment.filters |= {"as_typed": as_typed, "named": _named, "headed": _headed}
    environment.globals |= {
        "msg": say,
        "msg_count": say_count,
        "menu": navigation.menu,
        "marked": marked,
        "REPLAYERS": navigation.REPLAYERS,
        "zip": zip,
        "fresh_key": secrets.token_hex,
    }
    return environment


def _named(objects: Iterable[Mapping[str, str]]) -> list[tuple[str, str]]:
    """As the options of a choice."""
    return [(each["id"], each["name"]) for each in objects]


def _headed(rows: Markup, headings: Sequence[str]) -> Markup:
    """Gives each cell its column's heading, for the style sheet. Users' text is escaped, so holds no tag."""
    column = 0

    def label(tag: re.Match[str]) -> str:
        nonlocal column
        if tag[0] == "<tr":
            column = 0
            return tag[0]
        heading = "" if tag[1] else headings[column].removeprefix(">")
        column += int(tag[1] or 1)
        return f'{tag[0]} data-heading="{escape(heading)}"'

    return Markup(re.sub(r'<tr\b|<td\b(?: colspan="(\d+)")?', label, rows))
