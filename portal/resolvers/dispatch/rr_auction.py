"""The cross-zonal RR auction."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from typing import Annotated

from portal.core.intervals import day_of
from portal.engine.editions import Edition
from portal.formats.rr_cases import read_case
from portal.market.dispatch.rr_auction import governance
from portal.market.dispatch.rr_auction.clearing import clear
from portal.resolvers.base.mutations import mutate
from portal.resolvers.review.rules import DraftText, chosen_rules
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import FileInput, Input
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Since,
    Until,
    WithSuperseded,
    between,
    current,
    root_page,
    where,
)
from portal.schema.dispatch.rr_auction import (
    RrAuction,
    RrAuctionPayload,
    RrAuctionRunInput,
    RrBidOutcome,
    RrBidsTieInput,
    RrBidTie,
    RrBidTiePayload,
    RrPrice,
    RrSubmission,
    RrSubmissionPayload,
    RrZoneSubmitInput,
)
from portal.schema.dispatch.rr_results import RrBallotInput, RrCostShare, RrDecision, RrMemberInput, RrResult
from portal.services.base.access import signed_in
from portal.services.dispatch.rr import auction as rr_auction
from portal.services.dispatch.rr import submissions as rr_submissions
from portal.services.dispatch.rr import ties as rr_ties

EditionId = Annotated[str | None, argument("An edition's id. By default, today's.")]
ForZone = Annotated[str | None, argument("Only this zone.")]

# A hard case can take a minute, so users' own cases queue here, and leave the market its threads.
_TRIALS = ThreadPoolExecutor(max_workers=1, thread_name_prefix="rr-clearing")


async def _edition(info: Info, edition: str | None = None, draft: str | None = None) -> Edition:
    return (await chosen_rules(info, edition, draft)).on(day_of(info.context.now))


@output
class RrQueries:
    """The RR platform."""

    @resolver
    async def rr_clearing(
        self,
        info: Info,
        file: Annotated[FileInput, argument("A case in JSON, as `portal clear` reads it.")],
        edition: EditionId = None,
        draft: DraftText = None,
    ) -> RrResult:
        """Runs the RR auction on a case of your own. Nothing is stored."""
        signed_in(info.context.caller)
        case = await asyncio.to_thread(read_case, file.file())
        chosen, in_force = await _edition(info, edition, draft), await _edition(info)
        return RrResult.of(await asyncio.wrap_future(_TRIALS.submit(clear, case, chosen, timed_by=in_force)))

    @resolver
    async def rr_cost_shares(
        self,
        info: Info,
        cost: Annotated[Decimal, argument("The common costs.")],
        members: Annotated[list[RrMemberInput], argument("Every member.")],
        edition: EditionId = None,
    ) -> list[RrCostShare]:
        """How the RR platform's members share its common costs."""
        given = [governance.Member(**vars(member)) for member in members]
        shares = governance.cost_shares(await _edition(info, edition), cost, given)
        return [RrCostShare(tso=tso, amount=amount) for tso, amount in shares.items()]

    @resolver
    async def rr_decision(
        self,
        info: Info,
        ballots: Annotated[list[RrBallotInput], argument("Every member country.")],
        edition: EditionId = None,
    ) -> RrDecision:
        """Whether a vote of the RR platform's members carries."""
        given = [governance.Ballot(**vars(ballot)) for ballot in ballots]
        return RrDecision.of(governance.decide(await _edition(info, edition), given))

    @resolver
    async def rr_submissions(
        self,
        info: Info,
        zone: ForZone = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[RrSubmission]:
        """What the zones have brought to the RR auction."""
        filters = where(zone=zone) + between(since, until) + current(with_superseded)
        return await root_page(info, RrSubmission, first, after, *filters)

    @resolver
    async def rr_auctions(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[RrAuction]:
        """Runs of the RR auction."""
        return await root_page(info, RrAuction, first, after, *between(since, until))

    @resolver
    async def rr_prices(
        self,
        info: Info,
        zone: ForZone = None,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[RrPrice]:
        """The marginal prices of the RR auction."""
        return await root_page(info, RrPrice, first, after, *where(zone=zone), *between(since, until))

    @resolver
    async def rr_bid_ties(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[RrBidTie]:
        """The bids that are tied across the quarters of an hour."""
        return await root_page(info, RrBidTie, first, after, *between(since, until))

    @resolver
    async def rr_bid_outcomes(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[RrBidOutcome]:
        """What the RR auction did with Romanian bids."""
        return await root_page(info, RrBidOutcome, first, after, *between(since, until))


@output
class RrMutations:
    """The RR platform."""

    @resolver
    async def rr_zone_submit(self, info: Info, input: Input[RrZoneSubmitInput]) -> RrSubmissionPayload:
        """TSO: enters a zone's needs, borders, desired flows and anonymised bids for an hour."""
        return await mutate(info, rr_submissions.submit_zone, input, RrSubmissionPayload)

    @resolver
    async def rr_auction_run(self, info: Info, input: Input[RrAuctionRunInput]) -> RrAuctionPayload:
        """TSO: clears an hour. The Romanian bids that are accepted become transactions."""
        return await mutate(info, rr_auction.run_rr_auction, input, RrAuctionPayload)

    @resolver
    async def rr_bids_tie(self, info: Info, input: Input[RrBidsTieInput]) -> RrBidTiePayload:
        """Provider: makes its RR bids exclusive or linked in time, for the auction of their hour."""
        return await mutate(info, rr_ties.tie_bids, input, RrBidTiePayload)
