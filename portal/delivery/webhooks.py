"""Posts one delivery, signed as the Standard Webhooks specification describes."""

import asyncio
import base64
import hmac
import json
import logging
import socket
import ssl
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from ipaddress import ip_address

import httpx

from portal.core.i18n import msg
from portal.services.base.running import Portal
from portal.services.base.webhook_targets import Address, address_problems
from portal.services.events.deliveries import Outcome, Parcel
from portal.services.events.keyring import SECRET_PREFIX, Keyring

WAIT_SECONDS = 10

_log = logging.getLogger("portal")


def send(portal: Portal, parcel: Parcel) -> Outcome:
    if not (secret := portal.configured(Keyring).unlocked(str(parcel.destination.secret))):
        _log.error("PORTAL_SECRET_KEYS lacks the key to the secret of %s", parcel.destination.public_id)
        return Outcome(failure=msg("The portal could not sign the request."))
    event, url = parcel.event, httpx.URL(parcel.destination.address)
    content = {
        "cursor": event.public_id,
        "kind": event.kind,
        "at": event.at.isoformat(),
        "subject": event.subject,
    }
    body = json.dumps(content).encode()
    message_id, sent_at = parcel.delivery.public_id, str(int(portal.clock().timestamp()))
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "balancing-portal",
        "Webhook-Id": message_id,
        "Webhook-Timestamp": sent_at,
        "Webhook-Signature": signature(secret.get_secret_value(), message_id, sent_at, body),
    }
    try:
        found = socket.getaddrinfo(url.raw_host, None, type=socket.SOCK_STREAM)
    except OSError:
        return Outcome(failure=msg("The name could not be resolved."))
    addresses = [ip_address(each[4][0]) for each in found]
    for problem in address_problems(url.scheme, addresses, portal.settings.webhook_networks):
        return Outcome(failure=problem.message)
    try:
        status = asyncio.run(asyncio.wait_for(_post_to_any(addresses, url, headers, body), WAIT_SECONDS))
    except TimeoutError:
        return Outcome(failure=msg("No answer came in time."))
    except (httpx.TransportError, OSError) as error:
        return Outcome(failure=msg("The request failed ({cause}).", cause=type(error).__name__))
    if httpx.codes.is_success(status):
        return Outcome(status)
    return Outcome(status, msg("The answer had status {status}.", status=status))


def signature(secret: str, message_id: str, sent_at: str, body: bytes) -> str:
    key = base64.b64decode(secret.removeprefix(SECRET_PREFIX))
    return (
        "v1,"
        + base64.b64encode(hmac.digest(key, f"{message_id}.{sent_at}.".encode() + body, "sha256")).decode()
    )


async def _post_to_any(
    addresses: Sequence[Address], url: httpx.URL, headers: Mapping[str, str], body: bytes
) -> int:
    for address in addresses[:-1]:
        with suppress(httpx.ConnectError, httpx.ConnectTimeout):
            return await _post(address, url, headers, body)
    return await _post(addresses[-1], url, headers, body)


async def _post(address: Address, url: httpx.URL, headers: Mapping[str, str], body: bytes) -> int:
    """To the very address that was checked: resolved a second time, the name could lead elsewhere."""
    request = httpx.Request(
        "POST",
        url.copy_with(host=str(address)),
        headers={**headers, "Host": url.netloc.decode()},
        content=body,
        extensions={"sni_hostname": url.raw_host.decode(), "timeout": {"connect": WAIT_SECONDS / 2}},
    )
    # A bare transport knows no redirects and no proxies. The answer's body is never read.
    async with httpx.AsyncHTTPTransport(verify=trusted()) as transport:
        return (await transport.handle_async_request(request)).status_code


@cache
def trusted() -> ssl.SSLContext:
    return ssl.create_default_context()
