"""The issuer decides a dispute. Accepting one must lead to a corrected document."""

from collections.abc import Sequence

from sqlmodel import select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.core.intervals import start_of
from portal.core.validation import REASON_LENGTH, text_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.billing.interest import invoice_interest_after
from portal.services.capacity.auction_corrections import clear_again
from portal.services.capacity.confirmations import confirm_day
from portal.services.capacity.obligations import Unavailable
from portal.services.dispatch.activations import Correction
from portal.services.dispatch.confirmations import issue_confirmations
from portal.services.dispatch.omissions import Omission
from portal.services.disputes.amendments import Amendments, amend, reissue_note
from portal.services.disputes.disputes import close, pending
from portal.services.figures.metering import NewReading
from portal.store.base.stale_marks import Figure
from portal.store.capacity.auctions import CapacityAuction
from portal.store.capacity.confirmations import CapacityConfirmation
from portal.store.dispatch.confirmations import Confirmation
from portal.store.disputes.disputes import Dispute, DisputeStatus
from portal.store.settlement.notes import Note


@use_case(Action.DECIDE_DISPUTE)
def accept_dispute(
    call: Call,
    *,
    dispute_id: str,
    reason: str,
    readings: Sequence[NewReading] = (),
    transactions: Sequence[Correction] = (),
    unavailable_capacity: Sequence[Unavailable] = (),
    omitted_transactions: Sequence[Omission] = (),
    excluded_offer_ids: Sequence[str] = (),
) -> Dispute:
    """A document that was corrected while the dispute was open needs no further correction."""
    dispute = pending(call, dispute_id, "issuer_id", text_problems("reason", reason, REASON_LENGTH))
    if excluded_offer_ids and not dispute.auction_id:
        message = msg("Offers can be excluded only in a dispute on an auction.")
        raise refusal(Code.INVALID, message, "excluded_offer_ids")
    amendments = Amendments(
        readings, transactions, unavailable_capacity, dispute.party_id, omitted_transactions
    )
    amend(call, amendments, dispute.public_id)
    if dispute.confirmation_id:
        confirmation = call.get(Confirmation, dispute.confirmation_id)
        dispute.corrected_confirmation_id = _confirm_again(call, confirmation).id
    if dispute.auction_id:
        auction = call.get(CapacityAuction, dispute.auction_id)
        if excluded_offer_ids or not (auction.corrected_at and auction.corrected_at > dispute.opened_at):
            clear_again(call, auction, excluded_offer_ids)
    if dispute.capacity_confirmation_id:
        capacity = call.get(CapacityConfirmation, dispute.capacity_confirmation_id)
        dispute.corrected_capacity_confirmation_id = _confirm_capacity_again(call, capacity).id
    if dispute.note_id:
        dispute.corrected_note_id = reissue_note(call, call.get(Note, dispute.note_id), "dispute_id").id
    close(call, dispute, DisputeStatus.ACCEPTED, reason)
    invoice_interest_after(call, dispute)
    return dispute


@use_case(Action.DECIDE_DISPUTE)
def reject_dispute(call: Call, *, dispute_id: str, reason: str) -> Dispute:
    dispute = pending(call, dispute_id, "issuer_id", text_problems("reason", reason, REASON_LENGTH))
    return close(call, dispute, DisputeStatus.REJECTED, reason)


def _confirm_again(call: Call, contested: Confirmation) -> Confirmation:
    issue_confirmations.perform(call, day=contested.day)
    if contested.superseded_at is None:
        message = msg("The confirmation would stay the same. Correct its transactions.")
        raise refusal(Code.CONFLICT, message, "dispute_id")
    current = select(Confirmation).filter_by(day=contested.day, unit_id=contested.unit_id, superseded_at=None)
    return call.session.exec(current).one()


def _confirm_capacity_again(call: Call, contested: CapacityConfirmation) -> CapacityConfirmation:
    if confirm_day(call, contested.day, contested.provider_id):
        # What was made available has changed by way of the bids, which announce nothing.
        owner, starts = {contested.provider_id}, {start_of(contested.day)}
        announce(call, FiguresCorrected(starts, figure=Figure.UNAVAILABILITY, party_ids=owner, heard=True))
    if contested.superseded_at is None:
        message = msg("The confirmation would stay the same. Record the capacity that was really available.")
        raise refusal(Code.CONFLICT, message, "dispute_id")
    current = select(CapacityConfirmation).filter_by(day=contested.day, provider_id=contested.provider_id)
    return call.session.exec(current.filter_by(superseded_at=None)).one()
