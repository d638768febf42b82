"""When offers do not suffice, an operator orders spare capacity for a compensation."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal

from sqlmodel import func, select

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, Month, day_of
from portal.core.quantities import POWER, PRICE, ZERO, round_to
from portal.core.validation import number_problems, positive_problems, unsigned_problems
from portal.engine.editions import Edition, Scope
from portal.engine.values import Facts, Value, format_value
from portal.market.base.blocks import Block, minutes_between
from portal.market.base.terms import Direction
from portal.market.dispatch.leeway import PriorityCategory, gap_of
from portal.market.tenders.selection import Candidate, TenderKind, take
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.dispatch.tender_offers import Unbought, unbought
from portal.services.figures.prices import DayAheadPrices
from portal.services.power.account import Account
from portal.services.tenders.commitments import commitments
from portal.services.tenders.contracts import conclude, redispatched_block
from portal.services.tenders.networks import tender_to_activate
from portal.services.tenders.ranking import Ranking
from portal.services.tenders.resource_costs import certificate_facts, costs_in_force
from portal.store.tenders.contracts import Contract, ContractKind
from portal.store.tenders.resources import Resource
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer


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
    is_cancelled = tender.cancellation_reason and not lot.selected_at
    if tender.kind is not TenderKind.CONGESTION or call.now >= lot.end or is_cancelled:
        message = msg(
            "Redispatch is for an interval of a short-term tender that has not passed or been cancelled."
        )
        raise refusal(Code.CONFLICT, message, "lot_id")
    ranking, direction = Ranking(call, tender, excluded_resource_ids), Direction(lot.service)
    uncovered = max(lot.quantity - _contracted(call, lot), ZERO)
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
    stored_price = stored_day_ahead_price(call, ranking.edition, lot.start)
    prices = {
        "day_ahead_price": day_ahead_price if stored_price is None else stored_price,
        "certificate_price": certificate_price,
    }
    helping = [each for each in ranking.resources.values() if not ranking.bar(each, lot)]
    account = ranking.account(lot, {each.unit_id for each in helping})
    block = redispatched_block(ranking.edition, Block(lot.start, lot.end), call.now)
    spare = _spare_mw(call, account, lot, block, helping)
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
    if not (taken := _take_runnable(account, lot, mw or uncovered, candidates, ranking.resources)):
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


def stored_day_ahead_price(call: Call, edition: Edition, start: datetime) -> Decimal | None:
    """In lei."""
    price = DayAheadPrices(call).in_lei(start, day_of(start) - DAY, edition)
    return None if price is None else round_to(price, PRICE.step)


def _take_runnable(
    account: Account,
    lot: TenderLot,
    need: Decimal,
    candidates: Sequence[Candidate],
    resources: Mapping[int, Resource],
) -> dict[int, Decimal]:
    """A unit that would be left below its technical minimum stops short of that, and others fill in."""
    direction = Direction(lot.service)
    while True:
        taken = take(need, [each for each in candidates if each.mw])
        moved: dict[int, Decimal] = defaultdict(Decimal)
        for number, mw in taken.items():
            moved[resources[number].unit_id] += mw
        for candidate in (each for each in reversed(candidates) if each.id in taken):
            unit = resources[candidate.id].unit_id
            power = account.of(unit, lot.start)
            low, high = gap_of(direction, power.level_mw(direction), power.characteristics)
            if low < moved[unit] < high:
                candidate.mw = max(taken[candidate.id] - (moved[unit] - low), ZERO)
                break
        else:
            return taken


def _spare_mw(
    call: Call, account: Account, lot: TenderLot, block: Block, resources: Sequence[Resource]
) -> dict[int, Decimal]:
    """By resource: what it has offered to no one, in either market, and can reach in the time left."""
    units, serving = {each.unit_id for each in resources}, {each.id for each in resources}
    span, direction = (units, lot.start, lot.start), Direction(lot.service)
    notice = max(minutes_between(call.now, block.start), ZERO)
    room = {
        unit: min(
            account.free_mw(unit, direction, lot.start, serving),
            account.of(unit, lot.start).reach_mw(direction, notice, block.minutes),
        )
        for unit in units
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


def _declined(call: Call, lot: TenderLot) -> Sequence[Unbought]:
    """Power that the operator was offered and did not buy cannot be had for a compensation instead."""
    offers = unbought(call, call.get(Tender, lot.tender_id).operator_id, Direction(lot.service), lot.start)
    return [each for each in offers if not each.stands]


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
