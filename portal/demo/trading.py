"""A month of bids, activations and metering."""

from collections import defaultdict
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from random import Random

from portal.core.intervals import DAY, MARKET_ZONE, Month, start_of
from portal.core.quantities import ENERGY, PRICE, round_to
from portal.demo.companies import PLANTS, SETTLER, TSO, Plant
from portal.demo.founding import unit_id_of
from portal.demo.stage import Stage
from portal.market.base.terms import Currency, Direction, Product
from portal.market.bidding.bids import NewBid
from portal.services.bidding import bids
from portal.services.dispatch import activations
from portal.services.figures import metering, prices
from portal.services.figures.metering import NewReading
from portal.services.figures.prices import NewPrice, NewRate
from portal.store.dispatch.activations import Transaction
from portal.store.joining.units import Unit

LEI_FOR_A_EURO = Decimal("4.9750")
_EVENING = [(time(19, minute), Product.MFRR) for minute in (0, 15, 30)] + [(time(19, 45), Product.RR)]
# One delivery in four falls short.
_DELIVERED_SHARES = [Decimal(share) for share in ("1", "1", "1", "0.6")]


def trade_month(stage: Stage, month: Month) -> None:
    """Leaves the month ready to be settled."""
    dice = Random(str(month))
    days = month.days[2::5]
    for day in days:
        bid_for(stage, day, at=start_of(day - DAY), dice=dice)
        for start, product in _intervals(day):
            stage.acting(TSO, at=start - timedelta(minutes=10)).run(
                activations.run_activation,
                product=product,
                direction=dice.choice([Direction.UP, Direction.UP, Direction.DOWN]),
                start=start,
                mw=Decimal(dice.randrange(16, 64, 4)),
            )
    starts = [start for day in days for start, _ in _intervals(day)]
    readings = [reading for start in starts for reading in _readings(stage, start, dice)]
    stage.acting(TSO, at=month.end).run(metering.submit_metering, readings=readings)
    single = {start: Decimal(dice.randrange(300, 900)) for start in starts}
    stage.acting(SETTLER).run(
        prices.submit_initial_prices,
        prices=[
            NewPrice(start=start, deficit_price=price, surplus_price=price) for start, price in single.items()
        ],
    )
    stage.acting(SETTLER).run(
        prices.submit_exchange_rates,
        rates=[NewRate(day=day, currency=Currency.EUR, rate=LEI_FOR_A_EURO) for day in days],
    )


def bid_for(stage: Stage, day: date, at: datetime, dice: Random) -> None:
    for plant in PLANTS:
        unit_id = unit_id_of(stage, plant)
        offers = [
            _bid(stage, plant, unit_id, start, product, direction, markup=step * 90 + dice.randrange(60))
            for start, product in _intervals(day)
            for direction in Direction
            for step in range(2)
        ]
        stage.acting(plant.owner, at=at).run(bids.submit_bids, bids=offers)


def currency_of(stage: Stage, day: date, product: Product) -> Currency:
    return Currency(
        stage.portal.rules_in_force().on(day).scope({"day": day, "product": product}).choice("bid_currency")
    )


def _intervals(day: date) -> list[tuple[datetime, Product]]:
    return [(datetime.combine(day, at, MARKET_ZONE), product) for at, product in _EVENING]


def _bid(
    stage: Stage,
    plant: Plant,
    unit_id: str,
    start: datetime,
    product: Product,
    direction: Direction,
    markup: int,
) -> NewBid:
    currency = currency_of(stage, start.date(), product)
    lei = Decimal(plant.up_price_lei + markup if direction is Direction.UP else plant.down_price_lei - markup)
    return NewBid(
        unit_id=unit_id,
        product=product,
        direction=direction,
        start=start,
        mw=plant.reserve_mw / 2,
        price=lei if currency is Currency.RON else round_to(lei / LEI_FOR_A_EURO, PRICE.step),
        currency=currency,
    )


def _readings(stage: Stage, start: datetime, dice: Random) -> list[NewReading]:
    committed: dict[str, Decimal] = defaultdict(Decimal)
    for transaction in stage.all(Transaction, start=start, superseded_at=None):
        committed[Unit.public_id_of(transaction.unit_id)] += transaction.direction.sign * transaction.mwh
    return [
        NewReading(
            unit_id=(unit_id := unit_id_of(stage, plant)),
            start=start,
            notified_mwh=plant.notified_mwh,
            metered_mwh=plant.notified_mwh
            + round_to(committed[unit_id] * dice.choice(_DELIVERED_SHARES), ENERGY.step),
        )
        for plant in PLANTS
    ]
