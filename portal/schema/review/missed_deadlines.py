"""Deadlines that operators have missed."""

from datetime import datetime

import strawberry

from portal.schema.accounts.parties import Party, party
from portal.schema.base.fields import View, output, taken_from, worded
from portal.services.review import missed_deadlines


@output
class MissedDeadline(View[missed_deadlines.MissedDeadline]):
    """Something that an operator did late, or has still not done."""

    id: strawberry.ID = taken_from("key", "Stays the same once the duty is met.")
    kind: str = taken_from("kind.code", "A code that no language changes, such as DISPUTE_ANSWER.")
    title: str = worded("kind.title", "What had to be done.")
    subject: str = taken_from("duty.subject", "The id, delivery day or delivery month that it concerns.")
    operator: Party = party("operator_id", "Who had to do it.")
    party: Party | None = party("party_id", "Who was waiting, if it was one party.")
    due_by: datetime = taken_from("duty.due_by", "The deadline.")
    met_at: datetime | None = taken_from("duty.met_at", "When it was done. Null while it is outstanding.")
