"""Drafts of editions, with every version of each."""

from datetime import datetime

from sqlalchemy import UniqueConstraint

from portal.store.base.rows import Row, edition_link, instant, json, link


class Draft(Row, table=True):
    __tablename__ = "drafts"
    PREFIX = "draft"

    organisation_id: int = link("organisations")
    created_at: datetime = instant()
    published_at: datetime | None = instant(default=None)
    """When the first of its versions was published."""


class DraftVersion(Row, table=True):
    """Only ever changed by its publication. Its public id is also the id of the edition that it makes."""

    __tablename__ = "draft_versions"
    __table_args__ = (UniqueConstraint("draft_id", "number"),)
    PREFIX = "draft_version"

    draft_id: int = link("drafts", index=False)
    organisation_id: int = link("organisations")
    author_id: int = link("users", index=False)
    number: int
    text: str
    amends: str
    base: str
    """The edition of the rule files that it descends from, through whichever other drafts."""
    repealed: list[str] = json()
    """The rules that it and those drafts took out of its base."""
    example_count: int
    edition_hash: str = edition_link()
    saved_at: datetime = instant()
    published_at: datetime | None = instant(default=None)
