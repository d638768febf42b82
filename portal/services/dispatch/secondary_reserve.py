"""The TSO selects the secondary reserve, and records the energy that its signal calls."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, ZERO, round_to
from portal.core.validation import list_problems, number_problems, positive_problems
from portal.engine.editions import Edition
from portal.market.base.blocks import Block, minutes_between
from portal.market.base.terms import Currency, Direction, Product, Purpose
from portal.market.dispatch.merit_order import within_leeway
from portal.market.dispatch.offers import marginal_price
from portal.market.dispatch.secondary_reserve import Setpoint, realised_energy, select_band
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.editions import kept
from portal.services.base.intake.receipts import MOST_ITEMS, start_problems
from portal.services.base.periods import interval_at
from portal.services.dispatch.conversion import Quotations
from portal.services.dispatch.energy_requests import Need, checked_need
from portal.services.dispatch.marginal_prices import keep_prices
from portal.services.dispatch.merit_orders import Run, archive, select_bids
from portal.services.dispatch.order_book import OrderBook, offer_of
from portal.services.dispatch.orders import Instruction, issue_order
from portal.services.power.promises import reserved_bids
from portal.store.base.stale_marks import Figure
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction
from portal.store.dispatch.orders import DispatchLine, OrderKind
from portal.store.dispatch.secondary_reserve import SecondaryReserve, SecondarySignal
from portal.store.joining.units import Unit


@use_case(Action.ACTIVATE)
def select_secondary_reserve(
    call: Call,
    *,
    start: datetime,
    band_mw: Decimal | None = None,
    up_mw: Decimal | None = None,
    down_mw: Decimal | None = None,
) -> SecondaryReserve:
    """A further selection adds to the reserve. No energy is committed until the signal is recorded."""
    refuse_if_any(start_problems(call, start))
    edition = call.rules.on(day_of(start))
    needs = _needs(call, edition, start, {"band_mw": band_mw, "up_mw": up_mw, "down_mw": down_mw})
    runs = _select(call, needs, symmetric=band_mw is not None)
    activations = {direction: archive(call, run) for direction, run in runs.items()}

    held = reserved_bids(call, start)
    quoted = _quoted(call, start, held)
    for direction, activation in activations.items():
        prices = [quoted[bid.id][0] for bid, _ in held if bid.direction is direction]
        activation.marginal_price = marginal_price(prices, direction) if prices else None
    instructions: dict[int, list[Instruction]] = defaultdict(list)
    for direction, run in runs.items():
        for offer, mw in run.selection.accepted:
            instructions[offer.unit].append(Instruction(direction, mw, bid=run.bid(offer)))
    for unit_id, lines in instructions.items():
        unit, activation = call.get(Unit, unit_id), activations[lines[0].direction]
        issue_order(call, unit, OrderKind.RESERVE, interval_at(call, start), lines, activation=activation)
    if band_mw is not None:
        _keep_prices(call, start, [bid for bid, _ in held], held)
    ids = {f"{direction}_id": activation.id for direction, activation in activations.items()}
    return call.add(SecondaryReserve(start=start, **ids))


@use_case(Action.ACTIVATE)
def record_secondary_signal(call: Call, *, start: datetime, setpoints: Sequence[Setpoint]) -> SecondarySignal:
    """Commits the energy that the signal called. Recording it again replaces those transactions."""
    refuse_if_any(start_problems(call, start))
    interval, held = interval_at(call, start), reserved_bids(call, start)
    refuse_if_any(_signal_problems(call, interval, setpoints, held=bool(held)))
    query = (
        select(Activation).filter_by(start=start, mode=ActivationMode.RESERVE).order_by(col(Activation.id))
    )
    runs = call.session.exec(query).all()
    edition, last_run = kept(call, runs[-1].edition_hash), {run.direction: run.id for run in runs}
    symmetric = _is_symmetric(edition, start)

    energy: dict[int, Decimal] = {}
    quoted = _quoted(call, start, held)
    for direction in Direction:
        reserve = [
            replace(offer_of(bid, mw, ZERO), price=quoted[bid.id][0])
            for bid, mw in held
            if bid.direction is direction
        ]
        energy |= realised_energy(reserve, direction, setpoints, in_proportion=symmetric)
    called = [bid for bid, _ in held if energy[bid.id]]
    prices = _keep_prices(call, start, [bid for bid, _ in held] if symmetric else called, held)

    _withdraw_earlier(call, [run.id for run in runs])
    lines = select(DispatchLine).where(col(DispatchLine.bid_id).in_(energy)).order_by(col(DispatchLine.id))
    orders = {line.bid_id: line.order_id for line in call.session.exec(lines)}
    hours = interval.minutes / 60
    for bid in called:
        transaction = Transaction(
            **bid.model_dump(include={"provider_id", "unit_id", "product", "direction", "start"}),
            currency=quoted[bid.id][1],
            activation_id=last_run[bid.direction],
            bid_id=bid.id,
            purpose=Purpose.BALANCING,
            mw=round_to(energy[bid.id] / hours, POWER.step),
            mwh=energy[bid.id],
            price=prices[bid.direction],
            offer_price=quoted[bid.id][0],
            order_id=orders[bid.id],
        )
        call.record("transaction.committed", call.add(transaction), bid.provider_id)
    up, down = (sum((energy[bid.id] for bid in called if bid.direction is way), ZERO) for way in Direction)
    stored = [[str(each.seconds), str(each.mw)] for each in setpoints]
    signal = call.replace(
        SecondarySignal(start=start, setpoints=stored, up_mwh=up, down_mwh=down, recorded_at=call.now),
        "start",
    )
    call.record("secondary_signal.recorded", signal, call.organisation_id)
    holders = {bid.provider_id for bid, _ in held}
    announce(call, FiguresCorrected({start}, figure=Figure.TRANSACTION, party_ids=holders))
    return signal


def _is_symmetric(edition: Edition, start: datetime) -> bool:
    return edition.scope({"day": day_of(start)}).choice("afrr_selection") == "symmetric_band"


def _needs(call: Call, edition: Edition, start: datetime, asked: Mapping[str, Decimal | None]) -> list[Need]:
    given = {name: mw for name, mw in asked.items() if mw is not None}
    problems = [problem for name, mw in given.items() for problem in positive_problems(name, mw, POWER)]
    symmetric, rule = _is_symmetric(edition, start), edition.rule("afrr_selection")
    if not given or any((name == "band_mw") != symmetric for name in given):
        message = (
            msg("These rules select a symmetric band. Give bandMw alone.")
            if symmetric
            else msg("These rules select each direction by itself. Give upMw, downMw or both.")
        )
        problems.append(Problem(Code.INVALID, message, "band_mw", rule.id, rule.stated.citation))
    refuse_if_any(problems)

    facts = {"notice_minutes": minutes_between(call.now, start), "needed_band_mw": given.get("band_mw")}
    scope = edition.scope({"day": day_of(start), **facts})
    problems = scope.violations("secondary_reserve")
    runs = select(Activation).filter_by(start=start, product=Product.AFRR, mode=ActivationMode.SCHEDULED)
    if call.session.exec(runs).first():
        problems.append(
            Problem(Code.CONFLICT, msg("A run has already committed aFRR energy in this interval."), "start")
        )
    needs = []
    for direction in Direction:
        if mw := scope.number("needed_half_band_mw") if symmetric else given.get(f"{direction}_mw"):
            need = checked_need(call, Product.AFRR, direction, start, mw, problems=problems)
            needs.append(replace(need, mode=ActivationMode.RESERVE))
    return needs


def _select(call: Call, needs: Sequence[Need], *, symmetric: bool) -> dict[Direction, Run]:
    situations = {need.direction: OrderBook(call, need) for need in needs}
    leeways = {way: {unit: each.band_leeway(unit) for unit in each.units} for way, each in situations.items()}
    if not symmetric:
        return {way: select_bids(each, leeways[way]) for way, each in situations.items()}
    offers = {way: list(map(each.restricted, each.offers())) for way, each in situations.items()}
    return {
        way: Run(situations[way], offers[way], within_leeway(offers[way], way, leeways[way]), selection)
        for way, selection in select_band(offers, leeways, needs[0].mw).items()
    }


def _quoted(
    call: Call, start: datetime, held: Sequence[tuple[Bid, Decimal]]
) -> dict[int, tuple[Decimal, Currency]]:
    """By bid, its price in the currency of its merit order."""
    quotations = Quotations(call, start, start)
    return {
        bid.id: quotations.price(start, bid.product, bid.direction, bid.price, bid.currency)
        for bid, _ in held
    }


def _keep_prices(
    call: Call, start: datetime, setting: Sequence[Bid], held: Sequence[tuple[Bid, Decimal]]
) -> dict[Direction, Decimal]:
    quoted = _quoted(call, start, held)
    prices = {
        way: marginal_price(offered, way)
        for way in Direction
        if (offered := [quoted[bid.id][0] for bid in setting if bid.direction is way])
    }
    currencies = {(bid.product, bid.direction): quoted[bid.id][1] for bid, _ in held}
    keep_prices(call, start, currencies, {(Product.AFRR, way, False): price for way, price in prices.items()})
    return prices


def _signal_problems(
    call: Call, interval: Block, setpoints: Sequence[Setpoint], *, held: bool
) -> Iterator[Problem]:
    if call.now < interval.end:
        yield Problem(Code.CONFLICT, msg("This interval has not ended yet."), "start")
    if not held:
        yield Problem(Code.CONFLICT, msg("No secondary reserve was held in this interval."), "start")
    yield from list_problems("setpoints", setpoints, MOST_ITEMS)
    for index, each in enumerate(setpoints):
        yield from number_problems(f"setpoints.{index}.mw", each.mw, POWER)
        if each.seconds <= 0:
            yield from positive_problems(f"setpoints.{index}.seconds", Decimal(each.seconds), POWER)
    covered, length = sum(each.seconds for each in setpoints), int(interval.minutes * 60)
    if setpoints and covered != length:
        message = msg(
            "The setpoints last {covered} s, but the interval has {length} s.", covered=covered, length=length
        )
        yield Problem(Code.INVALID, message, "setpoints")


def _withdraw_earlier(call: Call, run_ids: Sequence[int]) -> None:
    committed = select(Transaction).where(col(Transaction.activation_id).in_(run_ids))
    for transaction in call.session.exec(committed.filter_by(superseded_at=None)).all():
        transaction.superseded_at = call.now
        call.record("transaction.withdrawn", transaction, transaction.provider_id)
