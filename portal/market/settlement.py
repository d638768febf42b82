"""What a provider is owed and owes for its transactions.

The rules give every amount. This module gathers their inputs, and puts transactions in the order in
which delivery fills them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of, format_instant
from portal.core.memory import collector_paused
from portal.core.quantities import ONE, ZERO
from portal.engine.editions import Edition, MissingInput
from portal.engine.fusion import fuse
from portal.engine.rulebook import Rulebook
from portal.engine.values import Value
from portal.market.notes import Line, LineKind, Side, as_amount
from portal.market.pricing import ImbalancePrice
from portal.market.terms import Direction, Product, Purpose

Inputs = dict[str, Value]

_METERED = ("notified_mwh", "metered_mwh")
_IMBALANCE_PRICES = ("deficit_price", "surplus_price")
_PROVIDER_PRICES = ("provider_highest_price", "provider_largest_down_price")
_OFFERS = {Direction.UP: "highest_offer", Direction.DOWN: "lowest_offer"}
# Reading a member from its enum costs more than adding two decimals.
_UP, _DOWN, _AFRR, _ENERGY = Direction.UP, Direction.DOWN, Product.AFRR, LineKind.ENERGY
_SIDES = {side.value: side for side in Side}


# Neither is frozen, which would make each of a month's million rows several times dearer to create.
@dataclass(kw_only=True, slots=True)
class Transaction:
    """Committed energy. Prices are in the bid's currency, of which one unit is `exchange_rate` lei."""

    id: str = ""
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
    return list(each_line(rules, transactions, metering, prices, penalties=penalties))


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
    intervals: dict[str, dict[datetime, _Interval]] = defaultdict(lambda: defaultdict(_Interval))
    for transaction in transactions:
        intervals[transaction.provider][transaction.start].transactions[transaction.unit].append(transaction)
    for reading in metering:
        intervals[reading.provider][reading.start].metering[reading.unit] = reading

    @cache
    def terms_at(start: datetime) -> _Terms:
        day = day_of(start)
        return _Terms(start, day, _formulas(rules.on(day), penalties), _imbalance_prices(prices_by_start.get(start)))

    problems: list[Problem] = []
    for provider, own in sorted(intervals.items()):
        for start in sorted(own):
            try:
                yield from own.pop(start).lines(provider, terms_at(start), problems)
            except Refusal as refused:
                problems += refused.problems
    refuse_if_any({repr(problem): problem for problem in problems}.values())


def needs_metering(edition: Edition, *, penalties: bool = True) -> bool:
    return not _formulas(edition, penalties).inputs.isdisjoint(_METERED)


@dataclass(frozen=True)
class _PenaltyRules:
    kind: LineKind
    direction: Direction | None
    energy: str
    rate: str
    amount: str


_PENALTIES = (
    *(
        _PenaltyRules(
            LineKind.PARTIAL_DELIVERY_PENALTY,
            way,
            f"undelivered_{way}_mwh",
            f"partial_delivery_rate_{way}",
            f"partial_delivery_penalty_{way}",
        )
        for way in Direction
    ),
    _PenaltyRules(LineKind.NOTIFICATION_PENALTY, None, "notification_imbalance_mwh", "notification_penalty_rate", "notification_penalty"),
)


class _Penalty:
    def __init__(self, edition: Edition, rules: _PenaltyRules) -> None:
        self.kind, self.direction, self.rule = rules.kind, rules.direction, rules.amount
        # A draft may work the amount out in another way, and then the rate says nothing of it.
        rate = [rules.rate] if rules.rate in edition.reached_from(rules.amount) else []
        self.energy = fuse(edition, rules.energy)
        self.amount_and_rate = fuse(edition, rules.amount, *rate)


class _Formulas:
    """An edition's rules of settlement, compiled."""

    def __init__(self, edition: Edition, penalties: bool) -> None:
        payment = ("energy_side", "paid_mwh", "energy_amount")
        in_force = [each for each in _PENALTIES if penalties and each.amount in edition.rules]
        self.edition = edition
        self.price = fuse(edition, "energy_price")
        self.payment = fuse(edition, *payment)
        self.penalties = [_Penalty(edition, each) for each in in_force]
        self.penalises_idle_units = any(each.direction is None for each in in_force)
        used = [*payment, *(rule for each in in_force for rule in (each.energy, each.amount))]
        self.inputs = {name for rule in used for name in edition.inputs_of(rule)}
        self.compares_units = not self.inputs.isdisjoint(_PROVIDER_PRICES)


_formulas = lru_cache(maxsize=64)(_Formulas)


@dataclass(frozen=True, slots=True)
class _Terms:
    """What holds for everyone in an interval."""

    start: datetime
    day: date
    formulas: _Formulas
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
            inputs = _unit_inputs(own, self.metering.get(unit), terms.day)
            try:
                lines += _energy_lines(priced.get(unit, ()), inputs, formulas)
                if formulas.penalties and ((offers := _extreme_offers(own)) or formulas.penalises_idle_units):
                    lines += _penalty_lines(provider, unit, {**inputs, **prices, **offers}, terms)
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


def _fill_order(priced: _Priced) -> tuple[bool, Decimal, Decimal, Decimal]:
    own, price, _ = priced
    sign = own.direction.sign
    # The last two only make the result independent of the order of the rows.
    return own.purpose is Purpose.BALANCING, sign * price, sign * own.offer_price, own.mwh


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


def _energy_lines(priced: Iterable[_Priced], unit_inputs: Inputs, formulas: _Formulas) -> Iterator[Line]:
    filled: dict[Direction, Decimal] = {}
    for transaction, price, inputs in priced:
        inputs |= unit_inputs
        inputs["earlier_mwh"] = earlier = filled.get(transaction.direction, ZERO)
        if transaction.product is not _AFRR:
            filled[transaction.direction] = earlier + transaction.mwh
        side, mwh, amount = formulas.payment(inputs)
        yield Line(
            party=transaction.provider,
            unit=transaction.unit,
            start=transaction.start,
            kind=_ENERGY,
            side=_SIDES[side],
            direction=transaction.direction,
            product=transaction.product,
            transaction=transaction.id,
            committed_mwh=transaction.mwh,
            mwh=mwh,
            price=price,
            amount=as_amount(amount, "energy_amount"),
            edition=formulas.edition,
            rule="energy_amount",
            inputs=inputs,
        )


def _imbalance_prices(price: ImbalancePrice | None) -> Inputs:
    return {name: value for name in _IMBALANCE_PRICES if (value := getattr(price, name, None)) is not None}


def _provider_prices(units: Iterable[Sequence[_Priced]]) -> Inputs:
    taken = [(each.direction, price) for own in units for each, price, _ in own if each.mwh]
    up = [price for direction, price in taken if direction is _UP]
    down = [abs(price) for direction, price in taken if direction is _DOWN]
    return {name: max(prices) for name, prices in zip(_PROVIDER_PRICES, (up, down), strict=True) if prices}


def _extreme_offers(transactions: Iterable[Transaction]) -> dict[str, Decimal]:
    """In each direction in which the unit has tertiary energy, the offer that suits the TSO least."""
    offers: dict[str, Decimal] = {}
    for each in transactions:
        if each.mwh and each.product is not _AFRR:
            name, offer = _OFFERS[each.direction], each.offer_price * each.exchange_rate
            if name not in offers or (offer > offers[name] if each.direction is _UP else offer < offers[name]):
                offers[name] = offer
    return offers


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
    if missing in _METERED:
        message = msg("There is no metering for {unit} at {start}.", unit=quoted(unit), start=when)
        return Problem(Code.MISSING_INPUT, message, "metering")
    if missing in _IMBALANCE_PRICES:
        message = msg("There are no initial imbalance prices for {start}.", start=when)
        return Problem(Code.MISSING_INPUT, message, "prices")
    return replace(refused.problems[0], field=None).at(f"{quoted(unit)}, {when}")
