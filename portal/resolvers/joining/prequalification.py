"""Units and applications."""

import operator
from datetime import datetime
from typing import Annotated

from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, Id, by_id, root_page, where
from portal.schema.joining.prequalification import (
    Application,
    ApplicationPayload,
    ApplicationQualifyInput,
    ApplicationRejectInput,
    ApplicationSubmitInput,
    ApplicationWithdrawInput,
)
from portal.schema.joining.units import Unit
from portal.services.base.listing import Filter
from portal.services.joining import prequalification
from portal.store.joining.prequalification import ApplicationStatus


@output
class PrequalificationQueries:
    """Units and their standing."""

    @resolver
    async def unit(self, info: Info, id: Id) -> Unit | None:
        """One unit or group."""
        return await by_id(info, Unit, id)

    @resolver
    async def units(self, info: Info, first: First = USUAL_PAGE, after: After = None) -> Connection[Unit]:
        """Units and groups."""
        return await root_page(info, Unit, first, after)

    @resolver
    async def application(self, info: Info, id: Id) -> Application | None:
        """One application."""
        return await by_id(info, Application, id)

    @resolver
    async def applications(
        self,
        info: Info,
        status: Annotated[ApplicationStatus | None, argument("Only those that stand here.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Application]:
        """Applications for prequalification."""
        return await root_page(info, Application, first, after, *_standing_at(status, info.context.now))


@output
class PrequalificationMutations:
    """Units and their standing."""

    @resolver
    async def application_submit(
        self, info: Info, input: Input[ApplicationSubmitInput]
    ) -> ApplicationPayload:
        """Provider: applies with a unit or group. It is refused at once if it breaks a rule."""
        return await mutate(info, prequalification.submit_application, input, ApplicationPayload)

    @resolver
    async def application_qualify(
        self, info: Info, input: Input[ApplicationQualifyInput]
    ) -> ApplicationPayload:
        """TSO: qualifies the unit."""
        return await mutate(info, prequalification.qualify, input, ApplicationPayload)

    @resolver
    async def application_reject(
        self, info: Info, input: Input[ApplicationRejectInput]
    ) -> ApplicationPayload:
        """TSO: rejects an application."""
        return await mutate(info, prequalification.reject, input, ApplicationPayload)

    @resolver
    async def application_withdraw(
        self, info: Info, input: Input[ApplicationWithdrawInput]
    ) -> ApplicationPayload:
        """Provider: withdraws its application."""
        return await mutate(info, prequalification.withdraw, input, ApplicationPayload)


def _standing_at(status: ApplicationStatus | None, now: datetime) -> list[Filter]:
    if status is ApplicationStatus.DEEMED_WITHDRAWN:
        return [Filter("information_due_by", operator.le, now)]
    if status is ApplicationStatus.INFORMATION_REQUESTED:
        return [Filter("information_due_by", operator.gt, now)]
    return where(status=status)
