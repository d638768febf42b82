"""What notes are made of, whatever they settle: lines that a rule gives, and their totals."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from functools import cache

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.core.quantities import MONEY, ZERO, round_to
from portal.engine.editions import Edition, Scope
from portal.engine.values import Value
from portal.market.base.terms import Direction, Product

NO_MONEY = round_to(ZERO, MONEY.step)
_BAN, _MONEY_LIMIT = MONEY.step, Decimal(MONEY.limit)


class NoteSubject(StrEnum):
    ENERGY = "energy"
    CAPACITY = "capacity"
    IMBALANCE = "imbalance"
    REDISTRIBUTION = "redistribution"
    CONGESTION = "congestion"
    RESERVATION = "reservation"
    REACTIVE = "reactive"


class LineKind(StrEnum):
    ENERGY = "energy"
    PARTIAL_DELIVERY_PENALTY = "partial_delivery_penalty"
    NOTIFICATION_PENALTY = "notification_penalty"
    CAPACITY = "capacity"
    CAPACITY_PENALTY = "capacity_penalty"
    IMBALANCE = "imbalance"
    REDISTRIBUTION = "redistribution"
    CONGESTION_ENERGY = "congestion_energy"
    REDISPATCH = "redispatch"
    RESERVATION = "reservation"
    REACTIVE_ENERGY = "reactive_energy"


class Side(StrEnum):
    """As the note's party sees it."""

    RECEIVABLE = "receivable"
    PAYABLE = "payable"

    @property
    def opposite(self) -> "Side":
        return Side.PAYABLE if self is Side.RECEIVABLE else Side.RECEIVABLE


# Not frozen, which would make each of a month's lines several times dearer to create.
@dataclass(slots=True)
class Line:
    """One amount, never negative. `rule` gives it again from `inputs`, under `edition`.

    For capacity, `mwh` is MW × hours, and for reactive energy MVArh. `price` is in lei for one of `mwh`.
    """

    party: str
    start: datetime
    kind: LineKind
    side: Side
    mwh: Decimal
    amount: Decimal
    edition: Edition
    rule: str
    inputs: Mapping[str, Value]
    unit: str | None = None
    product: Product | None = None
    direction: Direction | None = None
    transaction: str | None = None
    committed_mwh: Decimal | None = None
    price: Decimal | None = None
    contract: str | None = None


@dataclass(frozen=True)
class Totals:
    receivable: Decimal = NO_MONEY
    payable: Decimal = NO_MONEY
    partial_delivery_penalty: Decimal = NO_MONEY
    notification_penalty: Decimal = NO_MONEY

    @property
    def net(self) -> Decimal:
        """Positive when the party is owed more than it owes."""
        return self.receivable - self.payable - self.partial_delivery_penalty - self.notification_penalty


TOTAL_TITLES = {
    "receivable": msg("Receivable"),
    "payable": msg("Payable"),
    "partial_delivery_penalty": msg("Partial delivery penalty"),
    "notification_penalty": msg("Notification penalty"),
}
_TOTALLED_APART = frozenset([LineKind.PARTIAL_DELIVERY_PENALTY, LineKind.NOTIFICATION_PENALTY])


@cache
def total_of(kind: LineKind, side: Side) -> str:
    """The field of `Totals` to which such a line adds."""
    return str(kind if kind in _TOTALLED_APART else side)


def totals(lines: Iterable[Line]) -> Totals:
    sums: dict[str, Decimal] = defaultdict(lambda: NO_MONEY)
    for line in lines:
        sums[total_of(line.kind, line.side)] += line.amount
    return Totals(**sums)


def amount_of(scope: Scope, rule: str) -> Decimal:
    return as_amount(scope.number(rule), rule)


def as_amount(amount: Decimal, rule: str) -> Decimal:
    if not ZERO <= amount < _MONEY_LIMIT:
        message = msg(
            "{rule} gives {amount}, which is negative or too large for an amount.", rule=rule, amount=amount
        )
        raise Refusal(Problem(Code.UNDEFINED_RESULT, message, rule=rule))
    return amount.quantize(_BAN, ROUND_HALF_UP) or NO_MONEY
