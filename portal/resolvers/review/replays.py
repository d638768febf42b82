"""Replays, which are private to their organisation."""

from portal.core.intervals import Month
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, Id, NewestFirst, by_id, root_page
from portal.schema.review.replays import Replay, ReplayPayload, ReplayStartInput
from portal.services.review.replays import requests


@output
class ReplayQueries:
    """Replays."""

    @resolver
    async def replays(
        self, info: Info, newest_first: NewestFirst = False, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Replay]:
        """Those of your organisation."""
        return await root_page(info, Replay, first, after, newest_first=newest_first)

    @resolver
    async def replay(self, info: Info, id: Id) -> Replay | None:
        """One replay."""
        return await by_id(info, Replay, id)

    @resolver
    async def replayable_months(self, info: Info) -> list[Month]:
        """The months that have been settled."""
        return await info.context.read(requests.settled_months)


@output
class ReplayMutations:
    """Replays."""

    @resolver
    async def replay_start(self, info: Info, input: Input[ReplayStartInput]) -> ReplayPayload:
        """Regulator, TSO: queues a replay of the whole market. Provider: of its own data."""
        return await mutate(info, requests.start_replay, input, ReplayPayload)
