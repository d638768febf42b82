"""Who gets a process, and under which cap. No one caller, and no crowd of visitors, can take them all."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from weakref import WeakValueDictionary

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.services.base.access import ACCOUNTANTS, ADMINISTRATOR, Caller
from portal.web.aside.processes import Cap

MOST_PROCESSES = 6
MOST_FOR_VISITORS = 2


@dataclass(frozen=True)
class Share:
    cap: Cap
    at_once: int
    waiting_megabytes: int
    """For the bodies of all its heavy requests, running or not."""


VISITOR = Share(Cap(seconds=10, megabytes=512), at_once=1, waiting_megabytes=8)
PARTICIPANT = Share(Cap(seconds=120, megabytes=2048), at_once=2, waiting_megabytes=256)
# They settle, verify and meter the whole market.
OPERATOR = Share(Cap(seconds=1800, megabytes=4096), at_once=2, waiting_megabytes=256)

# What even an empty request counts as, so that their number is bounded too.
_LEAST_BYTES = 2**18


@dataclass
class _Queue:
    places: asyncio.Semaphore
    size: int = 0


class Places:
    """An organisation is one caller, however many keys it has. A visitor is known by its address."""

    def __init__(self) -> None:
        self._all, self._visitors = asyncio.Semaphore(MOST_PROCESSES), asyncio.Semaphore(MOST_FOR_VISITORS)
        self._queues: WeakValueDictionary[object, _Queue] = WeakValueDictionary()

    @asynccontextmanager
    async def taken(self, caller: Caller | None, address: str, size: int) -> AsyncIterator[Cap]:
        share, size = _share_of(caller), max(size, _LEAST_BYTES)
        name = caller.organisation_id if caller else address
        own = self._queues.setdefault(name, _Queue(asyncio.Semaphore(share.at_once)))
        if own.size + size > share.waiting_megabytes * 2**20:
            message = msg(
                "Too many of your heavy requests are waiting. Send this one when they are answered."
            )
            raise refusal(Code.TOO_MANY_REQUESTS, message)
        own.size += size
        try:
            async with AsyncExitStack() as held:
                for places in (own.places, *([] if caller else [self._visitors]), self._all):
                    await held.enter_async_context(places)
                yield share.cap
        finally:
            own.size -= size


def _share_of(caller: Caller | None) -> Share:
    if caller is None:
        return VISITOR
    return OPERATOR if caller.roles & (ACCOUNTANTS | ADMINISTRATOR) else PARTICIPANT
