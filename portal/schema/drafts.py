"""Stored drafts."""

from datetime import datetime

import strawberry

from portal.schema.comparison import EditionDiff
from portal.schema.context import Context, Info
from portal.schema.errors import Payload
from portal.schema.fields import computed, field, input_type, output, resolver
from portal.schema.inputs import Creation, FileInput
from portal.schema.parties import Party, User
from portal.schema.records import USUAL_PAGE, After, Connection, First, Record, page, view_of
from portal.schema.rules import Edition
from portal.services.listing import Listing
from portal.store import drafts as stored
from portal.store import parties


async def _owner(row: stored.Draft | stored.DraftVersion, context: Context) -> Party:
    return Party.of(await context.public.party(row.organisation_id))


@output
class DraftVersion(Record[stored.DraftVersion]):
    """A draft as it was saved once. Its id serves wherever an edition's id does."""

    number: int = field("Counted from 1 within its draft.")
    text: str = field("Its YAML, as it was saved.")
    example_count: int = field("How many examples of its own were run. All of them held.")
    saved_at: datetime = field("When it was saved.")
    published_at: datetime | None = field("Null while only its organisation can see it.")
    organisation: Party = computed(_owner, "Whose it is.")

    @resolver
    async def draft(self, info: Info) -> "Draft":
        """The draft that it is a version of."""
        return view_of(await info.context.public.row(stored.Draft, self.source.draft_id))  # type: ignore[no-any-return]

    @resolver
    async def author(self, info: Info) -> User | None:
        """Who saved it, if you may see that user."""
        return User.maybe(await info.context.public.row(parties.User, self.source.author_id))

    @resolver
    async def edition(self, info: Info) -> Edition:
        """The complete set of rules that it makes."""
        return Edition.of(await info.context.edition(self.source.public_id))

    @resolver
    async def diff(self, info: Info) -> EditionDiff | None:
        """What it changes in the edition that it amends. Null if the rule files no longer have that one."""
        before = await info.context.maybe_edition(self.source.amends)
        after = await info.context.edition(self.source.public_id)
        return EditionDiff.between(before, after) if before else None


@output
class Draft(Record[stored.Draft]):
    """A proposed change of the rules. Outside its organisation, only its published versions show."""

    created_at: datetime = field("When its first version was saved.")
    published_at: datetime | None = field("When a version of it was first published.")
    organisation: Party = computed(_owner, "Whose it is.")

    @resolver
    async def versions(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[DraftVersion]:
        """Its versions."""
        listing = Listing(stored.DraftVersion, parent="draft_id")
        return await page(info.context.public, listing, self.source.id, first, after)

    @resolver
    async def latest(self, info: Info) -> DraftVersion:
        """The newest version that you may see."""
        return view_of(await info.context.public.row(stored.DraftVersion, self.source.id, "draft_id"))  # type: ignore[no-any-return]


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
class DraftVersionPayload(Payload):
    """The version, or why it was refused."""

    version: DraftVersion | None = field("Null if refused.")
