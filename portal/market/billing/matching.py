"""Which invoices the entries of a bank statement pay. A match is clear only if nothing about it disagrees."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from itertools import accumulate

from portal.core.i18n import Text, msg
from portal.core.quantities import ZERO

NEARBY = timedelta(days=7)
"""How far off the day of a payment that was typed in may be."""
SEQUENCE_DIGITS = 6
# Payers leave out the hyphen or put spaces, and banks break a line anywhere.
_NUMBER = re.compile(r"P\s*E[\s./_-]*((?:[0-9]+[\s./_-]*){1,8})", re.IGNORECASE)


class MatchStatus(StrEnum):
    PROPOSED = "proposed"
    ALREADY_RECORDED = "already_recorded"
    UNCLEAR = "unclear"
    CONFIRMED = "confirmed"
    SET_ASIDE = "set_aside"


@dataclass(frozen=True, kw_only=True)
class Movement:
    id: int
    day: date
    amount: Decimal
    """What is still to be accounted for. Negative if it left the account."""
    details: str
    doubt: Text | None = None
    """Why a person must look at it, whatever it matches."""

    @cached_property
    def numbers(self) -> list[str]:
        """The digits of all that could be an invoice's number."""
        runs = (re.findall("[0-9]+", each) for each in _NUMBER.findall(self.details))
        return [digits for run in runs for digits in accumulate(run) if len(digits) > SEQUENCE_DIGITS]

    @cached_property
    def _unbroken(self) -> str:
        return "".join(self.details.upper().split())

    def shows(self, accounts: Iterable[str]) -> bool:
        return any(account in self._unbroken for account in accounts)


@dataclass(frozen=True, kw_only=True)
class Debt:
    """An invoice or credit note, as the account's holder sees it."""

    id: int
    number: str
    party_id: int
    accounts: frozenset[str]
    """The other party's."""
    is_incoming: bool
    outstanding: Decimal


@dataclass(frozen=True, kw_only=True)
class Typed:
    """A payment that was recorded by hand, and that no entry accounts for yet."""

    id: int
    debt: Debt
    day: date
    amount: Decimal


@dataclass(frozen=True)
class Part:
    invoice_id: int
    amount: Decimal
    payment_id: int | None = None
    """If it is on the books already."""


@dataclass(frozen=True)
class Match:
    status: MatchStatus
    parts: Sequence[Part] = ()
    """If it is unclear, only a suggestion."""
    doubt: Text | None = None

    @property
    def is_clear(self) -> bool:
        return self.status in (MatchStatus.PROPOSED, MatchStatus.ALREADY_RECORDED)

    def doubted(self, doubt: Text) -> "Match":
        return Match(MatchStatus.UNCLEAR, self.parts, doubt)


def matches(
    movements: Sequence[Movement], debts: Collection[Debt], typed: Iterable[Typed]
) -> dict[int, Match]:
    """By the movement's id. No two clear matches take the same debt or the same payment."""
    books = _Books(debts, typed)
    found = {each.id: match for each in movements if (match := books.as_recorded(each))}
    return {each.id: found.get(each.id) or books.as_new(each) for each in movements}


class _Books:
    def __init__(self, debts: Collection[Debt], typed: Iterable[Typed]) -> None:
        self._by_digits = {re.sub("[^0-9]", "", each.number): each for each in debts}
        self._owed = {each.id: each.outstanding for each in debts}
        self._by_amount: dict[Decimal, list[Debt]] = defaultdict(list)
        for debt in debts:
            self._by_amount[debt.outstanding if debt.is_incoming else -debt.outstanding].append(debt)
        self._typed = {each.id: each for each in typed}

    def as_recorded(self, movement: Movement) -> Match | None:
        """If payments of the same day and amount were typed in, for the same invoices or account."""
        named = {each.id for each in self._named(movement)}

        def is_the_same(payment: Typed) -> bool:
            is_meant = payment.debt.id in named if named else movement.shows(payment.debt.accounts)
            return is_meant and payment.day == movement.day

        same = [each for each in self._typed.values() if is_the_same(each)]
        if movement.doubt or not (payments := next(_adding_up_to(movement, same), None)):
            return None
        for payment in payments:
            del self._typed[payment.id]
        return Match(MatchStatus.ALREADY_RECORDED, _as_parts(payments))

    def as_new(self, movement: Movement) -> Match:
        named = self._named(movement)
        match = self._perhaps_recorded(movement, named) or (
            self._by_number(movement, named) if named else self._without_number(movement)
        )
        if movement.doubt:
            return match.doubted(movement.doubt)
        if match.is_clear:
            for part in match.parts:
                self._owed[part.invoice_id] -= part.amount
        return match

    def _named(self, movement: Movement) -> list[Debt]:
        return list(dict.fromkeys(filter(None, map(self._by_digits.get, movement.numbers))))

    def _perhaps_recorded(self, movement: Movement, named: Sequence[Debt]) -> Match | None:
        named_ids = {each.id for each in named}
        similar = [
            each
            for each in self._typed.values()
            if each.debt.id in named_ids
            or (each.day == movement.day and not named)
            or (abs(each.day - movement.day) <= NEARBY and movement.shows(each.debt.accounts))
        ]
        if payments := next(_adding_up_to(movement, similar), None):
            doubt = msg(
                "The same amount was recorded by hand on {numbers}, for {day}. It may be this payment.",
                numbers=[each.debt.number for each in payments],
                day=payments[0].day,
            )
            return Match(MatchStatus.UNCLEAR, _as_parts(payments), doubt)
        return None

    def _by_number(self, movement: Movement, named: Sequence[Debt]) -> Match:
        numbers = [each.number for each in named]
        if any(each.is_incoming != (movement.amount > 0) for each in named):
            doubt = msg("It names {numbers}, but the money for that goes the other way.", numbers=numbers)
            return Match(MatchStatus.UNCLEAR, (), doubt)
        parts, left = [], abs(movement.amount)
        for debt in named:
            if amount := min(left, self._owed[debt.id]):
                parts.append(Part(debt.id, amount))
                left -= amount
        match = Match(MatchStatus.PROPOSED, parts)
        if (owed := sum((self._owed[each.id] for each in named), ZERO)) != abs(movement.amount):
            return match.doubted(
                msg("It names {numbers}, on which {owed} lei are outstanding.", numbers=numbers, owed=owed)
            )
        if not all(movement.shows(each.accounts) for each in named):
            return match.doubted(
                msg("It names {numbers}, but does not show that party's bank account.", numbers=numbers)
            )
        return match

    def _without_number(self, movement: Movement) -> Match:
        amount = abs(movement.amount)
        equal = [each for each in self._by_amount[movement.amount] if self._owed[each.id]]
        if not (likely := [each for each in equal if movement.shows(each.accounts)] or equal):
            return Match(
                MatchStatus.UNCLEAR, (), msg("It names no invoice, and none has this amount unpaid.")
            )
        numbers = [each.number for each in likely]
        doubt = msg("It names no invoice. This amount is unpaid on {numbers}.", numbers=numbers)
        return Match(MatchStatus.UNCLEAR, [Part(likely[0].id, amount)] if len(likely) == 1 else (), doubt)


def _adding_up_to(movement: Movement, payments: Iterable[Typed]) -> Iterator[list[Typed]]:
    """One payment, or all of one party's on one day: a transfer is typed in invoice by invoice."""
    groups: dict[object, list[Typed]] = defaultdict(list)
    for payment in payments:
        if payment.debt.is_incoming == (movement.amount > 0):
            groups[payment.id].append(payment)
            groups[payment.debt.party_id, payment.day].append(payment)
    return (group for group in groups.values() if sum(each.amount for each in group) == abs(movement.amount))


def _as_parts(payments: Iterable[Typed]) -> list[Part]:
    return [Part(each.debt.id, each.amount, each.id) for each in payments]
