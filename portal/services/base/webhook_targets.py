"""Where the portal may send a request. Nothing here touches the network."""

import re
from collections.abc import Iterable, Iterator, Sequence
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address

from httpx import URL, InvalidURL

from portal.core.errors import Code, Problem
from portal.core.i18n import msg

Address = IPv4Address | IPv6Address
Networks = Sequence[IPv4Network | IPv6Network]

LONGEST_URL = 2000
_LAST_PORT = 65535
_HOST = re.compile(rb"[\w.:-]+")
_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")


def url_problems(text: str, allowed: Networks) -> Iterator[Problem]:
    """What can be told before a name is resolved."""
    url = _parsed(text)
    if url is None or url.userinfo:
        message = msg(
            "Give an https address of at most {limit} characters, with no user or password.",
            limit=LONGEST_URL,
        )
        yield Problem(Code.INVALID, message, "url")
    elif address := _literal(url.host):
        yield from address_problems(url.scheme, [address], allowed)
    elif url.scheme != "https" and not allowed:
        yield Problem(Code.INVALID, msg("Use an https address."), "url")


def address_problems(scheme: str, addresses: Iterable[Address], allowed: Networks) -> Iterator[Problem]:
    """For all that a name resolves to: one private address among public ones is enough to refuse it."""
    others = [each for each in map(_unwrapped, addresses) if not any(each in network for network in allowed)]
    if not all(map(_is_public, others)):
        message = msg(
            "This leads to an address that is not public, and the administrator has not allowed it."
        )
        yield Problem(Code.INVALID, message, "url")
    elif others and scheme != "https":
        yield Problem(Code.INVALID, msg("Use an https address."), "url")


def is_protected(text: str) -> bool:
    """Whether nobody on the way can alter what comes from an address."""
    if (url := _parsed(text)) is None:
        return False
    address = _literal(url.host)
    return url.scheme == "https" or url.host == "localhost" or bool(address and address.is_loopback)


def _parsed(text: str) -> URL | None:
    if len(text) > LONGEST_URL or not text.isprintable() or " " in text:
        return None
    try:
        url = URL(text)
        has_host = url.host and _HOST.fullmatch(url.raw_host)
        is_whole = url.scheme in ("http", "https") and has_host and 0 <= (url.port or 0) <= _LAST_PORT
    except (InvalidURL, ValueError):
        return None
    return url if is_whole else None


def _literal(host: str) -> Address | None:
    try:
        return ip_address(host)
    except ValueError:
        return None


def _unwrapped(address: Address) -> Address:
    """An IPv4 address that is written inside an IPv6 one is judged as itself."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _is_public(address: Address) -> bool:
    is_unicast = address in _GLOBAL_UNICAST if isinstance(address, IPv6Address) else not address.is_multicast
    return is_unicast and address.is_global
