"""Short ways to write offers and units. Tests number offers from 0, in the order of their arrival."""

from dataclasses import fields
from datetime import date
from decimal import Decimal

from portal.market.base.terms import AssetKind, Direction, Product, Technology
from portal.market.dispatch.leeway import Characteristics, UnitState, tertiary_leeway
from portal.market.dispatch.merit_order import select
from portal.market.dispatch.offers import Offer

UP, DOWN = Direction.UP, Direction.DOWN
DAY = date(2024, 6, 12)
_OWN = {field.name for field in fields(Characteristics)}


def offers(*terms, first=0):
    """Each is (price, MW), then optionally a minimum, then optionally further fields."""
    made = []
    for rank, each in enumerate(terms, first):
        *numbers, further = each if isinstance(each[-1], dict) else (*each, {})
        made.append(Offer(rank, *(Decimal(str(number)) for number in numbers), **{"unit": rank} | further))
    return made


def unit(technology="thermal", available_mw=200, **given):
    exact = {
        name: Decimal(str(value)) if type(value) in (int, float) else value for name, value in given.items()
    }
    own = Characteristics(**{name: value for name, value in exact.items() if name in _OWN})
    rest = {name: value for name, value in exact.items() if name not in _OWN}
    kind = Technology(technology).asset_kind
    return UnitState(
        technology=Technology(technology),
        lowest_mw=Decimal(0 if kind is AssetKind.GENERATOR else -available_mw),
        highest_mw=Decimal(0 if kind is AssetKind.CONSUMER else available_mw),
        characteristics=own,
        **rest,
    )


def leeway(edition, state, direction=UP, product=Product.MFRR, notice=15):
    return tertiary_leeway(edition, DAY, product, direction, state, Decimal(notice))


def shares(edition, direction, need, *bids):
    """What each of several units gives at one price. Each bid is (MW, unit)."""
    leeways = {rank: leeway(edition, state, direction) for rank, (_, state) in enumerate(bids)}
    selection = select(offers(*((100, mw) for mw, _ in bids)), direction, Decimal(need), leeways, Decimal(1))
    return [selection.taken.get(rank, 0) for rank in leeways]
