"""The feed: what happens, by topic."""

from datetime import datetime
from typing import Annotated, Any

from portal.core.i18n import msg
from portal.schema.base.context import Context
from portal.schema.base.fields import View, argument, computed, field, output, taken_from
from portal.schema.base.labels import publish
from portal.schema.base.records import view_of
from portal.schema.billing.invoices import Invoice, Payment
from portal.schema.capacity.auctions import CapacityAnnex, CapacityAuction
from portal.schema.capacity.confirmations import CapacityConfirmation
from portal.schema.dispatch.activations import Transaction
from portal.schema.dispatch.confirmations import Confirmation
from portal.schema.dispatch.orders import DispatchOrder
from portal.schema.dispatch.rr_auction import RrAuction
from portal.schema.disputes.disputes import Dispute
from portal.schema.settlement.notes import Note
from portal.schema.tenders.contracts import Contract
from portal.schema.tenders.tenders import Tender
from portal.services.events import feed
from portal.store.base import events as stored
from portal.store.base.events import Topic

publish(
    "A part of the feed.",
    {
        Topic.DISPATCH_ORDERS: msg("Dispatch orders"),
        Topic.RESULTS: msg("Results of selections and auctions"),
        Topic.TENDERS: msg("Tenders"),
        Topic.NOTES: msg("Settlement notes"),
        Topic.INVOICES: msg("Invoices and payments"),
        Topic.DISPUTES: msg("Disputes"),
    },
)

Topics = Annotated[list[Topic], argument("What to hear of.")]
FeedAfter = Annotated[
    str | None,
    argument(f'A cursor, or "{feed.START}" for all since the beginning. By default, now.'),
]


def _subject(family: str) -> Any:
    table = feed.SOURCES[family].table

    async def load(event: stored.Event, context: Context) -> Any:
        return view_of(await context.row(table, table.number_in(event.subject)))

    return computed(load, "The subject as it is now, if it is of this type.")


@output
class FeedItem(View[stored.Event]):
    """Something that happened to an object that you may see."""

    cursor: str = taken_from("public_id", "The event's id. Pass it as `after` to get what follows.")
    at: datetime = field("When it happened.")
    kind: str = field("What happened, such as dispatch_order.issued.")
    subject: str = field("The id of what it happened to.")
    dispatch_order: DispatchOrder | None = _subject("dispatch_order")
    transaction: Transaction | None = _subject("transaction")
    confirmation: Confirmation | None = _subject("confirmation")
    rr_auction: RrAuction | None = _subject("rr")
    capacity_auction: CapacityAuction | None = _subject("capacity_auction")
    capacity_annex: CapacityAnnex | None = _subject("capacity_annex")
    capacity_confirmation: CapacityConfirmation | None = _subject("capacity_confirmation")
    contract: Contract | None = _subject("contract")
    tender: Tender | None = _subject("tender")
    note: Note | None = _subject("note")
    invoice: Invoice | None = _subject("invoice")
    payment: Payment | None = _subject("payment")
    dispute: Dispute | None = _subject("dispute")


@output
class FeedPage(View[feed.Page]):
    """The next part of the feed."""

    nodes: list[FeedItem] = computed(lambda page, _: FeedItem.each(page.events), "The items.")
    cursor: str = field("Pass it as `after`, even if the page is empty.")
    has_more: bool = field("Whether to ask again at once.")
