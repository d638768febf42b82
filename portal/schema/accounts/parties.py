"""Organisations, users and keys."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any

import strawberry

from portal.market.base.terms import Role
from portal.schema.accounts.tax_details import TaxDetails
from portal.schema.base.context import Context
from portal.schema.base.errors import Payload
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.records import Connection, Record, backlink, children, link
from portal.services.accounts import parties as services
from portal.store.accounts import parties as stored
from portal.store.accounts import tax_details
from portal.store.base.rows import Row
from portal.store.joining import registration

if TYPE_CHECKING:
    from portal.schema.joining.registration import Registration


@output
class Party(View[services.Party]):
    """An organisation as everyone in the market knows it."""

    id: strawberry.ID = computed(
        lambda party, _: stored.Organisation.public_id_of(party.id), "The organisation's id."
    )
    name: str = field("Its legal name.")
    eic: str | None = field("Its energy identification code.")
    roles: list[Role] = field("What it is in the market.")


def party(column: str, description: str) -> Any:
    async def load(row: Row, context: Context) -> Party | None:
        number = getattr(row, column)
        return None if number is None else Party.of(await context.party(number))

    return computed(load, description)


@output
class Organisation(Record[stored.Organisation]):
    """An organisation, with the details that only it and the market's operators see."""

    name: str = field("Its legal name.")
    roles: list[Role] = field("What it is in the market.")
    eic: str | None = field("Its energy identification code.")
    cui: str = field("Its Romanian tax number, without the RO prefix.")
    iban: str | None = field("Its bank account.")
    tax_details: TaxDetails | None = backlink(
        tax_details.TaxDetails, "organisation_id", "Its address and VAT id, once it has stated them."
    )
    reverse_charged: bool = field("Whether it accounts for the VAT on the invoices that it receives.")
    created_at: datetime = field("When it was entered.")
    users: Connection[User] = children(stored.User, "organisation_id", "Its users.")
    registration: Annotated[Registration, strawberry.lazy("portal.schema.joining.registration")] | None = (
        backlink(registration.Registration, "provider_id", "Its entry in the register of providers.")
    )


@output
class User(Record[stored.User]):
    """A person or program that acts for an organisation, or an administrator."""

    name: str = field("The user's name.")
    email: str = field("The user's e-mail address.")
    roles: list[Role] = field("What the user may do.")
    read_only: bool = field("Whether the user can only read.")
    created_at: datetime = field("When the user was entered.")
    deactivated_at: datetime | None = field("When all the user's keys stopped working.")
    organisation: Organisation | None = link(
        stored.Organisation, "organisation_id", "Null for an administrator."
    )
    api_keys: Connection[ApiKey] = children(
        stored.ApiKey, "user_id", "Shown to the user and to administrators."
    )


@output
class ApiKey(Record[stored.ApiKey]):
    """A key. The secret itself is not stored."""

    name: str = field("What it is for.")
    hint: str = field("The last characters of the secret.")
    created_at: datetime = field("When it was made.")
    expires_at: datetime = field("When it stops working.")
    revoked_at: datetime | None = field("When it was revoked.")
    user: User = link(stored.User, "user_id", "Whose it is.")


@input_type
class OrganisationCreateInput(Creation):
    """A new organisation."""

    name: str = field("Its legal name.")
    roles: list[Role] = field("What it is in the market.")
    cui: str = field("Its Romanian tax number, with or without RO.")
    eic: str | None = field("Its energy identification code. Only the regulator needs none.", default=None)
    iban: str | None = field("Its bank account. A provider needs one to be registered.", default=None)


@input_type
class OrganisationUpdateInput:
    """What is left out stays as it is."""

    organisation_id: strawberry.ID = field("The organisation.")
    name: str | None = field("Its new name.", default=None)
    iban: str | None = field("Its new bank account.", default=None)


@input_type
class UserCreateInput(Creation):
    """A new user."""

    name: str = field("The user's name.")
    email: str = field("An address that no other user has.")
    organisation_id: strawberry.ID | None = field("Left out only for an administrator.", default=None)
    roles: list[Role] | None = field("By default, all the organisation's roles.", default=None)
    read_only: bool = field("Whether the user can only read.", default=False)


@input_type
class UserDeactivateInput:
    """A user who has left."""

    user_id: strawberry.ID = field("The user.")


@input_type
class ApiKeyCreateInput(Creation):
    """A new key."""

    name: str = field("What it is for.")
    user_id: strawberry.ID | None = field("By default, yourself.", default=None)
    expires_at: datetime | None = field("By default in a year; at most in two.", default=None)


@input_type
class ApiKeyRevokeInput:
    """A key that must stop working."""

    api_key_id: strawberry.ID = field("The key.")


@output
class OrganisationPayload(Payload):
    """The organisation, or why it was refused."""

    organisation: Organisation | None = field("Null if refused.")


@output
class UserPayload(Payload):
    """The user, or why it was refused."""

    user: User | None = field("Null if refused.")


@output
class ApiKeyPayload(Payload):
    """The key, or why it was refused."""

    api_key: ApiKey | None = field("Null if refused.")
    secret: str | None = field(
        "Shown this once, when the key is made. A repeated request does not get it.", default=None
    )
