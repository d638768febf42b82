"""Receipts, and the batches of figures that they acknowledge."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from operator import itemgetter
from typing import Any

from sqlalchemy import select
from sqlmodel import col

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.market.base.calendar import alignment_problems
from portal.services.base.calls import Call, Plan, Step
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.intake.staging import (
    ROWS_IN_A_TURN,
    Batch,
    plan_batch,
    record_receipt,
    require_unclaimed,
)
from portal.services.base.periods import interval_at
from portal.store.base.bulk import insert_all, select_rows, supersede
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.rows import Versioned
from portal.store.base.staging import STAGED_TABLES
from portal.store.base.stale_marks import Figure
from portal.store.capacity.confirmations import CapacityUnavailability
from portal.store.dispatch.secondary_reserve import FcrEnergy
from portal.store.figures.metering import MeterReading
from portal.store.figures.positions import BlockExchange, BorderExchange, MeasuredPosition
from portal.store.figures.prices import InitialPrice

MOST_ITEMS = 100_000

_SETTLED_ON: Mapping[type[Versioned], Figure] = {
    MeterReading: Figure.METERING,
    FcrEnergy: Figure.FCR_ENERGY,
    CapacityUnavailability: Figure.UNAVAILABILITY,
    MeasuredPosition: Figure.POSITION,
    BlockExchange: Figure.EXCHANGE,
    BorderExchange: Figure.EXCHANGE,
    InitialPrice: Figure.INITIAL_PRICE,
}
_NOT_FIGURES = ("approved", "reason", "edition_hash")


def new_receipt(
    call: Call,
    kind: ReceiptKind,
    count: int,
    document_id: str | None = None,
    document_revision: str | None = None,
) -> Receipt:
    """Not stored yet."""
    return Receipt(
        sender_id=call.organisation_id,
        kind=kind,
        received_at=call.now,
        count=count,
        document_id=document_id,
        document_revision=document_revision,
    )


def issue_receipt(call: Call, kind: ReceiptKind, count: int, sealed_until: datetime | None = None) -> Receipt:
    receipt = new_receipt(call, kind, count)
    receipt.sealed_until = sealed_until
    record_receipt(call, call.add(receipt))
    return receipt


def store_versions(
    call: Call,
    receipt: Receipt | None,
    table: type[Versioned],
    key: Sequence[str],
    rows: Sequence[Mapping[str, Any]],
) -> list[Mapping[str, Any]]:
    """Each row supersedes the current one with the same key. The key's first column is its time.

    Returns the rows that say something new, and announces them if documents rest on them.
    """
    if table.__tablename__ in STAGED_TABLES:
        require_unclaimed(call, table, min(row["start"] for row in rows), max(row["start"] for row in rows))
    replaced, news = _compared(call, table, key, rows, approved=None)
    supersede(call.session, table, replaced, call.now)
    insert_all(call.session, table, [{**row, "receipt_id": receipt and receipt.id} for row in rows])
    if change := _change(table, news, approved=None):
        announce(call, change)
    return news


def plan_versions(
    call: Call,
    receipt: Receipt,
    table: type[Versioned],
    key: Sequence[str],
    rows: Sequence[Mapping[str, Any]],
    *,
    approved: bool | None = None,
    after: Step | None = None,
) -> Plan[Receipt]:
    """The same by short turns, with a `new_receipt`, for a table that can be staged.

    Metered values say whether they are `approved`: an approval is news even where the values stay the same.
    """
    replaced, news = _compared(call, table, key, rows, approved)
    change, starts = _change(table, news, approved), {row["start"] for row in rows}
    is_own = all(row.get("provider_id") == call.organisation_id for row in rows)
    if len(rows) > ROWS_IN_A_TURN:
        # Most indexes begin with the time, so a turn then changes few of their pages.
        rows = sorted(rows, key=itemgetter("start"))

    def columns(receipt: Receipt, part: slice) -> dict[str, list[Any]]:
        return {name: list(map(itemgetter(name), rows[part])) for name in rows[0]}

    def tell(call: Call) -> None:
        if change:
            announce(call, change)
        if after:
            after(call)

    owner = call.organisation_id if is_own else None
    batch = Batch(table, min(starts), max(starts), len(rows), columns, replaced, owner)
    return plan_batch(call, receipt, batch, after=tell)


def _compared(
    call: Call,
    table: type[Versioned],
    key: Sequence[str],
    rows: Sequence[Mapping[str, Any]],
    approved: bool | None,
) -> tuple[list[int], list[Mapping[str, Any]]]:
    """The ids of the versions that the rows replace, and the rows that say something new."""
    names = [*key, *(name for name in rows[0] if name not in (*key, *_NOT_FIGURES))]
    columns = [getattr(table, name) for name in names]
    times = sorted({row[key[0]] for row in rows})
    current = select(col(table.id), *columns).where(
        columns[0].between(times[0], times[-1]), col(table.superseded_at).is_(None)
    )
    news = {tuple(row[name] for name in key): row for row in rows}
    keys, replaced = set(news), []
    for number, *values in select_rows(call.session, current):
        if (own := tuple(values[: len(key)])) in keys:
            replaced.append(number)
            if not approved and own in news and values == [news[own][name] for name in names]:
                del news[own]
    return sorted(replaced), list(news.values())


def _change(
    table: type[Versioned], news: Sequence[Mapping[str, Any]], approved: bool | None
) -> FiguresCorrected | None:
    if not (news and table in _SETTLED_ON):
        return None
    owners = {row["provider_id"] for row in news} if "provider_id" in news[0] else None
    starts = {row["start"] for row in news}
    return FiguresCorrected(
        starts, figure=_SETTLED_ON[table], party_ids=owners, provisional=approved is False
    )


def repeat_problems(field: str, keys: Iterable[Hashable]) -> Iterator[Problem]:
    first: dict[Hashable, int] = {}
    for index, key in enumerate(keys):
        if first.setdefault(key, index) != index:
            yield Problem(Code.DUPLICATE, msg("This is given twice."), f"{field}.{index}")


def start_problems(call: Call, start: datetime) -> list[Problem]:
    try:
        return list(alignment_problems(call.rules.on(day_of(start)), start))
    except Refusal as refused:
        return [problem.under("start") for problem in refused.problems]


def past_interval_problems(call: Call, start: datetime) -> list[Problem]:
    if problems := start_problems(call, start):
        return problems
    if interval_at(call, start).end > call.now:
        return [Problem(Code.INVALID, msg("This interval has not ended yet."), "start")]
    return []
