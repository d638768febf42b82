"""Power ordered outside the market, for compensation, when the bids do not suffice."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from portal.core.quantities import PRICE, ZERO, round_to
from portal.engine.editions import Edition, Scope
from portal.market.base.terms import Direction, Product
from portal.market.dispatch.leeway import UnitState
from portal.market.dispatch.merit_order import select
from portal.market.dispatch.offers import Leeway, Offer, Rung, Selection
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.sharing import Claim, pro_rata


def select_outside_market(
    edition: Edition,
    day: date,
    direction: Direction,
    need_mw: Decimal,
    units: Mapping[int, tuple[UnitState, Leeway]],
    day_ahead_price: Decimal,
) -> tuple[list[Offer], Selection]:
    """An offer for each unit, ranked by the unit, at its compensation with the sign of a bid's price.

    A category is only reached when those before it are used up.
    """
    offers, places = [], {}
    for unit, (state, leeway) in units.items():
        scope = _scope(edition, day, direction, state, day_ahead_price)
        price = _price(scope, direction)
        barred = Outcome.NOT_SCHEDULED if state.notified_mw is None else None if leeway.mw else leeway.limit
        offers.append(Offer(unit, price, ZERO if barred else leeway.mw, unit=unit, barred=barred))
        places[unit] = scope.number("redispatch_priority")

    step = edition.scope({"day": day}).number("tie_share_step_mw")
    plain = {unit: replace(leeway, rungs=(Rung(),)) for unit, (_, leeway) in units.items()}
    accepted: list[tuple[Offer, Decimal]] = []
    outcomes: dict[int, Outcome] = {}
    for place in sorted(set(places.values())):
        category = [offer for offer in offers if places[offer.unit] == place]
        selection = select(category, direction, need_mw, plain, step)
        accepted += selection.accepted
        outcomes |= selection.outcomes
        need_mw = selection.shortfall_mw
    return offers, Selection(tuple(accepted), need_mw, outcomes)


def compensation_price(
    edition: Edition, day: date, direction: Direction, unit: UnitState, day_ahead_price: Decimal
) -> Decimal:
    return _price(_scope(edition, day, direction, unit, day_ahead_price), direction)


def return_to_notification(
    edition: Edition, day: date, need_mw: Decimal, units: Mapping[int, UnitState]
) -> dict[int, Decimal]:
    """How far each renewable unit that runs above its notification must come down. This is no transaction."""
    claims = {
        unit: Claim(state.excess_mw, weight=max(state.notified_mw or ZERO, ZERO))
        for unit, state in units.items()
        if state.excess_mw and _scope(edition, day, Direction.DOWN, state, None)["has_renewables"]
    }
    step = edition.scope({"day": day}).number("tie_share_step_mw")
    shares = pro_rata(need_mw, list(claims.values()), step)
    return {unit: mw for unit, mw in zip(claims, shares, strict=True) if mw}


def _price(scope: Scope, direction: Direction) -> Decimal:
    return direction.sign * round_to(scope.number("redispatch_compensation"), PRICE.step)


def _scope(
    edition: Edition, day: date, direction: Direction, unit: UnitState, day_ahead_price: Decimal | None
) -> Scope:
    own = unit.characteristics
    cost = own.fuel_cost if direction is Direction.UP else own.curtailment_cost
    return edition.scope(
        unit.facts(day, Product.RR, direction)
        | {
            "day_ahead_price": day_ahead_price,
            "high_efficiency": bool(own.high_efficiency_mw),
            "self_supply": own.self_supply,
            "unit_cost_known": cost is not None,
            "unit_fuel_cost": own.fuel_cost,
            "unit_emission_cost": own.emission_cost,
            "unit_curtailment_cost": own.curtailment_cost,
        }
    )
