"""The feed: what happens, by topic."""

from datetime import datetime
from typing import Annotated, Any

import strawberry

from portal.core.i18n import msg
from portal.schema.activations import Transaction
from portal.schema.capacity import CapacityAnnex, CapacityAuction
from portal.schema.capacity_confirmations import CapacityConfirmation
from portal.schema.confirmations import Confirmation
from portal.schema.context import Context
from portal.schema.contracts import Contract
from portal.schema.dispatch_orders import DispatchOrder
from portal.schema.disputes import Dispute
from portal.schema.events import Event
from portal.schema.fields import View, argument, computed, field, output, taken_from
from portal.schema.invoices import Invoice, Payment
from portal.schema.labels import publish
from portal.schema.notes import Note
from portal.schema.records import view_of
from portal.schema.rr_auction import RrAuction
from portal.schema.tenders import Tender
from portal.services import feed
from portal.store import events as stored
from portal.store.events import Topic

publish(
    "A part of the feed.",
    {
        Topic.DISPATCH_ORDERS: msg("Dispatch orders"),
        Topic.RESULTS: msg("Results of selections and auctions"),
        Topic.TENDERS: msg("Tenders"),
        Topic.NOTES: msg("Settlement notes"),
        Topic.INVOICES: msg("Invoices and payments"),
        Topic.DISPUTES: msg("Disputes"),
        Topic.AUDIT: msg("Audit trail"),
    },
)

Topics = Annotated[list[Topic], argument("What to hear of. Only TENDERS needs no key.")]
FeedAfter = Annotated[
    str | None,
    argument(f'A cursor from the same topics, or "{feed.START}" for all since the beginning. By default, now.'),
]


def _subject(family: str) -> Any:
    table = feed.SOURCES[family].table

    async def load(item: feed.Item, context: Context) -> Any:
        return view_of(await context.row(table, table.number_in(item.event.subject)))

    return computed(load, "The subject as it is now, if it is of this type.")


async def _in_trail(item: feed.Item, context: Context) -> Event | None:
    return Event.maybe(await context.row(stored.Event, item.event.id))


@output
class FeedItem(View[feed.Item]):
    """Something that happened to an object that you may see."""

    id: strawberry.ID = taken_from("event.public_id", "The event's id.")
    cursor: str = computed(lambda item, _: str(item.cursor), "Pass it as `after` to get what follows.")
    at: datetime = taken_from("event.at", "When it happened.")
    kind: str = taken_from("event.kind", "What happened, such as dispatch_order.issued.")
    subject: str = taken_from("event.subject", "The id of what it happened to.")
    event: Event | None = computed(_in_trail, "Who did it and further facts, if it is in your audit trail.")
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

    nodes: list[FeedItem] = computed(lambda page, _: FeedItem.each(page.items), "The items.")
    cursor: str = computed(lambda page, _: str(page.cursor), "Pass it as `after`, even if the page is empty.")
    has_more: bool = field("Whether to ask again at once.")
