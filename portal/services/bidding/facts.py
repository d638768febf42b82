"""What the checks of a bid need to know of its unit and of the market."""

from datetime import date, datetime
from decimal import Decimal
from functools import cache, partial

from portal.core.intervals import DAY
from portal.core.quantities import PRICE, ZERO, round_to, trimmed
from portal.engine.editions import Edition
from portal.engine.values import Facts
from portal.market.base.terms import Currency, Direction, Product
from portal.market.bidding.bids import NewBid, offered_mw
from portal.services.base.calls import Call
from portal.services.base.intake.submissions import DeliveryDay
from portal.services.figures.prices import DayAheadPrices, Rates
from portal.services.joining.register import latest_registration
from portal.services.power.account import Account
from portal.services.power.characteristics import characteristics_of
from portal.store.joining.units import Unit

UnitInterval = tuple[str, datetime]


def rate_facts(call: Call, day: date, edition: Edition) -> Facts:
    """What the limits on prices in lei rest on."""
    rate = Rates(call).on(day - DAY, Currency.EUR, edition)
    return {"previous_day_eur_rate": rate, "eur_rate_known": rate is not None}


class OfferFacts:
    """What all the bids of one unit, interval, product and direction share."""

    def __init__(
        self,
        call: Call,
        units: dict[str, Unit],
        after: dict[UnitInterval, list[NewBid]],
        day: DeliveryDay,
        first: datetime,
        last: datetime,
    ) -> None:
        self._units, self._after, self._day = units, after, day
        self._day_ahead, self._rates = DayAheadPrices(call), Rates(call)
        self._registration = latest_registration(call, call.organisation_id)
        self._account = Account(call, units.values(), first, last)
        self._characteristics = cache(partial(characteristics_of, call, [unit.id for unit in units.values()]))

    def of(
        self, unit_id: str, start: datetime, product: Product, direction: Direction, wanted: set[str]
    ) -> Facts:
        unit = self._units[unit_id]
        offer = [bid for bid in self._after[unit_id, start] if bid.direction is direction]
        facts: Facts = {
            "registered": bool(self._registration and self._registration.covers(start)),
            "qualified_mw": trimmed(self._account.qualified_mw(self._day.day, unit.id, product, direction)),
            "offered_mw": trimmed(offered_mw([bid for bid in offer if bid.product is product])),
        }
        power = self._account.of(unit.id, start) if self._account.serves_networks(unit.id, start) else None
        facts["unit_congestion_mw"] = trimmed(power.for_networks_mw(direction)) if power else ZERO
        facts["unit_room_mw"] = trimmed(power.room_mw(direction)) if power else ZERO
        if "pair_count" in wanted:
            facts["pair_count"] = Decimal(len(offer))
        if "unit_offered_mw" in wanted:
            facts["unit_offered_mw"] = trimmed(offered_mw(offer))
        if "technical_minimum_mw" in wanted:
            facts["technical_minimum_mw"] = trimmed(self._characteristics()[unit.id].technical_minimum_mw)
            facts["lowest_priced_mw"] = min(offer, key=lambda bid: bid.price).mw
        if "ramp_known" in wanted:
            ramp = self._characteristics()[unit.id].ramp(direction) if product is Product.AFRR else None
            facts |= {"ramp_known": ramp is not None, "ramp_mw_per_minute": ramp and trimmed(ramp)}
        if "day_ahead_price_eur" in wanted:
            facts["day_ahead_price_eur"] = self._day_ahead_price_eur(start)
        if "available_mw" in wanted:
            facts |= self._account.schedules.facts(unit, start)
        return facts

    def _day_ahead_price_eur(self, start: datetime) -> Decimal | None:
        price, currency = self._day_ahead.at(start) or (None, Currency.EUR)
        if price is None or currency is Currency.EUR:
            return price
        rate = self._rates.on(self._day.day - DAY, Currency.EUR, self._day.edition)
        return round_to(price / rate, PRICE.step) if rate else None
