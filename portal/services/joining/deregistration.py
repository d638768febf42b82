"""Out of the register: by withdrawal or revocation, and at last by cancellation."""

from datetime import date, datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, Month, day_of, end_of
from portal.core.validation import REASON_LENGTH, text_problems
from portal.engine.values import Facts
from portal.market.settlement.notes import Side
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import RegistrationEnded, WithdrawalAsked, announce, objections
from portal.services.base.tso import tso_id
from portal.services.billing import ledger
from portal.services.joining.qualifications import qualified_units
from portal.services.joining.registration import live_registration, named_provider
from portal.store.base.jobs import JobStatus
from portal.store.capacity.auctions import CapacityAnnexLine
from portal.store.dispatch.activations import Transaction
from portal.store.disputes.disputes import Dispute, DisputeStatus
from portal.store.joining.registration import Registration, RegistrationStatus
from portal.store.settlement.runs import Settlement, SettlementPart


@use_case(Action.SEEK_REGISTRATION)
def withdraw(call: Call, *, last_day: date, reason: str | None = None) -> Registration:
    registration = _in_force(call, call.organisation_id)
    if registration.status is RegistrationStatus.WITHDRAWN:
        raise refusal(Code.CONFLICT, msg("You have already given notice."))
    remaining = qualified_units(call, registration.provider_id, last_day + DAY)
    facts: Facts = {
        "day": call.today,
        "notified_at": call.now,
        "ends_at": end_of(last_day),
        "qualified_unit_count": Decimal(len(remaining)),
    }
    refuse_if_any(
        [
            *(() if reason is None else text_problems("reason", reason, REASON_LENGTH)),
            *call.rules.on(call.today).scope(facts).violations("withdrawal"),
            *objections(call, WithdrawalAsked(registration.provider_id, last_day)),
        ]
    )
    return _end(call, registration, RegistrationStatus.WITHDRAWN, end_of(last_day), reason)


@use_case(Action.REGISTER)
def revoke(call: Call, *, provider_id: str, reason: str) -> Registration:
    """At once. Transactions that are already committed stand."""
    registration = _in_force(call, named_provider(call, provider_id))
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    return _end(call, registration, RegistrationStatus.REVOKED, call.now, reason)


@use_case(Action.REGISTER)
def cancel(call: Call, *, provider_id: str) -> Registration:
    registration = live_registration(call, named_provider(call, provider_id))
    if registration.ends_at is None or call.now < registration.ends_at:
        raise refusal(Code.CONFLICT, msg("The registration has not ended yet."), "provider_id")
    provider = registration.provider_id
    disputes = call.session.exec(
        select(Dispute).filter_by(party_id=provider, issuer_id=tso_id(call), status=DisputeStatus.OPEN)
    ).all()
    facts: Facts = {
        "day": call.today,
        "unclear_sheet_count": Decimal(len(ledger.unclear_sheets(call, provider, tso_id(call)))),
        "owing_sheet_count": Decimal(
            len(ledger.unclear_sheets(call, provider, tso_id(call), (Side.PAYABLE,)))
        ),
        "unsettled_month_count": Decimal(len(_unsettled_months(call, provider))),
        "open_dispute_count": Decimal(len(disputes)),
    }
    refuse_if_any(call.rules.on(call.today).scope(facts).violations("cancellation"))
    registration.status, registration.cancelled_at = RegistrationStatus.CANCELLED, call.now
    call.record("registration.cancelled", registration, provider)
    return registration


def _in_force(call: Call, provider_id: int) -> Registration:
    registration = live_registration(call, provider_id)
    if not registration.covers(call.now):
        raise refusal(Code.CONFLICT, msg("The provider is not registered."))
    return registration


def _end(
    call: Call, registration: Registration, status: RegistrationStatus, ends_at: datetime, reason: str | None
) -> Registration:
    registration.status, registration.ends_at = status, ends_at
    registration.reason = reason and reason.strip()
    announce(call, RegistrationEnded(registration.provider_id, ends_at, registration.reason or status))
    call.record(f"registration.{status}", registration, registration.provider_id)
    return registration


def _unsettled_months(call: Call, provider_id: int) -> set[Month]:
    done = call.session.exec(select(Settlement).filter_by(status=JobStatus.DONE)).all()

    def unsettled(part: SettlementPart, table: type[Transaction | CapacityAnnexLine]) -> set[Month]:
        starts = call.session.exec(select(col(table.start)).filter_by(provider_id=provider_id).distinct())
        return {Month.of(day_of(start)) for start in starts} - {
            run.month for run in done if part in run.parts
        }

    return unsettled(SettlementPart.ENERGY, Transaction) | unsettled(
        SettlementPart.CAPACITY, CapacityAnnexLine
    )
