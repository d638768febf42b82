"""The audit trail."""

from datetime import datetime

from portal.schema.accounts.parties import Party, User, party
from portal.schema.base.fields import View, computed, field, output
from portal.schema.base.records import Record, link
from portal.services.events import verification
from portal.store.accounts import parties
from portal.store.base import events as stored


@output
class EventDetail:
    """One more fact about an event."""

    name: str = field("What it is.")
    value: str = field("Its value.")


@output
class Event(Record[stored.Event]):
    """A change, recorded in the transaction that made it."""

    at: datetime = field("When it happened.")
    kind: str = field("What happened, such as dispute.opened.")
    subject: str = field("The id of what it happened to.")
    user: User | None = link(parties.User, "user_id", "Who did it, if you may see that user.")
    concerning: Party | None = party("organisation_id", "The organisation that it concerns.")
    details: list[EventDetail] = computed(
        lambda event, _: [EventDetail(name=name, value=value) for name, value in event.details.items()],
        "Further facts.",
    )


@output
class Verification(View[verification.Verification]):
    """Whether the audit trail and the ledger are as they were written."""

    intact: bool = computed(lambda result, _: not result.findings, "Whether nothing was found.")
    findings: list[str] = computed(
        lambda result, context: list(map(context.say, result.findings)), "What is wrong."
    )
    head: str | None = computed(
        lambda result, _: result.head and str(result.head),
        "Keep it elsewhere, to check against later. Null unless intact.",
    )
