"""Corrections outside a dispute."""

from portal.resolvers.base.filters import ForMonth
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, public_page, root_page, where
from portal.schema.disputes.correction_cases import (
    CorrectionCase,
    CorrectionCasePayload,
    CorrectionCost,
    CorrectionCostPayload,
    CorrectionCostPublishInput,
    CorrectionDecisionInput,
    CorrectionPublishInput,
    CorrectionRegulatorConsultInput,
    CorrectionTextInput,
)
from portal.schema.disputes.corrections import (
    CorrectionRequest,
    CorrectionRequestInput,
    CorrectionRequestPayload,
    CorrectionRunPayload,
    CorrectionsRunInput,
    NoteCorrectInput,
    NoteCorrection,
    NoteCorrectionPayload,
)
from portal.services.disputes import correction_cases as cases
from portal.services.disputes import corrections


@output
class CorrectionQueries:
    """Corrections outside a dispute."""

    @resolver
    async def note_corrections(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[NoteCorrection]:
        """The errors that issuers corrected by themselves."""
        return await root_page(info, NoteCorrection, first, after)

    @resolver
    async def correction_requests(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[CorrectionRequest]:
        """Requests for late corrections, with their notes and evidence."""
        return await root_page(info, CorrectionRequest, first, after)

    @resolver
    async def correction_cases(
        self,
        info: Info,
        month: ForMonth = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[CorrectionCase]:
        """The published requests for late corrections. They need no key."""
        return await public_page(info, CorrectionCase, first, after, *where(month=month))

    @resolver
    async def correction_costs(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[CorrectionCost]:
        """What operators estimate that a correction costs them. They need no key."""
        return await public_page(info, CorrectionCost, first, after)


@output
class CorrectionMutations:
    """Corrections outside a dispute."""

    @resolver
    async def note_correct(self, info: Info, input: Input[NoteCorrectInput]) -> NoteCorrectionPayload:
        """Issuer: corrects an error that it has found in its own note, and settles the month again."""
        return await mutate(info, corrections.correct_note, input, NoteCorrectionPayload)

    @resolver
    async def correction_request(
        self, info: Info, input: Input[CorrectionRequestInput]
    ) -> CorrectionRequestPayload:
        """Party: asks the TSO to correct a note that it can no longer contest."""
        return await mutate(info, corrections.request_correction, input, CorrectionRequestPayload)

    @resolver
    async def correction_publish(
        self, info: Info, input: Input[CorrectionPublishInput]
    ) -> CorrectionCasePayload:
        """TSO: publishes a request, and asks those involved for their opinions."""
        return await mutate(info, cases.publish_request, input, CorrectionCasePayload)

    @resolver
    async def correction_regulator_consult(
        self, info: Info, input: Input[CorrectionRegulatorConsultInput]
    ) -> CorrectionCasePayload:
        """TSO: asks the regulator for its opinion."""
        return await mutate(info, cases.consult_regulator, input, CorrectionCasePayload)

    @resolver
    async def correction_opinion_give(
        self, info: Info, input: Input[CorrectionTextInput]
    ) -> CorrectionCasePayload:
        """Whoever was asked: gives its opinion."""
        return await mutate(info, cases.give_opinion, input, CorrectionCasePayload)

    @resolver
    async def correction_decide(
        self, info: Info, input: Input[CorrectionDecisionInput]
    ) -> CorrectionCasePayload:
        """TSO: publishes the decision, once the opinions have come or their term has ended."""
        return await mutate(info, cases.decide_case, input, CorrectionCasePayload)

    @resolver
    async def correction_object(self, info: Info, input: Input[CorrectionTextInput]) -> CorrectionCasePayload:
        """Any participant or operator: objects to the decision."""
        return await mutate(info, cases.object_to_decision, input, CorrectionCasePayload)

    @resolver
    async def correction_conclude(
        self, info: Info, input: Input[CorrectionDecisionInput]
    ) -> CorrectionCasePayload:
        """TSO: answers the objections with the final decision."""
        return await mutate(info, cases.conclude_case, input, CorrectionCasePayload)

    @resolver
    async def corrections_run(self, info: Info, input: Input[CorrectionsRunInput]) -> CorrectionRunPayload:
        """TSO or settlement operator: makes a delivery month's granted corrections, in a run month."""
        return await mutate(info, corrections.run_corrections, input, CorrectionRunPayload)

    @resolver
    async def correction_cost_publish(
        self, info: Info, input: Input[CorrectionCostPublishInput]
    ) -> CorrectionCostPayload:
        """TSO or settlement operator: publishes what a correction costs it."""
        return await mutate(info, corrections.publish_cost, input, CorrectionCostPayload)
