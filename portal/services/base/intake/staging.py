"""Stores a submission whole or not at all, by turns that are short however large it is.

`store/base/staging.py` hides its rows until the last turn. If that never comes, they are taken out again.
"""

import logging
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property, partial
from typing import Any
from uuid import uuid4

from sqlalchemy import ColumnElement, Table, bindparam, delete, or_, select, update
from sqlmodel import Session, col

from portal.core.clock import Clock
from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.intervals import DAY, EPOCH, day_of, end_of, start_of
from portal.market.base.blocks import Block
from portal.services.base.calls import Call, OutdatedError, Plan, Step
from portal.services.base.intake.arrivals import PATIENCE_SECONDS
from portal.store.base.bulk import insert_columns, supersede
from portal.store.base.database import Database
from portal.store.base.footprints import note_written, unnoticed
from portal.store.base.parameters import FIRST, LAST
from portal.store.base.planning import END_OF_TIME
from portal.store.base.receipts import Receipt
from portal.store.base.rows import Row, Versioned
from portal.store.base.staging import Staging, ids_staged_or_not, look_again

ROWS_IN_A_TURN = 1000
SILENCE = timedelta(seconds=10)
"""A staging that has taken no step for this long has lost its process."""

_ALL_TIME = Block(EPOCH, END_OF_TIME)
_LOOKING_SECONDS = 0.05
_CLAIMING = select(col(Staging.token)).where(
    col(Staging.table_name) == bindparam("table"),
    col(Staging.start) <= LAST,
    col(Staging.end) > FIRST,
)
_CLAIMING_OWN = _CLAIMING.where(
    or_(col(Staging.provider_id).is_(None), col(Staging.provider_id) == bindparam("provider"))
)

_log = logging.getLogger("portal")


class ClaimedError(Exception):
    """Another submission is going into the same part of the table. Wait for it, and start again."""

    def __init__(self, token: str) -> None:
        super().__init__("Another submission is being stored there")
        self.token = token


@dataclass(frozen=True)
class Batch:
    """New versions for one table."""

    table: type[Versioned]
    first: datetime
    last: datetime
    """The earliest and the latest `start`."""
    count: int
    columns: Callable[[Receipt, slice], Mapping[str, Sequence[Any]]]
    """Those of some of its rows."""
    replaced: Sequence[int]
    provider_id: int | None = None
    """Set if all the rows are this provider's, and their checks read no other's."""


def plan_batch(
    call: Call, receipt: Receipt, batch: Batch, *, before: Step | None = None, after: Step | None = None
) -> Plan[Receipt]:
    """`receipt` is not stored yet. `before` belongs to the first turn, and `after` to the last."""
    storing = _Storing(call.now, receipt, batch, before, after)
    if batch.count <= ROWS_IN_A_TURN:
        return Plan(storing.period, storing.at_once, provider_id=batch.provider_id)
    steps = [
        partial(storing.begin, storing.new_staging(call.session)),
        *(partial(storing.supersede, part) for part in _parts(len(batch.replaced))),
        *(partial(storing.insert, part) for part in _parts(batch.count)),
    ]
    return Plan(storing.period, storing.show, steps, batch.provider_id, partial(discard, token=storing.token))


def require_unclaimed(
    call: Call, table: type[Row], first: datetime, last: datetime, provider_id: int | None = None
) -> None:
    """Every write to a table that can be staged asks first."""
    asked = {"table": table.__tablename__, "first": first, "last": last, "provider": provider_id}
    if token := call.session.connection().scalar(_CLAIMING_OWN if provider_id else _CLAIMING, asked):
        raise ClaimedError(token)


def record_receipt(call: Call, receipt: Receipt) -> None:
    call.record(f"{receipt.kind}.received", receipt, receipt.sender_id, count=receipt.count)


@dataclass(frozen=True)
class _Storing:
    received_at: datetime
    receipt: Receipt
    batch: Batch
    before: Step | None
    after: Step | None

    @cached_property
    def token(self) -> str:
        return uuid4().hex

    @cached_property
    def period(self) -> Block:
        """Checks look at whole days, and at their neighbours. A document's id is compared with all others."""
        if self.receipt.document_id:
            return _ALL_TIME
        return Block(start_of(day_of(self.batch.first) - DAY), end_of(day_of(self.batch.last) + DAY))

    def at_once(self, call: Call) -> Receipt:
        batch = self.batch
        require_unclaimed(call, batch.table, batch.first, batch.last, batch.provider_id)
        self._add_receipt(call)
        with unnoticed(call.session):
            supersede(call.session, batch.table, batch.replaced, self.received_at)
            self._insert(call, slice(0, batch.count))
        return self._tell(call, self.receipt)

    def new_staging(self, session: Session) -> Staging:
        staging = Staging(
            token=self.token,
            table_name=str(self.batch.table.__tablename__),
            provider_id=self.batch.provider_id,
            start=self.period.start,
            end=self.period.end,
            replaced_at=self.received_at,
        )
        # Two mutations of one request have the same moment.
        table = _table_of(staging)
        while session.connection().scalar(select(table.c.id).where(staging.replaces(table)).limit(1)):
            staging.replaced_at += datetime.resolution
        return staging

    def begin(self, staging: Staging, call: Call) -> None:
        require_unclaimed(call, self.batch.table, staging.start, staging.end, staging.provider_id)
        self._add_receipt(call)
        staging.receipt_id, staging.alive_at = self.receipt.id, call.now
        with unnoticed(call.session):
            call.add(staging)
        look_again(call.session.connection())

    def supersede(self, part: slice, call: Call) -> None:
        with self._going_on(call) as replaced_at:
            supersede(call.session, self.batch.table, self.batch.replaced[part], replaced_at)

    def insert(self, part: slice, call: Call) -> None:
        with self._going_on(call):
            self._insert(call, part)

    def show(self, call: Call) -> Receipt:
        with self._going_on(call):
            call.session.exec(delete(Staging).filter_by(token=self.token))
        look_again(call.session.connection())
        return self._tell(replace(call, now=self.received_at), call.get(Receipt, self.receipt.id))

    @contextmanager
    def _going_on(self, call: Call) -> Iterator[datetime]:
        """A process that was taken for dead may only have been frozen, and must then write no more."""
        living = update(Staging).filter_by(token=self.token, is_abandoned=False).values(alive_at=call.now)
        with unnoticed(call.session):
            if not (
                replaced_at := call.session.connection().scalar(living.returning(col(Staging.replaced_at)))
            ):
                raise OutdatedError
            yield replaced_at

    def _add_receipt(self, call: Call) -> None:
        if self.before:
            self.before(call)
        call.add(self.receipt)

    def _insert(self, call: Call, part: slice) -> None:
        columns = self.batch.columns(self.receipt, part)
        insert_columns(call.session, self.batch.table, columns, receipt_id=self.receipt.id)

    def _tell(self, call: Call, receipt: Receipt) -> Receipt:
        batch = self.batch
        note_written(call.session, batch.table, batch.first, batch.last, batch.provider_id)
        record_receipt(call, receipt)
        if self.after:
            self.after(call)
        return receipt


def wait_for(database: Database, clock: Clock, token: str) -> None:
    """Until that staging has ended, one way or the other."""
    give_up = time.monotonic() + PATIENCE_SECONDS
    while staging := _find(database, token):
        if _is_lost(staging, clock()):
            discard(database, token)
        elif time.monotonic() > give_up:
            message = msg("Requests that came earlier are still being stored. Try again shortly.")
            raise refusal(Code.UNAVAILABLE, message)
        else:
            time.sleep(_LOOKING_SECONDS)


def discard_lost(database: Database, now: datetime) -> None:
    with database.reading() as session:
        lost = [each.token for each in session.scalars(select(Staging)) if _is_lost(each, now)]
    for token in lost:
        discard(database, token)


def discard(database: Database, token: str) -> None:
    """Puts the table back as it was. Any number of processes may try at once, and any may stop halfway."""
    if not (staging := _find(database, token)):
        return
    table, own = _table_of(staging), col(Staging.token) == token

    def step(*statements: Any) -> None:
        with database.writing(giving_way=True) as session, unnoticed(session):
            if session.exec(update(Staging).where(own).values(is_abandoned=True)).rowcount:
                for statement in statements:
                    session.exec(statement)

    def in_parts(condition: ColumnElement[bool]) -> Iterator[ColumnElement[bool]]:
        with database.reading() as session:
            query = select(table.c.id).where(condition).order_by(table.c.id)
            ids = ids_staged_or_not(session.connection(), query)
        return (table.c.id.in_(ids[part]) for part in _parts(len(ids)))

    step()
    for among in in_parts(staging.claims(table) & (table.c.receipt_id == staging.receipt_id)):
        step(delete(table).where(among))
    for among in in_parts(staging.replaces(table)):
        step(update(table).where(among).values(superseded_at=None))
    step(delete(Receipt).filter_by(id=staging.receipt_id), delete(Staging).where(own))
    _log.info("A submission that was not finished has been taken out", extra={"facts": {"table": table.name}})


def _find(database: Database, token: str) -> Staging | None:
    with database.reading() as session:
        return session.scalar(select(Staging).filter_by(token=token))


def _is_lost(staging: Staging, now: datetime) -> bool:
    """A step that lies in the future was taken by a clock that has been set back since."""
    return staging.is_abandoned or abs(now - staging.alive_at) >= SILENCE


def _table_of(staging: Staging) -> Table:
    return Row.metadata.tables[staging.table_name]


def _parts(count: int) -> list[slice]:
    return [slice(first, first + ROWS_IN_A_TURN) for first in range(0, count, ROWS_IN_A_TURN)]
