"""Receipts."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.core.i18n import msg
from portal.core.quantities import ZERO
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Info
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import field, output, resolver
from portal.schema.base.files import Download
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, where
from portal.services.base.listing import Listing
from portal.store.base import receipts as stored
from portal.store.base.receipts import ReceiptKind
from portal.store.bidding import bids

if TYPE_CHECKING:
    from portal.schema.bidding.bids import Bid

publish(
    "What a receipt acknowledges.",
    {
        ReceiptKind.BIDS: msg("bids"),
        ReceiptKind.UNAVAILABILITY: msg("unavailable bids"),
        ReceiptKind.MARKING: msg("marked bids"),
        ReceiptKind.DECLARATIONS: msg("availability declarations"),
        ReceiptKind.NOTIFICATIONS: msg("physical notifications"),
        ReceiptKind.CAPACITY_OFFERS: msg("capacity offers"),
        ReceiptKind.FCR_ENERGY: msg("FCR energy"),
        ReceiptKind.UNAVAILABLE_CAPACITY: msg("unavailable capacity"),
        ReceiptKind.TENDER_OFFERS: msg("offers in a tender"),
        ReceiptKind.REACTIVE_METERING: msg("metering of reactive energy"),
        ReceiptKind.METERING: msg("metering"),
        ReceiptKind.INITIAL_PRICES: msg("initial imbalance prices"),
        ReceiptKind.EXCHANGE_RATES: msg("exchange rates"),
        ReceiptKind.DAY_AHEAD_PRICES: msg("day-ahead prices"),
        ReceiptKind.PUBLISHED_PRICES: msg("published imbalance prices"),
        ReceiptKind.BLOCK_EXCHANGES: msg("block exchanges"),
        ReceiptKind.BORDER_EXCHANGES: msg("imports and exports"),
        ReceiptKind.MEASURED_POSITIONS: msg("measured positions"),
        ReceiptKind.SYSTEM_FIGURES: msg("system figures"),
    },
)


@output
class Receipt(Record[stored.Receipt]):
    """Proof that a submission was taken whole and is stored."""

    number: str = field("Its registration number.")
    received_at: datetime = field("When the submission reached the portal. Gates are judged by this.")
    kind: ReceiptKind = field("What was submitted.")
    count: int = field("How many items it held.")
    sender: Party = party("sender_id", "Who sent it.")
    document_id: str | None = field("The mRID of the document, if it was one.")
    document_revision: str | None = field("That document's revision number.")
    bids: Connection[Annotated["Bid", strawberry.lazy("portal.schema.bidding.bids")]] = children(
        bids.Bid, "receipt_id", "Its bids, if any."
    )

    @resolver
    async def withdrawn_bid_count(self, info: Info) -> int:
        """How many standing bids it cancelled. One that got a new version by its reference is not counted."""
        cancellations = Listing(bids.Bid, tuple(where(mw=ZERO)), "receipt_id")
        return await info.context.aggregate(cancellations, self.source.id) or 0


@output
class ReceiptPayload(FilePayload):
    """The receipt, or why the submission was refused."""

    receipt: Receipt | None = field("Null if refused.")


@output
class DocumentPayload(ReceiptPayload):
    """The receipt, or why the document was refused, and the same as an ENTSO-E document."""

    acknowledgement: Download | None = field(
        "An Acknowledgement 8.1, with a reason for each series at fault.", default=None
    )
