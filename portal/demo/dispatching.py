"""Two mornings in the control room: one with network restrictions, one with direct and priced needs."""

from collections import defaultdict
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from portal.core.intervals import DAY, MINUTE, end_of, local_time
from portal.demo.companies import AGGREGATOR, BATTERY, DAM, GROUP, HYDRO, SETTLER, TSO, Plant
from portal.demo.founding import unit_id_of
from portal.demo.stage import Stage
from portal.demo.trading import LEI_FOR_A_EURO, currency_of
from portal.market.base.terms import Currency, Direction, Product, Purpose
from portal.market.bidding.bids import NewBid
from portal.market.dispatch.leeway import Characteristics, PriorityCategory
from portal.market.dispatch.secondary_reserve import Setpoint
from portal.services.bidding import bids
from portal.services.dispatch import (
    activations,
    confirmations,
    fcr_energy,
    network_restrictions,
    orders,
    outside_market,
    secondary_reserve,
)
from portal.services.dispatch.fcr_energy import Containment
from portal.services.dispatch.network_restrictions import Shift
from portal.services.figures import metering, prices
from portal.services.figures.metering import NewReading
from portal.services.figures.prices import NewPrice, NewRate
from portal.services.joining import prequalification
from portal.services.power import characteristics, declarations
from portal.services.power.declarations import NewNotification
from portal.services.tenders import relief
from portal.store.dispatch.activations import Transaction
from portal.store.dispatch.orders import DispatchOrder
from portal.store.joining.units import Member, Unit

UP, DOWN = Direction.UP, Direction.DOWN
_NOTIFIED_MW = {DAM: Decimal(60), BATTERY: Decimal(0), GROUP: Decimal(12)}
_DAM = Characteristics(
    priority_category=PriorityCategory.RENEWABLE,
    ramp_up_mw_per_minute=Decimal("2.4"),
    ramp_down_mw_per_minute=Decimal(4),
    start_up_minutes=8,
    technical_minimum_mw=Decimal(15),
    secondary_band_mw=Decimal(20),
    fcr_mw_per_hz=Decimal(48),
)


def dispatch_under_restrictions(stage: Stage, day: date) -> None:
    start = local_time(day, 9)
    _prepare(stage, start)
    tso = stage.acting(TSO, at=start - 20 * MINUTE)
    tso.run(secondary_reserve.select_secondary_reserve, start=start, band_mw=Decimal(16))
    tso.run(activations.run_activation, product=Product.MFRR, direction=UP, start=start, mw=Decimal(44))
    group = stage.all(Unit, code=GROUP.code)[0]
    overloading = stage.all(Transaction, unit_id=group.id, start=start)[0]
    tso.run(
        network_restrictions.cancel_transaction,
        transaction_id=overloading.public_id,
        reason="A line has tripped.",
    )
    need: dict[str, Any] = {
        "start": start,
        "unit_ids": [unit_id_of(stage, BATTERY)],
        "reason": "A transformer is overloaded.",
    }
    tso.run(relief.relieve_congestion, product=Product.MFRR, direction=UP, mw=Decimal(4), **need)
    wind, _, storage = stage.all(Member, unit_id=group.id)
    shifts = [
        Shift(member_id=member.public_id, direction=way, mw=Decimal(3))
        for member, way in ((wind, DOWN), (storage, UP))
    ]
    tso.run(
        network_restrictions.redistribute_group,
        unit_id=group.public_id,
        start=start,
        shifts=shifts,
        reason="A line has tripped.",
    )
    tso.run(
        outside_market.activate_outside_market,
        product=Product.MFRR,
        direction=DOWN,
        start=start,
        mw=Decimal(2),
        purpose=Purpose.CONGESTION,
        unit_ids=[group.public_id],
        day_ahead_price=Decimal(410),
        reason="No downward bid relieves the line.",
    )
    _acknowledge(stage, start)
    signal = [Setpoint(seconds=540, mw=Decimal(5)), Setpoint(seconds=360, mw=Decimal(-3))]
    stage.acting(TSO, at=start + 20 * MINUTE).run(
        secondary_reserve.record_secondary_signal, start=start, setpoints=signal
    )
    _meter_in_full(stage, start)
    stage.acting(TSO, at=end_of(day)).run(confirmations.issue_confirmations, day=day)


def activate_directly(stage: Stage, day: date) -> None:
    start = local_time(day, 9)
    direct = _bid(stage, BATTERY, start, Product.MFRR, UP, 10, 745)._replace(direct_activation=True)
    stage.acting(HYDRO, at=start - 60 * MINUTE).run(bids.submit_bids, bids=[direct])
    stage.acting(TSO, at=start + 3 * MINUTE).run(
        activations.run_activation,
        product=Product.MFRR,
        direction=UP,
        start=start,
        mw=Decimal(8),
        direct=True,
    )
    _acknowledge(stage, start + 3 * MINUTE)
    _meet_a_priced_need(stage, day)
    containing = [Containment(unit_id=unit_id_of(stage, DAM))]
    stage.acting(TSO, at=end_of(day)).run(
        fcr_energy.record_fcr_energy, start=start, mean_frequency_hz=Decimal("49.975"), units=containing
    )
    stage.acting(TSO).run(confirmations.issue_confirmations, day=day)
    rate = NewRate(day=day, currency=Currency.EUR, rate=LEI_FOR_A_EURO)
    stage.acting(SETTLER).run(prices.submit_exchange_rates, rates=[rate])


def _meet_a_priced_need(stage: Stage, day: date) -> None:
    """A bid in euro stands between two in lei, and the priced need stops short of the dearest."""
    start = local_time(day, 11)
    rate = NewRate(day=day - DAY, currency=Currency.EUR, rate=LEI_FOR_A_EURO)
    stage.acting(SETTLER, at=start - 60 * MINUTE).run(prices.submit_exchange_rates, rates=[rate])
    in_lei = [_bid(stage, DAM, start, Product.MFRR, UP, 10, price) for price in (520, 780)]
    in_euro = _bid(stage, GROUP, start, Product.MFRR, UP, 8, 120)._replace(currency=Currency.EUR)
    stage.acting(HYDRO).run(bids.submit_bids, bids=in_lei)
    stage.acting(AGGREGATOR).run(bids.submit_bids, bids=[in_euro])
    tso = stage.acting(TSO, at=start - 10 * MINUTE)
    need: dict[str, Any] = {"product": Product.MFRR, "direction": UP, "start": start}
    tso.run(activations.run_activation, mw=Decimal(10), **need)
    if "priced_needs_allowed" in stage.portal.rules_in_force().on(day).rules:
        tso.run(activations.run_activation, mw=Decimal(12), price=Decimal(650), **need)
    _acknowledge(stage, start)


def _prepare(stage: Stage, start: datetime) -> None:
    dam = unit_id_of(stage, DAM)
    application = stage.acting(HYDRO).run(
        prequalification.submit_application, unit_id=dam, product=Product.AFRR, reserve_mw=Decimal(10)
    )
    stage.acting(TSO).run(
        prequalification.qualify, application_id=application.public_id, test_waiver="Long in service."
    )
    stage.acting(TSO).run(characteristics.set_characteristics, unit_id=dam, characteristics=_DAM)
    for plant, mw in _NOTIFIED_MW.items():
        planned = NewNotification(unit_id=unit_id_of(stage, plant), start=start, mw=mw)
        provider = stage.acting(plant.owner, at=start - DAY)
        provider.run(declarations.submit_notifications, notifications=[planned])
        offers = [_bid(stage, plant, start, Product.MFRR, UP, int(plant.reserve_mw), plant.up_price_lei)]
        if plant is DAM:
            offers += [
                _bid(stage, DAM, start, Product.AFRR, way, 10, price)
                for way, price in ((UP, 480), (DOWN, 190))
            ]
        provider.run(bids.submit_bids, bids=offers)


def _bid(
    stage: Stage, plant: Plant, start: datetime, product: Product, direction: Direction, mw: int, price: int
) -> NewBid:
    currency = currency_of(stage, start.date(), product)
    return NewBid(unit_id_of(stage, plant), product, direction, start, Decimal(mw), Decimal(price), currency)


def _acknowledge(stage: Stage, start: datetime) -> None:
    for provider in (HYDRO, AGGREGATOR):
        actor = stage.acting(provider)
        for order in stage.all(DispatchOrder, start=start, provider_id=actor.caller.organisation_id):
            actor.run(orders.acknowledge_order, order_id=order.public_id)


def _meter_in_full(stage: Stage, start: datetime) -> None:
    moved: dict[str, Decimal] = defaultdict(Decimal)
    for each in stage.all(Transaction, start=start, superseded_at=None):
        moved[Unit.public_id_of(each.unit_id)] += each.direction.sign * each.mwh
    readings = [
        NewReading(
            unit_id=(unit := unit_id_of(stage, plant)),
            start=start,
            notified_mwh=mw / 4,
            metered_mwh=mw / 4 + moved[unit],
        )
        for plant, mw in _NOTIFIED_MW.items()
    ]
    stage.acting(TSO).run(metering.submit_metering, readings=readings)
    price = NewPrice(start=start, deficit_price=Decimal(610), surplus_price=Decimal(610))
    stage.acting(SETTLER).run(prices.submit_initial_prices, prices=[price])
