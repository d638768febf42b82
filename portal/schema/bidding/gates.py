"""Gates, their extensions, and calls for extra bids."""

from datetime import datetime
from decimal import Decimal

from portal.market.base.terms import Direction, Product
from portal.schema.base.errors import Payload
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.records import Record
from portal.services.bidding import gates as services
from portal.store.bidding import gates as stored


@output
class Gate(View[services.Gate]):
    """When bids for one product and interval are taken."""

    opens_at: datetime = field("The first moment.")
    closes_at: datetime = field("The first moment that is too late.")
    extended: bool = field("Whether the TSO has moved the closure.")
    open: bool = computed(
        lambda gate, context: gate.opens_at <= context.now < gate.closes_at, "Whether it is open now."
    )


@output
class GateExtension(Record[stored.GateExtension]):
    """A later closure, in an emergency. Of several for one interval, the longest counts."""

    product: Product = field("The product.")
    since: datetime = field("The start of the first interval.")
    until: datetime = field("The end of the last one.")
    minutes: int = field("How much later than usual each gate closes.")
    reason: str = field("The emergency.")
    announced_at: datetime = field("When the TSO announced it.")


@output
class BidCall(Record[stored.BidCall]):
    """The TSO's call to bid capacity that is still unused. It moves no gate."""

    product: Product | None = field("The product, if it is one.")
    direction: Direction | None = field("The direction, if it is one.")
    since: datetime = field("The start of the first interval.")
    until: datetime = field("The end of the last one.")
    mw: Decimal | None = field("How much is lacking, if the TSO says.")
    mandatory: bool = field("Whether the edition obliges providers to answer.")
    reason: str = field("Why the bids are needed.")
    announced_at: datetime = field("When the TSO called.")


@input_type
class GateExtendInput(Creation):
    """A later closure for intervals in which nothing has been selected yet."""

    product: Product = field("The product.")
    since: datetime = field("The start of the first interval.")
    until: datetime = field("The end of the last one.")
    minutes: int = field("How much later than usual each gate closes.")
    reason: str = field("The emergency. Everyone sees it.")


@input_type
class BidCallAnnounceInput(Creation):
    """A call for extra bids."""

    since: datetime = field("The start of the first interval.")
    until: datetime = field("The end of the last one.")
    reason: str = field("Why they are needed. Everyone sees it.")
    product: Product | None = field("By default, any.", default=None)
    direction: Direction | None = field("By default, both.", default=None)
    mw: Decimal | None = field("How much is lacking.", default=None)
    emergency: bool = field(
        "Whether it is an emergency. Some editions bind providers only then.", default=True
    )


@output
class GateExtensionPayload(Payload):
    """The extension, or why it was refused."""

    gate_extension: GateExtension | None = field("Null if refused.")


@output
class BidCallPayload(Payload):
    """The call, or why it was refused."""

    bid_call: BidCall | None = field("Null if refused.")
