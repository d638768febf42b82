"""Settlements, notes and sheets."""

from typing import Annotated

from portal.core.intervals import Month
from portal.market.base.terms import NoteKind
from portal.market.settlement.notes import NoteSubject
from portal.resolvers.base.filters import ForMonth, ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    NewestFirst,
    WithSuperseded,
    by_id,
    current,
    root_page,
    where,
)
from portal.schema.billing.ledger import Sheet
from portal.schema.settlement.notes import Note, NoteLine
from portal.schema.settlement.runs import MonthSettleInput, NoteDeadline, Settlement, SettlementPayload
from portal.services.settlement import note_deadlines, runs


@output
class SettlementQueries:
    """The money."""

    @resolver
    async def settlement(self, info: Info, id: Id) -> Settlement | None:
        """One run of a month's settlement, with its progress."""
        return await by_id(info, Settlement, id)

    @resolver
    async def note_deadlines(
        self, info: Info, month: Annotated[Month, argument("The delivery month.")]
    ) -> list[NoteDeadline]:
        """The terms that are running, or have run, for the month's notes to providers."""
        return NoteDeadline.each(await info.context.read(note_deadlines.listed, month))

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
        subject: Annotated[NoteSubject | None, argument("Only notes that settle this.")] = None,
        kind: Annotated[NoteKind | None, argument("Only notes of this kind.")] = None,
        with_superseded: WithSuperseded = False,
        newest_first: NewestFirst = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Note]:
        """Monthly notes."""
        filters = where(month=month, subject=subject, kind=kind) + of_party("party_id", party_id)
        filters += current(with_superseded)
        return await root_page(info, Note, first, after, *filters, newest_first=newest_first)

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
    async def settlement_start(self, info: Info, input: Input[MonthSettleInput]) -> SettlementPayload:
        """Any operator: queues a job that issues or corrects a month's notes."""
        return await mutate(info, runs.start_settlement, input, SettlementPayload)

    @resolver
    async def month_settle(self, info: Info, input: Input[MonthSettleInput]) -> SettlementPayload:
        """The same run within this request, which answers when the notes are issued. The market goes on."""
        return await mutate(info, runs.settle_month, input, SettlementPayload)
