"""An application's dossier."""

from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.files import Download
from portal.schema.base.inputs import Input
from portal.schema.base.records import Id
from portal.schema.joining.dossiers import (
    ApplicationDocumentsAttachInput,
    DossierConfirmInput,
    InformationProvideInput,
    InformationRequestInput,
    TestReportInput,
    TestScheduleInput,
)
from portal.schema.joining.prequalification import ApplicationPayload
from portal.services.base.intake import attachments
from portal.services.joining import dossiers


@output
class DossierQueries:
    """Dossiers."""

    @resolver
    async def attachment_file(self, info: Info, id: Id) -> Download:
        """The content of a document that a party has handed in."""
        return Download.of(await info.context.read(attachments.file_of, id))


@output
class DossierMutations:
    """Dossiers."""

    @resolver
    async def application_documents_attach(
        self, info: Info, input: Input[ApplicationDocumentsAttachInput]
    ) -> ApplicationPayload:
        """Provider: adds documents to its dossier."""
        return await mutate(info, dossiers.attach_documents, input, ApplicationPayload)

    @resolver
    async def information_request(
        self, info: Info, input: Input[InformationRequestInput]
    ) -> ApplicationPayload:
        """TSO: asks for more. With no answer in time, the application counts as withdrawn."""
        return await mutate(info, dossiers.request_information, input, ApplicationPayload)

    @resolver
    async def information_provide(
        self, info: Info, input: Input[InformationProvideInput]
    ) -> ApplicationPayload:
        """Provider: answers the TSO's request."""
        return await mutate(info, dossiers.provide_information, input, ApplicationPayload)

    @resolver
    async def dossier_confirm(self, info: Info, input: Input[DossierConfirmInput]) -> ApplicationPayload:
        """TSO: confirms that a dossier is complete, which starts the term for its decision."""
        return await mutate(info, dossiers.confirm_dossier, input, ApplicationPayload)

    @resolver
    async def preliminary_test_schedule(
        self, info: Info, input: Input[TestScheduleInput]
    ) -> ApplicationPayload:
        """Provider: announces its own tests."""
        return await mutate(info, dossiers.schedule_preliminary_test, input, ApplicationPayload)

    @resolver
    async def preliminary_test_report(self, info: Info, input: Input[TestReportInput]) -> ApplicationPayload:
        """Provider: hands in their results."""
        return await mutate(info, dossiers.report_preliminary_test, input, ApplicationPayload)

    @resolver
    async def final_test_schedule(self, info: Info, input: Input[TestScheduleInput]) -> ApplicationPayload:
        """TSO: enters the time agreed for the final test."""
        return await mutate(info, dossiers.schedule_final_test, input, ApplicationPayload)

    @resolver
    async def final_test_report(self, info: Info, input: Input[TestReportInput]) -> ApplicationPayload:
        """TSO: enters its result."""
        return await mutate(info, dossiers.report_final_test, input, ApplicationPayload)
