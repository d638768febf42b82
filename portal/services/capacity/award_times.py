"""Capacity is awarded only while its winner can still do what it must: bid its energy, or stand ready."""

from datetime import datetime

from portal.core.errors import Problem
from portal.core.intervals import day_of
from portal.engine.values import Facts
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.bidding.gates import Gates
from portal.store.capacity.auctions import CapacityAuction


class AwardTimes:
    def __init__(self, call: Call, auction: CapacityAuction) -> None:
        self._product, self._edition = auction.product, kept(call, auction.edition_hash)
        self._gates = Gates(call, auction.start, auction.end)

    def facts(self, start: datetime) -> Facts:
        """Energy is bid under the law of its day, whichever edition the auction keeps."""
        return {
            "day": day_of(start),
            "start": start,
            "product": self._product,
            "capacity_bidding_closes_at": self._gates.closes_at(self._product, start),
        }

    def problems(self, start: datetime, awarded_at: datetime) -> list[Problem]:
        scope = self._edition.scope({**self.facts(start), "received_at": awarded_at})
        return scope.violations("capacity_award")

    def is_over(self, start: datetime, awarded_at: datetime) -> bool:
        return start <= awarded_at or bool(self.problems(start, awarded_at))
