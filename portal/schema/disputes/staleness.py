"""The field that shows, on a document, that its figures have changed since it was issued."""

import operator
from datetime import date, datetime
from typing import Any

from portal.core.i18n import msg
from portal.schema.base.context import Context
from portal.schema.base.fields import View, computed, field, output
from portal.schema.base.labels import publish
from portal.services.base.listing import Filter, Listing
from portal.store.base import stale_marks as stored
from portal.store.base.rows import Row
from portal.store.base.stale_marks import Figure

publish(
    "What a document can rest on.",
    {
        Figure.TRANSACTION: msg("a transaction or its price"),
        Figure.UNAVAILABILITY: msg("unavailable capacity"),
        Figure.METERING: msg("a unit's metering"),
        Figure.FCR_ENERGY: msg("FCR energy"),
        Figure.POSITION: msg("a measured position"),
        Figure.EXCHANGE: msg("a block or border exchange"),
        Figure.SYSTEM_FIGURES: msg("the system's figures"),
        Figure.INITIAL_PRICE: msg("an initial imbalance price"),
        Figure.DAY_AHEAD_PRICE: msg("a day-ahead price"),
        Figure.EXCHANGE_RATE: msg("an exchange rate"),
        Figure.CONTRACT: msg("a network operator's contract"),
        Figure.REACTIVE_METERING: msg("metering of reactive energy"),
    },
)


@output
class StaleMark(View[stored.StaleMark]):
    """One change that a document has not taken in. Its amounts may yet turn out the same."""

    figure: Figure = field("What changed.")
    first_day: date = field("The first delivery day that the change touches.")
    last_day: date = field("The last.")
    marked_at: datetime = field("When it changed.")
    provisional: bool = field(
        "Whether the final figure is awaited, as with unapproved metering. Until then no run is queued."
    )
    due_by: datetime | None = field("The end of the issuer's term to correct the document, if it has one.")


def stale_marks(column: str) -> Any:
    async def load(document: Row, context: Context) -> list[StaleMark]:
        standing = Listing(stored.StaleMark, (Filter("cleared_at", operator.eq, None),), column)
        return StaleMark.each(await context.rows(standing, document.id))

    return computed(load, "Why it is out of date. Empty once it has been worked out again.")
