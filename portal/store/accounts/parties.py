"""Organisations, their users, and the users' keys."""

from datetime import datetime

from sqlmodel import Field

from portal.market.base.terms import Role
from portal.store.base.rows import Row, choices, instant, link


class Organisation(Row, table=True):
    __tablename__ = "organisations"
    PREFIX = "org"

    name: str
    roles: tuple[Role, ...] = choices(Role)
    eic: str | None = Field(unique=True)
    cui: str = Field(unique=True)
    iban: str | None
    reverse_charged: bool = False
    """Whether it accounts for the VAT on invoices that it receives."""
    created_at: datetime = instant()


class User(Row, table=True):
    __tablename__ = "users"
    PREFIX = "user"

    organisation_id: int | None = link("organisations")
    name: str
    email: str = Field(unique=True)
    roles: tuple[Role, ...] = choices(Role)
    read_only: bool
    created_at: datetime = instant()
    deactivated_at: datetime | None = instant(default=None)


class ApiKey(Row, table=True):
    __tablename__ = "api_keys"
    PREFIX = "key"

    user_id: int = link("users")
    name: str
    digest: str = Field(unique=True)
    hint: str
    created_at: datetime = instant()
    expires_at: datetime = instant()
    revoked_at: datetime | None = instant(default=None)
