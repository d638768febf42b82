"""The types that rules compute with, and their written form."""

from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import Text, msg
from portal.core.intervals import format_instant, parse_day, parse_instant
from portal.core.quantities import ZERO, format_decimal, parse_decimal

Value = Decimal | bool | str | datetime | date

Facts = dict[str, Value | None]

BOOLEANS = {"true": True, "false": False}

MOST_DIGITS = 200
"""On either side of the point. Arithmetic keeps only 28, but writing a number out takes all its zeros."""


class Kind(StrEnum):
    NUMBER = "number"
    BOOLEAN = "boolean"
    CHOICE = "choice"
    DAY = "day"
    INSTANT = "instant"


@dataclass(frozen=True)
class ValueType:
    kind: Kind
    choices: frozenset[str] = frozenset()

    def render_expected(self) -> Text:
        return {
            Kind.NUMBER: msg("a number such as 1250.5"),
            Kind.BOOLEAN: msg("true or false"),
            Kind.CHOICE: msg("one of {choices}", choices=sorted(self.choices)),
            Kind.DAY: msg("a day such as 2025-07-31"),
            Kind.INSTANT: msg("a time with its offset, such as 2025-07-31T21:00Z"),
        }[self.kind]

    def read(self, name: str, given: object) -> Value:
        """Takes a value of this type or its written form. Floats are not exact, so they are refused."""
        text = format_value(given) if isinstance(given, Value | int) else ""
        try:
            return self._parse(text.strip())
        except (KeyError, ValueError):
            message = msg(
                "{name} must be {expected}, not “{given}”.",
                name=name,
                expected=self.render_expected(),
                given=quoted(given),
            )
            raise refusal(Code.INVALID, message, name) from None

    def _parse(self, text: str) -> Value:
        match self.kind:
            case Kind.NUMBER:
                return parse_decimal(text)
            case Kind.BOOLEAN:
                return BOOLEANS[text.lower()]
            case Kind.DAY:
                return parse_day(text)
            case Kind.INSTANT:
                return parse_instant(text)
            case Kind.CHOICE:
                return {choice.lower(): choice for choice in self.choices}[text.lower()]


NUMBER = ValueType(Kind.NUMBER)
BOOLEAN = ValueType(Kind.BOOLEAN)
DAY = ValueType(Kind.DAY)
INSTANT = ValueType(Kind.INSTANT)


class OutOfBounds(ArithmeticError):
    """A result is too large or too small to be written out."""


def bounded(number: Decimal) -> Decimal:
    if -MOST_DIGITS <= number.adjusted() < MOST_DIGITS:
        return number
    if number:
        raise OutOfBounds
    return ZERO


def format_value(value: Value | int) -> str:
    """The form that `ValueType.read` takes back."""
    match value:
        case bool():
            return str(value).lower()
        case Decimal():
            return format_decimal(value)
        case datetime() if value.tzinfo:
            return format_instant(value.astimezone(UTC))
    return str(value)
