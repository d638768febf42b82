"""How a wrong document is put right: its figures are corrected, and it is worked out again.

No amount is set by hand, so each stays explained.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date

from sqlmodel import select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import Month, day_of
from portal.services.access import authorise
from portal.services.activations import Correction, correct_transaction
from portal.services.calls import Call
from portal.services.confirmations import issue_confirmations
from portal.services.metering import NewReading, submit_metering
from portal.services.settlement import is_settled, settle_month
from portal.store.confirmations import ConfirmationRun
from portal.store.notes import Note


@dataclass(frozen=True)
class Amendments:
    """The corrections that come with a decision. Any other is made beforehand, by its own use case."""

    readings: Sequence[NewReading] = ()
    transactions: Sequence[Correction] = ()


def amend(call: Call, amendments: Amendments, cause: str) -> None:
    """`cause` is an id, not the decision's words: a corrected transaction may be another provider's."""
    problems: list[Problem] = []
    if amendments.readings:
        with collecting(problems, under="readings"):
            authorise(call.caller, submit_metering.action)
    if amendments.transactions:
        with collecting(problems, under="transactions"):
            authorise(call.caller, correct_transaction.action)
    refuse_if_any(problems)

    days: set[date] = set()
    if amendments.readings:
        with collecting(problems):
            submit_metering.perform(call, readings=amendments.readings)
    for index, correction in enumerate(amendments.transactions):
        with collecting(problems, under=f"transactions.{index}"):
            days.add(day_of(correct_transaction.perform(call, reason=cause, **asdict(correction)).start))
    refuse_if_any(problems)
    for day in sorted(days):
        if call.session.exec(select(ConfirmationRun).filter_by(day=day)).first():
            issue_confirmations.perform(call, day=day)


def resettle_if_settled(call: Call, day: date) -> None:
    if is_settled(call, Month.of(day)):
        settle_month.perform(call, month=Month.of(day))


def reissue_note(call: Call, note: Note, field: str) -> Note:
    """Other parties' notes of the month change with it, where the corrected figures touch them."""
    settle_month.perform(call, month=note.month)
    if note.superseded_at is None:
        message = msg("The note would stay the same. Correct its metering, transactions, prices or rates.")
        raise refusal(Code.CONFLICT, message, field)
    return current_version(call, note)


def current_version(call: Call, note: Note) -> Note:
    return call.session.exec(select(Note).filter_by(superseded_at=None, **series_of(note))).one()


def series_of(note: Note) -> dict[str, object]:
    return {name: getattr(note, name) for name in ("month", "party_id", "issuer_id", "subject", "kind")}
