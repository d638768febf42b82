"""Stored drafts."""

from datetime import datetime

import strawberry

from portal.schema.accounts.parties import Party, User, party
from portal.schema.base.context import Info
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import field, input_type, output, resolver
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.records import Connection, Record, backlink, children, link
from portal.schema.review.comparison import EditionDiff
from portal.schema.review.rules import Edition, predecessor_of
from portal.store.accounts import parties
from portal.store.review import drafts as stored


@output
class DraftVersion(Record[stored.DraftVersion]):
    """A draft as it was saved once. Its id serves wherever an edition's id does."""

    number: int = field("Counted from 1 within its draft.")
    text: str = field("Its YAML, as it was saved.")
    example_count: int = field("How many examples of its own were run. All of them held.")
    saved_at: datetime = field("When it was saved.")
    published_at: datetime | None = field("Null while only its organisation can see it.")
    organisation: Party = party("organisation_id", "Whose it is.")
    draft: "Draft" = link(stored.Draft, "draft_id", "The draft that it is a version of.")
    author: User | None = link(parties.User, "author_id", "Who saved it, if you may see that user.")

    @resolver
    async def edition(self, info: Info) -> Edition:
        """The complete set of rules that it makes."""
        return Edition.of(await info.context.edition(self.source.public_id))

    @resolver
    async def diff(self, info: Info) -> EditionDiff | None:
        """What it changes in the edition that it amends. Null if the rule files no longer have that one."""
        after = await info.context.edition(self.source.public_id)
        before = await predecessor_of(info, after)
        return EditionDiff.between(before, after) if before else None


@output
class Draft(Record[stored.Draft]):
    """A proposed change of the rules. Outside its organisation, only its published versions show."""

    created_at: datetime = field("When its first version was saved.")
    published_at: datetime | None = field("When a version of it was first published.")
    organisation: Party = party("organisation_id", "Whose it is.")
    versions: Connection[DraftVersion] = children(stored.DraftVersion, "draft_id", "Its versions.")
    latest: DraftVersion = backlink(stored.DraftVersion, "draft_id", "The newest version that you may see.")


@input_type
class DraftSaveInput(Creation):
    """A draft's whole text, uploaded or edited."""

    file: FileInput = field("The YAML.")
    draft_id: strawberry.ID | None = field(
        "A draft of your organisation, to add a version to. Without it, a new draft starts.", default=None
    )


@input_type
class DraftPublishInput:
    """A publication."""

    version_id: strawberry.ID = field("A version of a draft of your organisation.")


@output
class DraftVersionPayload(FilePayload):
    """The version, or why it was refused."""

    version: DraftVersion | None = field("Null if refused.")
