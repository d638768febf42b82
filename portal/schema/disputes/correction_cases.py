"""The public side of late corrections. It needs no key."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children
from portal.store.disputes import corrections as stored
from portal.store.disputes.corrections import CorrectionGround, CorrectionStatus, StatementKind

publish(
    "The cause of an error that is found late.",
    {
        CorrectionGround.AGGREGATION: msg("wrongly aggregated data"),
        CorrectionGround.SYSTEM_OUTAGE: msg("outage of an operator's systems"),
        CorrectionGround.CALCULATION: msg("an operator's miscalculation"),
        CorrectionGround.EXCHANGE_METERING: msg("wrong metering between networks"),
        CorrectionGround.BLOCK_EXCHANGE: msg("block exchange notified against the trade"),
    },
)
publish(
    "Where a late correction stands.",
    {
        CorrectionStatus.CONSULTING: msg("awaiting opinions and a decision"),
        CorrectionStatus.OPEN_TO_OBJECTIONS: msg("open to objections"),
        CorrectionStatus.AWAITING_FINAL_DECISION: msg("awaiting the final decision"),
        CorrectionStatus.REJECTED: msg("rejected"),
        CorrectionStatus.AWAITING_RUN: msg("granted, and awaiting its run"),
        CorrectionStatus.CORRECTED: msg("corrected"),
    },
)
publish(
    "What a statement in a late correction is.",
    {
        StatementKind.DECISION: msg("decision"),
        StatementKind.OBJECTION: msg("objection"),
        StatementKind.FINAL_DECISION: msg("final decision"),
    },
    name="CorrectionStatementKind",
)


@output
class CorrectionOpinion(Record[stored.CorrectionOpinion]):
    """An opinion that the TSO has asked for."""

    author: Party = party("author_id", "Who was asked.")
    question: str | None = field("What the regulator was asked.")
    asked_at: datetime = field("When.")
    due_by: datetime | None = field("When it is due. The regulator has no term.")
    given_at: datetime | None = field("When it came.")
    text: str | None = field("The opinion.")


@output
class CorrectionStatement(Record[stored.CorrectionStatement]):
    """A decision with its reasons, or an objection to it."""

    kind: StatementKind = field("What it is.")
    author: Party = party("author_id", "Whose it is.")
    favourable: bool | None = field("Whether a decision grants the correction.")
    at: datetime = field("When it arrived and was published.")
    text: str = field("Its reasons.")


@output
class CorrectionCase(Record[stored.CorrectionCase]):
    """A published request to correct a month's settlement, and all that has been said of it."""

    requester: Party = party("requester_id", "Who asks.")
    month: Month = field("The delivery month.")
    ground: CorrectionGround = field("The cause of the error.")
    arguments: str = field("The requester's words.")
    status: CorrectionStatus = computed(lambda case, context: case.status_at(context.now), "Where it stands.")
    published_at: datetime = field("When it was published.")
    opinions_by: datetime = field("When the opinions are due.")
    decide_by: datetime = field("When the decision is due. It moves forward if all opinions come early.")
    objections_by: datetime | None = field(
        "Objections must arrive before this. With none, the decision is final."
    )
    conclude_by: datetime | None = field("When the final decision is due, if there are objections.")
    favourable: bool | None = field("Whether the latest decision grants the correction.")
    run_month: Month | None = field("The month in which the correction is due to be made.")
    corrected_at: datetime | None = field("When it was made.")
    opinions: Connection[CorrectionOpinion] = children(
        stored.CorrectionOpinion, "case_id", "Those asked for, given or not."
    )
    statements: Connection[CorrectionStatement] = children(
        stored.CorrectionStatement, "case_id", "The decision, the objections and the final decision."
    )


@output
class CorrectionCost(Record[stored.CorrectionCost]):
    """An operator's estimate of what correcting a settlement costs it. Its latest one counts."""

    operator: Party = party("operator_id", "Whose it is.")
    amount: Decimal = field("In lei.")
    explanation: str = field("What it covers.")
    published_at: datetime = field("When it was published.")


@input_type
class CorrectionPublishInput(Creation):
    """Publishes a request with its arguments, though not its evidence, and asks for opinions."""

    request_id: strawberry.ID = field("The request.")
    consulted_ids: list[strawberry.ID] = field("The organisations that handled the wrong information.")


@input_type
class CorrectionRegulatorConsultInput(Creation):
    """A question on an unusual case."""

    case_id: strawberry.ID = field("The case.")
    regulator_id: strawberry.ID = field("The regulator's organisation.")
    question: str = field("Published at once.")


@input_type
class CorrectionTextInput(Creation):
    """An opinion or an objection."""

    case_id: strawberry.ID = field("The case.")
    text: str = field("Published at once.")


@input_type
class CorrectionDecisionInput(Creation):
    """What the TSO has decided together with the settlement operator."""

    case_id: strawberry.ID = field("The case.")
    favourable: bool = field("Whether the correction is granted.")
    reason: str = field("Published at once.")


@input_type
class CorrectionCostPublishInput(Creation):
    """A new estimate."""

    amount: Decimal = field("In lei.")
    explanation: str = field("What it covers.")


@output
class CorrectionCasePayload(Payload):
    """The case, or why the step was refused."""

    case: CorrectionCase | None = field("Null if refused.")


@output
class CorrectionCostPayload(Payload):
    """The estimate, or why it was refused."""

    cost: CorrectionCost | None = field("Null if refused.")
