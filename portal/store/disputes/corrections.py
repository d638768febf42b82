"""Corrections outside a dispute: an issuer's own, and those that a party asks for months later."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.intervals import Month
from portal.core.quantities import MONEY
from portal.store.base import rows
from portal.store.base.rows import Row, choice, edition_link, instant, link, scaled


class NoteCorrection(Row, table=True):
    __tablename__ = "note_corrections"
    PREFIX = "note_correction"

    issuer_id: int = link("organisations", index=False)
    party_id: int = link("organisations")
    note_id: int = link("notes")
    corrected_note_id: int = link("notes", index=False)
    reason: str
    due_by: datetime = instant()
    corrected_at: datetime = instant()


class CorrectionGround(StrEnum):
    AGGREGATION = "aggregation"
    SYSTEM_OUTAGE = "system_outage"
    CALCULATION = "calculation"
    EXCHANGE_METERING = "exchange_metering"
    BLOCK_EXCHANGE = "block_exchange"


class CorrectionRequest(Row, table=True):
    """The private side of a late correction: the note and the evidence. Its case is the public side."""

    __tablename__ = "correction_requests"
    PREFIX = "correction_request"

    party_id: int = link("organisations")
    tso_id: int = link("organisations", index=False)
    note_id: int = link("notes")
    ground: CorrectionGround = choice(CorrectionGround)
    arguments: str
    requested_at: datetime = instant()
    publish_by: datetime = instant()
    published_at: datetime | None = instant(default=None)
    case_id: int | None = link("correction_cases", default=None)
    corrected_note_id: int | None = link("notes", index=False, default=None)


class CorrectionStatus(StrEnum):
    """Never stored: it follows from a case's dates."""

    CONSULTING = "consulting"
    OPEN_TO_OBJECTIONS = "open_to_objections"
    AWAITING_FINAL_DECISION = "awaiting_final_decision"
    REJECTED = "rejected"
    AWAITING_RUN = "awaiting_run"
    CORRECTED = "corrected"


class CorrectionCase(Row, table=True):
    __tablename__ = "correction_cases"
    PREFIX = "correction_case"

    requester_id: int = link("organisations", index=False)
    tso_id: int = link("organisations", index=False)
    month: Month = rows.month(index=True)
    ground: CorrectionGround = choice(CorrectionGround)
    arguments: str
    edition_hash: str = edition_link()
    published_at: datetime = instant()
    opinions_by: datetime = instant()
    decide_by: datetime = instant()
    decided_at: datetime | None = instant(default=None)
    objections_by: datetime | None = instant(default=None)
    conclude_by: datetime | None = instant(default=None)
    """Set by the first objection. With none, the decision becomes final by itself."""
    concluded_at: datetime | None = instant(default=None)
    favourable: bool | None = None
    run_month: Month | None = rows.month(default=None)
    run_id: int | None = link("correction_runs", default=None)
    corrected_at: datetime | None = instant(default=None)

    def status_at(self, now: datetime) -> CorrectionStatus:
        if self.objections_by is None:
            return CorrectionStatus.CONSULTING
        if now < self.objections_by:
            return CorrectionStatus.OPEN_TO_OBJECTIONS
        if self.conclude_by and not self.concluded_at:
            return CorrectionStatus.AWAITING_FINAL_DECISION
        if not self.favourable:
            return CorrectionStatus.REJECTED
        return CorrectionStatus.CORRECTED if self.corrected_at else CorrectionStatus.AWAITING_RUN


class CorrectionOpinion(Row, table=True):
    """An opinion that was asked for, and its text once it has come."""

    __tablename__ = "correction_opinions"
    PREFIX = "correction_opinion"

    case_id: int = link("correction_cases")
    author_id: int = link("organisations", index=False)
    question: str | None = None
    asked_at: datetime = instant()
    due_by: datetime | None = instant()
    """The regulator has no term."""
    given_at: datetime | None = instant(default=None)
    text: str | None = None


class StatementKind(StrEnum):
    DECISION = "decision"
    OBJECTION = "objection"
    FINAL_DECISION = "final_decision"


class CorrectionStatement(Row, table=True):
    __tablename__ = "correction_statements"
    PREFIX = "correction_statement"

    case_id: int = link("correction_cases")
    author_id: int = link("organisations", index=False)
    kind: StatementKind = choice(StatementKind)
    favourable: bool | None
    at: datetime = instant()
    text: str


class CorrectionRun(Row, table=True):
    __tablename__ = "correction_runs"
    PREFIX = "correction_run"

    month: Month = rows.month()
    settlement_id: int = link("settlements", index=False)
    ran_at: datetime = instant()


class CorrectionCost(Row, table=True):
    __tablename__ = "correction_costs"
    PREFIX = "correction_cost"

    operator_id: int = link("organisations", index=False)
    amount: Decimal = scaled(MONEY)
    explanation: str
    published_at: datetime = instant()
