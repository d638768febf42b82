"""Energy bids, and what keeps one from being activated."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import JSON, CheckConstraint, Index, UniqueConstraint

from portal.core.quantities import POWER, PRICE
from portal.market.base.terms import ConditionalStatus, Currency, Direction, Product
from portal.store.base.rows import (
    Row,
    Versioned,
    choice,
    column,
    edition_link,
    instant,
    link,
    one_current,
    scaled,
)


class Bid(Versioned, table=True):
    """A bid of 0 MW records a cancellation. A group's name counts within one unit and interval."""

    __tablename__ = "bids"
    __table_args__ = (
        one_current("bids", "provider_id", "start", "reference"),
        # With all that it takes to add up a unit's bids, so that a month need not read its millions of rows.
        Index(
            "ix_bids_start_unit_id_and_sizes",
            *("start", "unit_id", "product", "direction", "mw", "min_mw", "exclusive_group", "superseded_at"),
        ),
        CheckConstraint("min_mw >= 0 AND min_mw <= mw", "size"),
        Index(None, "provider_id", "start"),
    )
    PREFIX = "bid"

    receipt_id: int = link("receipts")
    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    reference: str
    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    start: datetime = instant()
    end: datetime = instant()
    mw: Decimal = scaled(POWER)
    min_mw: Decimal = scaled(POWER)
    price: Decimal = scaled(PRICE)
    currency: Currency = choice(Currency)
    edition_hash: str = edition_link()
    direct_activation: bool = False
    exclusive_group: str | None = None
    multipart_group: str | None = None
    inclusive_group: str | None = None
    technical_link: str | None = None
    max_duration_minutes: int | None = None
    resting_minutes: int | None = None
    conditional_status: ConditionalStatus | None = choice(ConditionalStatus, default=None)
    links: list[dict[str, str]] | None = column(JSON(none_as_null=True), default=None)
    """Each has the `reference` and `start` of an earlier bid, and a LinkCondition as `condition`."""


class BidWithdrawal(Row, table=True):
    """The extent of a withdrawal in bulk, so that an earlier request that is stored later cannot undo it.

    A null stands for every unit, product or direction.
    """

    __tablename__ = "bid_withdrawals"
    __table_args__ = (Index(None, "provider_id", "received_at"),)
    PREFIX = "withdrawal"

    receipt_id: int = link("receipts", index=False, default=None)
    provider_id: int = link("organisations", index=False)
    unit_id: int | None = link("units", index=False)
    product: Product | None = choice(Product, default=None)
    direction: Direction | None = choice(Direction, default=None)
    start: datetime = instant()
    end: datetime = instant()
    received_at: datetime = instant()


class RestrictionKind(StrEnum):
    UNAVAILABLE = "unavailable"
    MARKED = "marked"
    VOID = "void"


class BidRestriction(Row, table=True):
    """Keeps a bid out of the merit order. A marked one can still serve against congestion."""

    __tablename__ = "bid_restrictions"
    __table_args__ = (UniqueConstraint("bid_id", "kind"),)
    PREFIX = "restriction"

    bid_id: int = link("bids", index=False)
    provider_id: int = link("organisations")
    kind: RestrictionKind = choice(RestrictionKind)
    reason: str
    at: datetime = instant()
