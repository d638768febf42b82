"""What a provider is owed and owes for its transactions.

The rules give every amount. This module gathers their inputs, and puts transactions in the order in
which delivery fills them.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of, format_instant
from portal.core.memory import collector_paused
from portal.core.quantities import ONE, ZERO
from portal.engine.editions import MissingInput
from portal.engine.rulebook import Rulebook
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.settlement.energy_rules import (
    IMBALANCE_PRICES,
    METERED,
    PROVIDER_PRICES,
    Formulas,
    formulas_of,
    needs_idle_metering,
)
from portal.market.settlement.notes import Line, LineKind, Side, as_amount
from portal.market.settlement.pricing import ImbalancePrice

Inputs = dict[str, Value]
_ByUnit = dict[str, list["Transaction"]]
_Intervals = dict[str, dict[datetime, _ByUnit]]
"""By provider and start."""
_Readings = dict[str, dict[str, dict[datetime, "Metering"]]]
"""By provider, unit and start."""

_OFFERS = {Direction.UP: "highest_offer", Direction.DOWN: "lowest_offer"}
# Reading a member from its enum costs more than adding two decimals.
_UP, _DOWN, _AFRR, _ENERGY = Direction.UP, Direction.DOWN, Product.AFRR, LineKind.ENERGY
_BALANCING, _PAYABLE = Purpose.BALANCING, Side.PAYABLE
_SIDES = {side.value: side for side in Side}


# Neither is frozen, which would make each of a month's million rows several times dearer to create.
@dataclass(slots=True)
class Transaction:
    """Committed energy. Prices are in the bid's currency, of which one unit is `exchange_rate` lei."""

    provider: str
    unit: str
    start: datetime
    product: Product
    direction: Direction
    mwh: Decimal
    price: Decimal
    offer_price: Decimal
    purpose: Purpose = Purpose.BALANCING
    exchange_rate: Decimal = ONE
    id: str = ""
    outside_market: bool = False


@dataclass(slots=True)
class Metering:
    provider: str
    unit: str
    start: datetime
    notified_mwh: Decimal
    metered_mwh: Decimal


@collector_paused()
def settle(
    rules: Rulebook,
    transactions: Iterable[Transaction],
    metering: Iterable[Metering] = (),
    prices: Iterable[ImbalancePrice] = (),
    *,
    penalties: bool = True,
) -> list[Line]:
    """Settles each interval under its own edition. Refuses with everything that the rules need and lack."""
    # `each_line` tells terms apart by identity, so it would take the text "up" for downward.
    typed = (
        replace(
            each,
            product=Product(each.product),
            direction=Direction(each.direction),
            purpose=Purpose(each.purpose),
        )
        for each in transactions
    )
    return list(each_line(rules, typed, metering, prices, penalties=penalties))


def each_line(
    rules: Rulebook,
    transactions: Iterable[Transaction],
    metering: Iterable[Metering] = (),
    prices: Iterable[ImbalancePrice] = (),
    *,
    penalties: bool = True,
) -> Iterator[Line]:
    """The lines of `settle`, by provider and time, without keeping them. A refusal comes after the last."""
    prices_by_start = {price.start: price for price in prices}
    intervals: _Intervals = defaultdict(lambda: defaultdict(dict))
    for each in transactions:
        intervals[each.provider][each.start].setdefault(each.unit, []).append(each)
    readings = _readings(intervals, metering, rules, penalties)

    @cache
    def terms_at(start: datetime) -> _Terms:
        day = day_of(start)
        return _Terms(
            start, day, formulas_of(rules.on(day), penalties), _imbalance_prices(prices_by_start.get(start))
        )

    problems: list[Problem] = []
    for provider, own in sorted(intervals.items()):
        metered = readings.pop(provider, {})
        for start in sorted(own):
            try:
                yield from _interval_lines(provider, own.pop(start), metered, terms_at(start), problems)
            except Refusal as refused:
                problems += refused.problems
    refuse_if_any({repr(problem): problem for problem in problems}.values())


def _readings(
    intervals: _Intervals, metering: Iterable[Metering], rules: Rulebook, penalties: bool
) -> _Readings:
    """None is read if none can bear on a line. An idle unit that can get a line is added to `intervals`."""
    readings: _Readings = defaultdict(lambda: defaultdict(dict))
    starts = {start for own in intervals.values() for start in own}
    editions = filter(None, {rules.governing(day_of(start)) for start in starts})
    of_idle_units = needs_idle_metering(rules, penalties)
    if of_idle_units or any(formulas_of(edition, penalties).uses_metering for edition in editions):
        for each in metering:
            readings[each.provider][each.unit][each.start] = each
            if of_idle_units:
                intervals[each.provider][each.start].setdefault(each.unit, [])
    return readings


@dataclass(frozen=True, slots=True)
class _Terms:
    """What holds for everyone in an interval."""

    start: datetime
    day: date
    formulas: Formulas
    prices: Inputs


_Priced = tuple[Transaction, Decimal, Inputs]
"""A transaction, its price in lei, and the inputs that gave it."""


def _interval_lines(
    provider: str,
    units: _ByUnit,
    readings: Mapping[str, Mapping[datetime, Metering]],
    terms: _Terms,
    problems: list[Problem],
) -> list[Line]:
    """Of one provider."""
    formulas, start, prices = terms.formulas, terms.start, terms.prices
    priced = _in_fill_order(units, terms)
    if formulas.compares_units:
        prices = prices | _provider_prices(priced.values())
    lines: list[Line] = []
    for unit, in_order in priced.items():
        own, inputs = units[unit], None
        if formulas.looks_at_units:
            inputs = _unit_inputs(own, readings[unit].get(start) if unit in readings else None, terms.day)
        try:
            _add_energy_lines(lines, in_order, inputs, formulas)
            if inputs and formulas.penalties:
                _add_penalty_lines(lines, provider, unit, own, inputs | prices, terms)
        except Refusal as refused:
            problems.append(_reworded(refused, unit, start))
    return lines


def _in_fill_order(units: _ByUnit, terms: _Terms) -> dict[str, list[_Priced]]:
    """By unit, in the order of their names."""
    day, price_of = terms.day, terms.formulas.price
    priced: dict[str, list[_Priced]] = {}
    for unit in sorted(units):
        priced[unit] = own = []
        for transaction in units[unit]:
            inputs: Inputs = {
                "day": day,
                "product": transaction.product,
                "direction": transaction.direction,
                "purpose": transaction.purpose,
                "committed_mwh": transaction.mwh,
                "marginal_price": transaction.price,
                "offer_price": transaction.offer_price,
                "exchange_rate": transaction.exchange_rate,
            }
            own.append((transaction, price_of(inputs)[0], inputs))
        if len(own) > 1:
            own.sort(key=_fill_order)
    return priced


def _fill_order(priced: _Priced) -> tuple[bool, bool, Decimal, Decimal, Decimal]:
    own, price, _ = priced
    sign = own.direction.sign
    # The last two only make the result independent of the order of the rows.
    return own.outside_market, own.purpose is _BALANCING, sign * price, sign * own.offer_price, own.mwh


def _unit_inputs(transactions: Iterable[Transaction], metering: Metering | None, day: date) -> Inputs:
    afrr_net = up = down = ZERO
    for each in transactions:
        if each.product is _AFRR:
            afrr_net += each.mwh if each.direction is _UP else -each.mwh
        elif each.direction is _UP:
            up += each.mwh
        else:
            down += each.mwh
    inputs: Inputs = {"day": day, "afrr_net_mwh": afrr_net, "tertiary_up_mwh": up, "tertiary_down_mwh": down}
    if metering:
        inputs["notified_mwh"], inputs["metered_mwh"] = metering.notified_mwh, metering.metered_mwh
    return inputs


def _add_energy_lines(
    lines: list[Line], priced: Iterable[_Priced], unit_inputs: Inputs | None, formulas: Formulas
) -> None:
    filled: dict[Direction, Decimal] = {}
    for transaction, price, inputs in priced:
        if unit_inputs:
            inputs |= unit_inputs
        direction, committed_mwh = transaction.direction, transaction.mwh
        inputs["earlier_mwh"] = earlier = filled.get(direction, ZERO)
        if transaction.product is not _AFRR:
            filled[direction] = earlier + committed_mwh
        side, mwh, amount = formulas.payment(inputs)
        # By position: fifteen keywords would cost more than all the arithmetic.
        line = Line(
            transaction.provider,
            transaction.start,
            _ENERGY,
            _SIDES[side],
            mwh,
            as_amount(amount, "energy_amount"),
            formulas.edition,
            "energy_amount",
            inputs,
            transaction.unit,
            transaction.product,
            direction,
            transaction.id,
            committed_mwh,
            price,
        )
        lines.append(line)


def _imbalance_prices(price: ImbalancePrice | None) -> Inputs:
    return {name: value for name in IMBALANCE_PRICES if (value := getattr(price, name, None)) is not None}


def _provider_prices(units: Iterable[Sequence[_Priced]]) -> Inputs:
    taken = [
        (each.direction, price)
        for own in units
        for each, price, _ in own
        if each.mwh and not each.outside_market
    ]
    up = [price for direction, price in taken if direction is _UP]
    down = [abs(price) for direction, price in taken if direction is _DOWN]
    return {name: max(prices) for name, prices in zip(PROVIDER_PRICES, (up, down), strict=True) if prices}


def _add_penalty_lines(
    lines: list[Line],
    provider: str,
    unit: str,
    transactions: Iterable[Transaction],
    inputs: Inputs,
    terms: _Terms,
) -> None:
    offers = _add_tertiary_inputs(inputs, transactions)
    for penalty in terms.formulas.penalties:
        if (penalty.direction is None or penalty.direction in offers) and (mwh := penalty.energy(inputs)[0]):
            amount, *rate = penalty.amount_and_rate(inputs)
            line = Line(
                provider,
                terms.start,
                penalty.kind,
                _PAYABLE,
                mwh,
                as_amount(amount, penalty.rule),
                terms.formulas.edition,
                penalty.rule,
                inputs,
                unit,
                direction=penalty.direction,
                price=rate[0] if rate else None,
            )
            lines.append(line)


def _add_tertiary_inputs(inputs: Inputs, transactions: Iterable[Transaction]) -> Container[Direction]:
    """What was ordered outside the market, and in each direction the offer that suits the TSO least.

    Returns the directions that have such an offer.
    """
    offers: dict[Direction, Decimal] = {}
    outside = {_UP: ZERO, _DOWN: ZERO}
    for each in transactions:
        if each.product is _AFRR:
            continue
        way = each.direction
        if each.outside_market:
            outside[way] += each.mwh
        elif each.mwh:
            offer = each.offer_price * each.exchange_rate
            if way not in offers or (offer > offers[way] if way is _UP else offer < offers[way]):
                inputs[_OFFERS[way]] = offers[way] = offer
    inputs["outside_market_up_mwh"], inputs["outside_market_down_mwh"] = outside.values()
    return offers


def _reworded(refused: Refusal, unit: str, start: datetime) -> Problem:
    """Names the table that lacks a row, which says more than the name of a rule's input."""
    when = format_instant(start)
    missing = refused.name if isinstance(refused, MissingInput) else None
    if missing in METERED:
        message = msg("There is no metering for {unit} at {start}.", unit=quoted(unit), start=when)
        return Problem(Code.MISSING_INPUT, message, "metering")
    if missing in IMBALANCE_PRICES:
        message = msg("There are no initial imbalance prices for {start}.", start=when)
        return Problem(Code.MISSING_INPUT, message, "prices")
    return replace(refused.problems[0], field=None).at(f"{quoted(unit)}, {when}")
