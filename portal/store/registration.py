"""The register of the balancing market."""

from datetime import datetime

from sqlmodel import Field

from portal.store.rows import Row, instant, link


class Registration(Row, table=True):
    __tablename__ = "registrations"
    PREFIX = "registration"

    provider_id: int = link("organisations", index=False, unique=True)
    balance_party_id: int = link("organisations")
    market_code: str = Field(unique=True)
    registered_at: datetime = instant()
