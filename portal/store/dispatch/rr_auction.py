"""What the TSOs send to the RR auction, and what each run decides."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import UniqueConstraint

from portal.core.quantities import POWER, PRICE, RATE
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.rr_auction.case import Case
from portal.market.dispatch.rr_auction.results import Result, RunStatus
from portal.store.base.rows import (
    Row,
    Versioned,
    choice,
    edition_link,
    instant,
    json,
    link,
    one_current,
    scaled,
)

# Cases and results are written once and read whole, so each is one document, with its decimals as text.
CASES = TypeAdapter(Case)
RESULTS = TypeAdapter(Result)


class RrSubmission(Versioned, table=True):
    """One zone's part of the case of one hour."""

    __tablename__ = "rr_submissions"
    __table_args__ = (one_current("rr_submissions", "start", "zone"),)
    PREFIX = "rrsubmission"

    start: datetime = instant(index=True)
    zone: str
    content: dict[str, Any] = json()
    exemption_reason: str | None = None
    received_at: datetime = instant()
    edition_hash: str = edition_link()

    @property
    def case(self) -> Case:
        return CASES.validate_python(self.content)


class TieKind(StrEnum):
    EXCLUSIVE = "exclusive"
    LINKED = "linked"


class RrBidTie(Row, table=True):
    """A bid's place in a group that spans the quarters of an hour."""

    __tablename__ = "rr_bid_ties"
    __table_args__ = (UniqueConstraint("bid_id"),)
    PREFIX = "rrtie"

    provider_id: int = link("organisations", index=False)
    bid_id: int = link("bids", index=False)
    first_bid_id: int = link("bids")
    """Names the group."""
    kind: TieKind = choice(TieKind)
    start: datetime = instant(index=True)
    """Of the hour."""


class RrAuction(Row, table=True):
    __tablename__ = "rr_auctions"
    __table_args__ = (UniqueConstraint("start"),)
    PREFIX = "rrauction"

    start: datetime = instant()
    status: RunStatus = choice(RunStatus)
    ran_at: datetime = instant()
    eur_rate: Decimal | None = scaled(RATE)
    case_content: dict[str, Any] = json()
    result_content: dict[str, Any] = json()
    edition_hash: str = edition_link()

    @property
    def case(self) -> Case:
        return CASES.validate_python(self.case_content)

    @property
    def result(self) -> Result:
        return RESULTS.validate_python(self.result_content)


class RrPrice(Row, table=True):
    """The part of a result that every participant may see."""

    __tablename__ = "rr_prices"
    PREFIX = "rrprice"

    auction_id: int = link("rr_auctions", index=False)
    start: datetime = instant(index=True)
    zone: str
    price: Decimal | None = scaled(PRICE)


class RrBidOutcome(Row, table=True):
    """The part of a result that a bid's provider may see."""

    __tablename__ = "rr_bid_outcomes"
    PREFIX = "rroutcome"

    auction_id: int = link("rr_auctions")
    bid_id: int = link("bids")
    provider_id: int = link("organisations")
    start: datetime = instant(index=True)
    alias: str
    offered_mw: Decimal = scaled(POWER)
    price_eur: Decimal = scaled(PRICE)
    accepted_mw: Decimal = scaled(POWER)
    paid_as_bid: bool
    rejected_in_the_money: bool
    held_back_by: Outcome | None = choice(Outcome)
