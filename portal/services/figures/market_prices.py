"""Day-ahead and published imbalance prices. Each replaces whatever stood for its period."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, starts_an_interval
from portal.core.quantities import PRICE
from portal.core.validation import list_problems, number_problems
from portal.market.base.terms import Currency
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.intake.receipts import MOST_ITEMS, issue_receipt
from portal.store.base.bulk import insert_all, supersede
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.stale_marks import Figure
from portal.store.figures.market_prices import DayAheadPrice, PublishedPrice

LONGEST_PERIOD = timedelta(hours=1)
_ALREADY_FINAL = msg("This price is provisional, and a final one is already stored for its time.")

Table = type[DayAheadPrice] | type[PublishedPrice]
_Span = tuple[datetime, datetime]
Finals = Sequence[bool | None]
"""For each price, whether its document calls it final or provisional. Empty if none has a status."""


@dataclass(frozen=True, kw_only=True)
class _Priced:
    start: datetime
    end: datetime
    currency: Currency


@dataclass(frozen=True, kw_only=True)
class NewDayAheadPrice(_Priced):
    price: Decimal


@dataclass(frozen=True, kw_only=True)
class NewPublishedPrice(_Priced):
    deficit_price: Decimal
    surplus_price: Decimal


@use_case(Action.PUBLISH_PRICES)
def submit_day_ahead_prices(
    call: Call, *, prices: Sequence[NewDayAheadPrice], finals: Finals = ()
) -> Receipt:
    receipt = _accept(call, ReceiptKind.DAY_AHEAD_PRICES, DayAheadPrice, prices, finals)
    announce(call, FiguresCorrected(_changed_starts(call, prices), figure=Figure.DAY_AHEAD_PRICE))
    return receipt


@use_case(Action.PUBLISH_PRICES)
def submit_published_prices(
    call: Call, *, prices: Sequence[NewPublishedPrice], finals: Finals = ()
) -> Receipt:
    return _accept(call, ReceiptKind.PUBLISHED_PRICES, PublishedPrice, prices, finals)


def _accept(
    call: Call, kind: ReceiptKind, table: Table, prices: Sequence[_Priced], finals: Finals
) -> Receipt:
    refuse_if_any(list_problems("prices", prices, MOST_ITEMS))
    ordered = sorted(enumerate(prices), key=lambda pair: pair[1].start)
    problems = [
        problem.under(f"prices.{index}") for index, price in enumerate(prices) for problem in _problems(price)
    ]
    problems += (
        Problem(Code.DUPLICATE, msg("This is given twice."), f"prices.{index}")
        for (_, earlier), (index, later) in pairwise(ordered)
        if later.start < earlier.end
    )
    refuse_if_any(problems)
    finals = finals or [None] * len(prices)
    replaced, settled = _replaced(call, table, [price for _, price in ordered])
    refuse_if_any(
        Problem(Code.CONFLICT, _ALREADY_FINAL, f"prices.{index}")
        for index, price in ordered
        if finals[index] is False and _first_overlap(settled, price.start, price.end)
    )
    receipt = issue_receipt(call, kind, len(prices))
    supersede(call.session, table, replaced, call.now)
    rows = [{**asdict(price), "final": finals[index], "receipt_id": receipt.id} for index, price in ordered]
    insert_all(call.session, table, rows)
    return receipt


def _changed_starts(call: Call, stored: Sequence[NewDayAheadPrice]) -> set[datetime]:
    """Leaves out the prices that only repeat those which they have just replaced."""
    starts = [each.start for each in stored]
    before = select(DayAheadPrice).where(
        col(DayAheadPrice.start).between(min(starts), max(starts)),
        col(DayAheadPrice.superseded_at) == call.now,
    )
    replaced = {
        each.start: NewDayAheadPrice(**each.model_dump(include={"start", "end", "currency", "price"}))
        for each in call.session.exec(before.order_by(col(DayAheadPrice.id)))
    }
    return {each.start for each in stored if each != replaced.get(each.start)}


def _problems(price: _Priced) -> Iterator[Problem]:
    length = price.end - price.start
    if length < MINUTE or LONGEST_PERIOD % length or not starts_an_interval(price.start, length):
        yield Problem(Code.INVALID, msg("A price covers a clock hour, or an equal part of one."), "end")
    for name, value in vars(price).items():
        if isinstance(value, Decimal):
            yield from number_problems(name, value, PRICE)


def _replaced(call: Call, table: Table, ordered: Sequence[_Priced]) -> tuple[list[int], list[_Span]]:
    """The ids of those that go, and the periods of the final ones among them.

    Refuses to replace just a part of a price's period, which would leave the rest with none.
    """
    spans = _joined(ordered)
    current = select(col(table.id), col(table.start), col(table.end), col(table.final)).where(
        col(table.start).between(spans[0][0] - LONGEST_PERIOD, spans[-1][1]),
        col(table.superseded_at).is_(None),
    )
    replaced, settled, problems = [], [], []
    for number, start, end, final in call.session.exec(current):
        if not (span := _first_overlap(spans, start, end)):
            continue
        if start < span[0] or span[1] < end:
            message = msg("One price stands from {start} to {end}. Replace all of it.", start=start, end=end)
            problems.append(Problem(Code.CONFLICT, message, "prices"))
        replaced.append(number)
        if final:
            settled.append((start, end))
    refuse_if_any(problems)
    return replaced, sorted(settled)


def _first_overlap(ordered: Sequence[_Span], start: datetime, end: datetime) -> _Span | None:
    position = bisect_right(ordered, start, key=lambda span: span[1])
    return ordered[position] if position < len(ordered) and ordered[position][0] < end else None


def _joined(ordered: Sequence[_Priced]) -> list[_Span]:
    spans: list[_Span] = []
    for price in ordered:
        start = spans.pop()[0] if spans and spans[-1][1] == price.start else price.start
        spans.append((start, price.end))
    return spans
