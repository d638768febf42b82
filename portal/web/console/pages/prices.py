"""A day's imbalance prices."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from starlette.responses import Response

from portal.core.i18n import msg
from portal.core.intervals import DAY, MARKET_ZONE, parse_instant
from portal.web.console.charts import Step, StepChart
from portal.web.console.forms import Data
from portal.web.console.routing import Pages
from portal.web.console.visits import Visit

pages = Pages()

_PRICES = """query ($day: Date!) {
    imbalancePrices(day: $day) { start end stage method deficitPrice surplusPrice systemImbalanceMwh }
    earlier: lastPricedDay(before: $day)
}"""
_STAGES = ("FINAL", "INITIAL", "ESTIMATED")
# Between the labels of the time axis.
_GAPS = [timedelta(minutes=minutes) for minutes in (15, 30, 60, 120, 180)]
_MOST_GAPS = 8


@pages.at("/prices")
async def prices(visit: Visit) -> Response:
    """By default, the latest day that has any, at the latest stage that it has reached."""
    last = (await visit.query("{ lastPricedDay }"))["lastPricedDay"]
    day = str(visit.day("day") or last or visit.today)
    answer = await visit.query(_PRICES, day=day)
    stages = [stage for stage in _STAGES if any(each["stage"] == stage for each in answer["imbalancePrices"])]
    stage = next((each for each in (visit.param("stage"), *stages) if each in stages), None)
    shown = sorted((each for each in answer["imbalancePrices"] if each["stage"] == stage), key=_start)
    return visit.page(
        "prices.html",
        day=day,
        earlier=answer["earlier"],
        later=date.fromisoformat(day) + DAY if last and day < last else None,
        stages=stages,
        stage=stage,
        prices=shown,
        chart=_chart(shown) if shown else None,
    )


def _start(price: Data) -> datetime:
    return parse_instant(price["start"])


def _chart(prices: list[Data]) -> StepChart:
    def steps(field: str) -> list[Step]:
        return [Step(_start(each), parse_instant(each["end"]), Decimal(each[field])) for each in prices]

    deficit, surplus = steps("deficitPrice"), steps("surplusPrice")
    series = [(msg("Deficit price"), deficit), (msg("Surplus price"), surplus)]
    start, end = deficit[0].start.replace(minute=0), deficit[-1].end
    gap = next((gap for gap in _GAPS if (end - start) / gap <= _MOST_GAPS), _GAPS[-1])
    moments = [start + count * gap for count in range((end - start) // gap + 1)]
    marks = [(moment, f"{moment.astimezone(MARKET_ZONE):%H:%M}") for moment in moments]
    return StepChart(start, end, [(msg("Single price"), deficit)] if deficit == surplus else series, marks)
