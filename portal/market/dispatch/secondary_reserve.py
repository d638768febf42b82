"""The secondary reserve: its symmetric band, and the energy that the central regulator calls from it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from portal.core.quantities import ENERGY, ZERO, round_to
from portal.market.base.terms import Direction
from portal.market.dispatch.merit_order import select
from portal.market.dispatch.offers import Leeway, Offer, Selection, merit_order
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.sharing import Claim, in_turn

_SECONDS_IN_AN_HOUR = 3600


@dataclass(frozen=True)
class EquivalentPair:
    """The same power from one upward and one downward offer of a unit."""

    up: Offer
    down: Offer
    mw: Decimal

    @property
    def price(self) -> Decimal:
        return self.up.price - self.down.price

    def side(self, direction: Direction) -> Offer:
        return self.up if direction is Direction.UP else self.down


@dataclass(frozen=True, kw_only=True)
class Setpoint:
    """What the central regulator asked of all units together. Upward is positive."""

    seconds: int
    mw: Decimal


def equivalent_pairs(
    up: Iterable[Offer], down: Iterable[Offer], half_band_mw: Decimal
) -> Iterator[EquivalentPair]:
    """Matches one unit's best remaining offers, until a direction or the half-band runs out."""
    ups, downs = (
        [offer for offer in merit_order(offers, direction) if offer.mw and not offer.barred]
        for offers, direction in ((up, Direction.UP), (down, Direction.DOWN))
    )
    left = {offer.rank: offer.mw for offer in (*ups, *downs)}
    while ups and downs and half_band_mw > 0:
        mw = min(left[ups[0].rank], left[downs[0].rank], half_band_mw)
        yield EquivalentPair(ups[0], downs[0], mw)
        half_band_mw -= mw
        for queue in (ups, downs):
            left[queue[0].rank] -= mw
            if not left[queue[0].rank]:
                queue.pop(0)


def select_band(
    offers: Mapping[Direction, Sequence[Offer]],
    leeways: Mapping[Direction, Mapping[int, Leeway]],
    half_band_mw: Decimal,
) -> dict[Direction, Selection]:
    """Takes equivalent pairs from the lowest price. Each direction gets the same power from a unit."""
    while True:
        selections = _take_pairs(offers, leeways, half_band_mw)
        accepted = (share for each in selections.values() for share in each.accepted)
        unfit = next((offer for offer, mw in accepted if mw < offer.min_mw), None)
        if unfit is None:
            return selections
        offers = {
            direction: [
                replace(offer, barred=Outcome.INDIVISIBLE) if offer is unfit else offer for offer in own
            ]
            for direction, own in offers.items()
        }


def realised_energy(
    reserve: Sequence[Offer], direction: Direction, signal: Iterable[Setpoint], *, in_proportion: bool
) -> dict[int, Decimal]:
    """The MWh called from each reserved offer. A signal beyond the reserve calls all of it.

    The signal is shared among the units in proportion to their reserves, or else follows the merit order.
    """
    pools: dict[int | None, list[Offer]] = defaultdict(list)
    for offer in merit_order(reserve, direction):
        pools[offer.unit if in_proportion else None].append(offer)
    whole = sum(offer.mw for offer in reserve)
    seconds_at: dict[Decimal, int] = defaultdict(int)
    for setpoint in signal:
        seconds_at[max(direction.sign * setpoint.mw, ZERO)] += setpoint.seconds
    called = dict.fromkeys((offer.rank for offer in reserve), ZERO)
    for pool in pools.values():
        claims, held = [Claim(offer.mw) for offer in pool], sum(offer.mw for offer in pool)
        for mw, seconds in seconds_at.items():
            for offer, share in zip(pool, in_turn(mw * held / whole, claims), strict=True):
                called[offer.rank] += share * seconds
    return {rank: round_to(total / _SECONDS_IN_AN_HOUR, ENERGY.step) for rank, total in called.items()}


def _take_pairs(
    offers: Mapping[Direction, Sequence[Offer]],
    leeways: Mapping[Direction, Mapping[int, Leeway]],
    half_band_mw: Decimal,
) -> dict[Direction, Selection]:
    by_unit: dict[int, dict[Direction, list[Offer]]] = defaultdict(lambda: defaultdict(list))
    for direction, own in offers.items():
        for offer in own:
            by_unit[offer.unit][direction].append(offer)
    pairs: list[EquivalentPair] = []
    unpaired = {}
    for unit, sides in by_unit.items():
        tightest = min((leeways[way].get(unit, Leeway()) for way in Direction), key=lambda each: each.mw)
        found = list(equivalent_pairs(sides[Direction.UP], sides[Direction.DOWN], tightest.mw))
        unpaired[unit] = tightest.limit if sum(each.mw for each in found) == tightest.mw else None
        pairs += found
    pairs.sort(key=lambda pair: max(pair.up.rank, pair.down.rank))
    chosen = select(
        (Offer(index, pair.price, pair.mw) for index, pair in enumerate(pairs)), Direction.UP, half_band_mw
    )

    def side(direction: Direction) -> Selection:
        taken: dict[Offer, Decimal] = defaultdict(Decimal)
        for equivalent, mw in chosen.accepted:
            taken[pairs[equivalent.rank].side(direction)] += mw
        outcomes = {
            offer.rank: offer.barred or unpaired[offer.unit] or Outcome.NO_COUNTERPART
            for offer in offers[direction]
        }
        # An offer is explained by the first of its pairs that was not taken whole.
        for index, outcome in reversed(list(chosen.outcomes.items())):
            if outcome is not Outcome.TAKEN:
                outcomes[pairs[index].side(direction).rank] = outcome
        outcomes |= {
            offer.rank: Outcome.TAKEN for offer in offers[direction] if taken.get(offer, ZERO) == offer.mw
        }
        return Selection(tuple(taken.items()), chosen.shortfall_mw, outcomes)

    return {direction: side(direction) for direction in Direction}
