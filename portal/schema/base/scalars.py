"""Scalars that are exact. The stock ones take NaN and times with no offset."""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import strawberry
from graphql import FloatValueNode, IntValueNode, StringValueNode, ValueNode, print_ast
from strawberry.types.scalar import ScalarDefinition

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import Text, msg
from portal.core.intervals import Month, format_instant, parse_day, parse_instant
from portal.core.quantities import format_decimal, parse_decimal
from portal.engine import values


def _scalar(
    name: str,
    description: str,
    expected: Text,
    parse: Callable[[str], object],
    serialize: Callable[[Any], str],
) -> ScalarDefinition:
    def parse_value(given: object) -> object:
        try:
            return parse(str(given))
        except (ValueError, OverflowError):
            message = msg("“{text}” must be {expected}.", text=quoted(given), expected=expected)
            raise refusal(Code.INVALID, message) from None

    def parse_literal(node: ValueNode, _variables: object = None) -> object:
        # A literal's own digits, which never pass through a float.
        is_plain = isinstance(node, StringValueNode | IntValueNode | FloatValueNode)
        return parse_value(node.value if is_plain else print_ast(node))  # type: ignore[attr-defined]

    return strawberry.scalar(
        name=name,
        description=description,
        serialize=serialize,
        parse_value=parse_value,
        parse_literal=parse_literal,
    )


SCALARS: dict[object, ScalarDefinition] = {
    Decimal: _scalar(
        "Decimal",
        "An exact number. Send a string or a number; it comes back as a string.",
        values.NUMBER.render_expected(),
        parse_decimal,
        format_decimal,
    ),
    datetime: _scalar(
        "DateTime",
        "A moment in ISO 8601, with its offset. It comes back in UTC: 2025-07-31T21:00Z.",
        values.INSTANT.render_expected(),
        parse_instant,
        format_instant,
    ),
    date: _scalar("Date", "A day in Bucharest: 2025-07-31.", values.DAY.render_expected(), parse_day, str),
    Month: _scalar(
        "Month", "A delivery month in Bucharest: 2025-07.", msg("a month such as 2025-07"), Month.parse, str
    ),
}
