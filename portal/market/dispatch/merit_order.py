"""Selection by price, in one product, direction and block of time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from portal.core.quantities import ONE, ZERO
from portal.market.base.terms import Direction
from portal.market.dispatch.offers import Leeway, Offer, Rung, Selection, merit_order
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.sharing import Claim, in_turn, pro_rata

_FREE = Leeway()


def select(
    offers: Iterable[Offer],
    direction: Direction,
    need_mw: Decimal,
    leeways: Mapping[int, Leeway] | None = None,
    share_step_mw: Decimal | None = None,
) -> Selection:
    """Takes offers in merit order, up to the need. One whose minimum does not fit is passed over.

    Offers on the same price and place share pro rata in steps of `share_step_mw`; without one, by arrival.
    """
    ordered, leeways = merit_order(offers, direction), dict(leeways or {})
    while True:
        walk = _Walk(ordered, direction, need_mw, leeways, share_step_mw)
        if (unit := walk.stranded_unit()) is None:
            return walk.selection()
        leeway = leeways[unit]
        leeways[unit] = replace(leeway, mw=max(leeway.gap[0], ZERO), limit=Outcome.TECHNICAL_MINIMUM)


def within_leeway(
    offers: Iterable[Offer], direction: Direction, leeways: Mapping[int, Leeway]
) -> dict[int, Decimal]:
    """What each offer could give, by its rank. A unit's leeway goes to its best offers first."""
    used: dict[int, Decimal] = defaultdict(Decimal)
    by_group: dict[tuple[int, str | int], Decimal] = defaultdict(Decimal)
    available = {}
    for offer in merit_order(offers, direction):
        # Of an exclusive group only one runs, so its offers do not use up each other's leeway.
        group = (offer.unit, offer.exclusive_group or offer.rank)
        mw = min(offer.mw, leeways.get(offer.unit, _FREE).mw - used[offer.unit] + by_group[group])
        available[offer.rank] = mw = ZERO if offer.barred or mw < offer.min_mw else mw
        used[offer.unit] += max(mw - by_group[group], ZERO)
        by_group[group] = max(mw, by_group[group])
    return available


@dataclass(eq=False)
class _Lot:
    """What is taken as one: an offer, or an inclusive group at the price of its last offer."""

    offers: Sequence[Offer]
    taken: Decimal = ZERO
    outcome: Outcome = Outcome.OUT_OF_THE_MONEY

    def __post_init__(self) -> None:
        self.last = self.offers[-1]
        self.unit = self.last.unit
        self.mw = sum((offer.mw for offer in self.offers), ZERO)
        self.floors = [
            max(offer.min_mw, min(ONE, offer.mw) if len(self.offers) > 1 else ZERO) for offer in self.offers
        ]

    @property
    def left(self) -> Decimal:
        return self.mw - self.taken

    @property
    def least(self) -> Decimal:
        return ZERO if self.taken else sum(self.floors, ZERO)

    def excludes(self, other: "_Lot") -> bool:
        mine, theirs = self.last, other.last
        same_bid = self is other or (mine.multipart_group and mine.multipart_group == theirs.multipart_group)
        return bool(mine.exclusive_group) and mine.exclusive_group == theirs.exclusive_group and not same_bid

    def precedes(self, later: "_Lot") -> bool:
        return bool(self.last.multipart_group) and self.last.multipart_group == later.last.multipart_group

    def shares(self) -> Iterator[tuple[Offer, Decimal]]:
        claims = [Claim(offer.mw - floor) for offer, floor in zip(self.offers, self.floors, strict=True)]
        above = pro_rata(self.taken - sum(self.floors), claims, ONE)
        for offer, floor, more in zip(self.offers, self.floors, above, strict=True):
            yield offer, floor + more


class _Walk:
    """One pass down the merit order."""

    def __init__(
        self,
        ordered: Sequence[Offer],
        direction: Direction,
        need_mw: Decimal,
        leeways: Mapping[int, Leeway],
        share_step_mw: Decimal | None,
    ) -> None:
        self._need, self._leeways, self._step = need_mw, leeways, share_step_mw
        self._moved: dict[int, Decimal] = defaultdict(Decimal)
        members: dict[tuple[int, str | int], list[Offer]] = defaultdict(list)
        for offer in ordered:
            members[offer.unit, offer.inclusive_group or offer.rank].append(offer)
        self._lots = sorted(
            map(_Lot, members.values()), key=lambda lot: (direction.sign * lot.last.price, lot.last.rank)
        )
        self._of_unit: dict[int, list[_Lot]] = defaultdict(list)
        for lot in self._lots:
            self._of_unit[lot.unit].append(lot)
        for _, level in groupby(self._lots, key=lambda lot: lot.last.price):
            self._take_level(list(level))

    def stranded_unit(self) -> int | None:
        """The last unit in the merit order that would run below its technical minimum."""
        for lot in reversed(self._lots):
            low, high = self._leeway(lot).gap
            if lot.taken and low < self._moved[lot.unit] < high:
                return lot.unit
        return None

    def selection(self) -> Selection:
        accepted = tuple(share for lot in self._lots if lot.taken for share in lot.shares() if share[1])
        outcomes = {offer.rank: offer.barred or lot.outcome for lot in self._lots for offer in lot.offers}
        return Selection(accepted, self._need, outcomes)

    def _leeway(self, lot: _Lot) -> Leeway:
        return self._leeways.get(lot.unit, _FREE)

    def _take_level(self, level: Sequence[_Lot]) -> None:
        needed = self._need
        while self._need and (claims := self._next_claims(level)):
            asked = list(claims.values())
            shares = pro_rata(self._need, asked, self._step) if self._step else in_turn(self._need, asked)
            for lot, share in zip(claims, shares, strict=True):
                lot.taken += share
                self._moved[lot.unit] += share
                self._need -= share
        takers = {lot for lot in level if lot.taken}
        for lot in level:
            lot.outcome = self._outcome(lot, needed, contested=len(takers) > (lot in takers))

    def _next_claims(self, level: Sequence[_Lot]) -> dict[_Lot, Claim]:
        """Those of the first place that can still be served, the fastest units first."""
        places: dict[tuple[Decimal, ...], dict[_Lot, Claim]] = defaultdict(dict)
        claimed: dict[int, dict[_Lot, Decimal]] = defaultdict(dict)
        for lot in sorted(
            level, key=lambda lot: (lot.last.kind_place, -self._leeway(lot).ramp, lot.last.time_place)
        ):
            # A unit's second offer at this price starts where its first would end.
            before = claimed[lot.unit]
            if self._held_back(lot) or any(each.excludes(lot) for each in before):
                continue
            depth = self._moved[lot.unit] + sum(before.values())
            mw = min(lot.left, self._leeway(lot).mw - depth)
            if mw > 0 and lot.least <= min(mw, self._need):
                rung = _rung(self._leeway(lot), depth, lot.least)
                place = lot.last.kind_place, *rung.place, lot.last.time_place
                places[place][lot] = Claim(min(mw, rung.until_mw - depth), lot.least, rung.weight)
                before[lot] = mw
        return places[min(places)] if places else {}

    def _held_back(self, lot: _Lot) -> bool:
        """By a bar on one of its offers, or by another lot of its group."""
        if any(offer.barred for offer in lot.offers):
            return True
        if not (lot.last.exclusive_group or lot.last.multipart_group):
            return False
        own = self._of_unit[lot.unit]
        unfinished = (each.left and each.precedes(lot) for each in own[: own.index(lot)])
        return any(unfinished) or any(each.taken and each.excludes(lot) for each in own)

    def _outcome(self, lot: _Lot, needed: Decimal, *, contested: bool) -> Outcome:
        room = self._leeway(lot).mw - self._moved[lot.unit]
        if not lot.left:
            return Outcome.TAKEN
        if not needed:
            return Outcome.OUT_OF_THE_MONEY
        if self._held_back(lot):
            return Outcome.EXCLUDED_BY_GROUP
        if room <= 0 or room < lot.least:
            return self._leeway(lot).limit
        if self._need or lot.least > needed:
            return Outcome.INDIVISIBLE
        return Outcome.LOST_TIE if contested else Outcome.NEED_MET


def _rung(leeway: Leeway, depth: Decimal, least: Decimal) -> Rung:
    """A minimum that spans several rungs stands on the last of them."""
    return next(rung for rung in leeway.rungs if rung.until_mw > depth and rung.until_mw >= depth + least)
