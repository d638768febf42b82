"""The TSO runs the RR auction of an hour, and the Romanian bids that it accepts become transactions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import partial

from portal.core.errors import Code, Problem, Refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of
from portal.core.quantities import ZERO
from portal.engine.editions import Edition
from portal.market.base.blocks import Block, whole_days
from portal.market.base.terms import Currency, Direction, Product, Purpose
from portal.market.dispatch.offers import marginal_price
from portal.market.dispatch.rr_auction.case import Case
from portal.market.dispatch.rr_auction.clearing import clear
from portal.market.dispatch.rr_auction.pooling import pooled, qualified_name
from portal.market.dispatch.rr_auction.results import BidResult, Result
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, planned_use_case
from portal.services.base.editions import keep
from portal.services.dispatch.orders import Instruction, issue_order
from portal.services.dispatch.rr.hours import HOME_ZONE, Hour, open_hour, submissions_for
from portal.services.dispatch.rr.offers import HomeOffer, home_offers
from portal.services.figures.prices import Rates, no_rate
from portal.store.base.bulk import insert_all
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, Transaction
from portal.store.dispatch.orders import OrderKind
from portal.store.dispatch.rr_auction import CASES, RESULTS, RrAuction, RrBidOutcome, RrPrice
from portal.store.joining.units import Unit


@dataclass(frozen=True)
class _Exchange:
    """Between a bid's own currency and the platform's."""

    edition: Edition
    rate: Decimal | None

    def in_eur(self, offer: HomeOffer) -> HomeOffer:
        if offer.stored.currency is Currency.EUR:
            return offer
        scope = self.edition.scope({"rr_price_lei": offer.open.price, "rr_eur_rate": self.rate})
        return replace(offer, open=replace(offer.open, price=scope.number("rr_price_in_eur")))

    def from_eur(self, price: Decimal, currency: Currency) -> Decimal:
        scope = self.edition.scope({"rr_price": price, "rr_eur_rate": self.rate})
        return price if currency is Currency.EUR else scope.number("rr_price_in_lei")


@planned_use_case(Action.ACTIVATE)
def run_rr_auction(call: Call, *, start: datetime) -> Plan[RrAuction]:
    hour = open_hour(call, start)
    problems = hour.edition.scope({"start": start, "selected_at": call.now}).violations("rr_run")
    if call.now >= start:
        problems.append(Problem(Code.CONFLICT, msg("This period has already begun."), "start"))
    refuse_if_any(problems)
    offers = home_offers(call, hour)
    exchange = _exchange(call, hour, offers)
    offers = [exchange.in_eur(each) for each in offers]
    home = Case(
        zones=[HOME_ZONE], quarters=hour.quarters, bids=[each.open for each in offers if each.open.mw]
    )
    case = pooled([home, *(each.case for each in submissions_for(call, hour).values())], hour.quarters)
    result = call.remembered((hour.edition, CASES.dump_json(case)), lambda: clear(case, hour.edition))
    # Links and resting times reach into the hours around it, and a store's energy through its whole day.
    return Plan(whole_days(start - DAY, start + DAY), partial(_store, hour, offers, exchange, case, result))


def _store(
    hour: Hour, offers: Sequence[HomeOffer], exchange: _Exchange, case: Case, result: Result, call: Call
) -> RrAuction:
    auction = call.add(
        RrAuction(
            start=hour.start,
            status=result.status,
            ran_at=call.now,
            eur_rate=exchange.rate,
            case_content=CASES.dump_python(case, mode="json"),
            result_content=RESULTS.dump_python(result, mode="json"),
            edition_hash=keep(call, hour.edition),
        )
    )
    call.record("rr.cleared", auction, call.organisation_id, status=result.status)
    by_alias = {each.bid.id: each for each in result.bids}
    outcomes = [(offer, by_alias.get(qualified_name(HOME_ZONE, offer.open.id))) for offer in offers]
    _publish(call, hour, auction, result, outcomes)
    _commit(
        call,
        auction,
        exchange,
        [(offer.stored, outcome) for offer, outcome in outcomes if outcome],
        {each.quarter: each.price for each in result.zones if each.zone == HOME_ZONE},
    )
    return auction


def _exchange(call: Call, hour: Hour, offers: Sequence[HomeOffer]) -> _Exchange:
    if all(offer.stored.currency is Currency.EUR for offer in offers):
        return _Exchange(hour.edition, None)
    day = day_of(hour.start) - DAY
    if (rate := Rates(call).on(day, Currency.EUR, hour.edition)) is None:
        raise Refusal(no_rate(day, Currency.EUR, "start"))
    return _Exchange(hour.edition, rate)


def _publish(
    call: Call,
    hour: Hour,
    auction: RrAuction,
    result: Result,
    outcomes: Sequence[tuple[HomeOffer, BidResult | None]],
) -> None:
    prices = [
        {
            "auction_id": auction.id,
            "start": hour.quarter_starts[each.quarter - 1],
            "zone": each.zone,
            "price": each.price,
        }
        for each in result.zones
    ]
    insert_all(call.session, RrPrice, prices)
    own = [
        {
            "auction_id": auction.id,
            "bid_id": offer.stored.id,
            "provider_id": offer.stored.provider_id,
            "start": offer.stored.start,
            "alias": qualified_name(HOME_ZONE, offer.open.id),
            "offered_mw": offer.open.mw,
            "held_back_by": offer.held_back_by,
            "price_eur": offer.open.price,
            "accepted_mw": outcome.accepted_mw if outcome else ZERO,
            "paid_as_bid": bool(outcome and outcome.paid_as_bid),
            "rejected_in_the_money": bool(outcome and outcome.rejected_in_the_money),
        }
        for offer, outcome in outcomes
    ]
    insert_all(call.session, RrBidOutcome, own)


def _commit(
    call: Call,
    auction: RrAuction,
    exchange: _Exchange,
    outcomes: Sequence[tuple[Bid, BidResult]],
    prices: dict[int, Decimal | None],
) -> None:
    accepted: dict[tuple[int, Direction, Currency], list[tuple[Bid, BidResult]]] = defaultdict(list)
    for bid, outcome in outcomes:
        if outcome.accepted_mw:
            accepted[outcome.bid.quarter, bid.direction, bid.currency].append((bid, outcome))
    for (quarter, direction, currency), own in sorted(accepted.items()):
        # The two conversions may leave the last bid a few bani short. Its price is then the price of all.
        in_merit = (bid.price for bid, outcome in own if not outcome.paid_as_bid)
        price = marginal_price([exchange.from_eur(prices[quarter] or ZERO, currency), *in_merit], direction)
        activation = call.add(
            Activation(
                product=Product.RR,
                direction=direction,
                start=own[0][0].start,
                need_mw=sum((outcome.accepted_mw for _, outcome in own), ZERO),
                shortfall_mw=ZERO,
                marginal_price=price,
                currency=currency,
                selected_at=call.now,
                edition_hash=auction.edition_hash,
            )
        )
        by_unit: dict[int, list[tuple[Bid, Decimal]]] = defaultdict(list)
        for bid, outcome in own:
            by_unit[bid.unit_id].append((bid, outcome.accepted_mw))
        for taken in by_unit.values():
            _order(call, auction, activation, exchange.edition, price, taken)


def _order(
    call: Call,
    auction: RrAuction,
    activation: Activation,
    edition: Edition,
    price: Decimal,
    taken: Sequence[tuple[Bid, Decimal]],
) -> None:
    """One unit's bids of one quarter and direction."""
    first, _ = taken[0]
    block = Block(first.start, first.end)
    instructions = [Instruction(bid.direction, mw, bid=bid) for bid, mw in taken]
    unit = call.get(Unit, first.unit_id)
    order = issue_order(call, unit, OrderKind.SCHEDULED, block, instructions, activation=activation)
    for bid, mw in taken:
        transaction = Transaction(
            **bid.model_dump(include={"provider_id", "unit_id", "product", "direction", "start", "currency"}),
            activation_id=activation.id,
            rr_auction_id=auction.id,
            order_id=order.id,
            bid_id=bid.id,
            purpose=Purpose.BALANCING,
            mw=mw,
            mwh=block.energy(edition, mw),
            price=marginal_price([price, bid.price], bid.direction),
            offer_price=bid.price,
        )
        call.record("transaction.committed", call.add(transaction), bid.provider_id)
