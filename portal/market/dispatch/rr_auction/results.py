"""What comes out of one run (art. 13(4)). Money is in EUR."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from portal.core.quantities import ZERO
from portal.market.dispatch.rr_auction.case import Bid, DesiredFlow, Need


class RunStatus(StrEnum):
    CLEARED = "cleared"
    FALLBACK = "fallback"
    NO_NEEDS = "no_needs"


@dataclass(frozen=True, slots=True)
class BidResult:
    bid: Bid
    accepted_mw: Decimal = ZERO
    price: Decimal | None = None
    """What it is settled at, if any of it is accepted."""
    paid_as_bid: bool = False
    rejected_in_the_money: bool = False
    for_own_need: bool = False
    """Whether it is paid as bid to meet its zone's inelastic need, and so at its own TSO's cost."""


@dataclass(frozen=True)
class NeedResult:
    need: Need
    satisfied_mw: Decimal
    """With whatever is used of its tolerance."""

    @property
    def tolerance_used_mw(self) -> Decimal:
        return max(self.satisfied_mw - self.need.mw, ZERO)

    @property
    def shortfall_mw(self) -> Decimal:
        return max(self.need.mw - self.satisfied_mw, ZERO)


@dataclass(frozen=True)
class Flow:
    from_zone: str
    to_zone: str
    quarter: int
    mw: Decimal
    received_mw: Decimal
    congestion_rent: Decimal


@dataclass(frozen=True)
class DesiredFlowResult:
    desired: DesiredFlow
    net_mw: Decimal

    @property
    def missed_mw(self) -> Decimal:
        return self.desired.missed_by(self.net_mw)


@dataclass(frozen=True)
class ZoneResult:
    """A zone in one quarter. Its TSO receives the amounts that are positive, and pays the others."""

    zone: str
    quarter: int
    price: Decimal | None
    net_position_mw: Decimal
    exchange_amount: Decimal
    congestion_rent: Decimal
    desired_flow_amount: Decimal

    @property
    def total_amount(self) -> Decimal:
        return self.exchange_amount + self.congestion_rent + self.desired_flow_amount


@dataclass(frozen=True)
class Result:
    status: RunStatus
    bids: Sequence[BidResult]
    needs: Sequence[NeedResult]
    flows: Sequence[Flow]
    desired_flows: Sequence[DesiredFlowResult]
    zones: Sequence[ZoneResult]
    welfare: Decimal
    """Of the bids and the elastic needs. An inelastic need has no price to count."""
    welfare_gap: Decimal | None = None
    """If the search was cut short: the most welfare that it may have missed."""
