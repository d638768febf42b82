"""What secures a party's payments to the TSO, and what the TSO has noted against it."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, UniqueConstraint

from portal.core.quantities import MONEY
from portal.store.base.rows import Row, choice, instant, link, scaled


class Guarantee(Row, table=True):
    """It covers the party in all its roles. A draw on it is a payment."""

    __tablename__ = "guarantees"
    __table_args__ = (CheckConstraint("amount > 0", "amount"), UniqueConstraint("party_id", "reference"))
    PREFIX = "guarantee"

    party_id: int = link("organisations", index=False)
    reference: str
    amount: Decimal = scaled(MONEY)
    valid_until: date
    recorded_at: datetime = instant()
    released_at: datetime | None = instant(default=None)

    def is_valid_on(self, day: date) -> bool:
        return self.released_at is None and day <= self.valid_until


class GuaranteeRequirement(Row, table=True):
    """A party's latest one counts."""

    __tablename__ = "guarantee_requirements"
    PREFIX = "requirement"

    party_id: int = link("organisations")
    amount: Decimal = scaled(MONEY)
    required_at: datetime = instant()
    top_up_by: datetime = instant()
    meanwhile: Decimal = scaled(MONEY)
    """What must be held until then, so that asking for more does not excuse an earlier shortfall."""

    def due_at(self, moment: datetime) -> Decimal:
        return self.amount if moment >= self.top_up_by else self.meanwhile


class DefaultNoticeKind(StrEnum):
    BANKRUPTCY = "bankruptcy"
    LICENCE_LOST = "licence_lost"
    PAYMENTS_BLOCKED = "payments_blocked"


class DefaultNotice(Row, table=True):
    __tablename__ = "default_notices"
    PREFIX = "default_notice"

    party_id: int = link("organisations")
    kind: DefaultNoticeKind = choice(DefaultNoticeKind)
    reason: str
    issued_at: datetime = instant()
    lifted_at: datetime | None = instant(default=None)
