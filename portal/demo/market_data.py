"""A day of made-up day-ahead prices."""

from datetime import date, datetime
from decimal import Decimal

from portal.core.intervals import HOUR, MARKET_ZONE, end_of, start_of
from portal.demo.companies import SETTLER
from portal.demo.stage import Stage
from portal.market.base.terms import Currency
from portal.services.figures.market_prices import NewDayAheadPrice, submit_day_ahead_prices

# For each four hours: cheap under the midday sun, dear in the evening.
_LEI = [Decimal(price) for price in ("438.20", "512.75", "396.40", "187.05", "704.90", "821.30")]


def publish_day_ahead_prices(stage: Stage, day: date, at: datetime) -> None:
    starts = [start_of(day) + hour * HOUR for hour in range((end_of(day) - start_of(day)) // HOUR)]
    prices = [
        NewDayAheadPrice(
            start=start,
            end=start + HOUR,
            price=_LEI[start.astimezone(MARKET_ZONE).hour // 4],
            currency=Currency.RON,
        )
        for start in starts
    ]
    stage.acting(SETTLER, at=at).run(submit_day_ahead_prices, prices=prices)
