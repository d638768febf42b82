"""An evening hour in which Romania buys replacement reserve together with its neighbours."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from portal.core.intervals import DAY, local_time
from portal.core.quantities import ZERO
from portal.demo.companies import DAM, GROUP, SETTLER, TSO
from portal.demo.founding import unit_id_of
from portal.demo.stage import Stage
from portal.demo.trading import LEI_FOR_A_EURO
from portal.market.base.terms import Currency, Direction, Product
from portal.market.bidding.bids import NewBid
from portal.market.dispatch.rr_auction.case import Bid, Border, Need, ZoneLimit
from portal.services.bidding import bids
from portal.services.dispatch.rr import auction as rr_auction
from portal.services.dispatch.rr import submissions as rr_submissions
from portal.services.dispatch.rr import ties as rr_ties
from portal.services.figures import metering, prices
from portal.services.figures.metering import NewReading
from portal.services.figures.prices import NewPrice, NewRate
from portal.store.bidding.bids import Bid as StoredBid
from portal.store.dispatch.activations import Transaction
from portal.store.dispatch.rr_auction import TieKind
from portal.store.joining.units import Unit


def hold_rr_auction(stage: Stage, day: date) -> None:
    """Hungary's cheap bid fills the border, and Romanian ones give the rest."""
    start = local_time(day, 21)
    for plant in (DAM, GROUP):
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
    _offer_one_of_two_quarters(stage, start)
    rate = NewRate(day=day - DAY, currency=Currency.EUR, rate=LEI_FOR_A_EURO)
    stage.acting(SETTLER).run(prices.submit_exchange_rates, rates=[rate])

    tso = stage.acting(TSO, at=start - timedelta(minutes=45))
    need = Need(id="evening", zone="RO", quarter=1, direction=Direction.UP, mw=Decimal(62))
    border = Border(from_zone="HU", to_zone="RO", mw=[Decimal(10)])
    limit = ZoneLimit(zone="RO", quarter=1, import_mw=Decimal(25))
    tso.run(rr_submissions.submit_zone, start=start, needs=[need], borders=[border], zone_limits=[limit])
    foreign = Bid(id="1", zone="HU", quarter=1, direction=Direction.UP, mw=Decimal(30), price=Decimal(85))
    tso.run(rr_submissions.submit_zone, start=start, zone="HU", bids=[foreign])
    stage.acting(TSO, at=start - timedelta(minutes=35)).run(rr_auction.run_rr_auction, start=start)

    delivered = [
        NewReading(
            unit_id=Unit.public_id_of(each.unit_id), start=start, notified_mwh=ZERO, metered_mwh=each.mwh
        )
        for each in stage.all(Transaction, start=start)
    ]
    stage.acting(TSO, at=start + timedelta(hours=2)).run(metering.submit_metering, readings=delivered)
    price = NewPrice(start=start, deficit_price=Decimal(610), surplus_price=Decimal(610))
    stage.acting(SETTLER).run(prices.submit_initial_prices, prices=[price])


def _offer_one_of_two_quarters(stage: Stage, start: datetime) -> None:
    owner = stage.acting(DAM.owner, at=start - timedelta(hours=2))
    offers = [
        NewBid(
            unit_id=unit_id_of(stage, DAM),
            product=Product.RR,
            direction=Direction.DOWN,
            start=start + timedelta(minutes=minutes),
            mw=Decimal(5),
            price=Decimal(150),
            currency=Currency.RON,
            reference="either",
        )
        for minutes in (30, 45)
    ]
    owner.run(bids.submit_bids, bids=offers)
    either = [
        each.public_id
        for offer in offers
        for each in stage.all(StoredBid, start=offer.start, reference="either")
    ]
    owner.run(rr_ties.tie_bids, start=start, kind=TieKind.EXCLUSIVE, bid_ids=either)
