"""Marks on the documents whose figures have changed since they were issued."""

from datetime import date, datetime
from enum import StrEnum

from portal.store.base.rows import Row, choice, instant, link


class Figure(StrEnum):
    """What a document can rest on."""

    TRANSACTION = "transaction"
    UNAVAILABILITY = "unavailability"
    METERING = "metering"
    FCR_ENERGY = "fcr_energy"
    POSITION = "position"
    EXCHANGE = "exchange"
    SYSTEM_FIGURES = "system_figures"
    INITIAL_PRICE = "initial_price"
    DAY_AHEAD_PRICE = "day_ahead_price"
    EXCHANGE_RATE = "exchange_rate"
    CONTRACT = "contract"
    REACTIVE_METERING = "reactive_metering"


class StaleMark(Row, table=True):
    """With no document, it stands for a confirmation that a day already confirmed now lacks."""

    __tablename__ = "stale_marks"
    PREFIX = "stale"

    note_id: int | None = link("notes", default=None)
    confirmation_id: int | None = link("confirmations", default=None)
    capacity_confirmation_id: int | None = link("capacity_confirmations", default=None)
    party_id: int = link("organisations", index=False)
    issuer_id: int = link("organisations", index=False)
    figure: Figure = choice(Figure)
    first_day: date
    last_day: date
    provisional: bool = False
    marked_at: datetime = instant()
    due_by: datetime | None = instant(default=None)
    cleared_at: datetime | None = instant(default=None, index=True)
