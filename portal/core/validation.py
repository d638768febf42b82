"""Checks of form that no regulation states. Each yields the problems it finds."""

import re
from collections.abc import Iterator, Sized
from decimal import Decimal

from portal.core.errors import Code, Problem
from portal.core.i18n import msg, msg_count
from portal.core.quantities import Scale, round_to

NAME_LENGTH = 200
REASON_LENGTH = 5000

# Control characters and lone surrogates, which PostgreSQL or UTF-8 cannot hold.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


def is_storable(text: str) -> bool:
    return not _UNSTORABLE.search(text)


def text_problems(field: str, text: str, longest: int = NAME_LENGTH) -> Iterator[Problem]:
    if not text.strip():
        yield Problem(Code.INVALID, msg("This cannot be empty."), field)
    elif len(text) > longest:
        message = msg_count("Use at most {count} character.", "Use at most {count} characters.", longest)
        yield Problem(Code.INVALID, message, field)
    elif not is_storable(text):
        yield Problem(Code.INVALID, msg("Control characters are not allowed."), field)


def number_problems(field: str, value: Decimal, scale: Scale) -> Iterator[Problem]:
    if abs(value) >= scale.limit:
        message = msg("{value} is too large: stay below {limit}.", value=value, limit=Decimal(scale.limit))
        yield Problem(Code.INVALID, message, field)
    elif value != round_to(value, scale.step):
        message = msg_count(
            "{value} has more than {count} decimal.",
            "{value} has more than {count} decimals.",
            scale.places,
            value=value,
        )
        yield Problem(Code.INVALID, message, field)


def unsigned_problems(field: str, value: Decimal, scale: Scale) -> Iterator[Problem]:
    if value < 0:
        yield Problem(Code.INVALID, msg("{value} is negative.", value=value), field)
    else:
        yield from number_problems(field, value, scale)


def positive_problems(field: str, value: Decimal, scale: Scale) -> Iterator[Problem]:
    if value <= 0:
        yield Problem(Code.INVALID, msg("{value} is not above zero.", value=value), field)
    else:
        yield from number_problems(field, value, scale)


def list_problems(field: str, items: Sized, longest: int) -> Iterator[Problem]:
    if not len(items):
        yield Problem(Code.INVALID, msg("This cannot be empty."), field)
    elif len(items) > longest:
        message = msg_count(
            "Send at most {count} item at a time.", "Send at most {count} items at a time.", longest
        )
        yield Problem(Code.TOO_LARGE, message, field)
