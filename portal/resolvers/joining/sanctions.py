"""Failures, reductions and retirements."""

from portal.resolvers.base.filters import ForUnit, of_unit
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, root_page
from portal.schema.joining.prequalification import ApplicationPayload
from portal.schema.joining.sanctions import (
    Failure,
    FailureExplainInput,
    FailurePayload,
    FailureRecordInput,
    MemberLimitSetInput,
    QualificationRecheckInput,
    QualificationReduceInput,
    UnitPayload,
    UnitReinstateInput,
    UnitRetireInput,
    UnitSuspendInput,
)
from portal.services.joining import limits, oversight, sanctions


@output
class SanctionQueries:
    """Failures."""

    @resolver
    async def failures(
        self, info: Info, unit_id: ForUnit = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Failure]:
        """Occasions on which a unit did not meet its product's technical terms."""
        return await root_page(info, Failure, first, after, *of_unit(unit_id))


@output
class SanctionMutations:
    """Failures."""

    @resolver
    async def failure_record(self, info: Info, input: Input[FailureRecordInput]) -> FailurePayload:
        """TSO: records a failure."""
        return await mutate(info, sanctions.record_failure, input, FailurePayload)

    @resolver
    async def failure_explain(self, info: Info, input: Input[FailureExplainInput]) -> FailurePayload:
        """Provider: gives its reasons."""
        return await mutate(info, sanctions.explain_failure, input, FailurePayload)

    @resolver
    async def qualification_reduce(self, info: Info, input: Input[QualificationReduceInput]) -> UnitPayload:
        """TSO: reduces or withdraws a qualification after failures. Bids that no longer fit become void."""
        return await mutate(info, sanctions.reduce_qualification, input, UnitPayload)

    @resolver
    async def unit_retire(self, info: Info, input: Input[UnitRetireInput]) -> UnitPayload:
        """Provider: takes a unit out of the market, which frees its assets for another."""
        return await mutate(info, sanctions.retire_unit, input, UnitPayload)

    @resolver
    async def qualification_recheck(
        self, info: Info, input: Input[QualificationRecheckInput]
    ) -> ApplicationPayload:
        """TSO: records a new check of a qualified unit."""
        return await mutate(info, oversight.recheck, input, ApplicationPayload)

    @resolver
    async def member_limit_set(self, info: Info, input: Input[MemberLimitSetInput]) -> UnitPayload:
        """TSO: limits or excludes a member of a group. Bids that no longer fit become void."""
        return await mutate(info, limits.limit_member, input, UnitPayload)

    @resolver
    async def unit_suspend(self, info: Info, input: Input[UnitSuspendInput]) -> UnitPayload:
        """TSO: suspends a unit, which keeps its qualification. Its bids for those days become void."""
        return await mutate(info, limits.suspend_unit, input, UnitPayload)

    @resolver
    async def unit_reinstate(self, info: Info, input: Input[UnitReinstateInput]) -> UnitPayload:
        """TSO: ends a suspension."""
        return await mutate(info, limits.reinstate_unit, input, UnitPayload)
