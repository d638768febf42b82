"""What the parties have prepared for tomorrow, and what awaits an answer."""

from datetime import date, timedelta
from decimal import Decimal

from portal.core.files import File
from portal.core.intervals import DAY, day_of, local_time
from portal.demo.companies import AGGREGATOR, BALANCE_PARTY, BATTERY, DAM, GROUP, HYDRO, TSO
from portal.demo.founding import unit_id_of
from portal.demo.stage import Stage
from portal.demo.trading import currency_of
from portal.market.base.calendar import interval_starts
from portal.market.base.terms import Direction, Product
from portal.market.bidding.bids import NewBid
from portal.services.bidding import bids, files, gates, withdrawals
from portal.services.bidding.replacing import BidReplacement
from portal.services.joining import dossiers, prequalification, sanctions
from portal.services.power import declarations
from portal.services.power.declarations import NewDeclaration, NewNotification


def prepare_tomorrow(stage: Stage) -> None:
    day = day_of(stage.clock.now) + DAY
    _declare(stage, day)
    _correct_a_file(stage, day)
    _bid_alternatives(stage, day)
    evening = local_time(day, 20)
    night = evening + timedelta(hours=1)
    stage.acting(TSO).run(
        gates.call_for_bids,
        since=evening,
        until=night,
        direction=Direction.UP,
        reason="A cold evening is forecast.",
    )
    stage.acting(TSO).run(
        gates.extend_gate,
        since=evening,
        until=night,
        product=Product.RR,
        minutes=10,
        reason="A link is under repair.",
    )
    _await_answers(stage)


def _declare(stage: Stage, day: date) -> None:
    starts = interval_starts(stage.portal.rules_in_force().on(day), day)
    dam, group = unit_id_of(stage, DAM), unit_id_of(stage, GROUP)
    outage = [
        NewDeclaration(
            unit_id=dam,
            start=start,
            available_mw=Decimal(80),
            reason="A turbine is inspected.",
            dispatcher_request="DEMO-7",
        )
        for start in starts[8:16]
    ]
    stage.acting(HYDRO).run(declarations.submit_declarations, declarations=outage)
    plan = [NewNotification(unit_id=group, start=start, mw=Decimal(12)) for start in starts[8:]]
    stage.acting(BALANCE_PARTY).run(declarations.submit_notifications, notifications=plan)


def _correct_a_file(stage: Stage, day: date) -> None:
    """The first file has a digit too few in its price. Later, the afternoon's bids are taken back."""
    currency, aggregator = currency_of(stage, day, Product.RR), stage.acting(AGGREGATOR)
    for price in (61, 610):
        rows = (f"{GROUP.code},{day} {hour}:00,RR,up,5,{price},{currency}" for hour in (10, 11, 15, 16))
        table = "\n".join(["unit,start,product,direction,mw,price,currency", *rows, ""])
        file = File("bids.csv", table.encode())
        aggregator.run(files.submit_bid_table, file=file, replace=BidReplacement.UNIT_DAY)
    aggregator.run(withdrawals.withdraw_bids, since=local_time(day, 15), until=local_time(day, 17))


def _bid_alternatives(stage: Stage, day: date) -> None:
    start, currency = local_time(day, 8), currency_of(stage, day, Product.RR)
    unit = unit_id_of(stage, GROUP)
    either = [
        NewBid(
            unit, Product.RR, Direction.UP, start, mw, price, currency, min_mw=mw, exclusive_group="either"
        )
        for mw, price in ((Decimal(12), Decimal(640)), (Decimal(24), Decimal(590)))
    ]
    stage.acting(AGGREGATOR).run(bids.submit_bids, bids=either)


def _await_answers(stage: Stage) -> None:
    battery = unit_id_of(stage, BATTERY)
    application = stage.acting(HYDRO).run(
        prequalification.submit_application, unit_id=battery, product=Product.AFRR, reserve_mw=Decimal(10)
    )
    stage.acting(TSO).run(
        dossiers.request_information,
        application_id=application.public_id,
        text="Send the inverter's ramp curves.",
    )
    stage.acting(TSO).run(
        sanctions.record_failure,
        unit_id=battery,
        product=Product.MFRR,
        occurred_at=stage.clock.now - 3 * DAY,
        description="Full activation took too long.",
    )
