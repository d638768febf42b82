"""Gates, and what the TSO announces about bidding."""

from datetime import datetime
from typing import Annotated

from portal.market.base.terms import Product
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, between, root_page
from portal.schema.bidding.gates import (
    BidCall,
    BidCallAnnounceInput,
    BidCallPayload,
    Gate,
    GateExtendInput,
    GateExtension,
    GateExtensionPayload,
)
from portal.services.bidding import gates

EndingAfter = Annotated[datetime | None, argument("Only those whose period ends at this moment or later.")]


@output
class GateQueries:
    """Gates."""

    @resolver
    async def gate(
        self,
        info: Info,
        product: Annotated[Product, argument("The product.")],
        start: Annotated[datetime, argument("The start of an interval.")],
    ) -> Gate:
        """When energy bids for an interval are taken."""
        return Gate.of(await info.context.read(gates.gate_of, product, start))

    @resolver
    async def gate_extensions(
        self, info: Info, since: EndingAfter = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[GateExtension]:
        """Closures that the TSO has moved."""
        return await root_page(info, GateExtension, first, after, *between(since, None, "until"))

    @resolver
    async def bid_calls(
        self, info: Info, since: EndingAfter = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[BidCall]:
        """The TSO's calls for extra bids."""
        return await root_page(info, BidCall, first, after, *between(since, None, "until"))


@output
class GateMutations:
    """Gates."""

    @resolver
    async def gate_extend(self, info: Info, input: Input[GateExtendInput]) -> GateExtensionPayload:
        """TSO: closes gates later, in an emergency."""
        return await mutate(info, gates.extend_gate, input, GateExtensionPayload)

    @resolver
    async def bid_call_announce(self, info: Info, input: Input[BidCallAnnounceInput]) -> BidCallPayload:
        """TSO: asks providers to bid what they have left."""
        return await mutate(info, gates.call_for_bids, input, BidCallPayload)
