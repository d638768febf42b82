"""A hash chain over the audit trail and the books. It grows in the background, so it slows no write."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import select as select_rows
from sqlmodel import Session, col, select

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import Text, msg
from portal.services.base.running import Portal
from portal.store.base.events import Checkpoint, Event
from portal.store.base.rows import Row
from portal.store.billing.invoices import Invoice, Payment
from portal.store.billing.ledger import LedgerEntry

# Kept heads depend on this order, and on how `_links` writes a row.
CHAINED: Sequence[type[Row]] = (Event, LedgerEntry, Invoice, Payment)

_HEAD = re.compile(rf"((?:[0-9]{{1,18}}-){{{len(CHAINED)}}})([0-9a-f]{{64}})")


@dataclass(frozen=True)
class Link:
    last_id: int = 0
    digest: str = ""


@dataclass(frozen=True)
class Head:
    """Stands for all rows up to one in each table."""

    last_ids: tuple[int, ...]
    digest: str

    def __str__(self) -> str:
        return "-".join(map(str, [*self.last_ids, self.digest]))

    @classmethod
    def of(cls, links: Sequence[Link]) -> "Head":
        digest = hashlib.sha256(" ".join(link.digest for link in links).encode()).hexdigest()
        return cls(tuple(link.last_id for link in links), digest)

    @classmethod
    def parse(cls, text: str) -> "Head":
        if not (found := _HEAD.fullmatch(text.strip())):
            message = msg("“{value}” is not a head that a verification gave.", value=quoted(text))
            raise refusal(Code.INVALID, message, "head")
        return cls(tuple(map(int, found[1].split("-")[:-1])), found[2])


@dataclass(frozen=True)
class Walk:
    """One table, hashed from its first row."""

    rows: int
    unchained: int
    """The rows after the last checkpoint."""
    end: Link
    at_kept: Link
    findings: list[Text]


def extend(portal: Portal) -> None:
    """Adds a checkpoint for each table that has grown. The hashing is done before the write lock is taken."""
    for table in CHAINED:
        with portal.database.reading() as session:
            start = end = _last_checkpoint(session, table)
            for link in _links(session, table, start):
                end = link
        if end != start:
            with portal.database.writing() as session:
                if _last_checkpoint(session, table) == start:
                    session.add(
                        Checkpoint(table_name=str(table.__tablename__), at=portal.clock(), **vars(end))
                    )


def walk(session: Session, table: type[Row], kept_id: int) -> Walk:
    stored = select(Checkpoint.last_id, Checkpoint.digest).filter_by(table_name=table.__tablename__)
    checkpoints: Mapping[int, str] = dict(session.exec(stored).all())
    rows, unchained, end, at_kept, agreed = 0, 0, Link(), Link(), 0
    for end in _links(session, table):
        rows, unchained = rows + 1, 0 if end.last_id in checkpoints else unchained + 1
        if checkpoints.get(end.last_id) == end.digest:
            agreed = end.last_id
        if end.last_id == kept_id:
            at_kept = end
    findings: list[Text] = []
    # Past the first break no digest can agree, so only that one can be placed.
    if broken := min((number for number in checkpoints if number > agreed), default=None):
        first, last = table.public_id_of(agreed + 1), table.public_id_of(broken)
        findings.append(
            msg("A row from {first} to {last} has been changed, added or removed.", first=first, last=last)
        )
    return Walk(rows, unchained, end, at_kept, findings)


def _last_checkpoint(session: Session, table: type[Row]) -> Link:
    query = (
        select(Checkpoint).filter_by(table_name=table.__tablename__).order_by(col(Checkpoint.last_id).desc())
    )
    found = session.exec(query.limit(1)).first()
    return Link(found.last_id, found.digest) if found else Link()


def _links(session: Session, table: type[Row], after: Link | None = None) -> Iterator[Link]:
    """Nulls are left out, so that a later release can add a column without breaking the chain."""
    schema, digest = Row.metadata.tables[str(table.__tablename__)], after.digest if after else ""
    query = select_rows(schema).order_by(schema.c.id).execution_options(yield_per=5000)
    if after and after.last_id:
        query = query.where(schema.c.id > after.last_id)
    for row in session.connection().execute(query).mappings():
        values = {name: value for name, value in row.items() if value is not None}
        digest = hashlib.sha256(
            (digest + json.dumps(values, sort_keys=True, default=str)).encode()
        ).hexdigest()
        yield Link(row["id"], digest)
