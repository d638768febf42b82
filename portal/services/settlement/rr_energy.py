"""What the RR auctions gave this system: a part of the Romanian transactions, and energy from abroad."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.intervals import MINUTE, day_of
from portal.core.quantities import ONE, ZERO
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.market.base.terms import Direction
from portal.market.dispatch.rr_auction.own_use import own_use
from portal.services.base.calls import Call
from portal.services.dispatch.rr.hours import HOME_ZONE
from portal.store.dispatch.rr_auction import RrAuction, RrBidOutcome, RrPrice


@dataclass(frozen=True)
class Purchase:
    """A need that the platform met, and no Romanian bid."""

    start: datetime
    direction: Direction
    mw: Decimal
    price_eur: Decimal
    eur_rate: Decimal | None
    """The run's own, if it converted any bid."""


class RrEnergy:
    """Of the intervals from `first` to `last`."""

    def __init__(self, call: Call, rules: Rulebook, first: datetime, last: datetime) -> None:
        self.purchases: list[Purchase] = []
        self._shares: dict[tuple[int | None, int | None], Decimal] = {}
        held = select(RrPrice.auction_id).where(col(RrPrice.start).between(first, last)).distinct()
        for auction_id in sorted(call.session.exec(held)):
            auction = call.get(RrAuction, auction_id)
            if _counts_own_needs(edition := rules.on(day_of(auction.start))):
                self._add(call, auction, edition)
        self.purchases = [each for each in self.purchases if first <= each.start <= last]

    def share_of(self, auction_id: int | None, bid_id: int | None) -> Decimal:
        """Of a transaction."""
        return self._shares.get((auction_id, bid_id), ONE)

    def _add(self, call: Call, auction: RrAuction, edition: Edition) -> None:
        result, shares = auction.result, dict[str, Decimal]()
        quarter = int(edition.scope().number("rr_quarter_minutes")) * MINUTE
        for zone in result.zones:
            if zone.zone == HOME_ZONE and zone.price is not None:
                use = own_use(result, zone)
                shares |= use.shares
                if use.bought_mw:
                    start = auction.start + (zone.quarter - 1) * quarter
                    self.purchases.append(
                        Purchase(start, use.direction, use.bought_mw, zone.price, auction.eur_rate)
                    )
        bids = select(RrBidOutcome.bid_id, RrBidOutcome.alias).filter_by(auction_id=auction.id)
        for bid_id, alias in call.session.exec(bids.where(col(RrBidOutcome.accepted_mw) > ZERO)):
            self._shares[auction.id, bid_id] = shares.get(alias, ZERO)


def _counts_own_needs(edition: Edition) -> bool:
    return "rr_energy_counted" in edition.rules and edition.scope().choice("rr_energy_counted") == "own_needs"
