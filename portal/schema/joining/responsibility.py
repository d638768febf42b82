"""Who answers for a provider's balance."""

from datetime import date, datetime

import strawberry

from portal.core.i18n import msg
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.labels import publish
from portal.schema.base.records import Record
from portal.store.joining import responsibility as stored
from portal.store.joining.responsibility import AssignmentStatus

publish(
    "Where a balance assignment stands.",
    {
        AssignmentStatus.PROPOSED: msg("proposed"),
        AssignmentStatus.ACCEPTED: msg("accepted"),
        AssignmentStatus.APPROVED: msg("approved"),
        AssignmentStatus.REFUSED: msg("refused"),
    },
)


@output
class BalanceAssignment(Record[stored.BalanceAssignment]):
    """Who answers for a provider's balance from one day on. The last approved one to have begun counts."""

    provider: Party = party("provider_id", "The provider.")
    balance_party: Party = party("balance_party_id", "Who answers: another party, or the provider itself.")
    first_day: date = field("The first delivery day.")
    mandated: bool = field("Whether that party may send the provider's declarations and notifications.")
    status: AssignmentStatus = field("Where it stands.")
    proposed_at: datetime = field("When the provider proposed it.")
    refusal_reason: str | None = field("Why it was refused. Null if a newer proposal took its place.")


@input_type
class BalanceAssignmentProposeInput(Creation):
    """A change of balance responsible party, or of its mandate."""

    first_day: date | None = field("A day after today. Not needed before you are registered.", default=None)
    balance_party_id: strawberry.ID | None = field("By default, yourself.", default=None)
    mandated: bool = field("Whether it may send your declarations and notifications.", default=False)


@input_type
class BalanceAssignmentAgreeInput:
    """An assignment that awaits your word."""

    assignment_id: strawberry.ID = field("The assignment.")


@input_type
class BalanceAssignmentRefuseInput(BalanceAssignmentAgreeInput):
    """An assignment that you refuse."""

    reason: str = field("Shown to both parties.")


@output
class BalanceAssignmentPayload(Payload):
    """The assignment, or why it was refused."""

    assignment: BalanceAssignment | None = field("Null if refused.")
