"""The context of a subscription, which outlasts the moment and the key with which it began."""

import asyncio
from collections.abc import AsyncIterator, Collection
from dataclasses import dataclass
from datetime import timedelta

from pydantic import SecretStr

from portal.schema.context import Context
from portal.services import feed
from portal.services.keys import authenticate
from portal.store.events import Topic

# Keys expire and seals end with no event to say so.
LONGEST_SLEEP = timedelta(seconds=5)
_BATCH = 50
_ENDING_ACCESS = {"key", "user", "identity"}


@dataclass(frozen=True, kw_only=True)
class LiveContext(Context):
    secret: SecretStr | None

    async def follow(self, topics: Collection[Topic], cursor: feed.Cursor) -> AsyncIterator[feed.Item]:
        """Ends only with a refusal, once the key no longer works."""
        pulse = self.portal.pulse
        families = None if Topic.AUDIT in topics else feed.families_of(topics) | _ENDING_ACCESS
        while True:
            # Before the read, so that what commits during it is not slept through.
            seen = pulse.latest(families)
            await self._renew()
            page = await self.public.read(feed.read, topics, cursor, _BATCH)
            # After the read, so that nothing which happened after a revocation gets out.
            await self.check_key()
            for item in page.items:
                yield item
            cursor = page.cursor
            while not page.has_more and pulse.latest(families) == seen and self.portal.clock() < self.now + LONGEST_SLEEP:
                await asyncio.sleep(pulse.SECONDS)
                if pulse.is_due:
                    await asyncio.to_thread(pulse.take)

    async def check_key(self) -> None:
        if self.secret is not None:
            await asyncio.to_thread(authenticate, self.portal, self.secret)

    async def _renew(self) -> None:
        # GraphQL keeps one context for a whole subscription, so this one must move on in place.
        object.__setattr__(self, "now", self.portal.clock())
        self._loaders.clear()
        await self.follow_rules()
