"""A dispute on a confirmation that is rejected, and a late correction from its request to its run."""

from datetime import date, timedelta
from decimal import Decimal

from portal.core.files import File
from portal.core.intervals import DAY, Month, end_of
from portal.demo.companies import AGGREGATOR, DISTRIBUTOR, HYDRO, SETTLER, TSO
from portal.demo.founding import id_of
from portal.demo.stage import Stage
from portal.market.base.terms import NoteKind
from portal.market.settlement.notes import LineKind, NoteSubject
from portal.services.disputes import correction_cases, corrections, decisions, disputes
from portal.services.figures.metering import NewReading
from portal.store.dispatch.confirmations import Confirmation
from portal.store.disputes.corrections import CorrectionGround
from portal.store.figures.metering import MeterReading
from portal.store.joining.units import Unit
from portal.store.settlement.notes import Note, NoteLine

_MORNING = timedelta(hours=9)


def contest_a_confirmation(stage: Stage, day: date) -> None:
    """The TSO answers a week late, so the regulator has that to find."""
    provider = stage.acting(AGGREGATOR, at=end_of(day) + _MORNING)
    confirmation = stage.all(Confirmation, day=day, provider_id=provider.caller.organisation_id)[0]
    dispute_id = provider.run(
        disputes.open_dispute, confirmation_id=confirmation.public_id, reason="We received no cancellation."
    ).public_id
    stage.acting(TSO, at=stage.clock.now + DAY).run(
        disputes.request_information, dispute_id=dispute_id, text="Send your control room's log."
    )
    log = File("log.txt", b"08:41 Order cancelled by telephone.\n")
    stage.acting(AGGREGATOR).run(
        disputes.provide_information, dispute_id=dispute_id, text="Here it is.", evidence=[log]
    )
    stage.acting(TSO, at=stage.clock.now + 10 * DAY).run(
        decisions.reject_dispute, dispute_id=dispute_id, reason="Your own log shows the cancellation."
    )


def correct_late(stage: Stage, month: Month) -> None:
    party = stage.acting(AGGREGATOR, at=month.end + 15 * DAY + _MORNING)
    energy = {"subject": NoteSubject.ENERGY, "kind": NoteKind.INFORMATION, "superseded_at": None}
    (note,) = stage.all(Note, month=month, party_id=party.caller.organisation_id, **energy)
    request = party.run(
        corrections.request_correction,
        note_id=note.public_id,
        ground=CorrectionGround.AGGREGATION,
        arguments="One member's meter was left out of our group's total.",
    )
    case_id = (
        stage.acting(TSO, at=stage.clock.now + DAY)
        .run(
            correction_cases.publish_request,
            request_id=request.public_id,
            consulted_ids=[id_of(stage, DISTRIBUTOR)],
        )
        .public_id
    )
    stage.acting(DISTRIBUTOR, at=stage.clock.now + 5 * DAY).run(
        correction_cases.give_opinion, case_id=case_id, text="We did leave it out, for one interval."
    )
    stage.acting(TSO).run(
        correction_cases.decide_case, case_id=case_id, favourable=True, reason="The error is confirmed."
    )
    stage.acting(HYDRO, at=stage.clock.now + DAY).run(
        correction_cases.object_to_decision,
        case_id=case_id,
        text="The note could have been contested in time.",
    )
    case = stage.acting(TSO, at=stage.clock.now + 8 * DAY).run(
        correction_cases.conclude_case,
        case_id=case_id,
        favourable=True,
        reason="The party could not have known.",
    )
    stage.acting(SETTLER).run(
        corrections.publish_cost, amount=Decimal(900), explanation="A day of an analyst's work."
    )

    penalty = stage.all(NoteLine, note_id=note.id, kind=LineKind.PARTIAL_DELIVERY_PENALTY)[0]
    stage.acting(TSO, at=(case.run_month or month).start + DAY + _MORNING).run(
        corrections.run_corrections, month=month, readings=[as_if_delivered(stage, penalty)]
    )


def as_if_delivered(stage: Stage, penalty: NoteLine) -> NewReading:
    wrong = stage.all(MeterReading, unit_id=penalty.unit_id, start=penalty.start)[0]
    return NewReading(
        unit_id=Unit.public_id_of(penalty.unit_id or 0),
        start=penalty.start,
        notified_mwh=wrong.notified_mwh,
        metered_mwh=wrong.metered_mwh + (penalty.direction.sign if penalty.direction else 0) * penalty.mwh,
    )
