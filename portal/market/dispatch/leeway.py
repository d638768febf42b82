"""What a unit can really give, and where it stands among offers at the same price.

A figure that is not known sets no limit: the bid is then taken at its word.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.core.quantities import ONE, ZERO
from portal.engine.editions import Edition, Scope
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product, Technology
from portal.market.dispatch.offers import UNLIMITED, Leeway, Rung
from portal.market.dispatch.outcomes import Outcome
from portal.market.dispatch.sharing import floor_to


class PriorityCategory(StrEnum):
    """The categories of priority dispatch. A legacy unit had priority before the European rules changed."""

    LEGACY_WIND = "legacy_wind"
    LEGACY_SOLAR = "legacy_solar"
    LEGACY_COGENERATION = "legacy_cogeneration"
    LEGACY_SPILLING_HYDRO = "legacy_spilling_hydro"
    RENEWABLE = "renewable"
    SMALL = "small"
    NONE = "none"


@dataclass(frozen=True, kw_only=True)
class Characteristics:
    priority_category: PriorityCategory = PriorityCategory.NONE
    ramp_up_mw_per_minute: Decimal | None = None
    ramp_down_mw_per_minute: Decimal | None = None
    start_up_minutes: int | None = None
    reversal_minutes: int | None = None
    technical_minimum_mw: Decimal = ZERO
    secondary_band_mw: Decimal | None = None
    fcr_mw_per_hz: Decimal | None = None
    high_efficiency_mw: Decimal | None = None
    heat_bound_mw: Decimal | None = None
    self_supply: bool = False
    fuel_cost: Decimal | None = None
    emission_cost: Decimal = ZERO
    curtailment_cost: Decimal | None = None
    storage_mwh: Decimal | None = None

    def ramp(self, direction: Direction) -> Decimal | None:
        return self.ramp_up_mw_per_minute if direction is Direction.UP else self.ramp_down_mw_per_minute


@dataclass(frozen=True, kw_only=True)
class UnitState:
    """A unit in one block of time, for one direction. Production is positive and consumption negative.

    `moved_mw` is how far earlier activations have already moved it in that direction, and `ramped_mw` the
    part of that in this product. `half_band_mw` is the secondary reserve that it holds in that direction.
    """

    technology: Technology
    lowest_mw: Decimal
    highest_mw: Decimal
    characteristics: Characteristics = Characteristics()
    notified_mw: Decimal | None = None
    next_notified_mw: Decimal | None = None
    output_mw: Decimal | None = None
    half_band_mw: Decimal = ZERO
    moved_mw: Decimal = ZERO
    ramped_mw: Decimal = ZERO
    minutes_since_opposite: Decimal | None = None
    near_congestion: bool = False

    @property
    def excess_mw(self) -> Decimal:
        """How far it runs above its notification."""
        known = self.output_mw is not None and self.notified_mw is not None
        return max((self.output_mw or ZERO) - (self.notified_mw or ZERO), ZERO) if known else ZERO

    def level(self, direction: Direction) -> Decimal | None:
        return None if self.notified_mw is None else self.notified_mw + direction.sign * self.moved_mw

    def facts(self, day: date, product: Product, direction: Direction) -> dict[str, Value | None]:
        own = self.characteristics
        return {
            "day": day,
            "product": product,
            "direction": direction,
            "unit_technology": self.technology,
            "priority_category": own.priority_category,
            "lowest_mw": self.lowest_mw,
            "highest_mw": self.highest_mw,
            "level_mw": self.level(direction),
            "next_level_mw": self.next_notified_mw,
            "technical_minimum_mw": own.technical_minimum_mw,
            "half_band_mw": self.half_band_mw,
            "moved_mw": self.moved_mw,
            "ramp_mw_per_minute": own.ramp(direction),
            "return_mw_per_minute": own.ramp(direction.opposite),
        }


def tertiary_leeway(
    edition: Edition, day: date, product: Product, direction: Direction, unit: UnitState, notice: Decimal
) -> Leeway:
    """`notice` is the number of minutes until the block starts."""
    scope = edition.scope(unit.facts(day, product, direction))
    step = scope.number("activation_step_mw")
    mw, limit = min(_limits(scope, direction, unit, notice), key=lambda each: each[0])
    low, high = gap_of(direction, unit.level(direction), unit.characteristics)
    return Leeway(
        mw=floor_to(max(mw, ZERO), step),
        limit=limit,
        gap=(floor_to(low, step), high),
        rungs=tuple(_rungs(scope, direction, unit, step)),
        ramp=unit.characteristics.ramp(direction) or ZERO,
    )


def secondary_leeway(edition: Edition, day: date, direction: Direction, unit: UnitState) -> Leeway:
    """What a unit can add to the secondary reserve that it already holds."""
    own = unit.characteristics
    scope = edition.scope(
        unit.facts(day, Product.AFRR, direction) | {"secondary_band_mw": own.secondary_band_mw}
    )
    limits = []
    if unit.notified_mw is None:
        limits.append((scope.number("unnotified_room_mw"), Outcome.POWER_LIMITED))
    else:
        if not scope["synchronised"]:
            limits.append((ZERO, Outcome.NOT_SCHEDULED))
        by_minimum = direction is Direction.DOWN and own.technical_minimum_mw
        limit = Outcome.TECHNICAL_MINIMUM if by_minimum else Outcome.POWER_LIMITED
        limits.append((max(scope.number("regulating_room_mw"), ZERO), limit))
    if own.secondary_band_mw is not None:
        limits.append((scope.number("unit_half_band_mw") - unit.half_band_mw, Outcome.SECONDARY_BAND))
    mw, limit = min(limits, key=lambda each: each[0])
    return Leeway(floor_to(max(mw, ZERO), scope.number("activation_step_mw")), limit)


def _limits(
    scope: Scope, direction: Direction, unit: UnitState, notice: Decimal
) -> Iterator[tuple[Decimal, Outcome]]:
    own, level = unit.characteristics, unit.level(direction)
    if level == 0 and own.start_up_minutes and own.start_up_minutes > notice:
        yield ZERO, Outcome.START_UP_TOO_SLOW
    if own.ramp(direction) is not None:
        yield scope.number("ramp_room_mw") - unit.ramped_mw, Outcome.RAMP_LIMITED
    if level is None:
        yield scope.number("unnotified_room_mw"), Outcome.POWER_LIMITED
        return
    yield scope.number("power_room_mw"), Outcome.POWER_LIMITED
    if unit.half_band_mw:
        yield scope.number("regulating_room_mw"), Outcome.SECONDARY_BAND
    if unit.next_notified_mw and own.ramp(direction.opposite) is not None and scope["next_schedule_binds"]:
        yield scope.number("next_schedule_room_mw"), Outcome.NEXT_SCHEDULE


def in_every_interval(leeways: Sequence[Leeway]) -> Leeway:
    """For an order that runs through several: the tightest limits, and the first one's place among ties."""
    tightest = min(leeways, key=lambda each: each.mw)
    gaps = [(low, high) for low, high in (each.gap for each in leeways) if high > max(low, ZERO)]
    gap = (min(low for low, _ in gaps), max(high for _, high in gaps)) if gaps else leeways[0].gap
    return replace(leeways[0], mw=tightest.mw, limit=tightest.limit, gap=gap)


def gap_of(direction: Direction, level: Decimal | None, own: Characteristics) -> tuple[Decimal, Decimal]:
    """The moves that would leave a unit between standstill and its technical minimum."""
    minimum = own.technical_minimum_mw
    if level is None:
        return ZERO, ZERO
    low, high = sorted(direction.sign * (edge - level) for edge in (ZERO, minimum))
    return low, high


def _rungs(scope: Scope, direction: Direction, unit: UnitState, step: Decimal) -> Iterator[Rung]:
    own, level = unit.characteristics, unit.level(direction)

    def depth_to(mark: Decimal | None) -> Decimal:
        return ZERO if mark is None or level is None else floor_to(level - mark, step)

    ends = {
        "above_minimum": depth_to(own.technical_minimum_mw) if own.technical_minimum_mw else UNLIMITED,
        "above_high_efficiency": depth_to(own.high_efficiency_mw),
        "above_heat_bound": depth_to(own.heat_bound_mw),
        "above_notification": floor_to(unit.excess_mw, step),
    }
    if level is None or direction is Direction.UP:
        ends = dict.fromkeys(ends, ZERO) | {"above_minimum": UNLIMITED}
    since = unit.minutes_since_opposite
    reverses = since is not None and since < (own.reversal_minutes or 0)
    starts = level == 0 and own.technical_minimum_mw > 0
    for until in sorted({UNLIMITED, *(end for end in ends.values() if end > 0)}):
        stretch = {name: until <= end for name, end in ends.items()}
        stops = not stretch["above_minimum"]
        own_scope = scope.edition.scope(
            {**scope.facts, **stretch, "near_congestion": unit.near_congestion}
            | {"reverses_too_soon": reverses, "starts_or_stops": starts or stops}
        )
        place = (own_scope.number("tie_caution"), own_scope.number("tie_priority"))
        weight = max(unit.notified_mw or ONE, ONE) if own_scope["tie_shared_by_notification"] else None
        yield Rung(until, place, weight)
