"""What a provider is owed and owes for its transactions.

The rules give every amount. This module gathers their inputs, and puts transactions in the order in
which delivery fills them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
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
_Intervals = dict[str, dict[datetime, "_Interval"]]
"""By provider and start."""

_OUTSIDE_MARKET = {way: f"outside_market_{way}_mwh" for way in Direction}
_OFFERS = {Direction.UP: "highest_offer", Direction.DOWN: "lowest_offer"}
# Reading a member from its enum costs more than adding two decimals.
_UP, _DOWN, _AFRR, _ENERGY = Direction.UP, Direction.DOWN, Product.AFRR, LineKind.ENERGY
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
    intervals: _Intervals = defaultdict(lambda: defaultdict(_Interval))
    for transaction in transactions:
        intervals[transaction.provider][transaction.start].transactions[transaction.unit].append(transaction)
    _add_metering(intervals, metering, rules, penalties)

    @cache
    def terms_at(start: datetime) -> _Terms:
        day = day_of(start)
        return _Terms(
            start, day, formulas_of(rules.on(day), penalties), _imbalance_prices(prices_by_start.get(start))
        )

    problems: list[Problem] = []
    for provider, own in sorted(intervals.items()):
        for start in sorted(own):
            try:
                yield from own.pop(start).lines(provider, terms_at(start), problems)
            except Refusal as refused:
                problems += refused.problems
    refuse_if_any({repr(problem): problem for problem in problems}.values())


def _add_metering(
    intervals: _Intervals, metering: Iterable[Metering], rules: Rulebook, penalties: bool
) -> None:
    """Only the readings that can bear on a line. If there can be none, they are not even read."""
    if needs_idle_metering(rules, penalties):
        for reading in metering:
            intervals[reading.provider][reading.start].metering[reading.unit] = reading
        return
    starts = {start for own in intervals.values() for start in own}
    editions = filter(None, {rules.governing(day_of(start)) for start in starts})
    if any(formulas_of(edition, penalties).uses_metering for edition in editions):
        for reading in metering:
            interval = intervals[reading.provider].get(reading.start)
            if interval and reading.unit in interval.transactions:
                interval.metering[reading.unit] = reading


@dataclass(frozen=True, slots=True)
class _Terms:
    """What holds for everyone in an interval."""

    start: datetime
    day: date
    formulas: Formulas
    prices: Inputs


_Priced = tuple[Transaction, Decimal, Inputs]
"""A transaction, its price in lei, and the inputs that gave it."""


class _Interval:
    """One provider in one interval, by unit."""

    __slots__ = ("metering", "transactions")

    def __init__(self) -> None:
        self.transactions: dict[str, list[Transaction]] = defaultdict(list)
        self.metering: dict[str, Metering] = {}

    def lines(self, provider: str, terms: _Terms, problems: list[Problem]) -> list[Line]:
        formulas = terms.formulas
        priced = {unit: _in_fill_order(own, terms) for unit, own in self.transactions.items()}
        prices = terms.prices | _provider_prices(priced.values()) if formulas.compares_units else terms.prices
        lines: list[Line] = []
        for unit in sorted({*priced, *self.metering} if formulas.penalises_idle_units else priced):
            own = self.transactions[unit]
            inputs = _unit_inputs(own, self.metering.get(unit), terms.day) if formulas.looks_at_units else {}
            try:
                lines += _energy_lines(priced.get(unit, ()), inputs, formulas)
                if formulas.penalties and ((offers := _extreme_offers(own)) or formulas.penalises_idle_units):
                    known = {**inputs, **prices, **offers, **_outside_market(own)}
                    lines += _penalty_lines(provider, unit, known, terms)
            except Refusal as refused:
                problems.append(_reworded(refused, unit, terms.start))
        return lines


def _in_fill_order(transactions: Iterable[Transaction], terms: _Terms) -> list[_Priced]:
    priced = []
    for transaction in transactions:
        inputs: Inputs = {
            "day": terms.day,
            "product": transaction.product,
            "direction": transaction.direction,
            "purpose": transaction.purpose,
            "committed_mwh": transaction.mwh,
            "marginal_price": transaction.price,
            "offer_price": transaction.offer_price,
            "exchange_rate": transaction.exchange_rate,
        }
        (price,) = terms.formulas.price(inputs)
        priced.append((transaction, price, inputs))
    return sorted(priced, key=_fill_order) if len(priced) > 1 else priced


def _fill_order(priced: _Priced) -> tuple[bool, bool, Decimal, Decimal, Decimal]:
    own, price, _ = priced
    sign = own.direction.sign
    # The last two only make the result independent of the order of the rows.
    return own.outside_market, own.purpose is Purpose.BALANCING, sign * price, sign * own.offer_price, own.mwh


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


def _energy_lines(priced: Iterable[_Priced], unit_inputs: Inputs, formulas: Formulas) -> Iterator[Line]:
    filled: dict[Direction, Decimal] = {}
    for transaction, price, inputs in priced:
        inputs |= unit_inputs
        inputs["earlier_mwh"] = earlier = filled.get(transaction.direction, ZERO)
        if transaction.product is not _AFRR:
            filled[transaction.direction] = earlier + transaction.mwh
        side, mwh, amount = formulas.payment(inputs)
        # By position: fifteen keywords would cost more than all the arithmetic.
        yield Line(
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
            transaction.direction,
            transaction.id,
            transaction.mwh,
            price,
        )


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


def _extreme_offers(transactions: Iterable[Transaction]) -> dict[str, Decimal]:
    """In each direction in which the unit has tertiary energy, the offer that suits the TSO least."""
    offers: dict[str, Decimal] = {}
    for each in transactions:
        if each.mwh and each.product is not _AFRR and not each.outside_market:
            name, offer = _OFFERS[each.direction], each.offer_price * each.exchange_rate
            if name not in offers or (
                offer > offers[name] if each.direction is _UP else offer < offers[name]
            ):
                offers[name] = offer
    return offers


def _outside_market(transactions: Iterable[Transaction]) -> dict[str, Decimal]:
    ordered = dict.fromkeys(_OUTSIDE_MARKET.values(), ZERO)
    for each in transactions:
        if each.outside_market and each.product is not _AFRR:
            ordered[_OUTSIDE_MARKET[each.direction]] += each.mwh
    return ordered


def _penalty_lines(provider: str, unit: str, inputs: Inputs, terms: _Terms) -> Iterator[Line]:
    for penalty in terms.formulas.penalties:
        applies = penalty.direction is None or _OFFERS[penalty.direction] in inputs
        if applies and (mwh := penalty.energy(inputs)[0]):
            amount, *rate = penalty.amount_and_rate(inputs)
            yield Line(
                party=provider,
                unit=unit,
                start=terms.start,
                kind=penalty.kind,
                side=Side.PAYABLE,
                direction=penalty.direction,
                mwh=mwh,
                price=rate[0] if rate else None,
                amount=as_amount(amount, penalty.rule),
                edition=terms.formulas.edition,
                rule=penalty.rule,
                inputs=inputs,
            )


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
