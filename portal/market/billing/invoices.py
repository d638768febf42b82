"""What an invoice holds: the part of a note that earlier invoices have not covered."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction
from portal.market.settlement.notes import NO_MONEY, Side


class SheetCategory(StrEnum):
    BALANCING = "balancing"
    PARTIAL_DELIVERY_PENALTIES = "partial_delivery_penalties"
    NOTIFICATION_IMBALANCES = "notification_imbalances"
    CAPACITY = "capacity"
    CAPACITY_PENALTIES = "capacity_penalties"
    IMBALANCES = "imbalances"
    REDISTRIBUTION = "redistribution"
    CONGESTION = "congestion"
    RESERVATION = "reservation"
    REACTIVE = "reactive"
    LATE_INTEREST = "late_interest"


class InvoiceKind(StrEnum):
    ORIGINAL = "original"
    REGULARISATION = "regularisation"
    CREDIT_NOTE = "credit_note"
    INTEREST = "interest"


@dataclass(frozen=True, kw_only=True)
class Item:
    """One line of an invoice. `side` is as the note's party sees it."""

    category: SheetCategory
    side: Side
    direction: Direction | None = None
    free_delivery: bool = False
    mwh: Decimal = ZERO
    amount: Decimal = NO_MONEY


def is_at_negative_price(category: SheetCategory, direction: Direction | None, side: Side) -> bool:
    against_the_energy = {(Direction.UP, Side.PAYABLE), (Direction.DOWN, Side.RECEIVABLE)}
    return category is SheetCategory.BALANCING and (direction, side) in against_the_energy


def free_deliveries(items: Iterable[Item]) -> list[Item]:
    """At a negative price, whoever hands the energy over also pays, and so delivers it for nothing."""
    return [
        Item(
            category=item.category,
            side=item.side.opposite,
            direction=item.direction,
            free_delivery=True,
            mwh=item.mwh,
        )
        for item in items
        if item.amount and is_at_negative_price(item.category, item.direction, item.side)
    ]


def still_to_invoice(
    noted: Iterable[Item], invoiced: Iterable[Item]
) -> Mapping[tuple[SheetCategory, Side], list[Item]]:
    """The lines of one invoice for each category and side that differs. The two sides are never netted."""
    sums: dict[Item, tuple[Decimal, Decimal]] = defaultdict(lambda: (ZERO, NO_MONEY))
    for sign, items in ((1, noted), (-1, invoiced)):
        for item in items:
            heading = replace(item, mwh=ZERO, amount=NO_MONEY)
            mwh, amount = sums[heading]
            sums[heading] = (mwh + sign * item.mwh, amount + sign * item.amount)
    invoices: dict[tuple[SheetCategory, Side], list[Item]] = defaultdict(list)
    for heading in sorted(sums, key=repr):
        mwh, amount = sums[heading]
        if mwh or amount:
            invoices[heading.category, heading.side].append(replace(heading, mwh=mwh, amount=amount))
    return {
        account: lines
        for account, lines in invoices.items()
        if any(line.amount or line.free_delivery for line in lines)
    }
