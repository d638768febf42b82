"""Organisations, users and keys."""

from typing import Annotated

from portal.market.base.terms import Role
from portal.resolvers.base.mutations import mutate
from portal.schema.accounts.parties import (
    ApiKeyCreateInput,
    ApiKeyPayload,
    ApiKeyRevokeInput,
    Organisation,
    OrganisationCreateInput,
    OrganisationPayload,
    OrganisationUpdateInput,
    Party,
    User,
    UserCreateInput,
    UserDeactivateInput,
    UserPayload,
)
from portal.schema.accounts.tax_details import TaxDetailsSetInput
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, Id, by_id, root_page
from portal.services.accounts import keys, parties, tax_details
from portal.store.accounts import parties as stored


@output
class PartyQueries:
    """Who is in the market."""

    @resolver
    async def viewer(self, info: Info) -> User:
        """The user whose key this is."""
        return User.of(await info.context.read(lambda call: call.get(stored.User, call.user_id)))

    @resolver
    async def parties(
        self, info: Info, role: Annotated[Role | None, argument("Only those with this role.")] = None
    ) -> list[Party]:
        """The market's directory, which every signed-in user can read."""
        everyone = await info.context.read(parties.directory)
        return Party.each(party for party in everyone if role in (None, *party.roles))

    @resolver
    async def organisation(self, info: Info, id: Id) -> Organisation | None:
        """One organisation."""
        return await by_id(info, Organisation, id)

    @resolver
    async def organisations(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Organisation]:
        """Your own or, for the market's operators, all."""
        return await root_page(info, Organisation, first, after)

    @resolver
    async def users(self, info: Info, first: First = USUAL_PAGE, after: After = None) -> Connection[User]:
        """Your colleagues or, for administrators and the regulator, everyone."""
        return await root_page(info, User, first, after)


@output
class PartyMutations:
    """Who is in the market."""

    @resolver
    async def organisation_create(
        self, info: Info, input: Input[OrganisationCreateInput]
    ) -> OrganisationPayload:
        """Administrator: enters an organisation."""
        return await mutate(info, parties.create_organisation, input, OrganisationPayload)

    @resolver
    async def organisation_update(
        self, info: Info, input: Input[OrganisationUpdateInput]
    ) -> OrganisationPayload:
        """Administrator: changes an organisation's name or bank account."""
        return await mutate(info, parties.update_organisation, input, OrganisationPayload)

    @resolver
    async def tax_details_set(self, info: Info, input: Input[TaxDetailsSetInput]) -> OrganisationPayload:
        """An organisation or an administrator: states the address and VAT id that e-Factura needs."""
        return await mutate(info, tax_details.set_tax_details, input, OrganisationPayload)

    @resolver
    async def user_create(self, info: Info, input: Input[UserCreateInput]) -> UserPayload:
        """Administrator: enters a user."""
        return await mutate(info, parties.create_user, input, UserPayload)

    @resolver
    async def user_deactivate(self, info: Info, input: Input[UserDeactivateInput]) -> UserPayload:
        """Administrator: stops all of a user's keys, for good."""
        return await mutate(info, parties.deactivate_user, input, UserPayload)

    @resolver
    async def api_key_create(self, info: Info, input: Input[ApiKeyCreateInput]) -> ApiKeyPayload:
        """Makes a key for yourself or, as an administrator, for anyone."""
        secret = keys.new_secret()
        payload = await mutate(info, keys.create_key, input, ApiKeyPayload, secret=secret)
        if payload.api_key and payload.api_key.source.digest == keys.digest_of(secret):
            payload.secret = secret.get_secret_value()
        return payload

    @resolver
    async def api_key_revoke(self, info: Info, input: Input[ApiKeyRevokeInput]) -> ApiKeyPayload:
        """Stops one of your keys or, as an administrator, anyone's."""
        return await mutate(info, keys.revoke_key, input, ApiKeyPayload)
