"""The context of a subscription, which outlasts the moment and the key with which it began."""

import asyncio
from collections.abc import AsyncIterator, Collection, Iterator
from dataclasses import dataclass
from datetime import timedelta

from graphql import GraphQLError
from pydantic import SecretStr
from strawberry.extensions import SchemaExtension
from strawberry.types.graphql import OperationType

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.schema.base.context import Context
from portal.services.accounts.keys import authenticate
from portal.services.base.pulse import Pulse
from portal.services.events import feed
from portal.store.base.events import Event, Topic

# Keys and tokens expire with no event to say so.
_LONGEST_SLEEP = timedelta(seconds=30)
_BEAT_SECONDS = 0.1
_ENDING_ACCESS = {"key", "user", "identity"}


class Heartbeat:
    """Takes the pulse for all of a server's subscriptions, so that many idle ones cost one query a beat."""

    def __init__(self, pulse: Pulse) -> None:
        self._pulse = pulse
        self._beat: asyncio.Task[None] | None = None

    async def wait(self) -> None:
        if self._beat is None or self._beat.done():
            self._beat = asyncio.create_task(self._next_beat())
        await asyncio.shield(self._beat)

    async def _next_beat(self) -> None:
        await asyncio.sleep(_BEAT_SECONDS)
        await asyncio.to_thread(self._pulse.take)


@dataclass(kw_only=True)
class LiveContext(Context):
    # Enough for as many fields as a query may have. A subscription cannot move aside to be parsed.
    most_tokens = 4000

    secret: SecretStr
    heartbeat: Heartbeat

    async def follow(self, topics: Collection[Topic], after: str | None) -> AsyncIterator[Event]:
        """Ends only with a refusal, once the key no longer works."""
        await self._renew()
        last_id = await self.read(feed.starting_point, topics, after)
        while True:
            page = await self.read(feed.read, topics, last_id)
            for event in page.events:
                # For each, since a slow client can take its time over a page.
                await self._renew()
                yield event
            if not page.events:
                # Or a revocation that the read has passed would go unnoticed.
                await self._renew()
            last_id = page.last_id
            if not page.has_more:
                await self._sleep_until_news(feed.families_of(topics) | _ENDING_ACCESS, last_id)

    async def _sleep_until_news(self, families: Collection[str], last_id: int) -> None:
        pulse, clock = self.portal.pulse, self.portal.clock
        while not pulse.has_news(families, last_id) and clock() < self.now + _LONGEST_SLEEP:
            await self.heartbeat.wait()

    async def _renew(self) -> None:
        """GraphQL keeps one context for a whole subscription, so this one moves on in place."""
        self.caller = await asyncio.to_thread(authenticate, self.portal, self.secret)
        self.now = self.portal.clock()
        self._loaders.clear()
        await self.follow_rules()


class SubscriptionsAloneAreLive(SchemaExtension):
    """A mutation is judged by the moment of its arrival, which only a request over HTTP is stamped with."""

    def on_execute(self) -> Iterator[None]:
        is_subscription = self.execution_context.operation_type is OperationType.SUBSCRIPTION
        if is_subscription != isinstance(self.execution_context.context, LiveContext):
            message = msg("Send subscriptions over a WebSocket, and queries and mutations over HTTP.")
            raise GraphQLError("", original_error=refusal(Code.UNSUPPORTED, message))
        yield
