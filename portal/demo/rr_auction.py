"""An evening hour in which Romania buys replacement reserve together with its neighbours."""

from datetime import datetime, time, timedelta
from decimal import Decimal

from portal.core.intervals import DAY, MARKET_ZONE, Month
from portal.demo.companies import PLANTS, SETTLER, TSO
from portal.demo.founding import unit_id_of
from portal.demo.stage import Stage
from portal.market.rr_auction.case import Bid, Border, Need
from portal.market.terms import Currency, Direction, Product
from portal.services import bids, prices, rr_auction, rr_submissions
from portal.services.bids import NewBid
from portal.services.prices import NewRate


def hold_rr_auction(stage: Stage, start: datetime) -> None:
    """Hungary's cheap bid fills the border, and Romanian ones give the rest."""
    for plant in PLANTS[::2]:
        offer = NewBid(
            unit_id=unit_id_of(stage, plant),
            product=Product.RR,
            direction=Direction.UP,
            start=start,
            mw=plant.reserve_mw,
            price=Decimal(plant.up_price_lei),
            currency=Currency.RON,
        )
        stage.acting(plant.owner, at=start - timedelta(hours=2)).run(bids.submit_bids, bids=[offer])
    rate = NewRate(day=start.date() - DAY, currency=Currency.EUR, rate=Decimal("4.9750"))
    stage.acting(SETTLER).run(prices.submit_exchange_rates, rates=[rate])

    tso = stage.acting(TSO, at=start - timedelta(minutes=45))
    need = Need(id="evening", zone="RO", quarter=1, direction=Direction.UP, mw=Decimal(62))
    border = Border(from_zone="HU", to_zone="RO", mw=[Decimal(10)])
    tso.run(rr_submissions.submit_zone, start=start, needs=[need], borders=[border])
    foreign = Bid(id="1", zone="HU", quarter=1, direction=Direction.UP, mw=Decimal(30), price=Decimal(85))
    tso.run(rr_submissions.submit_zone, start=start, zone="HU", bids=[foreign])
    stage.acting(TSO, at=start - timedelta(minutes=35)).run(rr_auction.run_rr_auction, start=start)


def rr_hour_of(month: Month) -> datetime:
    return datetime.combine(month.days[-1], time(21), MARKET_ZONE)
