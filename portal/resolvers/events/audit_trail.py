"""Searching and verifying the audit trail."""

import asyncio
import json
from datetime import datetime
from typing import Annotated, Any

import strawberry
from sqlalchemy import String, cast

from portal.resolvers.base.filters import of_party
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    NewestFirst,
    between,
    root_page,
    where,
)
from portal.schema.events.audit_trail import Event, Verification
from portal.services.base.access import signed_in
from portal.services.base.listing import Filter
from portal.services.events.verification import verify
from portal.store.accounts.parties import User


@output
class EventQueries:
    """What has happened."""

    @resolver
    async def events(
        self,
        info: Info,
        subject: Annotated[str | None, argument("Only what happened to the object with this id.")] = None,
        kind: Annotated[
            str | None, argument("Only this kind, such as key.revoked, or family, such as key.")
        ] = None,
        user_id: Annotated[strawberry.ID | None, argument("Only what this user did.")] = None,
        concerning_id: Annotated[
            strawberry.ID | None, argument("Only what concerns this organisation.")
        ] = None,
        since: Annotated[datetime | None, argument("Only from this moment on.")] = None,
        until: Annotated[datetime | None, argument("Only before this moment.")] = None,
        text: Annotated[str | None, argument("Only those with this text in their details.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
        newest_first: NewestFirst = False,
    ) -> Connection[Event]:
        """The audit trail: what concerns you or, for administrators and the regulator, all of it."""
        filters = [
            *where(subject=subject),
            *of_party("organisation_id", concerning_id),
            *between(since, until, "at"),
        ]
        if kind is not None:
            filters.append(Filter("kind", _is_of_kind, kind))
        if text is not None:
            filters.append(Filter("details", _mentions, text))
        if user_id is not None:
            # Or a search would tell who did something where the event itself does not.
            user = await info.context.row(User, User.number_in(user_id))
            filters += where(user_id=user.id if user else 0)
        return await root_page(info, Event, first, after, *filters, newest_first=newest_first)

    @resolver
    async def verification(
        self,
        info: Info,
        head: Annotated[str | None, argument("One that an earlier verification gave.")] = None,
    ) -> Verification:
        """Administrator or regulator: what `portal verify` does. It reads the whole history."""
        caller = signed_in(info.context.caller)
        return Verification.of(await asyncio.to_thread(verify, info.context.portal.database, caller, head))


def _is_of_kind(column: Any, kind: str) -> Any:
    return (column == kind) | column.startswith(f"{kind}.", autoescape=True)


def _mentions(column: Any, text: str) -> Any:
    as_stored = json.dumps(text)[1:-1]
    return cast(column, String).icontains(as_stored, autoescape=True)
