"""When offers do not suffice, an operator orders spare capacity for a compensation."""

from collections.abc import Sequence
from decimal import Decimal

from sqlmodel import col, func, select

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, Month, day_of
from portal.core.quantities import POWER, PRICE, ZERO, round_to
from portal.core.validation import number_problems, positive_problems, unsigned_problems
from portal.engine.editions import Edition, Scope
from portal.engine.values import Facts, Value, format_value
from portal.market.base.terms import Direction
from portal.market.dispatch.leeway import PriorityCategory
from portal.market.tenders.selection import Candidate, TenderKind, take
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.figures.prices import DayAheadPrices
from portal.services.power.availability import Schedules
from portal.services.power.commitments import against_congestion, commitments, in_balancing
from portal.services.tenders.contracts import conclude
from portal.services.tenders.networks import tender_to_activate
from portal.services.tenders.ranking import Ranking
from portal.services.tenders.resource_costs import certificate_facts, costs_in_force
from portal.store.joining.units import Unit
from portal.store.tenders.contracts import Contract, ContractKind
from portal.store.tenders.resources import Resource
from portal.store.tenders.tenders import OfferOutcome, Tender, TenderLot, TenderOffer


@use_case(Action.OPERATE_NETWORK)
def order_redispatch(
    call: Call,
    *,
    lot_id: str,
    mw: Decimal | None = None,
    excluded_resource_ids: Sequence[str] = (),
    day_ahead_price: Decimal | None = None,
    certificate_price: Decimal | None = None,
) -> TenderLot:
    """By default for all that the lot's offers left. What no resource can give stays uncovered."""
    lot = call.find(TenderLot, lot_id, "lot_id")
    tender = tender_to_activate(call, Tender.public_id_of(lot.tender_id), "lot_id")
    if tender.kind is not TenderKind.CONGESTION or call.now >= lot.end or tender.cancellation_reason:
        message = msg(
            "Redispatch is for an interval of a short-term tender that has not passed or been cancelled."
        )
        raise refusal(Code.CONFLICT, message, "lot_id")
    ranking, direction = Ranking(call, tender, excluded_resource_ids), Direction(lot.service)
    uncovered = lot.quantity - _contracted(call, lot)
    facts: Facts = {
        "offers_weighed": _offers_weighed(call, lot),
        "tender_uncovered_mw": uncovered,
        "redispatch_mw": mw or uncovered,
    }
    refuse_if_any(
        [
            *(() if mw is None else positive_problems("mw", mw, POWER)),
            *(() if day_ahead_price is None else number_problems("day_ahead_price", day_ahead_price, PRICE)),
            *(
                ()
                if certificate_price is None
                else unsigned_problems("certificate_price", certificate_price, PRICE)
            ),
            *ranking.edition.scope(facts).violations("redispatch"),
        ]
    )
    prices = {
        "day_ahead_price": _day_ahead_price(call, ranking.edition, lot)
        if day_ahead_price is None
        else day_ahead_price,
        "certificate_price": certificate_price,
    }
    spare = _spare_mw(call, lot, [each for each in ranking.resources.values() if not ranking.bar(each, lot)])
    scopes = {
        number: _scope(call, ranking.edition, lot, ranking.resources[number], prices) for number in spare
    }
    candidates = [
        Candidate(
            id=number,
            mw=spare[number],
            price=scope.number("resource_compensation"),
            received_at=call.now,
            rank=scope.number("redispatch_priority"),
        )
        for number, scope in scopes.items()
    ]
    if not (taken := take(mw or uncovered, candidates)):
        raise refusal(Code.CONFLICT, msg("No resource that helps has any power to spare."), "lot_id")
    inputs = ranking.edition.inputs_of("resource_compensation")
    for number, quantity in taken.items():
        scope = scopes[number]
        compensation = scope.number("resource_compensation")
        refuse_if_any(number_problems("lot_id", compensation, PRICE))
        conclude(
            call,
            tender,
            lot,
            ranking.resources[number],
            kind=ContractKind.REDISPATCH,
            quantity=quantity,
            price=direction.sign * compensation,
            facts={name: format_value(scope[name]) for name in inputs if name in scope},
        )
    return lot


def _contracted(call: Call, lot: TenderLot) -> Decimal:
    query = select(func.sum(Contract.quantity)).filter_by(lot_id=lot.id, superseded_at=None)
    return call.session.exec(query).one() or ZERO


def _offers_weighed(call: Call, lot: TenderLot) -> bool:
    """Offers whose time for selection has run out can no longer help."""
    if lot.selected_at or call.now >= lot.select_by:
        return True
    offers = (
        select(TenderOffer).filter_by(lot_id=lot.id, superseded_at=None).where(TenderOffer.quantity > ZERO)
    )
    return call.now >= lot.closes_at and call.session.exec(offers).first() is None


def _day_ahead_price(call: Call, edition: Edition, lot: TenderLot) -> Decimal | None:
    price = DayAheadPrices(call).in_lei(lot.start, day_of(lot.start) - DAY, edition)
    return None if price is None else round_to(price, PRICE.step)


def _spare_mw(call: Call, lot: TenderLot, resources: Sequence[Resource]) -> dict[int, Decimal]:
    """By resource: what it has offered to no one, in either market."""
    units = {each.unit_id: call.get(Unit, each.unit_id) for each in resources}
    span, direction = (list(units), lot.start, lot.start), Direction(lot.service)
    schedules = Schedules(call, list(units.values()), lot.start, lot.start)
    promised = against_congestion(call, *span), in_balancing(call, *span)
    room = {
        number: schedules.room_mw(unit, direction, lot.start)
        - sum(market.get((number, direction, lot.start), ZERO) for market in promised)
        for number, unit in units.items()
    }
    sold = [each for each in commitments(call, TenderKind.CONGESTION, *span) if each.service is lot.service]
    declined = _declined(call, lot)
    for offer in declined:
        if offer.unit_id in room:
            room[offer.unit_id] -= offer.quantity
    spare = {}
    for resource in resources:
        left = resource.qualified_for(lot.service, day_of(lot.start))
        left -= sum(each.quantity for each in sold if each.resource_id == resource.id)
        left -= sum(each.quantity for each in declined if each.resource_id == resource.id)
        if (mw := min(left, room[resource.unit_id])) > 0:
            spare[resource.id] = mw
            room[resource.unit_id] -= mw
    return spare


def _declined(call: Call, lot: TenderLot) -> Sequence[TenderOffer]:
    """Power that the operator left out or let lapse cannot be had for a compensation instead of its price."""
    outcome = col(TenderOffer.outcome)
    query = select(TenderOffer).filter_by(lot_id=lot.id, superseded_at=None)
    return call.session.exec(query.where(outcome.is_(None) | (outcome == OfferOutcome.EXCLUDED))).all()


def _scope(
    call: Call, edition: Edition, lot: TenderLot, resource: Resource, prices: dict[str, Decimal | None]
) -> Scope:
    costs = costs_in_force(call, resource.id, Month.of(day_of(lot.start)))
    facts: dict[str, Value | None] = {
        **prices,
        "direction": lot.service.direction,
        "unit_technology": resource.technology,
        "priority_category": PriorityCategory.NONE,
        "high_efficiency": resource.high_efficiency,
        "self_supply": resource.self_supply,
        "unit_cost_known": costs is not None,
        "has_certificates": bool(costs and costs.generators),
        "has_heat_cost": bool(costs and costs.cogeneration_mw),
    }
    if costs:
        facts |= certificate_facts(costs.generators) | {
            "unit_fuel_cost": costs.fuel_cost,
            "unit_emission_cost": costs.emission_cost,
            "unit_curtailment_cost": ZERO,
            "extra_heat_cost": costs.extra_heat_cost,
            "cogeneration_mw": costs.cogeneration_mw,
        }
    return edition.scope(facts)
