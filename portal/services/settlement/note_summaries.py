"""A note's lines added up: by day, and by unit, product and purpose."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy import Select, func, select
from sqlmodel import col

from portal.core.intervals import day_of
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.settlement.notes import NO_MONEY, LineKind, Side, Totals, total_of
from portal.services.base.calls import Call
from portal.store.dispatch.activations import Transaction
from portal.store.settlement.notes import NoteLine


@dataclass(frozen=True)
class DayTotals:
    day: date
    totals: Totals


@dataclass(frozen=True)
class Volume:
    unit_id: int | None
    kind: LineKind
    product: Product | None
    direction: Direction | None
    purpose: Purpose | None
    outside_market: bool
    side: Side
    committed_mwh: Decimal | None
    mwh: Decimal
    amount: Decimal


def days_of(call: Call, note_ids: Sequence[int]) -> list[list[DayTotals]]:
    """For notes that the caller may see. A day with no line is left out."""
    key: list[Any] = [NoteLine.note_id, NoteLine.start, NoteLine.kind, NoteLine.side]
    query: Select[Any, Any, Any, Any, Any] = select(*key, func.sum(NoteLine.amount))
    query = query.where(col(NoteLine.note_id).in_(note_ids)).group_by(*key)
    sums: dict[int, dict[date, dict[str, Decimal]]] = {note: defaultdict(dict) for note in note_ids}
    for note, start, kind, side, amount in call.session.connection().execute(query):
        day, total = sums[note][day_of(start)], total_of(kind, side)
        day[total] = day.get(total, NO_MONEY) + amount
    return [[DayTotals(day, Totals(**own)) for day, own in sorted(sums[note].items())] for note in note_ids]


def volumes_of(call: Call, note_ids: Sequence[int]) -> list[list[Volume]]:
    """For notes that the caller may see, in the order of their first lines."""
    key: list[Any] = [
        NoteLine.note_id,
        NoteLine.unit_id,
        NoteLine.kind,
        NoteLine.product,
        NoteLine.direction,
        Transaction.purpose,
        col(Transaction.id).is_not(None) & col(Transaction.bid_id).is_(None),
        NoteLine.side,
    ]
    query = (
        select(*key, *map(func.sum, (NoteLine.committed_mwh, NoteLine.mwh, NoteLine.amount)))
        .outerjoin(Transaction, col(Transaction.id) == NoteLine.transaction_id)
        .where(col(NoteLine.note_id).in_(note_ids))
        .group_by(*key)
        .order_by(col(NoteLine.unit_id), func.min(NoteLine.id))
    )
    volumes: dict[int, list[Volume]] = defaultdict(list)
    for note, *figures in call.session.connection().execute(query):
        volumes[note].append(Volume(*figures))
    return [volumes[note] for note in note_ids]
