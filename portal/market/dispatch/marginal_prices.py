"""An interval's tertiary marginal prices, and what network restrictions do to them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from portal.core.quantities import ZERO
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.dispatch.merit_order import select
from portal.market.dispatch.offers import Offer, marginal_price

ProductDirection = tuple[Product, Direction]


@dataclass(frozen=True, kw_only=True)
class Take:
    """Power accepted from a bid. `purpose` is that of the run that accepted it."""

    bid: int
    unit: int
    product: Product
    direction: Direction
    block: Block
    mw: Decimal
    price: Decimal
    purpose: Purpose = Purpose.BALANCING
    cancelled: bool = False

    @property
    def side(self) -> ProductDirection:
        return self.product, self.direction


@dataclass(frozen=True)
class Pricing:
    """`purposes` has one for each take given. `virtual` is what congestion energy displaced."""

    prices: Mapping[ProductDirection, Decimal]
    purposes: Sequence[Purpose]
    virtual: Sequence[Take] = ()


def price_as_taken(takes: Sequence[Take], *, congestion_can_balance: bool = False) -> Pricing:
    """Only what stands, and was taken for balancing, sets a price.

    With `congestion_can_balance`, what was taken against congestion within that price counts as balancing.
    """
    standing = [take for take in takes if take.purpose is Purpose.BALANCING and not take.cancelled]
    prices = _prices(standing)

    def purpose(take: Take) -> Purpose:
        within = take.side in prices and take.direction.sign * (take.price - prices[take.side]) <= 0
        balances = congestion_can_balance and take.purpose is Purpose.CONGESTION and within
        return Purpose.BALANCING if balances else take.purpose

    return Pricing(prices, [purpose(take) for take in takes])


def price_as_if_unrestricted(
    interval: Block, takes: Sequence[Take], merit_orders: Mapping[ProductDirection, Sequence[Offer]]
) -> Pricing:
    """`merit_orders` holds all that each bid could have given, had the network allowed it."""
    balancing = {
        (take.unit, take.price) for take in takes if take.purpose is Purpose.BALANCING and not take.cancelled
    }
    takes = [
        replace(take, purpose=Purpose.BALANCING)
        if take.purpose is Purpose.CONGESTION and (take.unit, take.price) in balancing
        else take
        for take in takes
    ]
    counted = [*_netted(take for take in takes if not take.cancelled), *(t for t in takes if t.cancelled)]
    setting: list[Take] = []
    virtual: list[Take] = []
    redone = set()
    for product in dict.fromkeys(take.product for take in counted):
        own = [take for take in counted if take.product is product]
        congested = any(take.purpose is Purpose.CONGESTION for take in own)
        if not (congested or any(take.cancelled for take in own)):
            setting += (take for take in own if take.purpose is Purpose.BALANCING)
            continue
        redone.add(product)
        for take, is_virtual in _selected_again(interval, own, merit_orders):
            setting.append(take)
            virtual += [take] if is_virtual and congested else []
    prices = _prices(setting)
    purposes = [
        _purpose(take, prices.get(take.side)) if take.product in redone else take.purpose for take in takes
    ]
    return Pricing(prices, purposes, virtual)


def _prices(takes: Iterable[Take]) -> dict[ProductDirection, Decimal]:
    offered = defaultdict(list)
    for take in takes:
        if take.mw:
            offered[take.side].append(take.price)
    return {side: marginal_price(prices, side[1]) for side, prices in offered.items()}


def _netted(takes: Iterable[Take]) -> Iterator[Take]:
    """A unit's energies at one price are set off. A balance of both products counts as the slow one."""
    groups = defaultdict(list)
    for take in takes:
        groups[take.unit, take.price].append(take)
    for group in groups.values():
        balance = sum(take.direction.sign * take.mw * take.block.minutes for take in group)
        product = group[0].product if len({take.product for take in group}) == 1 else Product.RR
        left = abs(Decimal(balance))
        for take in group:
            if left and take.direction.sign * balance > 0:
                kept = min(take.mw * take.block.minutes, left)
                left -= kept
                yield replace(take, product=product, mw=kept / take.block.minutes)


def _selected_again(
    interval: Block, takes: Sequence[Take], merit_orders: Mapping[ProductDirection, Sequence[Offer]]
) -> Iterator[tuple[Take, bool]]:
    product = takes[0].product
    for piece in interval.slices(take.block for take in takes):
        running = [take for take in takes if take.block.overlaps(piece)]
        for direction, need in _needs(running).items():
            real = [take for take in running if take.direction is direction]
            untaken = {each.rank: each for each in _untaken(merit_orders.get((product, direction), ()), real)}
            # Negative ranks: at one price, what was really taken goes before what was not.
            offers = [Offer(-1 - index, take.price, take.mw) for index, take in enumerate(real)]
            for offer, mw in select([*offers, *untaken.values()], direction, need).accepted:
                if offer.rank < 0:
                    yield real[-1 - offer.rank], False
                else:
                    where = {"product": product, "direction": direction, "block": piece}
                    yield Take(bid=offer.rank, unit=offer.unit, mw=mw, price=offer.price, **where), True  # type: ignore[arg-type]


def _needs(takes: Sequence[Take]) -> dict[Direction, Decimal]:
    """What balancing alone would have had to take, for the same net power in the system."""
    needs = dict.fromkeys(Direction, ZERO)
    congestion = ZERO
    for take in takes:
        if take.purpose is Purpose.BALANCING:
            needs[take.direction] += take.mw
        elif take.purpose is Purpose.CONGESTION and not take.cancelled:
            congestion += take.direction.sign * take.mw
    direction = Direction.UP if congestion > 0 else Direction.DOWN
    offsetting = min(abs(congestion), needs[direction.opposite])
    needs[direction.opposite] -= offsetting
    needs[direction] += abs(congestion) - offsetting
    return needs


def _untaken(offers: Iterable[Offer], takes: Sequence[Take]) -> Iterator[Offer]:
    taken: dict[int, Decimal] = defaultdict(Decimal)
    for take in takes:
        taken[take.bid] += take.mw
    offers = list(offers)
    decided = {
        (each.unit, each.exclusive_group) for each in offers if each.exclusive_group and taken[each.rank]
    }
    for offer in offers:
        if mw := taken[offer.rank]:
            yield replace(offer, mw=max(offer.mw - mw, ZERO), min_mw=ZERO)
        elif (offer.unit, offer.exclusive_group) not in decided:
            yield offer


def _purpose(take: Take, price: Decimal | None) -> Purpose:
    """What lies beyond the marginal price was only taken because of a restriction."""
    if take.purpose is Purpose.CONGESTION or take.cancelled:
        return take.purpose
    if price is None or take.direction.sign * take.price > take.direction.sign * price:
        return Purpose.REPLACING
    return take.purpose if take.price == price else Purpose.BALANCING
