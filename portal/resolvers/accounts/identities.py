"""Sign-in by OpenID Connect."""

from portal.resolvers.base.mutations import mutate
from portal.schema.accounts.identities import (
    Identity,
    IdentityLinkInput,
    IdentityPayload,
    IdentityUnlinkInput,
)
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, root_page
from portal.services.accounts import identities


@output
class IdentityQueries:
    """Whose tokens are taken."""

    @resolver
    async def identities(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Identity]:
        """The OpenID Connect subjects that are linked to you or, for an administrator, to anyone."""
        return await root_page(info, Identity, first, after)


@output
class IdentityMutations:
    """Whose tokens are taken."""

    @resolver
    async def identity_link(self, info: Info, input: Input[IdentityLinkInput]) -> IdentityPayload:
        """Administrator: lets a subject's tokens act as a user."""
        issuer = info.context.portal.settings.oidc_issuer
        return await mutate(info, identities.link_identity, input, IdentityPayload, issuer=issuer)

    @resolver
    async def identity_unlink(self, info: Info, input: Input[IdentityUnlinkInput]) -> IdentityPayload:
        """Administrator: stops a subject's tokens at once."""
        return await mutate(info, identities.unlink_identity, input, IdentityPayload)
