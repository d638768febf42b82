"""Every deadline that an operator met late, or has still not met. It follows from the rows and the clock."""

from dataclasses import dataclass
from datetime import date
from functools import cache, partial

from portal.core.errors import Code, quoted, refusal
from portal.core.i18n import Text, msg
from portal.core.intervals import day_of, last_moment_before
from portal.market.base.terms import Role
from portal.services.base.access import Action, require_role
from portal.services.base.calls import Call
from portal.services.base.duties import Duty, Source, stored
from portal.services.base.tso import tso_id
from portal.services.joining import oversight
from portal.services.review import duties
from portal.services.settlement import figure_duties, imbalance_reports
from portal.store.accounts.parties import Organisation
from portal.store.capacity.transfers import CapacityTransfer, CapacityTransferStatus
from portal.store.disputes.corrections import (
    CorrectionCase,
    CorrectionOpinion,
    CorrectionRequest,
)
from portal.store.disputes.disputes import Dispute


@dataclass(frozen=True)
class Kind:
    code: str
    title: Text
    source: Source


# A feature with deadlines of its own adds one entry.
KINDS = (
    Kind(
        "DOSSIER_REVIEW",
        msg("saying whether a dossier is complete"),
        oversight.answers("review_by", "reviewed_at"),
    ),
    Kind("QUALIFICATION_DECISION", msg("deciding on a qualification"), oversight.answers("decide_by")),
    Kind("QUALIFICATION_RECHECK", msg("checking a qualified unit again"), oversight.recheck_duties),
    Kind("CONFIRMATIONS", msg("confirming a day's transactions"), duties.confirmations),
    Kind("CAPACITY_CONFIRMATION", msg("confirming a day's capacity"), duties.capacity_confirmations),
    Kind("NOTES", msg("issuing a month's notes"), duties.notes),
    Kind("IMBALANCE_NOTES", msg("issuing the notes for imbalances"), imbalance_reports.note_duties),
    Kind("IDLE_BIDS", msg("sending the bids of intervals with no activation"), figure_duties.idle_bids),
    Kind("YEARLY_SETTLEMENT", msg("settling a revised European invoice"), figure_duties.yearly_settlements),
    Kind(
        "DISPUTE_ANSWER",
        msg("answering a dispute"),
        stored(Dispute, due="answer_by", met="decided_at", operator="issuer_id", party="party_id"),
    ),
    Kind(
        "OWN_CORRECTION",
        msg("correcting its own note"),
        duties.own_corrections,
    ),
    Kind(
        "CORRECTION_PUBLICATION",
        msg("publishing a request for a correction"),
        stored(CorrectionRequest, due="publish_by", met="published_at", party="party_id"),
    ),
    Kind(
        "CORRECTION_OPINION",
        msg("giving an opinion on a correction"),
        stored(CorrectionOpinion, due="due_by", met="given_at", operator="author_id"),
    ),
    Kind(
        "CORRECTION_DECISION",
        msg("deciding on a correction"),
        stored(CorrectionCase, due="decide_by", met="decided_at", party="requester_id"),
    ),
    Kind(
        "CORRECTION_FINAL_DECISION",
        msg("answering the objections to a decision"),
        stored(CorrectionCase, due="conclude_by", met="concluded_at", party="requester_id"),
    ),
    Kind("CORRECTION_RUN", msg("making a correction that was granted"), duties.correction_runs),
    Kind("PAYMENT", msg("paying an invoice"), duties.payments),
    Kind("TENDER_SELECTION", msg("weighing a tender's offers before redispatch"), duties.tender_selections),
    Kind(
        "TRANSFER_DECISION",
        msg("deciding on a transfer of capacity"),
        stored(
            CapacityTransfer,
            due="approve_by",
            met="decided_at",
            party="giver_id",
            status=CapacityTransferStatus.ACCEPTED,
        ),
    ),
)


@dataclass(frozen=True)
class MissedDeadline:
    kind: Kind
    duty: Duty
    operator_id: int

    @property
    def party_id(self) -> int | None:
        return self.duty.party_id

    @property
    def key(self) -> str:
        """Names it, and sorts it by its deadline."""
        return f"{self.duty.due_by:%Y%m%dT%H%M%S}/{self.kind.code}/{self.duty.subject}"


def missed_deadlines(
    call: Call,
    *,
    kind: str | None = None,
    operator_id: str | None = None,
    outstanding: bool | None = None,
    since: date | None = None,
    through: date | None = None,
) -> list[MissedDeadline]:
    """The regulator gets everyone's, and an operator its own."""
    require_role(call.caller, Action.REVIEW_DEADLINES)
    kinds = [each for each in KINDS if kind in (None, each.code)]
    if not kinds:
        codes = ", ".join(each.code for each in KINDS)
        raise refusal(
            Code.INVALID, msg("“{value}” is not one of {codes}.", value=quoted(kind), codes=codes), "kind"
        )

    def is_wanted(missed: MissedDeadline) -> bool:
        duty = missed.duty
        last_day = day_of(last_moment_before(duty.due_by))
        return (
            (Role.REGULATOR in call.caller.roles or missed.operator_id == call.caller.organisation_id)
            and operator_id in (None, Organisation.public_id_of(missed.operator_id))
            and outstanding in (None, duty.met_at is None)
            and (since or last_day) <= last_day <= (through or last_day)
        )

    the_tso = cache(partial(tso_id, call))
    found = [
        MissedDeadline(each, duty, duty.operator_id or the_tso())
        for each in kinds
        for duty in each.source(call)
        if (duty.met_at or call.now) >= duty.due_by
    ]
    return sorted(filter(is_wanted, found), key=lambda each: each.key)
