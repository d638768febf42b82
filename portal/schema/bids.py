"""Energy bids."""

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.core.quantities import ZERO
from portal.market.terms import Currency, Direction, Product
from portal.schema.fields import field, input_type, output
from portal.schema.inputs import Creation, FileInput, unpacks_to
from portal.schema.parties import Party, party
from portal.schema.receipts import Receipt
from portal.schema.records import Connection, Record, children, current, link
from portal.schema.rules import Edition, deciding_edition
from portal.schema.units import Unit
from portal.services.bids import NewBid
from portal.store import activations, receipts, units
from portal.store import bids as stored

if TYPE_CHECKING:
    from portal.schema.activations import Transaction


@output
class Bid(Record[stored.Bid]):
    """One version of a bid for one interval. A version of 0 MW is a cancellation."""

    reference: str = field("With the start, it names the bid across its versions.")
    provider: Party = party("provider_id", "Who bid.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    start: datetime = field("The start of the interval.")
    end: datetime = field("The end of the interval.")
    mw: Decimal = field("The power offered.")
    min_mw: Decimal = field("The least that can be taken. It equals `mw` when the bid is indivisible.")
    price: Decimal = field("The price of one MWh.")
    currency: Currency = field("The currency of the price.")
    receipt: Receipt = link(receipts.Receipt, "receipt_id", "The submission that it came in.")
    edition: Edition = deciding_edition("The edition that checked it.")
    superseded_at: datetime | None = field("When a newer version replaced it.")
    transactions: Connection[Annotated["Transaction", strawberry.lazy(".activations")]] = children(
        activations.Transaction, "bid_id", "What has been taken of it.", *current()
    )


@unpacks_to(NewBid)
@input_type
class BidInput:
    """A price and a quantity for one interval."""

    unit_id: strawberry.ID = field("One of your units.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("The power offered. 0 cancels the bid with this reference and start.")
    price: Decimal = field("The price of one MWh, with at most two decimals.")
    currency: Currency = field("It must be the one that the edition gives the product.")
    min_mw: Decimal = field("The least that can be taken. Make it `mw` for an indivisible bid.", default=ZERO)
    reference: str | None = field(
        "Your name for the bid. Send it again with the same start to replace the bid.", default=None
    )


@input_type
class BidsSubmitInput(Creation):
    """Bids that are taken together or not at all."""

    bids: list[BidInput] = field("The bids.")


@input_type
class BidDocumentSubmitInput(Creation):
    """Bids in a file."""

    file: FileInput = field("An ENTSO-E ReserveBid document, version 7.1, 7.2 or 7.4.")
