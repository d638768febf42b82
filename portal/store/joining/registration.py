"""The register of the balancing market."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Field

from portal.store.base.rows import Row, Versioned, choice, instant, link


class RegistrationStatus(StrEnum):
    APPLIED = "applied"
    REJECTED = "rejected"
    REGISTERED = "registered"
    WITHDRAWN = "withdrawn"
    REVOKED = "revoked"
    CANCELLED = "cancelled"


class Registration(Row, table=True):
    """A provider's latest one counts. It is in force from `registered_at` until `ends_at`."""

    __tablename__ = "registrations"
    PREFIX = "registration"

    provider_id: int = link("organisations")
    status: RegistrationStatus = choice(RegistrationStatus)
    applied_at: datetime = instant()
    iban: str
    convention_signed_at: datetime | None = instant(default=None)
    market_code: str | None = Field(default=None, unique=True)
    registered_at: datetime | None = instant(default=None)
    ends_at: datetime | None = instant(default=None)
    reason: str | None = None
    cancelled_at: datetime | None = instant(default=None)

    def covers(self, moment: datetime) -> bool:
        return self.registered_at is not None and (self.ends_at is None or moment < self.ends_at)


class ContactRole(StrEnum):
    DATA = "data"
    EMERGENCY = "emergency"
    COMMERCIAL = "commercial"


class Contact(Versioned, table=True):
    __tablename__ = "contacts"
    PREFIX = "contact"

    provider_id: int = link("organisations", index=False)
    registration_id: int = link("registrations")
    role: ContactRole = choice(ContactRole)
    name: str
    email: str
    phone: str
