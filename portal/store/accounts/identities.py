"""Users as an OpenID Connect issuer knows them."""

from datetime import datetime

from sqlmodel import Field

from portal.store.base.rows import Row, instant, link


class Identity(Row, table=True):
    __tablename__ = "identities"
    PREFIX = "identity"

    user_id: int = link("users")
    issuer: str
    subject: str = Field(index=True)
    linked_at: datetime = instant()
    unlinked_at: datetime | None = instant(default=None)
