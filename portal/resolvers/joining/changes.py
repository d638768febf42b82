"""Changes of members, and moves between providers."""

from typing import Annotated

from portal.resolvers.base.filters import ForUnit, of_unit
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, root_page, where
from portal.schema.joining.changes import (
    GroupChangeProposeInput,
    GroupChangeTableProposeInput,
    UnitChange,
    UnitChangeApproveInput,
    UnitChangePayload,
    UnitChangeRefuseInput,
    UnitMoveAcceptInput,
    UnitMoveProposeInput,
)
from portal.services.joining import changes, membership, moves
from portal.store.joining.changes import UnitChangeStatus


@output
class UnitChangeQueries:
    """Changes to units."""

    @resolver
    async def unit_changes(
        self,
        info: Info,
        unit_id: ForUnit = None,
        status: Annotated[UnitChangeStatus | None, argument("Only those that stand so.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[UnitChange]:
        """Changes of members, and moves between providers."""
        return await root_page(info, UnitChange, first, after, *of_unit(unit_id), *where(status=status))


@output
class UnitChangeMutations:
    """Changes to units."""

    @resolver
    async def group_change_propose(
        self, info: Info, input: Input[GroupChangeProposeInput]
    ) -> UnitChangePayload:
        """Provider: asks to add and remove members from a day. The group trades on meanwhile."""
        return await mutate(info, membership.propose_members, input, UnitChangePayload)

    @resolver
    async def group_change_table_propose(
        self, info: Info, input: Input[GroupChangeTableProposeInput]
    ) -> UnitChangePayload:
        """Provider: asks to add and remove the members in a table."""
        return await mutate(info, membership.propose_members_in_table, input, UnitChangePayload)

    @resolver
    async def unit_move_propose(self, info: Info, input: Input[UnitMoveProposeInput]) -> UnitChangePayload:
        """Provider: offers to hand a unit to another provider from a day."""
        return await mutate(info, moves.propose_move, input, UnitChangePayload)

    @resolver
    async def unit_move_accept(self, info: Info, input: Input[UnitMoveAcceptInput]) -> UnitChangePayload:
        """Provider: agrees to take a unit over."""
        return await mutate(info, moves.accept_move, input, UnitChangePayload)

    @resolver
    async def unit_change_approve(
        self, info: Info, input: Input[UnitChangeApproveInput]
    ) -> UnitChangePayload:
        """TSO: approves a change of members or a move. Bids that no longer fit become void."""
        return await mutate(info, changes.approve_change, input, UnitChangePayload)

    @resolver
    async def unit_change_refuse(self, info: Info, input: Input[UnitChangeRefuseInput]) -> UnitChangePayload:
        """TSO or either provider: refuses or withdraws a change."""
        return await mutate(info, changes.refuse_change, input, UnitChangePayload)
