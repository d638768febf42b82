"""The size of a request, bounded while it arrives."""

from starlette.types import Message, Receive

from portal.core.errors import Code, refusal
from portal.core.i18n import msg

MOST_BODY_MEGABYTES = 64
MOST_ANONYMOUS_BODY_MEGABYTES = 1
LONGEST_SOCKET_MESSAGE = 100_000


def limited(receive: Receive, *, is_signed_in: bool) -> Receive:
    megabytes = MOST_BODY_MEGABYTES if is_signed_in else MOST_ANONYMOUS_BODY_MEGABYTES
    received = 0

    async def receive_within_limit() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > megabytes * 2**20:
            raise refusal(
                Code.TOO_LARGE, msg("The request is larger than {megabytes} MB.", megabytes=megabytes)
            )
        return message

    return receive_within_limit
