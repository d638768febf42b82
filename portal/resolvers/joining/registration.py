"""The register, and balance responsibility."""

from typing import Annotated

from portal.resolvers.base.filters import ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, root_page, where
from portal.schema.joining.registration import (
    ContactsUpdateInput,
    ConventionSignInput,
    ProviderRegisterInput,
    Registration,
    RegistrationApplyInput,
    RegistrationCancelInput,
    RegistrationPayload,
    RegistrationRefuseInput,
    RegistrationWithdrawInput,
)
from portal.schema.joining.responsibility import (
    BalanceAssignment,
    BalanceAssignmentAgreeInput,
    BalanceAssignmentPayload,
    BalanceAssignmentProposeInput,
    BalanceAssignmentRefuseInput,
)
from portal.services.joining import deregistration, registration, responsibility
from portal.store.joining.registration import RegistrationStatus


@output
class RegistrationQueries:
    """The register."""

    @resolver
    async def registrations(
        self,
        info: Info,
        status: Annotated[RegistrationStatus | None, argument("Only those that stand here.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Registration]:
        """The register of providers."""
        return await root_page(info, Registration, first, after, *where(status=status))

    @resolver
    async def balance_assignments(
        self, info: Info, provider_id: ForParty = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[BalanceAssignment]:
        """Who answers for whose balance. A balance responsible party sees those that name it."""
        return await root_page(info, BalanceAssignment, first, after, *of_party("provider_id", provider_id))


@output
class RegistrationMutations:
    """The register."""

    @resolver
    async def registration_apply(
        self, info: Info, input: Input[RegistrationApplyInput]
    ) -> RegistrationPayload:
        """Provider: applies to be registered."""
        return await mutate(info, registration.apply, input, RegistrationPayload)

    @resolver
    async def contacts_update(self, info: Info, input: Input[ContactsUpdateInput]) -> RegistrationPayload:
        """Provider: replaces its contacts."""
        return await mutate(info, registration.update_contacts, input, RegistrationPayload)

    @resolver
    async def convention_sign(self, info: Info, input: Input[ConventionSignInput]) -> RegistrationPayload:
        """Provider: hands in the signed convention of participation."""
        return await mutate(info, registration.sign_convention, input, RegistrationPayload)

    @resolver
    async def provider_register(self, info: Info, input: Input[ProviderRegisterInput]) -> RegistrationPayload:
        """TSO: registers a provider, approves its balance responsibility, and opens its settlement sheets."""
        return await mutate(info, registration.register_provider, input, RegistrationPayload)

    @resolver
    async def registration_reject(
        self, info: Info, input: Input[RegistrationRefuseInput]
    ) -> RegistrationPayload:
        """TSO: rejects an application for registration."""
        return await mutate(info, registration.reject, input, RegistrationPayload)

    @resolver
    async def registration_withdraw(
        self, info: Info, input: Input[RegistrationWithdrawInput]
    ) -> RegistrationPayload:
        """Provider: gives notice."""
        return await mutate(info, deregistration.withdraw, input, RegistrationPayload)

    @resolver
    async def registration_revoke(
        self, info: Info, input: Input[RegistrationRefuseInput]
    ) -> RegistrationPayload:
        """TSO: ends a registration at once. Its standing bids become void."""
        return await mutate(info, deregistration.revoke, input, RegistrationPayload)

    @resolver
    async def registration_cancel(
        self, info: Info, input: Input[RegistrationCancelInput]
    ) -> RegistrationPayload:
        """TSO: closes the entry of a provider that has left and whose sheets are clear."""
        return await mutate(info, deregistration.cancel, input, RegistrationPayload)

    @resolver
    async def balance_assignment_propose(
        self, info: Info, input: Input[BalanceAssignmentProposeInput]
    ) -> BalanceAssignmentPayload:
        """Provider: proposes who answers for its balance from a later day."""
        return await mutate(info, responsibility.propose_assignment, input, BalanceAssignmentPayload)

    @resolver
    async def balance_assignment_accept(
        self, info: Info, input: Input[BalanceAssignmentAgreeInput]
    ) -> BalanceAssignmentPayload:
        """Balance responsible party: agrees to answer for a provider."""
        return await mutate(info, responsibility.accept_assignment, input, BalanceAssignmentPayload)

    @resolver
    async def balance_assignment_approve(
        self, info: Info, input: Input[BalanceAssignmentAgreeInput]
    ) -> BalanceAssignmentPayload:
        """TSO: approves an accepted assignment and its mandate, before its first day."""
        return await mutate(info, responsibility.approve_assignment, input, BalanceAssignmentPayload)

    @resolver
    async def balance_assignment_refuse(
        self, info: Info, input: Input[BalanceAssignmentRefuseInput]
    ) -> BalanceAssignmentPayload:
        """Balance responsible party or TSO: refuses an assignment."""
        return await mutate(info, responsibility.refuse_assignment, input, BalanceAssignmentPayload)
