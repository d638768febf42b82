"""How much more capacity a provider can take on."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from functools import cache, cached_property, partial

from sqlmodel import col, select

from portal.core.errors import Problem
from portal.core.intervals import MINUTE, day_of, end_of, start_of
from portal.core.quantities import ZERO, trimmed
from portal.engine.editions import Edition
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product, Role
from portal.market.capacity.auctions import NewOffer, directions_of
from portal.market.power.cover import Held
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.capacity.blocks import Slot
from portal.services.joining.register import is_registered
from portal.services.power.account import CapacityAccount
from portal.store.accounts.parties import Organisation
from portal.store.capacity.auctions import CapacityAuction, CapacityNeed, CapacityOffer
from portal.store.capacity.transfers import CapacityTransfer, CapacityTransferLine, CapacityTransferStatus
from portal.store.joining.units import Unit


class Room:
    """What a provider's units can give in an auction's product and period, beside all it has committed."""

    def __init__(self, call: Call, provider_id: int, auction: CapacityAuction) -> None:
        self._call, self._provider_id, self._auction = call, provider_id, auction
        self._provider = call.get(Organisation, provider_id)
        units = call.session.exec(select(Unit).filter_by(provider_id=provider_id)).all()
        self._unit_ids = [unit.id for unit in units]
        self._account = CapacityAccount(call, units, auction.start, auction.end - MINUTE)
        self._asks_units = "capacity_beyond_units" in kept(call, auction.edition_hash).rules
        self._with_promises = False
        self._is_registered = cache(partial(is_registered, call, provider_id))
        self._by_unit: dict[tuple[date, Direction | None], list[Decimal]] = {}
        self._committed: dict[datetime, dict[tuple[Product, Direction | None], Decimal]] = defaultdict(
            lambda: defaultdict(Decimal)
        )
        self._offered: dict[Slot, Decimal] = defaultdict(Decimal)
        self._pairs = Counter[Slot]()
        for (_, start), own in self._account.held.items():
            for each in own:
                self._committed[start][each.product, each.direction] += each.mw

    def with_promises(self) -> "Room":
        """Counts open offers and accepted transfers too. For the provider's eyes only: offers are sealed."""
        auction, run = self._auction, self._call.session.exec
        days = start_of(day_of(auction.start)), end_of(day_of(auction.end - MINUTE))
        offers = (
            select(CapacityOffer, col(CapacityAuction.product))
            .filter_by(provider_id=self._provider_id, superseded_at=None)
            .where(col(CapacityOffer.start).between(*days))
            .join(CapacityAuction)
            .filter_by(cleared_at=None)
        )
        incoming = (
            select(CapacityTransferLine, col(CapacityTransfer.product))
            .where(col(CapacityTransfer.receiver_id) == self._provider_id)
            .join(CapacityTransfer)
            .filter_by(status=CapacityTransferStatus.ACCEPTED)
            .where(col(CapacityTransfer.approve_by) > self._call.now)
        )
        promises: list[tuple[CapacityOffer | CapacityTransferLine, Product]] = [*run(offers), *run(incoming)]
        for promise, product in promises:
            if isinstance(promise, CapacityOffer) and promise.auction_id == auction.id:
                self.place(promise)
            else:
                self._committed[promise.start][product, promise.direction] += promise.mw
        self._with_promises = True
        return self

    def by_qualification_alone(self) -> "Room":
        """For a past gate: what the units have declared and promised since would mislead."""
        self._asks_units = False
        return self

    def commit(self, start: datetime, direction: Direction | None, mw: Decimal) -> None:
        self._committed[start][self._auction.product, direction] += mw

    def place(self, offer: NewOffer | CapacityOffer) -> None:
        """Commits an offer in this auction."""
        self._count(offer, 1)

    def retract(self, offer: NewOffer | CapacityOffer) -> None:
        self._count(offer, -1)

    def is_exceeded(self, start: datetime, direction: Direction | None) -> bool:
        return self._committed_mw(start, direction) > self._deliverable_mw(start, direction)

    def facts(self, start: datetime, direction: Direction | None) -> dict[str, Value]:
        day = day_of(start)
        by_unit = self._qualified_by_unit(day, direction)
        return {
            "day": day,
            "start": start,
            "product": self._auction.product,
            "capacity_qualified_mw": trimmed(sum(by_unit, ZERO)),
            "capacity_largest_unit_mw": trimmed(max(by_unit, default=ZERO)),
            "capacity_committed_mw": trimmed(self._committed_mw(start, direction)),
            "capacity_deliverable_mw": trimmed(self._deliverable_mw(start, direction)),
        }

    def provider_problems(self, edition: Edition, starts: Iterable[datetime]) -> list[Problem]:
        """Those of the first day on which the provider may hold no capacity at all."""
        facts: dict[str, Value] = {
            "product": self._auction.product,
            "capacity_provider_has_eic": bool(self._provider.eic),
            "capacity_provider_is_balance_party": Role.BALANCE_RESPONSIBLE_PARTY in self._provider.roles,
        }
        for day in sorted(set(map(day_of, starts))):
            scope = edition.scope(facts | {"day": day, "registered": self._is_registered(day)})
            if problems := scope.violations("capacity_provider"):
                return problems
        return []

    def offer_problems(self, edition: Edition, offer: NewOffer | CapacityOffer) -> list[Problem]:
        """Of an offer that has been placed."""
        slot = offer.start, offer.direction
        facts: dict[str, Value | None] = {
            **self.facts(*slot),
            "direction": offer.direction,
            "capacity_mw": offer.mw,
            "capacity_price": offer.price,
            "capacity_indivisible": offer.indivisible,
            "capacity_need_mw": trimmed(self._needed[slot]),
            "capacity_offered_mw": trimmed(self._offered[slot]),
            "capacity_pair_count": Decimal(self._pairs[slot]),
        }
        return edition.scope(facts).violations("capacity_offer")

    @cached_property
    def _needed(self) -> dict[Slot, Decimal]:
        needs = self._call.session.exec(select(CapacityNeed).filter_by(auction_id=self._auction.id))
        return {(need.start, need.direction): need.mw for need in needs}

    def _committed_mw(self, start: datetime, direction: Direction | None) -> Decimal:
        return self._committed[start][self._auction.product, direction]

    def _deliverable_mw(self, start: datetime, direction: Direction | None) -> Decimal:
        """How much of what is committed in this product the units can give beside all else."""
        if not self._asks_units:
            return sum(self._qualified_by_unit(day_of(start), direction), ZERO)
        wanted = Held(self._auction.product, direction, self._committed_mw(start, direction))
        return self._account.covers.could_cover_mw(
            self._provider_id, start, wanted, self._all_committed, with_offers=self._with_promises
        )

    def _all_committed(self, start: datetime) -> list[Held]:
        return [Held(*key, mw) for key, mw in self._committed[start].items() if mw > 0]

    def _count(self, offer: NewOffer | CapacityOffer, sign: int) -> None:
        if offer.mw:
            self.commit(offer.start, offer.direction, sign * offer.mw)
            self._offered[offer.start, offer.direction] += sign * offer.mw
            self._pairs[offer.start, offer.direction] += sign

    def _qualified_by_unit(self, day: date, direction: Direction | None) -> list[Decimal]:
        """A unit's symmetric band is the lesser of its two directions."""
        if (day, direction) not in self._by_unit:
            product = self._auction.product
            self._by_unit[day, direction] = [
                min(
                    self._account.qualified_mw(day, unit_id, product, each)
                    for each in directions_of(direction)
                )
                for unit_id in self._unit_ids
            ]
        return self._by_unit[day, direction]
