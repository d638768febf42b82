"""Finds what a heading, a title or a cell says about a table's values, in English or Romanian."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import timedelta
from enum import Enum, auto
from functools import lru_cache

from portal.core.intervals import HOUR, MINUTE
from portal.formats.tables.meaning.zones import BUCHAREST, CENTRAL_EUROPE, Zone, zone_named
from portal.formats.tables.times import MONTHS


class Topic(Enum):
    ENERGY = auto()
    POWER = auto()
    CURRENCY = auto()
    PER = auto()
    """What a price is for, as in lei/MWh."""
    DURATION = auto()
    PERCENT = auto()
    ZONE = auto()
    ENDS = auto()
    """That a row's time is the end of its interval."""
    LENGTH = auto()
    """How long each row lasts."""
    FORM = auto()
    """How a day is written, as in dd.mm.yyyy."""


UNITS = (Topic.ENERGY, Topic.POWER, Topic.CURRENCY, Topic.PER)
ABOUT_TIME = (Topic.ZONE, Topic.ENDS, Topic.LENGTH, Topic.FORM)


@dataclass(frozen=True)
class Statement:
    topic: Topic
    value: str | Zone | timedelta | None
    """None where the words could mean something else, or name a zone that is not known."""
    words: str = field(compare=False)
    span: tuple[int, int] = field(default=(0, 0), compare=False)
    lead: int = field(default=0, compare=False)
    """How many letters before the span introduce it, as `in` does in `in kWh`."""


_LONGEST = 1000
_QUANTITY = (
    r"(?:mii |thousand )?(?:[kmgt]w|[kmg]var?|w(?= ?h))(?: ?h)?(?:/h)?"
    r"|(?:kilo|mega|giga)wat+[is]?(?:[ -]?(?:or[ae]|hours?))?"
)
_CURRENCY = r"lei|leu|ron|euros?|eur|€|usd|\$|dolari|dollars?|gbp|£|chf|huf|bgn|pln|czk|mdl|bani|cents?|centi"
_MEANINGS = {
    "zone": r"(?:utc|gmt)(?: ?[+−-] ?\d\d?(?::?\d\d)?)?|[ce]es?t(?: ?/ ?[ce]es?t)?"
    r"|(?:europe|etc|america|asia|africa)/[a-z]+",
    "bucharest": r"ora (?:locala|(?:oficiala a )?romaniei|ro|bucuresti(?:ului)?)|local"
    r"|(?:local|romanian?|bucharest|eastern european) time|ora europei de est",
    "central": r"ora (?:europei centrale|central[ -]europeana)|central european(?: summer)? time"
    r"|(?:brussels|berlin|paris) time",
    "season": r"(?<!la )(?<!to )(?:ora de (?:iarna|vara)|(?:winter|summer|standard) time)",
    "foreign_zone": r"ora (?:[a-z]+iei|londrei|universala)|(?:london|uk|zulu|universal|german) time"
    r"|bst|wes?t|[ecmp][sd]t|msk",
    "money": r"(?P<scale>(?:mii|mil\.?|milioane)(?: de)? |(?:thousands?|millions?)(?: of)? "
    r"|[km](?=eur|ron|lei|€))?"
    rf"(?P<currency>{_CURRENCY})(?:(?: ?/ ?| pe | per | )(?P<per>h?(?:{_QUANTITY})(?:[*·x]h|/ora)?))?",
    "per_alone": rf"(?:/ ?|pe |per )(?:{_QUANTITY})",
    "quantity": rf"{_QUANTITY}|[x×] ?1[., ]?000|(?<=in )(?:mii|thousands)(?= ?(?:$|[,.;:)\]]))",
    "meter_index": r"index(?:ul|uri(?:le)?)? (?:de )?cont(?:or|oare)[a-z]*|meter index(?:es)?"
    r"|valori cumulate|cumulative values",
    "ends": r"(?:sfarsit|final)(?:ul)? (?:de |fiecarui )?(?:interval(?:ului)?|orei|perioadei)"
    r"|end of (?:the |each )?(?:interval|period|hour)|(?:interval|period|hour)[ -]end(?:ing)?",
    "length": r"pt\d{1,3}[mh]|\d{1,3}[ -]?(?:de )?min(?:utes?)?|(?<![\d.])1 ?(?:h|ora|hour)(?! ?\d)"
    r"|hourly|quarter[ -]hour(?:ly|s)?"
    r"|half[ -]hourly|sfert(?:uri)? de ora|(?<!intervale )orare|(?<!zona )orara|(?:consum|profil|pas) orar",
    "duration": r"min(?:utes?)?|h|hours|ore|s|sec(?:onds|unde)?",
    "percent": r"%|procente|percent",
    "form": r"(?:dd|zz|mm|ll|yyyy|aaaa)(?:[./-](?:dd|zz|mm|ll|yyyy|aaaa)){2}|(?:hh|oo):mm(?::ss)?",
}
_LEAD = (
    r"(?:in|ora|orele|ore|times?|zone|timezone|fus(?:ul)? orar|zona orara"
    r"|moneda|valuta|currency|u\.?m\.?|units?)[:= ]+"
)
# As in `MăsuratKWh` or `startUTC`.
_GLUED = r"(?:[kmg]wh?|euro?|usd|utc|cet)(?![a-z])"
_STATEMENT = re.compile(
    rf"(?:(?<![a-z])|(?=[€$£%/]|{_GLUED}))(?P<lead>{_LEAD})??(?:"
    + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _MEANINGS.items())
    + r")(?![a-z])"
)
_CODES = {"lei": "RON", "leu": "RON", "euro": "EUR", "euros": "EUR", "€": "EUR"}
_SEASONS = {"iarna": "+02", "winter": "+02", "standard": "+02", "vara": "+03", "summer": "+03"}
_FILLER = re.compile(r"\b(?:valori(?:le)?|values?|exprimate?|times?|ora|sau|or)\b|[\W_]")

# In free text: an amount such as `50 MW`, though not a year or a day before a unit.
_AMOUNT_BEFORE = re.compile(
    r"(?<![\w.,:/-])(?<!nr\. )(?<!nr )(?<!luna )(?<!contor )(?!(?:19|20)\d\d ?$)\d+(?:[.,]\d+)? ?$"
)
_AMOUNT_AFTER = re.compile(r"[)\]]? ?[:=|] ?\d+(?:[.,]\d+)?(?![\d./-])")
_OTHER_DURATION = re.compile(r"activ|\bfat\b|ramp|repaus|\brest|\bgate|maxim")
_RATE_OF_EXCHANGE = re.compile(r"\bcurs|\brates?\b|\bbnr\b")
_MADE_AT = re.compile(
    r"\b(?:genera|export|creat|tiparit|print|actualiz|updated|descarc|download).*\d:\d\d\S* ?$"
)
_NAME_AFTER = re.compile(r"[ -](?:\d\b|(?P<word>[A-Z][A-Za-z]+))")
_ORDINARY_WORDS = re.compile(r"euros?|leu|bani|cent[is]?|local|bst|wes?t|[ecmp][sd]t|msk|mva|\$")


def folded(text: str) -> str:
    """Without diacritics or underscores, and with each letter where it was."""
    if not text.isascii():
        text = "".join(unicodedata.normalize("NFKD", letter)[0] for letter in text)
    return text.replace("_", " ")


@lru_cache(maxsize=1024)
def _found_in(text: str) -> tuple[Statement, ...]:
    return tuple(
        Statement(topic, value, text[start : found.end()], (start, found.end()), len(found["lead"] or ""))
        for found in _STATEMENT.finditer(folded(text).lower())
        for start in [found.end("lead") if found["lead"] else found.start()]
        for topic, value in _meanings(found)
    )


def statements_in(text: str) -> tuple[Statement, ...]:
    """All that the words could state. That suits a heading, which is about its column and nothing else."""
    return _found_in(text[:_LONGEST])


def without(text: str, statements: tuple[Statement, ...], *, leads: bool = True) -> str:
    for start, end in {(each.span[0] - leads * each.lead, each.span[1]) for each in statements}:
        text = text[:start] + " " * (end - start) + text[end:]
    return text


def only_statements(text: str) -> tuple[Statement, ...]:
    """Those of a text that says nothing else, such as `[kWh]` or `valori în lei/MWh`."""
    found = statements_in(text)
    return () if not found or _FILLER.sub("", folded(without(text, found)).lower()) else found


def statements_in_title(text: str) -> Iterator[Statement]:
    """A title also names things: `Parc 50 MW`, `Euro Energy`, or `CET Govora`, which is a power plant."""
    plain = folded(text[:_LONGEST])
    small = plain.lower()
    for each in statements_in(text):
        start, end = each.span
        words, before, after = small[start:end], small[:start], small[end:]
        is_set_off = before.rstrip().endswith(("(", "[")) and after.lstrip().startswith((")", "]"))
        is_marked = bool(each.lead) or is_set_off or after.startswith((" time", " hours"))
        is_within_a_word = before[-1:].isalpha() and each.topic in (Topic.CURRENCY, Topic.ZONE)
        if is_within_a_word or each.topic in (Topic.DURATION, Topic.PERCENT):
            continue
        if _ORDINARY_WORDS.fullmatch(words) and not is_marked and not only_statements(text):
            continue
        if each.topic is Topic.LENGTH and words[0].isdigit() and _OTHER_DURATION.search(small):
            continue
        if each.topic is Topic.ZONE:
            if _MADE_AT.search(before):
                continue
            if words == "cet" and not is_marked:
                name = _NAME_AFTER.match(plain, end)
                if not name or (name["word"] or "").lower() in MONTHS:
                    yield replace(each, value=None)
                continue
        elif each.topic not in ABOUT_TIME and not each.lead:
            is_amount = _AMOUNT_BEFORE.search(before) or _AMOUNT_AFTER.match(after)
            if is_amount or (each.topic is Topic.CURRENCY and _RATE_OF_EXCHANGE.search(before)):
                continue
        yield each


def statements_in_remark(text: str) -> Iterator[Statement]:
    """A cell of the sender's own column counts if it is just a unit or a zone, or has `kWh` or `in MW`."""
    is_whole = bool(only_statements(text))
    for each in statements_in_title(text):
        is_meant = is_whole or each.lead or each.value in ("wh", "kwh", "gwh")
        if is_meant and each.topic not in (Topic.LENGTH, Topic.ENDS, Topic.FORM):
            yield each


def _meanings(found: re.Match[str]) -> Iterator[tuple[Topic, str | Zone | timedelta | None]]:
    kind = next(name for name in _MEANINGS if found[name])
    words = found[kind]
    match kind:
        case "zone" | "foreign_zone":
            yield Topic.ZONE, zone_named(words)
        case "bucharest" | "central":
            yield Topic.ZONE, BUCHAREST if kind == "bucharest" else CENTRAL_EUROPE
        case "season":
            yield Topic.ZONE, next(zone_named(offset) for word, offset in _SEASONS.items() if word in words)
        case "money":
            code = _CODES.get(found["currency"], found["currency"].upper())
            yield Topic.CURRENCY, (found["scale"] or "") + code
            if found["per"]:
                yield Topic.PER, _priced_unit(found["per"])
        case "per_alone":
            yield Topic.PER, _priced_unit(re.sub(r"^(?:/ ?|per? )", "", words))
        case "quantity":
            unit = _symbol(words)
            yield Topic.POWER if unit.endswith(("w", "va", "var")) else Topic.ENERGY, unit
        case "meter_index":
            yield Topic.ENERGY, kind
        case "length":
            yield Topic.LENGTH, _length(words)
        case "duration":
            yield Topic.DURATION, words[:3]
        case _:
            yield Topic[kind.upper()], "" if kind == "ends" else words


def _symbol(words: str) -> str:
    """In small letters: `kwh` for `kilowați-oră`, and `mw` for `MWh/h`."""
    if "wat" in words:
        return words[0] + ("wh" if re.search("or[ae]|hour", words) else "w")
    return words.replace(" ", "").removesuffix("h/h")


def _priced_unit(words: str) -> str:
    """A price for one MW held for an hour is written in many ways."""
    return "mwh" if re.fullmatch(r"hmw|mw[*·x/](?:h|ora)", words) else _symbol(words)


def _length(words: str) -> timedelta | None:
    if number := re.search(r"\d+", words):
        return int(number[0]) * (MINUTE if "m" in words else HOUR) or None
    return HOUR / 4 if words.startswith(("quarter", "sfert")) else HOUR / 2 if "half" in words else HOUR
