"""Capacity auctions, offers and holdings."""

import operator
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

import strawberry

from portal.market.base.terms import Role
from portal.resolvers.base.filters import Day, ForDirection, ForParty, ForProduct, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.files import Download
from portal.schema.base.inputs import Input
from portal.schema.base.receipts import ReceiptPayload
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    NewestFirst,
    Since,
    Until,
    WithSuperseded,
    between,
    by_id,
    current,
    linked_to,
    root_page,
    where,
)
from portal.schema.capacity.auctions import (
    CapacityAnnex,
    CapacityAuction,
    CapacityAuctionAnnounceInput,
    CapacityAuctionCancelInput,
    CapacityAuctionPayload,
    CapacityOffer,
    CapacityOfferFileSubmitInput,
    CapacityOffersSubmitInput,
    CapacityOffersWithdrawInput,
    CapacityPosition,
    CapacityRoundAnnounceInput,
)
from portal.services.base.access import signed_in
from portal.services.base.listing import Filter
from portal.services.capacity import auctions, holdings, offers, results, supply
from portal.store.capacity import auctions as stored
from portal.store.capacity.auctions import CapacityAuctionStatus

ForAuction = Annotated[strawberry.ID | None, argument("Only this auction's.")]


def of_auction(auction_id: str | None) -> list[Filter]:
    return linked_to(stored.CapacityAuction, "auction_id", auction_id)


def _standing_at(status: CapacityAuctionStatus | None, now: datetime) -> list[Filter]:
    if status is None:
        return []
    if status is CapacityAuctionStatus.CLEARED:
        return [Filter("cleared_at", operator.ne, None)]
    if status is CapacityAuctionStatus.CANCELLED:
        return [Filter("cancelled_at", operator.ne, None)]
    test = operator.gt if status is CapacityAuctionStatus.OPEN else operator.le
    return [
        Filter("cleared_at", operator.eq, None),
        Filter("cancelled_at", operator.eq, None),
        Filter("gate_closes_at", test, now),
    ]


@output
class CapacityQueries:
    """Capacity."""

    @resolver
    async def capacity_auction(self, info: Info, id: Id) -> CapacityAuction | None:
        """One capacity auction."""
        return await by_id(info, CapacityAuction, id)

    @resolver
    async def capacity_auctions(
        self,
        info: Info,
        product: ForProduct = None,
        status: Annotated[CapacityAuctionStatus | None, argument("Only those that stand here.")] = None,
        since: Annotated[
            datetime | None, argument("Only periods that start at this moment or later.")
        ] = None,
        until: Annotated[datetime | None, argument("Only periods that start before this moment.")] = None,
        newest_first: NewestFirst = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[CapacityAuction]:
        """Announcements of capacity auctions, with their results."""
        filters = where(product=product) + between(since, until) + _standing_at(status, info.context.now)
        return await root_page(info, CapacityAuction, first, after, *filters, newest_first=newest_first)

    @resolver
    async def fcr_qualified_mw(self, info: Info, day: Day) -> Decimal:
        """The FCR for which all providers together are qualified, as one symmetric band."""
        return await info.context.read(supply.qualified_fcr_mw, day)

    @resolver
    async def capacity_offers(
        self,
        info: Info,
        auction_id: ForAuction = None,
        direction: ForDirection = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[CapacityOffer]:
        """Capacity offers. The TSO and the regulator see them once their gate has closed."""
        filters = of_auction(auction_id) + where(direction=direction) + between(since, until)
        return await root_page(info, CapacityOffer, first, after, *filters, *current(with_superseded))

    @resolver
    async def capacity_result_document(
        self,
        info: Info,
        auction_id: Annotated[strawberry.ID, argument("A cleared auction.")],
        provider_id: Annotated[
            strawberry.ID | None, argument("Whose result. Leave it out for your own.")
        ] = None,
    ) -> Download:
        """What a provider's offers won, as an ENTSO-E ReserveAllocationResult."""
        return Download.of(await info.context.read(results.result_document, auction_id, provider_id))

    @resolver
    async def capacity_annex(self, info: Info, id: Id) -> CapacityAnnex | None:
        """One annex to a capacity contract."""
        return await by_id(info, CapacityAnnex, id)

    @resolver
    async def capacity_annexes(
        self,
        info: Info,
        auction_id: ForAuction = None,
        provider_id: ForParty = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[CapacityAnnex]:
        """The annexes that record what providers won, gave and received."""
        filters = of_auction(auction_id) + of_party("provider_id", provider_id)
        return await root_page(info, CapacityAnnex, first, after, *filters)

    @resolver
    async def capacity_positions(
        self, info: Info, day: Day, provider_id: ForParty = None
    ) -> list[CapacityPosition]:
        """The capacity held in each interval of a day, after transfers."""
        return CapacityPosition.each(await _positions(info, day, provider_id))

    @resolver
    async def capacity_shortfalls(
        self, info: Info, day: Day, provider_id: ForParty = None
    ) -> list[CapacityPosition]:
        """The intervals of a day in which the bids, or the units' power, fall short of the capacity held."""
        positions = await _positions(info, day, provider_id)
        return CapacityPosition.each(each for each in positions if each.shortfall_mw)


async def _positions(info: Info, day: date, provider_id: str | None) -> Sequence[holdings.Position]:
    # Those of the whole country take seconds.
    if provider_id is None and Role.PROVIDER not in signed_in(info.context.caller).roles:
        info.context.move_aside()
    return await info.context.read(holdings.positions, day, provider_id)


@output
class CapacityMutations:
    """Capacity."""

    @resolver
    async def capacity_auction_announce(
        self, info: Info, input: Input[CapacityAuctionAnnounceInput]
    ) -> CapacityAuctionPayload:
        """TSO: opens an auction, which the portal clears at its gate."""
        return await mutate(info, auctions.announce_auction, input, CapacityAuctionPayload)

    @resolver
    async def capacity_round_announce(
        self, info: Info, input: Input[CapacityRoundAnnounceInput]
    ) -> CapacityAuctionPayload:
        """TSO: opens a further round for what an auction left uncovered."""
        return await mutate(info, auctions.announce_further_round, input, CapacityAuctionPayload)

    @resolver
    async def capacity_auction_cancel(
        self, info: Info, input: Input[CapacityAuctionCancelInput]
    ) -> CapacityAuctionPayload:
        """TSO: ends an auction before it is cleared, and frees what was offered in it."""
        return await mutate(info, auctions.cancel_auction, input, CapacityAuctionPayload)

    @resolver
    async def capacity_offers_submit(
        self, info: Info, input: Input[CapacityOffersSubmitInput]
    ) -> ReceiptPayload:
        """Provider: places, replaces or withdraws offers until the gate."""
        return await mutate(info, offers.submit_offers, input, ReceiptPayload)

    @resolver
    async def capacity_offer_file_submit(
        self, info: Info, input: Input[CapacityOfferFileSubmitInput]
    ) -> ReceiptPayload:
        """Provider: the same, from a table or from DAMAS's XML."""
        return await mutate(info, offers.submit_offer_file, input, ReceiptPayload)

    @resolver
    async def capacity_offers_withdraw(
        self, info: Info, input: Input[CapacityOffersWithdrawInput]
    ) -> ReceiptPayload:
        """Provider: withdraws all its offers in an auction, or those with one reference."""
        return await mutate(info, offers.withdraw_offers, input, ReceiptPayload)
