"""Every edition that has decided something, so that it can explain that after the rule files change."""

from sqlmodel import Field

from portal.store.base.rows import Base


class StoredEdition(Base, table=True):
    __tablename__ = "editions"

    hash: str = Field(primary_key=True)
    content: str
