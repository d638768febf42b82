"""Stored drafts. Published ones need no key."""

from portal.resolvers.base.mutations import answer_with, keyed, mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    NewestFirst,
    public_by_id,
    public_page,
)
from portal.schema.review.drafts import (
    Draft,
    DraftPublishInput,
    DraftSaveInput,
    DraftVersion,
    DraftVersionPayload,
)
from portal.services.base.access import authorise, signed_in
from portal.services.review import drafts
from portal.store.base.rows import Row


@output
class DraftQueries:
    """Drafts."""

    @resolver
    async def drafts(
        self, info: Info, newest_first: NewestFirst = False, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Draft]:
        """Published drafts, and those of your organisation."""
        return await public_page(info, Draft, first, after, newest_first=newest_first)

    @resolver
    async def draft(self, info: Info, id: Id) -> Draft | None:
        """One draft."""
        return await public_by_id(info, Draft, id)

    @resolver
    async def draft_version(self, info: Info, id: Id) -> DraftVersion | None:
        """One version of a draft."""
        return await public_by_id(info, DraftVersion, id)


@output
class DraftMutations:
    """Drafts."""

    @resolver
    async def draft_save(self, info: Info, input: Input[DraftSaveInput]) -> DraftVersionPayload:
        """Any organisation: runs a draft's examples and keeps it as a new version. Mistakes have lines."""
        context = info.context

        async def save() -> Row:
            authorise(signed_in(context.caller), drafts.save_draft.action)
            checked = await context.read(drafts.check_draft, input.file.file())
            arguments = {"checked": checked, "draft_id": input.draft_id}
            return await context.run(drafts.save_draft, arguments, keyed(info, input))

        return await answer_with(DraftVersionPayload, save())

    @resolver
    async def draft_publish(self, info: Info, input: Input[DraftPublishInput]) -> DraftVersionPayload:
        """Its organisation: makes one version public, for good. It governs nothing by that."""
        return await mutate(info, drafts.publish_draft, input, DraftVersionPayload)
