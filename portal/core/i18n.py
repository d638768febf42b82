"""Text that waits for its reader: a message keeps its parameters until a language is known."""

import gettext
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import Protocol, runtime_checkable

from babel import dates, negotiate_locale, numbers
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from portal.core.intervals import MARKET_ZONE, Month
from portal.core.quantities import format_decimal
from portal.core.resources import bundled

PLACEHOLDER = re.compile(r"\{(\w+)\}")


class Language(StrEnum):
    EN = "en"
    RO = "ro"


_LOCALES = {Language.EN: "en_GB", Language.RO: "ro_RO"}
# Reading a header takes time that grows with the square of its length.
_LONGEST_WISHES = 500


@runtime_checkable
class Text(Protocol):
    def render(self, language: Language) -> str: ...


@dataclass(frozen=True)
class Message:
    """A sentence of the catalogues in `i18n/`."""

    singular: str
    params: Mapping[str, object] = field(default_factory=dict)
    plural: str = ""
    count: int = 1

    def render(self, language: Language) -> str:
        catalogue = _catalogue(language)
        if self.plural:
            template = catalogue.ngettext(self.singular, self.plural, self.count)
        else:
            template = catalogue.gettext(self.singular)
        return fill(template, self.params, language)


@dataclass(frozen=True)
class Filled:
    """A template that is translated elsewhere, such as in a rule file, with its parameters."""

    template: Text
    params: Mapping[str, object]

    def render(self, language: Language) -> str:
        return fill(self.template.render(language), self.params, language)


def msg(singular: str, /, **params: object) -> Message:
    return Message(singular, params)


def msg_count(singular: str, plural: str, count: int, /, **params: object) -> Message:
    return Message(singular, {"count": Decimal(count), **params}, plural, count)


def in_each_language(text: Text) -> dict[str, str]:
    """For storing, when the reader is not yet known."""
    return {language.value: text.render(language) for language in Language}


def fill(template: str, params: Mapping[str, object], language: Language) -> str:
    # Not str.format: templates come from drafts too, and it would follow attributes.
    return PLACEHOLDER.sub(lambda match: localise(params[match[1]], language), template)


def localise(value: object, language: Language) -> str:
    """A value as a reader of the language writes it. Times are Bucharest's."""
    locale = _LOCALES[language]
    match value:
        case bool():
            return (msg("yes") if value else msg("no")).render(language)
        case Decimal():
            return _local_number(value, locale)
        case datetime():
            return dates.format_datetime(value, "d MMM y, HH:mm z", MARKET_ZONE, locale)
        case date():
            return dates.format_date(value, "long", locale)
        case Month():
            return dates.format_date(value.first_day, "LLLL y", locale)
        case list() | tuple():
            return ", ".join(localise(item, language) for item in value)
        case Text():
            return value.render(language)
    return str(value)


def negotiate(accept_language: str) -> Language:
    """The best language for an Accept-Language header; English if it names neither."""
    wishes = []
    for part in accept_language[:_LONGEST_WISHES].lower().split(","):
        wish = re.fullmatch(r"\s*([a-z]+)[\w-]*\s*(?:;\s*q\s*=\s*(\d(?:\.\d*)?))?\s*", part)
        if wish and (weight := Decimal(wish[2] or 1)):
            wishes.append((weight, wish[1]))
    preferred = [tag for _, tag in sorted(wishes, key=lambda wish: -wish[0])]
    return Language(negotiate_locale(preferred, list(Language)) or Language.EN)


def _local_number(value: Decimal, locale: str) -> str:
    # Keeps the decimals that the value has: Babel's patterns would round or pad them.
    whole, _, fraction = format_decimal(value).partition(".")
    grouped = re.sub(r"(?<=\d)(?=(\d{3})+$)", numbers.get_group_symbol(locale), whole)
    return grouped + numbers.get_decimal_symbol(locale) + fraction if fraction else grouped


@cache
def _catalogue(language: Language) -> gettext.NullTranslations:
    # Compiled in memory, so that no binary file can fall behind its source.
    with (bundled("i18n") / language / "LC_MESSAGES" / "portal.po").open("rb") as source:
        compiled = io.BytesIO()
        write_mo(compiled, read_po(source, locale=language))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
