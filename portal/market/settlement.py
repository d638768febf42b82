"""What a provider is owed and owes for its transactions.

The rules give every amount. This module gathers their inputs, and puts transactions in the order in
which delivery fills them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of, format_instant
from portal.core.quantities import ONE, ZERO
from portal.engine.editions import Edition, MissingInput, Scope
from portal.engine.rulebook import Rulebook
from portal.engine.values import Value
from portal.market.notes import Line, LineKind, Side, amount_of
from portal.market.pricing import ImbalancePrice
from portal.market.terms import Direction, Product, Purpose


@dataclass(frozen=True, kw_only=True, slots=True)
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


@dataclass(frozen=True, kw_only=True, slots=True)
class Metering:
    provider: str
    unit: str
    start: datetime
    notified_mwh: Decimal
    metered_mwh: Decimal


def settle(
    rules: Rulebook,
    transactions: Iterable[Transaction],
    metering: Iterable[Metering] = (),
    prices: Iterable[ImbalancePrice] = (),
    *,
    penalties: bool = True,
) -> list[Line]:
    """Settles each interval under its own edition. Refuses with everything that the rules need and lack."""
    prices_by_start = {price.start: price for price in prices}
    intervals: dict[tuple[str, datetime], dict[str, _Activity]] = defaultdict(lambda: defaultdict(_Activity))
    for transaction in transactions:
        intervals[transaction.provider, transaction.start][transaction.unit].transactions += (transaction,)
    for reading in metering:
        intervals[reading.provider, reading.start][reading.unit].metering = reading

    lines: list[Line] = []
    problems: dict[str, Problem] = {}
    for (provider, start), units in sorted(intervals.items()):
        try:
            interval = _Interval(rules.on(day_of(start)), provider, start, units, prices_by_start.get(start))
        except Refusal as refused:
            problems.update((repr(problem), problem) for problem in refused.problems)
            continue
        for unit in sorted(units):
            try:
                lines += interval.lines(unit, penalties)
            except Refusal as refused:
                problem = _reworded(refused, unit, start)
                problems[repr(problem)] = problem
    refuse_if_any(problems.values())
    return lines


@dataclass(slots=True)
class _Activity:
    transactions: tuple[Transaction, ...] = ()
    metering: Metering | None = None


@dataclass(frozen=True, slots=True)
class _Priced:
    transaction: Transaction
    facts: dict[str, Value]
    price: Decimal

    @property
    def fill_order(self) -> tuple[bool, Decimal, Decimal, Decimal]:
        # The last two only make the result independent of the order of the rows.
        own = self.transaction
        sign = own.direction.sign
        return own.purpose is Purpose.BALANCING, sign * self.price, sign * own.offer_price, own.mwh


class _Interval:
    """One provider in one interval."""

    def __init__(
        self,
        edition: Edition,
        provider: str,
        start: datetime,
        units: Mapping[str, _Activity],
        prices: ImbalancePrice | None,
    ) -> None:
        self._edition, self._provider, self._start, self._units = edition, provider, start, units
        self._day = day_of(start)
        self._priced = {
            unit: sorted(map(self._price, activity.transactions), key=lambda each: each.fill_order)
            for unit, activity in units.items()
        }
        everything = [each for own in self._priced.values() for each in own if each.transaction.mwh]
        up = [each.price for each in everything if each.transaction.direction is Direction.UP]
        down = [abs(each.price) for each in everything if each.transaction.direction is Direction.DOWN]
        self._penalty_facts = {
            "provider_highest_price": max(up, default=None),
            "provider_largest_down_price": max(down, default=None),
            "deficit_price": prices.deficit_price if prices else None,
            "surplus_price": prices.surplus_price if prices else None,
        }

    def lines(self, unit: str, penalties: bool) -> list[Line]:
        facts = self._unit_facts(self._units[unit])
        return [*self._energy_lines(unit, facts), *(self._penalty_lines(unit, facts) if penalties else ())]

    def _price(self, transaction: Transaction) -> _Priced:
        facts: dict[str, Value] = {
            "day": self._day,
            "product": transaction.product,
            "direction": transaction.direction,
            "purpose": transaction.purpose,
            "committed_mwh": transaction.mwh,
            "marginal_price": transaction.price,
            "offer_price": transaction.offer_price,
            "exchange_rate": transaction.exchange_rate,
        }
        return _Priced(transaction, facts, Scope(self._edition, facts).number("energy_price"))

    def _unit_facts(self, activity: _Activity) -> dict[str, Value]:
        afrr_net, tertiary = ZERO, dict.fromkeys(Direction, ZERO)
        for transaction in activity.transactions:
            if transaction.product is Product.AFRR:
                afrr_net += transaction.direction.sign * transaction.mwh
            else:
                tertiary[transaction.direction] += transaction.mwh
        facts: dict[str, Value] = {
            "day": self._day,
            "afrr_net_mwh": afrr_net,
            "tertiary_up_mwh": tertiary[Direction.UP],
            "tertiary_down_mwh": tertiary[Direction.DOWN],
        }
        if metering := activity.metering:
            facts |= {"notified_mwh": metering.notified_mwh, "metered_mwh": metering.metered_mwh}
        return facts

    def _energy_lines(self, unit: str, unit_facts: dict[str, Value]) -> Iterator[Line]:
        earlier = dict.fromkeys(Direction, ZERO)
        for each in self._priced[unit]:
            transaction = each.transaction
            facts = unit_facts | each.facts | {"earlier_mwh": earlier[transaction.direction]}
            if transaction.product is not Product.AFRR:
                earlier[transaction.direction] += transaction.mwh
            scope = Scope(self._edition, facts)
            yield Line(
                party=self._provider,
                unit=unit,
                start=self._start,
                kind=LineKind.ENERGY,
                side=Side(scope.choice("energy_side")),
                direction=transaction.direction,
                product=transaction.product,
                transaction=transaction.id,
                committed_mwh=transaction.mwh,
                mwh=scope.number("paid_mwh"),
                price=each.price,
                amount=amount_of(scope, "energy_amount"),
                edition=self._edition,
                rule="energy_amount",
                inputs=facts,
            )

    def _penalty_lines(self, unit: str, unit_facts: dict[str, Value]) -> Iterator[Line]:
        offers = _tertiary_offers(self._units[unit].transactions)
        known = self._penalty_facts | {
            "highest_offer": max(offers[Direction.UP], default=None),
            "lowest_offer": min(offers[Direction.DOWN], default=None),
        }
        facts = unit_facts | {name: value for name, value in known.items() if value is not None}
        scope = Scope(self._edition, facts)
        for penalty in _PENALTIES:
            applies = penalty.direction is None or offers[penalty.direction]
            if applies and penalty.rule in self._edition.rules and (mwh := scope.number(penalty.energy)):
                yield Line(
                    party=self._provider,
                    unit=unit,
                    start=self._start,
                    kind=penalty.kind,
                    side=Side.PAYABLE,
                    direction=penalty.direction,
                    mwh=mwh,
                    amount=amount_of(scope, penalty.rule),
                    edition=self._edition,
                    rule=penalty.rule,
                    inputs=facts,
                )


@dataclass(frozen=True)
class _Penalty:
    kind: LineKind
    direction: Direction | None
    energy: str
    rule: str


_PENALTIES = (
    *(
        _Penalty(
            LineKind.PARTIAL_DELIVERY_PENALTY,
            way,
            f"undelivered_{way}_mwh",
            f"partial_delivery_penalty_{way}",
        )
        for way in Direction
    ),
    _Penalty(LineKind.NOTIFICATION_PENALTY, None, "notification_imbalance_mwh", "notification_penalty"),
)


def _tertiary_offers(transactions: Sequence[Transaction]) -> dict[Direction, list[Decimal]]:
    offers: dict[Direction, list[Decimal]] = {Direction.UP: [], Direction.DOWN: []}
    for transaction in transactions:
        if transaction.mwh and transaction.product is not Product.AFRR:
            offers[transaction.direction].append(transaction.offer_price * transaction.exchange_rate)
    return offers


def _reworded(refused: Refusal, unit: str, start: datetime) -> Problem:
    """Names the table that lacks a row, which says more than the name of a rule's input."""
    when = format_instant(start)
    missing = refused.name if isinstance(refused, MissingInput) else None
    if missing in ("notified_mwh", "metered_mwh"):
        message = msg("There is no metering for {unit} at {start}.", unit=quoted(unit), start=when)
        return Problem(Code.MISSING_INPUT, message, "metering")
    if missing in ("deficit_price", "surplus_price"):
        message = msg("There are no initial imbalance prices for {start}.", start=when)
        return Problem(Code.MISSING_INPUT, message, "prices")
    return replace(refused.problems[0], field=None).at(f"{quoted(unit)}, {when}")
