"""Availability declarations and physical notifications."""

from typing import Annotated

import strawberry

from portal.resolvers.base.filters import Day, ForUnit, of_unit
from portal.resolvers.base.mutations import mutate, mutate_with_document
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.receipts import DocumentPayload, ReceiptPayload
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Since,
    Until,
    WithSuperseded,
    between,
    current,
    root_page,
)
from portal.schema.power.account import IntervalPower
from portal.schema.power.declarations import (
    Declaration,
    DeclarationsSubmitInput,
    DeclarationTableSubmitInput,
    IntervalAvailability,
    Notification,
    NotificationDocumentSubmitInput,
    NotificationsSubmitInput,
    NotificationTableSubmitInput,
)
from portal.services.power import availability, declaration_files, declarations, statements


@output
class DeclarationQueries:
    """What units can give and plan to."""

    @resolver
    async def availability(
        self,
        info: Info,
        unit_id: Annotated[strawberry.ID, argument("The unit or group.")],
        day: Day,
    ) -> list[IntervalAvailability]:
        """What counts for each interval of a day, the default declaration included."""
        return IntervalAvailability.each(await info.context.read(availability.day_of_unit, unit_id, day))

    @resolver
    async def unit_power(
        self,
        info: Info,
        unit_id: Annotated[strawberry.ID, argument("One of your units or groups.")],
        day: Day,
    ) -> list[IntervalPower]:
        """Provider: what a unit can give, has promised and has free, in each interval and direction."""
        return IntervalPower.each(await info.context.read(statements.power_of_unit, unit_id, day))

    @resolver
    async def declarations(
        self,
        info: Info,
        unit_id: ForUnit = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Declaration]:
        """Availability declarations."""
        filters = of_unit(unit_id) + between(since, until) + current(with_superseded)
        return await root_page(info, Declaration, first, after, *filters)

    @resolver
    async def notifications(
        self,
        info: Info,
        unit_id: ForUnit = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Notification]:
        """Physical notifications."""
        filters = of_unit(unit_id) + between(since, until) + current(with_superseded)
        return await root_page(info, Notification, first, after, *filters)


@output
class DeclarationMutations:
    """What units can give and plan to."""

    @resolver
    async def declarations_submit(self, info: Info, input: Input[DeclarationsSubmitInput]) -> ReceiptPayload:
        """Provider or its mandated balance responsible party: declares or changes availability."""
        return await mutate(info, declarations.submit_declarations, input, ReceiptPayload)

    @resolver
    async def declaration_table_submit(
        self, info: Info, input: Input[DeclarationTableSubmitInput]
    ) -> ReceiptPayload:
        """The same, from a table."""
        return await mutate(info, declaration_files.submit_declaration_table, input, ReceiptPayload)

    @resolver
    async def notifications_submit(
        self, info: Info, input: Input[NotificationsSubmitInput]
    ) -> ReceiptPayload:
        """Provider or its mandated balance responsible party: notifies or changes planned power."""
        return await mutate(info, declarations.submit_notifications, input, ReceiptPayload)

    @resolver
    async def notification_table_submit(
        self, info: Info, input: Input[NotificationTableSubmitInput]
    ) -> ReceiptPayload:
        """The same, from a table."""
        return await mutate(info, declaration_files.submit_notification_table, input, ReceiptPayload)

    @resolver
    async def notification_document_submit(
        self, info: Info, input: Input[NotificationDocumentSubmitInput]
    ) -> DocumentPayload:
        """The same, from a Schedule document."""
        return await mutate_with_document(info, declaration_files.submit_notification_document, input)
