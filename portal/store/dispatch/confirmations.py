"""The daily confirmations of transactions."""

from datetime import date, datetime

from sqlalchemy import Index

from portal.store.base.rows import Row, Versioned, edition_link, instant, link, one_current


class ConfirmationRun(Row, table=True):
    __tablename__ = "confirmation_runs"
    __table_args__ = (Index(None, "day"),)
    PREFIX = "confirming"

    day: date
    issued_at: datetime = instant()
    due_by: datetime = instant()


class Confirmation(Versioned, table=True):
    __tablename__ = "confirmations"
    __table_args__ = (one_current("confirmations", "day", "unit_id"), Index(None, "day"))
    PREFIX = "confirmation"

    run_id: int = link("confirmation_runs")
    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    day: date
    market_code: str | None
    made_available_at: datetime = instant()
    contest_by: datetime = instant()
    edition_hash: str = edition_link()


class ConfirmationLine(Row, table=True):
    """A version of a transaction never changes, so naming it fixes what was confirmed."""

    __tablename__ = "confirmation_lines"
    PREFIX = "confirmed"

    confirmation_id: int = link("confirmations")
    provider_id: int = link("organisations", index=False)
    transaction_id: int = link("transactions", index=False)
    interval: int
