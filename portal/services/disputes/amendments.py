"""How a wrong document is put right: its figures are corrected, and it is worked out again.

No amount is set by hand, so each stays explained.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.services.base.access import authorise
from portal.services.base.calls import Call
from portal.services.base.changes import as_one
from portal.services.capacity.obligations import Unavailable, record_unavailable_capacity
from portal.services.dispatch import stale_confirmations
from portal.services.dispatch.activations import Correction, correct_transaction
from portal.services.dispatch.omissions import Omission, add_transaction
from portal.services.figures.metering import NewReading, submit_metering
from portal.services.settlement.notes import current_version
from portal.services.settlement.reissues import reissue
from portal.store.accounts.parties import Organisation
from portal.store.settlement.notes import Note
from portal.store.settlement.runs import Settlement

# Deciding a dispute gives no one a right to figures that are not theirs to enter.
_NEEDS = {
    "readings": submit_metering.action,
    "transactions": correct_transaction.action,
    "omitted_transactions": add_transaction.action,
    "unavailable_capacity": record_unavailable_capacity.action,
}


@dataclass(frozen=True)
class Amendments:
    """The corrections that come with a decision. Any other is made beforehand, by its own use case."""

    readings: Sequence[NewReading] = ()
    transactions: Sequence[Correction] = ()
    unavailable_capacity: Sequence[Unavailable] = ()
    holder_id: int = 0
    """Whose capacity that is."""
    omitted_transactions: Sequence[Omission] = ()


def amend(call: Call, amendments: Amendments, cause: str) -> None:
    """`cause` is an id, not the decision's words: a corrected transaction may be another provider's."""
    problems: list[Problem] = []
    for field, action in _NEEDS.items():
        if getattr(amendments, field):
            with collecting(problems, under=field):
                authorise(call.caller, action)
    refuse_if_any(problems)

    with as_one(call, heard=True):
        _enter(call, amendments, cause)
    stale_confirmations.reissue_all(call)


def _enter(call: Call, amendments: Amendments, cause: str) -> None:
    problems: list[Problem] = []
    if amendments.readings:
        with collecting(problems):
            submit_metering.perform(call, readings=amendments.readings, approved=True)
    for index, correction in enumerate(amendments.transactions):
        with collecting(problems, under=f"transactions.{index}"):
            correct_transaction.perform(call, reason=cause, **asdict(correction))
    for index, omission in enumerate(amendments.omitted_transactions):
        with collecting(problems, under=f"omitted_transactions.{index}"):
            add_transaction.perform(call, reason=cause, **asdict(omission))
    if amendments.unavailable_capacity:
        with collecting(problems, under="unavailable_capacity"):
            record_unavailable_capacity.perform(
                call,
                provider_id=Organisation.public_id_of(amendments.holder_id),
                intervals=amendments.unavailable_capacity,
                reason=cause,
            )
    refuse_if_any(
        replace(each, field=each.field and each.field.replace(".intervals", "")) for each in problems
    )


def reissue_note(call: Call, note: Note, field: str) -> Note:
    """Other parties' notes of the month change after it, where the corrected figures touch them."""
    reissue(call, note.month, [note], call.get(Settlement, note.settlement_id).parts)
    if note.superseded_at is None:
        message = msg("The note would stay the same. Correct its metering, transactions, prices or rates.")
        raise refusal(Code.CONFLICT, message, field)
    return current_version(call, note)
