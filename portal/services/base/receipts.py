"""Receipts, and the batches of figures that they acknowledge."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime

from sqlalchemy import select
from sqlmodel import col

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.market.base.calendar import alignment_problems, interval_length
from portal.services.base.calls import Call
from portal.store.base.bulk import insert_all, supersede
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.rows import Versioned

MOST_ITEMS = 100_000


def issue_receipt(
    call: Call,
    kind: ReceiptKind,
    count: int,
    document_id: str | None = None,
    document_revision: str | None = None,
    sealed_until: datetime | None = None,
) -> Receipt:
    receipt = call.add(
        Receipt(
            sender_id=call.organisation_id,
            kind=kind,
            received_at=call.now,
            count=count,
            document_id=document_id,
            document_revision=document_revision,
            sealed_until=sealed_until,
        )
    )
    call.record(f"{kind}.received", receipt, receipt.sender_id, count=count)
    return receipt


def store_versions(
    call: Call,
    receipt: Receipt | None,
    table: type[Versioned],
    key: Sequence[str],
    rows: Sequence[Mapping[str, object]],
) -> None:
    """Each row supersedes the current one with the same key. The key's first column is its time."""
    columns = [getattr(table, name) for name in key]
    times = sorted({row[key[0]] for row in rows})  # type: ignore[type-var]
    current = select(col(table.id), *columns).where(
        columns[0].between(times[0], times[-1]), col(table.superseded_at).is_(None)
    )
    keys = {tuple(row[name] for name in key) for row in rows}
    replaced = [found[0] for found in call.session.connection().execute(current) if found[1:] in keys]
    supersede(call.session, table, replaced, call.now)
    insert_all(call.session, table, [{**row, "receipt_id": receipt and receipt.id} for row in rows])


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
    if start + interval_length(call.rules.on(day_of(start)), day_of(start)) > call.now:
        return [Problem(Code.INVALID, msg("This interval has not ended yet."), "start")]
    return []
