"""How much of its capacity a provider made available."""

from datetime import date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.market.base.terms import Direction, Product
from portal.schema.accounts.parties import Party, party
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.records import Connection, Record, children
from portal.schema.disputes.acceptance import acceptance_of
from portal.schema.disputes.staleness import StaleMark, stale_marks
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.capacity.obligations import Unavailable
from portal.services.disputes.contestable import Acceptance
from portal.store.capacity import confirmations as stored
from portal.store.disputes.disputes import Dispute as StoredDispute
from portal.store.disputes.disputes import DisputeSubject

if TYPE_CHECKING:
    from portal.schema.disputes.disputes import Dispute


@output
class CapacityConfirmationLine(Record[stored.CapacityConfirmationLine]):
    """One product and direction in one interval."""

    product: Product = field("The product.")
    direction: Direction | None = field("Null for a symmetric band.")
    start: datetime = field("The start of the interval.")
    end: datetime = field("Its end.")
    contracted_mw: Decimal = field("What the provider held, after transfers.")
    realised_mw: Decimal = field("What it made available of that.")


@output
class CapacityConfirmation(Record[stored.CapacityConfirmation]):
    """One provider's capacity on one day."""

    provider: Party = party("provider_id", "Who receives it.")
    day: date = field("The delivery day.")
    made_available_at: datetime = field("When it was issued.")
    due_by: datetime = field("When the day's first one was due.")
    contest_by: datetime = field("The end of the term to contest it.")
    acceptance: Acceptance = acceptance_of(DisputeSubject.CAPACITY_CONFIRMATION)
    stale: list[StaleMark] = stale_marks("capacity_confirmation_id")
    disputes: Connection[Annotated["Dispute", strawberry.lazy("portal.schema.disputes.disputes")]] = children(
        StoredDispute, "capacity_confirmation_id", "The disputes on this version."
    )
    superseded_at: datetime | None = field("When a corrected confirmation replaced it.")
    edition: Edition = deciding_edition("The edition of the day's first auction, which sets the terms.")
    lines: Connection[CapacityConfirmationLine] = children(
        stored.CapacityConfirmationLine, "confirmation_id", "Its intervals."
    )


@output
class CapacityUnavailability(Record[stored.CapacityUnavailability]):
    """Capacity that the TSO found missing, whatever the provider had bid."""

    provider: Party = party("provider_id", "Who held it.")
    product: Product = field("The product.")
    direction: Direction | None = field("Null for a symmetric band.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("How much was missing.")
    reason: str = field("What the TSO found.")


@unpacks_to(Unavailable)
@input_type
class UnavailableCapacityInput:
    """One interval that has ended."""

    product: Product = field("The product.")
    direction: Direction | None = field("Leave it out for a symmetric band.", default=None)
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("How much was missing. 0 takes back what was recorded before.")


@input_type
class CapacityUnavailabilityRecordInput(Creation):
    """Capacity that was missing though it was bid, or needed no bids."""

    provider_id: strawberry.ID = field("Who held it.")
    intervals: list[UnavailableCapacityInput] = field("Each replaces what was recorded for it.")
    reason: str = field("What the TSO found. The provider reads it.")
