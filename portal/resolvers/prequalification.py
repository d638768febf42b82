"""Units, applications and the register."""

from typing import Annotated

from portal.resolvers.mutations import mutate
from portal.schema.context import Info
from portal.schema.fields import argument, output, resolver
from portal.schema.inputs import Input
from portal.schema.prequalification import (
    Application,
    ApplicationPayload,
    ApplicationQualifyInput,
    ApplicationRejectInput,
    ApplicationSubmitInput,
)
from portal.schema.records import USUAL_PAGE, After, Connection, First, Id, by_id, root_page, where
from portal.schema.registration import ProviderRegisterInput, Registration, RegistrationPayload
from portal.schema.units import Unit
from portal.services import prequalification, registration
from portal.store.prequalification import ApplicationStatus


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
        return await root_page(info, Application, first, after, *where(status=status))

    @resolver
    async def registrations(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Registration]:
        """The register of providers. A balance responsible party sees those that it answers for."""
        return await root_page(info, Registration, first, after)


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
        """TSO: qualifies the unit, from today."""
        return await mutate(info, prequalification.qualify, input, ApplicationPayload)

    @resolver
    async def application_reject(
        self, info: Info, input: Input[ApplicationRejectInput]
    ) -> ApplicationPayload:
        """TSO: rejects an application."""
        return await mutate(info, prequalification.reject, input, ApplicationPayload)

    @resolver
    async def provider_register(self, info: Info, input: Input[ProviderRegisterInput]) -> RegistrationPayload:
        """TSO: registers a provider, and opens its settlement sheets."""
        return await mutate(info, registration.register_provider, input, RegistrationPayload)
