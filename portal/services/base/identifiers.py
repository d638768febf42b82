"""The codes by which parties are known. Each reader returns the code in its one stored form."""

import re
from collections.abc import Callable

import idna
from stdnum import iban
from stdnum.eu import eic
from stdnum.exceptions import InvalidChecksum, ValidationError
from stdnum.ro import cui

from portal.core.errors import Code, quoted, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.validation import text_problems

ZONE_CODE = re.compile(r"[A-Z0-9][A-Z0-9_-]{1,15}")
_EMAIL = re.compile(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)+")
_CODE = re.compile(r"[A-Z0-9][A-Z0-9._-]{0,59}")


def read_eic(text: str, field: str = "eic") -> str:
    return _validated("EIC", lambda code: eic.validate(code.upper()), text, field)


def read_cui(text: str, field: str = "cui") -> str:
    return _validated("CUI", cui.validate, text, field)


def read_iban(text: str, field: str = "iban") -> str:
    return _validated("IBAN", iban.validate, text, field)


def read_email(text: str, field: str = "email") -> str:
    refuse_if_any(text_problems(field, text))
    if not _EMAIL.fullmatch(text.strip()) or not _can_exist(text.strip().rpartition("@")[2]):
        raise refusal(Code.INVALID, msg("“{value}” is not an e-mail address.", value=quoted(text)), field)
    return text.strip().lower()


def ascii_domain(domain: str) -> str:
    """As name servers and mail servers know it. Python's own codec follows an older standard."""
    return domain if domain.isascii() else idna.encode(domain, uts46=True).decode()


def read_code(text: str, field: str = "code") -> str:
    """A code that a party or the TSO chooses, such as a unit's. Letter case does not count."""
    if not _CODE.fullmatch(text.strip().upper()):
        message = msg(
            "“{value}” is not a code: use up to 60 letters, digits, dots, hyphens and underscores.",
            value=quoted(text),
        )
        raise refusal(Code.INVALID, message, field)
    return text.strip().upper()


def _can_exist(domain: str) -> bool:
    try:
        return bool(ascii_domain(domain))
    except UnicodeError:
        return False


def _validated(kind: str, validate: Callable[[str], str], text: str, field: str) -> str:
    # The library works out check digits with `int`, which reads the digits of every script.
    if foreign := next((sign for sign in text if sign.isalnum() and not sign.isascii()), None):
        named = f"{foreign} (U+{ord(foreign):04X})"
        message = msg(
            "“{value}” is not a valid {kind}: it has the character {character}. Use only A to Z and 0 to 9.",
            value=quoted(text),
            kind=kind,
            character=named,
        )
        raise refusal(Code.INVALID, message, field)
    try:
        return validate(text)
    except InvalidChecksum:
        message = msg(
            "“{value}” is not a valid {kind}: its check digits do not match.", value=quoted(text), kind=kind
        )
    except ValidationError:
        message = msg("“{value}” does not have the form of a valid {kind}.", value=quoted(text), kind=kind)
    raise refusal(Code.INVALID, message, field)
