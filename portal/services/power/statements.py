"""A unit's account of power for one day, as its provider reads it."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.quantities import ZERO
from portal.market.base.calendar import interval_starts
from portal.market.base.terms import Direction, Product, Role
from portal.market.power.unit_power import ORDERS, Kind
from portal.services.base.calls import Call
from portal.services.joining.units import own_unit
from portal.services.power.account import Account


@dataclass(frozen=True)
class ProductPower:
    product: Product
    qualified_mw: Decimal
    bid_mw: Decimal
    held_mw: Decimal


@dataclass(frozen=True)
class IntervalPower:
    start: datetime
    end: datetime
    direction: Direction
    available_mw: Decimal
    notified_mw: Decimal | None
    room_mw: Decimal
    energy_lasts_for_mw: Decimal | None
    products: list[ProductPower]
    band_mw: Decimal
    activated_mw: Decimal
    reserved_mw: Decimal
    tender_offered_mw: Decimal
    contracted_mw: Decimal
    redispatched_mw: Decimal
    free_mw: Decimal


def power_of_unit(call: Call, unit_id: str, day: date) -> list[IntervalPower]:
    """For the provider alone, since it shows offers that are still sealed."""
    if Role.PROVIDER not in call.caller.roles:
        raise refusal(Code.FORBIDDEN, msg("Your role does not allow this."))
    unit, starts = own_unit(call, unit_id, gone_too=True), interval_starts(call.rules.on(day), day)
    account = Account(call, [unit], starts[0], starts[-1])

    def line(start: datetime, way: Direction) -> IntervalPower:
        power, held = account.of(unit.id, start), account.held_mw(unit.id, way, start, unbid=True)
        lasts_for = account.lasts_for_mw(unit.id, way, power.interval)
        products = (
            ProductPower(
                each,
                account.qualified_mw(day, unit.id, each, way),
                power.bid_mw(way, each),
                held.get(each, ZERO),
            )
            for each in Product
        )
        return IntervalPower(
            start=start,
            end=power.interval.end,
            direction=way,
            available_mw=power.available_mw,
            notified_mw=account.schedules.notified_mw(unit, start),
            room_mw=power.room_mw(way),
            energy_lasts_for_mw=lasts_for if lasts_for.is_finite() else None,
            products=[each for each in products if each.qualified_mw or each.bid_mw],
            band_mw=power.promised_mw(way, Kind.BAND),
            activated_mw=power.promised_mw(way, *ORDERS),
            reserved_mw=power.promised_mw(way, Kind.RESERVATION),
            tender_offered_mw=power.promised_mw(way, Kind.TENDER_OFFER, Kind.RESERVATION_OFFER),
            contracted_mw=power.promised_mw(way, Kind.CONTRACT),
            redispatched_mw=power.promised_mw(way, Kind.REDISPATCH),
            free_mw=account.free_mw(unit.id, way, start),
        )

    return [line(start, way) for start in starts for way in Direction]
