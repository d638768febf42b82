"""Guarantees, and default."""

from datetime import date, datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.market.settlement.notes import NO_MONEY
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Context
from portal.schema.base.errors import Error, Payload
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.labels import publish
from portal.schema.base.records import Record
from portal.services.base.listing import Listing
from portal.services.billing.credit_status import Standing
from portal.store.billing import guarantees as stored
from portal.store.billing.guarantees import DefaultNoticeKind
from portal.store.billing.invoices import Payment

publish(
    "What the TSO can note against a party.",
    {
        DefaultNoticeKind.BANKRUPTCY: msg("bankruptcy"),
        DefaultNoticeKind.LICENCE_LOST: msg("loss of the licence"),
        DefaultNoticeKind.PAYMENTS_BLOCKED: msg("the TSO's payments to it are blocked"),
    },
)


async def _drawn(guarantee: stored.Guarantee, context: Context) -> Decimal:
    return (
        await context.aggregate(Listing(Payment, parent="guarantee_id"), guarantee.id, "amount") or NO_MONEY
    )


async def _available(guarantee: stored.Guarantee, context: Context) -> Decimal:
    valid = guarantee.is_valid_on(day_of(context.now))
    return guarantee.amount - await _drawn(guarantee, context) if valid else NO_MONEY


@output
class Guarantee(Record[stored.Guarantee]):
    """A guarantee that the TSO holds. It covers the party in all its roles."""

    party: Party = party("party_id", "Whose payments it secures.")
    reference: str = field("The bank's number for it.")
    amount: Decimal = field("In lei.")
    drawn: Decimal = computed(_drawn, "What the TSO has taken from it, in lei.")
    available: Decimal = computed(_available, "The rest, or zero once it has expired or been released.")
    valid_until: date = field("Its last day.")
    recorded_at: datetime = field("When the TSO recorded it.")
    released_at: datetime | None = field("When the TSO gave it back.")


@output
class GuaranteeRequirement(Record[stored.GuaranteeRequirement]):
    """What the TSO asks a party to lodge in all. It replaces the one before."""

    party: Party = party("party_id", "The party.")
    amount: Decimal = field("In lei.")
    required_at: datetime = field("When the TSO asked.")
    top_up_by: datetime = field("From this moment, holding less is a default.")


@output
class DefaultNotice(Record[stored.DefaultNotice]):
    """A ground of default that the portal cannot see for itself, or a block on payments."""

    party: Party = party("party_id", "The party.")
    kind: DefaultNoticeKind = field("What it says.")
    reason: str = field("The TSO's reasons.")
    issued_at: datetime = field("When it was issued.")
    lifted_at: datetime | None = field("When it stopped counting.")


@output
class PaymentStanding(View[Standing]):
    """A party's guarantees and arrears at this moment. Amounts are in lei."""

    party: Party = party("party_id", "The party.")
    guarantee_required: Decimal = field("What the TSO last asked for.")
    guarantee_held: Decimal = field("What is available on its valid guarantees.")
    guarantee_shortfall: Decimal = field("What it must still lodge.")
    top_up_by: datetime | None = field("By when, if there is a shortfall.")
    overdue: Decimal = field("What it has left unpaid after the due date.")
    in_default: bool = field("Whether there is any ground of default.")
    grounds: list[Error] = computed(lambda own, _: Error.each(own.grounds), "Each of them, with its article.")
    payments_blocked: bool = field("Whether the TSO holds back what it owes the party.")


@input_type
class GuaranteeRequireInput(Creation):
    """What a party must lodge in all."""

    party_id: strawberry.ID = field("A provider or balance responsible party.")
    amount: Decimal = field("In lei.")


@input_type
class GuaranteeRecordInput(Creation):
    """A guarantee or top-up that has reached the TSO."""

    party_id: strawberry.ID = field("A provider or balance responsible party.")
    reference: str = field("The bank's number for it.")
    amount: Decimal = field("In lei.")
    valid_until: date = field("Its last day.")


@input_type
class GuaranteeDrawInput(Creation):
    """An invoice to pay from a guarantee."""

    guarantee_id: strawberry.ID = field("The guarantee.")
    invoice_id: strawberry.ID = field("An invoice that its party owes the TSO.")
    amount: Decimal | None = field("In lei. By default, as much as possible.", default=None)


@input_type
class GuaranteeReleaseInput:
    """A guarantee that is no longer needed."""

    guarantee_id: strawberry.ID = field("The guarantee.")


@input_type
class DefaultNoticeIssueInput(Creation):
    """Something to note against a party."""

    party_id: strawberry.ID = field("A provider or balance responsible party.")
    kind: DefaultNoticeKind = field("What. Payments can be blocked only while it is in default.")
    reason: str = field("Shown to the party.")


@input_type
class DefaultNoticeLiftInput:
    """A notice that no longer holds."""

    notice_id: strawberry.ID = field("The notice.")


@input_type
class InvoiceSetOffInput(Creation):
    """Two invoices between the TSO and a party in default. The smaller outstanding amount is set off."""

    invoice_id: strawberry.ID = field("The one that the party owes.")
    against_id: strawberry.ID = field("The one that the TSO owes it.")


@output
class GuaranteePayload(Payload):
    """The guarantee, or why it was refused."""

    guarantee: Guarantee | None = field("Null if refused.")


@output
class GuaranteeRequirementPayload(Payload):
    """The requirement, or why it was refused."""

    requirement: GuaranteeRequirement | None = field("Null if refused.")


@output
class DefaultNoticePayload(Payload):
    """The notice, or why it was refused."""

    notice: DefaultNotice | None = field("Null if refused.")
