"""Settlements, notes and sheets."""

from portal.resolvers.filters import ForMonth, ForParty, of_party
from portal.resolvers.mutations import mutate
from portal.schema.context import Info
from portal.schema.fields import output, resolver
from portal.schema.inputs import Input
from portal.schema.ledger import Sheet
from portal.schema.notes import Note, NoteLine
from portal.schema.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    WithSuperseded,
    by_id,
    current,
    root_page,
    where,
)
from portal.schema.settlements import MonthSettleInput, Settlement, SettlementPayload
from portal.services import settlement


@output
class SettlementQueries:
    """The money."""

    @resolver
    async def settlements(
        self, info: Info, month: ForMonth = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Settlement]:
        """Runs of the monthly settlement."""
        return await root_page(info, Settlement, first, after, *where(month=month))

    @resolver
    async def note(self, info: Info, id: Id) -> Note | None:
        """One version of a note."""
        return await by_id(info, Note, id)

    @resolver
    async def notes(
        self,
        info: Info,
        month: ForMonth = None,
        party_id: ForParty = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Note]:
        """Monthly notes."""
        filters = where(month=month) + of_party("party_id", party_id) + current(with_superseded)
        return await root_page(info, Note, first, after, *filters)

    @resolver
    async def note_line(self, info: Info, id: Id) -> NoteLine | None:
        """One line of a note."""
        return await by_id(info, NoteLine, id)

    @resolver
    async def sheet(self, info: Info, id: Id) -> Sheet | None:
        """One settlement sheet."""
        return await by_id(info, Sheet, id)

    @resolver
    async def sheets(
        self, info: Info, holder_id: ForParty = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Sheet]:
        """Settlement sheets."""
        return await root_page(info, Sheet, first, after, *of_party("holder_id", holder_id))


@output
class SettlementMutations:
    """The money."""

    @resolver
    async def month_settle(self, info: Info, input: Input[MonthSettleInput]) -> SettlementPayload:
        """TSO or settlement operator: issues and posts the month's notes, or corrects those that change."""
        return await mutate(info, settlement.settle_month, input, SettlementPayload)
