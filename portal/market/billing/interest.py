"""Late interest on an invoice or credit note, for each part of it that was paid, or is still unpaid."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.core.intervals import DAY, day_of
from portal.engine.editions import Edition
from portal.engine.values import Value
from portal.market.billing.invoices import SheetCategory
from portal.market.settlement.notes import amount_of

RULE = "late_interest"


class InterestCase(StrEnum):
    LATE_PAYMENT = "late_payment"
    UNDERPAYMENT = "underpayment"
    OVERPAYMENT = "overpayment"


@dataclass(frozen=True)
class Paid:
    on: date
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Debt:
    """An invoice or credit note. What a credit note cancelled was never owed, and is in neither amount."""

    edition: Edition
    category: SheetCategory
    is_refund: bool = False
    after_dispute: bool = False
    due_on: date
    first_due_on: date
    paid: Sequence[Paid] = ()
    unpaid: Decimal


@dataclass(frozen=True, kw_only=True)
class Accrual:
    """`RULE` gives the amount again from `inputs`, under `edition`."""

    case: InterestCase
    principal: Decimal
    principal_paid: bool
    first_day: date
    last_day: date
    amount: Decimal
    edition: Edition
    inputs: Mapping[str, Value]

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1


def accruals(chain: Sequence[Debt], today: date) -> list[list[Accrual]]:
    """For an invoice and each of its corrections, oldest first. What is unpaid counts as if paid today."""
    kept: list[_Kept] = []
    found: list[list[Accrual]] = [[] for _ in chain]
    for index, debt in enumerate(chain):
        if not debt.is_refund:
            kept += (_Kept(index, paid.on, paid.amount, paid.on <= debt.due_on) for paid in debt.paid)
            kept.sort(key=lambda each: each.on)
            continue
        for part, is_paid in (*((paid, True) for paid in debt.paid), (Paid(today, debt.unpaid), False)):
            sources = _refund(kept, part.amount)
            found[index] += (_accrual(debt, Paid(part.on, amount), is_paid, on) for amount, on in sources)
    # What is refunded was never owed, so it cannot have been late.
    for each in kept:
        found[each.debt].append(_accrual(chain[each.debt], Paid(each.on, each.amount), True, None))
    for debt, own in zip(chain, found, strict=True):
        if not debt.is_refund:
            own.append(_accrual(debt, Paid(today, debt.unpaid), False, None))
    return [[accrual for accrual in own if accrual.amount] for own in found]


@dataclass
class _Kept:
    """What no refund has returned of one payment."""

    debt: int
    on: date
    amount: Decimal
    in_time: bool


def _refund(payments: list[_Kept], amount: Decimal) -> Iterator[tuple[Decimal, date | None]]:
    """Takes what was paid last, as the part that was too much. Each part has its day, if it was in time."""
    for paid in reversed(payments):
        if taken := min(amount, paid.amount):
            paid.amount -= taken
            amount -= taken
            yield taken, paid.on if paid.in_time else None
    if amount:
        yield amount, None


def _accrual(debt: Debt, part: Paid, is_paid: bool, overpaid_on: date | None) -> Accrual:
    case, due_on = InterestCase.LATE_PAYMENT, debt.due_on
    if debt.after_dispute and overpaid_on:
        case, due_on = InterestCase.OVERPAYMENT, debt.first_due_on
    elif debt.after_dispute and not debt.is_refund:
        case, due_on = InterestCase.UNDERPAYMENT, debt.first_due_on
    inputs: dict[str, Value] = {
        "interest_case": case,
        "sheet_category": debt.category,
        "payment_due_on": due_on,
        "days_overdue": Decimal((part.on - due_on).days),
        "principal": part.amount,
    }
    first_day = day_of(
        debt.edition.scope({**inputs, "overpaid_on": overpaid_on}).instant("interest_starts_at")
    )
    inputs["interest_days"] = Decimal(max((part.on - first_day).days, 0))
    return Accrual(
        case=case,
        principal=part.amount,
        principal_paid=is_paid,
        first_day=first_day,
        last_day=part.on - DAY,
        amount=amount_of(debt.edition.scope(inputs), RULE),
        edition=debt.edition,
        inputs=inputs,
    )
