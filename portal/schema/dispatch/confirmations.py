"""The daily confirmations of transactions."""

from datetime import date, datetime
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.files import Download, download
from portal.schema.base.inputs import Creation
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.capacity.confirmations import CapacityConfirmation
from portal.schema.dispatch.activations import Transaction
from portal.schema.disputes.acceptance import acceptance_of
from portal.schema.disputes.staleness import StaleMark, stale_marks
from portal.schema.joining.units import Unit
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.dispatch.confirmations import confirmation_files
from portal.services.disputes.contestable import Acceptance
from portal.store.capacity.confirmations import CapacityConfirmation as StoredCapacityConfirmation
from portal.store.dispatch import activations
from portal.store.dispatch import confirmations as stored
from portal.store.disputes.disputes import Dispute as StoredDispute
from portal.store.disputes.disputes import DisputeSubject
from portal.store.joining import units

if TYPE_CHECKING:
    from portal.schema.disputes.disputes import Dispute


@output
class ConfirmationLine(Record[stored.ConfirmationLine]):
    """One transaction, as it stood when it was confirmed."""

    interval: int = field("The number of its interval in the day, from 1.")
    transaction: Transaction = link(activations.Transaction, "transaction_id", "That version of it.")


@output
class Confirmation(Record[stored.Confirmation]):
    """One unit's committed and cancelled transactions of one day."""

    provider: Party = party("provider_id", "Who receives it.")
    market_code: str | None = field("The provider's code in the market.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    day: date = field("The delivery day.")
    made_available_at: datetime = field("When it was issued.")
    contest_by: datetime = field("The end of the term to contest it.")
    acceptance: Acceptance = acceptance_of(DisputeSubject.CONFIRMATION)
    stale: list[StaleMark] = stale_marks("confirmation_id")
    disputes: Connection[Annotated["Dispute", strawberry.lazy("portal.schema.disputes.disputes")]] = children(
        StoredDispute, "confirmation_id", "The disputes on this version."
    )
    superseded_at: datetime | None = field("When a corrected confirmation replaced it.")
    edition: Edition = deciding_edition("The edition of the delivery day.")
    lines: Connection[ConfirmationLine] = children(
        stored.ConfirmationLine, "confirmation_id", "Its transactions."
    )
    file: Download = computed(
        lambda row, context: download(context.batched(confirmation_files, row.id, confirmation_files)),
        "As CSV, in the columns of annex 1 of the selection procedure.",
    )


@output
class ConfirmationRun(Record[stored.ConfirmationRun]):
    """One issue of a day's confirmations."""

    day: date = field("The delivery day.")
    issued_at: datetime = field("When it ran.")
    due_by: datetime = field("When the day's first issue was due.")
    confirmations: Connection[Confirmation] = children(
        stored.Confirmation, "run_id", "Those that were new or changed."
    )
    capacity_confirmations: Connection[CapacityConfirmation] = children(
        StoredCapacityConfirmation, "run_id", "Likewise, of capacity."
    )


@input_type
class ConfirmationsIssueInput(Creation):
    """A day that has ended."""

    day: date = field("The delivery day.")


@output
class ConfirmationRunPayload(Payload):
    """The run, or why it was refused."""

    run: ConfirmationRun | None = field("Null if refused.")
